"""Engle and Granger's test (1987, Econometrica 55) on every pair, with Holm's correction.

Each series is regressed on a constant, a trend and each later series. The residual gets a Dickey–Fuller regression
with a fixed number of lagged differences, and its t-ratio gets MacKinnon's asymptotic p-value.
`stat` is minus the least t-ratio, `pvalue` the least adjusted p-value, and `pairs` the number that Holm's rule rejects.

All three agree with statsmodels' `coint(trend="ct", maxlag=lags, autolag=None)` and `multipletests`.
Unchecked: the accuracy of MacKinnon's formula as far into the tail as a thousand pairs take it.
"""

from bisect import bisect

import numpy as np
from statsmodels.tsa.adfvalues import mackinnonp


def t_ratios(levels: np.ndarray, lags: int) -> np.ndarray:
    """The t-ratio of each pair i < j. A residual is linear in its two series, so its moments follow from the panel's."""
    rows, n = levels.shape
    trend_and_constant = np.vander(np.arange(rows, dtype=float), 2)
    basis = np.linalg.qr(trend_and_constant).Q
    series = levels - basis @ (basis.T @ levels)
    i, j = np.triu_indices(n, 1)
    products = series.T @ series
    slopes = (products[i, j] / products[j, j])[:, None, None]

    changes = np.diff(series, axis=0)
    lagged_changes = [changes[lags - lag : -lag] for lag in range(1, lags + 1)]
    columns = np.hstack([*lagged_changes, series[lags:-1], changes[lags:]])
    # moments[i, j] has the products of series i's columns of the Dickey–Fuller regression with those of series j.
    moments = (columns.T @ columns).reshape(lags + 2, n, lags + 2, n).transpose(1, 3, 0, 2)
    residual_moments = moments[i, i] - slopes * (moments[i, j] + moments[j, i]) + slopes**2 * moments[j, j]
    # The factor's last row ends with the part of the change that the level explains, and the norm of the errors.
    factor = np.linalg.cholesky(residual_moments)
    degrees_of_freedom = len(columns) - lags - 1
    return factor[:, -1, -2] / factor[:, -1, -1] * np.sqrt(degrees_of_freedom)


def pvalue(ratio: float) -> float:
    return mackinnonp(ratio, regression="ct", N=2)


def holm_rejections(ratios: np.ndarray, level: float) -> int:
    """How many of the sorted t-ratios Holm's rule rejects. It takes many steps at a time, as a p-value is slow."""
    rejected = 0
    while rejected < len(ratios):
        threshold = level / (len(ratios) - rejected)
        below = bisect(ratios, threshold, key=pvalue)
        if below == rejected:
            break
        rejected = below
    return rejected


def engle_granger(levels: np.ndarray, rng: np.random.Generator, lags: int = 1, level: float = 0.05) -> dict:
    ratios = np.sort(t_ratios(levels, lags))
    return {
        "stat": -ratios[0],
        "pvalue": min(len(ratios) * pvalue(ratios[0]), 1.0),
        "pairs": holm_rejections(ratios, level),
    }
