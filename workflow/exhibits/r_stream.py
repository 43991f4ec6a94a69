"""R's default random numbers, so that BGK's seeded examples can be repeated digit for digit."""

from typing import Any

import numpy as np
import scipy

from hdcoint.canonical import gram
from hdcoint.distributions import edges

# set.seed scrambles its argument by s ← 69069 s + 1 mod 2³². It drops 51 values, and the next 624 are the twister's state.
MULTIPLIER = 69069
DROPPED = 51
STATE_WORDS = 624
# rnorm takes the leading 27 bits of one uniform, and fills the rest with a second.
LEADING = 2**27
# The draws behind the simulated p-value of BGK §4.1.
PACKAGE_DRAWS = 1000


class RStream:
    """The stream after ``set.seed(seed)``, with R's defaults: the Mersenne twister, and normals by inversion."""

    def __init__(self, seed: int) -> None:
        words = []
        for _ in range(DROPPED + STATE_WORDS):
            seed = (MULTIPLIER * seed + 1) % 2**32
            words.append(seed)
        state: Any = {"key": np.array(words[DROPPED:], np.uint32), "pos": STATE_WORDS}
        self._twister = np.random.MT19937()
        self._twister.state = {"bit_generator": "MT19937", "state": state}

    def runif(self, count: int) -> np.ndarray:
        return self._twister.random_raw(count) / 2**32

    def rnorm(self, count: int) -> np.ndarray:
        leading, rest = self.runif(2 * count).reshape(count, 2).T
        return scipy.special.ndtri((np.floor(LEADING * leading) + rest) / LEADING)


def simulated_pvalue(stat: float, n: int, t: int, k: int, seed: int) -> float:
    """The p-value at r = 1 as Largevars simulates it: the share of Gaussian random walks with a larger statistic."""
    stream = RStream(seed)
    larger = 0
    for _ in range(PACKAGE_DRAWS):
        # The package draws errors for all T + 1 dates, starts at 0, and leaves the last date's unused.
        differences = stream.rnorm((t + 1) * n).reshape(1, t + 1, n)[:, :t]
        (largest,) = gram.modified(differences, {k: 1})[k]
        larger += bool(edges.statistic(largest, n, t, k) > stat)
    return larger / PACKAGE_DRAWS
