"""A panel's twin without cointegration: the same volatility and short-run dynamics, and random signs."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import TypeVar

import numpy as np

from hdcoint.canonical.whitening import whitener
from hdcoint.dimensions import LEAST_DATES
from hdcoint.robust.constants import (
    GROUP_RATIO,
    HANDICAP,
    LEAST_RATIO,
    MISFIT,
    MOST_IN_GROUP,
    MOST_IN_MODEL,
    ROOT_GAP,
    WORST_FIT,
)
from hdcoint.robust.null import bad_ticks, lags
from hdcoint.robust.null.lags import Lags
from hdcoint.robust.null.standardise import Standardised
from hdcoint.robust.ratios import Stack, mean_ratio
from hdcoint.runtime import parallel

T = TypeVar("T")

# Sums of squares lose digits in a combination whose steps are this many times smaller than a series'.
# A panel with such a combination is whitened before each statistic, which changes it only by rounding.
STILLNESS = 30
# From this many series on, single precision saves time in the draws. A judgement.
LEAST_FOR_ROUGH = 60
# The power method runs a filter for this many dates in each round.
POWER_STEPS = 100

# The columns of `NullModel.statistics`. Only a few series have the last two.
STATISTICS = (
    "largest variance ratio",
    "largest likelihood ratio",
    "mean variance ratio",
    "largest variance ratio about a constant",
    "largest likelihood ratio about a constant",
)
VARIANCE_RATIO = 0
LIKELIHOOD_RATIO = 1
MEAN_RATIO = 2
ALL_LIKELIHOOD_RATIOS = (1, 4)


def most_series(t: int) -> int:
    """How many series one model, and so the panel test, can take."""
    return min((t - 1) // LEAST_RATIO, MOST_IN_MODEL)


def check_dimensions(n: int, t: int) -> None:
    """Refuse a panel that the panel test cannot take."""
    if n <= t < LEAST_DATES:
        raise ValueError(f"The robust test needs at least {LEAST_DATES + 1} dates, but there are {t + 1}.")
    if n <= most_series(t):
        return
    dates = f" or at least {max(LEAST_RATIO * n, LEAST_DATES) + 2} dates" if n <= MOST_IN_MODEL else ""
    transposed = " Rows must be dates: if the panel is transposed, pass data.T." if n > t else ""
    raise ValueError(
        f"Too many series for the robust test: it needs T/N > {LEAST_RATIO} and N ≤ {MOST_IN_MODEL:,}, but T = {t} and "
        f"N = {n}. Use at most {most_series(t)} series{dates}, or scan_pairs, which takes more.{transposed}"
    )


def fit(
    differences: np.ndarray,
    places: np.ndarray | None = None,
    deterministic: str = "trend",
    *,
    keep_momentum: bool = False,
) -> "NullModel":
    """Fit the model to a panel's differences. ``places`` has each level's place in the calendar, if some are absent.

    A panel too wide for one filter is cut into groups. All groups share a date's sign, which keeps their correlation.
    """
    if places is None:
        places = np.arange(len(differences) + 1)
    differences = bad_ticks.bridged(differences)
    columns = _grouped_columns(differences)
    standardised = Standardised.of(differences, columns, places, deterministic, keep_momentum)
    return NullModel(standardised, columns, partial(_Group.fit, standardised=standardised))


def plain(standardised: Standardised, shared: list[int]) -> "NullModel":
    """A model that fits no lags: a draw only flips the signs of the changes. The statistics still filter these lags."""

    def without_lags(changes: np.ndarray, levels: np.ndarray) -> _Group:
        return _Group.of(Lags({}, shared), changes)

    return NullModel(standardised, [np.arange(standardised.n)], without_lags)


class NullModel:
    """A model, from `fit` or `plain`. ``data`` is its panel, treated as each draw is."""

    def __init__(
        self,
        standardised: Standardised,
        columns: list[np.ndarray],
        fit_group: Callable[[np.ndarray, np.ndarray], "_Group"],
    ) -> None:
        self.standardised = standardised
        self.data = standardised.detrended(np.array(standardised.differences[None], order="C"))

        changes = self.data.changes[0]
        levels = self.data.levels[0]
        self.t, self.n = changes.shape
        self._groups = [fit_group(changes[:, each], levels[:, each]) for each in columns]
        self._data_order = np.argsort(np.concatenate(columns))

        # The whitening matrix of a panel that has a very still combination.
        self.mixing: np.ndarray | None = None
        if len(columns) == 1:
            white = whitener(changes)
            if abs(white).max() > STILLNESS:
                self.mixing = white
        self._filter_shared_lags(self.data)
        # A draw has no relation. Without a still combination or a drift either, single precision loses few digits.
        is_plain = len(columns) == 1 and self.mixing is None and standardised.about == ("trend",)
        self._has_rough_draws = is_plain and self.n >= LEAST_FOR_ROUGH

    @property
    def shared_lags(self) -> list[int]:
        return sorted({lag for group in self._groups for lag in group.lags.shared})

    @property
    def root(self) -> float:
        """The largest root of the differences' dynamics, before any damping."""
        return max(self.standardised.momentum, *(group.root for group in self._groups))

    def draw(self, packed_signs: np.ndarray) -> Stack:
        """A panel for each row of signs, which are as from `resampling.packed_signs`.

        They may have been made for a model with a date or two more or less.
        """
        signs = 1.0 - 2 * np.unpackbits(packed_signs, axis=1, count=self.t)
        parts = [group.draw(signs) for group in self._groups]
        if len(parts) == 1:
            differences = parts[0]
        else:
            differences = np.concatenate(parts, axis=2).take(self._data_order, axis=2)
        stack = self.standardised.detrended(differences)
        stack.rough = self._has_rough_draws
        self._filter_shared_lags(stack)
        return stack

    def _filter_shared_lags(self, stack: Stack) -> None:
        shared = self.shared_lags
        if len(self._groups) > 1 or not shared:
            return
        coefficients = stack.mixed(self.mixing).shared_coefficients(shared)
        for version, deterministic in zip(stack.versions, self.standardised.about, strict=True):
            version.filter(shared, coefficients, self.standardised.terms(deterministic))

    def statistics(self, stack: Stack) -> np.ndarray:
        """The panel test's statistics, with a row for each draw. `STATISTICS` names the columns."""
        first, *others = (version.filtered.mixed(self.mixing) for version in stack.versions)
        largest = first.variance_ratio()
        # A filter of momentum that is a little too strong makes all combinations revert, so the mean then has no vote.
        # Its column repeats the largest ratio, which changes no p-value.
        mean = largest if self.standardised.momentum else mean_ratio(*first.slow_moments())
        columns = [largest, first.likelihood_ratio(), mean]
        for version in others:
            columns += [version.variance_ratio(), version.likelihood_ratio()]
        statistics = np.column_stack(columns)
        if stack is self.data:  # Only the data can have dynamics that the model misses.
            statistics[:, MEAN_RATIO] *= np.exp(-MISFIT)
            if self.standardised.bends:
                statistics[:, LIKELIHOOD_RATIO] /= HANDICAP
        return statistics

    def measure_draws(
        self, measure: Callable[[Stack], T], signs: np.ndarray, take: Callable[[T], object]
    ) -> None:
        """Measure the draws with these signs, a stack at a time on each core, and take the results in order."""

        def task(stack_signs: np.ndarray) -> T:
            parallel.carry_on()
            return measure(self.draw(stack_signs))

        tasks = (partial(task, stack_signs) for stack_signs in self.stacks(signs))
        parallel.map_ordered(tasks, take, self._stack_bytes, threads=self.t <= parallel.MOST_DATES)

    def stacks(self, signs: np.ndarray) -> Iterator[np.ndarray]:
        """The signs, cut into the stacks that are drawn together."""
        size = self._stack_size
        return (signs[start : start + size] for start in range(0, len(signs), size))

    @property
    def _stack_size(self) -> int:
        """Enough draws to spread Python's overhead. The sizes were chosen by timing."""
        dense = any(matrix.ndim == 2 for group in self._groups for matrix in group.lags.coefficients.values())
        # A stack should fit the processor's cache, unless its draws can share each reading of a dense filter.
        most_values = 2**24 if dense else 2**18
        most_draws = 8 if self.n > 10 else 20
        values_per_draw = self.n * max(self.t, 3 * self.n)
        return min(max(most_values // values_per_draw, 1), most_draws)

    @property
    def _stack_bytes(self) -> int:
        """A rough count of the T × N and N × N arrays that measuring a stack holds at once."""
        panels = 7
        squares = 30 if len(self._groups) == 1 else 8
        return 8 * self._stack_size * self.n * (panels * self.t + squares * self.n)


def _grouped_columns(differences: np.ndarray) -> list[np.ndarray]:
    """All series together if one model can take them. Otherwise the most correlated ones share a group."""
    t, n = differences.shape
    if n <= most_series(t):
        return [np.arange(n)]
    from scipy.cluster import hierarchy

    likeness = abs(np.corrcoef(differences.T))
    # The clusters depend on the order in which the series come, so that order is first taken from the data.
    sorted_columns = np.argsort(likeness.sum(axis=1))
    distances = 1 - likeness[np.ix_(sorted_columns, sorted_columns)][np.triu_indices(n, 1)]
    order = sorted_columns[hierarchy.leaves_list(hierarchy.linkage(np.maximum(distances, 0), "average"))]
    size = min(t // GROUP_RATIO, MOST_IN_GROUP)
    return np.array_split(order, math.ceil(n / size))


@dataclass(frozen=True)
class _Group:
    """Series that share a filter."""

    lags: Lags
    shocks: np.ndarray
    root: float  # the filter's largest, before any damping
    run_filter: Callable[[np.ndarray], None]

    @classmethod
    def fit(cls, changes: np.ndarray, levels: np.ndarray, standardised: Standardised) -> "_Group":
        group = cls.of(lags.fit(changes, levels, standardised, in_full=True), changes)
        if (group.shocks.var(axis=0) < WORST_FIT * changes.var(axis=0)).all():
            return group
        # A spread that is nearly a lagged difference leaves that lag undetermined, and the residuals show it.
        # Without that spread among the regressors, a cross lag would take its place, and give the draws the relation.
        return cls.of(lags.fit(changes, levels, standardised, in_full=False), changes)

    @classmethod
    def of(cls, fitted: Lags, changes: np.ndarray) -> "_Group":
        t, n = changes.shape
        root = _largest_root(fitted, n)
        allowed = 1 - ROOT_GAP / t
        if root > allowed:
            # Multiplying A_j by cʲ multiplies every root by c.
            damped = {lag: matrix * (allowed / root) ** lag for lag, matrix in fitted.coefficients.items()}
            fitted = replace(fitted, coefficients=damped)
        return cls(fitted, np.ascontiguousarray(fitted.shocks(changes)), root, fitted.filter(n))

    def draw(self, signs: np.ndarray) -> np.ndarray:
        """d*_t = Σ d*_{t−j} A_j + η_t e_t, from the data's initial values."""
        signs = signs.copy()
        signs[:, : self.lags.longest] = 1
        differences = signs * self.shocks
        self.run_filter(differences)
        return differences


def _largest_root(fitted: Lags, n: int) -> float:
    """The largest root of the filter, by the power method: a companion matrix would be too large."""
    first = fitted.longest
    if first == 0:
        return 0.0
    run_filter = fitted.filter(n)
    state = np.random.default_rng(0).standard_normal((first, n))
    for _ in range(2):  # The first round only finds the direction.
        series = np.zeros((first + POWER_STEPS, n))
        series[:first] = state / np.linalg.norm(state)
        run_filter(series[None])
        state = series[-first:]
        growth = float(np.linalg.norm(state))
        if growth < 1e-6:  # The root is far from 1, and another round could underflow.
            break
    return growth ** (1 / POWER_STEPS)
