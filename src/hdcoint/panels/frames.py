"""Take a user's array or data frame as a table of numbers, by the same judgement as the reader's of a file.

The reader would drop and reorder what is not a plain panel. A test refuses instead, so that its results stay
aligned with the frame that it was given.
"""

from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd

from hdcoint.panels.faults import refuse_cells, row_name
from hdcoint.reading import ReadError, date_parts, messages, timeline, vocabulary
from hdcoint.reading.dates import parse_dates
from hdcoint.reading.messages import Notes
from hdcoint.reading.options import Options
from hdcoint.reading.parts_of_year import are_years
from hdcoint.reading.remedies import advice, by_size
from hdcoint.reading.table import Table, as_data_frame, from_frame
from hdcoint.text import listing

THROUGH_READER = "or pass hdcoint.read_panel(data), which does that"
# In a file, N or MON could count the rows too. In a frame, such a name is the user's own choice.
NO_SERIES = ("unnamed0", "index", "level0", "year", "quarter", "month", "week", "weekday")
# Unnamed whole numbers below this are row numbers, and no dates such as 202001. A judgement.
MOST_ROW_NUMBER = 1e5
# Dates that step back by this much, nearly a century, show only the turn of two-digit years. A judgement.
CENTURY_TURN = np.timedelta64(90 * 365, "D")
# A column holds fractions if this many first rows have one. A judgement.
ROWS_FOR_FRACTIONS = 50


def only_series(frame: pd.DataFrame) -> pd.DataFrame:
    """A column written as dates becomes the index. Other columns that are no series, and disorder, are refused."""
    _refuse_several_fields(frame.columns)
    doubtful = _doubtful(frame)
    # Row numbers say nothing of the order: they run backwards once a user has put the rows right.
    numbered = _are_row_numbers(frame.index)
    if len(doubtful) == 0 and (numbered or _is_dated(frame.index)):
        return frame

    part = frame.iloc[:, doubtful]
    table = from_frame(part.reset_index(drop=True) if numbered else part)
    # The table's columns are the levels of the index, if it takes them, and then the doubtful columns.
    index_levels = len(table.columns) - len(doubtful)
    date_columns = timeline.find_date_columns(table)
    dates, used = _read_dates(table, date_columns)
    _refuse_times(table, index_levels, dates, date_columns + used)
    if dates is None:
        return frame
    if _disordered(dates):
        raise ValueError(f"The dates are not in order. Put the oldest row first, {THROUGH_READER}.")

    moved = [doubtful[column - index_levels] for column in used if column >= index_levels]
    if not moved:
        return frame
    kept = np.delete(np.arange(frame.shape[1]), moved)
    return frame.iloc[:, kept].set_axis(dates)


def _refuse_several_fields(columns: pd.Index) -> None:
    """Refuse a header with a level that is mostly fields, such as Open, Close and Volume, and has a price."""
    if columns.nlevels == 1:
        return
    for level in range(columns.nlevels):
        names = [str(name) for name in columns.unique(level)]
        fields = [word for word in map(vocabulary.normalised_name, names) if word in vocabulary.FIELD]
        mostly_fields = len(fields) > 1 and 2 * len(fields) > len(names)
        if mostly_fields and any(field in vocabulary.PRICE for field in fields):
            raise ValueError(
                f"The columns hold several fields of each asset: {messages.listing(names)}. Keep one, {THROUGH_READER}."
            )


def _doubtful(frame: pd.DataFrame) -> np.ndarray:
    """The columns that are worth the reader's slower look: all but fractions that go both up and down."""
    floats = np.array([dtype == np.float64 for dtype in frame.dtypes])
    # Selecting columns would copy a frame that is all floats.
    values = frame.to_numpy() if floats.all() else frame.loc[:, floats].to_numpy()
    rises = (values[1:] > values[:-1]).any(axis=0)
    falls = (values[1:] < values[:-1]).any(axis=0)
    head = values[:ROWS_FOR_FRACTIONS]
    fractions = (head != head.round()).any(axis=0)
    surely_series = np.zeros(len(floats), bool)
    surely_series[floats] = rises & falls & fractions
    return np.flatnonzero(~surely_series)


def _are_row_numbers(index: pd.Index) -> bool:
    if index.dtype.kind != "i" or index.name is not None:
        return False
    return index.max() < MOST_ROW_NUMBER and not are_years(index)


def _is_dated(index: pd.Index) -> bool:
    return isinstance(index, pd.DatetimeIndex | pd.PeriodIndex)


def _read_dates(table: Table, date_columns: list[int]) -> tuple[pd.Index | None, list[int]]:
    """The dates, if any can be read, and the columns that they were assembled from.

    Where day and month could be swapped, a reading that puts the dates in order is preferred.
    """
    if not date_columns:
        return None, []
    others = [column for column in range(len(table.columns)) if column != date_columns[0]]
    column, used = date_parts.assemble(table, date_columns[0], others, Notes())
    readings = []
    for order in (None, "dmy", "mdy"):
        with suppress(ReadError):  # cells that are no dates are labels, and say nothing of the order
            readings.append(parse_dates(column, order, Notes()))
    return min(readings, key=_disordered, default=None), used


def _disordered(dates: pd.Index) -> bool:
    steps = np.diff(dates.dropna().to_numpy())
    if dates.dtype.kind != "M":
        return bool((steps < 0).any())
    backwards = (steps < np.timedelta64(0)) & (steps > -CENTURY_TURN)
    return bool(backwards.any())


def _refuse_times(table: Table, index_levels: int, dates: pd.Index | None, date_columns: list[int]) -> None:
    """Refuse columns of numbers that stand for the dates or count the rows, as they would pass for series."""

    def is_time(column: int) -> bool:
        if dates is not None and (column in date_columns or timeline.tells_time(table, column, dates)):
            return True
        return table.words[column] in NO_SERIES and timeline.is_counter(table.columns[column])

    numbers = [
        column for column in range(index_levels, len(table.columns)) if table.kinds[column] == "number"
    ]
    times = [table.names[column] for column in numbers if is_time(column)]
    if times:
        raise ValueError(
            f"Dates or row numbers, and no series: {messages.listing(times)}. Drop them, {THROUGH_READER}."
        )


def as_frame(data: Any, what: str = "data") -> pd.DataFrame:
    """A frame of finite floats with text labels, oldest row first."""
    frame = as_data_frame(data, what)
    plain_header = frame.columns.nlevels == 1
    frame = frame.set_axis([str(name) for name in frame.columns], axis=1)
    _refuse_text(frame, what)
    if _is_dated(frame.index):
        _refuse_bad_dates(frame.index)
    values = frame.to_numpy(dtype=float, na_value=np.nan)
    frame = pd.DataFrame(values, frame.index, frame.columns, copy=False)

    gaps = np.isnan(values)
    if gaps.any():
        remedy = f"Drop those series or dates, or let hdcoint.read_panel({what}, …) close the gaps."
        # The reader's advice is for a panel, and names each series as the user would.
        if what == "data" and plain_header and frame.columns.is_unique:
            remedy += advice(frame, Options(), by_size())
        refuse_cells(frame, gaps, "Missing values (NaN)", remedy)
    refuse_cells(frame, np.isinf(values), "Infinite values", "Look for the logarithm of a zero.")
    return frame


def _refuse_text(frame: pd.DataFrame, what: str) -> None:
    names = [
        name
        for column, (name, dtype) in enumerate(frame.dtypes.items())
        if dtype.kind not in "iufb" and not _holds_number_objects(frame.iloc[:, column])
    ]
    if names:
        raise ValueError(
            f"Not numeric: {listing(names, most=None)}. Drop text columns, or pass hdcoint.read_panel({what})."
        )


def _holds_number_objects(column: pd.Series) -> bool:
    numeric = ("floating", "integer", "mixed-integer-float", "decimal", "empty")
    return column.dtype == object and pd.api.types.infer_dtype(column) in numeric


def _refuse_bad_dates(dates: pd.Index) -> None:
    if dates.hasnans:
        raise ValueError(f"Row {dates.isna().argmax()} has no date. Add it, or drop the row.")
    if dates.has_duplicates:
        repeated = row_name(dates, dates.duplicated().argmax())
        raise ValueError(f"The date {repeated} is repeated. Keep one row.")
    if not dates.is_monotonic_increasing:
        raise ValueError("The dates are not in order. Put the oldest row first, with sort_index().")
