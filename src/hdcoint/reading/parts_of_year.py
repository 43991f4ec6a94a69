"""Recognise years beside their quarters or months by the cells alone, whatever the columns are called."""

import re
from typing import Any

import numpy as np
import pandas as pd

from hdcoint.reading.numbers import are_whole, plain_floats, whole
from hdcoint.reading.spelling import MONTH_NUMBERS
from hdcoint.reading.vocabulary import IDENTIFIER, MONTH, QUARTER

# Numbers can be years from the first of these up to, but not including, the second. Both are judgements.
YEARS_FROM = 1800
YEARS_UNTIL = 2100

_QUARTER = "(q|qtr|quarter|quartal|trimestre)"
# Each way to label a part of the year, in lower case, and how many of its labels a column must have.
# M1, M2 and M3 are kinds of money, so numbered months must be all twelve.
_LABELS = (
    ("month", "|".join(MONTH_NUMBERS), 2),
    ("month", r"m?\d\d?月?", 12),
    ("quarter", rf"{_QUARTER}\W*0?[1-4]|[1-4]\w{{0,2}}\W*{_QUARTER}|i|ii|iii|iv", 4),
)


def are_years(numbers: Any) -> bool:
    return bool(numbers.min() >= YEARS_FROM and numbers.max() < YEARS_UNTIL)


def roles(columns: list[pd.Series], words: list[str]) -> dict[int, str]:
    """The positions of the "year", of its "quarter" or "month", and of any "day". ``words`` are the columns' names."""
    for year in filter(lambda j: _holds_recurring_years(columns[j]), range(len(columns))):
        for j in (year + 1, year - 1):
            if not 0 <= j < len(columns) or words[j] in IDENTIFIER:
                continue
            part = words[j] if words[j] in MONTH + QUARTER else _part(columns[j], follows_year=j > year)
            if part is None:
                continue
            has_days = j + 1 < len(columns) and not words[j + 1] and _counts_to(columns[j + 1]) == 31
            return {year: "year", j: part} | ({j + 1: "day"} if has_days else {})
    return {}


def _holds_recurring_years(column: pd.Series) -> bool:
    """Whether a column has years, and more rows than years. It may be empty below a year's first row."""
    for rows in (column.iloc[:1], column):  # The first row rules out most columns cheaply.
        numbers = plain_floats(rows)
        years = np.empty(0) if numbers is None else np.unique(numbers[~np.isnan(numbers)])
        if not (len(years) and are_whole(years) and are_years(years)):
            return False
    return len(years) < len(column)


def _counts_to(column: pd.Series) -> int | None:
    """The number n, if a column holds each of 1 to n and nothing else."""
    numbers = whole(column)
    if numbers is None or numbers.min() != 1 or len(set(numbers)) != numbers.max():
        return None
    return int(numbers.max())


def _part(column: pd.Series, follows_year: bool) -> str | None:
    if plain_floats(column) is not None:
        # Numbers to the left of the years are rather the series' codes.
        return {4: "quarter", 12: "month"}.get(_counts_to(column) or 0) if follows_year else None
    labels = {str(cell).strip().casefold().removesuffix(".") for cell in column.dropna().unique()}
    for part, pattern, least in _LABELS:
        fitting = sum(re.fullmatch(pattern, label) is not None for label in labels)
        # A few other labels, such as a year's total, are later refused by name.
        if fitting >= least and 2 * fitting > len(labels):
            return part
    return None
