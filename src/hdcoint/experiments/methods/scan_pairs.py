"""Our scan of pairs. It "rejects" when it finds any pair."""

from typing import ClassVar

import numpy as np

from hdcoint.experiments import Spec
from hdcoint.experiments.engine.bootstrap_methods import BootstrapMethod, Bootstrapped
from hdcoint.experiments.engine.measures import kernel_seconds
from hdcoint.inference import resampling
from hdcoint.robust.null import model
from hdcoint.robust.searches import scan


class AnyPair(Bootstrapped):
    """The best pair's statistic, and the p-value of the best pair that the scan keeps."""

    of = "any_pair"
    column: ClassVar[int] = scan.PAIR

    def take(self, fitted: model.NullModel, rng: np.random.Generator) -> Spec:
        signs = resampling.packed_signs(self.reps + scan.pilot(self.reps), fitted.t, rng)
        multiples = scan.Scan(fitted, signs[self.reps :], baskets=self.column == scan.TRIPLE)
        best, drawn = multiples.maxima(fitted.data, multiples.observed[None])[0, self.column], []

        def largest(part: np.ndarray) -> np.ndarray:
            drawn.append(multiples.maxima(stack := fitted.draw(part), multiples.pairs(stack)))
            return drawn[-1][:, self.column]

        # Leaving out some series or pairs can only undo a rejection, so the other draws may stop early.
        stacks = map(largest, fitted.stacks(signs[: self.reps]))
        if (pvalue := resampling.settled_pvalue(best, stacks, self.reps, self.level, rng)) <= self.level:
            critical = resampling.critical_values(maxima := np.concatenate(drawn), self.level)
            findings = multiples.findings(critical, self.level)
            kept = (
                findings.table if self.column == scan.PAIR else multiples.triples(findings, critical[-1])[1]
            )
            pvalue = resampling.pvalue((maxima[:, self.column] >= kept.max(initial=0)).sum(), self.reps)
        return {"stat": np.log(best), "pvalue": pvalue}

    def seconds(self, n: int, t: int) -> float:
        fit = 0.005 + 200 * kernel_seconds(min(n, model.most_series(t)), t, 1) * max(
            n / model.most_series(t), 1
        )
        return fit + (30 + scan.pilot(self.reps) + self.reps / 2) * (n * n * (t / 3e9 + 3e-8) + 2e-8 * n * t)


class Test(BootstrapMethod):
    measure = AnyPair

    def check(self) -> None:
        self.check_bootstrap(self.reps)
        scan.check_dimensions(self.n, self.t)
