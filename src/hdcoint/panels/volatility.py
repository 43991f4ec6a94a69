"""Does the size of the shocks change over the sample?"""

import math
from typing import NamedTuple

import numpy as np

from hdcoint.canonical.qr import triangular_factor
from hdcoint.canonical.regressors import demean


class Volatility(NamedTuple):
    pvalue: float
    ratio: float  # of the most turbulent tenth of the sample to the calmest

    @property
    def changes(self) -> bool:
        return self.pvalue < 0.001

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
    t, n = differences.shape
    sample = demean(differences[:, :: math.ceil(n / 200)])  # 200 series show a common change well enough
    leverage = np.vecdot(basis := sample @ np.linalg.inv(triangular_factor([sample])), basis)
    ranks = leverage.argsort().argsort() - (t - 1) / 2
    ranks /= np.linalg.norm(ranks)
    cusum = 2 * math.exp(-2 * abs(ranks.cumsum()).max() ** 2)
    clustering = sum(ranks[lag:] @ ranks[:-lag] for lag in range(1, 6)) * math.sqrt(t / 5)
    sizes = leverage / np.maximum(1 - leverage, 1e-12)
    stretches = [part.mean() for part in np.array_split(sizes, min(10, max(2, t // 10)))]
    pvalue = min(1, 2 * cusum, math.erfc(clustering / math.sqrt(2)))
    return Volatility(max(pvalue, 1e-8), math.sqrt(max(stretches) / min(stretches)))
