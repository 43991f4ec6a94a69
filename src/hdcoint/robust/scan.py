"""The scan's statistics: each pair's and each series' variance ratio, as a multiple of its typical one."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from hdcoint.robust import ratios
from hdcoint.robust.model import LEAST_DATES, NullModel
from hdcoint.robust.ratios import Stack
from hdcoint.runtime import parallel
from hdcoint.runtime.option_names import in_python

# Memory grows with the square of this.
MOST_SERIES = 5000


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


@dataclass(frozen=True)
class Findings:
    stationary: np.ndarray  # for each series, whether it is stationary alone
    table: np.ndarray  # the multiples of the other series' pairs
    critical: float  # what a pair's multiple must exceed

    @property
    def count(self) -> int:
        return int((self.table > self.critical).sum())


class Scan:
    def __init__(
        self, fitted: NullModel, pilot: np.ndarray, done: Callable[[int], object] = lambda count: None
    ) -> None:
        self._data, self._t = fitted.data, fitted.t
        sums = np.zeros(fitted.n), np.zeros(math.comb(fitted.n, 2))

        def logs(signs: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
            drawn = fitted.draw(signs)
            pairs = drawn.pairs()
            return np.log(drawn.alone()), np.log(np.maximum(pairs, 1e-300, out=pairs), out=pairs)

        def add(found: tuple[np.ndarray, np.ndarray]) -> None:
            for total, rows in zip(sums, found, strict=True):
                for row in rows:
                    total += row
            done(len(found[0]))

        parallel.spread((partial(logs, signs) for signs in fitted.stacks(pilot)), add, fitted.bytes)
        self._alone, self._pairs = (np.exp(total / len(pilot)) for total in sums)

    def maxima(self, stack: Stack) -> np.ndarray:
        """For each draw, the largest multiple of a pair, and of a single series."""
        pairs = stack.pairs()
        pairs /= self._pairs
        return np.column_stack([pairs.max(axis=1), (stack.alone() / self._alone).max(axis=1)])

    def findings(self, pair: float, alone: float) -> Findings:
        """Given the critical values of the two columns of `maxima`."""
        own, pairs = self._data.alone()[0], self._data.pairs()[0]
        table, usual = ratios.table(pairs / self._pairs), ratios.table(self._pairs)
        stationary = own / self._alone > alone
        # A series that corrects towards a random walk can pass for stationary. Its partner then adds a whole
        # critical value to its ratio, which no partner does for a stationary series.
        walks = ~stationary
        for i in np.flatnonzero(stationary):
            multiples = np.concatenate([table[:i, i], table[i, i:]])
            typical = np.concatenate([usual[:i, i], usual[i, i:]])
            stationary[i] = not (multiples[walks] - own[i] / typical[walks] > pair).any()
        table[stationary] = table[:, stationary] = 0
        return Findings(stationary, table, pair)

    def typical_pair(self) -> float:
        """Momentum lowers a spread's ratio as much as that of the draws, so it counts as none: 31/T, by simulation."""
        return max(float(np.median(self._pairs)), 31 / self._t)
