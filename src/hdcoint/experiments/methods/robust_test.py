"""Our robust test. Its statistic is the larger score, in standard deviations of the draws."""

import numpy as np

from hdcoint.experiments import Spec
from hdcoint.experiments.bootstraps import BootstrapMethod, Bootstrapped
from hdcoint.experiments.measures import kernel_seconds
from hdcoint.inference import resampling
from hdcoint.robust import model, whole


class Robust(Bootstrapped):
    of = "robust"

    def take(self, fitted: model.NullModel, rng: np.random.Generator) -> Spec:
        signs = resampling.packed_signs(self.reps, fitted.t, rng)
        logs = whole.until_settled(fitted, signs, self.level, fitted.whole)
        return {"stat": whole.scores(logs)[0].max(), "pvalue": whole.pvalue(logs)}

    def seconds(self, n: int, t: int) -> float:
        return 0.005 + (200 + 3 * self.reps) * kernel_seconds(n, t, 1)


class Test(BootstrapMethod):
    measure = Robust

    def check(self) -> None:
        self.check_bootstrap(self.reps)
        model.check_dimensions(self.n, self.t)
