"""Our count of the relations. Its statistic is the rank, and it "rejects" when that is positive."""

import numpy as np

from hdcoint.experiments.methods import robust_test
from hdcoint.inference import resampling
from hdcoint.robust import model, trends, whole


class Rank(robust_test.Robust):
    of = "relations"

    def test(self, fitted: model.NullModel, rng: np.random.Generator) -> tuple[float, bool]:
        signs = resampling.signs(self.reps, fitted.t, rng)
        logs = whole.until_settled(fitted, signs, self.level, fitted.whole)
        rank = trends.relations(fitted, logs, signs, self.level).shape[1]
        return rank, rank > 0

    def seconds(self, n: int, t: int) -> float:
        return 3 * super().seconds(n, t) + 0.005 * min(n, 20)


class Test(robust_test.Test):
    measure = Rank
    shows = ("rank",)
