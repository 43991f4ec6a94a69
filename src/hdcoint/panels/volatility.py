"""Does the size of the shocks change over the sample?"""

import math
from typing import NamedTuple

import numpy as np

from hdcoint.canonical.qr import triangular_factor
from hdcoint.canonical.regressors import demean

# Each number below is a judgement.

# Volatility counts as changing when the test rejects at this level.
LEVEL = 0.001
# An evenly spaced sample of this many series shows a common change well enough.
MOST_SERIES = 200
# The test for clustering sums this many autocorrelations.
CLUSTERING_LAGS = 5
# A smaller p-value is reported as this one.
LEAST_PVALUE = 1e-8
# The ratio compares at most this many stretches, of at least SHORTEST_STRETCH dates if there are two such.
MOST_STRETCHES = 10
SHORTEST_STRETCH = 10
# This bound on 1 − leverage keeps a date of full leverage from dividing by zero.
LEAST_REMAINDER = 1e-12


class Volatility(NamedTuple):
    pvalue: float
    ratio: float  # of the most turbulent tenth of the sample to the calmest

    @property
    def changes(self) -> bool:
        return self.pvalue < LEVEL

    def describe(self) -> str:
        if not self.changes:
            return "There is no clear sign that volatility changes over the sample."
        return (
            f"Volatility changes over the sample: the most turbulent stretch is {self.ratio:.1f} times as "
            "volatile as the calmest. Asymptotic and simulated p-values can then be far too small."
        )

    def warnings(self, remedy: str) -> list[str]:
        return [f"{self.describe()} {remedy}"] if self.changes else []


def volatility(differences: np.ndarray) -> Volatility:
    """Test whether the sizes of the dates' shocks are exchangeable, as they are under the null.

    A date's size is its leverage, which no linear mixing changes. Its ranks feed a CUSUM test, for
    breaks, and the first five autocorrelations, for clustering; Bonferroni joins the two.
    """
    leverage = _leverage(differences)
    # The ranks are centred, and scaled to a sum of squares of 1.
    ranks = leverage.argsort().argsort() - (len(leverage) - 1) / 2
    ranks /= np.linalg.norm(ranks)
    pvalue = min(1, 2 * _break_pvalue(ranks), 2 * _clustering_pvalue(ranks))
    return Volatility(max(pvalue, LEAST_PVALUE), _ratio(leverage))


def _leverage(differences: np.ndarray) -> np.ndarray:
    """The diagonal of the hat matrix of the demeaned differences."""
    stride = math.ceil(differences.shape[1] / MOST_SERIES)
    sample = demean(differences[:, ::stride])
    basis = sample @ np.linalg.inv(triangular_factor([sample]))
    return np.vecdot(basis, basis)


def _break_pvalue(ranks: np.ndarray) -> float:
    """The CUSUM test, by the leading term of Kolmogorov's law for the largest excursion of a Brownian bridge."""
    excursion = abs(ranks.cumsum()).max()
    return 2 * math.exp(-2 * excursion**2)


def _clustering_pvalue(ranks: np.ndarray) -> float:
    """The one-sided test of the sum of the first autocorrelations, each of which has a variance of about 1/T."""
    total = sum(ranks[lag:] @ ranks[:-lag] for lag in range(1, CLUSTERING_LAGS + 1))
    score = total * math.sqrt(len(ranks) / CLUSTERING_LAGS)
    return math.erfc(score / math.sqrt(2)) / 2


def _ratio(leverage: np.ndarray) -> float:
    """The volatility of the most turbulent stretch of the sample, over that of the calmest."""
    # With leverage h, a date's squared size in the metric of the other dates is h / (1 − h).
    sizes = leverage / np.maximum(1 - leverage, LEAST_REMAINDER)
    count = min(MOST_STRETCHES, max(2, len(sizes) // SHORTEST_STRETCH))
    variances = [stretch.mean() for stretch in np.array_split(sizes, count)]
    return math.sqrt(max(variances) / min(variances))
