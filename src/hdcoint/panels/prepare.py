"""From an array or a data frame to a `Panel`, or to a refusal that names the series at fault."""

import re
from typing import Any

import numpy as np
import pandas as pd

from hdcoint.panels import recording
from hdcoint.panels.faults import SeriesError, dropping, refuse_cells, row_name
from hdcoint.panels.frames import as_frame, only_series
from hdcoint.panels.panel import EPSILON, Panel
from hdcoint.reading.table import as_data_frame
from hdcoint.runtime.option_names import in_python, scan_name
from hdcoint.text import listing


def prepare(data: Any, *, least_series: int = 2, wide: bool = False) -> Panel:
    """With ``wide``, there may be more series than dates."""
    given = only_series(as_data_frame(data, "data"))
    frame = as_frame(given)
    rows, columns = frame.shape
    if rows <= columns and not wide:
        raise _too_wide(data, frame)
    if columns < least_series:
        raise ValueError(f"Cointegration needs at least two series, but there is only {frame.columns[0]}.")
    lows, highs = frame.to_numpy().min(axis=0), frame.to_numpy().max(axis=0)
    scale = np.ldexp(1.0, np.frexp(np.maximum(highs, -lows))[1] - 1)
    values = frame.to_numpy() / scale
    _refuse_extremes(frame, scale)
    differences = np.diff(values, axis=0)
    constant = highs / scale - lows / scale <= 8 * EPSILON
    straight = ~constant & (np.ptp(differences, axis=0) <= 32 * EPSILON if rows > 2 else False)
    straight |= ~constant & recording.rounded_lines(frame.to_numpy())
    if constant.any() or straight.any():
        raise _flat(frame, constant, straight)
    return Panel(values, differences, scale, tuple(frame.columns), given.columns, frame.index)


def _refuse_extremes(frame: pd.DataFrame, scale: np.ndarray) -> None:
    """Beside a stray cell, the rest of its series would be lost in rounding."""
    sizes = abs(frame.to_numpy())
    if not (tiny := sizes < 1e-10 * scale).any():
        return
    nonzero = sizes > 0
    if (dwarfed := 2 * (tiny & nonzero).sum(axis=0) > nonzero.sum(axis=0)).any():
        j = dwarfed.argmax()
        row, name = sizes[:, j].argmax(), frame.columns[j]
        raise SeriesError(
            f"{name} is {frame.iloc[row, j]:g} in row {row_name(frame.index, row)}, over 1e10 times its usual size. "
            "Correct or empty that cell. If the series really grows so much, take logarithms.",
            "",
            [name],
        )


def _too_wide(data: Any, frame: pd.DataFrame) -> ValueError:
    rows, columns = frame.shape
    sentences = [f"The panel has {rows} rows and {columns} columns, and the test needs T/N > k + 1."]
    if in_python() and frame.index.dtype.kind != "M" and "notes" not in getattr(data, "attrs", {}):
        sentences.append("Rows must be dates and columns series: if it is transposed, pass data.T.")
    if rows > 20:
        sentences.append(f"{scan_name()} takes more series than dates.")
    if isinstance(data, pd.DataFrame) and (cut := what_was_cut(data)):
        sentences.append(cut)
    return ValueError(" ".join(sentences))


def _flat(frame: pd.DataFrame, constant: np.ndarray, straight: np.ndarray) -> SeriesError:
    kinds = {
        "Constant series": constant,
        "Series with constant differences (a straight line, up to rounding)": straight,
    }
    reasons = [
        f"{kind}: {listing(frame.columns[found], 40)}." for kind, found in kinds.items() if found.any()
    ]
    flat = constant | straight
    series = list(frame.columns[flat])
    try:  # the others' identities can be named in the same breath
        if 0 < 2 * (~flat).sum() < len(frame) - 1:
            prepare(frame.loc[:, ~flat], least_series=1).decomposed(1)
    except SeriesError as more:
        reasons, series = [*reasons, more.reason], series + more.series
    return SeriesError(" ".join(reasons), dropping(series, *frame.shape), series)


def in_levels(frame: pd.DataFrame, log: bool) -> tuple[pd.DataFrame, list[str]]:
    """The series to test, and everything that was done to the file to get them."""
    notes = list(frame.attrs.get("notes", []))
    if not log:
        return frame, notes
    try:
        refuse_cells(frame, frame.to_numpy() <= 0, "Cannot take logarithms of zero or negative values", "")
    except SeriesError as error:
        marks = recording.marks(frame.to_numpy(), tuple(frame.columns), frame.index)[0]
        raise SeriesError(" ".join([error.reason, *marks]), "", error.series) from None
    return np.log(frame), [*notes, "Took natural logarithms."]


def what_was_cut(frame: pd.DataFrame) -> str:
    """The reader's notes on dates that it left out, for a panel that turns out too short."""
    cuts = [
        note
        for note in frame.attrs.get("notes", [])
        if re.match(r"(Trimmed|Dropped|Kept) ([\d,]+ (date|line|row)|the last)", note)
    ]
    return " ".join(["The reading shortened the sample:", *cuts]) if cuts else ""
