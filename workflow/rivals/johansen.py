"""Johansen's sequence of trace tests with a restricted trend, and the lag order chosen by BIC.

This only calls the library, whose tests check it against urca and statsmodels.
"""

import warnings

import numpy as np

import hdcoint


def johansen(levels: np.ndarray, rng: np.random.Generator, correction: str | None = None) -> dict:
    with warnings.catch_warnings(action="ignore"):  # it warns of what the league is there to measure
        found = hdcoint.johansen(levels, "bic", "restricted_trend", correction=correction)
    return {
        "stat": found.trace[0],
        "pvalue": found.trace_pvalues[0],
        "rank": found.rank,
        "vectors": found.beta.iloc[:-1, : found.rank],  # the last row is the trend's
        "k": found.k,
    }
