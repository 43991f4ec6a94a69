"""The rank, by counting the common trends: the most of the slowest combinations that have no relation among them."""

from collections.abc import Callable
from functools import lru_cache

import numpy as np

from hdcoint.canonical.whitening import inverse_root
from hdcoint.robust.null.model import NullModel
from hdcoint.robust.searches import largest_score

# The fastest of s walks has a variance ratio near 13 s/T. Below this many s/T, a combination is too slow to test.
SLOW = 5


def relations(
    fitted: NullModel,
    logs: np.ndarray,
    signs: np.ndarray,
    level: float,
    done: Callable[[int], object] = lambda count: None,
) -> np.ndarray:
    """A basis of the relations, as columns. ``logs`` and ``signs`` are those of the whole panel's test."""
    if largest_score.pvalue(logs) > level:
        return np.empty((fitted.n, 0))
    speeds, vectors = _slowest_first(fitted, by_ratio=True)

    @lru_cache(1)
    def slowest(size: int) -> NullModel:
        return NullModel(fitted.differences @ vectors[:, :size])

    def related(size: int, both: bool = False) -> bool:
        # Each of the two stages below can overshoot, so each gets half the level, if the draws allow that.
        at = level / 2 if both else max(level / 2, 1 / (len(signs) + 1))
        part = slowest(size)
        found = largest_score.until_settled(part, signs, at, part.whole if both else part.ratio)
        done(1)
        return largest_score.pvalue(found) <= at

    # The slowest few of many walks predict each other like a sine and a cosine, which the likelihood ratio would take
    # for a relation. So the variance ratio comes near the count first, and only then do both look for slower relations.
    # The slowest of very many walks are also so smooth that their fitted lags can go wild, so they are not tested at all.
    trends = first(lambda size: fitted.t * speeds[size - 1] > SLOW * size and related(size), fitted.n) - 1
    # If only a likelihood ratio saw the relation, the fastest combination is not it.
    if trends == fitted.n - 1 and largest_score.pvalue(logs[:, ::2]) > level:
        vectors = _slowest_first(fitted, by_ratio=False)[1]
        slowest.cache_clear()
    while trends and related(trends, both=True):
        trends -= 1
    return vectors[:, trends:]


def _slowest_first(fitted: NullModel, by_ratio: bool) -> tuple[np.ndarray, np.ndarray]:
    """The variance ratios of N combinations, or else their squared correlations with the changes; and their weights."""
    stack, n = fitted.data.filtered.mixed(fitted.mixing), fitted.n
    if by_ratio:
        levels, explained = stack.xx[0], stack.dd[0]
    else:
        gram = np.triu(stack.given_predictors()[0])
        gram += np.triu(gram, 1).T
        lags, rest = slice(0, -2 * n), slice(-2 * n, None)
        gram = gram[rest, rest] - gram[rest, lags] @ np.linalg.lstsq(gram[lags, lags], gram[lags, rest])[0]
        levels, explained = gram[:n, :n], gram[:n, n:] @ np.linalg.lstsq(gram[n:, n:], gram[n:, :n])[0]
    white = inverse_root(levels)
    values, vectors = np.linalg.eigh(white.T @ explained @ white)
    vectors = white @ vectors
    # Each loses its fit on the faster ones. Given the lags, they could all lie close to one relation.
    white = inverse_root(stack.xx[0])
    vectors = white @ np.linalg.qr(np.linalg.solve(white, vectors[:, ::-1]))[0][:, ::-1]
    vectors = vectors if fitted.mixing is None else fitted.mixing @ vectors
    return values, vectors / fitted.standardised.scale[:, None]


def first(holds: Callable[[int], bool], n: int) -> int:
    """The least size at which it holds, given that it does at n, in about log n tries.

    The lower half is tried from below, because with very many relations a test can take them for lags.
    """
    low, high, stride = 0, n, 1
    while (size := low + 1 + low // 8 * 3) <= min(max(n // 2, 12), n - 1):
        if holds(size):
            high = size
            break
        low = size
    while high - low > 1:
        size = max(high - stride, (low + high) // 2)
        low, high, stride = (low, size, 2 * stride) if holds(size) else (size, high, n)
    return high
