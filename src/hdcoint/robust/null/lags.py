"""Fit the short-run dynamics of a group of series: d_t = Σ_j d_{t−j} (a_j I + D_j + C_j) + e_t.

The numbers a_j are the shared lags, the diagonal matrices D_j the own lags, and the full matrices C_j the cross lags.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from hdcoint.canonical.regressors import less
from hdcoint.canonical.whitening import whitener
from hdcoint.robust.constants import (
    DATES_PER_CROSS_COEFFICIENT,
    DATES_PER_OWN_LAG,
    LEAST_FOR_CROSS_BIAS,
    LEAST_LEFT,
    LEAST_OWN_LAGS,
    MOST_CROSS_LAGS,
    MOST_OWN_LAGS,
)
from hdcoint.robust.null import shared_lags, stationary
from hdcoint.robust.null.shrinkage import cross_lags, own_lags, own_prediction
from hdcoint.robust.null.standardise import Standardised


@dataclass(frozen=True)
class Lags:
    """d_t = Σ d_{t−j} A_j + e_t, for row vectors."""

    coefficients: dict[int, np.ndarray]  # A_j by its lag j. A diagonal matrix is given by its diagonal.
    shared: list[int]  # the lags that have an a_j

    @property
    def longest(self) -> int:
        return max(self.coefficients, default=0)

    def predicted(self, lag: int, changes: np.ndarray) -> np.ndarray:
        matrix = self.coefficients[lag]
        return changes * matrix if matrix.ndim == 1 else changes @ matrix

    def shocks(self, changes: np.ndarray) -> np.ndarray:
        """The initial values of the changes, and then their residuals."""
        t = len(changes)
        first = self.longest
        shocks = changes.copy()
        for lag in self.coefficients:
            shocks[first:] -= self.predicted(lag, changes[first - lag : t - lag])
        return shocks

    def filter(self, n: int) -> Callable[[np.ndarray], None]:
        """The function that undoes `shocks` for a stack of draws, in place."""
        from hdcoint.kernels import filters

        dense = {lag: matrix for lag, matrix in self.coefficients.items() if matrix.ndim == 2}
        diagonal = {lag: matrix for lag, matrix in self.coefficients.items() if matrix.ndim == 1}
        return partial(
            filters.autoregress,
            lags=np.array([*dense, *diagonal], np.int64),
            diagonals=np.reshape(list(diagonal.values()), (-1, n)),
            dense=np.reshape(list(dense.values()), (-1, n, n)),
        )


def fit(changes: np.ndarray, levels: np.ndarray, standardised: Standardised, in_full: bool) -> Lags:
    """Fit some of the standardised series. Unless ``in_full``, the fit has no plain relations and no cross lags."""
    t, n = changes.shape
    own_order = min(MOST_OWN_LAGS, t // DATES_PER_OWN_LAG + LEAST_OWN_LAGS)
    shared = shared_lags.choose(changes @ whitener(changes), levels)
    if standardised.momentum > 0 and not shared:
        # Where a lag was filtered out of the data, the draws must have one fitted too.
        shared = [1]
    lags = sorted({*shared, *range(1, own_order + 1)})
    is_shared = np.isin(lags, shared)

    relations = levels[:, :0]
    if in_full:
        relations = stationary.stationary_levels(changes, levels, standardised, own_order)
    now, before = _regression(changes, lags, relations)
    if (before[0].var(axis=0) < LEAST_LEFT * changes.var(axis=0)).any() and in_full:
        # A spread is nearly a lagged difference, as when one series is another a row late.
        return fit(changes, levels, standardised, in_full=False)

    own, residuals = own_lags(now, before, is_shared, standardised.n)
    add_shared = partial(_with_shared, own, before, is_shared, whitener(residuals), t)

    cross = np.zeros((0, n, n))
    if n > 1 and in_full:
        affordable = max(1, len(now) // (DATES_PER_CROSS_COEFFICIENT * n))
        count = min(MOST_CROSS_LAGS, affordable, len(lags))
        traceless = bool(shared) and n >= LEAST_FOR_CROSS_BIAS
        cross = cross_lags(now - own_prediction(before, add_shared(now)), before[:count], traceless)

    # The shared lags are fitted again, on what the cross lags leave.
    diagonals = add_shared(now - (before[: len(cross)] @ cross).sum(axis=0))
    coefficients = dict(zip(lags, diagonals, strict=True))
    for lag, matrix in zip(lags, cross, strict=False):
        if matrix.any():
            coefficients[lag] = matrix + np.diag(coefficients[lag])
    return Lags({lag: matrix for lag, matrix in coefficients.items() if matrix.any()}, shared)


def _regression(changes: np.ndarray, lags: list[int], relations: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The changes and each of their lags, over the dates that have all lags, less their fit on the relations' levels."""
    t, n = changes.shape
    first = lags[-1]
    basis = np.linalg.qr(relations[first:t])[0]
    now = less(basis, changes[first:])
    before = np.empty((len(lags), t - first, n))
    for index, lag in enumerate(lags):
        before[index] = less(basis, changes[first - lag : t - lag])
    return now, before


def _with_shared(
    own: np.ndarray, before: np.ndarray, is_shared: np.ndarray, white: np.ndarray, t: int, target: np.ndarray
) -> np.ndarray:
    """The diagonals of a_j I + D_j. The a_j come from one pooled regression of what the own lags leave of the target."""
    regressors = (before[is_shared] @ white).reshape(is_shared.sum(), target.size)
    unexplained = (target - own_prediction(before, own)) @ white
    shared = np.linalg.lstsq(regressors @ regressors.T, regressors @ unexplained.ravel())[0]
    diagonals = own.copy()
    # Removing the drift lowers each autocorrelation by about 1/T, which is added back.
    diagonals[is_shared] += shared[:, None] + 1 / t
    return diagonals
