"""Compare our numbers with the papers', by rules that do not look at the outcome.

A number matches within half a unit of its last printed digit, plus four standard errors of the
difference between the two simulations, plus any error that the paper states. For a claim in prose we set
a bound of our own, and it matches unless it fails by more than four standard errors.
"""

import csv
import math
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import Any

import numpy as np

PUBLISHED = Path(__file__).resolve().parents[2] / "data/published"
STANDARD_ERRORS = 4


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
        step = min(q, 1 - q) / 2
        low, value, high = np.quantile(sample, [q - step, q, q + step])
        return cls(float(value), math.sqrt(q * (1 - q)) * (high - low) / (2 * step), len(sample))

    @property
    def se(self) -> float:
        return self.spread / math.sqrt(self.draws)

    def __sub__(self, other: "Value") -> "Value":
        return Value(self.value - other.value, math.hypot(self.se, other.se), 1)

    def __abs__(self) -> "Value":
        return Value(abs(self.value), self.se, 1)

    def difference_se(self, published: float, draws: float) -> float:
        spread = self.spread
        if self.whole and math.isfinite(draws):
            pooled = (self.value * self.draws + published * draws) / (self.draws + draws)
            spread = math.sqrt(pooled * (self.whole - pooled))
        return spread * math.sqrt(1 / self.draws + 1 / draws)


@dataclass(frozen=True)
class Entry:
    """A table's entry, with the name of its row in the scorecard."""

    text: str
    cell: str

    def __str__(self) -> str:
        return self.text


@dataclass(frozen=True)
class Claim:
    """``value`` should be at most, at least or equal to ``bound``: ``relation`` is "≤", "≥" or "="."""

    text: str
    value: Value | float
    relation: str
    bound: float
    comparable: bool = True
    stated: bool = False  # the prose itself gives the bound


def published(exhibit: str) -> dict[str, dict[str, str]]:
    """The numbers that a paper prints for an exhibit, by cell."""
    path = PUBLISHED / f"{exhibit}.csv"
    if not path.exists():
        return {}
    with path.open(encoding="utf-8") as file:
        return {row["cell"]: row for row in csv.DictReader(file)}


def _row(
    kind: str, cell: str, printed: object, value: float, tolerance: float, verdict: str
) -> dict[str, Any]:
    return {
        "kind": kind,
        "cell": cell,
        "published": str(printed),
        "reproduced": f"{value:.9g}",
        "tolerance": f"{tolerance:.3g}",
        "verdict": verdict,
    }


def _verdict(comparable: bool, miss: float, tolerance: float) -> str:
    return "not comparable" if not comparable else "match" if miss <= tolerance else "differs"


def score_numbers(
    printed: Mapping[str, Mapping[str, str]], values: Mapping[str, Value]
) -> list[dict[str, Any]]:
    rows = []
    for cell, row in printed.items():
        # A cell that an edited config no longer computes keeps its row.
        ours, theirs = values.get(cell, Value(math.nan)), float(row["published"])
        rounding = 10.0 ** int(Decimal(row["published"]).as_tuple().exponent) / 2
        noise = STANDARD_ERRORS * ours.difference_se(theirs, float(row["draws"] or math.inf))
        tolerance = rounding + noise + float(row["stated_error"] or 0)
        verdict = _verdict(row["comparable"] != "no" and cell in values, abs(ours.value - theirs), tolerance)
        # A number that the paper prints twice shows in both tables, and counts in one.
        rows.append(
            _row(
                "repeat" if row["comparable"] == "repeat" else "number",
                cell,
                row["published"],
                ours.value,
                tolerance,
                verdict,
            )
        )
    return rows


def score_claim(claim: Claim, section: str) -> dict[str, Any]:
    ours = claim.value if isinstance(claim.value, Value) else Value(claim.value)
    gap, tolerance = ours.value - claim.bound, STANDARD_ERRORS * ours.se
    miss = {"≤": gap, "≥": -gap, "=": abs(gap)}[claim.relation]
    words = {"≤": "at most", "≥": "at least", "=": "exactly"}[claim.relation]
    whose, owner = ("the paper's", "the paper's") if claim.stated else ("our", "ours")
    bound, verdict = f"{words} {claim.bound:g}", _verdict(claim.comparable, miss, tolerance)
    row = _row(
        "claim",
        f"{claim.text}; {whose} bound for {section}: {bound}",
        f"{claim.bound:g}",
        ours.value,
        tolerance,
        verdict,
    )
    return row | {
        "text": claim.text,
        "section": section,
        "bound": f"{bound} ({owner})",
    }
