"""The form that every file format is brought to: named columns whose cells are not yet interpreted."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from hdcoint.reading import parts_of_year
from hdcoint.reading.limits import check_shape
from hdcoint.reading.messages import ReadError
from hdcoint.reading.numbers import MISSING, is_number
from hdcoint.reading.parts_of_year import are_years
from hdcoint.reading.spelling import spell
from hdcoint.reading.vocabulary import CALENDAR, FIELD, normalised_name

TEXT = "string[pyarrow]"
# The kind of a column is judged from about this many cells. It is a judgement.
SAMPLED_CELLS = 12


@dataclass
class Table:
    #: Each column is named, and holds floats, timestamps or text. The index is the line or row in the file.
    columns: list[pd.Series]
    #: Under a two-level header, what each column measures (Close, Volume, ...).
    fields: list[str] | None = None
    #: Whether 1.234 can be taken for a fraction when no other cell settles it.
    point_is_decimal: bool = True

    @cached_property
    def names(self) -> list[str]:
        return [str(column.name) for column in self.columns]

    @cached_property
    def words(self) -> list[str]:
        """The names as the vocabulary has them. Years beside their quarters or months need no names."""
        words = [normalised_name(name) for name in self.names]
        if "date" not in self.kinds:
            for j, role in parts_of_year.roles(self.columns, words).items():
                words[j] = role
        return words

    @cached_property
    def kinds(self) -> list[str]:
        return [_column_kind(column) for column in self.columns]

    def label(self, j: int) -> str:
        """What a message calls a column, which may have no name."""
        return self.names[j] or f"column {j + 1}"

    def rows(self, keep: np.ndarray) -> "Table":
        return replace(self, columns=[column[keep] for column in self.columns])


def kind(cell: str) -> str:
    """One of "blank", "number", "date" and "text"."""
    cell = cell.strip()
    if cell in MISSING:
        return "blank"
    if is_number(cell):
        return "number"
    return "date" if spell(cell) else "text"


def usual_kind(cells: Iterable[str]) -> str:
    """The commonest kind among the cells that are not blank. A tie goes to dates, then to numbers."""
    counts = Counter(map(kind, cells))
    del counts["blank"]
    if not counts:
        return "blank"
    return max(("date", "number", "text"), key=lambda name: counts[name])


def _column_kind(column: pd.Series) -> str:
    if column.dtype.kind == "M":
        return "date"
    if column.dtype.kind in "iuf":
        return "number"
    cells = column.array
    stride = len(cells) // SAMPLED_CELLS + 1
    found = usual_kind(cells[::stride].dropna())
    if found != "blank":
        return found
    # An even sample can miss every value of a sparse column.
    filled = sorted(set(cells.dropna().unique()) - MISSING)
    return usual_kind(filled[:SAMPLED_CELLS])


def as_data_frame(data: Any, what: str = "data") -> pd.DataFrame:
    if hasattr(data, "to_pandas"):  # polars and Arrow, whose dates NumPy would turn into numbers
        data = data.to_pandas()
    if not isinstance(data, pd.DataFrame | pd.Series):
        array = data if isinstance(data, np.ndarray) else np.array(data, dtype=object)
        if array.ndim not in (1, 2):
            raise ReadError(f"{what} must be a table with a row per date, not {array.ndim}-dimensional.")
        data = pd.DataFrame(array, copy=False).rename(columns=lambda index: f"column {index}")
    frame = pd.DataFrame(data).infer_objects()
    if frame.empty:
        raise ReadError(f"{what} is empty: it has {len(frame)} rows and {frame.shape[1]} columns.")
    return frame


def from_frame(frame: pd.DataFrame) -> Table:
    """The table of a format that stores types. Its index counts as a column, as it often holds the dates."""
    check_shape(*frame.shape)
    names, fields = _frame_header(frame.columns)
    columns = [column for _, column in frame.items()]
    if frame.index.name is not None or not isinstance(frame.index, pd.RangeIndex) or are_years(frame.index):
        levels = [frame.index.get_level_values(i) for i in range(frame.index.nlevels)]
        columns = [level.to_series() for level in levels] + columns
        names = [str(level.name or "") for level in levels] + names
        if fields:
            fields = [""] * len(levels) + fields
    rows = pd.RangeIndex(1, len(frame) + 1, name="row")
    typed = [_typed(column).set_axis(rows).rename(name) for column, name in zip(columns, names, strict=True)]
    return Table(typed, fields)


def _frame_header(labels: pd.Index) -> tuple[list[str], list[str] | None]:
    """The names of a frame's columns, and their fields if the labels have several levels."""
    levels = [[str(name).strip() for name in labels.get_level_values(i)] for i in range(labels.nlevels)]
    if len(levels) == 1:
        return levels[0], None
    return two_levels(levels[-2], levels[-1])


def _typed(column: pd.Series) -> pd.Series:
    if isinstance(column.dtype, pd.PeriodDtype):
        return column.dt.start_time
    if isinstance(column.dtype, pd.CategoricalDtype):
        column = pd.Series(np.asarray(column))
    return column if column.dtype.kind in "iufM" else column.astype(TEXT)


def two_levels(upper: Sequence[str], lower: Sequence[str]) -> tuple[list[str], list[str]]:
    """Tell the series' names from the fields. A name in the upper row spans the empty cells after it."""
    spread = spread_right(upper)
    # A column that is empty in both rows is outside every span.
    spread = [name if above or below else "" for name, above, below in zip(spread, upper, lower, strict=True)]
    names, fields = sorted([spread, list(lower)], key=_field_likeness)
    # A column of dates, or one without a name, goes by its field.
    names = [
        name if name and normalised_name(field) not in CALENDAR else field
        for name, field in zip(names, fields, strict=True)
    ]
    return names, fields


def spread_right(row: Sequence[str]) -> list[str]:
    """The row, with each empty cell filled from its left."""
    spread = list(row)
    for j in range(1, len(spread)):
        if not spread[j]:
            spread[j] = spread[j - 1]
    return spread


def _field_likeness(row: Sequence[str]) -> tuple[int, int]:
    """The row of fields has more words like Close or, failing that, fewer distinct cells."""
    known = sum(normalised_name(cell) in FIELD for cell in row)
    return known, -len(set(row))
