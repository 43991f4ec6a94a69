"""Whether spreads that were chosen and fitted on the early dates still revert on the rest, which are the hold-out."""

import numbers
from typing import Any

import numpy as np

from hdcoint.canonical import regressors
from hdcoint.dimensions import LEAST_DATES
from hdcoint.inference import resampling
from hdcoint.inference.results import to_json
from hdcoint.panels.faults import row_name
from hdcoint.panels.panel import Panel
from hdcoint.panels.spacing import seasonal_dummies
from hdcoint.robust import spreads
from hdcoint.robust.bootstrap import Bootstrap
from hdcoint.robust.constants import FAR_DRIFT, MOST_HELD_OUT
from hdcoint.robust.null import model
from hdcoint.robust.pairs import admit
from hdcoint.robust.phrases import weights_of
from hdcoint.robust.searches import largest_score
from hdcoint.runtime.console import progress
from hdcoint.runtime.option_names import option

Record = dict[str, Any]

# A spread whose steps in the hold-out are below this share of its size moves only by rounding: its prices are stale.
STALE = 1e-9


def first_row(rows: int, share: float) -> int:
    """The first row of a hold-out that has this share of the rows."""
    if not isinstance(share, numbers.Real) or not 0 < share < 1:
        given = f"{share:g}" if isinstance(share, float) else repr(share)
        raise ValueError(
            f"{option('holdout')} is the share of the dates to hold out, such as 0.3, not {given}."
        )
    late = round(share * rows)
    early = rows - late
    least = LEAST_DATES + 1
    if min(early, late) >= least:
        return early
    low = np.ceil(100 * least / rows) / 100
    high = np.floor(100 - 100 * least / rows) / 100
    remedy = (
        f"Choose a share from {low:g} to {high:g}." if low <= high else "The sample is too short for one."
    )
    raise ValueError(
        f"A hold-out of {share:g} leaves {early:,} dates to fit and {late:,} to test, and each part "
        f"needs at least {least}. {remedy}"
    )


def early_part(panel: Panel, start: int) -> Panel:
    try:
        return admit(panel.frame().iloc[:start])
    except ValueError as error:
        raise ValueError(f"In the {start:,} dates before the hold-out: {error}") from None


def judge(
    found: tuple[list[Record], list[Record], list[Record]],
    panel: Panel,
    early: Bootstrap,
    rng: np.random.Generator,
) -> Record:
    """Give each relation, and the best pairs and baskets, the key ``holdout``. Return a record of the held-out dates.

    ``panel`` has all the dates, and ``early`` is the bootstrap of those before the hold-out.
    """
    relations, pairs, baskets = found
    items = [*relations, *pairs[:MOST_HELD_OUT], *baskets[:MOST_HELD_OUT]]
    start = early.panel.t + 1
    signs = resampling.packed_signs(early.reps, panel.t, rng)
    # The dummies of the changes add up to those of the levels.
    seasons = seasonal_dummies(panel.spacing.places, early.fitted.standardised.period).cumsum(axis=0)
    column_of = {name: column for column, name in enumerate(panel.names)}
    with progress(len(items), "Hold-out", "spread") as done:
        for item in items:
            weights = weights_of(item)
            columns = [column_of[name] for name in weights]
            spread = panel.values[:, columns] @ (panel.scale[columns] * list(weights.values()))
            gaps = about_early_trend(spread / abs(spread).max(), start, early.deterministic, seasons)
            item["holdout"] = _judge(gaps, start, signs, early)
            done(1)
    return {"start": row_name(panel.dates, start), "first_row": start, "rows": panel.t + 1 - start}


def about_early_trend(
    spread: np.ndarray, start: int, deterministic: str, seasons: np.ndarray | None = None
) -> np.ndarray:
    """The whole spread, less the line or the constant that fits it before that row, and less any seasons."""
    terms = regressors.line(len(spread)) if deterministic == "trend" else np.ones((len(spread), 1))
    if seasons is not None:
        terms = np.hstack([terms, seasons])
    coefficients = np.linalg.lstsq(terms[:start], spread[:start])[0]
    return spread - terms @ coefficients


def _judge(gaps: np.ndarray, start: int, signs: np.ndarray, early: Bootstrap) -> Record:
    """The panel test of this one series in the hold-out. Its weights were fixed before, so there is no search to allow for."""
    late = gaps[start:, None]
    steps = np.diff(late, axis=0)
    about_own_line = regressors.detrend(late)
    if steps.std() > STALE * gaps.std():
        fitted = model.fit(steps, deterministic=early.deterministic)
        logs = largest_score.until_settled(fitted, signs, early.level, fitted.statistics)
        pvalue = largest_score.pvalue(logs)
        reps = len(logs) - 1
        half_life = spreads.half_lives(
            about_own_line if early.deterministic == "trend" else late - late.mean()
        )[0]
    else:
        pvalue = 1.0
        reps = 0
        half_life = np.inf

    # The test forgives the spread a new level and a new slope, so its own line must stay near the early one.
    early_size = gaps[:start].std()
    drift = abs(late - about_own_line).max() / early_size
    return to_json(
        {
            "pvalue": pvalue,
            "reps": reps,
            "reverts": pvalue <= early.level and drift < FAR_DRIFT,
            "half_life": half_life,
            "size": np.sqrt(np.square(late).mean()) / early_size,
            "drift": drift,
        }
    )
