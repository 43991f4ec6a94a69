"""Faults in how a series was recorded: they read as numbers, and would pass for cointegration or hide it."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from hdcoint.panels.faults import listing, row_name
from hdcoint.runtime.option_names import in_python, options

# A step is judged against the moves up to this many before and after it.
AROUND = 10
# The least moves that are taken for a split, in logarithms.
FALL, RISE = np.log(1.44), np.log(1.8)
# A series beyond this is not in logarithms.
MOST_LOG = 25


def _usual(series: np.ndarray, row: int) -> tuple[float, float]:
    """The median and the largest of the other moves near the one into that row. Standing still is no move."""
    steps = (
        abs(np.diff(series[max(row - 25 * AROUND, 0) : row])),
        abs(np.diff(series[row : row + 25 * AROUND])),
    )
    moves = np.append(steps[0][steps[0] > 0][-AROUND:], steps[1][steps[1] > 0][:AROUND])
    return (float(np.median(moves)), float(moves.max())) if len(moves) >= AROUND / 2 else (np.inf, np.inf)


def _leaps(sizes: np.ndarray, rows: np.ndarray) -> bool:
    """Whether a series mostly comes to zero, or crosses it, at those rows from farther than it ever steps."""
    rows = rows[:: len(rows) // 20 + 1]
    return (
        bool(len(rows))
        and np.mean([sizes[row - 1 : row + 1].min() > 6 * _usual(sizes, row)[0] for row in rows]) > 0.7
    )


def _zeros(values: np.ndarray, names: tuple[str, ...], dates: pd.Index) -> Iterator[tuple[int, str]]:
    for j in np.flatnonzero((values == 0).any(axis=0) & values.any(axis=0)).tolist():
        zero = values[:, j] == 0
        sizes = abs(values[~zero, j])
        if _leaps(sizes, np.unique(np.cumsum(~zero)[zero].clip(1, max(len(sizes) - 1, 1)))):
            yield j, f"{names[j]} (from row {row_name(dates, zero.argmax())}, {zero.sum()} in all)"


def _signs(values: np.ndarray, names: tuple[str, ...], dates: pd.Index) -> Iterator[tuple[int, str]]:
    rows, columns = np.divmod(np.flatnonzero((values[1:] * np.sign(values[:-1])) < 0), values.shape[1])
    before, after = abs(values[rows, columns]), abs(values[rows + 1, columns])
    steady = np.where(abs(after - before) < after / 3, 1, -1)  # a quick look, which few walks pass
    for j in np.flatnonzero(np.bincount(columns, steady) > 0).tolist():
        if _leaps(abs(values[:, j]), rows[columns == j] + 1):
            yield j, f"{names[j]} (from row {row_name(dates, (values[:, j] < 0).argmax())})"


def _is_split(logs: np.ndarray, row: int) -> bool:
    """A fall as in a split of 3 for 2, or a rise as in one of 1 for 2, or more; among small moves, and not undone."""
    move, (median, largest) = logs[row] - logs[row - 1], _usual(logs, row)
    if median > 0.12 or -FALL < move < RISE or abs(move) < max(8 * median, 3 * largest):
        return False
    prices = np.exp(logs - logs.max())  # near zero, a walk's ordinary step is a large factor
    return abs(prices[row] - prices[row - 1]) > 2.5 * _usual(prices, row)[1]


def _splits(values: np.ndarray, names: tuple[str, ...], dates: pd.Index) -> Iterator[tuple[int, str]]:
    """The series may be prices, or logarithms already."""
    lows, highs = values.min(axis=0), values.max(axis=0)
    for j, series in enumerate(values.T):
        readings = [np.log(series)] if lows[j] > 0 else []
        for logs in [*readings, series] if max(highs[j], -lows[j]) < MOST_LOG else readings:
            large = np.flatnonzero((steps := abs(np.diff(logs))) > FALL)
            largest = large[np.argsort(steps[large])[-5:]] + 1 if 2 * len(large) < len(steps) else large[:0]
            if rows := sorted(row for row in largest if _is_split(logs, row)):
                moves = (
                    f"{series[at - 1]:.4g} to {series[at]:.4g} in row {row_name(dates, at)}" for at in rows
                )
                yield j, f"{names[j]} ({'; '.join(moves)})"
                break


def marks(values: np.ndarray, names: tuple[str, ...], dates: pd.Index) -> tuple[list[str], set[int]]:
    """Warnings of zeros and minus signs that are no part of the values, and the columns that have them."""
    gaps, signs, found = dict(_zeros(values, names, dates)), dict(_signs(values, names, dates)), []
    if gaps:
        how = options({"missing": 0, "gaps": "drop_dates"})
        how = f"pass read_panel(data, {how})" if in_python() else f"set {how}"
        found.append(
            f"The zeros in {listing(gaps.values())} are likely gaps, and can pass for cointegration. If so, {how}."
        )
    if signs:
        found.append(
            f"The sign flips while the size carries on in {listing(signs.values())}, which can pass for cointegration. "
            "If the minus is only a mark, as in CRSP's prices, take absolute values."
        )
    return found, {*gaps, *signs}


def warnings(values: np.ndarray, names: tuple[str, ...], dates: pd.Index) -> list[str]:
    """``values`` are in the user's own units."""
    found, marked = marks(values, names, dates)
    splits = {j: text for j, text in _splits(values, names, dates) if j not in marked}
    if splits:
        found.append(
            f"There is a lasting jump in {listing(splits.values())}. If that is an unadjusted split or a "
            "redenomination, adjust the earlier values: a jump can hide a relation, or make one with another jump."
        )
    return found


def rounded_lines(values: np.ndarray) -> np.ndarray:
    """Which series are a straight line or steady growth, up to the last digit that was kept. They may be in logarithms."""
    turns = (values[1:] > values[:-1]).any(axis=0) & (values[1:] < values[:-1]).any(axis=0)
    found = np.zeros(values.shape[1], bool)
    for j in np.flatnonzero(~turns) if len(values) > 15 else ():
        series = values[:, j]
        found[j] = _is_rounded_line(series) or (
            abs(series).max() < MOST_LOG and _is_rounded_line(np.exp(series))
        )
    return found


def _is_rounded_line(series: np.ndarray) -> bool:
    gaps, dates = np.diff(np.sort(np.diff(series))), np.arange(len(series))
    unit = gaps[gaps > 1e-12 * abs(series).max()].min(initial=np.inf)  # the least by which two steps differ
    fits = [np.polyval(np.polyfit(dates, series, 1), dates)]
    if series.min() > 0:
        fits.append(np.exp(np.polyval(np.polyfit(dates, np.log(series), 1, w=series / series.max()), dates)))
    return np.ptp(series) > 4 * unit and any(abs(series - fit).max() < 0.8 * unit for fit in fits)
