"""A date may be spread over several columns: a year and its month, a day and its time, or a date and a count within it."""

import re

import numpy as np
import pandas as pd

from hdcoint.reading import vocabulary
from hdcoint.reading.messages import Notes
from hdcoint.reading.numbers import whole
from hdcoint.reading.table import TEXT, Table
from hdcoint.runtime.option_names import option
from hdcoint.text import listing

# A count within the dates must tell apart all but this share of the rows, as a change of the clocks repeats an hour.
# It is a judgement.
MOST_UNTOLD = 0.01

_ROMAN = {"I": "1", "II": "2", "III": "3", "IV": "4"}


def assemble(table: Table, j: int, free: list[int]) -> tuple[pd.Series, list[int]]:
    """Join column j to those of the ``free`` columns that have the rest of its date. Also returns the columns used."""
    joined = table.columns[j]
    used = [j]
    if table.words[j] in vocabulary.YEAR and table.kinds[j] == "number":
        joined, used = _join_to_year(table, j, free)
    clock = _find_clock(table, free)
    if clock is not None:
        joined = joined.astype(TEXT).str.removesuffix(" 00:00:00") + " " + _as_text(table, clock)
        used.append(clock)
    return joined.rename(listing(map(table.label, used))), used


def _join_to_year(table: Table, year: int, free: list[int]) -> tuple[pd.Series, list[int]]:
    """Dates like 1999-3, 1999-3-31 or 1999Q1, and the columns that they come from. A year alone stays as it is."""
    # A table for print has each year only in its first row.
    years = _as_text(table, year).replace("", pd.NA).ffill()
    month = _find_part(table, vocabulary.MONTH, free)
    if month is None:
        quarter = _find_part(table, vocabulary.QUARTER, free)
        if quarter is None:
            return table.columns[year], [year]
        numbers = _as_text(table, quarter).replace(_ROMAN).str.replace(r"^\D*(\d+)\D*$", r"\1", regex=True)
        return years + "Q" + numbers, [year, quarter]

    joined = years + "-" + _as_text(table, month)
    # A column of frequencies marks the rows in which the "month" counts quarters.
    frequency = _find_part(table, ("frequency", "freq"), free)
    if frequency is not None:
        quarterly = _as_text(table, frequency).str.match("[Qq]")
        joined = joined.mask(quarterly, years + "Q" + _as_text(table, month))
    day = _find_part(table, vocabulary.DAY, free)
    if day is None:
        return joined, [year, month]
    return joined + "-" + _as_text(table, day), [year, month, day]


def _find_part(table: Table, names: tuple[str, ...], free: list[int]) -> int | None:
    """The first column that has one of the names, and holds text or whole numbers."""
    for j in free:
        if table.words[j] in names and (table.kinds[j] == "text" or whole(table.columns[j]) is not None):
            return j
    return None


def _find_clock(table: Table, free: list[int]) -> int | None:
    """The first column that begins with a time of day."""
    for j in free:
        if table.kinds[j] == "text" and re.match(r"\s*\d\d?:\d\d", str(table.columns[j].iloc[0])):
            return j
    return None


def _as_text(table: Table, j: int) -> pd.Series:
    return table.columns[j].astype(TEXT).str.strip().str.removesuffix(".0")


def find_count(table: Table, columns: list[int], keys: list[int], dates: pd.Index) -> int | None:
    """The first of the ``columns`` that counts the rows of each date and series from 0 or 1, as hours do."""
    if dates.dtype.kind != "M" or dates.is_unique:
        return None
    cells = pd.DataFrame({j: pd.factorize(table.columns[j])[0] for j in keys} | {"date": dates})
    repeats = cells.duplicated().mean()
    if repeats <= MOST_UNTOLD:
        return None
    most_rows = cells.value_counts().max()
    for j in columns:
        counts = whole(table.columns[j])
        if counts is None or counts.min() not in (0, 1) or np.ptp(counts) >= most_rows:
            continue
        if cells.assign(count=counts).duplicated().mean() <= MOST_UNTOLD:
            return j
    return None


def with_count(table: Table, j: int, dates: pd.Index, notes: Notes) -> pd.Index:
    """Spread the counts of column j evenly over the shortest step between two dates."""
    counts = whole(table.columns[j])
    assert counts is not None
    distinct = dates.dropna().unique().sort_values()
    span = (distinct[1:] - distinct[:-1]).min() if len(distinct) > 1 else pd.Timedelta(days=1)
    step = (span / (np.ptp(counts) + 1)).floor("us")
    notes.warn(
        f"Took {table.label(j)} to count the rows within each date, and spaced them evenly. "
        f"If it names the series, set {option('id_column')}."
    )
    return dates + pd.to_timedelta(counts - counts.min(), unit="us") * (step // pd.Timedelta(microseconds=1))
