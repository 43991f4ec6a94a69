"""Panels with a known error-correction model, for the tests of `fit_vecm`."""

import numpy as np
import pandas as pd
from statsmodels.datasets import danish_data

IN_STATSMODELS = {
    "none": "n",
    "restricted_constant": "ci",
    "constant": "co",
    "restricted_trend": "coli",
    "trend": "colo",
}
CASES = list(IN_STATSMODELS)
# Johansen and Juselius (1990): money, income, and the rates on bonds and on deposits.
DANISH = danish_data.load_pandas().data[["lrm", "lry", "ibo", "ide"]]


def cointegrated(rank=1, t=300, seed=0):
    """The first ``rank`` of a, b and c revert to d/20, each at a speed of its own. The others never adjust."""
    shocks = np.random.default_rng(seed).standard_normal((t + 1, 4))
    speeds = np.array([0.6, 0.1, 0.3, 0]) * (np.arange(4) < rank)
    levels = np.zeros((t + 1, 4))
    for date in range(1, t + 1):
        before = levels[date - 1]
        levels[date] = before - speeds * (before - before[3]) + shocks[date]
    dates = pd.date_range("1950-01-01", periods=t + 1, freq="QS" if t <= 1000 else "D")
    return pd.DataFrame(levels * [1, 1, 1, 20], dates, list("abcd"))
