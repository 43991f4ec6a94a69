"""Count the common trends: the most of the slowest combinations that have no relation among them (docs/robust.md, "The rank")."""

from collections.abc import Callable
from functools import lru_cache

import numpy as np

from hdcoint.canonical.whitening import inverse_root
from hdcoint.robust.constants import LEAST_FROM_BELOW, SLOW, STAGE_SHARE, STEP_GROWTH, STEP_SPAN
from hdcoint.robust.null.model import ALL_VARIANCE_RATIOS, NullModel
from hdcoint.robust.ratios import Stack
from hdcoint.robust.searches import largest_score


def relations(
    fitted: NullModel,
    logs: np.ndarray,
    signs: np.ndarray,
    level: float,
    done: Callable[[int], object] = lambda count: None,
) -> np.ndarray:
    """A basis of the relations, as columns. ``logs`` and ``signs`` are those of the panel test.

    ``done`` hears of each further test.
    """
    if largest_score.pvalue(logs) > level:
        return np.empty((fitted.n, 0))
    stack = fitted.data.filtered.mixed(fitted.mixing)
    speeds, vectors = _slowest_first(fitted, stack, above=stack.dd[0], below=stack.xx[0])
    stage_level = level * STAGE_SHARE

    @lru_cache(1)
    def model_of_slowest(size: int) -> NullModel:
        return NullModel(fitted.differences @ vectors[:, :size])

    def rejects(model: NullModel, measure: Callable[[Stack], np.ndarray], at: float) -> bool:
        pvalue = largest_score.pvalue(largest_score.until_settled(model, signs, at, measure))
        done(1)
        return pvalue <= at

    def ratio_sees_relation(size: int) -> bool:
        # The slowest of very many walks are so smooth that their fitted lags can go wild, so they are not tested.
        if fitted.t * speeds[size - 1] <= SLOW * size:
            return False
        model = model_of_slowest(size)
        least_pvalue = 1 / (len(signs) + 1)
        return rejects(model, model.variance_ratio, max(stage_level, least_pvalue))

    # Step 1. The variance ratio alone comes near the count. The slowest few of many walks predict each other like a
    # sine and a cosine, which the likelihood ratio would take for a relation.
    trends = least_size(ratio_sees_relation, fitted.n) - 1

    # Step 2. If only a likelihood ratio saw the relation, it is not the combination with the largest variance ratio.
    if trends == fitted.n - 1 and largest_score.pvalue(logs[:, ALL_VARIANCE_RATIOS]) > level:
        explained, total = _canonical_moments(stack)
        _, vectors = _slowest_first(fitted, stack, above=explained, below=total)
        model_of_slowest.cache_clear()

    # Step 3. Both statistics look for slower relations among the trends that are left.
    while trends > 0:
        model = model_of_slowest(trends)
        if not rejects(model, model.statistics, stage_level):
            break
        trends -= 1
    return vectors[:, trends:]


def _canonical_moments(stack: Stack) -> tuple[np.ndarray, np.ndarray]:
    """Johansen's S₁₀S₀₀⁻¹S₀₁ and S₁₁, given the predictors of the likelihood ratio."""
    n = stack.dd.shape[1]
    gram = np.triu(stack.given_predictors()[0])
    gram += np.triu(gram, 1).T
    predictors = slice(0, -2 * n)
    rest = slice(-2 * n, None)
    slopes = np.linalg.lstsq(gram[predictors, predictors], gram[predictors, rest])[0]
    residual = gram[rest, rest] - gram[rest, predictors] @ slopes

    levels = slice(0, n)
    changes = slice(n, None)
    slopes = np.linalg.lstsq(residual[changes, changes], residual[changes, levels])[0]
    return residual[levels, changes] @ slopes, residual[levels, levels]


def _slowest_first(
    fitted: NullModel, stack: Stack, above: np.ndarray, below: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The N eigenvalues of v′Av / v′Bv, rising, and their combinations of the data's series, as columns."""
    white = inverse_root(below)
    values, vectors = np.linalg.eigh(white.T @ above @ white)
    vectors = white @ vectors

    # Each combination loses its fit on the faster ones. Given the lags, they could all lie close to one relation.
    white = inverse_root(stack.xx[0])
    fastest_first = np.linalg.solve(white, vectors[:, ::-1])
    vectors = white @ np.linalg.qr(fastest_first)[0][:, ::-1]

    if fitted.mixing is not None:
        vectors = fitted.mixing @ vectors
    return values, vectors / fitted.standardised.scale[:, None]


def least_size(holds: Callable[[int], bool], n: int) -> int:
    """The least size at which the condition holds, given that it holds at n, in about log n tries."""
    low, high = _bracket_from_below(holds, n)
    return _narrow_from_above(holds, low, high)


def _bracket_from_below(holds: Callable[[int], bool], n: int) -> tuple[int, int]:
    """A size at which the condition fails, or 0, and a larger one at which it holds.

    The lower half is tried from below, because a test on very many relations can take them for lags.
    """
    limit = min(max(n // 2, LEAST_FROM_BELOW), n - 1)
    low = 0
    while True:
        step = 1 + STEP_GROWTH * (low // STEP_SPAN)
        size = low + step
        if size > limit:
            return low, n
        if holds(size):
            return low, size
        low = size


def _narrow_from_above(holds: Callable[[int], bool], low: int, high: int) -> int:
    """Step down from ``high`` in doubling strides. Once the condition fails, bisect."""
    stride = 1
    bisecting = False
    while high - low > 1:
        middle = (low + high) // 2
        size = middle if bisecting else max(high - stride, middle)
        if holds(size):
            high = size
            stride *= 2
        else:
            low = size
            bisecting = True
    return high
