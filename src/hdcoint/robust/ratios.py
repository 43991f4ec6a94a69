"""Variance ratios, Σ (Δs)² / Σ s² for a spread s: of series, of pairs, and of the whole panel.

An AR(1) with coefficient ρ has a ratio near 2(1 − ρ), and a random walk one of order 1/T. For several
series it is the largest over their combinations.
"""

import math
from collections.abc import Sequence
from itertools import combinations_with_replacement

import numpy as np

from hdcoint.canonical import gram


class Stack:
    """Detrended panels as (draws, dates, series), with the sums of squares that all their ratios share."""

    def __init__(self, changes: np.ndarray, levels: np.ndarray) -> None:
        from hdcoint.robust import compiled

        self.changes, self.levels = np.ascontiguousarray(changes), np.ascontiguousarray(levels)
        self._squares = compiled.squares(self.changes), compiled.squares(self.levels)

    def alone(self) -> np.ndarray:
        return np.divide(*(each.diagonal(axis1=1, axis2=2) for each in self._squares))

    def pairs(self) -> np.ndarray:
        """For each draw, the pairs i < j, row after row. `table` unpacks them."""
        from hdcoint.robust import compiled

        return compiled.pair_ratios(*self._squares)

    def whole(self) -> np.ndarray:
        return gram.largest_ratio(*self._squares)

    def without_shared(self, lags: Sequence[int], trend: np.ndarray) -> "Stack":
        """Filter out the lags that all series share, which ascend.

        The filter is fitted anew on each draw, so the ratio hardly depends on those dynamics. The fit allows
        for the lagged levels, so mean reversion is not filtered out too.
        """
        from hdcoint.robust import compiled

        (draws, t, _), first = self.changes.shape, lags[-1]
        white, known = gram.whitened(self.changes, self._squares[0]), self.levels[:, first:t]
        spare = self.levels[:, [*range(first), t]]
        basis = gram.whitened(known, self._squares[1] - spare.mT @ spare)
        # Single precision is enough for products of orthonormal columns: it moves a ratio by about 1e-7 of itself.
        left, right = basis.astype(np.float32).mT, white.astype(np.float32)
        spans = [slice(first - lag, t - lag) for lag in (0, *lags)]
        lagged = [white[:, span].reshape(draws, -1) for span in spans]
        fitted = np.stack([(left @ right[:, span]).reshape(draws, -1) for span in spans], axis=1, dtype=float)
        moments = -(fitted @ fitted.mT)
        for i, j in combinations_with_replacement(range(len(lagged)), 2):
            moments[:, i, j] = moments[:, j, i] = moments[:, i, j] + np.vecdot(lagged[i], lagged[j])
        shared = np.linalg.solve(moments[:, 1:, 1:], moments[:, 1:, :1])[..., 0]
        trend = np.ascontiguousarray(np.linalg.qr(trend[first:])[0])
        return Stack(
            compiled.filtered(self.changes, np.array(lags), shared, np.empty((0, 0))),
            compiled.filtered(self.levels, np.array(lags), shared, trend),
        )


def table(pairs: np.ndarray) -> np.ndarray:
    """One draw's pairs, above the diagonal of a matrix of zeros."""
    n = math.isqrt(2 * len(pairs)) + 1
    unpacked = np.zeros((n, n))
    unpacked[~np.tri(n, dtype=bool)] = pairs
    return unpacked


def spreads(changes: np.ndarray, levels: np.ndarray, first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """For each pair of one panel, the weights of its two series in the combination that has its ratio."""
    d, x = (np.stack([each.T[first], each.T[second]], axis=2) for each in (changes, levels))
    inverse = np.linalg.inv(np.linalg.qr(x, mode="r"))
    return (inverse @ np.linalg.svd(np.linalg.qr(d, mode="r") @ inverse)[2][:, 0, :, None])[:, :, 0]
