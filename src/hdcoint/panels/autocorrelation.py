"""Do the differences have more short-run dynamics than a VAR(k) allows?"""

import math

import numpy as np

from hdcoint.canonical.regressors import demean, less

# Each number below is a judgement. They decide a warning, and move no p-value.

# Of a wider panel, an evenly spaced sample of at most this many series is tested.
MOST_SERIES = 200
# The test needs T ≥ DATES_PER_LAG · k + SPARE_DATES.
DATES_PER_LAG = 4
SPARE_DATES = 20
# With this many dates for each series, all the lagged levels can be regressed out.
DATES_PER_LEVEL = 20
# The level of each series' own test.
LEVEL = 0.01
# Autocorrelation is widespread when this share of the series fail their test, and at least this many of them.
LEAST_SHARE = 0.25
LEAST_COUNT = 3
# A z-score above this is plain momentum, which matters even in a single series.
PLAIN_MOMENTUM = 5.5
# This keeps a column of zeros from dividing by zero.
TINY = 1e-300


def autocorrelated(differences: np.ndarray, k: int) -> float:
    """The share of series whose own differences are autocorrelated beyond lag k − 1, or 0 if that is harmless.

    A series counts when its partial autocorrelations at the next two lags pass a 1% test that allows for
    changing volatility. A few such series matter only if one has plain momentum: a relation gives the opposite.
    """
    sample = _sample(differences)
    t, n = sample.shape
    if t < DATES_PER_LAG * k + SPARE_DATES:
        return 0
    blocks = _lagged(sample, k, (*range(1, k + 2), 0))
    # Relations also make differences autocorrelated, and with few series they can be allowed for.
    if DATES_PER_LEVEL * n <= t:
        lagged_levels = demean(sample.cumsum(axis=0)[k:-1])
        basis, _ = np.linalg.qr(lagged_levels)
        blocks = less(basis, blocks)
    return _failing_share(_scores(blocks))


def beyond(differences: np.ndarray, k: int, known: np.ndarray) -> bool:
    """Whether autocorrelation remains, given the model's own orthonormal regressors for the dates from k + 1 on."""
    blocks = less(known, _lagged(_sample(differences), k, (k, k + 1, 0)))
    rows, regressors = known.shape
    # The scores shrink for the degrees of freedom that the regressors took.
    shrink = (1 - regressors / rows) ** 0.5
    return _failing_share(_scores(blocks, shrink)) > 0


def _sample(differences: np.ndarray) -> np.ndarray:
    stride = math.ceil(differences.shape[1] / MOST_SERIES)
    return demean(differences[:, ::stride])


def _lagged(sample: np.ndarray, k: int, lags: tuple[int, ...]) -> np.ndarray:
    """A block of dates × series for each lag, all on the dates from k + 1 on."""
    return np.stack([sample[k + 1 - lag : len(sample) - lag] for lag in lags])


def _scores(blocks: np.ndarray, shrink: float = 1) -> np.ndarray:
    """Each series' z-scores at the two tested lags, with White's standard errors: Σ x_t d_t / √Σ (x_t d_t)².

    The blocks are the allowed lags, then the two tested lags x, then the differences d. They are overwritten.
    """
    # These are views, which Gram and Schmidt's steps change in place, for all series at once.
    allowed = blocks[:-3]
    tested = blocks[-3:-1]
    differences = blocks[-1]
    for position, lag in enumerate(allowed):
        _regress_out(lag, blocks[position + 1 :])
    # Orthogonal tested lags give independent scores. The differences lose only the allowed lags.
    _regress_out(tested[0], tested[1:])
    terms = tested * differences
    return shrink * terms.sum(axis=1) / (np.sqrt(_dot(terms, terms)) + TINY)


def _regress_out(regressor: np.ndarray, blocks: np.ndarray) -> None:
    """Replace each series of each block by its residual on the same series of the regressor."""
    squares = _dot(regressor, regressor) + TINY
    for block in blocks:
        block -= regressor * (_dot(regressor, block) / squares)


def _dot(left: np.ndarray, right: np.ndarray) -> np.ndarray:
    """The sum of products over the dates, for each series."""
    return np.einsum("...ti,...ti->...i", left, right)


def _failing_share(scores: np.ndarray) -> float:
    """The share of series that fail the joint test of their two scores, or 0 if they are too few to matter."""
    n = scores.shape[1]
    critical_value = -2 * math.log(LEVEL)  # of χ² with two degrees of freedom
    failing = int((np.square(scores).sum(axis=0) > critical_value).sum())
    widespread = failing >= max(min(n, LEAST_COUNT), LEAST_SHARE * n)
    if widespread or scores.max() > PLAIN_MOMENTUM:
        return failing / n
    return 0
