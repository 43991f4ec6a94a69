"""Maximum likelihood under a restriction on β or α, by reduced-rank regression (Johansen 1995, §7.2.1 and §8.2.1)."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from hdcoint.canonical import regressors
from hdcoint.canonical.bases import textbook_basis
from hdcoint.canonical.qr import Angles
from hdcoint.inference.johansen import alpha_beta
from hdcoint.inference.johansen.estimates import Estimates
from hdcoint.inference.johansen.vecm import Vecm
from hdcoint.panels.panel import Panel


@dataclass(frozen=True)
class Restriction:
    """β = Hφ, and rows of zeros in α for the exogenous series. H = I restricts nothing."""

    space: np.ndarray  # H, in the regressions' units
    exogenous: tuple[int, ...] = ()

    def blocks(self, unrestricted: list[np.ndarray]) -> list[np.ndarray]:
        """The changes of the exogenous series join the known regressors, and H combines the levels."""
        *known, changes, levels = unrestricted
        exogenous = changes[..., list(self.exogenous)]
        adjusting = changes[..., self._adjusting(changes.shape[-1])]
        return [*known, exogenous, adjusting, levels @ self.space]

    def estimates(self, model: Vecm, rank: int) -> Estimates:
        n = model.levels.shape[1]
        if not self.exogenous and np.array_equal(self.space, np.eye(len(self.space))):
            return model.at_rank(rank)
        angles = Angles(self.blocks(model.short_blocks))
        loadings, phi = angles.reduced_rank(rank)
        alpha = np.zeros((n, rank))
        alpha[self._adjusting(n)] = loadings
        return model.given(alpha, self.space @ phi)

    def _adjusting(self, n: int) -> list[int]:
        return [series for series in range(n) if series not in self.exogenous]


def space_of(weights: np.ndarray, panel: Panel, model: Vecm) -> np.ndarray:
    """H for a user's weights on the data. If they have no row for the model's restricted term, that term is free."""
    units = alpha_beta.to_data_units(panel, model.k, model.deterministic)
    if len(weights) < len(units):
        weights = np.pad(weights, (0, 1))
        weights[-1, -1] = 1
    # Only the span matters, and orthonormal columns keep the regressions as well conditioned as they were.
    return np.linalg.qr(np.linalg.solve(units, weights)).Q


@dataclass(frozen=True)
class Fitted:
    """A model with its estimates, which are in the regressions' units. Each relation is in the data's units."""

    panel: Panel
    model: Vecm
    restriction: Restriction
    estimates: Estimates
    own: np.ndarray  # a series for each relation, such that the relations can be solved for them

    @classmethod
    def of(
        cls, panel: Panel, model: Vecm, restriction: Restriction, rank: int, vectors: np.ndarray | None = None
    ) -> "Fitted":
        """Estimate the model. Its relations get the weights of ``vectors``, or else the textbook's basis."""
        estimates = restriction.estimates(model, rank)
        span = estimates.beta[: panel.n]
        sizes = panel.values.std(axis=0)
        basis, own = textbook_basis(span, sizes)
        if vectors is None:
            wanted = basis * panel.scale[own]
        else:
            wanted = vectors * panel.scale[:, None]

        # A change of basis leaves αβ′ as it is.
        change = np.linalg.solve(span[own], wanted[own])
        alpha = np.linalg.solve(change, estimates.alpha.T).T
        beta = np.vstack([wanted, estimates.beta[panel.n :] @ change])
        return cls(panel, model, restriction, replace(estimates, alpha=alpha, beta=beta), own)

    @property
    def rank(self) -> int:
        return len(self.own)

    @property
    def observations(self) -> int:
        return len(self.estimates.residuals)

    @property
    def coefficients(self) -> int:
        """How many coefficients each equation has, given β."""
        free, _ = regressors.DETERMINISTIC[self.model.deterministic]
        lags = (self.model.k - 1) * self.panel.n
        return len(free) + self.model.others.shape[1] + lags + self.rank

    @cached_property
    def units(self) -> np.ndarray:
        return alpha_beta.to_data_units(self.panel, self.model.k, self.model.deterministic)

    @property
    def beta(self) -> np.ndarray:
        """β in the data's units, with a last row for any restricted term."""
        return self.units @ self.estimates.beta

    @property
    def alpha(self) -> np.ndarray:
        """α in the data's units."""
        return self.estimates.alpha * self.panel.scale[:, None]

    @cached_property
    def concentrated(self) -> tuple[np.ndarray, np.ndarray]:
        """Johansen's R₀ and R₁: what the known regressors leave of the changes, and of the lagged levels."""
        *known, changes, levels = self.model.blocks(self.model.levels)
        basis = np.linalg.qr(np.hstack(known)).Q
        return regressors.less(basis, changes), regressors.less(basis, levels)

    @property
    def short_levels(self) -> np.ndarray:
        """A matrix with the sums of products of R₁, and only a few rows.

        The short blocks form a triangular factor, whose last rows hold what the known regressors leave.
        """
        *_, changes, levels = self.model.short_blocks
        return levels[-changes.shape[1] - levels.shape[1] :]

    @property
    def regressors(self) -> np.ndarray:
        """What explains the changes, given β: the deterministic terms, the lags and the gaps."""
        *known, _, levels = self.model.blocks(self.model.levels)
        return np.hstack([*known, levels @ self.estimates.beta])

    def by_series(self, values: np.ndarray) -> pd.DataFrame:
        """A table with a row for each series and a column for each relation. A restricted term's row is left out."""
        columns = alpha_beta.relation_names(self.rank)
        return pd.DataFrame(values[: self.panel.n], self.panel.labels, columns)
