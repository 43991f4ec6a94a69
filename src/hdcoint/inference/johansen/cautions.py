"""The notes and the warnings of Johansen's tests."""

import numpy as np
import pandas as pd

from hdcoint.canonical import regressors
from hdcoint.distributions import johansen_limit
from hdcoint.inference import pvalues
from hdcoint.inference.johansen import corrections, vecm
from hdcoint.panels.panel import Panel
from hdcoint.runtime.option_names import option, robust_test_name
from hdcoint.text import listing

# T Σ (Δs)² / Σ s² stays below this for about 99% of random walks s, and grows like T for a stationary series.
RANDOM_WALK_RATIO = 40
# The trace's bias, in standard deviations, grows like kN²/T. At this value, a 5% test has a size near 10%.
MOST_BIAS = 1 / 2
# Above this N/T, the test over-rejects even with a Bartlett correction (OW19 Table 2).
MOST_CORRECTED_RATIO = 0.3
# With fewer series than this, a bootstrap is the better remedy than the published test. A judgement.
MANY_SERIES = 10

# The cases whose limit assumes that the data have a trend, and the kind of that trend.
ASSUMED_TRENDS = {"constant": "linear", "trend": "quadratic"}


def notes(deterministic: str, correction: str | None, *, has_exog: bool, asymptotic: bool) -> list[str]:
    """What the p-values assume or leave out, whatever the data."""
    found = []
    if asymptotic and deterministic in ASSUMED_TRENDS:
        restricted = option("deterministic", f"restricted_{deterministic}")
        found.append(
            f"These p-values assume that the data have a {ASSUMED_TRENDS[deterministic]} trend. Without one, "
            f"the last tests over-reject; use {restricted}."
        )
    if asymptotic and has_exog:
        found.append(
            "The p-values ignore exog. They hold for stationary regressors and impulse dummies, not for shifts."
        )
    if "max_eig" not in corrections.STATISTICS[correction]:
        found.append(
            f"The {correction} correction is not defined for the max-eigenvalue test, which is left out."
        )
    return found


def of_exog(exog: pd.DataFrame) -> list[str]:
    """A warning that names the regressors which move as slowly as a random walk."""
    rows = len(exog)
    values = regressors.demean(exog.to_numpy(float))
    squared_steps = np.square(np.diff(values, axis=0)).sum(axis=0)
    squared_levels = np.square(values).sum(axis=0)
    # White noise has a ratio near 2T, so in a short sample the bound is T.
    bound = min(RANDOM_WALK_RATIO, rows)
    names = list(exog.columns[rows * squared_steps < bound * squared_levels])
    if not names:
        return []
    return [
        f"Like a random walk, a trend or a shift, this does not look stationary: {listing(names)}. The p-values then "
        "do not hold, and the test over-rejects. If it is a series, pass its differences as exog, or add it to the data."
    ]


def of_limit(panel: Panel, observations: int, k: int, correction: str | None) -> list[str]:
    """The warnings for p-values from the limit with N fixed."""
    n = panel.n
    found = (
        panel.cautions
        + panel.beyond_unit_roots
        + panel.volatility.warnings(f"Use {option('pvalue', 'wild')}.")
    )
    setting = f"With N/T = {n / observations:.3g} (N = {n}, k = {k}), this test is unreliable:"
    # The published test's limit is for many series.
    instead = "bykhovskaya_gorin" if n >= MANY_SERIES else option("pvalue", "wild")
    if k * n * n > MOST_BIAS * observations:
        if correction is None:
            found.append(f"{setting} it over-rejects. Use a correction, or {instead}.")
        elif correction == "reinsel_ahn":
            found.append(f"{setting} the Reinsel–Ahn correction overshoots. Use {instead}.")
        elif n > MOST_CORRECTED_RATIO * observations:
            found.append(f"{setting} even when corrected it over-rejects. Use {instead}.")
    if n > johansen_limit.SIMULATED_UP_TO:
        found.append(
            f"The limit laws were simulated up to N = {johansen_limit.SIMULATED_UP_TO}; "
            f"the p-values for N = {n} are extrapolated."
        )
    return found


def of_bootstrap(
    panel: Panel, model: vecm.Vecm, draws: list[np.ndarray | None], level: float, reps: int
) -> list[str]:
    """The warnings for bootstrap p-values. ``draws`` has None for each rank whose model is explosive."""
    found = panel.cautions + panel.beyond_unit_roots + pvalues.too_few("wild", reps, level)
    ranks = [rank for rank, drawn in enumerate(draws) if drawn is None]
    if ranks:
        found.append(
            f"The fitted model is explosive at rank {listing(ranks)}, so it has no draws and no p-value there. "
            "If the series grow exponentially, take logarithms."
        )
    if vecm.DATES_PER_COEFFICIENT * model.k * panel.n > panel.t:
        found.append(
            f"With k = {model.k} and N = {panel.n}, each equation has under four dates for a coefficient, so the "
            f"bootstrap's p-values are rough. Use {robust_test_name()}."
        )
    return found
