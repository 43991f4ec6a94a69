"""What the tests of an experiment found: by test and cell, and grouped along the axes."""

from collections.abc import Callable, Iterable, Sequence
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
    return NAMES.get(axis, _without_prefix(axis))


def _without_prefix(axis: str) -> str:
    return axis.removeprefix("test.").removeprefix("process.").removeprefix("options.")


def named(axis: str, value: object) -> str:
    """Such as "N = 20". The name of a test or of a process stands alone."""
    of_processes = axis == "pi" or _without_prefix(axis) == "process"
    if axis == "test" or (of_processes and isinstance(value, str)):
        return str(value)
    return f"{axis_name(axis)} = {value}"


def spelt(axis: str, value: object) -> str:
    """As `named`, but for a figure, which has room for the error laws and the start of the series in words."""
    if axis_name(axis) == "errors" and str(value) in LAWS:
        return f"{LAWS[str(value)]} errors"
    if axis_name(axis) == "errors.df":
        return f"{value} degrees of freedom"
    if axis == "x0.std":
        return f"standard deviation of X₀ = {value}"
    return named(axis, value)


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
        """What a user's process said of each draw. The list is empty for any other process."""
        name = Stated().name
        return answers.read(self.arrays[name]) if name in self.arrays else []

    @cached_property
    def errors(self) -> dict[int, str]:
        """The error of each draw on which the process or the test raised."""
        errors = self.verdicts.errors | answers.errors(self._stated)
        return dict(sorted(errors.items()))

    @cached_property
    def kept(self) -> np.ndarray:
        """For each draw, whether it ran without an error."""
        draws = np.arange(len(self.verdicts.stat))
        return ~np.isin(draws, list(self.errors))

    def left_out(self, values: np.ndarray) -> np.ndarray:
        """The values, with NaN for the draws that raised. A single value serves every draw."""
        return np.where(self.kept, values, np.nan)

    @property
    def axes(self) -> Spec:
        """The values that name the outcome."""
        return {**self.test.point, "T": self.cell.t, "test": self.test.label} | self.renamed

    @property
    def stat(self) -> np.ndarray:
        return self.verdicts.stat[self.kept]

    @cached_property
    def pvalues(self) -> np.ndarray:
        """Each draw's p-value, or NaN where it has none."""
        pvalues = self.verdicts.pvalues() if self.verdicts.pvalues else np.array(np.nan)
        return self.left_out(pvalues)

    @cached_property
    def true_ranks(self) -> np.ndarray:
        """Each draw's true rank, or NaN where the process does not say."""
        if self._stated:
            return np.array([stated.get("rank", np.nan) for stated in self._stated], float)
        return np.full(len(self.kept), self.cell.process.rank, float)  # None becomes NaN

    @cached_property
    def truth(self) -> Arrays:
        """The true values that a user's process gave with each draw, by name."""
        return answers.columns([stated.get("truth", {}) for stated in self._stated])

    @property
    def is_own_null(self) -> bool:
        """Whether ``size_adjust`` names this cell as its own null."""
        return self.null is not None and self.null.cell is self.cell

    @property
    def is_null(self) -> bool:
        """Whether the test's null hypothesis is known to hold in this cell."""
        if self.is_own_null:
            return True
        # That is a matter of the process alone, so a test that raises cannot change it.
        drawn = np.delete(self.true_ranks, list(answers.errors(self._stated)))
        return self.test.of_rank_zero and drawn.size > 0 and bool((drawn == 0).all())

    @cached_property
    def evidence(self) -> np.ndarray | None:
        """What puts the draws in order, if anything does. A rank is too coarse for that."""
        all_tied = np.zeros(len(self.kept))
        if self.verdicts.strength is not None:
            return self.left_out(scores.evidence(all_tied, self.verdicts.strength))
        has_pvalues = not np.isnan(self.pvalues[self.kept]).any()
        has_stat = not np.isnan(self.stat).any()
        stat_is_enough = has_stat and not self.verdicts.stat_is_rank
        if not self.kept.any() or not (has_pvalues or stat_is_enough):
            return None
        pvalues = self.pvalues if has_pvalues else all_tied
        stat = self.verdicts.stat if has_stat else all_tied
        return self.left_out(scores.evidence(pvalues, stat))

    @cached_property
    def adjusted(self) -> Score | None:
        """The rejections at the critical value that gives the test its level in the null cell."""
        if self.null is None or self.evidence is None or self.null.evidence is None:
            return None
        if not scores.give_critical_value(self.null.evidence, self.test.level):
            return None
        # `scores` tells the null cell by its being the very same array.
        found = self.null.evidence if self.is_own_null else self.evidence
        return scores.adjusted(found, self.null.evidence, self.test.level)

    @cached_property
    def rejections(self) -> Score:
        """The test's decisions. One with only a statistic has the critical value of its null cell."""
        reject = self.verdicts.reject
        if reject is None:
            return self.adjusted or Score(np.full(len(self.kept), np.nan))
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
        if not stored.totals:
            record = replace(stored, totals=True).record(record)
        return measures.total(record, name)


def of(experiment: Experiment, arrays: Sequence[Arrays]) -> list[Outcome]:
    """The outcome of each test in each cell. ``arrays`` has the measures of each cell."""
    plain = [Outcome(experiment.cells[index], test, arrays[index]) for index, test in experiment.tests]
    outcomes = list(plain)
    for index, null_index in experiment.nulls.items():
        outcomes[index] = replace(plain[index], null=plain[null_index])
    for of_test in groups(outcomes, ["test"]).values():
        _refuse_integers(of_test)
    for outcome in outcomes:
        _refuse_uncounted_failures(outcome)
    return outcomes


def _refuse_integers(of_test: list[Outcome]) -> None:
    """Raise if a user's test returned nothing but integers, in all its cells together."""
    test = of_test[0].test
    if not isinstance(test, OwnTest):
        return
    returned = set()
    for outcome in of_test:
        measure = outcome.test.measures()[0]
        for answer in answers.read(outcome.arrays[measure.name]):
            if answers.ERROR not in answer:
                returned.add(own.integer(answer))
    own.refuse_integers(test.measure.function, returned)


def _refuse_uncounted_failures(outcome: Outcome) -> None:
    """Raise on a failed draw in a shard that was made while failures were counted, if this config does not count them."""
    if not outcome.cell.counts_failures and own.functions(outcome.cell) and outcome.errors:
        draw = min(outcome.errors)
        raise ValueError(
            f"{in_words(outcome.axes)}, draw {draw}: {outcome.errors[draw]}. To go on, set failures: count."
        )


def title(outcome: Outcome, axes: Iterable[str | None], naming: Callable[[str, object], str] = named) -> str:
    """The outcome's values on some axes, such as "N = 20, T = 200"."""
    values = outcome.axes
    return ", ".join(naming(axis, values[axis]) for axis in axes if axis and axis in values)


def groups(outcomes: Iterable[Outcome], axes: Iterable[str | None]) -> dict[str, list[Outcome]]:
    """Split outcomes by their values on some axes, under readable titles."""
    found: dict[str, list[Outcome]] = {}
    axes = list(axes)
    for outcome in outcomes:
        found.setdefault(title(outcome, axes), []).append(outcome)
    return found


def varying(outcomes: Sequence[Outcome], besides: Iterable[str | None] = ()) -> list[str]:
    """Further axes that, with ``besides``, tell the outcomes apart. One that moves with others is left out."""
    given = [axis for axis in besides if axis]
    points = [outcome.axes for outcome in outcomes]

    def distinct(axes: list[str]) -> int:
        return len({tuple(point.get(axis) for axis in axes) for point in points})

    grid_axes = [axis for outcome in outcomes for axis in outcome.test.point]
    further: list[str] = []
    for axis in dict.fromkeys([*grid_axes, "test"]):
        if distinct([*given, *further, axis]) > distinct([*given, *further]):
            further.append(axis)
    return further
