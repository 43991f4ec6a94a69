"""An experiment's results as tables. Each starts with the grid's columns, T and the test."""

import itertools
from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd

from hdcoint.experiments.engine import simulation
from hdcoint.experiments.summary.outcomes import Outcome, groups
from hdcoint.experiments.summary.scores import Score

# The start of the names of the ten measures that count p-values by tenths.
TENTH = "pvalue_tenth_"
HEADINGS = {
    "rejection_rate": "Rejections (%)",
    "adjusted_rate": "Size-adjusted rejections (%)",
    "rank_right": "Rank right (%)",
    "rank_over": "Rank too high (%)",
    "rank_under": "Rank too low (%)",
    "angle": "Largest angle to the true relations (degrees)",
    "failed": "Failed draws (%)",
}
# The measures that are printed in per cent.
SHARES = ("rejection_rate", "adjusted_rate", "rank_right", "rank_over", "rank_under", "failed")
# The last digits of a number depend on the processor, so the tables round: by judgement, to this many
# significant digits in a score, and this many decimals in a rate.
DIGITS = 12
DECIMALS = 10


def heading(measure: str) -> str:
    return HEADINGS.get(measure, f"Mean of {measure}")


def estimate(measure: str, value: float, se: float) -> str:
    """A value with its error, as a paper prints it under the measure's `heading`."""
    if measure in SHARES:
        return f"{100 * value:.1f} ({100 * se:.1f})"
    if measure == "angle":
        return f"{value:.1f} ({se:.1f})"
    if measure == "rank":
        return f"{value:.2f} ({se:.2f})"
    return f"{value:.4g} ({se:.2g})"


def _rounded(score: Score) -> tuple[float, float]:
    """A score's mean and its error."""
    return float(f"{score.mean:.{DIGITS}g}"), float(f"{score.se:.{DIGITS}g}")


def table_of(
    outcomes: Sequence[Outcome], rows: Iterable[tuple[Outcome, Sequence[object]]], *columns: str
) -> pd.DataFrame:
    """A table of rows that each have an outcome, whose axes come first, and the values of the further ``columns``."""
    records = [[*outcome.axes.values(), *rest] for outcome, rest in rows]
    return pd.DataFrame(records, columns=[*outcomes[0].axes, *columns])


def measures(outcome: Outcome) -> dict[str, Score]:
    """All the measures that apply to an outcome, apart from the tenths."""
    found = {"rejection_rate": outcome.rejections}
    if outcome.adjusted is not None:
        found["adjusted_rate"] = outcome.adjusted
    numbers = outcome.verdicts.numbers
    if "rank" in numbers:
        excess = numbers["rank"] - outcome.true_ranks
        unknown = np.isnan(excess)
        found["rank_right"] = Score(np.where(unknown, np.nan, excess == 0))
        found["rank_over"] = Score(np.where(unknown, np.nan, excess > 0))
        found["rank_under"] = Score(np.where(unknown, np.nan, excess < 0))
    for name, values in numbers.items():
        found[name] = Score(outcome.left_out(values), share=False)
    if outcome.cell.counts_failures:
        found["failed"] = Score(np.where(outcome.kept, 0.0, 1.0))
    return {name: score for name, score in found.items() if not np.isnan(score.values).all()}


def _tenths(outcome: Outcome) -> Iterable[tuple[str, float, float]]:
    """In a null cell, the name of each tenth, its share of the p-values, and that share's error."""
    if not outcome.is_null:
        return
    pvalues = outcome.pvalues[~np.isnan(outcome.pvalues)]
    if pvalues.size == 0:
        return
    # Each tenth includes its upper end, so a bootstrap's p-values of k/20 fill them evenly.
    inner_edges = np.arange(1, 10) / 10
    counts = np.bincount(np.searchsorted(inner_edges, pvalues), minlength=10)
    for tenth, share in enumerate(counts / len(pvalues), start=1):
        se = np.sqrt(share * (1 - share) / len(pvalues))
        yield f"{TENTH}{tenth}", round(share, DECIMALS), round(se, DECIMALS)


def rates(outcomes: Sequence[Outcome]) -> pd.DataFrame:
    rows = [
        (outcome, (outcome.kept.sum(), round(outcome.rate, DECIMALS), round(outcome.se, DECIMALS)))
        for outcome in outcomes
    ]
    return table_of(outcomes, rows, "reps", "rejection_rate", "se")


def summary(outcomes: Sequence[Outcome]) -> pd.DataFrame:
    rows = []
    for outcome in outcomes:
        for name, score in measures(outcome).items():
            rows.append((outcome, (name, *_rounded(score))))
        for tenth in _tenths(outcome):
            rows.append((outcome, tenth))
    return table_of(outcomes, rows, "measure", "value", "se")


def differences(outcomes: Sequence[Outcome]) -> pd.DataFrame:
    """Each test less each later one, on the draws that both have."""
    rows = []
    grid_axes = outcomes[0].test.point
    for at_point in groups(outcomes, grid_axes).values():
        scored = [(outcome, measures(outcome)) for outcome in at_point]
        for (first, first_scores), (second, second_scores) in itertools.combinations(scored, 2):
            for name in first_scores:
                if name in second_scores:
                    difference = first_scores[name] - second_scores[name]
                    rows.append((first, (second.test.label, name, *_rounded(difference))))
    return table_of(outcomes, rows, "less", "measure", "value", "se")


def timing(outcomes: Sequence[Outcome]) -> pd.DataFrame:
    rows = []
    for outcome in outcomes:
        paces = simulation.pace(outcome.arrays[simulation.SECONDS])
        by_measure = dict(zip(outcome.cell.measures, paces, strict=True))
        seconds = sum(by_measure[measure.name] for measure in outcome.test.measures())
        rows.append((outcome, [float(f"{seconds:.3g}")]))
    return table_of(outcomes, rows, "seconds_per_draw")


def draws(outcomes: Sequence[Outcome]) -> pd.DataFrame:
    """A row per cell, test and draw that did not raise. What a test does not compute is NaN."""
    axes = pd.DataFrame(outcome.axes for outcome in outcomes)
    counts = [outcome.kept.sum() for outcome in outcomes]
    table = axes.loc[axes.index.repeat(counts)].reset_index(drop=True)

    def column(by_outcome: Iterable[np.ndarray | float]) -> np.ndarray:
        parts = [
            outcome.left_out(np.asarray(values))[outcome.kept]
            for outcome, values in zip(outcomes, by_outcome, strict=True)
        ]
        return np.concatenate(parts)

    reject = column(outcome.rejections.values for outcome in outcomes)
    table = table.assign(
        draw=np.concatenate([np.flatnonzero(outcome.kept) for outcome in outcomes]),
        stat=column(outcome.verdicts.stat for outcome in outcomes),
        pvalue=column(outcome.pvalues for outcome in outcomes),
        reject=reject if np.isnan(reject).any() else reject > 0,  # a column of booleans cannot hold NaN
    )
    for name in dict.fromkeys(name for outcome in outcomes for name in outcome.verdicts.numbers):
        header = f"returned {name}" if name in table else name  # a user's number may be called T
        table[header] = column(outcome.verdicts.numbers.get(name, np.nan) for outcome in outcomes)
    return table
