"""The scan's statistics of each series, pair and triple (docs/robust.md, "Pairs" and "Baskets of three").

Pairs differ in their dynamics, so each statistic is divided by its own typical value in some pilot draws.
That quotient is called its multiple.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from hdcoint.dimensions import LEAST_DATES
from hdcoint.robust import ratios
from hdcoint.robust.constants import DRAWS_PER_PILOT, HANDICAP, LEAST_PILOT
from hdcoint.robust.null.model import LIKELIHOOD_RATIO, VARIANCE_RATIO, NullModel
from hdcoint.robust.ratios import Stack
from hdcoint.robust.searches import merging
from hdcoint.runtime.option_names import in_python

# The scan refuses more series than this, as its memory grows with N².
MOST_SERIES = 5000
# The scan of baskets refuses more series than this, as its time grows with N³.
MOST_FOR_BASKETS = 300
# By simulation, the typical variance ratio of two plain random walks is this, divided by T.
WALKS_RATIO = 31

# The columns of `Scan.maxima`.
PAIR = 0
ALONE = 1
TRIPLE = 2


def pilot_size(reps: int) -> int:
    """How many draws set the typical ratios. They are apart from those behind the p-values, so no draw is kept."""
    return max(LEAST_PILOT, reps // DRAWS_PER_PILOT)


def check_dimensions(n: int, t: int) -> None:
    if not 2 <= n <= MOST_SERIES:
        raise ValueError(f"The scan takes 2 to {MOST_SERIES:,} series, but there are {n:,}.")
    if t < LEAST_DATES:
        message = f"The scan needs at least {LEAST_DATES + 1} dates, but there are {t + 1}."
        if n > t and in_python():
            message += " Rows must be dates: if the panel is transposed, pass data.T."
        raise ValueError(message)


def check_baskets(n: int, t: int) -> None:
    if not 3 <= n <= MOST_FOR_BASKETS:
        raise ValueError(f"The scan of baskets takes 3 to {MOST_FOR_BASKETS} series, but there are {n:,}.")
    check_dimensions(n, t)


@dataclass(frozen=True)
class Findings:
    """What the scan finds among the data's series and pairs, at a family-wise level."""

    stationary: np.ndarray  # for each series, whether it is stationary alone
    table: (
        np.ndarray
    )  # each pair's multiple, above the diagonal. It is 0 for a pair that is no part of the search
    critical: float  # what a pair's multiple must exceed
    unmerged: np.ndarray  # that table before the better pairs were taken out of each

    @property
    def significant(self) -> np.ndarray:
        """The columns of each significant pair, best first."""
        return merging.best_first(self.table, self.critical)


class Scan:
    """The typical values of a null model's statistics, which turn the data's and any draw's into multiples."""

    def __init__(
        self,
        fitted: NullModel,
        pilot_signs: np.ndarray,
        done: Callable[[int], object] = lambda count: None,
        baskets: bool = False,
        candidates: np.ndarray | None = None,
    ) -> None:
        """``candidates`` has the columns of a pair in each row, if only those pairs count."""
        self._fitted = fitted
        self._baskets = baskets
        typical, dispersions = _pilot(fitted, pilot_signs, done)
        self._typical_alone = typical[0]
        self._typical = typical[1:]
        # Raised to these powers, all statistics of the pairs have logs that vary as much as the variance ratio's.
        of_pairs = dispersions[1:]
        self._powers = np.sqrt(of_pairs[VARIANCE_RATIO] / of_pairs)
        self._counted = None
        if candidates is not None:
            self._counted = np.zeros(math.comb(fitted.n, 2), bool)
            self._counted[_positions(candidates.min(axis=1), candidates.max(axis=1), fitted.n)] = True
        self.observed = self.pairs(fitted.data)[0]

    @cached_property
    def _cube_roots(self) -> np.ndarray:
        """A triple's typical ratio is taken as the geometric mean of its pairs', up to a factor that all share."""
        return np.cbrt(ratios.table(self._typical[VARIANCE_RATIO]))

    def pairs(self, stack: Stack) -> np.ndarray:
        """For each draw and pair, the largest of its statistics' multiples; or 0 if the pair is no candidate."""
        multiples = self._multiples(stack, self._typical, observed=stack is self._fitted.data)
        if self._counted is not None:
            multiples *= self._counted
        return multiples

    def _cleaned_pair(self, stack: Stack, first: int, second: int) -> float:
        """The multiple of a stack of two series, which stand for these two of the data's."""
        position = _positions(first, second, self._fitted.n)
        return self._multiples(stack, [typical[position] for typical in self._typical], observed=True).item()

    def _multiples(self, stack: Stack, typicals: list[np.ndarray], observed: bool) -> np.ndarray:
        statistics = _pair_statistics(stack)
        if observed and not self._fitted.standardised.steady:
            statistics[LIKELIHOOD_RATIO] /= HANDICAP
        # These arrays have N²/2 columns, so each turns into its multiples in place, and the first keeps the largest.
        largest = statistics[0]
        for statistic, typical, power in zip(statistics, typicals, self._powers.tolist(), strict=True):
            statistic /= typical
            statistic **= power
            np.maximum(largest, statistic, out=largest)
        return largest

    def maxima(self, stack: Stack, pairs: np.ndarray) -> np.ndarray:
        """For each draw, the largest multiple of a pair, of a single series, and with ``baskets`` of a triple."""
        from hdcoint.kernels import subsets

        columns = [pairs.max(axis=1), (stack.alone() / self._typical_alone).max(axis=1)]
        if self._baskets:
            columns.append(subsets.best_triples(stack.dd, stack.xx, self._cube_roots))
        return np.column_stack(columns)

    def observed_maxima(self) -> np.ndarray:
        """The data's row of `maxima`, before any series or pair is left out."""
        return self.maxima(self._fitted.data, self.observed[None])[0]

    def findings(self, critical: np.ndarray, least: float) -> Findings:
        """``critical`` has the critical value of each column of `maxima`. No pair up to ``least`` can be a find."""
        stationary = self._stationary(critical)
        table = ratios.table(self.observed)
        table[stationary, :] = 0
        table[:, stationary] = 0
        discounted = self._discounted(table, critical, least)
        merged = merging.pairs(self._fitted.data, discounted, least, self._cleaned_pair)
        return Findings(stationary, merged, float(critical[PAIR]), table)

    def _discounted(self, table: np.ndarray, critical: np.ndarray, least: float) -> np.ndarray:
        """The table, with each pair above ``least`` but the best lowered if it adds no clear gain to one series' own ratio.

        Where some pairs are found, others are missed. Their noisy series seem to revert beside any partner.
        """
        data = self._fitted.data
        members = merging.best_first(table, least)[1:]
        first, second = members.T
        of_pairs = data.pair_ratios()[0][_positions(first, second, self._fitted.n)]
        gains = of_pairs[:, None] - data.alone()[0][members[:, ::-1]]
        shares = (gains / self._clear_gains(critical)[members]).min(axis=1)
        discounted = table.copy()
        discounted[first, second] *= shares.clip(1e-9, 1)
        return discounted

    def _stationary(self, critical: np.ndarray) -> np.ndarray:
        """For each series, whether it is stationary alone."""
        data = self._fitted.data
        alone = data.alone()[0]
        stationary = alone / self._typical_alone > critical[ALONE]

        # A random walk under noise can pass for stationary. A partner with the same trend then adds much to its ratio,
        # which no partner does for a series that is stationary.
        walks = ~stationary
        needed = self._clear_gains(critical)[walks]
        in_pairs = ratios.table(data.pair_ratios()[0])
        for series in np.flatnonzero(stationary).tolist():
            gains = _with_each_partner(in_pairs, series)[walks] - alone[series]
            if (gains > needed).any():
                stationary[series] = False
        return stationary

    def _clear_gains(self, critical: np.ndarray) -> np.ndarray:
        """What each series must add to a variance ratio to matter: as much as it must exceed its typical one by, alone."""
        return (critical[ALONE] - 1) * self._typical_alone

    def triples(self, findings: Findings, critical: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The data's triples that are searched, and their multiples: merged, and not.

        A triple is left out if it has a stationary series or two of one group, or is significant only through a pair.
        """
        from hdcoint.kernels import subsets

        def measure(dd: np.ndarray, xx: np.ndarray, members: np.ndarray) -> np.ndarray:
            return subsets.triple_multiples(dd, xx, self._cube_roots, members)

        data = self._fitted.data
        pairs = findings.significant
        groups = merging.groups(pairs, self._fitted.n)
        free = (findings.table > 0) & (groups[:, None] != groups)
        # The pairs (i, j), (i, k) and (j, k) of a triple i < j < k must all be free.
        members = np.argwhere(free[:, :, None] & free[:, None, :] & free[None, :, :])
        multiples = measure(data.dd[0], data.xx[0], members)
        searched = np.ones(len(members), bool)
        significant = multiples > critical[TRIPLE]
        searched[significant] = self._need_all_three(members[significant], critical)
        members = members[searched]
        multiples = multiples[searched]
        return members, merging.baskets(data, pairs, members, multiples, critical[TRIPLE], measure), multiples

    def _need_all_three(self, members: np.ndarray, critical: np.ndarray) -> np.ndarray:
        """Whether each series of a triple adds clearly to the ratio of the other two."""
        from hdcoint.kernels import subsets

        data = self._fitted.data
        of_pairs = ratios.table(data.pair_ratios()[0])
        of_triples = subsets.triple_multiples(data.dd[0], data.xx[0], np.ones_like(of_pairs), members)
        i, j, k = members.T
        without_each = np.column_stack([of_pairs[j, k], of_pairs[i, k], of_pairs[i, j]])
        return (of_triples[:, None] - without_each > self._clear_gains(critical)[members]).all(axis=1)

    @property
    def typical_ratio(self) -> float:
        """The typical variance ratio of a pair, and at least that of plain random walks.

        Momentum lowers the typical ratio, but it lowers the ratio of a true spread as much.
        """
        return max(float(np.median(self._typical[VARIANCE_RATIO])), WALKS_RATIO / self._fitted.t)


def _pair_statistics(stack: Stack) -> list[np.ndarray]:
    """Each statistic of each pair, in the order of the panel's. A pair's variance ratio is not filtered."""
    statistics = []
    for version in stack.versions:
        statistics += [version.pair_ratios(), version.filtered.pair_likelihoods()]
    return statistics


def _pilot(
    fitted: NullModel, signs: np.ndarray, done: Callable[[int], object]
) -> tuple[list[np.ndarray], np.ndarray]:
    """The geometric means in the pilot's draws, and the logs' squared deviations from them, summed over all columns.

    The first entry of each is for the series' variance ratios, and the others are for the `_pair_statistics`.
    """
    pair_statistics = 2 * len(fitted.data.versions)
    sums = [np.zeros(fitted.n), *np.zeros((pair_statistics, math.comb(fitted.n, 2)))]
    squares = np.zeros(len(sums))

    def logs_of(drawn: Stack) -> list[np.ndarray]:
        statistics = [drawn.alone(), *_pair_statistics(drawn)]
        for statistic in statistics:  # Each turns into its logs in place, to save memory.
            np.maximum(statistic, 1e-300, out=statistic)
            np.log(statistic, out=statistic)
        return statistics

    def add(logs: list[np.ndarray]) -> None:
        for index, draws in enumerate(logs):
            for draw in draws:
                sums[index] += draw
                squares[index] += draw @ draw
        done(len(logs[0]))

    fitted.measure_draws(logs_of, signs, add)
    typical = [np.exp(total / len(signs)) for total in sums]
    deviations = squares - [total @ total / len(signs) for total in sums]
    return typical, np.maximum(deviations, 1e-12)


def _positions(first: Any, second: Any, n: int) -> Any:
    """Where the pairs first < second stand among all N(N − 1)/2, which come row after row."""
    return first * (2 * n - first - 1) // 2 + second - first - 1


def _with_each_partner(table: np.ndarray, series: int) -> np.ndarray:
    """One series' entries in a table of pairs, which lie above the diagonal."""
    return np.concatenate([table[:series, series], table[series, series:]])
