"""A date may be spread over several columns: a year and its month, a day and its time, or a date and a count within it."""

import re

import numpy as np
import pandas as pd

from hdcoint.reading import parts_of_year, vocabulary
from hdcoint.reading.messages import Notes, ReadError, place, show
from hdcoint.reading.numbers import MISSING, whole
from hdcoint.reading.table import TEXT, Table
from hdcoint.reading.vocabulary import may_name_time, normalised_name
from hdcoint.runtime.option_names import option
from hdcoint.text import listing

# A count within the dates must tell apart all but this share of the rows, as a change of the clocks repeats an hour.
# It is a judgement.
MOST_UNTOLD = 0.01
# A day has this many hours, half hours and so on, or a year weeks and days. Other counts need a name that tells of time.
USUAL_COUNTS = (24, 48, 96, 144, 288, 52, 365)

# The parts of a year, finest first: the names of the column, the letter that joins it to the year, and its largest number.
_PARTS = {
    "month": (vocabulary.MONTH, "-", 12),
    "week": (vocabulary.WEEK, "W", 53),
    "quarter": (vocabulary.QUARTER, "Q", 4),
    "half": (vocabulary.HALF, "H", 2),
}


def assemble(table: Table, j: int, free: list[int], notes: Notes) -> tuple[pd.Series, list[int]]:
    """Join column j to those of the ``free`` columns that have the rest of its date. Also returns the columns used."""
    joined = table.columns[j]
    used = [j]
    if table.words[j] in vocabulary.YEAR and table.kinds[j] == "number":
        joined, used = _join_to_year(table, j, free, notes)
    clock = _find_clock(table, free)
    if clock is not None:
        joined = joined.astype(TEXT).str.removesuffix(" 00:00:00") + " " + _as_text(table, clock)
        used.append(clock)
    return joined.rename(listing(map(table.label, used))), used


def _join_to_year(table: Table, year: int, free: list[int], notes: Notes) -> tuple[pd.Series, list[int]]:
    """Dates like 1999-3, 1999-3-31 or 1999Q1, and the columns that they come from. A year alone stays as it is."""
    for part, (names, _, _) in _PARTS.items():
        j = _find_part(table, names, free)
        if j is not None:
            return _join_part(table, year, j, part, free, notes)
    return table.columns[year], [year]


def _join_part(
    table: Table, year: int, j: int, part: str, free: list[int], notes: Notes
) -> tuple[pd.Series, list[int]]:
    """Join the years to column j, which holds that part of them, and to any days."""
    if not may_name_time(normalised_name(table.names[j])):
        notes.warn(f"Took {table.label(j)} for {part}s. If it names the series, set {option('id_column')}.")

    # A table for print has each year only in its first row.
    years = _as_text(table, year).replace("", pd.NA).ffill()
    _, letter, largest = _PARTS[part]
    numbers = _numbers(table, j, part, largest)
    joined = years + letter + numbers
    if part != "month":
        return joined, [year, j]

    # A column of frequencies marks the rows in which the "month" counts quarters.
    frequency = _find_part(table, ("frequency", "freq"), free)
    if frequency is not None:
        joined = joined.mask(_as_text(table, frequency).str.match("[Qq]"), years + "Q" + numbers)
    day = _find_part(table, vocabulary.DAY, free)
    if day is None:
        return joined, [year, j]
    return joined + "-" + _as_text(table, day), [year, j, day]


def _numbers(table: Table, j: int, part: str, largest: int) -> pd.Series:
    """The number of each row's month, or other part of the year, as text."""
    labels = _as_text(table, j)
    numbers = {}
    for row, label in labels.reset_index(drop=True).dropna().drop_duplicates().items():
        number = parts_of_year.number_of(label)
        if number is not None and 1 <= number <= largest:
            numbers[label] = str(number)
        elif label not in MISSING:
            raise ReadError(
                f"{show(label)!r} in {place(labels, row)} of {table.label(j)} is no {part}. Write it as a number "
                f"from 1 to {largest}, or delete such rows if they are the years' totals. "
                f"If the column names the series, set {option('id_column')}."
            )
    return labels.map(numbers).astype(TEXT)


def refuse_fiscal_years(dates: pd.Index, name: object) -> None:
    """Refuse months that follow each other evenly, while the year beside them changes at another time than January."""
    if dates.dtype.kind != "M":
        return
    distinct = dates.dropna().unique()
    steps = np.diff(12 * distinct.year + distinct.month)
    if len(set(steps % 12)) == 1 and steps[0] % 12 and steps.min() < 0 < steps.max():
        raise ReadError(
            f"The years in {name} do not begin in January, so they may be fiscal years. Write each row's calendar year."
        )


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
    is_usual = cells.value_counts().mode().max() in USUAL_COUNTS
    for j in columns:
        counts = whole(table.columns[j])
        if counts is None or counts.min() not in (0, 1) or np.ptp(counts) >= len(set(counts)):
            continue
        is_named = table.words[j] in vocabulary.PART_OF_DATE
        if (is_usual or is_named) and cells.assign(count=counts).duplicated().mean() <= MOST_UNTOLD:
            return j
    return None


def with_count(table: Table, j: int, dates: pd.Index, notes: Notes) -> pd.Index:
    """Spread the counts of column j evenly over the shortest step between two dates."""
    counts = whole(table.columns[j])
    assert counts is not None
    distinct = dates.dropna().unique().sort_values()
    span = (distinct[1:] - distinct[:-1]).min() if len(distinct) > 1 else pd.Timedelta(days=1)
    places = pd.Series(counts - counts.min())
    # When the clocks go back, a day has more hours than the others, and only its own steps are shorter.
    lengths = places.groupby(dates.to_numpy(), dropna=False).transform("max") + 1
    lengths = lengths.clip(lower=lengths.mode().max())
    notes.warn(
        f"Took {table.label(j)} to count the rows within each date, and spaced them evenly. "
        f"If it names the series, set {option('id_column')}."
    )
    microseconds = span // pd.Timedelta(microseconds=1) // lengths * places
    return dates + microseconds.to_numpy().astype("m8[us]")
