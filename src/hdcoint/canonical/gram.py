"""Canonical correlations from Gram matrices: the fast path, for stacks of simulated draws.

Arrays are (draws, dates, series). Forming a Gram matrix squares the condition number, so a draw
whose Cholesky pivots are too small is redone by QR.
"""

from collections.abc import Callable, Mapping

import numpy as np

from hdcoint.canonical import regressors
from hdcoint.canonical.qr import TALL, Angles

# Once glibc has freed a block this large, it keeps smaller ones instead of unmapping them. The
# kernel's temporaries then stay in place from draw to draw, and cost no page faults.
np.empty(4_000_000)


def modified(differences: np.ndarray, tops: Mapping[int, int]) -> dict[int, np.ndarray]:
    """The largest eigenvalues of BG25 Procedure 2. ``tops`` says how many, for each VAR order wanted."""
    from hdcoint.kernels import correlations  # slow to load, and only a simulation needs it

    counts = np.array([tops.get(k, 0) for k in range(1, max(tops) + 1)])
    values = np.full((len(differences), len(counts), counts.max()), np.nan)
    correlations.modified(np.ascontiguousarray(differences, float), counts, values)
    return {
        k: _repair(values[:, k - 1, :top], lambda i, k=k: regressors.modified(differences[i], k))
        for k, top in tops.items()
    }


def general(blocks: list[np.ndarray], top: int) -> np.ndarray:
    """The ``top`` largest eigenvalues for any ``[conditioning blocks…, left, right]``."""
    from hdcoint.kernels import correlations

    parts = (
        np.concatenate([block[:, start : start + TALL] for block in blocks], axis=2)
        for start in range(0, blocks[0].shape[1], TALL)
    )
    values = np.full((len(blocks[0]), top), np.nan)
    correlations.general(
        sum(part.mT @ part for part in parts), blocks[-2].shape[2], blocks[-1].shape[2], values
    )
    return _repair(values, lambda i: [block[i] for block in blocks])


def _repair(odds: np.ndarray, blocks_of: Callable[..., list[np.ndarray]]) -> np.ndarray:
    """From λ/(1 − λ) to λ. QR redoes the draws marked NaN, and those where 1 − λ₁ has few digits left."""
    values = odds / (1 + odds)
    for i in np.flatnonzero(~(odds[:, 0] < 1e6)):
        values[i] = Angles(blocks_of(i)).eigenvalues[: values.shape[1]]
    return values


def largest_ratio(above: np.ndarray, below: np.ndarray) -> np.ndarray:
    """The largest v′Av / v′Bv, for Gram matrices given by their upper triangles."""
    from hdcoint.kernels import correlations

    return correlations.largest_ratio(above, below)[:, 0]


def predictors(grams: np.ndarray, count: int) -> np.ndarray:
    """For three blocks of equal size, the combinations of the second that best predict the third, given the first.

    They are rows. Here and below, the upper triangles of the Gram matrices are enough.
    """
    from hdcoint.kernels import correlations

    return correlations.predictors(grams, count)


def largest_odds(grams: np.ndarray, n: int) -> np.ndarray:
    """The largest λ/(1 − λ) between the last two blocks of n variables, given the others."""
    from hdcoint.kernels import correlations

    return correlations.largest_odds(grams, n)[:, 0]


def whitened(series: np.ndarray, squares: np.ndarray) -> np.ndarray:
    """Orthonormal columns with the same span, given the upper triangles of the series' Gram matrices."""
    from hdcoint.kernels import correlations

    correlations.whiten(white := np.array(series, order="C"), squares)
    return white
