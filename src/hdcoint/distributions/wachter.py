"""The Wachter law, the limit of the histogram of squared canonical correlations."""

from dataclasses import dataclass

import numpy as np

from hdcoint.distributions import edges
from hdcoint.distributions.frozen import Frozen

# This many halvings narrow an interval within (0, 1) to the precision of a double.
BISECTIONS = 55


@dataclass(frozen=True)
class Wachter(Frozen):
    p: float
    q: float

    def support(self) -> tuple[float, float]:
        return edges.support(self.p, self.q)

    def _pdf(self, x: np.ndarray) -> np.ndarray:
        """BG25 eq. (6)."""
        low, high = self.support()
        return (self.p + self.q) / (2 * np.pi) * np.sqrt((x - low) * (high - x)) / (x * (1 - x))

    def _cdf(self, x: np.ndarray) -> np.ndarray:
        # Split 1/(x(1 − x)) into 1/x + 1/(1 − x), and substitute tan²θ = (x − λ₋)/(λ₊ − x).
        low, high = self.support()
        rise = np.sqrt(x - low)
        fall = np.sqrt(high - x)
        area = np.arctan2(rise, fall)
        for a, b in ((low, high), (1 - low, 1 - high)):
            area = area - np.sqrt(a * b) * np.arctan2(np.sqrt(b) * rise, np.sqrt(a) * fall)
        return np.clip((self.p + self.q) / np.pi * area, 0, 1)

    def _ppf(self, q: np.ndarray) -> np.ndarray:
        lower_edge, upper_edge = self.support()
        low = np.full_like(q, lower_edge)
        high = np.full_like(q, upper_edge)
        for _ in range(BISECTIONS):
            middle = (low + high) / 2
            short = self._cdf(middle) < q
            low = np.where(short, middle, low)
            high = np.where(short, high, middle)
        return high


def wachter(p: float, q: float) -> Wachter:
    """The Wachter law with parameters p > 1 and q > 1 (BG25 Definition 2).

    Its density is (p + q) √((x − λ₋)(λ₊ − x)) / (2π x (1 − x)) between the edges
    λ± = (√(p (p + q − 1)) ± √q)² / (p + q)². Without cointegration, the squared canonical
    correlations of a VAR(k) follow ``wachter(2, T/N - k)``.

    Returns
    -------
    A frozen distribution with ``pdf``, ``cdf``, ``sf``, ``ppf``, ``rvs`` and ``support``.

    Examples
    --------
    >>> import hdcoint
    >>> [round(edge, 3) for edge in hdcoint.wachter(2, 4).support()]
    [0.038, 0.74]

    References
    ----------
    - Bykhovskaya and Gorin (2025), Asymptotics of cointegration tests for high-dimensional VAR(k), Review
      of Economics and Statistics, Definition 2 and Theorem 3.
    - Wachter (1980), The limiting empirical measure of multiple discriminant ratios, Annals of Statistics
      8.
    """
    if not (1 < p < np.inf and 1 < q < np.inf):
        raise ValueError(f"The Wachter law needs finite p > 1 and q > 1, not p = {p} and q = {q}.")
    return Wachter(float(p), float(q))


def null_law(n: int, t: int, k: int) -> Wachter:
    """The limit of the spectrum under no cointegration (BG25 Theorem 3)."""
    p, q = edges.parameters(n, t, k)
    return wachter(p, q)


def statistic_limits(law: Wachter, first: float = 0, last: float = 1) -> dict[str, float]:
    """BG25 Corollary 4: the limits of (1/N) Σ f(λᵢ) over the ranks from first·N to last·N."""
    terms = {
        "likelihood ratio": lambda x: -np.log1p(-x),
        "Pillai–Bartlett": lambda x: x,
        "Hotelling–Lawley": lambda x: x / (1 - x),
    }
    return {name: law.expect(term, 1 - last, 1 - first) for name, term in terms.items()}
