"""Do the differences have more short-run dynamics than a VAR(k) allows?"""

import math

import numpy as np

from hdcoint.canonical.regressors import demean


def autocorrelated(differences: np.ndarray, k: int) -> float:
    """The share of series whose own differences are autocorrelated beyond lag k − 1, or 0 if that is harmless.

    A series counts when its partial autocorrelations at the next two lags pass a 1% test that allows for
    changing volatility. A few such series matter only if one has plain momentum: a relation gives the opposite.
    """
    sample = demean(differences[:, :: math.ceil(differences.shape[1] / 200)])
    t, n = sample.shape
    if t < 4 * k + 20:
        return 0
    lags = np.stack([sample[k + 1 - lag : t - lag].T for lag in (*range(1, k + 2), 0)], axis=2)
    # Relations also make differences autocorrelated, and with few series they can be allowed for.
    if 20 * n <= t:
        levels = np.linalg.qr(demean(sample.cumsum(axis=0)[k:-1]))[0]
        lags -= levels @ (levels.T @ lags)
    basis, factor = np.linalg.qr(lags[..., :-1])
    basis *= np.sign(factor.diagonal(axis1=1, axis2=2))[:, None]
    short, extra, now = basis[..., : k - 1], basis[..., k - 1 :], lags[..., -1:]
    terms = extra * (now - short @ (short.mT @ now))
    scores = terms.sum(axis=1) / (np.linalg.norm(terms, axis=1) + 1e-300)
    count = int((np.square(scores).sum(axis=1) > -2 * math.log(0.01)).sum())
    return count / n if count >= max(min(n, 3), n / 4) or scores.max() > 5.5 else 0
