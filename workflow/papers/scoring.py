"""Compare our numbers with the papers', by rules that do not look at the outcome.

A number matches within half a unit of its last printed digit, plus four standard errors of the
difference between the two simulations, plus any error that the paper states. For a claim in prose we set
a bound of our own, and it matches unless it fails by more than four standard errors.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from exhibits.values import Value

STANDARD_ERRORS = 4


@dataclass(frozen=True)
class Claim:
    """``value`` should be at most, at least or equal to ``bound``: ``relation`` is "≤", "≥" or "="."""

    text: str
    value: Value | float
    relation: str
    bound: float
    comparable: bool = True
    stated: bool = False  # the prose itself gives the bound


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
