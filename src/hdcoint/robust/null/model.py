"""A panel's twin without cointegration: the same volatility and short-run dynamics, and random signs."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import TypeVar

import numpy as np

from hdcoint.canonical.whitening import whitener
from hdcoint.robust.null import bad_ticks, lags
from hdcoint.robust.null.lags import Lags
from hdcoint.robust.null.standardise import Standardised
from hdcoint.robust.ratios import Stack
from hdcoint.runtime import parallel

T = TypeVar("T")
# The fewest differences; and for one model of the whole panel, the least T/N and the most series.
LEAST_DATES, LEAST_RATIO, MOST_SERIES = 20, 3, 1000
# The most series in a group of a wider panel.
GROUP = 200
# Sums of squares lose digits in a combination whose steps are below this share of a series', unless whitened first.
STILL = 1 / 30
# A fitted root above this is worth a warning: the differences themselves are close to a random walk.
PERSISTENT = 0.98
# Long swings predict the changes, and no draw has them in full. Then the data's likelihood ratios are divided by this.
HANDICAP = 1.25


def most_series(t: int) -> int:
    """How many series one model, and so the whole-panel test, can take."""
    return min((t - 1) // LEAST_RATIO, MOST_SERIES)


def check_dimensions(n: int, t: int) -> None:
    """For the whole-panel test."""
    if n <= t < LEAST_DATES or n < 2:
        raise ValueError(
            f"The robust test needs at least 2 series and {LEAST_DATES + 1} dates, but there are {n} and {t + 1}."
        )
    if n > most_series(t):
        dates = f" or at least {max(LEAST_RATIO * n, LEAST_DATES) + 2} dates" if n <= MOST_SERIES else ""
        raise ValueError(
            f"Too many series for the robust test: it needs T/N > {LEAST_RATIO} and N ≤ {MOST_SERIES:,}, but T = {t} and "
            f"N = {n}. Use at most {most_series(t)} series{dates}, or scan_pairs, which takes more."
            + (" Rows must be dates: if the panel is transposed, pass data.T." if n > t else "")
        )


def _groups(differences: np.ndarray) -> list[np.ndarray]:
    """All series together if possible. Otherwise the most correlated ones share a group."""
    t, n = differences.shape
    if n <= most_series(t):
        return [np.arange(n)]
    from scipy.cluster import hierarchy

    distances = 1 - abs(np.corrcoef(differences.T)[np.triu_indices(n, 1)])
    order = hierarchy.leaves_list(hierarchy.linkage(np.maximum(distances, 0), "average"))
    return np.array_split(order, -(-n // min(t // 5, GROUP)))


def _root(model: Lags, n: int) -> float:
    """The filter's largest root, by the power method: a companion matrix would be too large."""
    first, steps, run = max(model.coefficients, default=0), 100, model.filter(n)
    series = np.zeros((first + steps, n))
    series[-first:] = np.random.default_rng(0).standard_normal(series[-first:].shape)
    growth = 0.0
    for _ in range(2 * bool(first)):  # the first round only finds the direction
        series[:first], series[first:] = series[-first:] / np.linalg.norm(series[-first:]), 0
        run(series[None])
        if (growth := float(np.linalg.norm(series[-first:]))) < 1e-6:
            break
    return growth ** (1 / steps)


@dataclass(frozen=True)
class _Group:
    series: np.ndarray
    lags: Lags
    shocks: np.ndarray  # the initial values, then the residuals
    root: float
    run: Callable[[np.ndarray], None]

    @classmethod
    def fit(
        cls, series: np.ndarray, changes: np.ndarray, levels: np.ndarray, standardised: Standardised
    ) -> "_Group":
        t, n = changes.shape
        for relations in (True, False):
            model = lags.fit(changes, levels, standardised, relations)
            if (root := _root(model, n)) > (most := 1 - 2 / t):
                damped = {lag: matrix * (most / root) ** lag for lag, matrix in model.coefficients.items()}
                model = replace(model, coefficients=damped)
            shocks, first = changes.copy(), max(model.coefficients, default=0)
            for lag in model.coefficients:
                shocks[first:] -= model.predicted(lag, changes[first - lag : t - lag])
            # A spread that is nearly a lagged difference leaves that lag undetermined, and the residuals show it.
            if (shocks.var(axis=0) < 1.5 * changes.var(axis=0)).all():
                break
        return cls(series, model, np.ascontiguousarray(shocks), root, model.filter(n))

    def draw(self, signs: np.ndarray) -> np.ndarray:
        signs = signs.copy()
        signs[:, : max(self.lags.coefficients, default=0)] = 1
        self.run(differences := signs * self.shocks)
        return differences


class NullModel:
    """Each group of series has its own filter. All share a date's sign, which keeps their correlation."""

    def __init__(self, differences: np.ndarray) -> None:
        self.differences = differences = bad_ticks.bridged(differences)
        groups = _groups(differences)
        self.standardised = Standardised.of(differences, groups)
        self.data = self.standardised.detrended(np.array(self.standardised.differences[None], order="C"))
        changes, levels = self.data.changes[0], self.data.levels[0]
        self.t, self.n = changes.shape
        self._groups = [
            _Group.fit(group, changes[:, group], levels[:, group], self.standardised) for group in groups
        ]
        self._columns = np.argsort(np.concatenate(groups))
        self.mixing = None
        if len(groups) == 1 and abs(white := whitener(changes)).max() > 1 / STILL:
            self.mixing = white
        self._filter(self.data)

    @property
    def shared_lags(self) -> list[int]:
        return sorted({lag for group in self._groups for lag in group.lags.shared})

    @property
    def root(self) -> float:
        return max(self.standardised.momentum, *(group.root for group in self._groups))

    @property
    def _stack_size(self) -> int:
        """Enough draws to spread Python's overhead, and to share each reading of a dense filter."""
        dense = any(matrix.ndim == 2 for group in self._groups for matrix in group.lags.coefficients.values())
        cells = self.n * max(self.t, 3 * self.n)
        return min(max((2**24 if dense else 2**18) // cells, 1), 8 if self.n > 10 else 20)

    def stacks(self, signs: np.ndarray) -> Iterator[np.ndarray]:
        size = self._stack_size
        return (signs[start : start + size] for start in range(0, len(signs), size))

    def measure_draws(
        self, measure: Callable[[Stack], T], signs: np.ndarray, take: Callable[[T], object]
    ) -> None:
        """Measure the draws with these signs, a stack at a time on each core, and take the results in order."""

        def task(stack: np.ndarray) -> T:
            parallel.carry_on()
            return measure(self.draw(stack))

        size = 8 * self._stack_size * self.n * (7 * self.t + (30 if len(self._groups) == 1 else 8) * self.n)
        tasks = (partial(task, stack) for stack in self.stacks(signs))
        parallel.map_ordered(tasks, take, size, threads=self.t <= parallel.MOST_DATES)

    def draw(self, signs: np.ndarray) -> Stack:
        """``signs`` are bits, (draws, dates/8, 1), set for a minus. Those of another model may be a date or two off."""
        signs = 1.0 - 2 * np.unpackbits(signs, axis=1, count=self.t)
        parts = [group.draw(signs) for group in self._groups]
        joined = np.concatenate(parts, axis=2).take(self._columns, axis=2) if parts[1:] else parts[0]
        self._filter(stack := self.standardised.detrended(joined))
        return stack

    def _filter(self, stack: Stack) -> None:
        if len(self._groups) == 1 and (shared := self.shared_lags):
            coefficients, trend = stack.mixed(self.mixing).shared(shared), self.standardised.trend
            for version, terms in zip(stack.versions, (trend, trend[:, :1]), strict=False):
                version.filter(shared, coefficients, terms)

    def ratio(self, stack: Stack) -> np.ndarray:
        """The whole panel's variance ratio, as a column."""
        return stack.filtered.mixed(self.mixing).ratio()[:, None]

    def whole(self, stack: Stack) -> np.ndarray:
        """Both its statistics, for each of the stack's versions in turn."""
        versions = [each.filtered.mixed(self.mixing) for each in stack.versions]
        found = np.column_stack([column for each in versions for column in (each.ratio(), each.likelihood())])
        if self.standardised.bends and stack is self.data:
            found[:, 1] /= HANDICAP
        return found
