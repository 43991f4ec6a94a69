"""Our scan of baskets of three. It "rejects" when it finds any basket."""

from hdcoint.experiments.engine.bootstrap_methods import BootstrapMethod
from hdcoint.experiments.methods.scan_pairs import AnyPair
from hdcoint.robust.searches import scan

# A rough cost from timings, which sizes the shards: the triples of a draw take this many seconds, times N³.
SECONDS_PER_CUBE = 3e-10


class AnyBasket(AnyPair):
    of = "any_basket"
    column = scan.TRIPLE

    def seconds(self, n: int, t: int) -> float:
        return super().seconds(n, t) + SECONDS_PER_CUBE * self.reps * n**3


class Test(BootstrapMethod):
    measure = AnyBasket

    def check(self) -> None:
        self.check_bootstrap(self.reps)
        scan.check_baskets(self.n, self.t)
