"""Whether spreads that were chosen and fitted on the early dates still revert on the rest, which are the hold-out."""

from typing import Any

import numpy as np
import pandas as pd

from hdcoint.dimensions import LEAST_DATES
from hdcoint.inference import resampling
from hdcoint.inference.johansen.vecm import seasonal_dummies
from hdcoint.inference.results import to_json
from hdcoint.panels.faults import row_name
from hdcoint.panels.panel import Panel
from hdcoint.robust import spreads
from hdcoint.robust.constants import FAR, MOST_HELD_OUT
from hdcoint.robust.null.model import NullModel
from hdcoint.robust.pairs import admit
from hdcoint.robust.searches import largest_score
from hdcoint.runtime.console import progress
from hdcoint.runtime.option_names import option

# A spread whose steps in the hold-out are below this share of its size moves only by rounding: its prices are stale.
STALE = 1e-9


def first_row(rows: int, share: float) -> int:
    """The first row of a hold-out that has this share of the rows."""
    if not 0 < share < 1:
        raise ValueError(
            f"{option('holdout')} is the share of the dates to hold out, such as 0.3, not {share:g}."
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
    data = pd.DataFrame(panel.values * panel.scale, panel.dates, panel.labels)
    try:
        return admit(data.iloc[:start])
    except ValueError as error:
        raise ValueError(f"In the {start:,} dates before the hold-out: {error}") from None


def add_to(found: dict[str, Any], panel: Panel, start: int, period: int, rng: np.random.Generator) -> None:
    """Give a check, and each of its spreads, the key ``holdout``.

    ``panel`` has all the dates, and ``period`` is that of its seasons.
    """
    baskets = found["baskets"] or []
    items = [*found["relations"], *found["pairs"][:MOST_HELD_OUT], *baskets[:MOST_HELD_OUT]]
    signs = resampling.packed_signs(found["reps"], panel.t, rng)
    column_of = {name: column for column, name in enumerate(panel.names)}
    with progress(len(items), "Hold-out", "spread") as done:
        for item in items:
            weights = weights_of(item)
            columns = [column_of[name] for name in weights]
            spread = panel.values[:, columns] @ (panel.scale[columns] * list(weights.values()))
            item["holdout"] = _judge(spread, start, period, signs, found["level"])
            done(1)
    found["holdout"] = {
        "start": row_name(panel.dates, start),
        "first_row": start,
        "rows": panel.t + 1 - start,
    }


def weights_of(item: dict[str, Any]) -> dict[str, float]:
    """The weights of a check's pair, basket or relation, by the names of their series."""
    if "hedge_ratio" in item:
        return {item["first"]: 1, item["second"]: -item["hedge_ratio"]}
    if "series" in item:
        return dict(zip(item["series"], item["weights"], strict=True))
    return item["weights"]


def about_early_trend(spread: np.ndarray, start: int, period: int = 1) -> np.ndarray:
    """The whole spread, less the line and the seasons that fit it before that row."""
    line = np.vander(np.linspace(-1, 1, len(spread)), 2)
    terms = np.hstack([line, seasonal_dummies(len(spread), period)])
    coefficients = np.linalg.lstsq(terms[:start], spread[:start])[0]
    return spread - terms @ coefficients


def _judge(spread: np.ndarray, start: int, period: int, signs: np.ndarray, level: float) -> dict[str, Any]:
    """The panel test of this one series in the hold-out. Its weights were fixed before, so there is no search to allow for."""
    gaps = about_early_trend(spread / abs(spread).max(), start, period)
    late = gaps[start:, None]
    steps = np.diff(late, axis=0)
    if steps.std() > STALE * gaps.std():
        fitted = NullModel(steps)
        logs = largest_score.until_settled(fitted, signs, level, fitted.statistics)
        pvalue = largest_score.pvalue(logs)
        reps = len(logs) - 1
        half_life = spreads.half_lives(late)[0]
    else:
        pvalue = 1.0
        reps = 0
        half_life = np.inf
    distance = np.sqrt(np.square(late).mean()) / gaps[:start].std()
    reverts = pvalue <= level and distance < FAR
    return to_json(
        {"pvalue": pvalue, "reps": reps, "reverts": reverts, "half_life": half_life, "size": distance}
    )
