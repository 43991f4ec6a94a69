"""Plain relations: single series and pairs that are so clearly stationary that the fit of the lags allows for them.

Their differences are negatively autocorrelated at every lag. Taken for short-run dynamics, that would hide them.
"""

import numpy as np

from hdcoint.canonical.qr import TALL
from hdcoint.robust import ratios
from hdcoint.robust.constants import (
    DATES_PER_PLAIN_RELATION,
    DICKEY_FULLER_MEAN,
    DICKEY_FULLER_STD,
    DICKEY_FULLER_WIDENING,
    PLAIN_STRICTNESS,
)
from hdcoint.robust.null.standardise import Standardised


def stationary_levels(
    changes: np.ndarray, levels: np.ndarray, standardised: Standardised, order: int
) -> np.ndarray:
    """The levels of the series, and then of the pairs' spreads, that pass a Dickey–Fuller test with ``order`` lags."""
    t = len(changes)
    terms = standardised.terms(standardised.about[0]).shape[1]
    alone = _passing(changes, levels, standardised.n, terms, order)
    found = [levels[:, alone]]

    # A stationary series would pair with any other.
    changes = np.delete(changes, alone, axis=1)
    levels = np.delete(levels, alone, axis=1)
    left = changes.shape[1]
    if left > 1:
        pairs = _best_pairs(changes, levels)
        weights = ratios.best_weights(changes, levels, pairs)
        steps = (changes[:, pairs] * weights).sum(axis=2)
        spreads = (levels[:, pairs] * weights).sum(axis=2)
        candidates = standardised.n * left / 2
        found.append(spreads[:, _passing(steps, spreads, candidates, terms, order)])
    return np.hstack(found)[:, : t // DATES_PER_PLAIN_RELATION]


def _best_pairs(changes: np.ndarray, levels: np.ndarray) -> np.ndarray:
    """Each series with the partner that gives it the largest variance ratio. A row is a pair, and none comes twice."""
    table = ratios.table(ratios.Stack(changes[None], levels[None]).pair_ratios()[0])
    partners = (table + table.T).argmax(axis=1)
    pairs = np.sort([np.arange(len(partners)), partners], axis=0)
    return np.unique(pairs, axis=1).T


def _passing(
    changes: np.ndarray, levels: np.ndarray, candidates: float, terms: int, order: int
) -> np.ndarray:
    """The columns that pass, the clearest first, if they are the best of that many candidates.

    As in Benjamini and Hochberg's rule, the j-th clearest has a lower bound, and if it passes, so do all before it.
    """
    scores = dickey_fuller(changes, levels, order)
    clearest = np.argsort(-scores)
    places = np.arange(1, len(clearest) + 1)
    # The j-th largest of c normal variables is near √(2 ln(c/j)).
    tails = np.sqrt(2 * np.log(PLAIN_STRICTNESS * candidates / places))
    bounds = DICKEY_FULLER_MEAN * np.sqrt(terms) + DICKEY_FULLER_STD * tails
    widening = 1 + DICKEY_FULLER_WIDENING / len(changes)
    passed = places[scores[clearest] > bounds * widening]
    return clearest[: passed.max(initial=0)]


def dickey_fuller(changes: np.ndarray, levels: np.ndarray, order: int) -> np.ndarray:
    """Minus the augmented Dickey–Fuller t of each column, with ``order`` lags."""
    t = len(changes)
    lags = [changes[order - lag : t - lag] for lag in range(1, order + 1)]
    factor = _triangular_factors([*lags, levels[order:t], changes[order:]])
    # The level is the last regressor. So the factor's last column ends with its slope, in units of the slope's
    # standard error times σ, and with the length of the residuals.
    slopes = factor[:, -2, -1] * np.sign(factor[:, -2, -2])
    residual_length = abs(factor[:, -1, -1]) + 1e-300
    return -slopes * np.sqrt(t - 2 * order) / residual_length


def _triangular_factors(variables: list[np.ndarray]) -> np.ndarray:
    """For each series, the R of the QR of its variables. A long sample is factored in parts, which saves memory."""
    parts = []
    for start in range(0, len(variables[0]), TALL):
        rows = np.stack([each[start : start + TALL] for each in variables])
        parts.append(np.asarray(np.linalg.qr(rows.T, mode="r")))
    if len(parts) == 1:
        return parts[0]
    return np.asarray(np.linalg.qr(np.hstack(parts), mode="r"))
