"""Our panel test. Its statistic is the largest score, in standard deviations of the draws."""

import numpy as np

from hdcoint.experiments import Spec
from hdcoint.experiments.engine.bootstrap_methods import BootstrapMethod, Bootstrapped
from hdcoint.experiments.engine.calls import CALL_SECONDS
from hdcoint.experiments.engine.measures import kernel_seconds
from hdcoint.robust.null import model

# Rough costs from timings, which size the shards. A kernel is one draw of the published test.
KERNELS_PER_FIT = 200
KERNELS_PER_DRAW = 3


class Robust(Bootstrapped):
    of = "robust"

    def answer(self, levels: np.ndarray, rng: np.random.Generator) -> Spec:
        from hdcoint.robust.panel_test import robust_test

        result = robust_test(levels, seed=rng, **self.options)
        return {"stat": result.score, "pvalue": result.pvalue}

    def seconds(self, n: int, t: int) -> float:
        kernels = KERNELS_PER_FIT + KERNELS_PER_DRAW * self.options["reps"]
        return CALL_SECONDS + kernels * kernel_seconds(n, t, 1)


class Test(BootstrapMethod):
    call = Robust

    def check(self) -> None:
        self.check_bootstrap(self.reps)
        model.check_dimensions(self.n, self.t)
