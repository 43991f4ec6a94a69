"""Run a test's draws on every core, and keep one set of them for all that can share it."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from hdcoint.inference import resampling
from hdcoint.inference.resampling import Sampler, Spectra
from hdcoint.runtime import parallel
from hdcoint.runtime.console import progress


def spectra(sampler: Sampler, n: int, t: int, tops: Mapping[int, int], reps: int) -> Spectra:
    """The largest eigenvalues of ``reps`` draws. ``tops`` says how many are wanted at each order."""
    stacks: list[Spectra] = []
    longest = max(tops)
    # About the memory of a task, in doubles of 8 bytes: four panels, and the Gram matrix with its workspace.
    task_bytes = 8 * n * (4 * t + n * (longest + 4) ** 2)
    orders = ", ".join(map(str, sorted(tops)))
    with progress(reps, f"Simulating k = {orders}") as done:

        def take(stack: Spectra) -> None:
            stacks.append(stack)
            done(len(stack[longest]))

        tasks = resampling.tasks(sampler, n, t, tops, reps)
        parallel.map_ordered(tasks, take, task_bytes, threads=t <= parallel.MOST_DATES)
    return {k: np.concatenate([stack[k] for stack in stacks]) for k in tops}


@dataclass(frozen=True)
class Draws:
    """A panel's draws under no cointegration. The asymptotic method has none."""

    method: str
    reps: int
    rng: np.random.Generator
    largest: Spectra  # for each order, the largest eigenvalues of every draw

    @classmethod
    def of(
        cls,
        differences: np.ndarray,
        tops: Mapping[int, int],
        method: str,
        reps: int,
        rng: np.random.Generator,
    ) -> "Draws":
        if method == "asymptotic":
            return cls(method, reps, rng, {})
        t, n = differences.shape
        sampler = resampling.wild(differences, rng) if method == "wild" else resampling.gaussian(n, t, rng)
        return cls(method, reps, rng, spectra(sampler, n, t, tops, reps))

    def following(self, differences: np.ndarray, k: int) -> "Draws":
        """The next set from the same stream, for a smaller panel."""
        return self.of(differences, {k: 1}, self.method, self.reps, self.rng)

    @property
    def count(self) -> int | None:
        """The number of draws that were made, or None for the asymptotic method."""
        return self.reps if self.largest else None
