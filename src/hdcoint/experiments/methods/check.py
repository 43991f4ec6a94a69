"""The verdict of `hdcoint check`. It rejects when that is "evidence", and ``mixed`` counts the mixed verdicts."""

from dataclasses import dataclass

import numpy as np

from hdcoint.experiments import Spec
from hdcoint.experiments.engine.bootstrap_methods import BootstrapMethod
from hdcoint.experiments.engine.calls import Call
from hdcoint.experiments.engine.method import option
from hdcoint.experiments.engine.simulation import Measure
from hdcoint.experiments.methods.find_relations import Rank
from hdcoint.experiments.methods.scan_baskets import AnyBasket
from hdcoint.experiments.methods.scan_pairs import WHOLE_SCAN
from hdcoint.robust.searches import scan

# The seed of a check is a number, which is drawn from below this.
SEEDS = 2**63


class Verdict(Call):
    of = "check"

    def answer(self, levels: np.ndarray, rng: np.random.Generator) -> Spec:
        from hdcoint.robust import pairs
        from hdcoint.robust.check import check

        panel = pairs.admit(levels)
        found = check(panel, seed=int(rng.integers(SEEDS)), **self.options)
        answer = {
            "pvalue": found["pvalue"],
            "reject": found["verdict"] == "evidence",
            "mixed": found["verdict"] == "mixed",
            "pairs_found": found["pairs_found"],
        }
        if found["rank"] is None:  # There are too many series for the panel test.
            return answer
        weights = [relation["weights"] for relation in found["relations"]]
        vectors = np.array([[of_one.get(name, 0) for of_one in weights] for name in panel.names])
        return answer | {"rank": found["rank"], "vectors": vectors}

    def seconds(self, n: int, t: int) -> float:
        reps = self.options["reps"]
        level = self.options["level"]
        return WHOLE_SCAN * (Rank(reps, level).seconds(n, t) + AnyBasket(reps, level).seconds(n, t))


@dataclass(frozen=True, kw_only=True, eq=False)
class Test(BootstrapMethod):
    shows = ("rank",)
    further_measures = ("angle", "mixed", "pairs_found")

    fdr: bool = option(False, type="boolean")
    holdout: float | None = option(None, type="number", exclusiveMinimum=0, exclusiveMaximum=1)

    def check(self) -> None:
        from hdcoint.robust import holdout  # It loads pandas.

        self.check_bootstrap(self.reps)
        rows = self.t + 1
        if self.holdout is not None:
            rows = holdout.first_row(rows, self.holdout)
        scan.check_dimensions(self.n, rows - 1)

    def measures(self) -> list[Measure]:
        return [Verdict({"level": self.level, "reps": self.reps, "fdr": self.fdr, "holdout": self.holdout})]
