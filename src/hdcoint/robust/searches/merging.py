"""Judge each find on what the better finds leave of its series (docs/robust.md, "Merging").

A series that is tied to another is a random walk plus that spread. Beside any third series, the spread looks like mean
reversion, and no draw has it. So once a pair or a basket is found, its spread is taken out of its series.
"""

import heapq
from collections.abc import Callable, Iterator

import numpy as np

from hdcoint.robust import ratios
from hdcoint.robust.ratios import Stack

Pair = tuple[int, int]
# Pairs with their negated multiples, so that the best comes first.
Heap = list[tuple[float, Pair]]

# Baskets are measured this many at a time, which changes no result.
BATCH = 1000
# Three cleaned series are linearly dependent, up to rounding, if their weights' cosines have a smaller determinant.
DEPENDENT = 1e-12


class Cleaned:
    """The data's series, each less the spreads that it is linked to. The series of a merged pair are then proportional."""

    def __init__(self, data: Stack) -> None:
        n = data.dd.shape[1]
        self._data = data
        self.weights = np.eye(n)  # Column i gives the cleaned series i in terms of the data's.
        self.links = np.arange(n)  # Series that finds connect have the same number.
        self.changed = np.zeros(n, bool)

    def linked(self, members: np.ndarray) -> np.ndarray:
        return np.flatnonzero(np.isin(self.links, self.links[members]))

    def stack(self, members: np.ndarray) -> Stack:
        linked = self.linked(members)
        return self._data.combined(linked, self.weights[np.ix_(linked, members)])

    def take_out(self, members: np.ndarray) -> None:
        """Regress the changes of all linked series on those of these series' spread, and keep what is left."""
        linked = self.linked(members)
        stack = self.stack(members)
        (best,) = ratios.best_weights(stack.changes[0], stack.levels[0], np.arange(len(members))[None])
        spread = self.weights[np.ix_(linked, members)] @ best
        steps = stack.changes[0] @ best

        block = np.ix_(linked, linked)
        slopes = steps @ self._data.changes[0][:, linked] @ self.weights[block] / (steps @ steps)
        self.weights[block] -= np.outer(spread, slopes)
        self.links[linked] = linked[0]
        self.changed[linked] = True


def pairs(
    data: Stack, table: np.ndarray, least: float, measure: Callable[[Stack, int, int], float]
) -> np.ndarray:
    """The table of the pairs' multiples, with each one above ``least`` lowered to what the better pairs leave of it.

    ``measure`` gives the multiple of two cleaned series. The pairs merge from the best down, whatever ``least`` is, so
    the table suits any higher bound too.
    """
    cleaned = Cleaned(data)
    lowered = table.copy()
    waiting: Heap = []  # the lowered pairs that are still above the bound
    measured: dict[frozenset[int], float] = {}  # by the links of the two groups, until the next merge

    for multiple, pair in _in_turn(table, least, waiting):
        first, second = pair
        ends = frozenset((cleaned.links[first], cleaned.links[second]))
        if len(ends) == 1:
            continue
        members = np.array(pair)
        if cleaned.changed[members].any():
            if ends not in measured:
                measured[ends] = measure(cleaned.stack(members), first, second)
            if measured[ends] < multiple:
                lowered[pair] = measured[ends]
                if measured[ends] > least:
                    heapq.heappush(waiting, (-measured[ends], pair))
                continue

        # No pair between two groups counts for more than the one that merges them.
        one = cleaned.linked(members[:1])
        other = cleaned.linked(members[1:])
        for between in (np.ix_(one, other), np.ix_(other, one)):
            lowered[between] = np.minimum(table[between], multiple)
        cleaned.take_out(members)
        measured.clear()
    return lowered


def _in_turn(table: np.ndarray, least: float, waiting: Heap) -> Iterator[tuple[float, Pair]]:
    """The pairs above ``least`` with their multiples, from the best down. Those that join ``waiting`` come again."""

    def waiting_above(bound: float) -> Iterator[tuple[float, Pair]]:
        while waiting and -waiting[0][0] > bound:
            negated, pair = heapq.heappop(waiting)
            yield -negated, pair

    for first, second in best_first(table, least):
        yield from waiting_above(table[first, second])
        yield table[first, second], (first, second)
    yield from waiting_above(least)


def baskets(
    data: Stack,
    found_pairs: np.ndarray,
    triples: np.ndarray,
    multiples: np.ndarray,
    critical: float,
    measure: Callable[[np.ndarray, np.ndarray, np.ndarray], np.ndarray],
) -> np.ndarray:
    """The triples' multiples, with each significant one lowered to what the pairs and the better baskets leave of it.

    ``measure`` gives the multiples of some triples, from the Σ d′d and the Σ x′x of all series.
    """
    cleaned = Cleaned(data)
    for pair in found_pairs:
        first, second = cleaned.links[pair]
        if first != second:
            cleaned.take_out(pair)

    lowered = multiples.copy()
    waiting = best_first(multiples, critical)[:, 0]
    stale = True
    while waiting.size:
        if stale:
            series = data.mixed(cleaned.weights)
            unit_weights = cleaned.weights / np.linalg.norm(cleaned.weights, axis=0)
            cosines = unit_weights.T @ unit_weights
        batch = waiting[:BATCH]
        members = triples[batch]
        # If the cleaned series are dependent, the better finds imply this one, and it stands.
        implied = np.linalg.det(cosines[members[:, :, None], members[:, None, :]]) < DEPENDENT
        left = np.where(implied, np.inf, measure(series.dd[0], series.xx[0], members))

        new = np.flatnonzero(~implied & (left > critical))
        stale = new.size > 0
        settled = new[0] + 1 if stale else len(batch)
        lowered[batch[:settled]] = np.fmin(multiples[batch], left)[:settled]
        if stale:
            cleaned.take_out(members[new[0]])
        waiting = waiting[settled:]
    return lowered


def best_first(multiples: np.ndarray, least: float) -> np.ndarray:
    """A row with the index of each multiple above ``least``, from the largest down."""
    above = multiples > least
    return np.argwhere(above)[np.argsort(-multiples[above], kind="stable")]


def groups(found_pairs: np.ndarray, n: int) -> np.ndarray:
    """A number for each series, which it shares with the series that these pairs connect it to."""
    from scipy.sparse import coo_array, csgraph

    graph = coo_array((np.ones(len(found_pairs)), found_pairs.T), shape=(n, n))
    return csgraph.connected_components(graph, directed=False)[1]
