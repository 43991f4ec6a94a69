"""What an exhibit is made from, loaded on demand."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

import hdcoint
from hdcoint.distributions.wachter import Wachter, null_law
from hdcoint.experiments.summary import Outcome
from pipeline import draws, shards
from pipeline.layout import Layout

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


def named(axis: str, value: object) -> str:
    return (
        str(value)
        if axis in ("test", "process") or (axis == "pi" and isinstance(value, str))
        else f"{NAMES.get(axis, axis)} = {value}"
    )


@dataclass(frozen=True)
class Spectrum:
    eigenvalues: np.ndarray
    t: int
    k: int

    @property
    def law(self) -> Wachter:
        return null_law(len(self.eigenvalues), self.t, self.k)


class Inputs:
    def __init__(self, layout: Layout, name: str, spec: dict[str, Any] | None = None) -> None:
        self.layout, self.name = layout, name
        self.spec = spec or layout.config["exhibits"][name]

    @cached_property
    def outcomes(self) -> list[Outcome]:
        return [o for name in self.spec.get("experiments", []) for o in draws.load(self.layout.draws(name))]

    def axes(self, outcome: Outcome) -> dict[str, Any]:
        """The values that name an outcome. OW19 write p for N, and their T is ours less one."""
        values = {**outcome.cell["key"], "T": outcome.cell["T"], "test": outcome.test["label"]}
        return values | ({"p": values["N"], "T": values["T"] - 1} if self.spec.get("ow19_notation") else {})

    def select(self, where: dict[str, Any] | None = None) -> list[Outcome]:
        """The outcomes with the given values, among those of the exhibit's ``test`` if it names one."""
        where = ({"test": self.spec["test"]} if "test" in self.spec else {}) | (where or {})
        return [outcome for outcome in self.outcomes if where.items() <= self.axes(outcome).items()]

    def one(self, where: dict[str, Any] | None = None) -> Outcome:
        """For claims about a cell of a paper's design. It raises LookupError if the config lacks the cell."""
        return self.select(where)[0]

    def groups(
        self, axes: Iterable[str | None], outcomes: list[Outcome] | None = None
    ) -> dict[str, list[Outcome]]:
        """Split outcomes by their values on some axes, under readable titles."""
        found: dict[str, list[Outcome]] = {}
        axes = list(axes)
        for outcome in self.select() if outcomes is None else outcomes:
            values = self.axes(outcome)
            title = ", ".join(named(axis, values[axis]) for axis in axes if axis and axis in values)
            found.setdefault(title, []).append(outcome)
        return found

    def varying(self, outcomes: list[Outcome], besides: Iterable[str | None] = ()) -> list[str]:
        """Further axes that, with ``besides``, tell the outcomes apart. One that moves with others is left out."""
        chosen = [axis for axis in besides if axis]
        given, points = len(chosen), list(map(self.axes, outcomes))

        def count(axes: list[str]) -> int:
            return len({tuple(point.get(axis) for axis in axes) for point in points})

        for axis in dict.fromkeys([*(axis for outcome in outcomes for axis in outcome.cell["key"]), "test"]):
            if count([*chosen, axis]) > count(chosen):
                chosen.append(axis)
        return chosen[given:]

    @cached_property
    def panels(self) -> dict[str, pd.DataFrame]:
        return {name: pd.read_parquet(self.layout.panel(name)) for name in self.spec.get("datasets", [])}

    def title(self, dataset: str) -> str:
        return self.layout.config["datasets"][dataset].get("title", dataset)

    def data_spectrum(self, dataset: str, k: int) -> Spectrum:
        result = hdcoint.bykhovskaya_gorin(self.panels[dataset], k)
        return Spectrum(result.eigenvalues, result.T - self.spec.get("ow19_notation", False), k)

    def simulated_spectrum(self, outcome: Outcome) -> Spectrum:
        """The first draw. Johansen's regressions lose k − 1 observations."""
        k, t = outcome.test["k"], outcome.cell["T"]
        return Spectrum(outcome.largest[0], t - (k - 1) * (outcome.test["method"] == "johansen"), k)

    @cached_property
    def airy_sums(self) -> np.ndarray:
        """Column r − 1 holds the ensemble's draws of a₁ + … + a_r."""
        paths = self.layout.tasks("ensembles", self.spec["ensemble"])
        return np.concatenate([shards.read(path)[1]["points"] for path in paths]).cumsum(axis=1)

    def caption(self) -> str:
        counts = [len(self.airy_sums)] if "ensemble" in self.spec else [len(o.stat) for o in self.outcomes]
        shown = " and ".join(f"{count:,}" for count in dict.fromkeys(counts) if count > 1)
        quick = " Quick run, with few draws." if self.layout.scale == "quick" else ""
        return self.spec["caption"] + (f" {shown} draws." if shown else "") + quick
