"""The measures that several methods share: eigenvalues, Gaussian references and the wild bootstrap."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from hdcoint.canonical import gram, regressors
from hdcoint.experiments.engine.simulation import Arrays, Panels, StackMeasure, Streams
from hdcoint.inference import resampling

# Gaussian null draws per draw of the process. Pooled over the cell, they give simulated p-values.
REFERENCES = 2
# The last columns of a record with totals.
TOTALS = ("smallest", "likelihood ratio", "Pillai–Bartlett", "Hotelling–Lawley")


def kernel_seconds(n: int, t: int, k: int, orders: int = 1) -> float:
    """The Gram matrix at order k, and the eigenvalues of so many orders up to k."""
    products = ((2 * k + 1) * n * n * t + 3.5 * k * (k - 1) * n**3) / 25e9 + 7e-9 * n * t
    return products + orders * (1.2e-10 * n**3 + 3e-8 * n * n + 1.5e-5)


def total(record: np.ndarray, name: str) -> np.ndarray:
    return record[..., TOTALS.index(name) - len(TOTALS)]


@dataclass(frozen=True, kw_only=True)
class Eigenvalues(StackMeasure):
    """The ``top`` eigenvalues; with ``totals``, then λ_N, −Σ ln(1 − λ), Σ λ and Σ λ/(1 − λ)."""

    k: int
    top: int = 1
    totals: bool = False

    @cached_property
    def name(self) -> str:
        """Tests that differ only in how many eigenvalues they read share one measure."""
        named = (item for item in self.settings().items() if item[0] not in ("top", "totals"))
        return ",".join(f"{key}={value}" for key, value in named)

    def merged(self, other: Self) -> Self:
        return replace(self, top=max(self.top, other.top), totals=self.totals or other.totals)

    def keeping(self, keep: Sequence[str], n: int) -> Self:
        return replace(
            self, top=n if "spectrum" in keep else self.top, totals=self.totals or "totals" in keep
        )

    def seconds(self, n: int, t: int) -> float:
        return 1.5 * kernel_seconds(n, t, self.k)

    def needed(self, n: int) -> int:
        return n if self.totals else self.top

    def gives_totals(self, n: int) -> bool:
        return self.needed(n) == n

    def record(self, values: np.ndarray) -> np.ndarray:
        columns = [values[:, : self.top]]
        if self.totals:
            terms = (-np.log1p(-values), values, values / (1 - values))
            columns += [values[:, -1], *(term.sum(axis=1) for term in terms)]
        return np.column_stack(columns)


class Modified(Eigenvalues):
    """Those of BG25 Procedure 2. One Gram matrix serves all of a cell's orders."""

    of = "modified"

    def take(self, panels: Panels, rng: np.random.Generator) -> np.ndarray:
        return self.take_together([self], panels, lambda name: rng)[self.name]

    @classmethod
    def take_together(cls, measures: Sequence[Self], panels: Panels, streams: Streams) -> Arrays:
        n = panels.start.shape[2]
        by_order = gram.modified(panels.differences, {measure.k: measure.needed(n) for measure in measures})
        return {measure.name: measure.record(by_order[measure.k]) for measure in measures}

    @classmethod
    def seconds_together(cls, measures: Sequence[Self], n: int, t: int) -> float:
        return kernel_seconds(n, t, max(measure.k for measure in measures), len(measures))


@dataclass(frozen=True, kw_only=True)
class Classical(Eigenvalues):
    """Those of Johansen's regressions."""

    of = "classical"
    deterministic: str

    def take(self, panels: Panels, rng: np.random.Generator) -> np.ndarray:
        blocks = regressors.classical(panels.levels, self.k, self.deterministic)
        return self.record(gram.general(blocks, self.needed(panels.start.shape[2])))


class Reference(Eigenvalues):
    """Those of Procedure 2 on Gaussian random walks, `REFERENCES` of them for each draw."""

    of, needs_whole_block = "reference", True

    def sampler(self, n: int, t: int, rng: np.random.Generator) -> resampling.Sampler:
        return resampling.gaussian(n, t, rng)

    def take(self, panels: Panels, rng: np.random.Generator) -> np.ndarray:
        draws, t, n = panels.differences.shape
        tasks = resampling.tasks(self.sampler(n, t, rng), n, t, {self.k: self.needed(n)}, REFERENCES * draws)
        return self.record(np.concatenate([task()[self.k] for task in tasks])).reshape(draws, REFERENCES, -1)

    def keeping(self, keep: Sequence[str], n: int) -> Self:
        return self

    def seconds(self, n: int, t: int) -> float:
        return 1.4 * REFERENCES * kernel_seconds(n, t, self.k)


class Change(StackMeasure):
    """The first series' X_T − X_0."""

    of = "change"

    def take(self, panels: Panels, rng: np.random.Generator) -> np.ndarray:
        return panels.differences[:, :, 0].sum(axis=1)

    def seconds(self, n: int, t: int) -> float:
        return 0


def wild_pvalue(
    differences: np.ndarray,
    observed: float,
    k: int,
    r: int,
    reps: int,
    level: float,
    rng: np.random.Generator,
) -> float:
    """That of the wild test on −Σ ln(1 − λ), from as many draws as its verdict needs."""
    (t, n), basis = differences.shape, resampling.wild_basis(differences)
    few = max(2**15 // (n * t), 1)

    def statistics() -> Iterator[np.ndarray]:
        # The stream moves a whole stack at a time, but the verdict may be known within one.
        for size in resampling.stack_sizes(n, t, reps):
            signs = resampling.signs(size, t, rng).astype(float)
            for start in range(0, size, few):
                yield -np.log1p(-gram.modified(signs[start : start + few] * basis, {k: r})[k]).sum(axis=1)

    return resampling.settled_pvalue(observed, statistics(), reps, level, rng)
