"""Take a user's array or data frame as a table of numbers, by the same judgement as the reader's of a file.

The reader would drop and reorder what is not a plain panel. A test refuses instead, so that its results stay
aligned with the frame that it was given.
"""

from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd

from hdcoint.panels.faults import refuse_cells, row_name
from hdcoint.reading import ReadError, messages, timeline, vocabulary
from hdcoint.reading.dates import parse_dates
from hdcoint.reading.messages import Notes
from hdcoint.reading.options import Options
from hdcoint.reading.remedies import advice, by_size
from hdcoint.reading.table import are_years, as_data_frame, from_frame
from hdcoint.text import listing

THROUGH_READER = "or pass hdcoint.read_panel(data), which does that"
# In a file, N or MON could count the rows too. In a frame, such a name is the user's own choice.
NO_SERIES = ("unnamed0", "index", "level0", "year", "quarter", "month", "week", "weekday")


def only_series(frame: pd.DataFrame) -> pd.DataFrame:
    """A column written as dates becomes the index. Other columns that are no series, and disorder, are refused."""
    for level in range(frame.columns.nlevels) if frame.columns.nlevels > 1 else ():
        fields = list(map(str, frame.columns.unique(level)))
        known = [word for word in map(vocabulary.normalised_name, fields) if word in vocabulary.FIELD]
        if len(known) > max(len(fields) / 2, 1) and not set(known).isdisjoint(vocabulary.PRICE):
            raise ValueError(
                f"The columns hold several fields of each asset: {messages.listing(fields)}. Keep one, {THROUGH_READER}."
            )
    doubtful = _doubtful(frame)
    # Other unnamed small numbers are row numbers, which run backwards once a user has put the rows right.
    index = frame.index
    numbered = index.dtype.kind == "i" and index.name is None and index.max() < 1e5 and not are_years(index)
    if not len(doubtful) and (numbered or isinstance(index, pd.DatetimeIndex | pd.PeriodIndex)):
        return frame
    part = frame.iloc[:, doubtful]
    table = from_frame(part.reset_index(drop=True) if numbered else part)
    first = len(table.columns) - len(doubtful)
    dated = timeline.find_date_columns(table)
    column, used = timeline.assemble(table, dated[0]) if dated else (None, [])
    readings = []
    for order in (None, "dmy", "mdy") if column is not None else ():
        with suppress(ReadError):  # then they are labels, and say nothing of the order
            readings.append(parse_dates(column, order, Notes()))
    dates = min(readings, key=_disordered, default=None)

    numbers = [j for j in range(first, len(table.columns)) if table.kinds[j] == "number"]
    if times := [
        table.names[j]
        for j in numbers
        if (dates is not None and (j in dated + used or timeline.tells_time(table, j, dates)))
        or (table.words[j] in NO_SERIES and timeline.is_counter(table.columns[j]))
    ]:
        raise ValueError(
            f"Dates or row numbers, and no series: {messages.listing(times)}. Drop them, {THROUGH_READER}."
        )
    if dates is None:
        return frame
    if _disordered(dates):
        raise ValueError(f"The dates are not in order. Put the oldest row first, {THROUGH_READER}.")
    if not (columns := [doubtful[j - first] for j in used if j >= first]):
        return frame
    return frame.iloc[:, np.delete(np.arange(frame.shape[1]), columns)].set_axis(dates)


def _disordered(dates: pd.Index) -> bool:
    """A step back by a century is only the turn of two-digit years."""
    steps = np.diff(dates.dropna().to_numpy())
    if dates.dtype.kind != "M":
        return bool((steps < 0).any())
    return bool(((steps < np.timedelta64(0)) & (steps > np.timedelta64(-90 * 365, "D"))).any())


def _doubtful(frame: pd.DataFrame) -> np.ndarray:
    """The columns that are worth the reader's slower look: all but fractions that go both up and down."""
    floats = np.array([dtype == np.float64 for dtype in frame.dtypes])
    values = (frame if floats.all() else frame.loc[:, floats]).to_numpy()
    rises, falls = (values[1:] > values[:-1]).any(axis=0), (values[1:] < values[:-1]).any(axis=0)
    floats[floats] = rises & falls & (values[:50] != values[:50].round()).any(axis=0)
    return np.flatnonzero(~floats)


def as_frame(data: Any, what: str = "data") -> pd.DataFrame:
    """A frame of finite floats with text labels, oldest row first."""
    frame = as_data_frame(data, what)
    flat = what == "data" and frame.columns.nlevels == 1
    frame = frame.set_axis([str(name) for name in frame.columns], axis=1)
    text = [
        name
        for j, (name, dtype) in enumerate(frame.dtypes.items())
        if dtype.kind not in "iufb" and not _is_numeric(frame.iloc[:, j])
    ]
    if text:
        raise ValueError(
            f"Not numeric: {listing(text, len(text))}. Drop text columns, or pass hdcoint.read_panel({what})."
        )
    dated = isinstance(frame.index, pd.DatetimeIndex | pd.PeriodIndex)
    if dated and frame.index.hasnans:
        raise ValueError(f"Row {frame.index.isna().argmax()} has no date. Add it, or drop the row.")
    if dated and frame.index.has_duplicates:
        raise ValueError(
            f"The date {row_name(frame.index, frame.index.duplicated().argmax())} is repeated. Keep one row."
        )
    if dated and not frame.index.is_monotonic_increasing:
        raise ValueError("The dates are not in order. Put the oldest row first, with sort_index().")
    values = frame.to_numpy(dtype=float, na_value=np.nan)
    frame = pd.DataFrame(values, frame.index, frame.columns, copy=False)
    if (gaps := np.isnan(values)).any():
        found = advice(frame, Options(), by_size()) if flat and frame.columns.is_unique else ""
        remedy = f"Drop those series or dates, or let hdcoint.read_panel({what}, …) close the gaps.{found}"
        refuse_cells(frame, gaps, "Missing values (NaN)", remedy)
    refuse_cells(frame, np.isinf(values), "Infinite values", "Look for the logarithm of a zero.")
    return frame


def _is_numeric(column: pd.Series) -> bool:
    numeric = ("floating", "integer", "mixed-integer-float", "decimal", "empty")
    return column.dtype == object and pd.api.types.infer_dtype(column) in numeric
