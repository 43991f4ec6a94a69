"""Notes on spreads that revert about one level up to some date, and about another after it."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from hdcoint.panels.faults import row_name

# A step is named if allowing for it multiplies the spread's variance ratio by this, which is a judgement.
GAIN = 1.5
# The search for a step adds about this many typical ratios of a pair to a critical ratio. [simulation]
SEARCH_ADDS = 1.2
# No step is sought in the first or last 1/EDGE_PARTS of the rows, nor within LEAST_EDGE rows of either end.
EDGE_PARTS = 20
LEAST_EDGE = 3
# The note names this many spreads, and counts the others.
MOST_NAMED = 2


def least_ratio(critical: float, typical: float) -> float:
    """The variance ratio that shows a relation once a step is allowed for, if ``critical`` shows one without a step."""
    return critical + SEARCH_ADDS * typical


def notes(levels: np.ndarray, names: Sequence[str], dates: pd.Index, least: float = 0) -> list[str]:
    """One note on all the spreads that shift, or none.

    ``levels`` is a stack of the detrended series behind each spread. ``least`` is the variance ratio that a spread must
    reach once its step is allowed for.
    """
    if len(levels) == 0:
        return []
    rows, without_step, with_step = best_steps(levels)
    found = [
        f"{names[index]} (at row {row_name(dates, rows[index])})"
        for index in np.argsort(-with_step)
        if with_step[index] > max(GAIN * without_step[index], least)
    ]
    if not found:
        return []
    where = ", and of ".join(found[:MOST_NAMED])
    if len(found) > MOST_NAMED:
        where += f", and in {len(found) - MOST_NAMED:,} more"
    return [
        f"There is a level shift in the spread of {where}. A shift hides a relation and lengthens its half-life, so "
        "test the dates on each side apart."
    ]


def best_steps(levels: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """For each set of a few detrended series, find the step in the level of some combination that fits best.

    Return the first row after each step, and the set's variance ratio without the step and with it.
    """
    sets, rows, size = levels.shape
    # The dates come last, so that sums over them run through memory in order.
    basis = np.ascontiguousarray(np.linalg.qr(levels)[0].mT)
    line = np.linalg.qr(np.vander(np.linspace(-1, 1, rows), 2))[0]
    edge = max(rows // EDGE_PARTS, LEAST_EDGE)
    last_before = np.arange(edge, rows - edge)

    # A step is a dummy that is 1 up to its last row, so its products with any columns are their cumulative sums.
    detrended_squares = last_before + 1 - np.square(line.cumsum(axis=0)[last_before]).sum(axis=1)
    loadings = basis.cumsum(axis=2)[..., edge : rows - edge]
    loadings /= np.sqrt(detrended_squares)
    best = np.einsum("sit,sit->st", loadings, loadings).argmax(axis=1)
    every_set = np.arange(sets)

    # The levels are orthonormal, so the variance ratio is the largest eigenvalue of the changes' products.
    changes = np.diff(basis)
    dd = changes @ changes.mT
    without_step = np.linalg.eigvalsh(dd)[:, -1]

    # The step takes its fit out of the levels' products, and its own date out of the changes'.
    loading = loadings[every_set, None, :, best]
    jump = changes[every_set, None, :, last_before[best]]
    levels_left = np.eye(size) * (1 + 1e-12) - loading.mT @ loading
    changes_left = dd - jump.mT @ jump
    with_step = np.linalg.eigvals(np.linalg.solve(levels_left, changes_left)).real.max(axis=1)
    return last_before[best] + 1, without_step, with_step
