"""What a fit says of the long run: standard errors, the spreads' lines and half-lives, and the common trends."""

import numpy as np
import pandas as pd

from hdcoint.canonical.qr import triangular_factor
from hdcoint.canonical.regressors import DETERMINISTIC
from hdcoint.fitting.likelihood import Fitted
from hdcoint.robust import spreads as reversion
from hdcoint.robust.null import seasons


def alpha_errors(fitted: Fitted) -> np.ndarray:
    """The standard errors of least squares, given β. β converges so much faster that its own error drops out."""
    spreads = fitted.short_levels @ fitted.estimates.beta
    variances = np.outer(fitted.estimates.covariance.diagonal(), _inverse_diagonal(spreads))
    return np.sqrt(variances) * fitted.panel.scale[:, None]


def beta_errors(fitted: Fitted, estimated: np.ndarray) -> np.ndarray:
    """The standard errors of the ``estimated`` rows of β, and 0 in the rows that are fixed.

    The covariance of those rows is (R₁′R₁)⁻¹ ⊗ (α′Σ⁻¹α)⁻¹, with their columns of R₁ (Johansen 1995, §13.3).
    """
    in_data_units = np.linalg.solve(fitted.units.T, fitted.short_levels.T).T
    white_alpha = np.linalg.solve(np.linalg.cholesky(fitted.estimates.covariance), fitted.estimates.alpha)
    variances = np.outer(_inverse_diagonal(in_data_units[:, estimated]), _inverse_diagonal(white_alpha))
    errors = np.zeros(fitted.estimates.beta.shape)
    errors[estimated] = np.sqrt(variances)
    return errors


def _inverse_diagonal(columns: np.ndarray) -> np.ndarray:
    """The diagonal of (X′X)⁻¹."""
    inverse_root = np.linalg.inv(triangular_factor([columns]))
    return np.square(inverse_root).sum(axis=1)


def lines(fitted: Fitted, spreads: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The intercept and the slope per row of the line to which each spread reverts.

    A restricted term is part of β. The free terms are fitted to the spread by least squares.
    """
    free, restricted = DETERMINISTIC[fitted.model.deterministic]
    powers = np.vander(np.arange(len(spreads), dtype=float), 2, increasing=True)
    coefficients = np.zeros((2, fitted.rank))
    coefficients[list(restricted)] = -fitted.beta[fitted.panel.n :]
    rest = spreads - powers @ coefficients
    coefficients[list(free)] = np.linalg.lstsq(powers[:, list(free)], rest)[0]
    intercept, trend = coefficients
    return intercept, trend


def half_lives(gaps: np.ndarray, places: np.ndarray, period: int | None) -> np.ndarray:
    """The half-life of each gap's own autoregression, less its seasonal means. Without a ``period``, the gaps tell it."""
    if gaps.size == 0:
        return np.empty(0)
    if period is None:
        changes = np.diff(gaps, axis=0)
        period = seasons.best_period(changes / changes.std(axis=0), np.ones(len(changes)), places)
    if period > 1:
        gaps = gaps - pd.DataFrame(gaps).groupby(places % period).transform("mean").to_numpy()
    return reversion.half_lives(gaps / gaps.std(axis=0))


def trend_weights(fitted: Fitted) -> pd.DataFrame:
    """Gonzalo and Granger's factors α⊥′X, in the basis that makes each the permanent part of one series.

    The permanent part of the data is X − α(β′α)⁻¹β′X. Those of the series for which no relation is solved span it.
    """
    panel = fitted.panel
    alpha = fitted.estimates.alpha
    beta = fitted.estimates.beta[: panel.n]
    permanent = np.eye(panel.n) - beta @ np.linalg.solve(alpha.T @ beta, alpha.T)
    anchors = np.delete(np.arange(panel.n), fitted.own)
    weights = permanent[:, anchors] * panel.scale[anchors] / panel.scale[:, None]
    columns = [f"trend of {panel.names[series]}" for series in anchors]
    return pd.DataFrame(weights, panel.labels, columns)
