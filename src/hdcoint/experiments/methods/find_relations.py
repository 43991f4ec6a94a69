"""Our count of the relations. Its statistic is the rank, and its p-value that of the robust test."""

import numpy as np

from hdcoint.experiments import Spec
from hdcoint.experiments.methods import robust_test
from hdcoint.inference import resampling
from hdcoint.robust.null import model
from hdcoint.robust.searches import largest_score, trends


class Rank(robust_test.Robust):
    of = "relations"

    def take(self, fitted: model.NullModel, rng: np.random.Generator) -> Spec:
        signs = resampling.packed_signs(self.reps, fitted.t, rng)
        logs = largest_score.until_settled(fitted, signs, self.level, fitted.whole)
        rank = (vectors := trends.relations(fitted, logs, signs, self.level)).shape[1]
        return {"stat": rank, "pvalue": largest_score.pvalue(logs), "rank": rank, "vectors": vectors}

    def seconds(self, n: int, t: int) -> float:
        return 3 * super().seconds(n, t) + 0.005 * min(n, 20)


class Test(robust_test.Test):
    measure = Rank
    shows = ("rank",)
