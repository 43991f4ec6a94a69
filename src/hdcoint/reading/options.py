"""The options of ``read_panel``, checked before the file is opened."""

import datetime as dt
import re
from collections.abc import Iterable, Sequence
from typing import Any

import pandas as pd

from hdcoint.reading.messages import ReadError, listing
from hdcoint.runtime.option_names import option

FREQUENCIES = {"daily": "D", "weekly": "W-SUN", "monthly": "M", "quarterly": "Q", "annual": "Y"}
GAPS = {
    "refuse": "",
    "drop_series": "drops the series with gaps",
    "trim": "keeps the span that all series cover",
    "drop_dates": "drops the dates with gaps",
    "fill": "carries the previous value forward",
}
DATE_ORDERS = ("dmy", "mdy", "ymd")
DECIMALS = (".", ",")


class Options:
    def __init__(self, **given: Any) -> None:
        self.columns, self.exclude = (
            _names("columns", given.get("columns")),
            _names("exclude", given.get("exclude")) or [],
        )
        self.start, self.end = (_bound(name, given.get(name)) for name in ("start", "end"))
        self.sheet, self.date_column, self.id_column, self.value_column = (
            _name(name, given.get(name)) for name in ("sheet", "date_column", "id_column", "value_column")
        )
        self.frequency, self.date_order, self.decimal, self.encoding = (
            given.get(name) for name in ("frequency", "date_order", "decimal", "encoding")
        )
        self.missing = given.get("missing")
        if isinstance(self.missing, bool) or not (
            self.missing is None or pd.api.types.is_number(self.missing)
        ):
            raise ReadError(f"{option('missing')} must be a number, such as 0 or -999, not {self.missing!r}.")
        self.gaps: str = given.get("gaps", "refuse")
        choices = {"frequency": FREQUENCIES, "gaps": GAPS, "date_order": DATE_ORDERS, "decimal": DECIMALS}
        for name, allowed in choices.items():
            value = getattr(self, name)
            if (value is not None or name == "gaps") and not (isinstance(value, str) and value in allowed):
                raise ReadError(
                    f"{option(name)} must be one of {listing(map(repr, allowed), joint='or')}, not {value!r}."
                )
        if self.columns == []:
            raise ReadError(f"{option('columns')} is empty. Name some series, or leave it out to read all.")
        if self.start is not None and self.end is not None and self.start > self.end:
            raise ReadError(f"{option('start')} is later than {option('end')}. Swap them.")
        if self.encoding is not None:
            try:
                "a".encode(self.encoding)
            except (LookupError, TypeError, ValueError):
                raise ReadError(
                    f"{option('encoding')} must name a text encoding such as 'cp1252', not {self.encoding!r}."
                ) from None


def _name(name: str, value: object) -> str | None:
    # YAML reads a ticker like 7203, or a sheet called 2020, as a number.
    if value is not None and not (isinstance(value, str) or pd.api.types.is_integer(value)):
        raise ReadError(f"{option(name)} takes names, not {value!r}.")
    return None if value is None else str(value).strip()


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
    try:
        if not re.fullmatch(r"\d{4}(-?Q[1-4]|-\d\d(-\d\d([T ][\d:.]+)?)?)?", text):
            raise ValueError(text)
        period = pd.Period(text)
        return period.start_time if name == "start" else period.end_time
    except ValueError:
        raise ReadError(f"{option(name)} must be like 2020, 2020-03 or 2020-03-31, not {value!r}.") from None


def locate(wanted: str, names: Sequence[str], name: str, what: str) -> int:
    """Find the name given in option ``name``; letter case matters only where it must."""
    if wanted in names:
        return names.index(wanted)
    similar = [i for i, other in enumerate(names) if other.casefold() == wanted.casefold()]
    if len({names[i] for i in similar}) == 1:
        return similar[0]
    known = listing(filter(None, dict.fromkeys(names)), 20)
    raise ReadError(f"{option(name)} names {wanted!r}, but there is no such {what}. The file has: {known}.")
