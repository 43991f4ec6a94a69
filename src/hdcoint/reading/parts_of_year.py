"""Recognise years beside their quarters or months by their cells, unless a column's name says that it is something else."""

import re
import unicodedata
from typing import Any

import numpy as np
import pandas as pd

from hdcoint.reading.numbers import are_whole, plain_floats, whole
from hdcoint.reading.spelling import MONTH_NUMBERS
from hdcoint.reading.vocabulary import IDENTIFIER, may_name_time

# Numbers can be years from the first of these up to, but not including, the second. Both are judgements.
YEARS_FROM = 1800
YEARS_UNTIL = 2100
# The parts of a date stand at most this many columns from its year. It is a judgement.
MOST_APART = 3

_ROMAN = ["i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii"]
# The parts of a year, by how many it has.
_PARTS = {12: "month", 4: "quarter"}


def are_years(numbers: Any) -> bool:
    return bool(numbers.min() >= YEARS_FROM and numbers.max() < YEARS_UNTIL)


def _plain(label: object) -> str:
    return unicodedata.normalize("NFKC", str(label)).strip().casefold()


def month_named(label: object) -> int | None:
    """The month with which a label begins, as "Jan", "Nov (p)" and "Apr-Jun" do."""
    word = re.match(r"([^\W\d_]*)", _plain(label))
    return MONTH_NUMBERS.get(word[1]) if word else None


def has_all_months(labels: Any) -> bool:
    return len(set(map(month_named, labels)) - {None}) == 12


def number_of(label: object) -> int | None:
    """Which part of its year a label is: 3 for "Mar", "III", "Q3", "M03" or "3. Quartal"."""
    text = _plain(label).removesuffix(".0")
    if text.removesuffix(".") in _ROMAN:
        return _ROMAN.index(text.removesuffix(".")) + 1
    digits = re.fullmatch(r"\D*(\d+)\D*", text)
    return month_named(text) or (int(digits[1]) if digits else None)


def part_among(labels: Any) -> str | None:
    """ "month" or "quarter", if the distinct labels are such. A few others, such as a year's total, may be among them."""
    months = [month for month in map(month_named, labels) if month]
    if len(set(months)) > 1 and 2 * len(months) > len(labels):
        return "month"
    numbers = {number_of(label) for label in labels}
    for count, part in _PARTS.items():
        if numbers >= set(range(1, count + 1)) and len(labels) <= count + 1:
            return part
    return None


def roles(columns: list[pd.Series], words: list[str]) -> dict[int, str]:
    """The positions of the "year", of its "month" or else "quarter", and of any "day". ``words`` are the columns' names."""
    year = next((j for j, column in enumerate(columns) if _holds_recurring_years(column)), None)
    if year is None:
        return {}
    near = [j for j in range(len(columns)) if 0 < abs(j - year) <= MOST_APART and words[j] not in IDENTIFIER]
    parts = {j: _part(columns[j], words[j], follows_year=j == year + 1) for j in near}
    for part in _PARTS.values():
        j = next((j for j in near if parts[j] == part), None)
        if j is not None:
            days = [k for k in (j + 1, j - 1) if k in near and _counts_to(columns[k]) == 31]
            has_days = days and part == "month" and (days[0] > j or may_name_time(words[days[0]]))
            return {year: "year", j: part} | ({days[0]: "day"} if has_days else {})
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


def _part(column: pd.Series, word: str, follows_year: bool) -> str | None:
    if plain_floats(column) is not None:
        # Elsewhere than just after the years, numbers under another name are rather the series' codes.
        return _PARTS.get(_counts_to(column) or 0) if follows_year or may_name_time(word) else None
    labels = column.dropna().unique()
    if may_name_time(word):
        return part_among(labels)
    # Q1 may be a quartile, M1 money and Mar a contract, so another name gives way only to all twelve months.
    return "month" if has_all_months(labels) else None
