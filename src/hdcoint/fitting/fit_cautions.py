"""The warnings of a fit, of its tests and of its forecasts. docs/reliability.md has the experiments behind their bounds."""

from dataclasses import replace

import numpy as np

from hdcoint.distributions import johansen_limit
from hdcoint.fitting.likelihood import Fitted
from hdcoint.inference.failed_assumptions import DATES_PER_REGRESSOR
from hdcoint.inference.johansen.cautions import MOST_BIAS
from hdcoint.inference.johansen.vecm import Vecm
from hdcoint.inference.results import p_equals
from hdcoint.panels import autocorrelation
from hdcoint.panels.volatility import volatility
from hdcoint.robust.doubts import of_bad_ticks
from hdcoint.runtime.option_names import option

# The size of the bootstrap is known to hold up to this many series,
MOST_TESTED_SERIES = 12
# with at least this many observations for each coefficient of an unrestricted equation.
LEAST_DATES_FOR_TESTS = 8
# A relation is weak unless the max-eigenvalue test sees it at this level. A judgement.
CLEAR_LEVEL = 0.01
# Each coefficient of an equation adds about 1/T to the variance of its forecast. Beyond this share in all, a
# forecast gets a warning. A judgement.
MOST_ADDED_VARIANCE = 0.05

NO_DRAWS = (
    "The model under the restriction is explosive, so the bootstrap has no draws and no p-value. "
    "Only the asymptotic one is given."
)


def of_fit(fitted: Fitted, given: bool) -> list[str]:
    panel = fitted.panel
    found = panel.cautions + panel.beyond_unit_roots + _explosive(fitted) + _too_few_lags(fitted)
    if fitted.rank == 0:
        return found
    found += of_bad_ticks(
        panel, "That one date can decide α, and hide who adjusts. Correct the value, or drop the date."
    )
    if given:
        found += _wandering(fitted)
    else:
        found += _weak(
            fitted, "The standard errors are then far too small, and too many series seem to adjust."
        )
    if fitted.model.k * panel.n**2 > MOST_BIAS * fitted.observations:
        found.append(
            f"With N = {panel.n}, k = {fitted.model.k} and {fitted.observations} observations, the standard errors "
            "are too small, since they come from a limit with many more dates."
        )
    if volatility(fitted.estimates.residuals).changes:
        found.append(
            "Volatility changes over the sample. The standard errors and the forecast intervals assume that it does "
            "not. The bootstrap allows for it, and the quick test of who adjusts does so in part."
        )
    return found


def _pvalue_of_last_relation(model: Vecm, rank: int) -> float:
    """The asymptotic p-value of the max-eigenvalue test of one relation fewer against this rank."""
    _, stat = model.statistics(rank - 1)
    trends = model.levels.shape[1] - rank + 1
    return float(johansen_limit.pvalue(stat, "max_eig", model.deterministic, trends))


def _weak(fitted: Fitted, consequence: str) -> list[str]:
    """A warning if the data hardly show so many relations, since β is then fitted to noise."""
    rank = fitted.rank
    pvalue = _pvalue_of_last_relation(fitted.model, rank)
    if pvalue <= CLEAR_LEVEL:
        return []
    return [
        f"A relation is weak: the max-eigenvalue test of rank {rank - 1} against {rank} has an asymptotic "
        f"{p_equals(pvalue)}. {consequence}"
    ]


def _wandering(fitted: Fitted) -> list[str]:
    """A warning unless Johansen's test on the given spreads alone finds them all stationary."""
    model = fitted.model
    # The limits of the free cases assume a trend of higher order, which a spread should not have.
    case = {"constant": "restricted_constant", "trend": "restricted_trend"}.get(
        model.deterministic, model.deterministic
    )
    spreads = model.levels @ fitted.estimates.beta[: fitted.panel.n]
    pvalue = _pvalue_of_last_relation(replace(model, levels=spreads, deterministic=case), fitted.rank)
    if pvalue <= CLEAR_LEVEL:
        return []
    return [
        f"A given spread does not clearly revert: a test of a unit root has an asymptotic {p_equals(pvalue)}. If it does "
        f"not, too many series seem to adjust. If it reverts to a line, set {option('deterministic', 'restricted_trend')}."
    ]


def _too_few_lags(fitted: Fitted) -> list[str]:
    k = fitted.model.k
    if fitted.observations < DATES_PER_REGRESSOR * fitted.coefficients + autocorrelation.SPARE_DATES:
        return []
    # The check looks at two further lags, which cost two dates.
    known = np.linalg.qr(fitted.regressors[2:]).Q
    if not autocorrelation.beyond(fitted.panel.differences, k, known):
        return []
    return [
        f"The changes are autocorrelated beyond what k = {k} allows. A series can then seem to adjust although it does "
        "not, by any of the tests. Try a larger k, or seasons."
    ]


def _explosive(fitted: Fitted) -> list[str]:
    if not fitted.estimates.explodes:
        return []
    return [
        f"The fitted model is explosive, with a root of {fitted.estimates.root:.3f}. If the series grow "
        "exponentially, take logarithms. Otherwise try another rank or k."
    ]


def of_test(fitted: Fitted) -> list[str]:
    """The warnings of a test on that fit."""
    n = fitted.panel.n
    k = fitted.model.k
    observations = fitted.observations
    found = _too_few_lags(fitted)
    if n <= MOST_TESTED_SERIES and observations >= LEAST_DATES_FOR_TESTS * k * n:
        return found + _weak(
            fitted, "The bootstrap is then not known to hold its size, and has little power."
        )
    return [
        *found,
        f"With N = {n}, k = {k} and {observations} observations, the bootstrap is not known to hold its size, and may "
        f"reject too often. It held in simulations up to N = {MOST_TESTED_SERIES}, with at least "
        f"{LEAST_DATES_FOR_TESTS}kN observations.",
    ]


def of_forecast(fitted: Fitted) -> list[str]:
    coefficients = fitted.coefficients
    found = _explosive(fitted)
    if coefficients > MOST_ADDED_VARIANCE * fitted.observations:
        found.append(
            f"Each equation has {coefficients} coefficients for {fitted.observations} observations. Forecasts from so "
            "many are often worse than a random walk's, which is the last value, and their intervals are too narrow."
        )
    return found
