"""Whether spreads that were chosen and fitted on the early dates still revert on the rest."""

from typing import Any

import numpy as np
import pandas as pd

from hdcoint.inference import resampling
from hdcoint.inference.johansen.vecm import seasonal_dummies
from hdcoint.inference.results import to_json
from hdcoint.panels.faults import row_name
from hdcoint.panels.panel import Panel
from hdcoint.robust import spreads
from hdcoint.robust.null import model
from hdcoint.robust.pairs import admit
from hdcoint.robust.searches import largest_score
from hdcoint.runtime.console import progress
from hdcoint.runtime.option_names import option

# So many of the best pairs, and of the best baskets, are tested.
MOST_SPREADS = 200
# A spread has not lasted if it stays so many of its early standard deviations from its early trend.
FAR = 5


def first_row(rows: int, share: float) -> int:
    """That of the hold-out."""
    if not 0 < share < 1:
        raise ValueError(
            f"{option('holdout')} is the share of the dates to hold out, such as 0.3, not {share:g}."
        )
    early, least = rows - round(share * rows), model.LEAST_DATES + 1
    if min(early, rows - early) < least:
        low, high = np.ceil(100 * least / rows) / 100, np.floor(100 - 100 * least / rows) / 100
        remedy = (
            f"Choose a share from {low:g} to {high:g}." if low <= high else "The sample is too short for one."
        )
        raise ValueError(
            f"A hold-out of {share:g} leaves {early:,} dates to fit and {rows - early:,} to test, and each part "
            f"needs at least {least}. {remedy}"
        )
    return early


def early_part(panel: Panel, start: int) -> Panel:
    data = pd.DataFrame(panel.values * panel.scale, panel.dates, panel.labels)
    try:
        return admit(data.iloc[:start])
    except ValueError as error:
        raise ValueError(f"In the {start:,} dates before the hold-out: {error}") from None


def add_to(found: dict[str, Any], panel: Panel, start: int, period: int, rng: np.random.Generator) -> None:
    """Give the check's spreads a ``holdout`` each. ``panel`` has all the dates, and ``period`` is that of its seasons."""
    items = [*found["relations"], *found["pairs"][:MOST_SPREADS], *(found["baskets"] or [])[:MOST_SPREADS]]
    signs, columns = (
        resampling.packed_signs(found["reps"], panel.t, rng),
        {name: i for i, name in enumerate(panel.names)},
    )
    with progress(len(items), "Hold-out", "spread") as done:
        for item in items:
            names, weights = zip(*weights_of(item).items(), strict=True)
            used = [columns[name] for name in names]
            item["holdout"] = _judge(
                panel.values[:, used] @ (panel.scale[used] * weights), start, period, signs, found["level"]
            )
            done(1)
    found["holdout"] = {
        "start": row_name(panel.dates, start),
        "first_row": start,
        "rows": panel.t + 1 - start,
    }


def weights_of(item: dict[str, Any]) -> dict[str, float]:
    """Those of a check's relation, pair or basket, by name."""
    if "hedge_ratio" in item:
        return {item["first"]: 1, item["second"]: -item["hedge_ratio"]}
    return dict(zip(item["series"], item["weights"], strict=True)) if "series" in item else item["weights"]


def about_early_trend(spread: np.ndarray, start: int, period: int = 1) -> np.ndarray:
    terms = np.hstack([np.vander(np.linspace(-1, 1, len(spread)), 2), seasonal_dummies(len(spread), period)])
    return spread - terms @ np.linalg.lstsq(terms[:start], spread[:start])[0]


def _judge(spread: np.ndarray, start: int, period: int, signs: np.ndarray, level: float) -> dict[str, Any]:
    """The robust test of the one series. Its weights were fixed before, so there is no search to allow for."""
    gaps = about_early_trend(spread / abs(spread).max(), start, period)
    late, pvalue, reps, life = gaps[start:, None], 1.0, 0, np.inf
    if np.diff(late, axis=0).std() > 1e-9 * gaps.std():  # else its prices have gone stale
        fitted = model.NullModel(np.diff(late, axis=0))
        logs = largest_score.until_settled(fitted, signs, level, fitted.whole)
        pvalue, reps = largest_score.pvalue(logs), len(logs) - 1
        life = spreads.half_lives(late)[0]
    size = np.sqrt(np.square(late).mean()) / gaps[:start].std()
    reverts = pvalue <= level and size < FAR
    return to_json({"pvalue": pvalue, "reps": reps, "reverts": reverts, "half_life": life, "size": size})
