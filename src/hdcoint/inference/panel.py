"""Check a user's panel, and name the series at fault."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from hdcoint import words
from hdcoint.canonical import regressors
from hdcoint.canonical.qr import Angles
from hdcoint.inference.frames import only_series
from hdcoint.reading.options import Options
from hdcoint.reading.remedies import advice, by_size
from hdcoint.reading.table import as_data_frame

EPSILON = np.finfo(float).eps


def listing(names: Iterable[object], most: int = 8) -> str:
    shown = [str(name) for name in names]
    if len(shown) > most:
        shown[most - 1 :] = [f"{len(shown) - most + 1} more"]
    return " and ".join(filter(None, [", ".join(shown[:-1]), shown[-1]]))


class SeriesError(ValueError):
    """Some series keep a panel from running. Whoever can offer a better remedy takes the ``reason`` alone."""

    def __init__(self, reason: str, remedy: str = "", series: Sequence[str] = ()) -> None:
        super().__init__(f"{reason} {remedy}".strip())
        self.reason, self.series = reason, list(series)


def _dropping(series: Sequence[str], rows: int, n: int) -> str:
    left = n - len(series)
    return f"Drop {listing(series, len(series))}, which leaves N = {left} and T = {rows - 1}." if left else ""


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
        _refuse(frame, gaps, "Missing values (NaN)", remedy)
    _refuse(frame, np.isinf(values), "Infinite values", "Look for the logarithm of a zero.")
    return frame


def _is_numeric(column: pd.Series) -> bool:
    numeric = ("floating", "integer", "mixed-integer-float", "decimal", "empty")
    return column.dtype == object and pd.api.types.infer_dtype(column) in numeric


def row_name(dates: pd.Index, position: Any) -> str:
    return str(dates[position]).removesuffix(" 00:00:00")


def _refuse(frame: pd.DataFrame, bad: np.ndarray, problem: str, remedy: str) -> None:
    if bad.any():
        first = row_name(frame.index, bad.any(axis=1).argmax())
        names = list(frame.columns[bad.any(axis=0)])
        raise SeriesError(f"{problem} in {listing(names, 40)}, first in row {first}.", remedy, names)


def in_levels(frame: pd.DataFrame, log: bool) -> tuple[pd.DataFrame, list[str]]:
    """The series to test, and everything that was done to the file to get them."""
    notes = list(frame.attrs.get("notes", []))
    if not log:
        return frame, notes
    _refuse(frame, frame.to_numpy() <= 0, "Cannot take logarithms of zero or negative values", "")
    return np.log(frame), [*notes, "Took natural logarithms."]


def what_was_cut(frame: pd.DataFrame) -> str:
    """The reader's notes on dates that it left out, for a panel that turns out too short."""
    cuts = [
        note
        for note in frame.attrs.get("notes", [])
        if re.match(r"(Trimmed|Dropped|Kept) ([\d,]+ (date|line|row)|the last)", note)
    ]
    return " ".join(["The reading shortened the sample:", *cuts]) if cuts else ""


@dataclass(frozen=True)
class Panel:
    """Checked series. ``values`` times ``scale`` is the data; the scale is a power of two, so exact."""

    values: np.ndarray
    differences: np.ndarray
    scale: np.ndarray
    names: tuple[str, ...]
    labels: pd.Index  # the names as the user has them, which need not be text
    dates: pd.Index
    _decomposed: dict[int, Angles] = field(default_factory=dict)

    @classmethod
    def of(cls, data: Any, *, least_series: int = 2, wide: bool = False) -> "Panel":
        given = only_series(as_data_frame(data, "data"))
        frame = as_frame(given)
        rows, columns = frame.shape
        if rows <= columns and not wide:
            turn = (
                words.in_python()
                and frame.index.dtype.kind != "M"
                and "notes" not in getattr(data, "attrs", {})
            )
            raise ValueError(
                f"The panel has {rows} rows and {columns} columns, and the test needs T/N > k + 1. "
                + "Rows must be dates and columns series: if it is transposed, pass data.T. " * turn
                + f"{words.scan()} takes more series than dates. " * (rows > 20)
                + (what_was_cut(data) if isinstance(data, pd.DataFrame) else "")
            )
        if columns < least_series:
            raise ValueError(
                f"Cointegration needs at least two series, but there is only {frame.columns[0]}."
            )
        scale = np.ldexp(1.0, np.frexp(frame.abs().max().to_numpy())[1] - 1)
        values = frame.to_numpy() / scale
        differences = np.diff(values, axis=0)
        constant = np.ptp(values, axis=0) <= 8 * EPSILON
        straight = ~constant & (np.ptp(differences, axis=0) <= 32 * EPSILON if rows > 2 else False)
        if (flat := constant | straight).any():
            kinds = {
                "Constant series": constant,
                "Series with constant differences (a straight line)": straight,
            }
            reasons = [
                f"{kind}: {listing(frame.columns[found], 40)}."
                for kind, found in kinds.items()
                if found.any()
            ]
            series = list(frame.columns[flat])
            try:  # the others' identities can be named in the same breath
                if 0 < 2 * (~flat).sum() < rows - 1:
                    cls.of(frame.loc[:, ~flat], least_series=1).decomposed(1)
            except SeriesError as more:
                reasons, series = [*reasons, more.reason], series + more.series
            raise SeriesError(" ".join(reasons), _dropping(series, rows, columns), series)
        return cls(values, differences, scale, tuple(frame.columns), given.columns, frame.index)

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
        if groups := dependent(angles.factor, noise, labels or self.names * len(blocks)):
            raise self.collinear(groups)
        return angles

    def collinear(self, groups: list[list[str]]) -> SeriesError:
        last = [group[-1] for group in groups]
        series = [name for name in last if name in self.names]
        return SeriesError(
            f"Collinear series: {'; '.join(map(listing, groups))}. Up to a trend or a lag, the last"
            f"{' of each group' * (len(groups) > 1)} is an exact linear combination of the rest.",
            _dropping(series, self.t + 1, self.n) if series == last else "Drop one of each group.",
            series,
        )


def dependent(factor: np.ndarray, bounds: np.ndarray, labels: Sequence[str]) -> list[list[str]]:
    """Each column of a triangular factor whose pivot is within bounds, after those that span it."""
    small = abs(factor.diagonal()) <= bounds
    groups: dict[str, list[str]] = {}
    for j in np.flatnonzero(small).tolist():
        if labels[j] not in groups:
            others = np.flatnonzero(~small[:j])
            shares = abs(np.linalg.solve(factor[np.ix_(others, others)], factor[others, j]))
            shares *= np.linalg.norm(factor[:, others], axis=0)
            involved = [labels[i] for i in others[shares > 30 * bounds[j]].tolist() if labels[i] != labels[j]]
            groups[labels[j]] = [*dict.fromkeys(involved), labels[j]]
    return list(groups.values())
