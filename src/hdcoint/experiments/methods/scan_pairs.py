"""Our scan of pairs. It "rejects" when it finds any pair."""

import numpy as np

from hdcoint.experiments.bootstraps import BootstrapMethod, Bootstrapped
from hdcoint.experiments.measures import kernel_seconds
from hdcoint.inference import resampling
from hdcoint.robust import model, scan


class AnyPair(Bootstrapped):
    """The best pair's statistic, and whether the scan finds a pair."""

    of = "any_pair"

    def test(self, fitted: model.NullModel, rng: np.random.Generator) -> tuple[float, bool]:
        signs = resampling.signs(self.reps + scan.pilot(self.reps), fitted.t, rng)
        multiples = scan.Scan(fitted, signs[self.reps :])
        best, drawn = multiples.maxima(fitted.data)[0, 0], []

        def pairs(stack: np.ndarray) -> np.ndarray:
            drawn.append(multiples.maxima(fitted.draw(stack)))
            return drawn[-1][:, 0]

        # Leaving out the stationary series can only undo a rejection, so the other draws may stop early.
        found = resampling.rejects(best, map(pairs, fitted.stacks(signs[: self.reps])), self.reps, self.level)
        critical = (resampling.critical_value(column, self.level) for column in np.concatenate(drawn).T)
        return np.log(best), found and multiples.findings(*critical).count > 0

    def seconds(self, n: int, t: int) -> float:
        fit = 0.005 + 200 * kernel_seconds(min(n, model.most_series(t)), t, 1) * max(
            n / model.most_series(t), 1
        )
        return fit + (30 + scan.pilot(self.reps) + self.reps / 2) * (n * n * (t / 15e9 + 1e-8) + 1e-8 * n * t)


class Test(BootstrapMethod):
    measure = AnyPair

    def check(self) -> None:
        self.check_bootstrap(self.reps)
        scan.check_dimensions(self.n, self.t)
