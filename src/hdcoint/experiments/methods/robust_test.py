"""Our panel test. Its statistic is the largest score, in standard deviations of the draws."""

import numpy as np

from hdcoint.experiments import Spec
from hdcoint.experiments.engine.bootstrap_methods import BootstrapMethod, Bootstrapped
from hdcoint.experiments.engine.measures import kernel_seconds
from hdcoint.inference import resampling
from hdcoint.robust.null import model
from hdcoint.robust.searches import largest_score

# Rough costs from timings, which size the shards. A kernel is one draw of the published test.
FIT_SECONDS = 0.005
KERNELS_PER_FIT = 200
KERNELS_PER_DRAW = 3


class Robust(Bootstrapped):
    of = "robust"

    def take(self, fitted: model.NullModel, rng: np.random.Generator) -> Spec:
        signs = resampling.packed_signs(self.reps, fitted.t, rng)
        logs = largest_score.until_settled(fitted, signs, self.level, fitted.statistics)
        return {"stat": largest_score.scores(logs)[0].max(), "pvalue": largest_score.pvalue(logs)}

    def seconds(self, n: int, t: int) -> float:
        kernels = KERNELS_PER_FIT + KERNELS_PER_DRAW * self.reps
        return FIT_SECONDS + kernels * kernel_seconds(n, t, 1)


class Test(BootstrapMethod):
    measure = Robust

    def check(self) -> None:
        self.check_bootstrap(self.reps)
        model.check_dimensions(self.n, self.t)
