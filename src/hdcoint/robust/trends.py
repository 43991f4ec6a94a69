"""Count the common trends: the most of the slowest combinations that have no relation among them (docs/robust.md, "The rank")."""

from bisect import bisect_left
from collections.abc import Callable
from functools import partial

import numpy as np

from hdcoint.canonical.bases import triangular_basis
from hdcoint.canonical.whitening import inverse_root, whitener
from hdcoint.robust.bootstrap import Bootstrap, costly
from hdcoint.robust.constants import LEANING, STAGE_SHARE
from hdcoint.robust.null.model import ALL_LIKELIHOOD_RATIOS, NullModel
from hdcoint.robust.ratios import Stack
from hdcoint.robust.searches import largest_score, slow_waves


def relations(draws: Bootstrap, done: Callable[[int], object]) -> np.ndarray:
    """A basis of the relations, as columns of weights on the panel's series. ``done`` hears of each further test."""
    n = draws.panel.n
    level = draws.level
    if largest_score.pvalue(draws.logs) > level:
        return np.empty((n, 0))
    _, by_waves = slow_waves.slowest_first(draws.of_slow_waves)
    by_likelihood = _least_predictive_first(draws.fitted)

    def rejects(model: NullModel, measure: Callable[[Stack], np.ndarray], at: float) -> bool:
        logs = largest_score.until_settled(model, draws.signs, at, measure, hurried=True)
        done(1)
        return largest_score.pvalue(logs) <= at

    def waves_see_relation(size: int, at: float) -> bool:
        plain = slow_waves.plain_model(draws.of_slow_waves, by_waves[:, :size])
        return rejects(plain, partial(slow_waves.statistics, plain), at)

    def panel_test_sees_relation(vectors: np.ndarray) -> bool:
        # Sorted combinations differ in their autocorrelation by construction, which would pass for own lags.
        basis, _ = triangular_basis(vectors, draws.fitted.standardised.scale)
        model = draws.refit(basis)
        return rejects(model, model.statistics, level * STAGE_SHARE)

    # Step 1. Search for the most of the slowest combinations in whose slow waves there is no relation.
    trends = _last_without(partial(waves_see_relation, at=level), n, from_top=costly(n, draws.panel.t))

    # Step 2. The panel test sees more, but is less steady, so it needs the waves to lean its way. Either order may leave
    # some of a relation among its slowest combinations, so it must reject in both.
    while trends > 0 and waves_see_relation(trends, LEANING):
        if not all(panel_test_sees_relation(order[:, :trends]) for order in (by_likelihood, by_waves)):
            break
        trends -= 1

    # A relation that only a likelihood ratio saw is slow, and so is not among the fastest combinations.
    of_ratios = [column for column in range(draws.logs.shape[1]) if column not in ALL_LIKELIHOOD_RATIOS]
    seen_by_ratios = largest_score.pvalue(draws.logs[:, of_ratios]) <= level
    return (by_waves if seen_by_ratios else by_likelihood)[:, trends:]


def _last_without(sees_relation: Callable[[int], bool], n: int, from_top: bool) -> int:
    """The largest size below n that shows no relation, or 0, by bisection.

    With ``from_top``, steps that double first go down from n. That takes far fewer tests where the relations are few.
    """
    without = 0
    with_relation = n
    step = 1
    while from_top and step < with_relation:
        if not sees_relation(with_relation - step):
            without = with_relation - step
            break
        with_relation -= step
        step *= 2
    return without + bisect_left(range(without + 1, with_relation), True, key=sees_relation)


def _least_predictive_first(fitted: NullModel) -> np.ndarray:
    """The combinations of the panel's series, as columns, in the rising order of Johansen's eigenvalues."""
    white = whitener(fitted.data.changes[0])
    stack = fitted.data.filtered.mixed(white)
    explained, total = _canonical_moments(stack)
    root = inverse_root(total)
    vectors = root @ np.linalg.eigh(root.T @ explained @ root).eigenvectors

    # Each combination loses its fit on the later ones. Given the lags, they could all lie close to one relation.
    root = inverse_root(stack.xx[0])
    last_first = np.linalg.solve(root, vectors[:, ::-1])
    vectors = white @ root @ np.linalg.qr(last_first).Q[:, ::-1]
    return vectors / fitted.standardised.scale[:, None]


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
