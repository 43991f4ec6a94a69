"""The limit laws of Johansen's trace and max-eigenvalue statistics, for any number of common trends."""

import csv
from functools import cache
from pathlib import Path

import numpy as np
import scipy

# The table holds quantiles at these normal scores: probabilities from 0.0002 to 0.9998.
SCORES = np.arange(-14, 15) / 4
# Up to this many common trends, the quantiles are tabulated.
DIRECT = 12
# For more trends, a quantile is the leading term plus a combination of these powers of their number n.
POWERS = {"trace": np.array([1.0, 0, -1, -2]), "max_eig": np.array([1, 0, -1, -2]) / 3}
# The largest n of the simulations to which that combination is fitted.
SIMULATED_UP_TO = 200
# Beyond the table, a line continues with the slope of this many outer intervals: one unit of the normal score.
OUTER_INTERVALS = 4
# P-values are extrapolated below 0.0002, and never reported below this.
FLOOR = 1e-8


def leading_term(statistic: str, n: int) -> float:
    """How the limit law grows with the number n of common trends (OW19 Theorem 2)."""
    if statistic == "trace":
        return 2.0 * n * n
    return (3 + 2 * 2**0.5) * n


@cache
def _table() -> dict[tuple[str, str], np.ndarray]:
    """For each case and statistic, a row for each score: the quantiles up to DIRECT, then the coefficients of POWERS."""
    groups: dict[tuple[str, str], list[list[str]]] = {}
    with Path(__file__).with_suffix(".csv").open(encoding="utf-8") as file:
        lines = csv.reader(file)
        next(lines)  # the header
        for case, statistic, _score, *numbers in lines:
            groups.setdefault((case, statistic), []).append(numbers)
    return {key: np.array(rows, dtype=float) for key, rows in groups.items()}


def _roots(statistic: str, deterministic: str, n: int) -> np.ndarray:
    """Cube roots of the quantiles. These laws are close to gamma laws, so the roots are close to normal."""
    table = _table()[deterministic, statistic]
    if n <= DIRECT:
        return np.cbrt(table[:, n - 1])
    coefficients = table[:, DIRECT:]
    quantiles = leading_term(statistic, n) + coefficients @ n ** POWERS[statistic]
    # Far beyond the simulated range, the surfaces of neighbouring scores can cross.
    return np.sort(np.cbrt(quantiles))


def _through(x: np.ndarray | float, xs: np.ndarray, ys: np.ndarray) -> np.ndarray:
    """Interpolate linearly, and continue along the slope of the outer intervals."""
    low = OUTER_INTERVALS
    high = -1 - OUTER_INTERVALS
    slope_below = (ys[low] - ys[0]) / (xs[low] - xs[0])
    slope_above = (ys[-1] - ys[high]) / (xs[-1] - xs[high])
    below = slope_below * np.minimum(x - xs[0], 0)
    above = slope_above * np.maximum(x - xs[-1], 0)
    return np.interp(x, xs, ys) + below + above


def _is_chi_squared(deterministic: str, n: int) -> bool:
    # The one regressor left is then a polynomial, not a Brownian motion.
    return n == 1 and deterministic in ("constant", "trend")


def critical_value(statistic: str, deterministic: str, n: int, level: float) -> float:
    """The value that the limit for n common trends exceeds with probability ``level``."""
    if _is_chi_squared(deterministic, n):
        return float(scipy.special.chdtri(1, level))
    score = -scipy.special.ndtri(level)
    root = _through(score, SCORES, _roots(statistic, deterministic, n))
    return float(root**3)


def pvalue(value: np.ndarray | float, statistic: str, deterministic: str, n: int) -> np.ndarray:
    """The probability that the limit for n common trends exceeds the value."""
    if _is_chi_squared(deterministic, n):
        return np.maximum(scipy.special.chdtrc(1, value), FLOOR)
    score = _through(np.cbrt(value), _roots(statistic, deterministic, n), SCORES)
    return np.maximum(scipy.special.ndtr(-score), FLOOR)
