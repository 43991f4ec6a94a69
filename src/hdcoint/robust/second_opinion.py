"""A second opinion on a few series: Johansen's trace test with our wild bootstrap.

It sees more than the panel test in a short sample, and raises more false alarms.
"""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from hdcoint.inference.johansen import vecm
from hdcoint.panels.panel import Panel
from hdcoint.panels.spacing import seasonal_dummies
from hdcoint.robust.bootstrap import Bootstrap
from hdcoint.robust.constants import (
    ENOUGH_IN_TAIL,
    MOST_FOR_OPINION,
    OPINION_CYCLES,
    OPINION_EXTRA_LAGS,
    OPINION_RATIO,
    OPINION_SPARE,
)
from hdcoint.robust.searches import largest_score
from hdcoint.runtime.console import progress

# The draws of each rank start from one number, which is drawn from below this.
SEEDS = 2**63


def _least_differences(n: int) -> int:
    return OPINION_RATIO * n + OPINION_SPARE


def second_opinion(draws: Bootstrap, rng: np.random.Generator) -> dict[str, Any] | None:
    """There is no opinion if the panel is too wide or too short, or if its model is collinear or explosive."""
    panel = draws.panel
    level = draws.level
    period = draws.fitted.standardised.period
    n = panel.n
    if n > MOST_FOR_OPINION or panel.t < _least_differences(n):
        return None
    if panel.t < _least_differences(n) + OPINION_CYCLES * period:
        period = 1
    with_constant = _model(panel, period)
    with_trend = replace(with_constant, deterministic="restricted_trend")
    if _collinear(panel, with_trend) or with_constant.explodes(0):
        return None

    seed = int(rng.integers(SEEDS))
    with progress(None, "Second opinion") as done:

        def trace_logs(model: vecm.Vecm, rank: int, reps: int) -> np.ndarray:
            """A column with the logs of the data's trace statistic, and then of the draws'."""
            drawn = model.draws(rank, reps, np.random.default_rng([seed, rank]), done)
            return np.log(np.append(model.statistics(rank)[0], drawn[:, 0]))[:, None]

        # At rank 0 the two models are one, and have the same draws. The one that stands out more counts the rank.
        models = (with_constant, with_trend) if draws.deterministic == "trend" else (with_constant,)
        logs = np.hstack([trace_logs(model, 0, draws.reps) for model in models])
        pvalue = largest_score.pvalue(logs)
        model = models[largest_score.scores(logs)[0].argmax()]

        rank = 1 if pvalue <= level else 0
        fewer_draws = min(draws.reps, math.ceil(ENOUGH_IN_TAIL / level) - 1)
        while 0 < rank < n and not model.explodes(rank):
            if largest_score.pvalue(trace_logs(model, rank, fewer_draws)) > level:
                break
            rank += 1
    return {
        "pvalue": pvalue,
        "rank": rank,
        "k": model.k,
        "deterministic": model.deterministic,
        "seasons": period,
    }


def _model(panel: Panel, period: int) -> vecm.Vecm:
    """The model with a constant, weighted dates and seasonal dummies, at a little more than AIC's order."""
    dummies = seasonal_dummies(panel.spacing.places, period)
    longest = vecm.Vecm(panel.values, dummies, vecm.most_lags(panel.n, panel.t), "constant").weighted()
    return replace(longest, k=longest.best_order("aic") + OPINION_EXTRA_LAGS)


def _collinear(panel: Panel, model: vecm.Vecm) -> bool:
    blocks = model.blocks(panel.values)
    labels = ["a term"] * sum(block.shape[1] for block in blocks)
    try:
        panel.angles(blocks, labels)
    except ValueError:
        return True
    return False
