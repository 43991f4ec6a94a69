"""What an exhibit is made from."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

import hdcoint
from exhibits import kinds
from hdcoint.distributions.wachter import Wachter, null_law
from hdcoint.experiments import Spec
from hdcoint.experiments.engine import simulation
from hdcoint.experiments.spec import design
from hdcoint.experiments.summary import accuracy, all_measures
from hdcoint.experiments.summary.outcomes import Outcome, groups
from hdcoint.experiments.summary.outcomes import of as outcomes_of
from hdcoint.text import listing

if TYPE_CHECKING:
    import pandas as pd  # slow to load, and most figures do without it


@dataclass(frozen=True)
class Spectrum:
    eigenvalues: np.ndarray
    t: int
    k: int

    @property
    def law(self) -> Wachter:
        return null_law(len(self.eigenvalues), self.t, self.k)


@dataclass(frozen=True, kw_only=True)
class Inputs:
    """An exhibit's entry in the config, and its data. A field that its kind does not use is empty."""

    name: str
    spec: Spec
    quick: bool
    seed: int
    reps: int  # the draws of a kind that simulates for itself
    simulated: list[Outcome]
    datasets: dict[str, Spec]
    panels: dict[str, "pd.DataFrame"]
    analyses: dict[str, Spec]
    ensemble: Spec
    panic_counts: dict[str, np.ndarray]
    airy_sums: np.ndarray  # column r − 1 holds the ensemble's draws of a₁ + … + a_r

    @cached_property
    def outcomes(self) -> list[Outcome]:
        if not self.spec.get("ow19_notation"):
            return self.simulated
        # OW19 write p for N, and their T is ours less one.
        return [replace(o, renamed={"p": o.cell.n, "T": o.cell.t - 1}) for o in self.simulated]

    @property
    def measure(self) -> str:
        return self.spec.get("measure", all_measures.RATE)

    def select(self, where: dict[str, Any] | None = None) -> list[Outcome]:
        """The outcomes with the given values, among those of the exhibit's ``test`` if it names one."""
        wanted = dict(where or {})
        if "test" in self.spec:
            wanted.setdefault("test", self.spec["test"])
        return [outcome for outcome in self.outcomes if wanted.items() <= outcome.axes.items()]

    def one(self, where: dict[str, Any] | None = None) -> Outcome:
        """The first outcome with the given values, for a claim about one cell of a paper's design."""
        return self.select(where)[0]

    def each(self, axes: Iterable[str | None], outcomes: list[Outcome] | None = None) -> dict[str, Outcome]:
        """The outcomes by title, where the paper's design has just one for each value on these axes."""
        return {title: outcome for title, (outcome,) in self.groups(axes, outcomes).items()}

    def groups(
        self, axes: Iterable[str | None], outcomes: list[Outcome] | None = None
    ) -> dict[str, list[Outcome]]:
        return groups(self.select() if outcomes is None else outcomes, axes)

    def simulate(self, part: str, spec: Spec) -> list[Outcome]:
        """Run a small experiment for this exhibit alone. Its draws depend on the seed, the exhibit's id and ``part``."""
        experiment = design.experiment(f"{self.name}/{part}", spec | {"reps": self.reps}, check=False)
        parts = [(cell, range(self.reps)) for cell in experiment.cells]
        return outcomes_of(experiment, simulation.simulate(self.seed, experiment.name, parts))

    def generator(self, part: str) -> np.random.Generator:
        return simulation.stream(self.seed, self.name, part)

    def title(self, dataset: str) -> str:
        return self.datasets[dataset].get("title", dataset)

    def data_spectrum(self, dataset: str, k: int) -> Spectrum:
        result = hdcoint.bykhovskaya_gorin(self.panels[dataset], k)
        t = result.T - 1 if self.spec.get("ow19_notation") else result.T
        return Spectrum(result.eigenvalues, t, k)

    def simulated_spectrum(self, outcome: Outcome) -> Spectrum:
        """The spectrum of the first draw."""
        return Spectrum(outcome.largest[0], outcome.spectral.observations, outcome.spectral.eigenvalues.k)

    def caption(self) -> str:
        by_outcome = [len(outcome.kept) for outcome in self.outcomes]
        draws = [len(self.airy_sums)] if "ensemble" in self.spec else by_outcome
        if self.spec["kind"] in kinds.SIMULATE:
            draws = [self.reps]
        counts = [f"{count:,}" for count in dict.fromkeys(draws) if count > 1]
        caption = self.spec["caption"]
        if counts:
            caption += f" {' and '.join(counts)} draws."
        if any(outcome.errors for outcome in self.select()):
            caption += " Draws that raised are left out."
        if any(
            name.endswith(accuracy.MISSING)
            for outcome in self.select()
            for name in accuracy.scores_of(outcome)
        ):
            caption += " Draws without an estimate are left out."
        caption += self._tests_left_out()
        if self.quick:
            caption += " Quick run, with few draws."
        return caption

    def _tests_left_out(self) -> str:
        """A sentence, if some tests lack the exhibit's measure. Without it, one column might not say whose it is."""
        if "measure" not in self.spec:
            return ""
        _, scores = all_measures.one(self.select(), self.measure)
        shown = groups(scores, ["test"])
        if len(shown) == len(self.groups(["test"])):
            return ""
        return f" The measure applies only to {listing(shown)}."
