"""Find the columns that tell the time or count the rows, so that none of them becomes a series."""

import re

import numpy as np
import pandas as pd

from hdcoint.reading import vocabulary as words
from hdcoint.reading.dates import from_numbers, is_even, is_monotonic
from hdcoint.reading.numbers import plain_floats, whole
from hdcoint.reading.table import TEXT, Table
from hdcoint.reading.vocabulary import normalised_name
from hdcoint.text import listing

# With fewer rows, a series could rise in even steps by chance.
FEWEST_ROWS = 5


def find_date_columns(table: Table) -> list[int]:
    """Columns written as dates; failing those, numbers that are named like dates or run like them."""
    everything = range(len(table.columns))
    written = [j for j in everything if table.kinds[j] == "date"]
    # One that never changes, such as the time of the last update, is the last choice.
    if varied := [j for j in written if table.columns[j].nunique() > 1]:
        return varied
    for names in (words.DATE, words.YEAR, words.CALENDAR):
        named = [j for j in everything if table.words[j] in names and _could_be_time(table, j)]
        if named:
            return named if names is words.DATE else named[:1]
    for test in (_runs_like_dates, _numbers_periods):
        if found := [j for j in everything if table.kinds[j] == "number" and test(table.columns[j])]:
            return found[:1]
    return written


def _could_be_time(table: Table, j: int) -> bool:
    # DAY and DATA are also tickers, but prices are neither whole nor steadily rising.
    if table.kinds[j] == "text" or table.words[j] in ("date", "datum", "fecha"):
        return True
    x = _distinct(table.columns[j])
    return len(x) > 0 and (bool((x % 1 == 0).all()) or is_monotonic(x))


def _distinct(column: pd.Series) -> np.ndarray:
    x = plain_floats(column)
    return np.empty(0) if x is None else pd.unique(x[np.isfinite(x)])


def _runs_like_dates(column: pd.Series) -> bool:
    """Whether numbers under an unknown name, read as dates, are days, weeks, months, ... apart."""
    start = plain_floats(column.iloc[:FEWEST_ROWS])
    if start is None or len(start) < FEWEST_ROWS or not (start >= 1000).all():
        return False
    x = _distinct(column)
    if len(x) < FEWEST_ROWS or not is_monotonic(x) or (found := from_numbers(x)) is None:
        return False
    days = np.abs(np.diff(found[0].to_numpy()) / np.timedelta64(1, "D"))
    usual = np.median(days)
    if not any(low <= usual <= high for low, high in [(0, 1.1), (6.9, 7.1), (28, 32), (89, 93), (365, 366)]):
        return False
    # Months differ in length. A series with a steep trend has such steps too, but they are not whole.
    slack = 0.15 if found[2] or (x % 1 == 0).all() else 0.001
    return bool(np.mean(np.abs(days - usual) <= slack * usual) >= 0.6)


def _numbers_periods(column: pd.Series) -> bool:
    """A column t = 1, 2, ..., as opposed to the prices of the ticker T."""
    return (
        normalised_name(str(column.name)) == "t" and len(x := _distinct(column)) > 2 and is_even(np.sort(x))
    )


def tells_time(table: Table, j: int, dates: pd.Index) -> bool:
    """Whether a column holds dates too, or numbers that stand for these same dates, however rounded."""
    if table.kinds[j] != "number" or dates.dtype.kind != "M" or len(dates) < FEWEST_ROWS:
        return table.kinds[j] == "date"
    if (x := plain_floats(table.columns[j].iloc[:FEWEST_ROWS])) is None or from_numbers(x) is None:
        return False
    if (x := plain_floats(table.columns[j])) is None or (found := from_numbers(x)) is None:
        return False
    return bool((abs(found[0] - dates) <= min(pd.Timedelta(days=32), (dates.max() - dates.min()) / 4)).all())


def is_counter(column: pd.Series) -> bool:
    """Row numbers, or a part of the date such as the week."""
    name = normalised_name(str(column.name))
    if (x := whole(column)) is None:
        return False
    if name in ("", "unnamed0") or (name in words.CALENDAR and x.max() < 2200):
        return True
    if name in words.COUNTER:
        return is_monotonic(x)
    return len(x) >= FEWEST_ROWS and abs(x[1] - x[0]) == 1 and is_even(x)


def assemble(table: Table, j: int) -> tuple[pd.Series, list[int]]:
    """Join a year to its month or quarter and day, or a date to its time. Also returns the columns used."""

    def part(names: tuple[str, ...]) -> int | None:
        found = (k for k, word in enumerate(table.words) if k != j and word in names)
        return next(
            (k for k in found if table.kinds[k] == "text" or whole(table.columns[k]) is not None), None
        )

    def text(k: int) -> pd.Series:
        return table.columns[k].astype(TEXT).str.strip().str.removesuffix(".0")

    joined, used = table.columns[j], [j]
    if table.words[j] in words.YEAR and table.kinds[j] == "number":
        month, quarter, day = part(words.MONTH), part(words.QUARTER), part(words.DAY)
        if month is not None:
            joined, used = text(j) + "-" + text(month), [j, month]
            if (
                frequency := part(("frequency", "freq"))
            ) is not None:  # It says where the count is of quarters.
                joined = joined.mask(text(frequency).str.match("[Qq]"), text(j) + "Q" + text(month))
            if day is not None:
                joined, used = joined + "-" + text(day), [*used, day]
        elif quarter is not None:
            joined, used = text(j) + "Q" + text(quarter).str.lstrip("Qq"), [j, quarter]
    for k, column in enumerate(table.columns):
        if table.kinds[k] == "text" and k != j and re.match(r"\s*\d\d?:\d\d", str(column.iloc[0])):
            joined, used = joined.astype(TEXT).str.removesuffix(" 00:00:00") + " " + text(k), [*used, k]
            break
    return joined.rename(listing(table.names[k] or f"column {k + 1}" for k in used)), used
