"""Bykhovskaya and Gorin's test, with its three p-values."""

from dataclasses import dataclass

import numpy as np

from hdcoint.canonical import gram
from hdcoint.distributions import edges
from hdcoint.distributions.airy import LARGEST_R, AirySum, airy_sum
from hdcoint.experiments.engine.measures import (
    Classical,
    Eigenvalues,
    Modified,
    Reference,
    kernel_seconds,
    wild_pvalue,
)
from hdcoint.experiments.engine.method import COUNT, Verdicts, WildMethod, option
from hdcoint.experiments.engine.simulation import Arrays, Measure, Panels, StackMeasure
from hdcoint.inference import arguments


@dataclass(frozen=True)
class Wild(StackMeasure):
    """The wild bootstrap's p-value."""

    of = "wild"
    r: int
    k: int
    reps: int
    level: float

    def take(self, panels: Panels, rng: np.random.Generator) -> np.ndarray:
        largest = gram.modified(panels.differences, {self.k: self.r})[self.k]
        draws = zip(panels.differences, -np.log1p(-largest).sum(axis=1), strict=True)
        return np.array([wild_pvalue(*draw, self.k, self.r, self.reps, self.level, rng) for draw in draws])

    def seconds(self, n: int, t: int) -> float:
        return 0.6 * self.reps * kernel_seconds(n, t, self.k)


@dataclass(frozen=True, kw_only=True, eq=False)
class Test(WildMethod):
    shows = ("eigenvalues", "spectrum", "statistic")

    r: int = option(1, **COUNT)
    finite_sample: bool | str = option(False, enum=[True, False, "auto"])
    detrend: bool = option(True, type="boolean")
    demean: bool = option(True, type="boolean")
    pvalue: str = option("asymptotic", enum=["asymptotic", "simulated", "wild"])

    @property
    def _shifted(self) -> bool:
        return self.t < 6 * self.n if self.finite_sample == "auto" else bool(self.finite_sample)  # BG22 §5.1

    @property
    def eigenvalues(self) -> Eigenvalues:
        if self.detrend:
            return Modified(k=self.k, top=self.r)
        return Classical(k=self.k, top=self.r, deterministic="constant" if self.demean else "none")

    @property
    def limit(self) -> AirySum:
        return airy_sum(self.r)

    @property
    def least_reps(self) -> int:
        return self.reps_for_reference() if self.pvalue == "simulated" else 1

    def check(self) -> None:
        super().check()
        arguments.dimensions(self.n, self.t, self.k, self.r, self._shifted)
        if self.r > LARGEST_R and self.pvalue == "asymptotic":
            raise ValueError(f"The Airy₁ law is tabulated up to r = {LARGEST_R}. Set pvalue: simulated.")
        if self.detrend and not self.demean:
            raise ValueError("demean: false needs detrend: false.")
        if not self.detrend:
            arguments.johansen_dimensions(self.n, self.t, self.k, "constant")
            if self.pvalue != "asymptotic":
                raise ValueError("detrend: false needs the asymptotic p-value.")

    def measures(self) -> list[Measure]:
        further: dict[str, list[Measure]] = {
            "asymptotic": [],
            "simulated": [Reference(k=self.k, top=self.r)],
            "wild": [Wild(self.r, self.k, self.wild_reps, self.level)],
        }
        return [self.eigenvalues, *further[self.pvalue]]

    def verdicts(self, arrays: Arrays) -> Verdicts:
        own, *further = (arrays[measure.name] for measure in self.measures())
        stat = self._statistic(own)
        if self.pvalue == "asymptotic":
            return Verdicts.by_law(stat, self.limit, self.level)
        if self.pvalue == "simulated":
            return Verdicts.by_reference(stat, self._statistic(further[0]), self.level)
        return Verdicts(stat, further[0] <= self.level, lambda: further[0])

    def _statistic(self, record: np.ndarray) -> np.ndarray:
        return edges.statistic(record[..., : self.r], self.n, self.t, self.k, self._shifted)
