"""The false discovery rate of the pairs, by Benjamini and Hochberg's rule with all pairs' draws as the null law."""

import numpy as np

from hdcoint.robust.constants import MOST_TALLIED


class Tally:
    """``counts`` says how many pairs of the draws reach each of the data's best multiples, which rise."""

    def __init__(self, observed: np.ndarray) -> None:
        self._best = np.sort(observed)[-MOST_TALLIED:].copy()
        self.counts = np.zeros(len(self._best), int)

    def count(self, multiples: np.ndarray) -> np.ndarray:
        """What a stack of draws adds to ``counts``."""
        relevant = multiples[multiples >= self._best[0]]
        highest_reached = np.searchsorted(self._best, relevant, "right") - 1
        ending_there = np.bincount(highest_reached, minlength=len(self._best))
        # A pair that reaches one multiple reaches all below it too.
        return ending_there[::-1].cumsum()[::-1]

    def qvalues(self, multiples: np.ndarray, reps: int) -> np.ndarray:
        """For some of the data's pairs, best first: the least expected share of false pairs in a list that has each."""
        counts = self.counts[np.searchsorted(self._best, multiples)]
        expected_false = (1 + counts) / (1 + reps)
        shares = expected_false / np.arange(1, len(multiples) + 1)
        shares[multiples < self._best[0]] = 1
        least_from_here_on = np.minimum.accumulate(shares[::-1])[::-1]
        return np.minimum(least_from_here_on, 1)
