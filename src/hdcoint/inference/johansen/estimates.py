"""The coefficients of an error-correction model, and the VAR in levels that they make."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

# A model is explosive if its draws would grow by more than this factor over the sample. A judgement.
MOST_GROWTH = 1000


@dataclass(frozen=True)
class Estimates:
    """α and β have a column for each relation, and the last row of β may be for a restricted term.

    Dates are rows, so the other matrices multiply from the right, and are the transposes of the model's.
    """

    alpha: np.ndarray
    beta: np.ndarray
    gammas: np.ndarray  # Γ₁ … Γ_{k−1}
    residuals: np.ndarray

    @property
    def var_matrices(self) -> np.ndarray:
        """The matrices A_j of the VAR in levels, X_t = Σ X_{t−j} A_j + …"""
        n = len(self.alpha)
        pi = self.beta[:n] @ self.alpha.T
        # A_j = Γ_j − Γ_{j−1}, with Γ₀ = −I − Π and Γ_k = 0.
        return np.diff([-np.eye(n) - pi, *self.gammas, np.zeros((n, n))], axis=0)

    @cached_property
    def covariance(self) -> np.ndarray:
        """The maximum-likelihood estimate of the errors' covariance, which divides by the number of observations."""
        return self.residuals.T @ self.residuals / len(self.residuals)

    @cached_property
    def root(self) -> float:
        """The largest modulus of a root of the VAR. With a common trend it is 1, unless the model is explosive."""
        stacked = np.vstack(list(self.var_matrices))
        size, n = stacked.shape
        companion = np.hstack([stacked, np.eye(size, size - n)])
        return float(abs(np.linalg.eigvals(companion)).max())

    @property
    def explodes(self) -> bool:
        """Whether draws from the model would grow by more than MOST_GROWTH."""
        dates = len(self.residuals) + len(self.gammas) + 1
        return self.root > MOST_GROWTH ** (1 / dates)
