"""The limit laws of Johansen's trace and max-eigenvalue statistics, for any number of common trends."""

import csv
from functools import cache
from pathlib import Path

import numpy as np
import scipy

# The table holds quantiles at these normal scores: probabilities from 0.0002 to 0.9998.
SCORES = np.arange(-14, 15) / 4
# Up to DIRECT common trends the quantiles are tabulated. Beyond, they are the leading term plus
# a combination of these powers of n, fitted on simulations that reach SIMULATED_UP_TO.
DIRECT = 12
SIMULATED_UP_TO = 200
POWERS = {"trace": np.array([1.0, 0, -1, -2]), "max_eig": np.array([1, 0, -1, -2]) / 3}
# P-values are extrapolated below 0.0002, and never reported below this.
FLOOR = 1e-8


def leading_term(statistic: str, n: int) -> float:
    """OW19 Theorem 2."""
    return 2.0 * n * n if statistic == "trace" else (3 + 2 * 2**0.5) * n


@cache
def _table() -> dict[tuple[str, str], np.ndarray]:
    groups: dict[tuple[str, str], list[list[str]]] = {}
    with Path(__file__).with_suffix(".csv").open(encoding="utf-8") as file:
        for case, statistic, _, *numbers in list(csv.reader(file))[1:]:
            groups.setdefault((case, statistic), []).append(numbers)
    return {key: np.array(rows, dtype=float) for key, rows in groups.items()}


def _roots(statistic: str, deterministic: str, n: int) -> np.ndarray:
    """Cube roots of the quantiles. These laws are close to gamma laws, so the roots are close to normal."""
    table = _table()[deterministic, statistic]
    if n <= DIRECT:
        return np.cbrt(table[:, n - 1])
    # Far beyond the simulated range, the surfaces of neighbouring scores can cross.
    return np.sort(np.cbrt(leading_term(statistic, n) + table[:, DIRECT:] @ n ** POWERS[statistic]))


def _through(x: np.ndarray | float, xs: np.ndarray, ys: np.ndarray) -> np.ndarray:
    """Interpolate linearly, and continue along the slope of the outer four intervals."""
    below, above = (ys[4] - ys[0]) / (xs[4] - xs[0]), (ys[-1] - ys[-5]) / (xs[-1] - xs[-5])
    return np.interp(x, xs, ys) + below * np.minimum(x - xs[0], 0) + above * np.maximum(x - xs[-1], 0)


def _is_chi_squared(deterministic: str, n: int) -> bool:
    # The one regressor left is then a polynomial, not a Brownian motion.
    return n == 1 and deterministic in ("constant", "trend")


def critical_value(statistic: str, deterministic: str, n: int, level: float) -> float:
    """The value that the limit for n common trends exceeds with probability ``level``."""
    if _is_chi_squared(deterministic, n):
        return float(scipy.special.chdtri(1, level))
    return float(_through(-scipy.special.ndtri(level), SCORES, _roots(statistic, deterministic, n)) ** 3)


def pvalue(value: np.ndarray | float, statistic: str, deterministic: str, n: int) -> np.ndarray:
    if _is_chi_squared(deterministic, n):
        return np.maximum(scipy.special.chdtrc(1, value), FLOOR)
    score = _through(np.cbrt(value), _roots(statistic, deterministic, n), SCORES)
    return np.maximum(scipy.special.ndtr(-score), FLOOR)
