"""Our scan of pairs. It "rejects" when it finds any pair."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from hdcoint.experiments import Spec
from hdcoint.experiments.engine.bootstrap_methods import BootstrapMethod, Bootstrapped
from hdcoint.experiments.engine.calls import Call
from hdcoint.experiments.engine.measures import kernel_seconds
from hdcoint.experiments.engine.method import option
from hdcoint.experiments.engine.simulation import Measure
from hdcoint.experiments.methods.robust_test import FIT_SECONDS, KERNELS_PER_FIT
from hdcoint.inference import resampling
from hdcoint.robust.null import model
from hdcoint.robust.searches import scan

# Rough costs from timings, which size the shards. The data's own scan takes as long as this many draws.
DRAWS_PER_SCAN = 30
PRODUCTS_PER_SECOND = 3e9
SECONDS_PER_ENTRY = 3e-8  # of the N × N table of pairs
SECONDS_PER_VALUE = 2e-8  # of the T × N panel
# A scan that never stops early takes about this many times as long.
WHOLE_SCAN = 2


class AnyPair(Bootstrapped):
    """The best pair's statistic, and the p-value of the best pair that the scan keeps."""

    of = "any_pair"
    column: ClassVar[int] = scan.PAIR

    def take(self, fitted: model.NullModel, rng: np.random.Generator) -> Spec:
        signs = resampling.packed_signs(self.reps + scan.pilot_size(self.reps), fitted.t, rng)
        search = scan.Scan(fitted, signs[self.reps :], baskets=self.column == scan.TRIPLE)
        best = search.observed_maxima()[self.column]
        drawn = []

        def largest(stack_signs: np.ndarray) -> np.ndarray:
            stack = fitted.draw(stack_signs)
            maxima = search.maxima(stack, search.pairs(stack))
            drawn.append(maxima)
            return maxima[:, self.column]

        # Leaving out some series or pairs can only undo a rejection, so the draws may stop once there can be none.
        stacks = map(largest, fitted.stacks(signs[: self.reps]))
        pvalue = resampling.settled_pvalue(best, stacks, self.reps, self.level, rng)
        if pvalue <= self.level:
            pvalue = self._pvalue_of_best_kept(search, np.concatenate(drawn))
        return {"stat": np.log(best), "pvalue": pvalue}

    def _pvalue_of_best_kept(self, search: scan.Scan, maxima: np.ndarray) -> float:
        critical = resampling.critical_values(maxima, self.level)
        findings = search.findings(critical, self.level)
        if self.column == scan.PAIR:
            kept = findings.table
        else:
            _, kept = search.triples(findings, critical[scan.TRIPLE])
        reached = maxima[:, self.column] >= kept.max(initial=0)
        return resampling.pvalue(reached.sum(), self.reps)

    def seconds(self, n: int, t: int) -> float:
        in_group = min(n, model.most_series(t))
        groups = max(n / model.most_series(t), 1)
        fit = FIT_SECONDS + KERNELS_PER_FIT * kernel_seconds(in_group, t, 1) * groups
        draws = (
            DRAWS_PER_SCAN + scan.pilot_size(self.reps) + self.reps / 2
        )  # About half are saved by stopping.
        each_draw = n * n * (t / PRODUCTS_PER_SECOND + SECONDS_PER_ENTRY) + SECONDS_PER_VALUE * n * t
        return fit + draws * each_draw


class Discoveries(Call):
    """The number of pairs found under control of the false discovery rate, and the least q-value."""

    of = "scan_pairs"

    def answer(self, levels: np.ndarray, rng: np.random.Generator) -> Spec:
        from hdcoint.robust.pairs import scan_pairs

        result = scan_pairs(levels, seed=rng, control="fdr", **self.options)
        least = min(result.pairs["qvalue"], default=1.0)
        return {"pvalue": least, "reject": result.found > 0, "pairs_found": result.found}

    def seconds(self, n: int, t: int) -> float:
        return WHOLE_SCAN * AnyPair(**self.options).seconds(n, t)


@dataclass(frozen=True, kw_only=True, eq=False)
class Test(BootstrapMethod):
    measure = AnyPair
    shy_options = ("control",)
    further_measures = ("pairs_found",)

    control: str = option("fwer", enum=["fwer", "fdr"])

    def measures(self) -> list[Measure]:
        if self.control == "fdr":
            return [Discoveries({"level": self.level, "reps": self.reps})]
        return super().measures()

    def check(self) -> None:
        self.check_bootstrap(self.reps)
        scan.check_dimensions(self.n, self.t)
