"""The loops that every bootstrap draw passes through. Stacks are (draws, dates, series)."""

import numpy as np

from hdcoint.kernels.native import L, N, T, entry, fortran, inner


@entry
def autoregress(series: np.ndarray, lags: np.ndarray, diagonals: np.ndarray, dense: np.ndarray) -> None:
    """Turn shocks into differences in place. The first dates, up to the longest lag, are initial values.

    The first lags have ``dense`` matrices, and the others ``diagonals``.
    """
    draws, t, n = series.shape
    longest = 0
    for lag in lags:
        longest = max(longest, lag)
    for date in range(longest, t):
        for j in range(len(dense)):
            lagged = series[:, date - lags[j]]
            # series[:, date] += lagged·dense[j]
            fortran("dgemm", (N, N, n, draws, n, 1.0, dense[j], lagged, 1.0, series[:, date]))
        for j in range(len(diagonals)):
            before = date - lags[len(dense) + j]
            for draw in range(draws):
                now = series[draw, date]  # a view
                past = series[draw, before]
                for i in range(n):
                    now[i] += diagonals[j, i] * past[i]


@inner
def _less(basis: np.ndarray, series: np.ndarray) -> None:
    """Replace the series by their residuals on an orthonormal basis, as `regressors.less` gives them."""
    t, terms = basis.shape
    n = series.shape[1]
    slopes = np.empty((terms, n))
    fortran("dgemm", (N, T, n, terms, t, 1.0, series, basis, 0.0, slopes))  # slopes = basis′ series
    fortran("dgemm", (N, N, n, t, terms, -1.0, slopes, basis, 1.0, series))  # series −= basis·slopes


@entry
def detrend(changes: np.ndarray, weights: np.ndarray, drift: np.ndarray, trend: np.ndarray) -> np.ndarray:
    """Take the drift out of the changes in place, and return their levels less the trend.

    ``drift`` and ``trend`` are orthonormal bases. A level has the weight of the change that follows it.
    """
    draws, t, n = changes.shape
    levels = np.empty((draws, t + 1, n))
    for draw in range(draws):
        _less(drift, changes[draw])
        for i in range(n):
            levels[draw, 0, i] = 0
        for date in range(t):
            before = levels[draw, date]
            step = changes[draw, date]
            after = levels[draw, date + 1]  # a view
            growth = weights[date + 1] / weights[date]
            for i in range(n):
                after[i] = (before[i] + step[i]) * growth
        _less(trend, levels[draw])
    return levels


@entry
def filtered(series: np.ndarray, lags: np.ndarray, coefficients: np.ndarray, basis: np.ndarray) -> np.ndarray:
    """Each draw less its own coefficients times its lags, which ascend, and then less its fit on an orthonormal basis."""
    draws, t, n = series.shape
    first = lags[-1]
    out = np.empty((draws, t - first, n))
    for draw in range(draws):
        for date in range(first, t):
            row = out[draw, date - first]  # a view
            for i in range(n):
                row[i] = series[draw, date, i]
            for j in range(len(lags)):
                past = series[draw, date - lags[j]]
                coefficient = coefficients[draw, j]
                for i in range(n):
                    row[i] -= coefficient * past[i]
        if basis.size:
            _less(basis, out[draw])
    return out


@entry
def squares(series: np.ndarray) -> np.ndarray:
    """The Gram matrix of each draw, with both triangles filled."""
    draws, t, n = series.shape
    out = np.empty((draws, n, n))
    for draw in range(draws):
        fortran("dsyrk", (L, N, n, t, 1.0, series[draw], 0.0, out[draw]))
        for i in range(n):
            for j in range(i):
                out[draw, i, j] = out[draw, j, i]
    return out
