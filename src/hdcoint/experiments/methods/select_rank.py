"""The sequential choice of the rank. Its statistic is the rank, and it "rejects" when that is positive."""

from dataclasses import dataclass

import numpy as np

from hdcoint.canonical import regressors
from hdcoint.canonical.qr import Angles
from hdcoint.distributions import edges
from hdcoint.distributions.airy import airy_sum
from hdcoint.experiments import Spec
from hdcoint.experiments.engine.calls import Call
from hdcoint.experiments.engine.measures import Modified, kernel_seconds, wild_pvalue
from hdcoint.experiments.engine.method import Verdicts, WildMethod
from hdcoint.experiments.engine.simulation import Arrays, Measure, Panels, StackMeasure
from hdcoint.inference import arguments, resampling

# The rough cost of each of the bootstrap's ``reps``, over all the ranks that it tries, in `kernel_seconds`.
WILD_RANK_COST = 1.6


@dataclass(frozen=True)
class WildRank(StackMeasure):
    """The rank that the wild bootstrap selects."""

    of = "wild_rank"
    k: int
    reps: int
    level: float

    def take(self, panels: Panels, rng: np.random.Generator) -> np.ndarray:
        return np.array([self._rank(differences, rng) for differences in panels.differences])

    def _rank(self, differences: np.ndarray, rng: np.random.Generator) -> int:
        """The first rank that the wild test does not reject."""
        angles = Angles(regressors.modified(differences, self.k))
        observed = -np.log1p(-angles.eigenvalues)
        weights, _ = angles.weights()
        for rank, stat in enumerate(observed):
            trends = resampling.common_trends(differences, weights, rank)
            if wild_pvalue(trends, stat, self.k, 1, self.reps, self.level, rng) > self.level:
                return rank
        return len(observed)

    def seconds(self, n: int, t: int) -> float:
        return WILD_RANK_COST * self.reps * kernel_seconds(n, t, self.k)


class SimulatedRank(Call):
    """The rank that simulated p-values select."""

    of = "select_rank"

    def answer(self, levels: np.ndarray, rng: np.random.Generator) -> Spec:
        from hdcoint.inference.select_rank import select_rank

        result = select_rank(levels, pvalue="simulated", seed=rng, **self.options)
        return {"stat": result.rank, "pvalue": result.tests["pvalue"].iloc[0], "rank": result.rank}


class Test(WildMethod):
    shows = ("eigenvalues", "spectrum", "rank")

    @property
    def eigenvalues(self) -> Modified:
        return Modified(k=self.k, top=self.n)

    def check(self) -> None:
        self.check_own_draws(self.pvalue, self.wild_reps if self.pvalue == "simulated" else self.reps)
        arguments.dimensions(self.n, self.t, self.k)

    @property
    def _wild(self) -> WildRank:
        return WildRank(self.k, self.wild_reps, self.level)

    @property
    def _simulated(self) -> SimulatedRank:
        return SimulatedRank({"k": self.k, "level": self.level, "reps": self.wild_reps})

    def measures(self) -> list[Measure]:
        if self.pvalue == "simulated":
            return [self.eigenvalues, self._simulated]
        if self.pvalue == "wild":
            return [self.eigenvalues, self._wild]
        return [self.eigenvalues]

    def verdicts(self, arrays: Arrays) -> Verdicts:
        if self.pvalue == "simulated":
            return self._simulated.verdicts(arrays)
        if self.pvalue == "wild":
            return Verdicts.by_rank(arrays[self._wild.name])
        eigenvalues = arrays[self.eigenvalues.name][:, : self.n]
        statistics = edges.rank_statistics(eigenvalues, self.n, self.t, self.k)
        rejected = statistics > airy_sum(1).isf(self.level)
        # The rank is the number of rejections before the first test that does not reject.
        unbroken = np.logical_and.accumulate(rejected, axis=1)
        return Verdicts.by_rank(np.count_nonzero(unbroken, axis=1), strength=statistics[:, 0])
