"""The statistics of a set of series: the whole panel, a pair, a triple, or a series alone.

The variance ratio is the largest Σ (Δs)² / Σ s² of a spread s. An AR(1) with coefficient ρ has one near 2(1 − ρ),
and a random walk one of order 1/T. The likelihood ratio is Johansen's −ln(1 − λ₁), which also sees a slow spread
that predicts the series' changes well. The mean ratio of the slow waves sees many slow spreads at once.
"""

import math
from collections.abc import Sequence
from functools import lru_cache
from itertools import combinations_with_replacement

import numpy as np
import scipy

from hdcoint.canonical import gram
from hdcoint.robust.constants import DATES_PER_WAVE, PREDICTORS, WAVES_PER_SERIES

# A table of cosines beats the fast transform only up to about this many entries. It was chosen by timing.
MOST_COSINES = 200_000


class Stack:
    """Detrended panels as (draws, dates, series), with the sums of products that all their statistics share.

    In the names of those sums, d is a change, x the level before it, and l the change before that. So ``xx`` is
    Σ x_t′x_t for each draw. Beyond the sample, changes count as 0.

    A ``rough`` stack takes its cross-products in single precision, which halves their time.
    """

    def __init__(self, changes: np.ndarray, levels: np.ndarray, rough: bool = False) -> None:
        self.rough = rough
        self.changes = np.ascontiguousarray(changes)
        self.levels = np.ascontiguousarray(levels)
        # The same panels with their linear trends left in, if they are tested about a constant too.
        self.about_constant: Stack | None = None
        self._filtered: Stack | None = None
        # Each sum is made on first use. In Python 3.11, cached_property would make the threads wait for each other.
        self._dd: np.ndarray | None = None
        self._xx: np.ndarray | None = None
        self._crosses: tuple[np.ndarray, np.ndarray, np.ndarray] | None = None

    @property
    def dd(self) -> np.ndarray:
        if self._dd is None:
            self._dd = _squares(self.changes)
        return self._dd

    @property
    def xx(self) -> np.ndarray:
        if self._xx is None:
            self._xx = _squares(self.levels)
        return self._xx

    @property
    def filtered(self) -> "Stack":
        """The stack without the lags that all series share, if `filter` took any out."""
        return self if self._filtered is None else self._filtered

    @property
    def versions(self) -> list["Stack"]:
        """The stack about a trend, and then the one about a constant, if there is one."""
        return [self] if self.about_constant is None else [self, self.about_constant]

    def mixed(self, matrix: np.ndarray | None) -> "Stack":
        """The combinations of the series that the matrix has as its columns."""
        if matrix is None:
            return self
        return Stack(self.changes @ matrix, self.levels @ matrix)

    def combined(self, series: np.ndarray, weights: np.ndarray) -> "Stack":
        """Some combinations of a few of the series, in every version of the stack. ``weights`` has one in each column."""
        stack = Stack(self.changes[..., series] @ weights, self.levels[..., series] @ weights)
        if self._filtered is not None:
            stack._filtered = self._filtered.combined(series, weights)
        if self.about_constant is not None:
            stack.about_constant = self.about_constant.combined(series, weights)
        return stack

    @property
    def crosses(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        if self._crosses is None:
            precision: type[np.floating] = np.float32 if self.rough else np.float64
            changes = self.changes.astype(precision, copy=False)
            levels = self.levels.astype(precision, copy=False)
            xd = (levels[:, :-1].mT @ changes).astype(float, copy=False)
            lx = (changes.mT @ levels[:, 1:]).astype(float, copy=False)
            ld = (changes[:, :-1].mT @ changes[:, 1:]).astype(float, copy=False)
            self._crosses = xd, lx, ld
        return self._crosses

    def alone(self) -> np.ndarray:
        """For each draw, the variance ratio of each series."""
        return self.dd.diagonal(axis1=1, axis2=2) / self.xx.diagonal(axis1=1, axis2=2)

    def pair_ratios(self) -> np.ndarray:
        """For each draw, the variance ratios of the pairs i < j, row after row. `table` unpacks them."""
        from hdcoint.kernels import subsets

        return subsets.pair_ratios(self.dd, self.xx)

    def pair_likelihoods(self) -> np.ndarray:
        """For each draw, the likelihood ratios of those pairs, given one lag of the pair's changes."""
        from hdcoint.kernels import subsets

        squared = subsets.pair_correlations(self.dd, self.xx, *self.crosses)
        np.clip(squared, 1e-300, 1 - 1e-12, out=squared)  # The ratio and its logarithm must both be finite.
        return -np.log1p(-squared, out=squared)

    def variance_ratio(self) -> np.ndarray:
        """For each draw, the variance ratio of the whole panel."""
        return gram.largest_ratio(self.dd, self.xx)

    def slow_moments(self) -> tuple[np.ndarray, np.ndarray]:
        """Σ d′d and Σ x′x of each draw, once its levels keep only their slowest cosine waves."""
        _, rows, n = self.levels.shape
        steps = wave_steps(n, rows)
        waves = _slow_waves(self.levels, len(steps))
        changes = steps[:, None] * waves
        return changes.mT @ changes, waves.mT @ waves

    def likelihood_ratio(self) -> np.ndarray:
        """For each draw, the likelihood ratio of the whole panel: −ln(1 − λ) = ln(1 + λ/(1 − λ))."""
        n = self.dd.shape[1]
        return np.log1p(gram.largest_odds(self.given_predictors(), n))

    def given_predictors(self) -> np.ndarray:
        """The Gram matrices of (f, x, d), in their upper triangles.

        Here f holds the few combinations of l that best predict d, given x. All N lags would cost most of the power.
        """
        xd, lx, ld = self.crosses
        n = self.dd.shape[1]
        ll = self.dd  # The lagged changes are the changes, shifted by a date.
        given_all_lags = _upper([[self.xx, lx.mT, xd], [ll, ld], [self.dd]])
        best = gram.predictors(given_all_lags, min(PREDICTORS, n))
        return _upper([[best @ ll @ best.mT, best @ lx, best @ ld], [self.xx, xd], [self.dd]])

    def shared_coefficients(self, lags: Sequence[int]) -> np.ndarray:
        """For each draw, the coefficients a_j that all series share at these lags, which ascend.

        They are those of one regression of all whitened changes on their lags, given the levels. They are fitted anew
        on each draw, so the filtered statistics hardly depend on those dynamics. As the levels are given, mean
        reversion is not filtered out too.
        """
        draws, t, _ = self.changes.shape
        first = lags[-1]
        white = gram.whitened(self.changes, self.dd, self.rough)
        unused = self.levels[:, [*range(first), t]]
        basis = gram.whitened(self.levels[:, first:t], self.xx - unused.mT @ unused, self.rough)
        spans = [slice(first - lag, t - lag) for lag in (0, *lags)]

        # Single precision is enough for products of orthonormal columns: it moves a ratio by about 1e-7 of itself.
        rough_basis = basis.astype(np.float32, copy=False).mT
        rough_white = white.astype(np.float32, copy=False)
        on_levels = [(rough_basis @ rough_white[:, span]).reshape(draws, -1) for span in spans]
        explained = np.stack(on_levels, axis=1, dtype=float)

        # The moments of the changes and their lags, less what the levels explain of them.
        lagged = [white[:, span].reshape(draws, -1) for span in spans]
        moments = -(explained @ explained.mT)
        for i, j in combinations_with_replacement(range(len(lagged)), 2):
            moments[:, i, j] += np.vecdot(lagged[i], lagged[j])
            moments[:, j, i] = moments[:, i, j]
        coefficients = np.linalg.solve(moments[:, 1:, 1:], moments[:, 1:, :1])
        return np.ascontiguousarray(coefficients[..., 0])

    def filter(self, lags: Sequence[int], coefficients: np.ndarray, trend: np.ndarray) -> None:
        """Apply 1 − Σ a_j Lʲ to the changes and the levels, detrend the levels again, and keep that as `filtered`."""
        from hdcoint.kernels import filters

        shorter_trend = np.ascontiguousarray(np.linalg.qr(trend[lags[-1] :])[0])
        no_trend = np.empty((0, 0))
        changes = filters.filtered(self.changes, np.array(lags), coefficients, no_trend)
        levels = filters.filtered(self.levels, np.array(lags), coefficients, shorter_trend)
        self._filtered = Stack(changes, levels, self.rough)


def _squares(series: np.ndarray) -> np.ndarray:
    from hdcoint.kernels import filters

    return filters.squares(series)


def wave_steps(n: int, rows: int) -> np.ndarray:
    """The size of the steps of each slow wave, relative to its own. Short-run dynamics hardly reach these waves."""
    count = min(WAVES_PER_SERIES * n + rows // DATES_PER_WAVE, rows // 2)
    frequencies = np.pi * np.arange(1, count + 1) / rows
    return 2 * np.sin(frequencies / 2)


def _slow_waves(levels: np.ndarray, count: int) -> np.ndarray:
    """Each draw's coefficients on the first cosine waves after the constant."""
    rows = levels.shape[1]
    # A fast transform is slow at a length with a large prime factor, such as 251.
    has_large_factor = _largest_prime_factor(rows) > count / 2
    if has_large_factor and count * rows <= MOST_COSINES:
        return _cosines(count, rows) @ levels
    return scipy.fft.dct(levels, axis=1, norm="ortho")[:, 1 : count + 1]


def _largest_prime_factor(number: int) -> int:
    for factor in range(2, math.isqrt(number) + 1):
        if number % factor == 0:
            return _largest_prime_factor(number // factor)
    return number


@lru_cache(maxsize=4)
def _cosines(count: int, rows: int) -> np.ndarray:
    """The waves as orthonormal rows."""
    angles = np.outer(np.arange(1, count + 1), np.arange(rows) + 0.5) * np.pi / rows
    return np.sqrt(2 / rows) * np.cos(angles)


def mean_ratio(above: np.ndarray, below: np.ndarray) -> np.ndarray:
    """For each pair of Gram matrices A and B, the geometric mean of the eigenvalues of B⁻¹A."""
    logs = np.linalg.slogdet(above).logabsdet - np.linalg.slogdet(below).logabsdet
    return np.exp(logs / above.shape[-1])


def _upper(rows: list[list[np.ndarray]]) -> np.ndarray:
    """Join stacks of blocks into the upper triangles of a stack of matrices. Each row of blocks starts on the diagonal."""
    draws = len(rows[0][0])
    edges = np.cumsum([0, *(block.shape[2] for block in rows[0])])
    whole = np.zeros((draws, edges[-1], edges[-1]))
    for i, row in enumerate(rows):
        for j, block in enumerate(row, start=i):
            whole[:, edges[i] : edges[i + 1], edges[j] : edges[j + 1]] = block
    return whole


def table(pairs: np.ndarray) -> np.ndarray:
    """One draw's N(N − 1)/2 pairs, above the diagonal of a matrix of zeros."""
    n = math.isqrt(2 * len(pairs)) + 1
    unpacked = np.zeros((n, n))
    unpacked[~np.tri(n, dtype=bool)] = pairs
    return unpacked


def fastest_first(changes: np.ndarray, levels: np.ndarray, members: np.ndarray) -> np.ndarray:
    """For each set of one panel's series, the weights of its combinations as columns, by falling variance ratio.

    ``members`` has the columns of a set in each row. With the triangular factors R_d and R_x of a set's changes and
    levels, the weights are R_x⁻¹v, for the right singular vectors v of R_d R_x⁻¹.
    """
    changes_factor = np.linalg.qr(changes.T[members].mT, mode="r")
    levels_factor = np.linalg.qr(levels.T[members].mT, mode="r")
    inverse = np.linalg.inv(levels_factor)
    _, _, right = np.linalg.svd(changes_factor @ inverse)
    return inverse @ right.mT


def best_weights(changes: np.ndarray, levels: np.ndarray, members: np.ndarray) -> np.ndarray:
    """For each such set, the weights of the spread with the largest variance ratio."""
    return fastest_first(changes, levels, members)[:, :, 0]
