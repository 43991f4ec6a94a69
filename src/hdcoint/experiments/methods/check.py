"""The verdict of `hdcoint check`. It rejects when that is "evidence", and ``mixed`` counts the mixed verdicts."""

from dataclasses import dataclass

import numpy as np

from hdcoint.experiments import Spec
from hdcoint.experiments.engine.bootstrap_methods import BootstrapMethod, Bootstrapped
from hdcoint.experiments.engine.method import option
from hdcoint.experiments.methods.find_relations import Rank
from hdcoint.experiments.methods.scan_baskets import AnyBasket
from hdcoint.robust.searches import scan


class Verdict(Bootstrapped):
    of = "check"

    def answer(self, levels: np.ndarray, rng: np.random.Generator) -> Spec:
        from hdcoint.robust.check import check

        found = check(levels, seed=rng, **self.options)
        answer = {"pvalue": found.pvalue, "mixed": found.verdict == "mixed", "pairs_found": found.pairs_found}
        if found.rank is None:  # There are too many series for the panel test.
            return answer
        weights = [relation["weights"] for relation in found.relations]
        vectors = np.array([[of_one.get(name, 0) for of_one in weights] for name in found.names])
        return answer | {"rank": found.rank, "vectors": vectors}

    def seconds(self, n: int, t: int) -> float:
        return Rank(self.options).seconds(n, t) + AnyBasket(self.options).seconds(n, t)


@dataclass(frozen=True, kw_only=True, eq=False)
class Test(BootstrapMethod):
    call = Verdict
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

    def arguments(self) -> Spec:
        return super().arguments() | {"fdr": self.fdr, "holdout": self.holdout}
