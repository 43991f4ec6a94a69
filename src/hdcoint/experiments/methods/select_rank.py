"""The sequential choice of the rank. Its statistic is the rank, and it "rejects" when that is positive."""

from dataclasses import dataclass

import numpy as np

from hdcoint.canonical import regressors
from hdcoint.canonical.qr import Angles
from hdcoint.distributions import edges
from hdcoint.distributions.airy import airy_sum
from hdcoint.experiments.engine.measures import Modified, kernel_seconds, wild_pvalue
from hdcoint.experiments.engine.method import Verdicts, WildMethod
from hdcoint.experiments.engine.simulation import Arrays, Measure, Panels, StackMeasure
from hdcoint.inference import arguments, resampling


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
        angles = Angles(regressors.modified(differences, self.k))
        observed, weights = -np.log1p(-angles.eigenvalues), angles.weights()[0]
        for rank, stat in enumerate(observed):
            trends = resampling.common_trends(differences, weights, rank)
            if wild_pvalue(trends, stat, self.k, 1, self.reps, self.level, rng) > self.level:
                return rank
        return len(observed)

    def seconds(self, n: int, t: int) -> float:
        return 1.6 * self.reps * kernel_seconds(n, t, self.k)


class Test(WildMethod):
    shows = ("eigenvalues", "spectrum", "rank")

    @property
    def eigenvalues(self) -> Modified:
        return Modified(k=self.k, top=self.n)

    def check(self) -> None:
        super().check()
        arguments.dimensions(self.n, self.t, self.k)

    def measures(self) -> list[Measure]:
        if self.pvalue == "wild":
            return [self.eigenvalues, WildRank(self.k, self.wild_reps, self.level)]
        return [self.eigenvalues]

    def verdicts(self, arrays: Arrays) -> Verdicts:
        record, *wild = (arrays[measure.name] for measure in self.measures())
        if wild:
            return Verdicts.by_rank(wild[0])
        steps = edges.rank_statistics(record[:, : self.n], self.n, self.t, self.k)
        return Verdicts.by_rank(
            np.cumprod(steps > airy_sum(1).isf(self.level), axis=1).sum(axis=1), steps[:, 0]
        )
