"""From an array or a data frame to a `Panel`, or to a refusal that names the series at fault."""

from typing import Any

import numpy as np
import pandas as pd

from hdcoint.dimensions import LEAST_DATES
from hdcoint.panels import recording
from hdcoint.panels.faults import (
    MOST_NAMED,
    SeriesError,
    ShortenedSampleError,
    dropping,
    refuse_cells,
    row_name,
)
from hdcoint.panels.frames import as_frame, only_series
from hdcoint.panels.panel import EPSILON, Panel
from hdcoint.panels.rounded_lines import rounded_lines
from hdcoint.reading.table import as_data_frame
from hdcoint.runtime.option_names import in_python, scan_name
from hdcoint.text import listing

# Values are scaled to about 1. A series whose range is within this rounding error is constant. A judgement.
CONSTANT_RANGE = 8 * EPSILON
# A series whose differences range within this rounding error is a straight line. A judgement.
STRAIGHT_RANGE = 32 * EPSILON
# A value below this share of its series' scale is nearly lost in rounding. A judgement, which the refusal quotes.
DWARFED = 1e-10


def prepare(data: Any, *, least_series: int = 2, wide: bool = False) -> Panel:
    """With ``wide``, there may be more series than dates."""
    given = only_series(as_data_frame(data, "data"))
    frame = as_frame(given)
    rows, columns = frame.shape
    if rows <= columns and not wide:
        raise _too_wide(data, frame)
    if columns < least_series:
        raise ValueError(f"Cointegration needs at least two series, but there is only {frame.columns[0]}.")

    levels = frame.to_numpy()
    lows = levels.min(axis=0)
    highs = levels.max(axis=0)
    scale = _power_of_two_below(np.maximum(highs, -lows))
    _refuse_extremes(frame, scale)
    values = levels / scale
    differences = np.diff(values, axis=0)

    constant = highs / scale - lows / scale <= CONSTANT_RANGE
    straight = _straight(levels, differences) & ~constant
    if constant.any() or straight.any():
        raise _flat(frame, constant, straight)
    return Panel(values, differences, scale, tuple(frame.columns), given.columns, frame.index)


def _power_of_two_below(sizes: np.ndarray) -> np.ndarray:
    """The largest power of two that is at most each size. Dividing by it loses no digit."""
    _, exponents = np.frexp(sizes)
    return np.ldexp(1.0, exponents - 1)


def _straight(levels: np.ndarray, differences: np.ndarray) -> np.ndarray:
    """Which series are lines, exactly or up to the digits that were kept."""
    straight = rounded_lines(levels)
    if len(differences) > 1:
        straight |= np.ptp(differences, axis=0) <= STRAIGHT_RANGE
    return straight


def _refuse_extremes(frame: pd.DataFrame, scale: np.ndarray) -> None:
    """Refuse a stray cell, beside which most of its series would be lost in rounding."""
    sizes = abs(frame.to_numpy())
    tiny = sizes < DWARFED * scale
    if not tiny.any():
        return
    nonzero = sizes > 0
    dwarfed = 2 * (tiny & nonzero).sum(axis=0) > nonzero.sum(axis=0)
    if not dwarfed.any():
        return
    column = dwarfed.argmax()
    row = sizes[:, column].argmax()
    name = frame.columns[column]
    raise SeriesError(
        f"{name} is {frame.iloc[row, column]:g} in row {row_name(frame.index, row)}, over 1e10 times its usual size. "
        "Correct or empty that cell. If the series really grows so much, take logarithms.",
        series=[name],
    )


def _too_wide(data: Any, frame: pd.DataFrame) -> ValueError:
    rows, columns = frame.shape
    sentences = [f"The panel has {rows} rows and {columns} columns, and the test needs T/N > k + 1."]
    dated = frame.index.dtype.kind == "M"
    from_reader = "notes" in getattr(data, "attrs", {})
    if in_python() and not dated and not from_reader:
        sentences.append("Rows must be dates and columns series: if it is transposed, pass data.T.")
    if rows > LEAST_DATES:
        sentences.append(f"{scan_name()} takes more series than dates.")
    cut = what_was_cut(data) if isinstance(data, pd.DataFrame) else ""
    if cut:
        return ShortenedSampleError(" ".join([*sentences, cut]))
    return ValueError(" ".join(sentences))


def _flat(frame: pd.DataFrame, constant: np.ndarray, straight: np.ndarray) -> SeriesError:
    """The refusal of constant and straight series. It also names any identities among the other series."""
    kinds = {
        "Constant series": constant,
        "Series with constant differences (a straight line, up to rounding)": straight,
    }
    reasons = [
        f"{kind}: {listing(frame.columns[found], MOST_NAMED)}."
        for kind, found in kinds.items()
        if found.any()
    ]
    flat = constant | straight
    series = list(frame.columns[flat])
    others = (~flat).sum()
    if 0 < 2 * others < len(frame) - 1:  # the decomposition needs T > 2N
        try:
            prepare(frame.loc[:, ~flat], least_series=1).decomposed(1)
        except SeriesError as more:
            reasons.append(more.reason)
            series += more.series
    return SeriesError(" ".join(reasons), dropping(series, *frame.shape), series)


def in_levels(frame: pd.DataFrame, log: bool) -> tuple[pd.DataFrame, list[str]]:
    """The series to test, and everything that was done to the file to get them."""
    notes = list(frame.attrs.get("notes", []))
    if not log:
        return frame, notes
    try:
        refuse_cells(frame, frame.to_numpy() <= 0, "Cannot take logarithms of zero or negative values", "")
    except SeriesError as error:
        marks, _ = recording.marks(frame.to_numpy(), tuple(frame.columns), frame.index)
        raise SeriesError(" ".join([error.reason, *marks]), series=error.series) from None
    return np.log(frame), [*notes, "Took natural logarithms."]


def what_was_cut(frame: pd.DataFrame) -> str:
    """The reader's notes on dates that it left out, for a panel that turns out too short."""
    cuts = frame.attrs.get("_cuts", [])
    return " ".join(["The reading shortened the sample:", *cuts]) if cuts else ""
