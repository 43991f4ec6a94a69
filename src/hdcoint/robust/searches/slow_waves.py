"""Variance ratios of the levels' slowest cosine waves, which short-run dynamics hardly reach (docs/robust.md, "The rank")."""

import math

import numpy as np

from hdcoint.canonical import gram
from hdcoint.canonical.whitening import inverse_root, whitener
from hdcoint.robust import ratios
from hdcoint.robust.constants import MISFIT, MOST_WAVE_LAGS, WAVE_LAG_DATES
from hdcoint.robust.null import model
from hdcoint.robust.null.model import NullModel
from hdcoint.robust.ratios import Stack


def slowest_first(fitted: NullModel) -> tuple[np.ndarray, np.ndarray]:
    """The N variance ratios of the data's slow waves, rising, and their combinations of the panel's series, as columns."""
    white = whitener(fitted.data.changes[0])
    changes, levels = fitted.data.mixed(white).slow_moments()
    root = inverse_root(levels[0])
    values, vectors = np.linalg.eigh(root.T @ changes[0] @ root)
    return values, white @ root @ vectors / fitted.standardised.scale[:, None]


def plain_model(fitted: NullModel, vectors: np.ndarray) -> NullModel:
    """The null model of the slow waves of these combinations."""
    lags = min(MOST_WAVE_LAGS, math.isqrt(fitted.t // WAVE_LAG_DATES))
    standardised = fitted.standardised
    return model.plain(standardised.combined(vectors * standardised.scale[:, None]), list(range(1, lags + 1)))


def statistics(plain: NullModel, stack: Stack) -> np.ndarray:
    """The largest and the mean variance ratio, with a row for each draw."""
    columns = []
    for version in stack.versions:
        changes, levels = version.filtered.slow_moments()
        columns += [gram.largest_ratio(changes, levels), ratios.mean_ratio(changes, levels)]
    found = np.column_stack(columns)
    # Only the data can have dynamics that the filter misses.
    return found * np.exp(-MISFIT) if stack is plain.data else found
