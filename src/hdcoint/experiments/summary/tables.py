"""An experiment's results as tables. Each starts with the grid's columns, T and the test."""

import itertools
from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd

from hdcoint.experiments.engine import simulation
from hdcoint.experiments.summary import all_measures
from hdcoint.experiments.summary.outcomes import Outcome, groups
from hdcoint.experiments.summary.scores import Score

# The last digits of a number depend on the processor, so the tables round: by judgement, to this many
# significant digits in a score, and this many decimals in a rate.
DIGITS = 12
DECIMALS = 10


def _rounded(score: Score) -> tuple[float, float]:
    """A score's mean and its error."""
    return float(f"{score.mean:.{DIGITS}g}"), float(f"{score.se:.{DIGITS}g}")


def table_of(
    outcomes: Sequence[Outcome], rows: Iterable[tuple[Outcome, Sequence[object]]], *columns: str
) -> pd.DataFrame:
    """A table of rows that each have an outcome, whose axes come first, and the values of the further ``columns``."""
    records = [[*outcome.axes.values(), *rest] for outcome, rest in rows]
    return pd.DataFrame(records, columns=[*outcomes[0].axes, *columns])


def rates(outcomes: Sequence[Outcome]) -> pd.DataFrame:
    rows = [
        (outcome, (outcome.kept.sum(), round(outcome.rate, DECIMALS), round(outcome.se, DECIMALS)))
        for outcome in outcomes
    ]
    return table_of(outcomes, rows, "reps", "rejection_rate", "se")


def summary(outcomes: Sequence[Outcome]) -> pd.DataFrame:
    rows = []
    for outcome in outcomes:
        for name, score in all_measures.of(outcome).items():
            rows.append((outcome, (name, *_rounded(score))))
        for name, score in all_measures.tenths(outcome).items():
            rows.append((outcome, (name, round(score.mean, DECIMALS), round(score.se, DECIMALS))))
    return table_of(outcomes, rows, "measure", "value", "se")


def differences(outcomes: Sequence[Outcome]) -> pd.DataFrame:
    """Each test less each later one, on the draws that both have."""
    rows = []
    grid_axes = outcomes[0].test.point
    for at_point in groups(outcomes, grid_axes).values():
        scored = [(outcome, all_measures.of(outcome)) for outcome in at_point]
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
    # A column of booleans can hold neither NaN, nor the share of a draw that ties at the critical value.
    decided = np.isin(reject, (0, 1)).all()
    table = table.assign(
        draw=np.concatenate([np.flatnonzero(outcome.kept) for outcome in outcomes]),
        stat=column(outcome.verdicts.stat for outcome in outcomes),
        pvalue=column(outcome.pvalues for outcome in outcomes),
        reject=reject > 0 if decided else reject,
    )
    for name in dict.fromkeys(name for outcome in outcomes for name in outcome.verdicts.numbers):
        header = f"returned {name}" if name in table else name  # a user's number may be called T
        table[header] = column(outcome.verdicts.numbers.get(name, np.nan) for outcome in outcomes)
    for name in dict.fromkeys(name for outcome in outcomes for name in outcome.truth):
        table[f"true {name}"] = column(outcome.truth.get(name, np.nan) for outcome in outcomes)
    return table
