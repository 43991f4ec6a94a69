"""Canonical correlations from Gram matrices: the fast path, for stacks of simulated draws.

Arrays are (draws, dates, series). Forming a Gram matrix squares the condition number, so a draw
whose Cholesky pivots are too small is redone by QR. Where a function takes Gram matrices, their upper triangles are enough.
"""

from collections.abc import Callable, Mapping
from functools import partial

import numpy as np

from hdcoint.canonical import regressors
from hdcoint.canonical.qr import TALL, Angles

# A draw whose λ₁/(1 − λ₁) reaches this is redone by QR, since only about ten digits of 1 − λ₁ are left.
MOST_ODDS = 1e6

# Once glibc has freed a block this large, it keeps smaller ones instead of unmapping them. The
# kernel's temporaries then stay in place from draw to draw, and cost no page faults.
np.empty(4_000_000)


def modified(differences: np.ndarray, tops: Mapping[int, int]) -> dict[int, np.ndarray]:
    """The largest eigenvalues of BG25 Procedure 2. ``tops`` says how many, for each VAR order wanted."""
    from hdcoint.kernels import correlations  # slow to load, and only a simulation needs it

    def blocks_of(draw: int, k: int) -> list[np.ndarray]:
        return regressors.modified(differences[draw], k)

    counts = np.array([tops.get(k, 0) for k in range(1, max(tops) + 1)])
    odds = np.full((len(differences), len(counts), counts.max()), np.nan)
    correlations.modified(np.ascontiguousarray(differences, float), counts, odds)
    return {k: _from_odds(odds[:, k - 1, :top], partial(blocks_of, k=k)) for k, top in tops.items()}


def general(blocks: list[np.ndarray], top: int) -> np.ndarray:
    """The ``top`` largest eigenvalues for any ``[conditioning blocks…, left, right]``."""
    from hdcoint.kernels import correlations

    draws, dates, _ = blocks[0].shape
    # The dates are joined in parts, which saves a copy of them all.
    parts = (
        np.concatenate([block[:, start : start + TALL] for block in blocks], axis=2)
        for start in range(0, dates, TALL)
    )
    grams = sum(part.mT @ part for part in parts)
    odds = np.full((draws, top), np.nan)
    correlations.general(grams, blocks[-2].shape[2], blocks[-1].shape[2], odds)
    return _from_odds(odds, lambda draw: [block[draw] for block in blocks])


def _from_odds(odds: np.ndarray, blocks_of: Callable[[int], list[np.ndarray]]) -> np.ndarray:
    """The eigenvalues λ, from λ/(1 − λ). QR redoes the draws marked NaN, and those where 1 − λ₁ has few digits left."""
    eigenvalues = odds / (1 + odds)
    top = odds.shape[1]
    trusted = odds[:, 0] < MOST_ODDS
    for draw in np.flatnonzero(~trusted).tolist():
        eigenvalues[draw] = Angles(blocks_of(draw)).eigenvalues[:top]
    return eigenvalues


def largest_ratio(above: np.ndarray, below: np.ndarray) -> np.ndarray:
    """The largest v′Av / v′Bv, for each pair of Gram matrices A and B."""
    from hdcoint.kernels import correlations

    return correlations.largest_ratio(above, below)[:, 0]


def predictors(grams: np.ndarray, count: int) -> np.ndarray:
    """For three blocks of equal size, the combinations of the second that best predict the third, given the first.

    Each combination is a row.
    """
    from hdcoint.kernels import correlations

    return correlations.predictors(grams, count)


def largest_odds(grams: np.ndarray, n: int) -> np.ndarray:
    """The largest λ/(1 − λ) between the last two blocks of n variables, given the others."""
    from hdcoint.kernels import correlations

    return correlations.largest_odds(grams, n)[:, 0]


def whitened(series: np.ndarray, squares: np.ndarray, rough: bool = False) -> np.ndarray:
    """Orthonormal columns with the same span, given the series' Gram matrices. If ``rough``, they are in single precision."""
    from hdcoint.kernels import correlations

    precision = np.float32 if rough else np.float64
    return series.astype(precision, copy=False) @ correlations.inverse_roots(squares).astype(precision)
