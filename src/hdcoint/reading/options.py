"""The options of ``read_panel``, checked before the file is opened."""

import datetime as dt
import re
from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from typing import Any

import pandas as pd

from hdcoint.reading.messages import MOST_CHOICES, ReadError, listing
from hdcoint.runtime.option_names import option

# Each frequency, with the code of its period in pandas.
FREQUENCIES = {"daily": "D", "weekly": "W-SUN", "monthly": "M", "quarterly": "Q", "annual": "Y"}
# Each rule for gaps, with its effect as a remedy describes it.
GAPS = {
    "refuse": "",
    "drop_series": "drops the series with gaps",
    "trim": "keeps the span that all series cover",
    "drop_dates": "drops the dates with gaps",
    "fill": "carries the previous value forward",
}
DATE_ORDERS = ("dmy", "mdy", "ymd")
DECIMALS = (".", ",")
# A year, a quarter, a month, a day or a time, as ISO 8601 writes them.
_BOUND = re.compile(r"\d{4}(-?Q[1-4]|-\d\d(-\d\d([T ][\d:.]+)?)?)?")


class Options:
    def __init__(self, **given: Any) -> None:
        self.columns = _names("columns", given.get("columns"))
        self.exclude = _names("exclude", given.get("exclude")) or []
        self.start = _bound("start", given.get("start"))
        self.end = _bound("end", given.get("end"))
        self.sheet = _name("sheet", given.get("sheet"))
        self.date_column = _name("date_column", given.get("date_column"))
        self.id_column = _name("id_column", given.get("id_column"))
        self.value_column = _name("value_column", given.get("value_column"))
        self.missing = _missing_code(given.get("missing"))
        self.frequency = _optional_choice("frequency", given.get("frequency"), FREQUENCIES)
        self.gaps = _choice("gaps", given.get("gaps", "refuse"), GAPS)
        self.date_order = _optional_choice("date_order", given.get("date_order"), DATE_ORDERS)
        self.decimal = _optional_choice("decimal", given.get("decimal"), DECIMALS)
        if self.columns == []:
            raise ReadError(f"{option('columns')} is empty. Name some series, or leave it out to read all.")
        if self.start is not None and self.end is not None and self.start > self.end:
            raise ReadError(f"{option('start')} is later than {option('end')}. Swap them.")
        self.encoding = _encoding(given.get("encoding"))


def _name(name: str, value: object) -> str | None:
    if value is None:
        return None
    # YAML reads a ticker like 7203, or a sheet called 2020, as a number.
    if not (isinstance(value, str) or pd.api.types.is_integer(value)):
        raise ReadError(f"{option(name)} takes names, not {value!r}.")
    return str(value).strip()


def _names(name: str, value: object) -> list[str] | None:
    if value is None:
        return None
    items = value if isinstance(value, Iterable) and not isinstance(value, str) else [value]
    return list(dict.fromkeys(str(_name(name, item)) for item in items))


def _bound(name: str, value: object) -> pd.Timestamp | None:
    """The first (for start) or last (for end) instant of the year, month or day that ``value`` names."""
    if value is None:
        return None
    text = str(value).strip()
    if isinstance(value, dt.datetime):
        text = value.replace(tzinfo=None).isoformat().removesuffix("T00:00:00")
    if _BOUND.fullmatch(text):
        with suppress(ValueError):  # A date like 2020-13 has the shape, but does not exist.
            period = pd.Period(text)
            return period.start_time if name == "start" else period.end_time
    raise ReadError(f"{option(name)} must be like 2020, 2020-03 or 2020-03-31, not {value!r}.")


def _missing_code(value: Any) -> float | None:
    if value is None:
        return None
    if isinstance(value, bool) or not pd.api.types.is_number(value):
        raise ReadError(f"{option('missing')} must be a number, such as 0 or -999, not {value!r}.")
    return value


def _choice(name: str, value: object, allowed: Collection[str]) -> str:
    if isinstance(value, str) and value in allowed:
        return value
    choices = listing(map(repr, allowed), joint="or")
    raise ReadError(f"{option(name)} must be one of {choices}, not {value!r}.")


def _optional_choice(name: str, value: object, allowed: Collection[str]) -> str | None:
    return None if value is None else _choice(name, value, allowed)


def _encoding(value: Any) -> str | None:
    if value is None:
        return None
    try:
        "a".encode(value)
    except (LookupError, TypeError, ValueError):
        raise ReadError(
            f"{option('encoding')} must name a text encoding such as 'cp1252', not {value!r}."
        ) from None
    return value


def locate(wanted: str, names: Sequence[str], name: str, what: str) -> int:
    """Find the name given in option ``name``; letter case matters only where it must."""
    if wanted in names:
        return names.index(wanted)
    similar = [i for i, other in enumerate(names) if other.casefold() == wanted.casefold()]
    if len({names[i] for i in similar}) == 1:
        return similar[0]
    known = listing(filter(None, dict.fromkeys(names)), MOST_CHOICES)
    raise ReadError(f"{option(name)} names {wanted!r}, but there is no such {what}. The file has: {known}.")
