"""Find the columns that tell the time or count the rows, so that none of them becomes a series."""

import numpy as np
import pandas as pd

from hdcoint.reading import vocabulary
from hdcoint.reading.numbers import are_whole, plain_floats, whole
from hdcoint.reading.numeric_dates import LOWEST_YEAR, YEAR_BOUND, from_numbers, is_even, is_monotonic
from hdcoint.reading.table import Table
from hdcoint.reading.vocabulary import normalised_name

# Each of these thresholds is a judgement.
# With fewer rows, a series could rise in even steps by chance.
FEWEST_ROWS = 5
# The least and the greatest median step, in days, of dates at each frequency.
CALENDAR_STEPS = {
    "daily or faster": (0, 1.1),
    "weekly": (6.9, 7.1),
    "monthly": (28, 32),
    "quarterly": (89, 93),
    "annual": (365, 366),
}
# Dates have at least this share of their steps near the median step.
REGULAR_SHARE = 0.6
# A step is near the median if it is within this share of it, since months differ in length.
LOOSE_SLACK = 0.15
# The slack for numbers that are neither whole nor surely dates, as a series with a steep trend has similar steps too.
TIGHT_SLACK = 0.001
# Two columns hold the same dates if they differ by at most a rounding to the month, ...
LONGEST_ROUNDING = pd.Timedelta(days=32)
# ... and by at most one of this many parts of the dates' span.
SPAN_PARTS = 4


def find_date_columns(table: Table) -> list[int]:
    """Columns written as dates; failing those, numbers that are named like dates or run like them."""
    written = [j for j, kind in enumerate(table.kinds) if kind == "date"]
    varied = [j for j in written if table.columns[j].nunique() > 1]
    if varied:
        return varied
    named = _named_like(table, vocabulary.DATE)
    if named:
        return named
    for names in (vocabulary.YEAR, vocabulary.CALENDAR):
        named = _named_like(table, names)
        if named:
            return [named[0]]
    for test in (_runs_like_dates, _counts_periods):
        found = [j for j, kind in enumerate(table.kinds) if kind == "number" and test(table.columns[j])]
        if found:
            return [found[0]]
    # A date that never changes, such as the time of the last update, is the last choice.
    return written


def _named_like(table: Table, names: tuple[str, ...]) -> list[int]:
    return [j for j, word in enumerate(table.words) if word in names and _could_be_time(table, j)]


def _could_be_time(table: Table, j: int) -> bool:
    # DAY and DATA are also tickers, but prices are neither whole nor steadily rising.
    if table.kinds[j] == "text" or table.words[j] in ("date", "datum", "fecha"):
        return True
    numbers = _distinct(table.columns[j])
    return len(numbers) > 0 and (are_whole(numbers) or is_monotonic(numbers))


def _distinct(column: pd.Series) -> np.ndarray:
    numbers = plain_floats(column)
    if numbers is None:
        return np.empty(0)
    return pd.unique(numbers[np.isfinite(numbers)])


def _runs_like_dates(column: pd.Series) -> bool:
    """Whether numbers under an unknown name, read as dates, are days, weeks, months, ... apart."""
    start = plain_floats(column.iloc[:FEWEST_ROWS])
    if start is None or len(start) < FEWEST_ROWS or not (start >= LOWEST_YEAR).all():
        return False
    numbers = _distinct(column)
    if len(numbers) < FEWEST_ROWS or not is_monotonic(numbers):
        return False
    reading = from_numbers(numbers)
    if reading is None:
        return False
    days = np.abs(np.diff(reading.dates.to_numpy()) / np.timedelta64(1, "D"))
    usual = np.median(days)
    if not any(least <= usual <= greatest for least, greatest in CALENDAR_STEPS.values()):
        return False
    slack = LOOSE_SLACK if reading.certain or are_whole(numbers) else TIGHT_SLACK
    regular = np.abs(days - usual) <= slack * usual
    return bool(regular.mean() >= REGULAR_SHARE)


def _counts_periods(column: pd.Series) -> bool:
    """Whether a column is t = 1, 2, ..., as opposed to the prices of the ticker T."""
    if normalised_name(str(column.name)) != "t":
        return False
    numbers = _distinct(column)
    return len(numbers) > 2 and is_even(np.sort(numbers))


def tells_time(table: Table, j: int, dates: pd.Index) -> bool:
    """Whether a column holds dates too, or numbers that stand for these same dates, however rounded."""
    if table.kinds[j] == "date":
        return True
    if table.kinds[j] != "number" or dates.dtype.kind != "M" or len(dates) < FEWEST_ROWS:
        return False
    # The first rows rule out most columns cheaply.
    if _as_dates(table.columns[j].iloc[:FEWEST_ROWS]) is None:
        return False
    own_dates = _as_dates(table.columns[j])
    if own_dates is None:
        return False
    tolerance = min(LONGEST_ROUNDING, (dates.max() - dates.min()) / SPAN_PARTS)
    return bool((abs(own_dates - dates) <= tolerance).all())


def _as_dates(column: pd.Series) -> pd.DatetimeIndex | None:
    numbers = plain_floats(column)
    if numbers is None:
        return None
    reading = from_numbers(numbers)
    return None if reading is None else reading.dates


def is_counter(column: pd.Series) -> bool:
    """Whether a column holds row numbers, or a part of the date such as the week."""
    numbers = whole(column)
    if numbers is None:
        return False
    name = normalised_name(str(column.name))
    if name in ("", "unnamed0") or (name in vocabulary.CALENDAR and numbers.max() < YEAR_BOUND):
        return True
    if name in vocabulary.COUNTER:
        return is_monotonic(numbers)
    return len(numbers) >= FEWEST_ROWS and abs(numbers[1] - numbers[0]) == 1 and is_even(numbers)
