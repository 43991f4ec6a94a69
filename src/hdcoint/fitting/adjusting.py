"""Who adjusts: our quick test of each series' weak exogeneity, which needs no draws (docs/model.md, "Who adjusts")."""

import numpy as np
import pandas as pd
import scipy

from hdcoint.canonical.qr import ALMOST_ONE
from hdcoint.fitting.likelihood import Fitted


def table(fitted: Fitted, level: float) -> pd.DataFrame:
    """For each series, the share of its changes' variance that the gaps explain, and a test that this is 0."""
    changes, levels = fitted.concentrated
    changes = changes / np.linalg.norm(changes, axis=0)
    gaps = np.linalg.qr(levels @ fitted.estimates.beta).Q
    explained = np.square(gaps.T @ changes).sum(axis=0)

    freedom = fitted.observations - fitted.coefficients
    # Each gap explains a little by chance, which this takes off, as an adjusted R² does.
    beyond_chance = np.maximum(1 - (1 - explained) * (freedom + fitted.rank) / freedom, 0)

    pvalues = np.ones(fitted.panel.n)
    if fitted.rank > 0:
        # The ratio of the two score statistics corrects the likelihood ratio for changing volatility.
        robust_scores = np.array([_robust_score(gaps * series[:, None]) for series in changes.T])
        plain_scores = fitted.observations * explained
        log_ratios = _log_ratios(changes, levels @ fitted.restriction.space, fitted.rank)
        stats = freedom * log_ratios * robust_scores / plain_scores
        pvalues = scipy.special.chdtrc(fitted.rank, stats)
    columns = {"explained": beyond_chance, "pvalue": pvalues, "adjusts": pvalues <= level}
    return pd.DataFrame(columns, fitted.panel.labels)


def _robust_score(scores: np.ndarray) -> float:
    """Wooldridge's statistic: the squared sum of the dates' scores, in the metric of their own products."""
    total = scores.sum(axis=0)
    return total @ np.linalg.lstsq(scores.T @ scores, total)[0]


def _log_ratios(changes: np.ndarray, levels: np.ndarray, rank: int) -> np.ndarray:
    """For each series, the statistic of `test_exogeneity` over the observations. The changes have a norm of 1.

    With orthonormal levels, the eigenvalues λ are those of C′C, for the cosines C between the changes and the levels.
    Given one series' changes, whose cosines are c, they are those of C′C − cc′ in the metric I − cc′.
    """
    basis = np.linalg.qr(levels).Q
    cosines = np.linalg.qr(changes).Q.T @ basis
    products = cosines.T @ cosines
    identity = np.eye(len(products))

    def log_likelihood(known: np.ndarray) -> float:
        eigenvalues = scipy.linalg.eigvalsh(products - known, identity - known)
        return -np.log1p(-np.minimum(eigenvalues[-rank:], ALMOST_ONE)).sum()

    unrestricted = log_likelihood(0 * identity)
    restricted = [log_likelihood(np.outer(own, own)) for own in changes.T @ basis]
    return np.maximum(unrestricted - np.array(restricted), 0)
