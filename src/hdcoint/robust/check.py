"""The short answer for a user's panel, as plain data: all our searches on one set of draws, and one verdict."""

import math
from typing import Any

import numpy as np

from hdcoint.inference import arguments
from hdcoint.inference.results import to_json
from hdcoint.panels.panel import Panel
from hdcoint.robust import holdout as held
from hdcoint.robust import panel_test, second_opinion
from hdcoint.robust.baskets import best_baskets
from hdcoint.robust.bootstrap import Bootstrap, costly, symptoms
from hdcoint.robust.null import model
from hdcoint.robust.pairs import best_pairs
from hdcoint.robust.rank import records, relations
from hdcoint.robust.searches import largest_score, scan
from hdcoint.runtime import parallel

Check = dict[str, Any]


def affordable(panel: Panel, level: float, reps: int) -> int:
    """So many draws; or if they are costly, enough for ten to lie beyond the critical value."""
    return min(reps, max(math.ceil(10 / level) - 1, 199)) if costly(panel) else reps


@parallel.one_blas_thread()
def check(
    panel: Panel, level: float, reps: int, seed: int, *, fdr: bool = False, holdout: float | None = None
) -> Check:
    """The panel is from `pairs.admit` or `analysis.admit`."""
    start = None if holdout is None else held.first_row(panel.t + 1, holdout)
    early = panel if start is None else held.early_part(panel, start)
    narrow, triples = early.n <= model.most_series(early.t), 3 <= early.n <= scan.MOST_FOR_BASKETS
    rng = arguments.generator(seed)
    bootstrap = Bootstrap(early, level, reps, rng, whole=narrow, pairs=True, baskets=triples, fdr=fdr)
    found = _searches(bootstrap, seed, narrow=narrow, triples=triples, fdr=fdr)
    if start is not None:
        held.add_to(found, panel, start, bootstrap.fitted.standardised.period, rng)
        # What the whole sample shows of the data replaces what its early part did.
        replaced = symptoms(early)
        found["warnings"] = [*symptoms(panel), *(text for text in found["warnings"] if text not in replaced)]
    return found


def _searches(bootstrap: Bootstrap, seed: int, *, narrow: bool, triples: bool, fdr: bool) -> Check:
    panel, level, reps = bootstrap.panel, bootstrap.level, bootstrap.reps
    n, t = panel.n, panel.t
    pairs = best_pairs(bootstrap, "fdr" if fdr else "fwer")
    baskets = best_baskets(bootstrap) if triples else None
    test, ranked = (panel_test.verdict(bootstrap), relations(bootstrap)) if narrow else (None, None)
    second = None
    if second_opinion.applies(n, t):
        second = second_opinion.second_opinion(panel, bootstrap.fitted.standardised.period, level, reps, seed)

    searches = [largest_score.scores(bootstrap.logs).max(axis=1)] if narrow else []
    for table, column in ((pairs.pairs, scan.PAIR), *([(baskets.baskets, scan.TRIPLE)] if baskets else [])):
        drawn = np.log(bootstrap.maxima[:, column])
        searches.append(np.append(table["stat"][0] if len(table) else drawn.min(), drawn))
    pvalue = largest_score.pvalue(np.column_stack(searches))
    alone = [test and test.reject, pairs.found, baskets and baskets.found, second and second["rank"]]
    keys = ("stat", "pvalue", "reject", "statistic", "visible_half_life")
    return to_json(
        {
            "N": n,
            "T": t,
            "level": level,
            "reps": reps,
            "verdict": "evidence" if pvalue <= level else "mixed" if any(alone) else "none",
            "pvalue": pvalue,
            "panel": test and {key: getattr(test, key) for key in keys},
            "rank": ranked and ranked.rank,
            "relations": records(ranked) if ranked else [],
            "pairs": pairs.pairs.to_dict("records"),
            "pairs_found": pairs.found,
            "pairs_control": pairs.control,
            "pairs_visible_half_life": pairs.visible_half_life,
            "baskets": baskets and baskets.baskets.to_dict("records"),
            "baskets_found": baskets and baskets.found,
            "baskets_scanned": baskets and baskets.scanned,
            "second_opinion": second,
            "stationary": pairs.stationary,
            "holdout": None,
            "warnings": pairs.warnings,
            "notes": [
                *dict.fromkeys(note for each in (pairs, baskets, ranked) if each for note in each.notes)
            ],
        }
    )
