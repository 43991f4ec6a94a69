"""A second opinion on a few series: Johansen's trace test with our wild bootstrap.

It sees more than the robust test in a short sample, and raises more false alarms.
"""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from hdcoint.inference.johansen import vecm
from hdcoint.panels.panel import Panel
from hdcoint.robust.searches import largest_score
from hdcoint.runtime.console import progress

MOST_SERIES = 12


def applies(n: int, t: int) -> bool:
    return n <= MOST_SERIES and t >= 4 * n + 8


def second_opinion(panel: Panel, period: int, level: float, reps: int, seed: int) -> dict[str, Any] | None:
    """``period`` is that of the seasons, or 1. None if the model is explosive, or the lags are collinear."""
    n, t = panel.n, panel.t
    seasons = vecm.seasonal_dummies(t + 1, period if t >= 4 * n + 8 + 2 * period else 1)
    longest = vecm.Vecm(panel.values, seasons, vecm.most_lags(n, t), "constant").weighted()
    # AIC stops too early on a moving average, so one more lag is kept.
    plain = replace(longest, k=longest.best_order("aic") + 1)
    models = plain, replace(plain, deterministic="restricted_trend")
    try:
        panel.angles(
            blocks := models[1].blocks(panel.values), ["a term"] * sum(each.shape[1] for each in blocks)
        )
    except ValueError:
        return None
    if plain.explodes(0):
        return None

    with progress(None, "Second opinion") as done:

        def logs(model: vecm.Vecm, rank: int, draws: int) -> np.ndarray:
            drawn = model.draws(rank, draws, np.random.default_rng([seed, rank]), done)
            return np.log(np.append(model.statistics(rank)[0], drawn[:, 0]))

        # At rank 0 the two models are one, and have the same draws. The one that stands out more counts the rank.
        both = np.column_stack([logs(model, 0, reps) for model in models])
        pvalue, model = largest_score.pvalue(both), models[largest_score.scores(both)[0].argmax()]
        rank, fewer = int(pvalue <= level), min(reps, math.ceil(10 / level) - 1)
        while (
            0 < rank < n
            and not model.explodes(rank)
            and largest_score.pvalue(logs(model, rank, fewer)[:, None]) <= level
        ):
            rank += 1
    return {
        "pvalue": pvalue,
        "rank": rank,
        "k": model.k,
        "deterministic": model.deterministic,
        "seasons": seasons.shape[1] + 1,
    }
