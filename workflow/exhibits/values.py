"""An exhibit's numbers: ours with their Monte Carlo errors, and those that a paper prints."""

import csv
import math
from collections.abc import Hashable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

PUBLISHED = Path(__file__).resolve().parents[2] / "data/published"
# A table's entry for a list of pairs or series that is empty.
NONE_FOUND = "none"


@dataclass(frozen=True)
class Value:
    """A reproduced number. A simulation of n draws would estimate it with standard error ``spread``/√n."""

    value: float
    spread: float = 0
    draws: float = math.inf
    whole: float | None = None  # for a proportion, what stands for all draws: 1, 100, …

    @classmethod
    def mean(cls, sample: np.ndarray) -> "Value":
        return cls(float(sample.mean()), float(sample.std()), len(sample))

    @classmethod
    def share(cls, share: float, draws: int, whole: float = 100) -> "Value":
        # Half an event either way keeps the error positive when all draws agree.
        smoothed = (share * draws + 0.5) / (draws + 1)
        return cls(whole * share, whole * math.sqrt(smoothed * (1 - smoothed)), draws, whole)

    @classmethod
    def quantile(cls, sample: np.ndarray, q: float) -> "Value":
        return cls.quantiles(sample, [q])[0]

    @classmethod
    def quantiles(cls, sample: np.ndarray, probabilities: list[float]) -> "list[Value]":
        """The spread is √(q(1 − q)) over the density, which comes from the quantiles a step to either side."""
        q = np.array(probabilities)
        step = np.minimum(q, 1 - q) / 2
        low, values, high = np.quantile(sample, [q - step, q, q + step])
        spreads = np.sqrt(q * (1 - q)) * (high - low) / (2 * step)
        return [
            cls(float(value), float(spread), len(sample))
            for value, spread in zip(values, spreads, strict=True)
        ]

    @property
    def se(self) -> float:
        return self.spread / math.sqrt(self.draws)

    def __sub__(self, other: "Value") -> "Value":
        """The difference of independent estimates. With one draw, its spread is its standard error."""
        return Value(self.value - other.value, math.hypot(self.se, other.se), 1)

    def __abs__(self) -> "Value":
        return Value(abs(self.value), self.se, 1)

    def share_of(self, whole: float) -> "Value":
        return Value(self.value / whole, self.spread / whole, self.draws)

    def difference_se(self, published: float, draws: float) -> float:
        """The standard error of our value less a paper's, which rests on ``draws``. Proportions are pooled."""
        spread = self.spread
        if self.whole and math.isfinite(draws):
            pooled = (self.value * self.draws + published * draws) / (self.draws + draws)
            spread = math.sqrt(pooled * (self.whole - pooled))
        return spread * math.sqrt(1 / self.draws + 1 / draws)


@dataclass(frozen=True)
class Entry:
    """A table's entry. ``text`` is for its CSV file, and ``cell`` names its row in the scorecard."""

    text: str
    cell: str
    # For a simulated number, its digits and those of its error, as a page or a LaTeX table prints them.
    printed: tuple[str, str] | None = None
    # What tells the entry from others in any layout of the table, where ``cell`` does not.
    source: Hashable = None

    @property
    def key(self) -> Hashable:
        return self.source or self.cell

    def __str__(self) -> str:
        return self.text


def quantile_cell(r: int, q: float) -> str:
    """The scorecard's name for the quantile q of the sum of r Airy₁ points."""
    return f"r = {r}, q = {q}"


def published(exhibit: str) -> dict[str, dict[str, str]]:
    """The numbers that a paper prints for an exhibit, by cell."""
    path = PUBLISHED / f"{exhibit}.csv"
    if not path.exists():
        return {}
    with path.open(encoding="utf-8") as file:
        return {row["cell"]: row for row in csv.DictReader(file)}
