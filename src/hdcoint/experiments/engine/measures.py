"""The measures that several methods share: eigenvalues, Gaussian references and the wild bootstrap."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from hdcoint.canonical import gram, regressors
from hdcoint.experiments.engine.simulation import Arrays, Panels, StackMeasure, Streams
from hdcoint.inference import resampling

# Gaussian null draws per draw of the process: a judgement. Pooled over the cell, they give simulated p-values.
REFERENCES = 2
# The last columns of a record with totals.
TOTALS = ("smallest", "likelihood ratio", "Pillai–Bartlett", "Hotelling–Lawley")
# The wild bootstrap looks at its verdict after as many draws as hold about this many values: a judgement.
VALUES_PER_LOOK = 2**15

# The costs here and in ``methods`` are rough judgements of one core's speed. They size the shards and decide
# how many draws a quick run makes, so a change moves the numbers of a quick run.
OPERATIONS_PER_SECOND = 25e9  # in matrix products
LAG_OPERATIONS = 3.5  # times k(k − 1)N³, to take out the lags
SECONDS_PER_VALUE = 7e-9  # times NT
# The eigenvalues of one order take these seconds, times N³, N² and 1.
EIGENVALUE_CUBIC = 1.2e-10
EIGENVALUE_SQUARE = 3e-8
EIGENVALUE_FIXED = 1.5e-5
# The costs of a draw's eigenvalues, where no other measure shares the work, and of a reference draw, in `kernel_seconds`.
UNSHARED_COST = 1.5
REFERENCE_COST = 1.4


def kernel_seconds(n: int, t: int, k: int, orders: int = 1) -> float:
    """The cost of the Gram matrix at order k, and of the eigenvalues at a number of orders up to k."""
    operations = (2 * k + 1) * n * n * t + LAG_OPERATIONS * k * (k - 1) * n**3
    products = operations / OPERATIONS_PER_SECOND + SECONDS_PER_VALUE * n * t
    eigenvalues = EIGENVALUE_CUBIC * n**3 + EIGENVALUE_SQUARE * n * n + EIGENVALUE_FIXED
    return products + orders * eigenvalues


def total(record: np.ndarray, name: str) -> np.ndarray:
    """One of the `TOTALS`, from a record that has them."""
    totals = record[..., -len(TOTALS) :]
    return totals[..., TOTALS.index(name)]


@dataclass(frozen=True, kw_only=True)
class Eigenvalues(StackMeasure):
    """The ``top`` eigenvalues; with ``totals``, then λ_N, −Σ ln(1 − λ), Σ λ and Σ λ/(1 − λ)."""

    k: int
    top: int = 1
    totals: bool = False

    @cached_property
    def name(self) -> str:
        """The name leaves out how many eigenvalues are read, so tests that differ only in that share the measure."""
        settings = self.settings().items()
        return ",".join(f"{key}={value}" for key, value in settings if key not in ("top", "totals"))

    def merged(self, other: Self) -> Self:
        return replace(self, top=max(self.top, other.top), totals=self.totals or other.totals)

    def keeping(self, keep: Sequence[str], n: int) -> Self:
        top = n if "spectrum" in keep else self.top
        return replace(self, top=top, totals=self.totals or "totals" in keep)

    def seconds(self, n: int, t: int) -> float:
        return UNSHARED_COST * kernel_seconds(n, t, self.k)

    def needed(self, n: int) -> int:
        """How many eigenvalues have to be computed."""
        return n if self.totals else self.top

    def gives_totals(self, n: int) -> bool:
        return self.needed(n) == n

    def record(self, values: np.ndarray) -> np.ndarray:
        """What is stored, from each draw's eigenvalues in falling order."""
        columns = [values[:, : self.top]]
        if self.totals:
            smallest = values[:, -1]
            likelihood_ratio = (-np.log1p(-values)).sum(axis=1)
            pillai_bartlett = values.sum(axis=1)
            hotelling_lawley = (values / (1 - values)).sum(axis=1)
            columns += [smallest, likelihood_ratio, pillai_bartlett, hotelling_lawley]
        return np.column_stack(columns)


class Modified(Eigenvalues):
    """The eigenvalues of BG25 Procedure 2. One Gram matrix serves all of a cell's orders."""

    of = "modified"

    def take(self, panels: Panels, rng: np.random.Generator) -> np.ndarray:
        return self.take_together([self], panels, lambda name: rng)[self.name]

    @classmethod
    def take_together(cls, measures: Sequence[Self], panels: Panels, streams: Streams) -> Arrays:
        n = panels.start.shape[2]
        needed = {measure.k: measure.needed(n) for measure in measures}
        by_order = gram.modified(panels.differences, needed)
        return {measure.name: measure.record(by_order[measure.k]) for measure in measures}

    @classmethod
    def seconds_together(cls, measures: Sequence[Self], n: int, t: int) -> float:
        return kernel_seconds(n, t, max(measure.k for measure in measures), len(measures))


@dataclass(frozen=True, kw_only=True)
class Classical(Eigenvalues):
    """The eigenvalues of Johansen's regressions."""

    of = "classical"
    deterministic: str

    def take(self, panels: Panels, rng: np.random.Generator) -> np.ndarray:
        n = panels.start.shape[2]
        blocks = regressors.classical(panels.levels, self.k, self.deterministic)
        return self.record(gram.general(blocks, self.needed(n)))


class Reference(Eigenvalues):
    """The eigenvalues of Procedure 2 on Gaussian random walks, `REFERENCES` of them for each draw."""

    of = "reference"
    needs_whole_block = True

    def sampler(self, n: int, t: int, rng: np.random.Generator) -> resampling.Sampler:
        return resampling.gaussian(n, t, rng)

    def take(self, panels: Panels, rng: np.random.Generator) -> np.ndarray:
        draws, t, n = panels.differences.shape
        sampler = self.sampler(n, t, rng)
        tasks = resampling.tasks(sampler, n, t, {self.k: self.needed(n)}, REFERENCES * draws)
        values = np.concatenate([task()[self.k] for task in tasks])
        return self.record(values).reshape(draws, REFERENCES, -1)

    def keeping(self, keep: Sequence[str], n: int) -> Self:
        return self

    def seconds(self, n: int, t: int) -> float:
        return REFERENCE_COST * REFERENCES * kernel_seconds(n, t, self.k)


class Change(StackMeasure):
    """The first series' X_T − X_0."""

    of = "change"

    def take(self, panels: Panels, rng: np.random.Generator) -> np.ndarray:
        return panels.differences[:, :, 0].sum(axis=1)

    def seconds(self, n: int, t: int) -> float:
        return 0


def likelihood_ratios(largest: np.ndarray) -> np.ndarray:
    """−Σ ln(1 − λ) for each draw's eigenvalues."""
    return -np.log1p(-largest).sum(axis=1)


def wild_pvalue(
    differences: np.ndarray,
    observed: float,
    k: int,
    r: int,
    reps: int,
    level: float,
    rng: np.random.Generator,
    sums: Callable[[np.ndarray], np.ndarray] = likelihood_ratios,
) -> float:
    """The p-value of the wild test on ``sums`` of r eigenvalues, from as many draws as its verdict needs."""
    t, n = differences.shape
    basis = resampling.wild_basis(differences)
    per_look = max(VALUES_PER_LOOK // (n * t), 1)

    def statistics() -> Iterator[np.ndarray]:
        # The stream moves a whole stack at a time, but the verdict may be known within one.
        for size in resampling.stack_sizes(n, t, reps):
            signs = resampling.signs(size, t, rng).astype(float)
            for start in range(0, size, per_look):
                largest = gram.modified(signs[start : start + per_look] * basis, {k: r})[k]
                yield sums(largest)

    return resampling.settled_pvalue(observed, statistics(), reps, level, rng)
