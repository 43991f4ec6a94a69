"""What the frozen distributions share. ``scipy.stats`` itself takes longer to load than a test to run."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

# The Gauss–Legendre nodes of an expectation. A judgement.
NODES = 200


class Frozen(ABC):
    """A continuous law with the methods of a frozen ``scipy.stats`` distribution."""

    @abstractmethod
    def support(self) -> tuple[float, float]: ...

    # The next three methods see only arguments strictly inside their domain.
    @abstractmethod
    def _pdf(self, x: np.ndarray) -> np.ndarray: ...

    @abstractmethod
    def _cdf(self, x: np.ndarray) -> np.ndarray: ...

    @abstractmethod
    def _ppf(self, q: np.ndarray) -> np.ndarray: ...

    def _sf(self, x: np.ndarray) -> np.ndarray:
        return 1 - self._cdf(x)

    def _extend(self, inner: Callable[..., np.ndarray], x: ArrayLike, below: float, above: float) -> Any:
        """``inner`` within the support, and a constant on each side of it. A scalar gives a scalar, and NaN gives NaN."""
        x = np.asarray(x, dtype=float)
        low, high = self.support()
        conditions = [x <= low, x >= high, (low < x) & (x < high)]
        return np.piecewise(x, conditions, [below, above, inner, np.nan])[()]

    def pdf(self, x: ArrayLike) -> Any:
        return self._extend(self._pdf, x, 0, 0)

    def cdf(self, x: ArrayLike) -> Any:
        return self._extend(self._cdf, x, 0, 1)

    def sf(self, x: ArrayLike) -> Any:
        return self._extend(self._sf, x, 1, 0)

    def ppf(self, q: ArrayLike) -> Any:
        q = np.asarray(q, dtype=float)
        low, high = self.support()
        conditions = [q == 0, q == 1, (q > 0) & (q < 1)]
        return np.piecewise(q, conditions, [low, high, self._ppf, np.nan])[()]

    def isf(self, q: ArrayLike) -> Any:
        return self.ppf(1 - np.asarray(q, dtype=float))

    def rvs(self, size: int | tuple[int, ...] | None = None, random_state: Any = None) -> Any:
        return self.ppf(np.random.default_rng(random_state).random(size))

    def expect(self, function: Callable[[np.ndarray], np.ndarray], low: float = 0, high: float = 1) -> float:
        """The integral of ``function`` between two quantiles, given as probabilities."""
        nodes, weights = np.polynomial.legendre.leggauss(NODES)
        # The substitution q = sin²θ flattens the quantile function's steep ends.
        angle = np.pi / 4 * (nodes + 1)
        values = function(self.ppf(low + (high - low) * np.sin(angle) ** 2))
        return float((high - low) * np.pi / 4 * (weights * np.sin(2 * angle)) @ values)

    def mean(self) -> float:
        return self.expect(lambda x: x)

    def var(self) -> float:
        return self.expect(np.square) - self.mean() ** 2

    def std(self) -> float:
        return self.var() ** 0.5
