"""Our robust test."""

import numpy as np

from hdcoint.experiments.bootstraps import BootstrapMethod, Bootstrapped
from hdcoint.experiments.measures import kernel_seconds
from hdcoint.inference import resampling
from hdcoint.robust import model


class Robust(Bootstrapped):
    of = "robust"

    def test(self, fitted: model.NullModel, rng: np.random.Generator) -> tuple[float, bool]:
        stat = float(fitted.ratio(fitted.data)[0])
        draws = (
            fitted.ratio(fitted.draw(signs))
            for signs in fitted.stacks(resampling.signs(self.reps, fitted.t, rng))
        )
        return stat, resampling.rejects(stat, draws, self.reps, self.level)

    def seconds(self, n: int, t: int) -> float:
        return 0.005 + (200 + self.reps) * kernel_seconds(n, t, 1)


class Test(BootstrapMethod):
    measure = Robust

    def check(self) -> None:
        self.check_bootstrap(self.reps)
        model.check_dimensions(self.n, self.t)
