"""Faults in how a series was recorded: they read as numbers, and would pass for cointegration or hide it."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from hdcoint.panels.faults import row_name
from hdcoint.runtime.option_names import in_python, options
from hdcoint.text import listing

# A step is judged against the moves up to this many before and after it.
AROUND = 10
# The least moves that are taken for a split, in logarithms; and the least among very small moves.
FALL, RISE, LEAST = np.log(1.44), np.log(1.8), np.log(1.4)
# A series beyond this is not in logarithms.
MOST_LOG = 25


def _moves(series: np.ndarray, row: int) -> np.ndarray:
    """The other moves near the one into that row. Standing still is no move."""
    before, after = np.diff(series[max(row - 25 * AROUND, 0) : row]), np.diff(series[row : row + 25 * AROUND])
    moves = np.append(before[before != 0][-AROUND:], after[after != 0][:AROUND])
    return moves if len(moves) >= AROUND / 2 else np.array([1e300])


def _leaps(sizes: np.ndarray, rows: np.ndarray, steps: float) -> bool:
    """Whether a series mostly comes to zero, or crosses it, at those rows from so many usual steps away."""
    far = [
        sizes[row - 1 : row + 1].min() > steps * np.median(abs(_moves(sizes, row)))
        for row in rows[:: len(rows) // 20 + 1]
    ]
    return sum(far) > 0.7 * len(far)


def _codes(
    values: np.ndarray, names: tuple[str, ...], dates: pd.Index, code: int
) -> Iterator[tuple[int, str]]:
    """Series in which that number seems to stand for a gap. Simulated and rebased ones all start at zero."""
    coded = values == code
    coded[0] &= coded[1:2].all() or not coded[0].all()
    for j in np.flatnonzero(coded.any(axis=0) & ~coded.all(axis=0)).tolist():
        gaps, rest = coded[:, j], values[~coded[:, j], j]
        rows = np.unique(np.cumsum(~gaps)[gaps].clip(1, max(len(rest) - 1, 1)))
        if (rest.min() > 0 or not code) and _leaps(abs(rest), rows, 4 if rest.min() > 0 else 6):
            yield j, f"{names[j]} (from row {row_name(dates, gaps.argmax())}, {gaps.sum()} in all)"


def _signs(values: np.ndarray, names: tuple[str, ...], dates: pd.Index) -> Iterator[tuple[int, str]]:
    rows, columns = np.divmod(np.flatnonzero((values[1:] * np.sign(values[:-1])) < 0), values.shape[1])
    before, after = abs(values[rows, columns]), abs(values[rows + 1, columns])
    steady = np.where(abs(after - before) < after / 3, 1, -1)  # a quick look, which few walks pass
    for j in np.flatnonzero(np.bincount(columns, steady) > 0).tolist():
        if _leaps(abs(values[:, j]), rows[columns == j] + 1, 6):
            yield j, f"{names[j]} (from row {row_name(dates, (values[:, j] < 0).argmax())})"


def _is_jump(logs: np.ndarray, row: int) -> bool:
    """A move as in a split, among small ones. Two more may be near it, but not its undoing in the next row."""
    moves, steps = _moves(logs, row), np.diff(logs[max(row - 2, 0) : row + 2])
    move, sizes = logs[row] - logs[row - 1], np.sort(abs(moves - np.median(moves)))
    size, median = abs(move - np.median(moves)), np.median(sizes)
    peers = min((sizes > size / 2).sum(), 2) if size > 12 * median else 0
    least = max((8 if median < 0.12 else 14) * median, 3 * sizes[-1 - peers])
    if len(moves) == 1 or size < least or (steps / move < -0.7).any():
        return False
    if -FALL < move < RISE or size > np.log(50):
        return size > min(60 * median, np.log(50))
    # Near zero, a walk's ordinary step is a large factor.
    prices = np.exp(logs - logs.max())
    usual = np.sort(abs(_moves(prices, row)))[-1 - peers]
    return abs(prices[row] - prices[row - 1]) > 2.5 * usual


def _jumps(values: np.ndarray, names: tuple[str, ...], dates: pd.Index) -> Iterator[tuple[int, str]]:
    """Small numbers with many decimals may be logarithms already, and are if some are negative."""
    lows, sample = values.min(axis=0), values[:: len(values) // 50 + 1]
    in_logs = max(values.max(), -lows.min()) < MOST_LOG and abs(sample - sample.round(4)).max() > 2e-6
    for j, series in enumerate(values.T):
        readings = [np.log(series)] if (lows.min() if in_logs else lows[j]) > 0 else []
        for logs in [*readings, series] if in_logs else readings:
            large = np.flatnonzero((steps := abs(np.diff(logs))) > LEAST)
            largest = large[np.argsort(steps[large])[-5:]] + 1 if 2 * len(large) < len(steps) else large[:0]
            if rows := sorted(row for row in largest if _is_jump(logs, row)):
                moves = (
                    f"{series[at - 1]:.4g} to {series[at]:.4g} in row {row_name(dates, at)}" for at in rows
                )
                yield j, f"{names[j]} ({'; '.join(moves)})"
                break


def marks(values: np.ndarray, names: tuple[str, ...], dates: pd.Index) -> tuple[list[str], set[int]]:
    """Warnings of codes and minus signs that are no part of the values, and the columns that have codes."""
    found, marked = [], set[int]()
    for code, called in ((0, "zeros"), (-1, "values of -1")):
        if gaps := dict(_codes(values, names, dates, code)):
            how = options({"missing": code, "gaps": "drop_dates"})
            how = f"pass read_panel(data, {how})" if in_python() else f"set {how}"
            found.append(
                f"The {called} in {listing(gaps.values())} are likely gaps, and can pass for cointegration. If so, {how}."
            )
            marked |= set(gaps)
    signs = {j: text for j, text in _signs(values, names, dates) if j not in marked}
    if signs:
        found.append(
            f"The sign flips while the size carries on in {listing(signs.values())}, which can pass for cointegration. "
            "If the minus is only a mark, as in CRSP's prices, take absolute values."
        )
    return found, marked


def warnings(values: np.ndarray, names: tuple[str, ...], dates: pd.Index) -> list[str]:
    """``values`` are in the user's own units."""
    found, marked = marks(values, names, dates)
    splits = {j: text for j, text in _jumps(values, names, dates) if j not in marked}
    if splits:
        found.append(
            f"There is a jump in {listing(splits.values())}. If that is an unadjusted split, a "
            "redenomination or a wrong value, correct it: a jump can hide a relation, or make one with another jump."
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
    # The least by which two steps differ, beyond the noise of double precision, or of single.
    units = [gaps[gaps > noise * abs(series).max()].min(initial=np.inf) for noise in (1e-12, 1e-6)]
    fits = [np.polyval(np.polyfit(dates, series, 1), dates)]
    if series.min() > 0:
        fits.append(np.exp(np.polyval(np.polyfit(dates, np.log(series), 1, w=series / series.max()), dates)))
    return any(1.25 * abs(series - fit).max() < unit < np.ptp(series) / 4 for fit in fits for unit in units)
