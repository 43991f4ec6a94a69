"""Our count of the relations. Its statistic is the rank, and its p-value that of the panel test."""

import numpy as np

from hdcoint.experiments import Spec
from hdcoint.experiments.methods import robust_test

# A rough cost from timings: the count takes as long as this many panel tests.
PANEL_TESTS = 5


class Rank(robust_test.Robust):
    of = "relations"

    def answer(self, levels: np.ndarray, rng: np.random.Generator) -> Spec:
        from hdcoint.robust.rank import find_relations

        result = find_relations(levels, seed=rng, **self.options)
        vectors = result.vectors.to_numpy()
        return {"stat": result.rank, "pvalue": result.pvalue, "rank": result.rank, "vectors": vectors}

    def seconds(self, n: int, t: int) -> float:
        return PANEL_TESTS * super().seconds(n, t)


class Test(robust_test.Test):
    call = Rank
    shows = ("rank",)
    further_measures = ("angle",)

    def check(self) -> None:
        super().check()
        if self.n < 2:
            raise ValueError("find_relations needs at least 2 series.")
