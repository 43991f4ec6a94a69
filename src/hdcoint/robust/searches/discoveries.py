"""The false discovery rate of the pairs, by Benjamini and Hochberg's rule with all pairs' draws as the null law."""

import numpy as np

# Only so many of the data's best pairs get a count.
MOST_PAIRS = 200_000


class Tally:
    """How many pairs of the draws reach each of the data's best multiples."""

    def __init__(self, observed: np.ndarray) -> None:
        self._steps = np.sort(observed)[-MOST_PAIRS:].copy()
        self.counts = np.zeros(len(self._steps), int)

    def count(self, multiples: np.ndarray) -> np.ndarray:
        """What a stack of draws adds to ``counts``."""
        reached = np.searchsorted(self._steps, multiples[multiples >= self._steps[0]], "right")
        return np.bincount(reached - 1, minlength=len(self._steps))[::-1].cumsum()[::-1]

    def qvalues(self, multiples: np.ndarray, reps: int) -> np.ndarray:
        """For some of the data's, best first: the least expected share of false pairs in a list that has them."""
        counts = self.counts[np.searchsorted(self._steps, multiples)]
        shares = (1 + counts) / (1 + reps) / np.arange(1, len(multiples) + 1)
        shares[multiples < self._steps[0]] = 1
        return np.minimum(np.minimum.accumulate(shares[::-1])[::-1], 1)
