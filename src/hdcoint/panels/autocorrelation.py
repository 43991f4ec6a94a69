"""Do the differences have more short-run dynamics than a VAR(k) allows?"""

import math
from functools import partial

import numpy as np

from hdcoint.canonical.regressors import demean, less


def autocorrelated(differences: np.ndarray, k: int) -> float:
    """The share of series whose own differences are autocorrelated beyond lag k − 1, or 0 if that is harmless.

    A series counts when its partial autocorrelations at the next two lags pass a 1% test that allows for
    changing volatility. A few such series matter only if one has plain momentum: a relation gives the opposite.
    """
    sample = _sample(differences)
    t, n = sample.shape
    if t < 4 * k + 20:
        return 0
    lags = _lags(sample, k, (*range(1, k + 2), 0))
    # Relations also make differences autocorrelated, and with few series they can be allowed for.
    if 20 * n <= t:
        lags = less(np.linalg.qr(demean(sample.cumsum(axis=0)[k:-1]))[0], lags)
    return _share(lags)


def beyond(differences: np.ndarray, k: int, known: np.ndarray) -> bool:
    """The same question, given the model's own orthonormal regressors for the dates from k + 1 on."""
    sample, (rows, count) = _sample(differences), known.shape
    return bool(_share(less(known, _lags(sample, k, (k, k + 1, 0))), (1 - count / rows) ** 0.5))


def _sample(differences: np.ndarray) -> np.ndarray:
    return demean(differences[:, :: math.ceil(differences.shape[1] / 200)])


def _lags(sample: np.ndarray, k: int, lags: tuple[int, ...]) -> np.ndarray:
    return np.stack([sample[k + 1 - lag : len(sample) - lag] for lag in lags])


def _share(lags: np.ndarray, shrink: float = 1) -> float:
    """The blocks, which are overwritten, are the lags that are allowed, the two that are tested, and the differences."""
    dot, n = partial(np.einsum, "...ti,...ti->...i"), lags.shape[2]
    # Gram and Schmidt's steps, for all series at once. The differences lose only the allowed lags.
    for j, lag in enumerate(lags[:-2]):
        squares = dot(lag, lag) + 1e-300
        for later in lags[j + 1 : None if j < len(lags) - 3 else -1]:
            later -= lag * (dot(lag, later) / squares)
    terms = lags[-3:-1] * lags[-1]
    scores = shrink * terms.sum(axis=1) / (np.sqrt(dot(terms, terms)) + 1e-300)
    count = int((np.square(scores).sum(axis=0) > -2 * math.log(0.01)).sum())
    return count / n if count >= max(min(n, 3), n / 4) or scores.max() > 5.5 else 0
