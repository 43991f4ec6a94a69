"""Whether the Airy₁ law still fits a sum of r eigenvalues. The approximation here is ours.

Theorem 9 keeps r fixed as N grows. At a given N, the later eigenvalues lie well inside the spectrum, where neither its
density nor the statistic's terms are as at the edge. So the sum's centre moves, by more the larger r is.
"""

import numpy as np

from hdcoint.distributions import edges
from hdcoint.distributions.airy import airy_sum
from hdcoint.distributions.wachter import null_law
from hdcoint.runtime.option_names import option

# The size is judged at this level, and is off outside these bounds. They are the 2.5 points of "close" in the scorecard.
LEVEL = 0.05
LEAST_SIZE = 0.025
MOST_SIZE = 0.075


def approximate_size(n: int, t: int, k: int, r: int, finite_sample: bool, form: str) -> float:
    """The size at 5% if the statistic had its limit law, but moved as far as its typical value is from the limit's."""
    # On average, this many points lie above the typical place of the first, the second, and so on.
    above = np.arange(1, r + 1) - 0.75
    # The Airy₁ process has (2/3π)|x|^(3/2) points above x.
    limit_points = -((1.5 * np.pi * above) ** (2 / 3))
    # The constant uses up one of the T dates.
    eigenvalues = null_law(n, t - 1, k).ppf(1 - above / n)
    shift = edges.statistic(eigenvalues, n, t, k, finite_sample, form) - limit_points.sum()
    law = airy_sum(r)
    return float(law.sf(law.isf(LEVEL) - shift))


def warnings(method: str, n: int, t: int, k: int, r: int, finite_sample: bool, form: str) -> list[str]:
    """A warning, if the p-value is asymptotic and the sum has too many terms for that."""
    if method != "asymptotic" or r == 1:
        return []
    remedy = f"Use {option('pvalue', 'simulated')}, or a smaller r."
    if t - 1 <= (k + 1) * n:  # The spectrum then reaches 1, and the approximation has no law to work from.
        return [f"With r = {r} and so few dates, the asymptotic p-value is far off. {remedy}"]
    size = approximate_size(n, t, k, r, finite_sample, form)
    if LEAST_SIZE <= size <= MOST_SIZE:
        return []
    direction = "small" if size > LEVEL else "large"
    return [
        f"With r = {r} of {n} series, the asymptotic p-value is too {direction}: without cointegration, roughly {size:.0%} "
        f"of panels would get one below 0.05. {remedy}"
    ]
