"""Tell which dates a column of numbers stands for, from their size: 1999.25, 19990331, Excel's 36250 or Unix time."""

from contextlib import suppress
from typing import NamedTuple

import numpy as np
import pandas as pd

from hdcoint.reading.numbers import are_whole

# Each of these ranges is a judgement. A bound is the first number outside its range.
# The range of numbers that are taken for years, whole or with a fraction.
LOWEST_YEAR = 1000
YEAR_BOUND = 2200
# The range of numbers like 19991, for the first quarter of 1999: the years 1800 to 2099.
LOWEST_YYYYQ = 18_001
YYYYQ_BOUND = 21_000
# The lowest year of a number like 199903 or 19990331.
LOWEST_PACKED_YEAR = 1500
# Numbers from YEAR_BOUND up to this one count days. In Excel it falls in 2119.
DAY_COUNT_BOUND = 80_000
# The last date in Unix time lies between these numbers of seconds, which fall in 1979 and 2096.
LOWEST_UNIX_TIME = 3e8
UNIX_TIME_BOUND = 4e9
# A rounded fraction of a year, such as 1999.08, is within this many months of a month's start.
MONTH_TOLERANCE = 0.05

# Excel's number for 1 January 1970.
EXCEL_1970 = 25_569
DAYS_PER_YEAR = 365.25
SECONDS_PER_DAY = 86_400
_PACKED_FORMATS = {
    "YYYYMM": "%Y%m",
    "YYYYMMDD": "%Y%m%d",
    "YYYYMMDDhhmm": "%Y%m%d%H%M",
    "YYYYMMDDhhmmss": "%Y%m%d%H%M%S",
}
_UNITS_PER_SECOND = {"seconds": 1, "milliseconds": 1e3, "microseconds": 1e6, "nanoseconds": 1e9}


class Reading(NamedTuple):
    """The dates that numbers stand for, what the numbers were taken to be, and whether that is certain."""

    dates: pd.DatetimeIndex
    meaning: str
    certain: bool


def is_even(numbers: np.ndarray) -> bool:
    """Whether every step equals the first."""
    return np.allclose(np.diff(numbers), np.diff(numbers[:2]), atol=0)


def is_monotonic(numbers: np.ndarray) -> bool:
    steps = np.diff(numbers)
    return bool((steps > 0).all() or (steps < 0).all())


def from_numbers(numbers: np.ndarray) -> Reading | None:
    """The first reading that fits all the numbers, or None."""
    if not np.isfinite(numbers).all():
        return None
    if _within(numbers, LOWEST_YEAR, YEAR_BOUND):
        return _from_years(numbers)
    packed = _from_packed_digits(numbers)
    if packed is not None:
        return packed
    if _within(numbers, YEAR_BOUND, DAY_COUNT_BOUND):
        return _from_day_counts(numbers)
    return _from_unix_time(numbers)


def _within(numbers: np.ndarray, lowest: float, bound: float) -> bool:
    return bool(numbers.min() >= lowest and numbers.max() < bound)


def _from_years(numbers: np.ndarray) -> Reading:
    """Years, whose decimals may be a month (1999.03), a quarter (1999.1) or a true fraction (1999.25)."""
    years = numbers // 1
    fractions = numbers % 1
    if are_whole(numbers):
        return Reading(_month_starts(years, 1), "years", certain=True)

    hundredths = fractions * 100
    months = hundredths.round()
    if np.allclose(hundredths, months) and months.min() >= 1 and months.max() <= 12:
        return Reading(_month_starts(years, months), "year.month", certain=True)
    if set(hundredths.round(6)) <= {10, 20, 30, 40}:
        return Reading(_quarter_starts(years, hundredths.round() // 10), "year.quarter", certain=True)

    twelfths = fractions * 12
    if np.allclose(twelfths, twelfths.round(), atol=MONTH_TOLERANCE):
        return Reading(_month_starts(years, twelfths.round() + 1), "fractions of years", certain=True)
    days = (fractions * DAYS_PER_YEAR).round().astype("m8[D]").astype("m8[us]")
    return Reading(_month_starts(years, 1) + days, "fractions of years", certain=False)


def _from_packed_digits(numbers: np.ndarray) -> Reading | None:
    """Whole numbers that begin with their year, such as 19991, 199903 or 19990331."""
    if not are_whole(numbers):
        return None
    if _within(numbers, LOWEST_YYYYQ, YYYYQ_BOUND) and set(numbers % 10) == {1, 2, 3, 4}:
        return Reading(_quarter_starts(numbers // 10, numbers % 10), "YYYYQ", certain=True)
    for name, date_format in _PACKED_FORMATS.items():
        year_unit = 10 ** (len(name) - len("YYYY"))
        if _within(numbers, LOWEST_PACKED_YEAR * year_unit, YEAR_BOUND * year_unit):
            with suppress(ValueError):
                dates = pd.to_datetime(numbers.astype(int).astype(str), format=date_format)
                return Reading(dates.as_unit("us"), name, certain=True)
    return None


def _from_day_counts(days: np.ndarray) -> Reading:
    """Excel counts days from 1900 and R from 1970. Few panels end before 1970, so low counts are taken for R's."""
    if days.max() < EXCEL_1970:
        return Reading(_since_1970(days * SECONDS_PER_DAY), "days since 1970", certain=False)
    return Reading(_since_1970((days - EXCEL_1970) * SECONDS_PER_DAY), "Excel serial dates", certain=False)


def _from_unix_time(numbers: np.ndarray) -> Reading | None:
    for unit, per_second in _UNITS_PER_SECOND.items():
        seconds = numbers / per_second
        if seconds.max() > LOWEST_UNIX_TIME and abs(seconds).max() < UNIX_TIME_BOUND:
            return Reading(_since_1970(seconds), f"{unit} since 1970, in UTC", certain=False)
    return None


def _month_starts(years: np.ndarray, months: np.ndarray | int) -> pd.DatetimeIndex:
    months_since_1970 = (years - 1970) * 12 + months - 1
    return pd.DatetimeIndex(months_since_1970.astype(int).astype("M8[M]").astype("M8[us]"))


def _quarter_starts(years: np.ndarray, quarters: np.ndarray) -> pd.DatetimeIndex:
    return _month_starts(years, 3 * quarters - 2)


def _since_1970(seconds: np.ndarray) -> pd.DatetimeIndex:
    milliseconds = (seconds * 1000).round().astype(np.int64)
    return pd.DatetimeIndex(milliseconds.astype("M8[ms]").astype("M8[us]"))
