"""The test of white noise, BG22 §7.4."""

from dataclasses import dataclass

import numpy as np

from hdcoint.canonical import gram, regressors
from hdcoint.distributions import edges
from hdcoint.distributions.airy import AirySum, airy_sum
from hdcoint.experiments.engine.measures import REFERENCES, Eigenvalues, Reference, kernel_seconds, total
from hdcoint.experiments.engine.method import SpectralMethod, Verdicts, option
from hdcoint.experiments.engine.simulation import Arrays, Measure, Panels
from hdcoint.inference import arguments, resampling


class Cyclic(Eigenvalues):
    """Those of the levels and their cyclic differences."""

    of = "white_noise"

    def take(self, panels: Panels, rng: np.random.Generator) -> np.ndarray:
        cyclic = regressors.cyclic_differences(panels.levels[:, 1:])
        return self.record(gram.modified(cyclic, {1: cyclic.shape[2]})[1])


class CyclicReference(Reference):
    of = "white_noise_reference"

    def sampler(self, n: int, t: int, rng: np.random.Generator) -> resampling.Sampler:
        return resampling.gaussian_white_noise(n, t, rng)

    def seconds(self, n: int, t: int) -> float:
        return 1.6 * REFERENCES * kernel_seconds(n, t, 1)


@dataclass(frozen=True, kw_only=True, eq=False)
class Test(SpectralMethod):
    shows, of_rank_zero = ("eigenvalues", "statistic"), False

    pvalue: str = option("asymptotic", enum=["asymptotic", "simulated"])

    @property
    def eigenvalues(self) -> Cyclic:
        return Cyclic(k=1, totals=True)

    @property
    def limit(self) -> AirySum:
        return airy_sum(1)

    @property
    def least_reps(self) -> int:
        return self.reps_for_reference() if self.pvalue == "simulated" else 1

    def check(self) -> None:
        arguments.white_noise_dimensions(self.n, self.t)

    def measures(self) -> list[Measure]:
        if self.pvalue == "simulated":
            return [self.eigenvalues, CyclicReference(k=1, totals=True)]
        return [self.eigenvalues]

    def verdicts(self, arrays: Arrays) -> Verdicts:
        stat, *null = (
            edges.white_noise_statistic(total(arrays[measure.name], "smallest"), self.n, self.t)
            for measure in self.measures()
        )
        if null:
            return Verdicts.by_reference(stat, null[0], self.level)
        return Verdicts.by_law(stat, self.limit, self.level)
