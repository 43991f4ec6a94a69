"""Our robust test. Its statistic is the larger score, in standard deviations of the draws."""

import numpy as np

from hdcoint.experiments import Spec
from hdcoint.experiments.engine.bootstrap_methods import BootstrapMethod, Bootstrapped
from hdcoint.experiments.engine.measures import kernel_seconds
from hdcoint.inference import resampling
from hdcoint.robust.null import model
from hdcoint.robust.searches import largest_score


class Robust(Bootstrapped):
    of = "robust"

    def take(self, fitted: model.NullModel, rng: np.random.Generator) -> Spec:
        signs = resampling.packed_signs(self.reps, fitted.t, rng)
        logs = largest_score.until_settled(fitted, signs, self.level, fitted.whole)
        return {"stat": largest_score.scores(logs)[0].max(), "pvalue": largest_score.pvalue(logs)}

    def seconds(self, n: int, t: int) -> float:
        return 0.005 + (200 + 3 * self.reps) * kernel_seconds(n, t, 1)


class Test(BootstrapMethod):
    measure = Robust

    def check(self) -> None:
        self.check_bootstrap(self.reps)
        model.check_dimensions(self.n, self.t)
