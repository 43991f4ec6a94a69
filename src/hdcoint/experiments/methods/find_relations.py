"""Our count of the relations. Its statistic is the rank, and its p-value that of the panel test."""

import numpy as np

from hdcoint.experiments import Spec
from hdcoint.experiments.methods import robust_test
from hdcoint.inference import resampling
from hdcoint.robust.null import model
from hdcoint.robust.searches import largest_score, trends

# Rough costs from timings: the count takes as long as this many panel tests, and a fit for each series up to a limit.
PANEL_TESTS = 3
MOST_FITS = 20


class Rank(robust_test.Robust):
    of = "relations"

    def take(self, fitted: model.NullModel, rng: np.random.Generator) -> Spec:
        signs = resampling.packed_signs(self.reps, fitted.t, rng)
        logs = largest_score.until_settled(fitted, signs, self.level, fitted.statistics)
        vectors = trends.relations(fitted, logs, signs, self.level)
        rank = vectors.shape[1]
        return {"stat": rank, "pvalue": largest_score.pvalue(logs), "rank": rank, "vectors": vectors}

    def seconds(self, n: int, t: int) -> float:
        return PANEL_TESTS * super().seconds(n, t) + robust_test.FIT_SECONDS * min(n, MOST_FITS)


class Test(robust_test.Test):
    measure = Rank
    shows = ("rank",)
    further_measures = ("angle",)
