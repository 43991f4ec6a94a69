"""The short answer for a user's panel, as plain data: all our searches on one set of draws, and one verdict."""

import math
from typing import Any

import numpy as np
import pandas as pd

from hdcoint.inference import arguments
from hdcoint.inference.results import Result, to_json
from hdcoint.panels.panel import Panel
from hdcoint.robust import bootstrap, doubts
from hdcoint.robust import holdout as held_out
from hdcoint.robust.baskets import BasketsResult, best_baskets
from hdcoint.robust.bootstrap import Bootstrap
from hdcoint.robust.constants import ENOUGH_IN_TAIL, LEAST_COSTLY_DRAWS
from hdcoint.robust.null import model
from hdcoint.robust.pairs import PairsResult, best_pairs
from hdcoint.robust.panel_test import panel_result
from hdcoint.robust.rank import count_relations, records
from hdcoint.robust.searches import largest_score, scan
from hdcoint.robust.second_opinion import second_opinion
from hdcoint.runtime import parallel

Check = dict[str, Any]
# The fields of the panel test's result that a check keeps.
PANEL_FIELDS = ("stat", "pvalue", "reject", "statistic", "visible_half_life")


def affordable(panel: Panel, level: float, reps: int) -> int:
    """The number of draws to make when the user asks for none: ``reps``, or fewer where they are costly."""
    if not bootstrap.costly(panel):
        return reps
    enough = max(math.ceil(ENOUGH_IN_TAIL / level) - 1, LEAST_COSTLY_DRAWS)
    return min(reps, enough)


@parallel.one_blas_thread()
def check(
    panel: Panel, level: float, reps: int, seed: int, *, fdr: bool = False, holdout: float | None = None
) -> Check:
    """The panel is from `pairs.admit` or `analysis.admit`. With a hold-out, the searches run on the dates before it."""
    rng = arguments.generator(seed)
    if holdout is None:
        return _searches(_draw(panel, level, reps, rng, fdr), seed)

    start = held_out.first_row(panel.t + 1, holdout)
    early = held_out.early_part(panel, start)
    draws = _draw(early, level, reps, rng, fdr)
    found = _searches(draws, seed)
    held_out.add_to(found, panel, start, draws.fitted.standardised.period, rng)
    # What the whole sample shows of the data replaces what its early part did.
    replaced = doubts.of_data(early)
    kept = [warning for warning in found["warnings"] if warning not in replaced]
    found["warnings"] = doubts.of_data(panel) + kept
    return found


def _takes_panel_test(panel: Panel) -> bool:
    return panel.n <= model.most_series(panel.t)


def _takes_baskets(panel: Panel) -> bool:
    return 3 <= panel.n <= scan.MOST_FOR_BASKETS


def _draw(panel: Panel, level: float, reps: int, rng: np.random.Generator, fdr: bool) -> Bootstrap:
    return bootstrap.run(
        panel,
        level,
        reps,
        rng,
        panel_test=_takes_panel_test(panel),
        pairs=True,
        baskets=_takes_baskets(panel),
        fdr=fdr,
    )


def _searches(draws: Bootstrap, seed: int) -> Check:
    """Each search that suits the panel's size. The keys of one that does not are None, or empty."""
    panel = draws.panel
    pairs = best_pairs(draws)
    baskets = best_baskets(draws) if _takes_baskets(panel) else None
    test = panel_result(draws) if _takes_panel_test(panel) else None
    relations = count_relations(draws) if _takes_panel_test(panel) else None
    opinion = second_opinion(panel, draws.fitted.standardised.period, draws.level, draws.reps, seed)

    pvalue = _pvalue_over_searches(draws, pairs, baskets)
    found_alone = [
        test is not None and test.reject,
        pairs.found > 0,
        baskets is not None and baskets.found > 0,
        opinion is not None and opinion["rank"] > 0,
    ]
    if pvalue <= draws.level:
        verdict = "evidence"
    elif any(found_alone):
        verdict = "mixed"
    else:
        verdict = "none"

    return to_json(
        {
            "N": panel.n,
            "T": panel.t,
            "level": draws.level,
            "reps": draws.reps,
            "verdict": verdict,
            "pvalue": pvalue,
            "panel": {field: getattr(test, field) for field in PANEL_FIELDS} if test else None,
            "rank": relations.rank if relations else None,
            "relations": records(relations) if relations else [],
            "pairs": pairs.pairs.to_dict("records"),
            "pairs_found": pairs.found,
            "pairs_control": pairs.control,
            "pairs_visible_half_life": pairs.visible_half_life,
            "baskets": baskets.baskets.to_dict("records") if baskets else None,
            "baskets_found": baskets.found if baskets else None,
            "baskets_scanned": baskets.scanned if baskets else None,
            "second_opinion": opinion,
            "stationary": pairs.stationary,
            "holdout": None,
            "warnings": pairs.warnings,
            "notes": _distinct_notes(pairs, baskets, relations),
        }
    )


def _pvalue_over_searches(draws: Bootstrap, pairs: PairsResult, baskets: BasketsResult | None) -> float:
    """One p-value for the best statistic of each search, which allows for the choice among them."""
    assert draws.scanned is not None
    columns = []
    if _takes_panel_test(draws.panel):
        columns.append(largest_score.scores(draws.logs).max(axis=1))
    columns.append(_scan_column(pairs.pairs, draws.scanned.maxima[:, scan.PAIR]))
    if baskets is not None:
        columns.append(_scan_column(baskets.baskets, draws.scanned.maxima[:, scan.TRIPLE]))
    return largest_score.pvalue(np.column_stack(columns))


def _scan_column(table: pd.DataFrame, maxima: np.ndarray) -> np.ndarray:
    """The log of the data's best multiple, and then of each draw's. A scan with nothing left counts as the worst draw."""
    drawn = np.log(maxima)
    observed = drawn.min() if table.empty else table["stat"][0]
    return np.append(observed, drawn)


def _distinct_notes(*results: Result | None) -> list[str]:
    notes = [note for result in results if result is not None for note in result.notes]
    return list(dict.fromkeys(notes))
