"""Our scan of pairs. It "rejects" when it finds any pair, and its statistic is that of the best."""

from dataclasses import dataclass

import numpy as np

from hdcoint.experiments import Spec
from hdcoint.experiments.engine.bootstrap_methods import BootstrapMethod, Bootstrapped
from hdcoint.experiments.engine.calls import CALL_SECONDS
from hdcoint.experiments.engine.measures import kernel_seconds
from hdcoint.experiments.engine.method import option
from hdcoint.experiments.methods.robust_test import KERNELS_PER_FIT
from hdcoint.robust.null import model
from hdcoint.robust.searches import scan

# Rough costs from timings, which size the shards. The data's own scan takes as long as this many draws.
DRAWS_PER_SCAN = 30
PRODUCTS_PER_SECOND = 3e9
SECONDS_PER_ENTRY = 3e-8  # of the N × N table of pairs
SECONDS_PER_VALUE = 2e-8  # of the T × N panel


class AnyPair(Bootstrapped):
    of = "any_pair"

    def answer(self, levels: np.ndarray, rng: np.random.Generator) -> Spec:
        from hdcoint.robust.pairs import scan_pairs

        result = scan_pairs(levels, seed=rng, keep=1, **self.options)
        table = result.pairs
        return {
            "stat": max(table["stat"], default=0.0),
            "pvalue": min(table.get("qvalue", table["pvalue"]), default=1.0),
            "pairs_found": result.found,
        }

    def seconds(self, n: int, t: int) -> float:
        in_group = min(n, model.most_series(t))
        groups = max(n / model.most_series(t), 1)
        fit = CALL_SECONDS + KERNELS_PER_FIT * kernel_seconds(in_group, t, 1) * groups
        reps = self.options["reps"]
        draws = DRAWS_PER_SCAN + scan.pilot_size(reps) + reps
        each_draw = n * n * (t / PRODUCTS_PER_SECOND + SECONDS_PER_ENTRY) + SECONDS_PER_VALUE * n * t
        return fit + draws * each_draw


@dataclass(frozen=True, kw_only=True, eq=False)
class Test(BootstrapMethod):
    call = AnyPair
    shy_options = ("deterministic", "control")
    further_measures = ("pairs_found",)

    control: str = option("fwer", enum=["fwer", "fdr"])
    candidates: list[list[int]] | None = option(
        None,
        type="array",
        minItems=1,
        items={"type": "array", "items": {"type": "integer", "minimum": 1}, "minItems": 2, "maxItems": 2},
    )

    def arguments(self) -> Spec:
        found = super().arguments()
        if self.control != "fwer":
            found["control"] = self.control
        if self.candidates is not None:  # The config counts the series from 1.
            found["candidates"] = [[series - 1 for series in pair] for pair in self.candidates]
        return found

    def check(self) -> None:
        self.check_bootstrap(self.reps)
        scan.check_dimensions(self.n, self.t)
        for first, second in self.candidates or []:
            if first == second or max(first, second) > self.n:
                raise ValueError(
                    f"the candidate [{first}, {second}] is not two of the series 1 … N = {self.n}"
                )
