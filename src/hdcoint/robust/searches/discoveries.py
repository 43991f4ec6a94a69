"""The false discovery rate of the pairs, by Benjamini and Hochberg's rule with all pairs' draws as the null law."""

import numpy as np

from hdcoint.robust.constants import MOST_TALLIED
from hdcoint.robust.searches import merging


class Tally:
    """``counts`` says how many pairs of the draws reach each of the data's best multiples, which rise."""

    def __init__(self, observed: np.ndarray) -> None:
        self._best = np.sort(observed[observed > 0])[-MOST_TALLIED:].copy()
        self.counts = np.zeros(len(self._best), int)

    def count(self, multiples: np.ndarray) -> np.ndarray:
        """What a stack of draws adds to ``counts``."""
        relevant = multiples[multiples >= self._best[0]]
        highest_reached = np.searchsorted(self._best, relevant, "right") - 1
        ending_there = np.bincount(highest_reached, minlength=len(self._best))
        # A pair that reaches one multiple reaches all below it too.
        return ending_there[::-1].cumsum()[::-1]

    def qvalues(self, multiples: np.ndarray, reps: int, places: np.ndarray | None = None) -> np.ndarray:
        """For some of the data's pairs, best first: the least expected share of false pairs in a list that has each.

        ``places`` says how many finds each such list counts as, if that is not its length.
        """
        if places is None:
            places = np.arange(1, len(multiples) + 1)
        # A multiple that merging lowered gets the count of the next below it.
        counts = self.counts[np.searchsorted(self._best, multiples, "right") - 1]
        expected_false = (1 + counts) / (1 + reps)
        shares = expected_false / places
        shares[multiples < self._best[0]] = 1
        least_from_here_on = np.minimum.accumulate(shares[::-1])[::-1]
        return np.minimum(least_from_here_on, 1)

    def of_pairs(self, members: np.ndarray, multiples: np.ndarray, reps: int, level: float) -> np.ndarray:
        """The q-values of the data's pairs, which come best first with the columns of each in a row of ``members``.

        A false pair that joins a group brings others with it. So the joins are a family of their own.
        """
        n = members.max(initial=0) + 1
        among_all = self.qvalues(multiples, reps)
        # A pair shares a series with a better one unless both of its series first appear in its row.
        _, first_cells = np.unique(members, return_index=True)
        new_series = np.bincount(first_cells // 2, minlength=len(members))
        sharing = new_series < 2
        connecting = _connecting(members, n)
        joins = np.cumsum(connecting[sharing])
        qvalues = among_all.copy()
        qvalues[sharing] = self.qvalues(multiples[sharing], reps, np.maximum(joins, 1))

        # A pair within a group that is found joins nothing.
        groups = merging.groups(members[qvalues <= level], n)
        within = ~connecting & (groups[members[:, 0]] == groups[members[:, 1]])
        return np.where(within, among_all, qvalues)

    def bound(self, reps: int, level: float) -> float:
        """A multiple up to which no pair is a discovery, however the pairs are merged."""
        best_first = self._best[::-1]
        discoveries = best_first[self.qvalues(best_first, reps) <= level]
        # Merging only lowers the multiples, but it can put some just below the weakest of these.
        return best_first[len(discoveries)] if len(discoveries) < len(best_first) else 0.0


def _connecting(members: np.ndarray, n: int) -> np.ndarray:
    """Whether each pair connects two series that the pairs before it do not: the edges of Kruskal's spanning tree."""
    from scipy.sparse import coo_array, csgraph

    turns = np.arange(1, len(members) + 1)
    tree = csgraph.minimum_spanning_tree(coo_array((turns, members.T), shape=(n, n)))
    return np.isin(turns, tree.data)
