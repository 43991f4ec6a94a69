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
# A model is explosive if its draws would grow by more than this factor over the sample. A judgement.
MOST_GROWTH = 1000


def most_lags(n: int, t: int) -> int:
    """The longest order that a criterion may choose."""
    by_schwert = int(LAGS_AT_100 * (t / 100) ** 0.25)
    by_dates = t // (DATES_PER_COEFFICIENT * n + 1)  # each lag also costs a date
    return max(min(by_schwert, MOST_LAGS, by_dates), 1)


@dataclass(frozen=True)
class Vecm:
    """The model ΔX_t = Π X_{t−1} + Σ_{i<k} Γᵢ ΔX_{t−i} + Φ D_t + ε_t (BG25 Remark 1), with its data.

    Dates are rows, so the matrices here multiply from the right, and are the transposes of the model's.
    """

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
        _, residuals = replace(self, k=1)._fit(rank=0)
        all_series = np.arange(self.levels.shape[1])
        return replace(self, weights=volatility_weights(residuals, [all_series]))

    @cached_property
    def _angles(self) -> Angles:
        return Angles(self.blocks(self.levels))

    def _fit(self, rank: int) -> tuple[np.ndarray, np.ndarray]:
        """The matrices A_j of the VAR in levels, X_t = Σ X_{t−j} A_j + …, at that rank, and the unweighted residuals."""
        *known, changes, levels = self.blocks(self.levels)
        n = changes.shape[1]
        _, vectors = self._angles.weights()
        beta = vectors[:, :rank]

        # Given β, the rest is least squares. The last rows of the coefficients are Γ₁ … Γ_{k−1}, and then α.
        given = [*known, levels @ beta]
        factor = triangular_factor([*given, changes])
        coefficients = np.linalg.solve(factor[:-n, :-n], factor[:-n, -n:])
        first_alpha = len(coefficients) - rank
        first_gamma = first_alpha - (self.k - 1) * n
        gammas = coefficients[first_gamma:first_alpha].reshape(-1, n, n)
        pi = beta[:n] @ coefficients[first_alpha:]
        # A_j = Γ_j − Γ_{j−1}, with Γ₀ = −I − Π and Γ_k = 0.
        matrices = np.diff([-np.eye(n) - pi, *gammas, np.zeros((n, n))], axis=0)

        ends = np.cumsum([block.shape[1] for block in given[:-1]])
        slopes = np.split(coefficients, ends)
        fitted = sum(block @ slope for block, slope in zip(given, slopes, strict=True))
        residuals = changes - fitted
        weights = self._row_weights
        if weights is not None:
            residuals = residuals / weights[:, None]
        return matrices, residuals

    def statistics(self, rank: int) -> np.ndarray:
        """The trace and the max-eigenvalue statistic, for the null of that rank."""
        return self._statistics(self._angles.eigenvalues, rank)

    def _statistics(self, eigenvalues: np.ndarray, rank: int) -> np.ndarray:
        observations = len(self.levels) - self.k
        terms = -observations * np.log1p(-eigenvalues[..., rank:])
        trace = terms.sum(axis=-1)
        max_eig = terms[..., 0]
        return np.stack([trace, max_eig], axis=-1)

    def root(self, rank: int) -> float:
        """The largest modulus of a root of the model at that rank. It is 1, unless the model is explosive."""
        matrices, _ = self._fit(rank)
        stacked = np.vstack(list(matrices))
        size, n = stacked.shape
        companion = np.hstack([stacked, np.eye(size, size - n)])
        return float(abs(np.linalg.eigvals(companion)).max())

    def explodes(self, rank: int) -> bool:
        """Whether the draws from the model at that rank would grow by more than MOST_GROWTH."""
        log_growth = len(self.levels) * math.log(self.root(rank))
        return log_growth > math.log(MOST_GROWTH)

    def draws(
        self,
        rank: int,
        reps: int,
        rng: np.random.Generator,
        done: Callable[[int], object] = lambda count: None,
    ) -> np.ndarray:
        """Cavaliere, Rahbek and Taylor's bootstrap: `statistics` on panels from the model at that rank.

        Each date's residuals get a random sign. ``done`` is told of finished draws.
        """
        from hdcoint.kernels import filters

        matrices, residuals = self._fit(rank)
        rows, n = self.levels.shape
        lags = np.arange(1, self.k + 1)
        no_diagonals = np.empty((0, n))
        stacks: list[np.ndarray] = []

        def measure(signs: np.ndarray) -> np.ndarray:
            # A draw has the data's start and terms, so its gap from the data follows the VAR without them.
            gaps = np.zeros((len(signs), rows, n))
            gaps[:, self.k :] = (signs - 1) * residuals
            filters.autoregress(gaps, lags, no_diagonals, np.ascontiguousarray(matrices))
            eigenvalues = gram.general(self.blocks(self.levels + gaps), n)
            return self._statistics(eigenvalues, rank)

        def take(statistics: np.ndarray) -> None:
            stacks.append(statistics)
            done(len(statistics))

        sizes = resampling.stack_sizes(n, rows, reps)
        tasks = (partial(measure, resampling.signs(size, rows - self.k, rng)) for size in sizes)
        # About the memory of a task, in doubles of 8 bytes: three copies of k + 2 blocks.
        task_bytes = 8 * 3 * (self.k + 2) * max(n * rows, resampling.STACK_NUMBERS)
        parallel.map_ordered(tasks, take, task_bytes, threads=rows <= parallel.MOST_DATES)
        return np.concatenate(stacks)
