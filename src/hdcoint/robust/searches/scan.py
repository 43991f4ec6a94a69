"""The scan's statistics: those of each series, pair and triple, as multiples of their typical ones."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from hdcoint.robust import ratios
from hdcoint.robust.null.model import HANDICAP, LEAST_DATES, NullModel
from hdcoint.robust.ratios import Stack
from hdcoint.robust.searches import echoes
from hdcoint.runtime.option_names import in_python

# Memory grows with the square of this.
MOST_SERIES = 5000
# And the baskets' time with the cube of this.
MOST_FOR_BASKETS = 300
# By simulation, a pair with this share of the critical ratio is found about half the time.
SEARCH = 0.9
# The columns of `Scan.maxima`.
PAIR, ALONE, TRIPLE = range(3)


def pilot(reps: int) -> int:
    """How many draws set the typical ratios. They are apart from those behind the p-values, so no draw is kept."""
    return max(40, reps // 3)


def check_dimensions(n: int, t: int) -> None:
    if not 2 <= n <= MOST_SERIES:
        raise ValueError(f"The scan takes 2 to {MOST_SERIES:,} series, but there are {n:,}.")
    if t < LEAST_DATES:
        transposed = (
            " Rows must be dates: if the panel is transposed, pass data.T." if n > t and in_python() else ""
        )
        raise ValueError(
            f"The scan needs at least {LEAST_DATES + 1} dates, but there are {t + 1}.{transposed}"
        )


def check_baskets(n: int, t: int) -> None:
    if not 3 <= n <= MOST_FOR_BASKETS:
        raise ValueError(f"The scan of baskets takes 3 to {MOST_FOR_BASKETS} series, but there are {n:,}.")
    check_dimensions(n, t)


@dataclass(frozen=True)
class Findings:
    stationary: np.ndarray  # for each series, whether it is stationary alone
    table: np.ndarray  # the multiples of the other series' pairs
    critical: float  # what a pair's multiple must exceed
    level: float
    echoes: int = 0  # how many pairs were left out of the table as such

    @property
    def count(self) -> int:
        return int((self.table > self.critical).sum())

    @property
    def pairs(self) -> np.ndarray:
        """The significant ones, best first."""
        found = np.argwhere(self.table > self.critical)
        return found[np.argsort(-self.table[*found.T], kind="stable")]


def _statistics(stack: Stack) -> list[np.ndarray]:
    return [
        found for each in stack.versions for found in (each.pair_ratios(), each.filtered.pair_likelihoods())
    ]


class Scan:
    """With ``baskets``, it also takes the triples."""

    def __init__(
        self,
        fitted: NullModel,
        pilot: np.ndarray,
        done: Callable[[int], object] = lambda count: None,
        baskets: bool = False,
    ) -> None:
        self._data, self._t, self._baskets = fitted.data, fitted.t, baskets
        self._steady, count = fitted.standardised.steady, 2 * len(fitted.data.versions)
        sums, squares = [np.zeros(fitted.n), *np.zeros((count, math.comb(fitted.n, 2)))], np.zeros(1 + count)

        def logs(drawn: Stack) -> list[np.ndarray]:
            found = drawn.alone(), *_statistics(drawn)
            return [np.log(np.maximum(each, 1e-300, out=each), out=each) for each in found]

        def add(found: list[np.ndarray]) -> None:
            for i, rows in enumerate(found):
                for row in rows:
                    sums[i] += row
                    squares[i] += row @ row
            done(len(found[0]))

        fitted.measure_draws(logs, pilot, add)
        self._alone, *self._typical = (np.exp(total / len(pilot)) for total in sums)
        variances = np.maximum(squares - [total @ total / len(pilot) for total in sums], 1e-12)
        self._ratios, self._powers = self._typical[0], np.sqrt(variances[1] / variances[1:])
        self.observed = self.pairs(fitted.data)[0]

    @cached_property
    def _thirds(self) -> np.ndarray:
        """A triple's typical ratio is taken as the geometric mean of its pairs', up to a factor that all share."""
        return np.cbrt(ratios.table(self._ratios))

    def pairs(self, stack: Stack) -> np.ndarray:
        """For each draw and pair, the largest of its multiples, once their logs vary alike in the draws."""
        found = _statistics(stack)
        if stack is self._data and not self._steady:
            found[1] /= HANDICAP
        for each, typical, power in zip(found, self._typical, self._powers.tolist(), strict=True):
            each /= typical
            each **= power
            np.maximum(found[0], each, out=found[0])
        return found[0]

    def maxima(self, stack: Stack, pairs: np.ndarray) -> np.ndarray:
        """For each draw, the largest multiple of a pair, of a single series, and of a triple if those are taken."""
        from hdcoint.kernels import subsets

        triples = [subsets.best_triples(stack.dd, stack.xx, self._thirds)] if self._baskets else []
        return np.column_stack([pairs.max(axis=1), (stack.alone() / self._alone).max(axis=1), *triples])

    def findings(self, critical: np.ndarray, level: float) -> Findings:
        """``critical`` has the critical values of the columns of `maxima`, at that level."""
        pair, alone = critical[PAIR], critical[ALONE]
        own = self._data.alone()[0]
        found, usual = ratios.table(self._data.pair_ratios()[0]), ratios.table(self._ratios)
        stationary = own / self._alone > alone
        # A series that corrects towards a random walk can pass for stationary. Its partner then adds a whole
        # critical value to its ratio, which no partner does for a stationary series.
        walks = ~stationary
        for i in np.flatnonzero(stationary):
            ratio, typical = (np.concatenate([each[:i, i], each[i, i:]])[walks] for each in (found, usual))
            stationary[i] = not (ratio - own[i] > pair * typical).any()
        table = ratios.table(self.observed)
        table[stationary] = table[:, stationary] = 0
        pairs = (findings := Findings(stationary, table, float(pair), level)).pairs
        table[*(false := pairs[echoes.among(self._data, pairs, level)]).T] = 0
        return replace(findings, echoes=len(false))

    def triples(self, findings: Findings, critical: float) -> tuple[np.ndarray, np.ndarray]:
        """The data's triples without a significant pair or a stationary series, and their multiples: 0 for an echo."""
        from hdcoint.kernels import subsets

        free = (findings.table > 0) & (findings.table <= findings.critical)
        members = np.argwhere(free[:, :, None] & free[:, None] & free)
        multiples = subsets.triple_multiples(self._data.dd[0], self._data.xx[0], self._thirds, members)
        found = np.flatnonzero(multiples > critical)
        found = found[np.argsort(-multiples[found], kind="stable")]
        multiples[found[echoes.among(self._data, members[found], findings.level, findings.pairs)]] = 0
        return members, multiples

    def reach(self, findings: Findings) -> float:
        """The variance ratio with which a typical pair is just found.

        Momentum lowers a spread's ratio as much as that of the draws, so it counts as none: 31/T, by simulation.
        """
        return SEARCH * findings.critical * max(float(np.median(self._ratios)), 31 / self._t)
