"""The law of the sum of the r largest points of the Airy₁ process, read from the shipped table."""

from dataclasses import dataclass
from functools import cache
from numbers import Integral
from pathlib import Path

import numpy as np

from hdcoint.distributions.frozen import Frozen

# The table covers r from 1 to this, as BGK's does.
LARGEST_R = 10
# The table ends here. A tail probability equal to FLOOR means "at most FLOOR".
FLOOR = 1e-8
# Log-odds up to this size are the probabilities from about 0.001 to 0.999.
CENTRAL_LOG_ODDS = 7
# A row has a log-odds, the quantile there for each r, and then each quantile's slope in the log-odds.
TABLE = Path(__file__).with_suffix(".csv")


@cache
def _table() -> np.ndarray:
    return np.loadtxt(TABLE, delimiter=",", skiprows=1)


def _hermite(
    x: np.ndarray, xs: np.ndarray, ys: np.ndarray, slopes: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The cubic Hermite interpolant and its derivative, held constant beyond the ends."""
    i = np.clip(np.searchsorted(xs, x) - 1, 0, len(xs) - 2)
    width = xs[i + 1] - xs[i]
    u = np.clip((x - xs[i]) / width, 0, 1)
    secant = (ys[i + 1] - ys[i]) / width
    # The cubic is ys[i] + width (slopes[i] u + square u² + cube u³). It meets the value and the slope at both ends.
    square = 3 * secant - 2 * slopes[i] - slopes[i + 1]
    cube = slopes[i] + slopes[i + 1] - 2 * secant
    value = ys[i] + width * u * (slopes[i] + u * (square + u * cube))
    derivative = slopes[i] + u * (2 * square + 3 * u * cube)
    inside = (xs[0] <= x) & (x <= xs[-1])
    return value, np.where(inside, derivative, 0)


@dataclass(frozen=True)
class AirySum(Frozen):
    r: int

    def support(self) -> tuple[float, float]:
        return -np.inf, np.inf

    def _columns(self) -> np.ndarray:
        """The log-odds, the quantiles for this r, and their slopes."""
        return _table()[:, [0, self.r, LARGEST_R + self.r]].T

    def _log_odds(self, x: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """ln(F/(1 − F)) at x for the cdf F, and its derivative."""
        log_odds, quantiles, slopes = self._columns()
        return _hermite(x, quantiles, log_odds, 1 / slopes)

    def _pdf(self, x: np.ndarray) -> np.ndarray:
        log_odds, slope = self._log_odds(x)
        return slope / (2 + 2 * np.cosh(log_odds))

    def _cdf(self, x: np.ndarray) -> np.ndarray:
        log_odds, _ = self._log_odds(x)
        return np.clip(1 / (1 + np.exp(-log_odds)), FLOOR, 1 - FLOOR)

    def _sf(self, x: np.ndarray) -> np.ndarray:
        log_odds, _ = self._log_odds(x)
        return np.clip(1 / (1 + np.exp(log_odds)), FLOOR, 1 - FLOOR)

    def _ppf(self, q: np.ndarray) -> np.ndarray:
        log_odds = np.log(q) - np.log1p(-q)
        quantile, _ = _hermite(log_odds, *self._columns())
        return quantile


def gaps_from_shipped(table: np.ndarray) -> np.ndarray:
    """For each r, how far another table is from the shipped one.

    The columns are the largest gap in the quantiles from 0.001 to 0.999, and the largest relative
    gap in a tail probability down to the floor.
    """
    shipped = _table()
    gaps = abs(table - shipped)[:, 1 : LARGEST_R + 1]
    central = abs(shipped[:, 0]) <= CENTRAL_LOG_ODDS
    # A gap over the slope is a gap in the log-odds, and in a tail that is a relative gap in the probability.
    relative_gaps = gaps / shipped[:, LARGEST_R + 1 :]
    return np.column_stack([gaps[central].max(axis=0), relative_gaps.max(axis=0)])


def airy_sum(r: int) -> AirySum:
    """The law of a₁ + … + a_r, the limit of the Bykhovskaya–Gorin statistic.

    The points a₁ > a₂ > … of the Airy₁ process are the limit of the rescaled largest eigenvalues of a
    symmetric Gaussian matrix. The papers simulate the law of their sums. We compute it by quadrature.

    Parameters
    ----------
    r : int
        From 1 to 10. ``airy_sum(1)`` is the Tracy–Widom law F₁.

    Returns
    -------
    A frozen distribution with ``pdf``, ``cdf``, ``sf``, ``ppf``, ``isf`` and ``rvs``. Quantiles are
    good to 1e-6 from 0.001 to 0.999. Tail probabilities stop at 1e-8, which means "at most 1e-8".

    Examples
    --------
    >>> import hdcoint
    >>> print(f"{hdcoint.airy_sum(1).ppf(0.95):.4f}")
    0.9793

    References
    ----------
    - Bykhovskaya and Gorin (2025), Asymptotics of cointegration tests for high-dimensional VAR(k), Review
      of Economics and Statistics, Theorem 9.
    - Tracy and Widom (1996), On orthogonal and symplectic matrix ensembles, Communications in Mathematical
      Physics 177.
    """
    if isinstance(r, bool) or not isinstance(r, Integral) or not 1 <= r <= LARGEST_R:
        raise ValueError(
            f"r must be a whole number from 1 to {LARGEST_R}, not {r!r}. Beyond, use simulate_null."
        )
    return AirySum(int(r))
