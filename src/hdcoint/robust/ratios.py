"""The two statistics of a set of series: the whole panel, a pair, a triple, or a series alone.

The variance ratio is the largest Σ (Δs)² / Σ s² of a spread s. An AR(1) with coefficient ρ has one near 2(1 − ρ),
and a random walk one of order 1/T. The likelihood ratio is Johansen's −ln(1 − λ₁), which also sees a slow spread
that predicts the series' changes well.
"""

import math
from collections.abc import Sequence
from functools import cached_property
from itertools import combinations_with_replacement

import numpy as np

from hdcoint.canonical import gram

NAMES = ("variance ratio", "likelihood ratio")
# How many combinations of the lagged changes the panel's likelihood ratio allows for.
PREDICTORS = 3


class Stack:
    """Detrended panels as (draws, dates, series), with the sums of products that all their statistics share.

    In their names, d is a change, x the level before it, and l the change before that. Beyond the sample, changes are 0.
    """

    def __init__(self, changes: np.ndarray, levels: np.ndarray) -> None:
        from hdcoint.kernels import filters

        self.changes, self.levels = np.ascontiguousarray(changes), np.ascontiguousarray(levels)
        self.dd, self.xx = filters.squares(self.changes), filters.squares(self.levels)
        self._filtered: Stack | None = None
        self.flat: Stack | None = None  # the same panels with their linear trends left in

    @property
    def filtered(self) -> "Stack":
        """Without the lags that all series share, if `filter` took any out."""
        return self._filtered or self

    @property
    def versions(self) -> list["Stack"]:
        return [self, self.flat] if self.flat else [self]

    def mixed(self, matrix: np.ndarray | None) -> "Stack":
        return self if matrix is None else Stack(self.changes @ matrix, self.levels @ matrix)

    @cached_property
    def crosses(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """xd, lx and ld."""
        d, x = self.changes, self.levels
        return x[:, :-1].mT @ d, d.mT @ x[:, 1:], d[:, :-1].mT @ d[:, 1:]

    def alone(self) -> np.ndarray:
        """Each series' variance ratio."""
        return self.dd.diagonal(axis1=1, axis2=2) / self.xx.diagonal(axis1=1, axis2=2)

    def pair_ratios(self) -> np.ndarray:
        """For each draw, the variance ratios of the pairs i < j, row after row. `table` unpacks them."""
        from hdcoint.kernels import subsets

        return subsets.pair_ratios(self.dd, self.xx)

    def pair_likelihoods(self) -> np.ndarray:
        """Their likelihood ratios, given one lag of the pair's changes."""
        from hdcoint.kernels import subsets

        squared = subsets.pair_correlations(self.dd, self.xx, *self.crosses)
        return -np.log1p(-np.clip(squared, 1e-300, 1 - 1e-12, out=squared), out=squared)

    def ratio(self) -> np.ndarray:
        """For each draw, the whole panel's variance ratio."""
        return gram.largest_ratio(self.dd, self.xx)

    def likelihood(self) -> np.ndarray:
        """And its likelihood ratio."""
        return np.log1p(gram.largest_odds(self.given_predictors(), self.dd.shape[1]))

    def given_predictors(self) -> np.ndarray:
        """The Gram matrices of (a few combinations of l, x, d), in their upper triangles.

        The combinations are those that best predict d, given x. All N lags would cost most of the power.
        """
        (xd, lx, ld), n = self.crosses, self.dd.shape[1]
        best = gram.predictors(_upper([[self.xx, lx.mT, xd], [self.dd, ld], [self.dd]]), min(PREDICTORS, n))
        return _upper([[best @ self.dd @ best.mT, best @ lx, best @ ld], [self.xx, xd], [self.dd]])

    def shared(self, lags: Sequence[int]) -> np.ndarray:
        """For each draw, the coefficients that all series share at these lags, which ascend.

        They are fitted anew on each draw, so the filtered statistics hardly depend on those dynamics. The fit
        allows for the lagged levels, so mean reversion is not filtered out too.
        """
        (draws, t, _), first = self.changes.shape, lags[-1]
        white, known = gram.whitened(self.changes, self.dd), self.levels[:, first:t]
        spare = self.levels[:, [*range(first), t]]
        basis = gram.whitened(known, self.xx - spare.mT @ spare)
        # Single precision is enough for products of orthonormal columns: it moves a ratio by about 1e-7 of itself.
        left, right = basis.astype(np.float32).mT, white.astype(np.float32)
        spans = [slice(first - lag, t - lag) for lag in (0, *lags)]
        lagged = [white[:, span].reshape(draws, -1) for span in spans]
        fitted = np.stack([(left @ right[:, span]).reshape(draws, -1) for span in spans], axis=1, dtype=float)
        moments = -(fitted @ fitted.mT)
        for i, j in combinations_with_replacement(range(len(lagged)), 2):
            moments[:, i, j] = moments[:, j, i] = moments[:, i, j] + np.vecdot(lagged[i], lagged[j])
        return np.ascontiguousarray(np.linalg.solve(moments[:, 1:, 1:], moments[:, 1:, :1])[..., 0])

    def filter(self, lags: Sequence[int], shared: np.ndarray, trend: np.ndarray) -> None:
        from hdcoint.kernels import filters

        trend = np.ascontiguousarray(np.linalg.qr(trend[lags[-1] :])[0])
        self._filtered = Stack(
            filters.filtered(self.changes, np.array(lags), shared, np.empty((0, 0))),
            filters.filtered(self.levels, np.array(lags), shared, trend),
        )


def _upper(rows: list[list[np.ndarray]]) -> np.ndarray:
    """Stacks of blocks, each row of which starts on the diagonal."""
    edges = np.cumsum([0, *(block.shape[2] for block in rows[0])])
    whole = np.zeros((len(rows[0][0]), edges[-1], edges[-1]))
    for i, row in enumerate(rows):
        for j, block in enumerate(row, i):
            whole[:, edges[i] : edges[i + 1], edges[j] : edges[j + 1]] = block
    return whole


def table(pairs: np.ndarray) -> np.ndarray:
    """One draw's pairs, above the diagonal of a matrix of zeros."""
    n = math.isqrt(2 * len(pairs)) + 1
    unpacked = np.zeros((n, n))
    unpacked[~np.tri(n, dtype=bool)] = pairs
    return unpacked


def spreads(changes: np.ndarray, levels: np.ndarray, members: np.ndarray) -> np.ndarray:
    """For each row of columns of one panel, their weights in the combination that has their variance ratio."""
    d, x = (each.T[members].mT for each in (changes, levels))
    inverse = np.linalg.inv(np.linalg.qr(x, mode="r"))
    return (inverse @ np.linalg.svd(np.linalg.qr(d, mode="r") @ inverse)[2][:, 0, :, None])[:, :, 0]
