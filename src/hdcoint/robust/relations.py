"""Single series and pairs that are plainly stationary, so that the fit of the lags can allow for them.

Their differences are negatively autocorrelated at every lag. Taken for short-run dynamics, that would hide them.
"""

import numpy as np

from hdcoint.robust import ratios
from hdcoint.robust.standardised import Standardised


def plain(changes: np.ndarray, levels: np.ndarray, standardised: Standardised, order: int) -> np.ndarray:
    """The levels of those that pass a Dickey–Fuller test with so many lags."""
    t, n = changes.shape
    among, terms = standardised.n, standardised.trend.shape[1]
    alone = _stationary(levels, among, terms, order)
    found = [levels[:, alone]]
    # A stationary series would pair with any other.
    changes, levels = np.delete(changes, alone, axis=1), np.delete(levels, alone, axis=1)
    if (n := n - len(alone)) > 1:
        table = ratios.table(ratios.Stack(changes[None], levels[None]).pairs()[0])
        first, second = np.unique(np.sort([np.arange(n), (table + table.T).argmax(axis=1)], axis=0), axis=1)
        weights = ratios.spreads(changes, levels, first, second)
        spreads = levels[:, first] * weights[:, 0] + levels[:, second] * weights[:, 1]
        found.append(spreads[:, _stationary(spreads, among * n / 2, terms, order)])
    return np.hstack(found)[:, : t // 10]


def _stationary(levels: np.ndarray, candidates: float, terms: int, order: int) -> np.ndarray:
    """The columns that pass, the clearest first, when they are the best of so many candidates."""
    changes = np.diff(levels, axis=0)
    t = len(changes)
    columns = [
        *(changes[order - lag : t - lag] for lag in range(1, order + 1)),
        levels[order:t],
        changes[order:],
    ]
    factor = np.asarray(np.linalg.qr(np.stack(columns).T, mode="r"))
    score = (
        -factor[:, -2, -1]
        * np.sign(factor[:, -2, -2])
        * np.sqrt(t - 2 * order)
        / (abs(factor[:, -1, -1]) + 1e-300)
    )
    # The Dickey–Fuller law with so many terms of trend is close to a normal one
    # with this mean and standard deviation, or wider if T is small.
    bound = (1.55 * np.sqrt(terms) + 0.75 * np.sqrt(2 * np.log(10 * candidates))) * (1 + 10 / t)
    return np.argsort(-score)[: (score > bound).sum()]
