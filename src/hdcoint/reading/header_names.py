"""Make the names of the columns from the rows above the data: one row, two levels, or several stacked rows."""

from itertools import zip_longest
from typing import NamedTuple

from hdcoint.reading.table import spread_right, two_levels, usual_kind
from hdcoint.reading.vocabulary import CALENDAR, FIELD, IDENTIFIER, normalised_name

Row = list[str]
# The upper level of a header is at most this many rows above the lower. It is a judgement.
MOST_ROWS_APART = 2


class Naming(NamedTuple):
    """The positions of the rows that form the header, the names that they give, and the fields if there are two levels."""

    used: list[int]
    names: Row
    fields: Row | None = None


def name_columns(rows: list[Row], labels: list[int], kinds: Row) -> Naming:
    """``labels`` has the positions of the rows that could name the columns."""
    if not labels:
        return Naming(used=[], names=[])
    distinct = [i for i in labels if is_distinct(rows[i], kinds)]
    for lower in reversed(labels):
        # A row of tickers can be sparse, as each spans several columns, so the upper row need not be among the labels.
        for upper in reversed(range(max(lower - MOST_ROWS_APART, 0), lower)):
            levels = _as_two_levels(rows[upper], rows[lower], kinds, needed=not distinct)
            if levels is not None:
                names, fields = levels
                return Naming([upper, lower], names, fields)
    if not distinct:
        stacked = _stacked(rows[: labels[-1] + 1], kinds)
        if stacked is not None:
            return stacked
    best = max(labels, key=lambda i: _merit(rows[i], kinds))
    return Naming([best], rows[best])


def over_values(row: Row, kinds: Row) -> Row:
    """The cells of a row that stand in the columns of numbers."""
    return [cell for cell, usual in zip_longest(row, kinds, fillvalue="") if usual == "number"]


def is_distinct(row: Row, kinds: Row) -> bool:
    """Whether a row gives each column of numbers a name of its own. Only the first may go without."""
    cells = over_values(row, kinds)
    return len(set(cells)) == len(cells) and all(cells[1:])


def padded(row: Row, width: int) -> Row:
    return row + [""] * (width - len(row))


def _merit(row: Row, kinds: Row) -> tuple[bool, bool, int]:
    """The best single header names every series in words, then names the dates, then has the most cells."""
    names_dates = any(normalised_name(cell) in CALENDAR for cell in row)
    names_series = is_distinct(row, kinds) and (names_dates or usual_kind(row) == "text")
    return names_series, names_dates, len(row) - row.count("")


def _stacked(rows: list[Row], kinds: Row) -> Naming | None:
    """Join, from the bottom up, each row that tells more columns apart. A cell spans the empty ones after it."""
    width = len(kinds)
    used: list[int] = []
    names = [""] * width
    for i in reversed(range(len(rows))):
        spread = spread_right(padded(rows[i], width)[:width])
        joined = [f"{cell}, {name}".strip(", ") for cell, name in zip(spread, names, strict=True)]
        if len(set(over_values(joined, kinds))) > len(set(over_values(names, kinds))):
            used.insert(0, i)
            names = joined
    if len(used) > 1 and is_distinct(names, kinds):
        return Naming(used, names)
    return None


def _as_two_levels(upper: Row, lower: Row, kinds: Row, *, needed: bool) -> tuple[Row, Row] | None:
    """Names and fields, if two rows are a two-level header rather than a header with a title or units.

    Two levels are ``needed`` if no single row tells the columns apart.
    """
    over_text = [cell for cell, usual in zip(lower, kinds, strict=False) if usual == "text"]
    if any(normalised_name(cell) in IDENTIFIER for cell in over_text):
        return None  # A long file has a column such as "ticker".
    width = max(len(upper), len(lower))
    names, fields = two_levels(padded(upper, width), padded(lower, width))
    pairs = zip(over_values(names, kinds), over_values(fields, kinds), strict=True)
    series = [(name, field) for name, field in pairs if normalised_name(field) not in CALENDAR]

    # Even for a single asset, yfinance writes a row that begins with "Ticker".
    names_assets = len({name for name, _ in series}) > 1 or normalised_name(lower[0]) == "ticker"
    if not names_assets or len(set(series)) < len(series):
        return None
    known = [field for _, field in series if normalised_name(field) in FIELD]
    mostly_known = len(known) > len(series) / 2
    dates_repeat = kinds.count("date") > 1 and len({field for _, field in series}) < len(series)
    if needed or mostly_known or dates_repeat:
        return names, fields
    return None
