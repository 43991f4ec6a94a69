"""Our two corrections of the wild bootstrap under a restriction (docs/model.md, "The bootstrap").

A fitted model has clearer relations and calmer errors than the process behind it, so its draws are too tame.
"""

import numpy as np

from hdcoint.fitting.likelihood import Fitted
from hdcoint.inference.johansen.estimates import Estimates

# A date with a regressor of its own has a leverage of 1 and no residual. This bound keeps its factor finite.
MOST_LEVERAGE = 0.99


def weakened(fitted: Fitted) -> Estimates:
    """The estimates, with α shrunk by as much as fitting adds to each relation's strength, after James and Stein."""
    estimates = fitted.estimates
    _, levels = fitted.concentrated
    root = np.linalg.qr(levels @ estimates.beta).R
    covariance = estimates.residuals.T @ estimates.residuals / (fitted.observations - fitted.coefficients)

    # These are the loadings of whitened errors on orthonormal gaps, so each has a standard error of 1.
    loadings = np.linalg.solve(np.linalg.cholesky(covariance), estimates.alpha @ root.T)
    _, sizes, directions = np.linalg.svd(loadings, full_matrices=False)

    # Each free parameter of a relation adds about 1 to its squared size.
    free_in_alpha = fitted.panel.n - len(fitted.restriction.exogenous)
    free_in_beta = fitted.restriction.space.shape[1] - fitted.rank
    noise = free_in_alpha + free_in_beta
    kept = 1 - noise / np.maximum(sizes**2, noise)

    to_directions = root.T @ directions.T
    alpha = (estimates.alpha @ to_directions * kept) @ np.linalg.inv(to_directions)
    return fitted.model.given(alpha, estimates.beta)


def inflation(fitted: Fitted) -> np.ndarray:
    """For each date, 1/(1 − leverage). It turns a residual into that of a fit which leaves the date out."""
    basis = np.linalg.qr(fitted.regressors).Q
    leverages = np.square(basis).sum(axis=1, keepdims=True)
    return 1 / (1 - np.minimum(leverages, MOST_LEVERAGE))
