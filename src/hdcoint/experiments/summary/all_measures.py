"""Every measure of an outcome, under its name in summary.csv."""

from collections.abc import Sequence

import numpy as np

from hdcoint.experiments.summary import accuracy
from hdcoint.experiments.summary.measure_labels import TENTH, Label, label_of
from hdcoint.experiments.summary.outcomes import Outcome
from hdcoint.experiments.summary.scores import Score
from hdcoint.text import unknown

RATE = "rejection_rate"


def of(outcome: Outcome) -> dict[str, Score]:
    """All the measures that apply to an outcome, apart from the tenths."""
    found = {RATE: outcome.rejections}
    if outcome.adjusted is not None:
        found["adjusted_rate"] = outcome.adjusted
    numbers = outcome.verdicts.numbers
    if "rank" in numbers:
        excess = outcome.left_out(numbers["rank"] - outcome.true_ranks)
        is_unknown = np.isnan(excess)
        found["rank_right"] = Score(np.where(is_unknown, np.nan, excess == 0))
        found["rank_over"] = Score(np.where(is_unknown, np.nan, excess > 0))
        found["rank_under"] = Score(np.where(is_unknown, np.nan, excess < 0))
    found |= accuracy.scores_of(outcome)
    for name, values in numbers.items():
        found[name] = Score(outcome.left_out(values), share=False)
    if outcome.cell.counts_failures:
        found["failed"] = Score(np.where(outcome.kept, 0.0, 1.0))
    return {name: score for name, score in found.items() if not np.isnan(score.values).all()}


def tenths(outcome: Outcome) -> dict[str, Score]:
    """In a null cell, whether each draw's p-value lies in each tenth."""
    if not outcome.is_null:
        return {}
    pvalues = outcome.pvalues[~np.isnan(outcome.pvalues)]
    if pvalues.size == 0:
        return {}
    # Each tenth includes its upper end, so a bootstrap's p-values of k/20 fill them evenly.
    inner_edges = np.arange(1, 10) / 10
    places = 1 + np.searchsorted(inner_edges, pvalues)
    return {f"{TENTH}{tenth}": Score(places == tenth) for tenth in range(1, 11)}


def rates(outcomes: Sequence[Outcome]) -> dict[Outcome, Score]:
    """The rejections of each outcome whose test decides."""
    return {outcome: outcome.rejections for outcome in outcomes if not np.isnan(outcome.rate)}


def one(outcomes: Sequence[Outcome], measure: str) -> tuple[Label, dict[Outcome, Score]]:
    """A measure's label, and its score for each of the outcomes that have it. It is an error if none has."""
    if measure == RATE and rates(outcomes):  # This spares the papers' large experiments all other measures.
        return label_of(RATE, ()), rates(outcomes)
    by_outcome = {outcome: of(outcome) | tenths(outcome) for outcome in outcomes}
    known = dict.fromkeys(name for scores in by_outcome.values() for name in scores)
    if measure not in known:
        raise ValueError(unknown("measure", measure, known))
    found = {outcome: scores[measure] for outcome, scores in by_outcome.items() if measure in scores}
    return label_of(measure, known), found
