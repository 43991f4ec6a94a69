"""Single series and pairs that are plainly stationary, so that the fit of the lags can allow for them.

Their differences are negatively autocorrelated at every lag. Taken for short-run dynamics, that would hide them.
"""

import numpy as np

from hdcoint.canonical.qr import TALL
from hdcoint.robust import ratios
from hdcoint.robust.null.standardise import Standardised


def stationary_levels(
    changes: np.ndarray, levels: np.ndarray, standardised: Standardised, order: int
) -> np.ndarray:
    """The levels of those that pass a Dickey–Fuller test with so many lags."""
    t, n = changes.shape
    among, terms = standardised.n, standardised.trend.shape[1]
    alone = _stationary(changes, levels, among, terms, order)
    found = [levels[:, alone]]
    # A stationary series would pair with any other.
    changes, levels = np.delete(changes, alone, axis=1), np.delete(levels, alone, axis=1)
    if (n := n - len(alone)) > 1:
        table = ratios.table(ratios.Stack(changes[None], levels[None]).pair_ratios()[0])
        pairs = np.unique(np.sort([np.arange(n), (table + table.T).argmax(axis=1)], axis=0), axis=1).T
        weights = ratios.spreads(changes, levels, pairs)
        steps, spreads = ((each[:, pairs] * weights).sum(axis=2) for each in (changes, levels))
        found.append(spreads[:, _stationary(steps, spreads, among * n / 2, terms, order)])
    return np.hstack(found)[:, : t // 10]


def _stationary(
    changes: np.ndarray, levels: np.ndarray, candidates: float, terms: int, order: int
) -> np.ndarray:
    """The columns that pass, the clearest first, when they are the best of so many candidates.

    As in Benjamini and Hochberg's rule, each one that passes lowers the bound for all.
    """
    best = np.argsort(-(scores := dickey_fuller(changes, levels, order)))
    # The Dickey–Fuller law with so many terms of trend is close to a normal one
    # with this mean and standard deviation, or wider if T is small.
    tails = np.sqrt(2 * np.log(10 * candidates / np.arange(1, len(best) + 1)))
    passed = scores[best] > (1.55 * np.sqrt(terms) + 0.75 * tails) * (1 + 10 / len(changes))
    return best[: np.flatnonzero(passed).max(initial=-1) + 1]


def dickey_fuller(changes: np.ndarray, levels: np.ndarray, order: int, *given: np.ndarray) -> np.ndarray:
    """Minus each column's t, with so many lags. What is ``given`` has the levels' shape, and joins the regressors."""
    t = len(changes)
    lags = (changes[order - lag : t - lag] for lag in range(1, order + 1))
    columns = [*lags, *(each[order:t] for each in (*given, levels)), changes[order:]]
    parts = [
        np.asarray(np.linalg.qr(np.stack([each[start : start + TALL] for each in columns]).T, mode="r"))
        for start in range(0, t - order, TALL)
    ]
    factor = np.asarray(np.linalg.qr(np.hstack(parts), mode="r")) if parts[1:] else parts[0]
    slopes = factor[:, -2, -1] * np.sign(factor[:, -2, -2])
    return -slopes * np.sqrt(t - 2 * order) / (abs(factor[:, -1, -1]) + 1e-300)
