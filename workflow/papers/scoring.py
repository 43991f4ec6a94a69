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
from papers.vocabulary import CLAIM, DIFFERS, MATCH, NOT_COMPARABLE, NUMBER, REPEAT, TEXT

# The standard errors that a tolerance allows. The number is a judgement, and is the same for every row.
STANDARD_ERRORS = 4
TOLERANCE_OF_CLAIMS = (
    "A claim matches unless our value lies beyond its bound by more than the tolerance, "
    f"which is {STANDARD_ERRORS} Monte Carlo standard errors of that value."
)
RELATIONS = {"≤": "at most", "≥": "at least", "=": "exactly"}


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


def _absent(kind: str, cell: str, printed: str) -> dict[str, Any]:
    """The row of something that the paper has, and that an edited config does not compute."""
    blank = {"reproduced": "", "tolerance": ""}
    return {
        "kind": kind,
        "cell": cell,
        "published": printed,
        **blank,
        "verdict": NOT_COMPARABLE,
        "changed": "yes",
    }


def changed_design() -> dict[str, Any]:
    """The row that stands for all claims about an exhibit, where the config lacks some of the paper's design."""
    text = "the config no longer has the paper's design"
    return _absent(CLAIM, text, "") | {"text": text, "section": "", "says": "", "bound": ""}


def _verdict(comparable: bool, miss: float, tolerance: float) -> str:
    if not comparable:
        return NOT_COMPARABLE
    return MATCH if miss <= tolerance else DIFFERS


def _tolerance(ours: Value, printed: Mapping[str, str]) -> float:
    """``printed`` is the number's row in data/published. A number without ``draws`` was not simulated."""
    last_digit = 10.0 ** int(Decimal(printed["published"]).as_tuple().exponent)
    draws = float(printed["draws"] or math.inf)
    noise = STANDARD_ERRORS * ours.difference_se(float(printed["published"]), draws)
    stated_error = float(printed["stated_error"] or 0)
    return last_digit / 2 + noise + stated_error


def score_numbers(
    printed: Mapping[str, Mapping[str, str]], values: Mapping[str, Value]
) -> list[dict[str, Any]]:
    rows = []
    for cell, theirs in printed.items():
        kind = REPEAT if theirs["comparable"] == REPEAT else NUMBER
        if cell in values:
            ours = values[cell]
            miss = abs(ours.value - float(theirs["published"]))
            tolerance = _tolerance(ours, theirs)
            verdict = _verdict(theirs["comparable"] != "no", miss, tolerance)
            row = _row(kind, cell, theirs["published"], ours.value, tolerance, verdict)
        else:
            row = _absent(kind, cell, theirs["published"])
        rows.append(row | {"reading": theirs.get("reading") or TEXT})
    return rows


def score_claim(claim: Claim, section: str, says: str = "") -> dict[str, Any]:
    """``says`` is what the paper says in that section, in our words."""
    ours = claim.value if isinstance(claim.value, Value) else Value(claim.value)
    gap = ours.value - claim.bound
    miss = {"≤": gap, "≥": -gap, "=": abs(gap)}[claim.relation]
    tolerance = STANDARD_ERRORS * ours.se
    verdict = _verdict(claim.comparable, miss, tolerance)

    bound = f"{RELATIONS[claim.relation]} {claim.bound:g}"
    if claim.stated:
        cell = f"{claim.text}; the paper's bound for {section}: {bound}"
        credited = f"{bound} (the paper's)"
    else:
        cell = f"{claim.text}; our bound for {section}: {bound}"
        credited = f"{bound} (ours)"
    narrowly = (
        "yes" if verdict == MATCH and miss > 0 else "no"
    )  # It is beyond its bound, but within the tolerance.
    row = _row(CLAIM, cell, f"{claim.bound:g}", ours.value, tolerance, verdict)
    return row | {
        "text": claim.text,
        "section": section,
        "says": says,
        "bound": credited,
        "narrowly": narrowly,
    }
