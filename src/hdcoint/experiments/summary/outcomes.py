"""What the tests of an experiment found: by test and cell, and grouped along the axes."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from hdcoint.experiments import Spec
from hdcoint.experiments.engine import answers, measures
from hdcoint.experiments.engine.method import Method, SpectralMethod, Verdicts
from hdcoint.experiments.engine.simulation import Arrays, Cell, in_words
from hdcoint.experiments.spec.design import Experiment, at
from hdcoint.experiments.summary import scores
from hdcoint.experiments.summary.scores import Score
from hdcoint.experiments.user import own
from hdcoint.experiments.user.own import OwnTest, Stated

# How config keys read on an axis, in a legend and in a table's header.
NAMES = {
    "errors.law": "errors",
    "gamma": "Γ₁",
    "pi": "process",
    "pi.lambda": "λ",
    "pi.rank": "rank",
    "pi.rho": "ρ",
    "x0.std": "std₀",
}
# The error laws in words.
LAWS = {
    "gaussian": "Gaussian",
    "student_t": "Student t",
    "chi2": "centred χ²",
    "uniform": "uniform",
    "three_point": "three-point",
    "normal_product": "normal-product",
    "cauchy": "Cauchy",
}


def axis_name(axis: str) -> str:
    return NAMES.get(axis, axis.removeprefix("test.").removeprefix("process.").removeprefix("options."))


def named(axis: str, value: object) -> str:
    if axis == "test" or (axis_name(axis) == "process" and isinstance(value, str)):
        return str(value)
    return f"{axis_name(axis)} = {value}"


@dataclass(frozen=True, eq=False)
class Outcome:
    """One test on one cell."""

    cell: Cell
    test: Method
    arrays: Arrays  # every measure of the cell
    null: "Outcome | None" = None  # the same test in the null cell, which may be this cell
    renamed: Spec = field(default_factory=dict)  # axes in a paper's own notation

    @cached_property
    def verdicts(self) -> Verdicts:
        with at(f"cell {in_words(self.cell.key)}: test {self.test.label!r}"):
            return self.test.verdicts(self.arrays)

    @cached_property
    def _stated(self) -> list[Spec]:
        return answers.read(self.arrays[Stated().name]) if Stated().name in self.arrays else []

    @cached_property
    def errors(self) -> dict[int, str]:
        """Of the draws on which the process or the test raised."""
        return dict(sorted((self.verdicts.errors | answers.errors(self._stated)).items()))

    @cached_property
    def kept(self) -> np.ndarray:
        return np.isin(np.arange(len(self.verdicts.stat)), list(self.errors), invert=True)

    def left_out(self, values: np.ndarray) -> np.ndarray:
        """With NaN for the draws that raised."""
        return np.where(self.kept, values, np.nan)

    @property
    def axes(self) -> Spec:
        """The values that name it."""
        return {**self.test.point, "T": self.cell.t, "test": self.test.label} | self.renamed

    @property
    def stat(self) -> np.ndarray:
        return self.verdicts.stat[self.kept]

    @cached_property
    def pvalues(self) -> np.ndarray:
        return self.left_out(self.verdicts.pvalues() if self.verdicts.pvalues else np.array(np.nan))

    @cached_property
    def true_ranks(self) -> np.ndarray:
        """NaN where the process does not say."""
        return self.left_out(
            answers.columns(self._stated).get("rank", np.array(self.cell.process.rank, float))
        )

    @property
    def is_null(self) -> bool:
        named = self.null is not None and self.null.cell is self.cell
        return named or (self.test.of_rank_zero and not self.true_ranks[self.kept].any())

    @cached_property
    def evidence(self) -> np.ndarray | None:
        """What puts the draws in order, if anything does. A rank is too coarse for that."""
        if (strength := self.verdicts.strength) is not None:
            return self.left_out(scores.evidence(np.zeros(len(strength)), strength))
        pvalues, stat = (np.isnan(values[self.kept]).any() for values in (self.pvalues, self.verdicts.stat))
        if not self.kept.any() or (pvalues and (stat or "rank" in self.test.shows)):
            return None
        blank = np.zeros(len(self.kept))
        return self.left_out(
            scores.evidence(blank if pvalues else self.pvalues, blank if stat else self.verdicts.stat)
        )

    @cached_property
    def adjusted(self) -> Score | None:
        """The rejections at the critical value that gives the test its level in the null cell."""
        if self.null is None or self.evidence is None or self.null.evidence is None:
            return None
        found = self.null.evidence if self.null.cell is self.cell else self.evidence
        return scores.adjusted(found, self.null.evidence, self.test.level)

    @cached_property
    def rejections(self) -> Score:
        """A test with only a statistic has the critical value of its null cell, if that has draws enough."""
        if self.verdicts.reject is None and self.adjusted and self.test.level * (len(self.kept) + 1) >= 1:
            return replace(self.adjusted, values=np.floor(self.adjusted.values))
        reject = np.array(np.nan) if self.verdicts.reject is None else self.verdicts.reject
        return Score(self.left_out(reject), shared_error=self.verdicts.shared_error)

    @property
    def rate(self) -> float:
        return self.rejections.mean

    @property
    def se(self) -> float:
        return self.rejections.se

    @property
    def spectral(self) -> SpectralMethod:
        if not isinstance(self.test, SpectralMethod):
            raise LookupError(f"the test {self.test.label} has no eigenvalues")
        return self.test

    @property
    def largest(self) -> np.ndarray:
        """The stored eigenvalues, one row per draw."""
        stored = self.spectral.stored(self.cell)
        return self.arrays[stored.name][self.kept, : stored.top]

    def total(self, name: str) -> np.ndarray:
        """One of `measures.TOTALS` for each draw: as stored, or from the whole spectrum."""
        stored = self.spectral.stored(self.cell)
        record = self.arrays[stored.name][self.kept]
        if not stored.gives_totals(self.cell.n):
            raise ValueError(
                f"The test {self.test.label} stores no totals. Its experiment needs keep: [totals]."
            )
        return measures.total(record if stored.totals else replace(stored, totals=True).record(record), name)


def of(experiment: Experiment, arrays: Sequence[Arrays]) -> list[Outcome]:
    """``arrays`` has the measures of each cell."""
    found = [Outcome(experiment.cells[index], test, arrays[index]) for index, test in experiment.tests]
    found = [
        replace(outcome, null=found[experiment.nulls[index]]) if index in experiment.nulls else outcome
        for index, outcome in enumerate(found)
    ]
    for group in groups(found, ["test"]).values():
        if isinstance(test := group[0].test, OwnTest):
            given = (answer for o in group for answer in answers.read(o.arrays[o.test.measures()[0].name]))
            own.refuse_integers(
                test.measure.function, {own.integer(a) for a in given if answers.ERROR not in a}
            )
    # Shards that were made while failures were counted serve this config too.
    for outcome in found:
        if not outcome.cell.counts_failures and own.functions(outcome.cell) and outcome.errors:
            draw, error = next(iter(outcome.errors.items()))
            raise ValueError(
                f"{in_words(outcome.axes)}, draw {draw}: {error}. To go on, set failures: count."
            )
    return found


def groups(outcomes: Iterable[Outcome], axes: Iterable[str | None]) -> dict[str, list[Outcome]]:
    """Split outcomes by their values on some axes, under readable titles."""
    found: dict[str, list[Outcome]] = {}
    axes = list(axes)
    for outcome in outcomes:
        values = outcome.axes
        title = ", ".join(named(axis, values[axis]) for axis in axes if axis and axis in values)
        found.setdefault(title, []).append(outcome)
    return found


def varying(outcomes: Sequence[Outcome], besides: Iterable[str | None] = ()) -> list[str]:
    """Further axes that, with ``besides``, tell the outcomes apart. One that moves with others is left out."""
    chosen = [axis for axis in besides if axis]
    given, points = len(chosen), [outcome.axes for outcome in outcomes]

    def count(axes: list[str]) -> int:
        return len({tuple(point.get(axis) for axis in axes) for point in points})

    for axis in dict.fromkeys([*(axis for outcome in outcomes for axis in outcome.test.point), "test"]):
        if count([*chosen, axis]) > count(chosen):
            chosen.append(axis)
    return chosen[given:]
