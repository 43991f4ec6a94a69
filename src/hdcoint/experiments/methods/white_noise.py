"""The test of white noise, BG22 §7.4."""

from dataclasses import dataclass

import numpy as np

from hdcoint.canonical import gram, regressors
from hdcoint.distributions import edges
from hdcoint.distributions.airy import AirySum, airy_sum
from hdcoint.experiments import Spec
from hdcoint.experiments.engine.calls import Call
from hdcoint.experiments.engine.measures import REFERENCES, Eigenvalues, Reference, kernel_seconds, total
from hdcoint.experiments.engine.method import DRAWS, SpectralMethod, Verdicts, option
from hdcoint.experiments.engine.simulation import Arrays, Measure, Panels
from hdcoint.inference import arguments, resampling

# The rough cost of one reference draw, in `kernel_seconds`.
CYCLIC_REFERENCE_COST = 1.6


class Cyclic(Eigenvalues):
    """The eigenvalues of the levels and their cyclic differences."""

    of = "white_noise"

    def take(self, panels: Panels, rng: np.random.Generator) -> np.ndarray:
        cyclic = regressors.cyclic_differences(panels.levels[:, 1:])
        n = cyclic.shape[2]
        by_order = gram.modified(cyclic, {1: n})
        return self.record(by_order[1])


class CyclicReference(Reference):
    """The same eigenvalues on Gaussian white noise."""

    of = "white_noise_reference"

    def sampler(self, n: int, t: int, rng: np.random.Generator) -> resampling.Sampler:
        return resampling.gaussian_white_noise(n, t, rng)

    def seconds(self, n: int, t: int) -> float:
        return CYCLIC_REFERENCE_COST * REFERENCES * kernel_seconds(n, t, 1)


class Simulated(Call):
    """The p-value from Gaussian draws of its own, where the test has ``reps``."""

    of = "white_noise_call"

    def answer(self, levels: np.ndarray, rng: np.random.Generator) -> Spec:
        from hdcoint.inference.white_noise import white_noise

        result = white_noise(levels[1:], pvalue="simulated", seed=rng, **self.options)
        return {"stat": result.stat, "pvalue": result.pvalue}


@dataclass(frozen=True, kw_only=True, eq=False)
class Test(SpectralMethod):
    shows = ("eigenvalues", "statistic")
    of_rank_zero = False
    shy_options = ("reps",)

    pvalue: str = option("asymptotic", enum=["asymptotic", "simulated"])
    reps: int | None = option(None, **DRAWS)

    @property
    def eigenvalues(self) -> Cyclic:
        return Cyclic(k=1, totals=True)

    @property
    def limit(self) -> AirySum:
        return airy_sum(1)

    @property
    def _has_own_draws(self) -> bool:
        """Whether a simulated p-value takes ``reps`` draws for each panel, and not one sample for the cell."""
        return self.pvalue == "simulated" and self.reps is not None

    @property
    def least_reps(self) -> int:
        return self.reps_for_reference() if self.pvalue == "simulated" and not self._has_own_draws else 1

    def check(self) -> None:
        self.check_own_draws(self.pvalue, self.reps)
        arguments.white_noise_dimensions(self.n, self.t)

    @property
    def _reference(self) -> CyclicReference:
        return CyclicReference(k=1, totals=True)

    @property
    def _simulated(self) -> Simulated:
        return Simulated({"level": self.level, "reps": self.reps})

    def measures(self) -> list[Measure]:
        if self._has_own_draws:
            return [self.eigenvalues, self._simulated]
        if self.pvalue == "simulated":
            return [self.eigenvalues, self._reference]
        return [self.eigenvalues]

    def verdicts(self, arrays: Arrays) -> Verdicts:
        if self._has_own_draws:
            return self._simulated.verdicts(arrays)
        stat = self._statistic(arrays[self.eigenvalues.name])
        if self.pvalue == "simulated":
            null = self._statistic(arrays[self._reference.name])
            return Verdicts.by_reference(stat, null, self.level)
        return Verdicts.by_law(stat, self.limit, self.level)

    def _statistic(self, record: np.ndarray) -> np.ndarray:
        return edges.white_noise_statistic(total(record, "smallest"), self.n, self.t)
