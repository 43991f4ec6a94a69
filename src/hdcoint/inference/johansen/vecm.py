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


def most_lags(n: int, t: int) -> int:
    """Schwert's shorter rule, doubled; and at least four dates for each coefficient of an equation."""
    return max(min(int(8 * (t / 100) ** 0.25), 12, t // (4 * n + 1)), 1)


def seasonal_dummies(rows: int, seasons: int) -> np.ndarray:
    """Centred, so that they add no drift."""
    return (np.arange(rows)[:, None] % seasons == np.arange(seasons - 1)) - 1 / seasons


@dataclass(frozen=True)
class Vecm:
    levels: np.ndarray
    others: np.ndarray  # unrestricted regressors, with a row for every date
    k: int
    deterministic: str
    weights: np.ndarray | None = None  # of the T changes

    def blocks(self, levels: np.ndarray) -> list[np.ndarray]:
        """[other regressors, free terms if any, lagged differences…, differences, levels], also for a stack."""
        others = np.broadcast_to(self.others[self.k :], (*levels.shape[:-2], *self.others[self.k :].shape))
        blocks = [others, *regressors.classical(levels, self.k, self.deterministic)]
        return (
            blocks if self.weights is None else [self.weights[self.k - 1 :, None] * block for block in blocks]
        )

    def best_order(self, criterion: str) -> int:
        """That of the unrestricted VAR, among 1 … k, all fitted to the same dates."""
        *known, changes, levels = replace(self, weights=None).blocks(self.levels)
        (rows, n), fixed = changes.shape, len(known) - (self.k - 1)
        weights = None if self.weights is None else self.weights[self.k - 1 :]
        left = triangular_factor([*known[:fixed], levels, *known[fixed:], changes], weights)[:, -n:]
        tails = [left[-n * (self.k - k + 1) :] for k in range(1, self.k + 1)]
        fits = [rows * np.linalg.slogdet(tail.T @ tail)[1] for tail in tails]
        return int(np.argmin(fits + CRITERIA[criterion](rows) * n * n * np.arange(self.k))) + 1

    def weighted(self) -> "Vecm":
        """Each date is divided by the volatility of the changes, less their deterministic terms. The draws keep these weights."""
        weights = volatility_weights(replace(self, k=1)._fit(0)[1], [np.arange(self.levels.shape[1])])
        return replace(self, weights=weights)

    @cached_property
    def _angles(self) -> Angles:
        return Angles(self.blocks(self.levels))

    def _fit(self, rank: int) -> tuple[np.ndarray, np.ndarray]:
        """The matrices of X_t = Σ X_{t−j} A_j + … at that rank, and the residuals."""
        *known, changes, levels = self.blocks(self.levels)
        n, beta = changes.shape[1], self._angles.weights()[1][:, :rank]
        factor = triangular_factor([*(given := [*known, levels @ beta]), changes])
        found = np.linalg.solve(factor[:-n, :-n], factor[:-n, -n:])
        last = len(found) - rank
        gammas = found[last - (self.k - 1) * n : last].reshape(-1, n, n)
        matrices = np.diff([-np.eye(n) - beta[:n] @ found[last:], *gammas, np.zeros((n, n))], axis=0)
        slopes = np.split(found, np.cumsum([block.shape[1] for block in given[:-1]]))
        residuals = changes - sum(map(np.matmul, given, slopes))
        return matrices, residuals if self.weights is None else residuals / self.weights[self.k - 1 :, None]

    def statistics(self, rank: int) -> np.ndarray:
        """The trace and the largest eigenvalue's, for that null."""
        return self._statistics(self._angles.eigenvalues, rank)

    def _statistics(self, eigenvalues: np.ndarray, rank: int) -> np.ndarray:
        logs = (self.k - len(self.levels)) * np.log1p(-eigenvalues[..., rank:])
        return np.stack([logs.sum(axis=-1), logs[..., 0]], axis=-1)

    def root(self, rank: int) -> float:
        """The largest of the model at that rank. It is 1, unless the model is explosive."""
        matrices = np.vstack(list(self._fit(rank)[0]))
        companion = np.hstack([matrices, np.eye(len(matrices), len(matrices) - matrices.shape[1])])
        return float(abs(np.linalg.eigvals(companion)).max())

    def explodes(self, rank: int) -> bool:
        """Whether its draws would grow a thousandfold."""
        return len(self.levels) * math.log(self.root(rank)) > math.log(1000)

    def draws(
        self,
        rank: int,
        reps: int,
        rng: np.random.Generator,
        done: Callable[[int], object] = lambda count: None,
    ) -> np.ndarray:
        """Cavaliere, Rahbek and Taylor's: `statistics` on panels from the model at that rank, with random signs."""
        from hdcoint.kernels import filters

        (matrices, residuals), (rows, n) = self._fit(rank), self.levels.shape
        lags, found = np.arange(1, self.k + 1), list[np.ndarray]()

        def measure(signs: np.ndarray) -> np.ndarray:
            # A draw has the data's start and terms, so its gap from the data follows the VAR without them.
            gaps = np.zeros((len(signs), rows, n))
            gaps[:, self.k :] = (signs - 1) * residuals
            filters.autoregress(gaps, lags, np.empty((0, n)), np.ascontiguousarray(matrices))
            return self._statistics(gram.general(self.blocks(self.levels + gaps), n), rank)

        def take(statistics: np.ndarray) -> None:
            found.append(statistics)
            done(len(statistics))

        sizes = resampling.stack_sizes(n, rows, reps)
        tasks = (partial(measure, resampling.signs(size, rows - self.k, rng)) for size in sizes)
        parallel.map_ordered(
            tasks, take, 24 * (self.k + 2) * max(n * rows, 2**17), threads=rows <= parallel.MOST_DATES
        )
        return np.concatenate(found)
