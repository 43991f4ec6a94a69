"""An experiment's results as tables. Each starts with the grid's columns, T and the test."""

import itertools
from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd

from hdcoint.experiments.engine import simulation
from hdcoint.experiments.summary.outcomes import Outcome, groups
from hdcoint.experiments.summary.scores import Score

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


def heading(measure: str) -> str:
    return HEADINGS.get(measure, f"Mean of {measure}")


def estimate(measure: str, value: float, se: float) -> str:
    """As a paper prints it, under its `heading`."""
    scale = 100 if heading(measure).endswith("(%)") and measure in HEADINGS else 1
    if measure in HEADINGS:
        return f"{scale * value:.1f} ({scale * se:.1f})"
    return f"{value:.2f} ({se:.2f})" if measure == "rank" else f"{value:.4g} ({se:.2g})"


def _rounded(score: Score) -> tuple[float, float]:
    """Twelve digits, as the last ones depend on the processor."""
    return float(f"{score.mean:.12g}"), float(f"{score.se:.12g}")


def table_of(
    outcomes: Sequence[Outcome], rows: Iterable[tuple[Outcome, Sequence[object]]], *columns: str
) -> pd.DataFrame:
    records = [[*outcome.axes.values(), *rest] for outcome, rest in rows]
    return pd.DataFrame(records, columns=[*outcomes[0].axes, *columns])


def measures(outcome: Outcome) -> dict[str, Score]:
    """All that apply to it, apart from the tenths."""
    found, numbers = {"rejection_rate": outcome.rejections}, dict(outcome.verdicts.numbers)
    if outcome.adjusted:
        found["adjusted_rate"] = outcome.adjusted
    if "rank" in numbers:
        side = np.sign(numbers["rank"] - outcome.true_ranks)
        for name, wanted in (("rank_right", 0), ("rank_over", 1), ("rank_under", -1)):
            found[name] = Score(np.where(np.isnan(side), np.nan, side == wanted))
    found |= {name: Score(outcome.left_out(values), share=False) for name, values in numbers.items()}
    if outcome.cell.counts_failures:
        found["failed"] = Score(1.0 - outcome.kept)
    return {name: score for name, score in found.items() if not np.isnan(score.values).all()}


def _tenths(outcome: Outcome) -> Iterable[tuple[str, float, float]]:
    """Each tenth includes its upper end, so a bootstrap's p-values of k/20 fill them evenly."""
    if outcome.is_null and len(pvalues := outcome.pvalues[~np.isnan(outcome.pvalues)]):
        counts = np.bincount(np.searchsorted(np.arange(1, 10) / 10, pvalues), minlength=10)
        for tenth, share in enumerate(counts / len(pvalues), 1):
            yield f"{TENTH}{tenth}", round(share, 10), round(np.sqrt(share * (1 - share) / len(pvalues)), 10)


def rates(outcomes: Sequence[Outcome]) -> pd.DataFrame:
    rows = ((o, (o.kept.sum(), round(o.rate, 10), round(o.se, 10))) for o in outcomes)
    return table_of(outcomes, rows, "reps", "rejection_rate", "se")


def summary(outcomes: Sequence[Outcome]) -> pd.DataFrame:
    rows = (
        (o, row)
        for o in outcomes
        for row in [*((name, *_rounded(score)) for name, score in measures(o).items()), *_tenths(o)]
    )
    return table_of(outcomes, rows, "measure", "value", "se")


def differences(outcomes: Sequence[Outcome]) -> pd.DataFrame:
    """Each test less each later one, on the draws that both have."""
    rows = []
    for together in groups(outcomes, outcomes[0].test.point).values():
        scored = [(outcome, measures(outcome)) for outcome in together]
        for (first, ours), (second, theirs) in itertools.combinations(scored, 2):
            shared = (name for name in ours if name in theirs)
            rows += [
                (first, (second.test.label, name, *_rounded(ours[name] - theirs[name]))) for name in shared
            ]
    return table_of(outcomes, rows, "less", "measure", "value", "se")


def timing(outcomes: Sequence[Outcome]) -> pd.DataFrame:
    def seconds(outcome: Outcome) -> float:
        paces = dict(
            zip(outcome.cell.measures, simulation.pace(outcome.arrays[simulation.SECONDS]), strict=True)
        )
        return float(f"{sum(paces[measure.name] for measure in outcome.test.measures()):.3g}")

    return table_of(outcomes, ((o, [seconds(o)]) for o in outcomes), "seconds_per_draw")


def draws(outcomes: Sequence[Outcome]) -> pd.DataFrame:
    """A row per cell, test and draw that did not raise. What a test does not compute is NaN."""
    names = pd.DataFrame(outcome.axes for outcome in outcomes)
    table = names.loc[names.index.repeat([o.kept.sum() for o in outcomes])].reset_index(drop=True)

    def column(values: Iterable[np.ndarray | float]) -> np.ndarray:
        return np.concatenate(
            [o.left_out(np.asarray(each))[o.kept] for o, each in zip(outcomes, values, strict=True)]
        )

    reject = column(o.rejections.values for o in outcomes)
    table = table.assign(
        draw=np.concatenate([np.flatnonzero(o.kept) for o in outcomes]),
        stat=column(o.verdicts.stat for o in outcomes),
        pvalue=column(o.pvalues for o in outcomes),
        reject=reject if np.isnan(reject).any() else reject > 0,
    )
    for name in dict.fromkeys(name for o in outcomes for name in o.verdicts.numbers):
        values = column(o.verdicts.numbers.get(name, np.nan) for o in outcomes)
        table[f"returned {name}" if name in table else name] = values
    return table
