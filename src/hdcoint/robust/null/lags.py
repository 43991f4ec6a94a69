"""Fit the short-run dynamics of a group of series: shared lags, own lags, and cross lags."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import product

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from hdcoint.canonical.regressors import less
from hdcoint.canonical.whitening import whitener
from hdcoint.robust.null import stationary
from hdcoint.robust.null.shrinkage import cross_lags, own_lags
from hdcoint.robust.null.standardise import Standardised

# The most lags of each kind. A short sample gets fewer.
SHARED, OWN, CROSS = 10, 6, 2
SEASONAL = ((4,), (5,), (7,), (12,), (12, 13))
# With fewer series than this, the cross lags have no bias to speak of.
FEW = 6


@dataclass(frozen=True)
class Lags:
    """d_t = Σ d_{t−j} A_j + e_t, for row vectors. A_j is given by its diagonal where the rest is 0."""

    coefficients: dict[int, np.ndarray]
    shared: list[int]

    def predicted(self, lag: int, changes: np.ndarray) -> np.ndarray:
        matrix = self.coefficients[lag]
        return changes * matrix if matrix.ndim == 1 else changes @ matrix

    def filter(self, n: int) -> Callable[[np.ndarray], None]:
        """It turns a stack of shocks into differences in place. The first dates are initial values."""
        from hdcoint.kernels import filters

        dense, diagonal = (
            {lag: a for lag, a in self.coefficients.items() if a.ndim == ndim} for ndim in (2, 1)
        )
        return partial(
            filters.autoregress,
            lags=np.array([*dense, *diagonal], np.int64),
            diagonals=np.reshape([*diagonal.values()], (-1, n)),
            dense=np.reshape([*dense.values()], (-1, n, n)),
        )


def fit(changes: np.ndarray, levels: np.ndarray, standardised: Standardised, allow: bool) -> Lags:
    """Fit some of the standardised series. With ``allow``, the levels of plain relations are among the regressors."""
    t, n = changes.shape
    order = min(OWN, t // 100 + 2)
    shared = _shared_lags(changes @ whitener(changes), levels, standardised.momentum > 0)
    lags = sorted({*shared, *range(1, order + 1)})
    first, is_shared = lags[-1], np.isin(lags, shared)
    known = stationary.stationary_levels(changes, levels, standardised, order) if allow else levels[:, :0]
    basis = np.linalg.qr(known[first:t])[0]
    now, before = less(basis, changes[first:]), np.empty((len(lags), t - first, n))
    for lag, lagged in zip(lags, before, strict=True):
        lagged[:] = less(basis, changes[first - lag : t - lag])

    own, residuals = own_lags(now, before, is_shared, standardised.n)
    white = whitener(residuals)

    def with_shared(target: np.ndarray) -> np.ndarray:
        regressors = (before[is_shared] @ white).reshape(len(shared), now.size)
        left = (target - np.einsum("jti,ji->ti", before, own)) @ white
        whole = own.copy()
        # Removing the drift lowers each autocorrelation by about 1/T.
        whole[is_shared] += (
            np.linalg.lstsq(regressors @ regressors.T, regressors @ left.ravel())[0][:, None] + 1 / t
        )
        return whole

    residuals = now - np.einsum("jti,ji->ti", before, with_shared(now))
    count = min(CROSS, max(1, len(now) // (3 * n)), len(lags))
    cross = cross_lags(residuals, before[:count], bool(shared) and n >= FEW) if n > 1 else np.zeros((0, n, n))
    diagonals = with_shared(now - (before[: len(cross)] @ cross).sum(axis=0))
    coefficients = dict(zip(lags, diagonals, strict=True))
    for lag, matrix in zip(lags, cross, strict=False):
        if matrix.any():
            coefficients[lag] = matrix + np.diag(coefficients[lag])
    return Lags({lag: matrix for lag, matrix in coefficients.items() if matrix.any()}, shared)


def _shared_lags(white: np.ndarray, levels: np.ndarray, filtered: bool) -> list[int]:
    """The lags of one autoregression for all combinations of the series, by BIC with half its penalty."""
    t = len(white)
    most, seasonal = min(SHARED, t // 25 + 1), [lags for lags in SEASONAL if t > 6 * lags[-1]]
    first = max(most, *(lags[-1] for lags in seasonal), 0)
    lagged = sliding_window_view(np.ascontiguousarray(white), t - first, axis=0).mT[::-1]
    count, rows = lagged[0].size, lagged.reshape(first + 1, -1)
    squares = np.vecdot(rows[:, None], rows)

    def best(fitted: np.ndarray, longest: int) -> tuple[int, tuple[int, ...]]:
        moments = squares - fitted @ fitted.T + 1e-10 * count * np.eye(first + 1)
        choices = list(product(range(longest + 1), [(), *seasonal]))
        used = np.array(
            [[lag <= order or lag in more for lag in range(1, first + 1)] for order, more in choices]
        )
        # All the regressions at once: a lag that is left out gets a row of the identity, and so no weight.
        normal, cross = (
            np.where(used[:, None] & used[..., None], moments[1:, 1:], np.eye(first)),
            used * moments[0, 1:],
        )
        explained = np.vecdot(cross, np.linalg.solve(normal, cross[..., None])[..., 0])
        return choices[
            np.argmin(count * np.log(moments[0, 0] - explained) + used.sum(axis=1) * np.log(count) / 2)
        ]

    order, more = best(rows[:, :0], most)
    if order:
        # Mean reversion looks like lags without end, unless the levels are allowed for. The criterion then stops
        # early on the geometric tail of a moving average, so the run gets one more lag, and two if it is negative.
        order = best((np.linalg.qr(levels[first:t])[0].T @ lagged).reshape(first + 1, -1), order)[0]
        order += 1 + (order > 0 and np.vdot(white[1:], white[:-1]) < 0)
    # Where a lag was filtered out of the data, the draws must have one fitted too.
    return sorted({*range(1, min(int(order), most) + 1), *more}) or ([1] if filtered else [])
