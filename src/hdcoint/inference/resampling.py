"""Reference draws for Monte Carlo p-values: the Gaussian null and the wild bootstrap."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from typing import Any

import numpy as np

from hdcoint.canonical import gram, regressors
from hdcoint.distributions import normal
from hdcoint.runtime import parallel

# Given a number of draws, it takes their random numbers at once. What it returns makes the panels
# of differences from them, on any thread.
Sampler = Callable[[int], Callable[[], np.ndarray]]
# The largest eigenvalues of each draw, by VAR order.
Spectra = dict[int, np.ndarray]


def stack_size(n: int, t: int) -> int:
    """How many draws take their random numbers together. It decides the draws, so it cannot change."""
    return min(max(2**17 // (n * t), 1), 256)


def stack_sizes(n: int, t: int, reps: int) -> Iterator[int]:
    size = stack_size(n, t)
    return (min(size, reps - done) for done in range(0, reps, size))


def gaussian(n: int, t: int, rng: np.random.Generator) -> Sampler:
    """Independent random walks, BG25 eq. (23)."""
    return lambda draws: normal.deferred(rng, (draws, t, n))


def gaussian_white_noise(n: int, t: int, rng: np.random.Generator) -> Sampler:
    def sample(draws: int) -> Callable[[], np.ndarray]:
        levels = normal.deferred(rng, (draws, t, n))
        return lambda: regressors.cyclic_differences(levels())

    return sample


def signs(draws: int, t: int, rng: np.random.Generator) -> np.ndarray:
    """One for each date, which all series share."""
    return np.where(rng.random((draws, t, 1)) < 0.5, np.int8(-1), np.int8(1))


def packed_signs(draws: int, t: int, rng: np.random.Generator) -> np.ndarray:
    """The same signs as bits, for a bootstrap that keeps them all."""
    return np.concatenate([np.packbits(signs(size, t, rng) < 0, axis=1) for size in stack_sizes(1, t, draws)])


def wild_basis(differences: np.ndarray) -> np.ndarray:
    """The eigenvalues ignore linear mixing, and orthonormal columns suit the Gram kernel."""
    return np.ascontiguousarray(np.linalg.qr(regressors.demean(differences))[0])


def wild(differences: np.ndarray, rng: np.random.Generator) -> Sampler:
    """Flip the sign of each date's demeaned difference."""
    basis = wild_basis(differences)
    return lambda draws: partial(np.multiply, signs(draws, len(basis), rng).astype(float), basis)


def tasks(
    sampler: Sampler, n: int, t: int, tops: Mapping[int, int], reps: int
) -> Iterator[Callable[[], Spectra]]:
    """One for each stack of ``reps`` draws. ``tops`` says how many eigenvalues are wanted at each order."""

    def spectra(differences: Callable[[], np.ndarray]) -> Spectra:
        return gram.modified(differences(), tops)

    return (partial(spectra, sampler(size)) for size in stack_sizes(n, t, reps))


def pvalue(exceeded: Any, reps: int) -> Any:
    """Counting the observed statistic as one of the draws makes the test's size exact."""
    return (1 + exceeded) / (1 + reps)


def settled_pvalue(
    observed: float, stacks: Iterable[np.ndarray], reps: int, level: float, rng: np.random.Generator
) -> float:
    """A p-value with the verdict of all ``reps`` draws, which stops drawing once a rejection has become impossible.

    If the h-th draw that reaches the statistic is the L-th of all, h/L is a p-value (Besag and Clifford 1991). One
    between h/(L + 1) and h/L, at random, is uniform under the null. Choosing it does not move ``rng``.
    """
    enough, reached = np.searchsorted(pvalue(np.arange(reps + 1), reps), level, "right"), np.empty(0, bool)
    for stack in stacks:
        parallel.carry_on()
        if (reached := np.append(reached, stack >= observed)).sum() >= enough:
            used = np.flatnonzero(reached)[enough - 1] + 1
            return max(rng.spawn(1)[0].uniform(enough / (used + 1), enough / used), pvalue(enough, reps))
    return pvalue(reached.sum(), reps)


def critical_value(draws: np.ndarray, level: float) -> float:
    """The draw that a statistic must exceed for its Monte Carlo p-value to be at most ``level``."""
    allowed = int((np.arange(1, len(draws) + 1) / (len(draws) + 1) <= level).sum())
    return float(np.sort(draws)[-allowed]) if allowed else np.inf


def critical_values(draws: np.ndarray, level: float) -> np.ndarray:
    """That of each column."""
    return np.array([critical_value(column, level) for column in draws.T])


def common_trends(differences: np.ndarray, weights: np.ndarray, rank: int) -> np.ndarray:
    """The differences of the N − rank combinations that the first relations do not predict.

    ``weights`` are the canonical vectors of the differences. Under that rank these combinations
    are not cointegrated, so they are what the wild bootstrap resamples. Dropping ``rank`` dates
    gives them the dimensions N − rank and T − rank that the rank's statistic assumes.
    """
    return differences[rank:] @ weights[:, rank:]
