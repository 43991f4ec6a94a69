"""The scan's statistics of each series, pair and triple (docs/robust.md, "Pairs" and "Baskets of three").

Pairs differ in their dynamics, so each statistic is divided by its own typical value in some pilot draws.
That quotient is called its multiple.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hdcoint.dimensions import LEAST_DATES
from hdcoint.robust import ratios
from hdcoint.robust.constants import DRAWS_PER_PILOT, HANDICAP, LEAST_PILOT
from hdcoint.robust.null.model import LIKELIHOOD_RATIO, VARIANCE_RATIO, NullModel
from hdcoint.robust.ratios import Stack
from hdcoint.robust.searches import echoes
from hdcoint.runtime.option_names import in_python

# The scan refuses more series than this, as its memory grows with N².
MOST_SERIES = 5000
# The scan of baskets refuses more series than this, as its time grows with N³.
MOST_FOR_BASKETS = 300
# The search over weights adds to a true pair's variance ratio. By simulation, a pair with this share of the critical
# ratio is found about half the time.
VISIBLE_SHARE = 0.9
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
    )  # each pair's multiple, above the diagonal. It is 0 for an echo, and beside a stationary series
    critical: float  # what a pair's multiple must exceed
    level: float
    echoes: int  # how many significant pairs were left out as echoes

    @property
    def count(self) -> int:
        return int((self.table > self.critical).sum())


class Scan:
    """The typical values of a null model's statistics, which turn the data's and any draw's into multiples."""

    def __init__(
        self,
        fitted: NullModel,
        pilot_signs: np.ndarray,
        done: Callable[[int], object] = lambda count: None,
        baskets: bool = False,
    ) -> None:
        self._fitted = fitted
        self._baskets = baskets
        typical, dispersions = _pilot(fitted, pilot_signs, done)
        self._typical_alone = typical[0]
        self._typical = typical[1:]
        # Raised to these powers, all statistics of the pairs have logs that vary as much as the variance ratio's.
        of_pairs = dispersions[1:]
        self._powers = np.sqrt(of_pairs[VARIANCE_RATIO] / of_pairs)
        self.observed = self.pairs(fitted.data)[0]

    @cached_property
    def _cube_roots(self) -> np.ndarray:
        """A triple's typical ratio is taken as the geometric mean of its pairs', up to a factor that all share."""
        return np.cbrt(ratios.table(self._typical[VARIANCE_RATIO]))

    def pairs(self, stack: Stack) -> np.ndarray:
        """For each draw and pair, the largest of its statistics' multiples."""
        statistics = _pair_statistics(stack)
        if stack is self._fitted.data and not self._fitted.standardised.steady:
            statistics[LIKELIHOOD_RATIO] /= HANDICAP
        # These arrays have N²/2 columns, so each turns into its multiples in place, and the first keeps the largest.
        largest = statistics[0]
        for statistic, typical, power in zip(statistics, self._typical, self._powers.tolist(), strict=True):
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

    def findings(self, critical: np.ndarray, level: float) -> Findings:
        """``critical`` has the critical value of each column of `maxima`, at that level."""
        stationary = self._stationary(critical)
        table = ratios.table(self.observed)
        table[stationary, :] = 0
        table[:, stationary] = 0

        significant = _best_first(table, critical[PAIR])
        false_pairs = significant[echoes.among(self._fitted.data, significant, level)]
        table[false_pairs[:, 0], false_pairs[:, 1]] = 0
        return Findings(stationary, table, float(critical[PAIR]), level, echoes=len(false_pairs))

    def _stationary(self, critical: np.ndarray) -> np.ndarray:
        """For each series, whether it is stationary alone."""
        data = self._fitted.data
        alone = data.alone()[0]
        stationary = alone / self._typical_alone > critical[ALONE]

        # A series that corrects towards a random walk can pass for stationary. That partner then adds a whole
        # critical value to its ratio, which no partner does for a stationary series.
        walks = ~stationary
        in_pairs = ratios.table(data.pair_ratios()[0])
        typical = ratios.table(self._typical[VARIANCE_RATIO])
        for series in np.flatnonzero(stationary).tolist():
            gains = _with_each_partner(in_pairs, series)[walks] - alone[series]
            needed = critical[PAIR] * _with_each_partner(typical, series)[walks]
            if (gains > needed).any():
                stationary[series] = False
        return stationary

    def triples(self, findings: Findings, critical: float) -> tuple[np.ndarray, np.ndarray]:
        """The data's triples without a significant pair or a stationary series, and their multiples: 0 for an echo."""
        from hdcoint.kernels import subsets

        data = self._fitted.data
        free = (findings.table > 0) & (findings.table <= findings.critical)
        # The pairs (i, j), (i, k) and (j, k) of a triple i < j < k must all be free.
        members = np.argwhere(free[:, :, None] & free[:, None, :] & free[None, :, :])
        multiples = subsets.triple_multiples(data.dd[0], data.xx[0], self._cube_roots, members)

        significant = _best_first(multiples, critical)[:, 0]
        pairs = list(_best_first(findings.table, findings.critical))
        is_echo = echoes.among(data, members[significant], findings.level, better=pairs)
        multiples[significant[is_echo]] = 0
        return members, multiples

    def reach(self, findings: Findings) -> float:
        """The variance ratio with which a typical pair is found about half the time.

        Momentum lowers the typical ratio, but it lowers the ratio of a true spread as much. So the typical ratio is
        taken to be at least that of plain random walks.
        """
        typical = max(float(np.median(self._typical[VARIANCE_RATIO])), WALKS_RATIO / self._fitted.t)
        return VISIBLE_SHARE * findings.critical * typical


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


def _best_first(multiples: np.ndarray, critical: float) -> np.ndarray:
    """A row with the index of each multiple above the critical value, from the largest down."""
    significant = multiples > critical
    return np.argwhere(significant)[np.argsort(-multiples[significant], kind="stable")]


def _with_each_partner(table: np.ndarray, series: int) -> np.ndarray:
    """One series' entries in a table of pairs, which lie above the diagonal."""
    return np.concatenate([table[:series, series], table[series, series:]])
