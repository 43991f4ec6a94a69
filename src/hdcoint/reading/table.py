"""The form that every file format is brought to: named columns whose cells are not yet interpreted."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from hdcoint.reading.limits import check_shape
from hdcoint.reading.messages import ReadError
from hdcoint.reading.numbers import MISSING, is_number, whole
from hdcoint.reading.spelling import spell
from hdcoint.reading.vocabulary import CALENDAR, DAY, FIELD, MONTH, normalised_name

TEXT = "string[pyarrow]"
_PARTS = {tuple(range(1, 5)): "quarter", tuple(range(1, 13)): "month"}


@dataclass
class Table:
    #: Each is named, and holds floats, timestamps or text. Their index is the line or row in the file.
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
        """The names as the vocabulary has them. Years beside a count of quarters or months need no names."""
        words = [normalised_name(name) for name in self.names]
        for j in range(len(words) - 1) if "date" not in self.kinds else ():
            years = whole(self.columns[j])
            if years is not None and are_years(years) and words[j + 1] not in MONTH + DAY:
                parts = whole(self.columns[j + 1])
                if word := parts is not None and _PARTS.get(tuple(np.unique(parts))):
                    words[j : j + 2] = "year", word
        return words

    @cached_property
    def kinds(self) -> list[str]:
        return [_column_kind(column) for column in self.columns]


def kind(cell: str) -> str:
    """One of "blank", "number", "date" and "text"."""
    cell = cell.strip()
    if cell in MISSING:
        return "blank"
    return "number" if is_number(cell) else "date" if spell(cell) else "text"


def usual_kind(cells: Iterable[str]) -> str:
    counts = Counter(map(kind, cells))
    del counts["blank"]
    return max(("date", "number", "text"), key=lambda name: counts[name]) if counts else "blank"


def _column_kind(column: pd.Series) -> str:
    if column.dtype.kind in "iufM":
        return "date" if column.dtype.kind == "M" else "number"
    cells = column.array
    found = usual_kind(cells[:: len(cells) // 12 + 1].dropna())
    return found if found != "blank" else usual_kind(sorted(set(cells.dropna().unique()) - MISSING)[:12])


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
    header = [
        [str(name).strip() for name in frame.columns.get_level_values(i)]
        for i in range(frame.columns.nlevels)
    ]
    names, fields = (header[0], None) if len(header) == 1 else two_levels(header[-2], header[-1])
    columns = [column for _, column in frame.items()]
    if frame.index.name is not None or not isinstance(frame.index, pd.RangeIndex) or are_years(frame.index):
        levels = [frame.index.get_level_values(i) for i in range(frame.index.nlevels)]
        columns = [level.to_series() for level in levels] + columns
        names = [str(level.name or "") for level in levels] + names
        fields = fields and [""] * len(levels) + fields
    rows = pd.RangeIndex(1, len(frame) + 1, name="row")
    return Table(
        [_typed(c).set_axis(rows).rename(name) for c, name in zip(columns, names, strict=True)], fields
    )


def are_years(numbers: Any) -> bool:
    return bool(numbers.min() >= 1800 and numbers.max() < 2100)


def _typed(column: pd.Series) -> pd.Series:
    if isinstance(column.dtype, pd.PeriodDtype):
        return column.dt.start_time
    if isinstance(column.dtype, pd.CategoricalDtype):
        column = pd.Series(np.asarray(column))
    return column if column.dtype.kind in "iufM" else column.astype(TEXT)


def two_levels(upper: Sequence[str], lower: Sequence[str]) -> tuple[list[str], list[str]]:
    """Tell the series' names from the fields. A name in the upper row spans the empty cells after it."""
    spread = list(upper)
    for j in range(1, len(spread)):
        spread[j] = spread[j] or spread[j - 1]
    spread = [name if above or below else "" for name, above, below in zip(spread, upper, lower, strict=True)]

    def field_likeness(row: Sequence[str]) -> tuple[int, int]:
        return sum(normalised_name(cell) in FIELD for cell in row), -len(set(row))

    names, fields = sorted([spread, list(lower)], key=field_likeness)
    return [
        field if normalised_name(field) in CALENDAR else name or field
        for name, field in zip(names, fields, strict=True)
    ], fields
