"""Engle and Granger's test (1987, Econometrica 55) on every pair, with Holm's correction.

Each series is regressed on a constant, a trend and each later series. The residual gets a Dickey–Fuller regression
with a fixed number of lagged differences, and its t-ratio gets MacKinnon's asymptotic p-value.
`stat` is minus the least t-ratio, `pvalue` the least adjusted p-value, and `pairs` the number that Holm's rule rejects.

All three agree with statsmodels' `coint(trend="ct", maxlag=lags, autolag=None)` and `multipletests`.
Unchecked: the accuracy of MacKinnon's formula as far into the tail as a thousand pairs take it.
"""

from bisect import bisect
from functools import partial

import numpy as np
from statsmodels.tsa.adfvalues import mackinnonp


def t_ratios(levels: np.ndarray, lags: int) -> np.ndarray:
    """For the pairs i < j. A residual is linear in its two series, so its moments follow from the panel's."""
    terms = np.linalg.qr(np.vander(np.arange(len(levels), dtype=float), 2))[0]
    series, n = levels - terms @ (terms.T @ levels), levels.shape[1]
    (i, j), products, changes = np.triu_indices(n, 1), series.T @ series, np.diff(series, axis=0)
    slopes = (products[i, j] / products[j, j])[:, None, None]
    lagged = [changes[lags - lag : -lag] for lag in range(1, lags + 1)]
    columns = np.hstack([*lagged, series[lags:-1], changes[lags:]])
    moments = (columns.T @ columns).reshape(lags + 2, n, lags + 2, n).transpose(1, 3, 0, 2)
    factor = np.linalg.cholesky(
        moments[i, i] - slopes * (moments[i, j] + moments[j, i]) + slopes**2 * moments[j, j]
    )
    return factor[:, -1, -2] / factor[:, -1, -1] * np.sqrt(len(columns) - lags - 1)


def engle_granger(levels: np.ndarray, rng: np.random.Generator, lags: int = 1, level: float = 0.05) -> dict:
    ratios, pvalue = np.sort(t_ratios(levels, lags)), partial(mackinnonp, regression="ct", N=2)
    left, before = len(ratios), None
    while left and left != before:  # Holm's steps, many at a time
        left, before = len(ratios) - bisect(ratios, level / left, key=pvalue), left
    return {
        "stat": -ratios[0],
        "pvalue": min(len(ratios) * pvalue(ratios[0]), 1.0),
        "pairs": len(ratios) - left,
    }
