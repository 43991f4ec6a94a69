"""Our scan of baskets of three. It "rejects" when it finds any basket, and its statistic is that of the best."""

import numpy as np

from hdcoint.experiments import Spec
from hdcoint.experiments.engine.bootstrap_methods import BootstrapMethod
from hdcoint.experiments.methods.scan_pairs import AnyPair
from hdcoint.robust.searches import scan

# A rough cost from timings, which sizes the shards: the triples of a draw take this many seconds, times N³.
SECONDS_PER_CUBE = 3e-10


class AnyBasket(AnyPair):
    of = "any_basket"

    def answer(self, levels: np.ndarray, rng: np.random.Generator) -> Spec:
        from hdcoint.robust.baskets import scan_baskets

        table = scan_baskets(levels, seed=rng, **self.options).baskets
        return {"stat": max(table["stat"], default=0.0), "pvalue": min(table["pvalue"], default=1.0)}

    def seconds(self, n: int, t: int) -> float:
        return super().seconds(n, t) + SECONDS_PER_CUBE * self.options["reps"] * n**3


class Test(BootstrapMethod):
    call = AnyBasket

    def check(self) -> None:
        self.check_bootstrap(self.reps)
        scan.check_baskets(self.n, self.t)
