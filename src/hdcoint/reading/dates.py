"""Turn a column into dates. Each distinct value is read once, since long files repeat them."""

import contextlib
import datetime as dt
import re

import numpy as np
import pandas as pd

from hdcoint.reading.messages import Notes, ReadError, place, show
from hdcoint.reading.numbers import MISSING, plain_floats
from hdcoint.reading.options import DATE_ORDERS
from hdcoint.reading.spelling import Spelling, spell
from hdcoint.runtime.option_names import option
from hdcoint.text import listing

CENTURY_PIVOT = 40
EXCEL_1970 = 25_569


def parse_dates(column: pd.Series, date_order: str | None, notes: Notes) -> pd.Index:
    """One label per row, missing where the cell is empty. Numbers that fit no calendar stay numbers."""
    if isinstance(column.dtype, np.dtype) and column.dtype.kind == "M" and column.notna().any():
        return pd.DatetimeIndex(column.to_numpy()).as_unit("us")
    distinct = column.dropna().drop_duplicates()
    distinct = distinct[~distinct.astype(str).str.strip().isin(MISSING)]
    if distinct.empty:
        raise ReadError(f"Column {column.name} holds no dates. Choose another with {option('date_column')}.")
    numbers = plain_floats(distinct)
    if numbers is not None and distinct.astype(str).str.fullmatch(r"(0[1-9]|1[012])\.[12]\d{3}").all():
        labels = _from_text(distinct.astype(str).str.replace(".", "/"), date_order, notes)  # 01.1999
    elif numbers is None:
        labels = _from_text(distinct.astype(str), date_order, notes)
    elif found := from_numbers(numbers):
        labels, meaning, certain = found
        notes.add(
            f"Read the numbers in {column.name} as {meaning}: {numbers[0]:.15g} is {show(labels[0])}.",
            warn=not certain,
        )
    elif 15e6 < np.median(numbers) < 22e6:  # YYYYMMDD with a mistake, which this finds and names.
        labels = _from_text(distinct.astype(str).str.removesuffix(".0"), date_order, notes)
    else:
        labels = _ordinals(numbers, str(column.name), notes)
    rows = pd.Index(distinct).get_indexer(column)
    return pd.Index(pd.api.extensions.take(labels.to_numpy(), rows, allow_fill=True))


def _ordinals(x: np.ndarray, name: str, notes: Notes) -> pd.Index:
    """Numbers that fit no calendar may still count periods. Sorting by others would jumble the rows."""
    if not (np.isfinite(x).all() and (is_even(np.sort(x)) or is_monotonic(x))):
        raise ReadError(
            f"The numbers in {name}, such as {x[0]:.15g}, are neither dates nor a count of periods. "
            f"Write dates like 2020-03-31, or choose another column with {option('date_column')}."
        )
    notes.add(f"Found no dates: the numbers in {name} only order the rows.", warn=not is_even(np.sort(x)))
    return pd.Index(x.astype(int) if (x % 1 == 0).all() and np.abs(x).max() < 2**53 else x)


def is_even(x: np.ndarray) -> bool:
    return np.allclose(np.diff(x), np.diff(x[:2]), atol=0)


def is_monotonic(x: np.ndarray) -> bool:
    return bool((np.diff(x) > 0).all() or (np.diff(x) < 0).all())


def from_numbers(x: np.ndarray) -> tuple[pd.DatetimeIndex, str, bool] | None:
    """The dates that distinct numbers stand for, what they were taken to be, and whether that is certain."""
    if not np.isfinite(x).all():
        return None
    low, high, whole = x.min(), x.max(), (x % 1 == 0).all()
    if low >= 1000 and high < 2200:
        hundredths, twelfths = x % 1 * 100, x % 1 * 12
        if whole:
            return _months(x, 1), "years", True
        if np.allclose(hundredths, hundredths.round()) and hundredths.min() > 0.5 and hundredths.max() < 12.5:
            return _months(x // 1, hundredths.round()), "year.month", True
        if set(hundredths.round(6)) <= {10, 20, 30, 40}:
            return _months(x // 1, hundredths.round() * 3 // 10 - 2), "year.quarter", True
        if np.allclose(twelfths, twelfths.round(), atol=0.05):
            return _months(x // 1, twelfths.round() + 1), "fractions of years", True
        days = (x % 1 * 365.25).round().astype("m8[D]").astype("m8[us]")
        return _months(x // 1, 1) + days, "fractions of years", False
    if whole and low >= 18_001 and high < 21_000 and set(x % 10) == {1, 2, 3, 4}:
        return _months(x // 10, x % 10 * 3 - 2), "YYYYQ", True
    layouts = {
        "YYYYMM": "%Y%m",
        "YYYYMMDD": "%Y%m%d",
        "YYYYMMDDhhmm": "%Y%m%d%H%M",
        "YYYYMMDDhhmmss": "%Y%m%d%H%M%S",
    }
    for name, layout in layouts.items():
        if whole and low >= 1.5 * 10 ** (len(name) - 1) and high < 2.2 * 10 ** (len(name) - 1):
            with contextlib.suppress(ValueError):
                return pd.to_datetime(x.astype(int).astype(str), format=layout).as_unit("us"), name, True
    if low >= 2200 and high < 80_000:
        # Excel counts days from 1900 and R from 1970. Few panels end before 1970.
        if high < EXCEL_1970:
            return _since_1970(x * 86_400), "days since 1970", False
        return _since_1970((x - EXCEL_1970) * 86_400), "Excel serial dates", False
    for unit, scale in {"seconds": 1, "milliseconds": 1e3, "microseconds": 1e6, "nanoseconds": 1e9}.items():
        if 3e8 < high / scale < 4e9:
            return _since_1970(x / scale), f"{unit} since 1970, in UTC", False
    return None


def _months(years: np.ndarray, months: np.ndarray | int) -> pd.DatetimeIndex:
    return pd.DatetimeIndex(((years - 1970) * 12 + months - 1).astype(int).astype("M8[M]").astype("M8[us]"))


def _since_1970(seconds: np.ndarray) -> pd.DatetimeIndex:
    return pd.DatetimeIndex((seconds * 1000).round().astype(np.int64).astype("M8[ms]").astype("M8[us]"))


def _from_text(cells: pd.Series, date_order: str | None, notes: Notes) -> pd.DatetimeIndex:
    texts = cells.tolist()
    # Time-series programs write both quarters and months as 1999:1.
    if all(":" in text for text in texts) and {text.strip()[5:].lstrip("0") for text in texts} == set("1234"):
        texts = [text.replace(":", "Q") for text in texts]
    # A long file may have years among its quarters or months.
    if any(re.fullmatch(r"\d{4}(-?[QM]|-)\d\d?", text) for text in texts):
        texts = [re.sub(r"^(\d{4})$", r"\1-01", text) for text in texts]
    spelt = []
    for row, text in enumerate(texts):
        if (spelling := spell(text)) is None:
            raise ReadError(
                f"{show(text)!r} in {place(cells, row)} of column {cells.name} is not a date. Write it like "
                f"2020-03-31, or choose another column with {option('date_column')}."
            )
        spelt.append(spelling)

    order = _find_order(cells, spelt, date_order, notes)
    if any(s.order is None for s in spelt):
        words = {"d": "day", "m": "month", "y": "year"}
        notes.add(f"Read the dates as {', '.join(words[letter] for letter in order)}.")
    days = pd.DatetimeIndex(np.array([_date(s, order) for s in spelt], "M8[us]"))
    if any(s.numbers[(s.order or order).index("y")] < 100 for s in spelt):
        notes.warn(
            f"Took two-digit years to lie between {1900 + CENTURY_PIVOT} and {1999 + CENTURY_PIVOT}: "
            f"{texts[0]} is {show(days[0])}."
        )

    seconds = np.array([s.seconds for s in spelt], float)
    offsets = [s.offset or 0 for s in spelt]
    # Daily closes keep their local date. Intraday times could repeat an hour when the offset changes.
    if len(set(offsets)) > 1 and (len(set(seconds)) > 1 or not days.is_unique):
        seconds -= offsets
        notes.add("Converted the times to UTC, because their offsets differ.")
    elif any(s.offset is not None for s in spelt):
        notes.add("Dropped the time zone and kept the local dates and times.")
    return days + (seconds * 1e6).round().astype(np.int64).astype("m8[us]")


def _date(spelling: Spelling, order: str) -> dt.date | None:
    part = dict(zip(spelling.order or order, spelling.numbers, strict=True))
    year = part["y"]
    if year < 100:
        year += 2000 if year < CENTURY_PIVOT else 1900
    try:
        return dt.date(year, part["m"], part["d"]) if year >= 1000 else None
    except ValueError:
        return None


def _find_order(cells: pd.Series, spelt: list[Spelling], date_order: str | None, notes: Notes) -> str:
    """The one order of day, month and year under which every date exists."""
    settled = date_order or ("ymd" if all(s.order for s in spelt) else None)
    readings = {order: [_date(s, order) for s in spelt] for order in ([settled] if settled else DATE_ORDERS)}
    fits = [order for order, days in readings.items() if None not in days]
    if not fits:
        order = min(readings, key=lambda order: readings[order].count(None))
        row = readings[order].index(None)
        found = f"{cells.iloc[row]!r} in {place(cells, row)} is not a date"
        if spelt[row].order:
            raise ReadError(f"{found} of the calendar. Correct it.")
        raise ReadError(f"{found} in the order {order}. Correct it, or set {option('date_order')}.")
    if "ymd" in fits and len(fits) > 1:
        # 31/01/20 also reads as 2031-01-20, but the wrong end for the year jumbles the rows.
        steady = [order for order in fits if readings[order] in _sortings(readings[order])]
        if steady == ["ymd"]:
            return "ymd"
        if steady and "ymd" not in steady:
            fits.remove("ymd")
    for row, days in enumerate(zip(*(readings[order] for order in fits), strict=True)):
        if len(set(days)) > 1:
            # Months read as days give a dozen days and then a year's gap.
            (least, order), (other, _), *_ = sorted((_unevenness(readings[order]), order) for order in fits)
            if len(cells) > 5 and least < 5 and 10 * least < other:
                notes.warn(
                    f"Only the order {order} spaces the dates evenly. To choose, set {option('date_order')}."
                )
                return order
            choices = listing((f"{option('date_order', o)} for {readings[o][row]}" for o in fits), joint="or")
            raise ReadError(
                f"Day and month cannot be told apart in dates like {cells.iloc[row]!r} "
                f"({place(cells, row)}). Set {choices}."
            )
    return fits[0]


def _unevenness(days: list) -> float:
    steps = np.diff(np.unique(np.array(days, "M8[D]")))
    return steps.max() / steps.min() if len(steps) else 1


def _sortings(days: list) -> tuple[list, list]:
    return sorted(days), sorted(days, reverse=True)
