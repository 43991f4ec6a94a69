"""A process, two estimators and a test for a cointegrating regression of one series on another."""

import numpy as np
import statsmodels.api as sm
from statsmodels.tsa.stattools import coint

SLOPE = 0.8


def draw(n, t, rng, rho, endogeneity):
    """y = 0.8 x + u for a random walk x. The spread u is an AR(1), whose shocks are correlated with those of x."""
    steps, noise = rng.standard_normal((2, t + 1))
    shocks = endogeneity * steps + np.sqrt(1 - endogeneity**2) * noise
    spread = np.zeros(t + 1)
    for date in range(1, t + 1):
        spread[date] = rho * spread[date - 1] + shocks[date]
    x = steps.cumsum()
    levels = np.column_stack([SLOPE * x + spread, x])
    if rho == 1:  # The spread is a random walk, so there is no relation and no true slope.
        return {"levels": levels, "rank": 0}
    return {"levels": levels, "rank": 1, "truth": {"slope": SLOPE}}


def estimate(levels, rng, leads_and_lags):
    """The slope and its 95% interval. Leads and lags of Δx make this Stock and Watson's dynamic OLS."""
    y, x = levels[1:].T
    steps = np.diff(levels[:, 1])
    shifts = range(-leads_and_lags, leads_and_lags + 1) if leads_and_lags else []
    regressors = np.column_stack([x, np.ones(len(x)), *(np.roll(steps, shift) for shift in shifts)])
    rows = slice(leads_and_lags, len(x) - leads_and_lags)  # The other rows would wrap around.
    fit = sm.OLS(y[rows], regressors[rows]).fit(cov_type="HAC", cov_kwds={"maxlags": round(len(x) ** 0.5)})
    low, high = fit.conf_int()[0]
    return {"slope": fit.params[0], "slope_low": low, "slope_high": high}


def engle_granger(levels, rng):
    """The p-value of Engle and Granger's test, with one lag."""
    y, x = levels.T
    _, pvalue, _ = coint(y, x, maxlag=1, autolag=None)
    return pvalue
