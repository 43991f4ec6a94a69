"""What the tests of an experiment found: by test and cell, as tables, and grouped along the axes."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from hdcoint.experiments import Spec, measures
from hdcoint.experiments.design import Experiment
from hdcoint.experiments.engine import Arrays, Cell
from hdcoint.experiments.method import Method, SpectralMethod, Verdicts

if TYPE_CHECKING:
    import pandas as pd  # slow to load, and a plot does without it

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
    renamed: Spec = field(default_factory=dict)  # axes in a paper's own notation

    @cached_property
    def verdicts(self) -> Verdicts:
        return self.test.verdicts(self.arrays)

    @property
    def axes(self) -> Spec:
        """The values that name it."""
        return {**self.test.point, "T": self.cell.t, "test": self.test.label} | self.renamed

    @property
    def stat(self) -> np.ndarray:
        return self.verdicts.stat

    @property
    def rate(self) -> float:
        return float(self.verdicts.reject.mean())

    @property
    def se(self) -> float:
        return float(np.sqrt(self.rate * (1 - self.rate) / len(self.stat) + self.verdicts.shared_error**2))

    @property
    def spectral(self) -> SpectralMethod:
        if not isinstance(self.test, SpectralMethod):
            raise LookupError(f"the test {self.test.label} has no eigenvalues")
        return self.test

    @property
    def largest(self) -> np.ndarray:
        """The stored eigenvalues, one row per draw."""
        stored = self.spectral.stored(self.cell)
        return self.arrays[stored.name][:, : stored.top]

    def total(self, name: str) -> np.ndarray:
        """One of `measures.TOTALS` for each draw: as stored, or from the whole spectrum."""
        stored = self.spectral.stored(self.cell)
        record = self.arrays[stored.name]
        if not stored.gives_totals(self.cell.n):
            raise ValueError(
                f"The test {self.test.label} stores no totals. Its experiment needs keep: [totals]."
            )
        return measures.total(record if stored.totals else replace(stored, totals=True).record(record), name)


def of(experiment: Experiment, arrays: Sequence[Arrays]) -> list[Outcome]:
    """``arrays`` has the measures of each cell."""
    return [Outcome(experiment.cells[index], test, arrays[index]) for index, test in experiment.tests]


def rates(outcomes: Iterable[Outcome]) -> "pd.DataFrame":
    """The table of rates.csv."""
    import pandas as pd

    return pd.DataFrame(
        o.axes | {"reps": len(o.stat), "rejection_rate": round(o.rate, 10), "se": round(o.se, 10)}
        for o in outcomes
    )


def draws(outcomes: Sequence[Outcome]) -> "pd.DataFrame":
    """A row per cell, test and draw. What a test does not compute is NaN."""
    import pandas as pd

    names = pd.DataFrame(outcome.axes for outcome in outcomes)
    found = [outcome.verdicts for outcome in outcomes]
    table = names.loc[names.index.repeat([len(each.stat) for each in found])].reset_index(drop=True)
    return table.assign(
        draw=np.concatenate([np.arange(len(each.stat)) for each in found]),
        stat=np.concatenate([each.stat for each in found], dtype=float),
        pvalue=np.concatenate([v.pvalues() if v.pvalues else np.full(len(v.stat), np.nan) for v in found]),
        reject=np.concatenate([each.reject for each in found]),
    )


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
