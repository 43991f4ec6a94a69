"""Johansen's regressions beyond the textbook: the choice of k, weights for the dates, and the wild bootstrap."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from hdcoint.canonical import gram, regressors
from hdcoint.canonical.qr import Angles, triangular_factor
from hdcoint.canonical.whitening import volatility_weights
from hdcoint.inference import resampling
from hdcoint.inference.johansen.estimates import Estimates
from hdcoint.runtime import parallel

# What each criterion charges for a coefficient, given the number of observations.
CRITERIA: dict[str, Callable[[int], float]] = {
    "aic": lambda rows: 2,
    "bic": math.log,
    "hq": lambda rows: 2 * math.log(math.log(rows)),
}
# The bootstraps, and whether they weight the dates.
WILD = {"wild": True, "cavaliere_rahbek_taylor": False}
# The statistics, in the order of the last axis of `Vecm.statistics` and `Vecm.draws`.
STATISTICS = ("trace", "max_eig")

# The longest order that a criterion tries at T = 100. It is twice that of Schwert's shorter rule, 4 (T/100)^(1/4).
LAGS_AT_100 = 8
# The longest order at any T. A judgement.
MOST_LAGS = 12
# An equation should have this many dates for each of its coefficients. A judgement.
DATES_PER_COEFFICIENT = 4


def most_lags(n: int, t: int) -> int:
    """The longest order that a criterion may choose."""
    by_schwert = int(LAGS_AT_100 * (t / 100) ** 0.25)
    by_dates = t // (DATES_PER_COEFFICIENT * n + 1)  # each lag also costs a date
    return max(min(by_schwert, MOST_LAGS, by_dates), 1)


@dataclass(frozen=True)
class Vecm:
    """The model ΔX_t = Π X_{t−1} + Σ_{i<k} Γᵢ ΔX_{t−i} + Φ D_t + ε_t (BG25 Remark 1), with its data."""

    levels: np.ndarray
    others: np.ndarray  # unrestricted regressors, with a row for every date
    k: int
    deterministic: str
    weights: np.ndarray | None = None  # one for each of the T changes

    @property
    def _row_weights(self) -> np.ndarray | None:
        """The weights of the changes that the regressions explain."""
        return None if self.weights is None else self.weights[self.k - 1 :]

    def blocks(self, levels: np.ndarray) -> list[np.ndarray]:
        """[other regressors, free terms if any, lagged differences…, differences, levels], also for a stack."""
        others = self.others[self.k :]
        others = np.broadcast_to(others, (*levels.shape[:-2], *others.shape))
        blocks = [others, *regressors.classical(levels, self.k, self.deterministic)]
        weights = self._row_weights
        if weights is None:
            return blocks
        return [weights[:, None] * block for block in blocks]

    def best_order(self, criterion: str) -> int:
        """The order of the unrestricted VAR that minimises the criterion, among 1 … k, all fitted to the same dates."""
        *known, changes, levels = replace(self, weights=None).blocks(self.levels)
        rows, n = changes.shape
        first_lag = len(known) - (self.k - 1)
        terms = known[:first_lag]
        lags = known[first_lag:]
        # With the lags last and in order, one factor serves every order. In the changes' columns, the rows from an
        # order's first unused lag on have the Gram matrix of that order's residuals.
        factor = triangular_factor([*terms, levels, *lags, changes], self._row_weights)
        scores = []
        for order in range(1, self.k + 1):
            unused_lags = self.k - order
            residuals = factor[-n * (unused_lags + 1) :, -n:]
            _, log_det = np.linalg.slogdet(residuals.T @ residuals)
            penalty = CRITERIA[criterion](rows) * n * n * (order - 1)
            scores.append(rows * log_det + penalty)
        return int(np.argmin(scores)) + 1

    def weighted(self) -> "Vecm":
        """The model with each date divided by its volatility. The draws keep these weights.

        The volatility is that of the changes, less their deterministic terms.
        """
        residuals = replace(self, k=1).at_rank(0).residuals
        all_series = np.arange(self.levels.shape[1])
        return replace(self, weights=volatility_weights(residuals, [all_series]))

    @cached_property
    def angles(self) -> Angles:
        return Angles(self.blocks(self.levels))

    @property
    def short_blocks(self) -> list[np.ndarray]:
        """The `blocks` with only as many rows as they have columns. Any regression among them has the same coefficients."""
        return np.split(self.angles.factor, np.cumsum(self.angles.widths[:-1]), axis=1)

    def at_rank(self, rank: int) -> Estimates:
        """Johansen's estimates."""
        return self.given(*self.angles.reduced_rank(rank))

    def given(self, alpha: np.ndarray, beta: np.ndarray) -> Estimates:
        """Given α and β, the rest is least squares. The residuals are unweighted."""
        *short_known, short_changes, short_levels = self.short_blocks
        n = short_changes.shape[1]
        factor = np.hstack(short_known)
        count = factor.shape[1]
        unexplained = short_changes - short_levels @ beta @ alpha.T
        coefficients = np.linalg.solve(factor[:count], unexplained[:count])
        # The last rows of the coefficients are Γ₁ … Γ_{k−1}.
        first_gamma = len(coefficients) - (self.k - 1) * n
        gammas = coefficients[first_gamma:].reshape(-1, n, n)

        *known, changes, levels = self.blocks(self.levels)
        residuals = changes - levels @ beta @ alpha.T
        ends = np.cumsum([block.shape[1] for block in known[:-1]], dtype=int)
        for block, slopes in zip(known, np.split(coefficients, ends), strict=True):
            residuals -= block @ slopes
        weights = self._row_weights
        if weights is not None:
            residuals = residuals / weights[:, None]
        return Estimates(alpha, beta, gammas, residuals)

    def statistics(self, rank: int) -> np.ndarray:
        """The trace and the max-eigenvalue statistic, for the null of that rank."""
        return self._statistics(self.angles.eigenvalues, rank)

    def _statistics(self, eigenvalues: np.ndarray, rank: int) -> np.ndarray:
        observations = len(self.levels) - self.k
        terms = -observations * np.log1p(-eigenvalues[..., rank:])
        trace = terms.sum(axis=-1)
        max_eig = terms[..., 0]
        return np.stack([trace, max_eig], axis=-1)

    def explodes(self, rank: int) -> bool:
        return self.at_rank(rank).explodes

    def draws(
        self,
        rank: int,
        reps: int,
        rng: np.random.Generator,
        done: Callable[[int], object] = lambda count: None,
    ) -> np.ndarray:
        """Cavaliere, Rahbek and Taylor's bootstrap: `statistics` on panels from the model at that rank."""
        n = self.levels.shape[1]

        def statistics(blocks: list[np.ndarray]) -> np.ndarray:
            return self._statistics(gram.general(blocks, n), rank)

        return self.resample(self.at_rank(rank), statistics, reps, rng, done)

    def resample(
        self,
        estimates: Estimates,
        statistics: Callable[[list[np.ndarray]], np.ndarray],
        reps: int,
        rng: np.random.Generator,
        done: Callable[[int], object],
        inflation: np.ndarray | int = 1,
    ) -> np.ndarray:
        """The wild bootstrap: ``statistics`` of the `blocks` of panels that follow the estimates.

        Each date's residuals get a random sign, and that date's ``inflation``. ``done`` is told of finished draws.
        """
        from hdcoint.kernels import filters

        matrices = np.ascontiguousarray(estimates.var_matrices)
        rows, n = self.levels.shape
        lags = np.arange(1, self.k + 1)
        no_diagonals = np.empty((0, n))
        stacks: list[np.ndarray] = []

        def measure(signs: np.ndarray) -> np.ndarray:
            # A draw has the data's start and terms, so its gap from the data follows the VAR without them.
            gaps = np.zeros((len(signs), rows, n))
            gaps[:, self.k :] = (signs * inflation - 1) * estimates.residuals
            filters.autoregress(gaps, lags, no_diagonals, matrices)
            return statistics(self.blocks(self.levels + gaps))

        def take(stack: np.ndarray) -> None:
            stacks.append(stack)
            done(len(stack))

        sizes = resampling.stack_sizes(n, rows, reps)
        tasks = (partial(measure, resampling.signs(size, rows - self.k, rng)) for size in sizes)
        # About the memory of a task, in doubles of 8 bytes: three copies of k + 2 blocks.
        task_bytes = 8 * 3 * (self.k + 2) * max(n * rows, resampling.STACK_NUMBERS)
        parallel.map_ordered(tasks, take, task_bytes, threads=rows <= parallel.MOST_DATES)
        return np.concatenate(stacks)
