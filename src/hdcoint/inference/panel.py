"""Check a user's panel, and name the series at fault."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from hdcoint.canonical import regressors
from hdcoint.canonical.qr import Angles

EPSILON = np.finfo(float).eps


def listing(names: Iterable[object], most: int = 8) -> str:
    shown = [str(name) for name in names]
    if len(shown) > most:
        shown[most - 1 :] = [f"{len(shown) - most + 1} more"]
    return " and ".join(filter(None, [", ".join(shown[:-1]), shown[-1]]))


def as_frame(data: Any, what: str = "data") -> pd.DataFrame:
    """A frame of finite floats with text labels, oldest row first."""
    if not isinstance(data, pd.DataFrame | pd.Series):
        array = data if isinstance(data, np.ndarray) else np.array(data, dtype=object)
        if array.ndim not in (1, 2):
            raise ValueError(f"{what} must be a table with a row per date, not {array.ndim}-dimensional.")
        data = pd.DataFrame(array, copy=False).rename(columns=lambda index: f"column {index}")
    frame = pd.DataFrame(data).infer_objects()
    frame = frame.set_axis([str(name) for name in frame.columns], axis=1)
    if frame.empty:
        raise ValueError(f"{what} is empty: it has {len(frame)} rows and {frame.shape[1]} columns.")
    text = [name for name, column in frame.items() if not _is_numeric(column)]
    if text:
        raise ValueError(
            f"Not numeric: {listing(text)}. Drop text columns and make dates the index, or use read_panel."
        )
    dated = isinstance(frame.index, pd.DatetimeIndex | pd.PeriodIndex)
    if dated and frame.index.has_duplicates:
        raise ValueError(
            f"The date {row_name(frame.index, frame.index.duplicated().argmax())} is repeated. Keep one row."
        )
    if dated and not frame.index.is_monotonic_increasing:
        raise ValueError("The dates are not in order. Put the oldest row first, with sort_index().")
    values = frame.to_numpy(dtype=float, na_value=np.nan)
    frame = pd.DataFrame(values, frame.index, frame.columns, copy=False)
    _refuse(frame, np.isnan(values), "Missing values (NaN)", "Drop those series or dates, or fill the gaps")
    _refuse(frame, np.isinf(values), "Infinite values", "Look for the logarithm of a zero")
    return frame


def _is_numeric(column: pd.Series) -> bool:
    if column.dtype.kind in "iufb":
        return True
    numeric = ("floating", "integer", "mixed-integer-float", "decimal", "empty")
    return column.dtype == object and pd.api.types.infer_dtype(column) in numeric


def row_name(dates: pd.Index, position: Any) -> str:
    return str(dates[position]).removesuffix(" 00:00:00")


def _refuse(frame: pd.DataFrame, bad: np.ndarray, problem: str, remedy: str) -> None:
    if bad.any():
        first = row_name(frame.index, bad.any(axis=1).argmax())
        raise ValueError(
            f"{problem} in {listing(frame.columns[bad.any(axis=0)])}, first in row {first}. {remedy}."
        )


def in_levels(frame: pd.DataFrame, log: bool) -> tuple[pd.DataFrame, list[str]]:
    """The series to test, and everything that was done to the file to get them."""
    notes = list(frame.attrs.get("notes", []))
    if not log:
        return frame, notes
    remedy = "If these are returns or already logarithms, leave out the log option; the test expects levels"
    _refuse(frame, frame.to_numpy() <= 0, "Cannot take logarithms of zero or negative values", remedy)
    return np.log(frame), [*notes, "Took natural logarithms."]


@dataclass(frozen=True)
class Panel:
    """Checked series. ``values`` times ``scale`` is the data; the scale is a power of two, so exact."""

    values: np.ndarray
    differences: np.ndarray
    scale: np.ndarray
    names: tuple[str, ...]
    dates: pd.Index
    _decomposed: dict[int, Angles] = field(default_factory=dict)

    @classmethod
    def of(cls, data: Any, *, least_series: int = 2, wide: bool = False) -> "Panel":
        frame = as_frame(data)
        rows, columns = frame.shape
        if rows <= columns and not wide:
            raise ValueError(
                f"The panel has {rows} rows and {columns} columns. Rows must be dates and columns series: "
                "if it is transposed, pass data.T. Otherwise use fewer series: the test needs T/N > k + 1. "
                "scan_pairs (hdcoint check) takes more series than dates."
            )
        if columns < least_series:
            raise ValueError(
                f"Cointegration needs at least two series, but there is only {frame.columns[0]}."
            )
        scale = np.ldexp(1.0, np.frexp(frame.abs().max().to_numpy())[1] - 1)
        values = frame.to_numpy() / scale
        if (constant := np.ptp(values, axis=0) <= 8 * EPSILON).any():
            raise ValueError(f"Constant series: {listing(frame.columns[constant])}. Drop them.")
        differences = np.diff(values, axis=0)
        if rows > 2 and (straight := np.ptp(differences, axis=0) <= 32 * EPSILON).any():
            raise ValueError(
                f"Series with constant differences (a straight line): {listing(frame.columns[straight])}. "
                "Drop them; a date or a row number is not a series."
            )
        return cls(values, differences, scale, tuple(frame.columns), frame.index)

    @property
    def n(self) -> int:
        return len(self.names)

    @property
    def t(self) -> int:
        return len(self.differences)

    def decomposed(self, k: int) -> Angles:
        """The angles of BG25 Procedure 2, computed once for each order."""
        if k not in self._decomposed:
            self._decomposed[k] = self.angles(regressors.modified(self.differences, k))
        return self._decomposed[k]

    def angles(self, blocks: list[np.ndarray], labels: Sequence[str] | None = None) -> Angles:
        """Decompose the blocks, and refuse if a column is a combination of others."""
        angles = Angles(blocks)
        # Below either bound, what is left of a column is rounding error.
        noise = np.maximum(
            1e-10 * np.linalg.norm(angles.factor, axis=0), 200 * EPSILON * len(blocks[0]) ** 0.5
        )
        if involved := dependent(angles.factor, noise, labels or self.names * len(blocks)):
            raise ValueError(
                f"Collinear series: {listing(involved)}. Up to a trend or a lag, one is an exact linear "
                f"combination of the rest. Drop one of them."
            )
        return angles


def dependent(factor: np.ndarray, bounds: np.ndarray, labels: Sequence[str]) -> list[str]:
    """The first column of a triangular factor whose pivot is within bounds, after those that span it."""
    small = np.flatnonzero(abs(factor.diagonal()) <= bounds)
    if not small.size:
        return []
    j = int(small[0])
    shares = abs(np.linalg.solve(factor[:j, :j], factor[:j, j])) * np.linalg.norm(factor[:j, :j], axis=0)
    others = [labels[i] for i in np.flatnonzero(shares > 30 * bounds[j]).tolist() if labels[i] != labels[j]]
    return [*dict.fromkeys(others), labels[j]]
