"""Reference draws for Monte Carlo p-values: the Gaussian null and the wild bootstrap."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from typing import Any

import numpy as np

from hdcoint.canonical import gram, regressors
from hdcoint.distributions import normal
from hdcoint.runtime import parallel

# A sampler is given a number of draws, and takes their random numbers at once. It returns a function that makes
# the panels of differences from those numbers, on any thread.
Sampler = Callable[[int], Callable[[], np.ndarray]]
# The largest eigenvalues of each draw, by VAR order.
Spectra = dict[int, np.ndarray]

# A stack of draws holds about this many numbers. Both sizes decide the draws, so they cannot change.
STACK_NUMBERS = 2**17
# The most draws in a stack.
MOST_STACKED = 256


def stack_size(n: int, t: int) -> int:
    """How many draws take their random numbers together."""
    fitting = STACK_NUMBERS // (n * t)
    return min(max(fitting, 1), MOST_STACKED)


def stack_sizes(n: int, t: int, reps: int) -> Iterator[int]:
    size = stack_size(n, t)
    return (min(size, reps - done) for done in range(0, reps, size))


def gaussian(n: int, t: int, rng: np.random.Generator) -> Sampler:
    """Independent random walks, BG25 eq. (23)."""
    return lambda draws: normal.deferred(rng, (draws, t, n))


def gaussian_white_noise(n: int, t: int, rng: np.random.Generator) -> Sampler:
    """The cyclic differences of white noise, BG22 eq. (23)."""

    def sample(draws: int) -> Callable[[], np.ndarray]:
        levels = normal.deferred(rng, (draws, t, n))
        return lambda: regressors.cyclic_differences(levels())

    return sample


def signs(draws: int, t: int, rng: np.random.Generator) -> np.ndarray:
    """A random sign for each draw and date, which all series share."""
    return np.where(rng.random((draws, t, 1)) < 0.5, np.int8(-1), np.int8(1))


def packed_signs(draws: int, t: int, rng: np.random.Generator) -> np.ndarray:
    """The draws of `signs` as bits, for a bootstrap that keeps them all."""
    stacks = []
    for size in stack_sizes(1, t, draws):
        negative = signs(size, t, rng) < 0
        stacks.append(np.packbits(negative, axis=1))
    return np.concatenate(stacks)


def wild_basis(differences: np.ndarray) -> np.ndarray:
    """An orthonormal basis of the demeaned differences. It suits the Gram kernel, and mixing moves no eigenvalue."""
    basis = np.linalg.qr(regressors.demean(differences)).Q
    return np.ascontiguousarray(basis)


def wild(differences: np.ndarray, rng: np.random.Generator) -> Sampler:
    """Flip the sign of each date's demeaned difference."""
    basis = wild_basis(differences)

    def sample(draws: int) -> Callable[[], np.ndarray]:
        flips = signs(draws, len(basis), rng).astype(float)
        return partial(np.multiply, flips, basis)

    return sample


def tasks(
    sampler: Sampler, n: int, t: int, tops: Mapping[int, int], reps: int
) -> Iterator[Callable[[], Spectra]]:
    """A task for each stack of the ``reps`` draws. ``tops`` says how many eigenvalues are wanted at each order."""

    def spectra(differences: Callable[[], np.ndarray]) -> Spectra:
        return gram.modified(differences(), tops)

    return (partial(spectra, sampler(size)) for size in stack_sizes(n, t, reps))


def pvalue(exceeded: Any, reps: int) -> Any:
    """The Monte Carlo p-value. Counting the observed statistic as one of the draws makes the test's size exact."""
    return (1 + exceeded) / (1 + reps)


def settled_pvalue(
    observed: float, stacks: Iterable[np.ndarray], reps: int, level: float, rng: np.random.Generator
) -> float:
    """A p-value with the verdict of all ``reps`` draws, which stops drawing once a rejection has become impossible.

    If the h-th draw that reaches the statistic is the L-th of all, h/L is a p-value (Besag and Clifford 1991). A random
    value between h/(L + 1) and h/L is uniform under the null. Choosing that value does not move ``rng``.
    """
    # h is the least number of draws that rules a rejection out, if they reach the statistic.
    possible_pvalues = pvalue(np.arange(reps + 1), reps)
    enough = np.searchsorted(possible_pvalues, level, "right")
    reached = np.empty(0, bool)
    for stack in stacks:
        parallel.carry_on()
        reached = np.append(reached, stack >= observed)
        if reached.sum() >= enough:
            used = np.flatnonzero(reached)[enough - 1] + 1  # L
            (own_rng,) = rng.spawn(1)
            sequential = own_rng.uniform(enough / (used + 1), enough / used)
            return max(sequential, pvalue(enough, reps))
    return pvalue(reached.sum(), reps)


def critical_value(draws: np.ndarray, level: float) -> float:
    """The draw that a statistic must exceed for its Monte Carlo p-value to be at most ``level``."""
    reps = len(draws)
    # The test rejects if fewer draws than this reach the statistic.
    enough = np.count_nonzero(pvalue(np.arange(reps), reps) <= level)
    if enough == 0:
        return np.inf
    return float(np.sort(draws)[-enough])


def critical_values(draws: np.ndarray, level: float) -> np.ndarray:
    """The critical value of each column of the draws."""
    return np.array([critical_value(column, level) for column in draws.T])


def common_trends(differences: np.ndarray, weights: np.ndarray, rank: int) -> np.ndarray:
    """The differences of the N − rank combinations that the first relations do not predict.

    ``weights`` are the canonical vectors of the differences. Under that rank these combinations
    are not cointegrated, so they are what the wild bootstrap resamples. Dropping ``rank`` dates
    gives them the dimensions N − rank and T − rank that the rank's statistic assumes.
    """
    return differences[rank:] @ weights[:, rank:]
