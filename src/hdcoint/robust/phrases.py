"""Spreads and their speed, in words."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from hdcoint.text import counted, listing

# A half-life below this many rows would print as 0.0, so a test that needs one sees no relation for sure.
LEAST_VISIBLE = 0.05
# A sentence names at most this many groups.
MOST_GROUPS = 5


def duration(rows: float, unit: str) -> str:
    """``unit`` is the name of the step from one row to the next, such as "month"."""
    decimals = 0 if rows >= 10 else 1
    return f"{rows:.{decimals}f} {unit}s"


def speed(half_life: float | None, unit: str) -> str:
    if half_life is None or math.isinf(half_life):
        return "no half-life"
    if half_life < 1:
        return f"half-life under {'an' if unit == 'hour' else 'a'} {unit}"
    return f"half-life {duration(half_life, unit)}"


def about(deterministic: str) -> str:
    return f"about a {deterministic}"


def trends_at_most(count: int) -> str:
    """A relation that is too slow to be seen counts as a trend, so the count is an upper bound."""
    return f"at most {counted(count, 'common trend')}" if count else "no common trend"


def shared_trends(groups: Sequence[Sequence[str]]) -> str:
    """A sentence that names the groups of series which share a trend."""
    named = "; ".join(listing(group) for group in groups[:MOST_GROUPS])
    more = f"; and {counted(len(groups) - MOST_GROUPS, 'more group')}" if len(groups) > MOST_GROUPS else ""
    return f"Series that share one trend: {named}{more}."


def sees_any(half_life: float | None) -> bool:
    """Whether a test with this ``visible_half_life`` finds a relation that reverts fast enough."""
    return half_life is not None and half_life >= LEAST_VISIBLE


def visible(half_life: float | None, unit: str, what: str = "relation") -> str:
    """What a test with this ``visible_half_life`` can find, as the rest of a sentence."""
    if half_life is None or not sees_any(half_life):
        return f"could miss a {what} however fast it reverts"
    return f"would find a single {what} with a half-life of {duration(half_life, unit)} about half the time"


def weights_of(item: dict[str, Any]) -> dict[str, float]:
    """The weights of a check's pair, basket or relation, by the names of their series."""
    if "hedge_ratio" in item:
        return {item["first"]: 1, item["second"]: -item["hedge_ratio"]}
    if "series" in item:
        return dict(zip(item["series"], item["weights"], strict=True))
    return item["weights"]


def combination(
    weights: Mapping[str, float], shown: Sequence[str] | None = None, minus: str = "-", log: bool = False
) -> str:
    """Such as "a - 0.5 × b". A weight of 1 leads, and the series that are not ``shown`` are counted.

    With ``log``, the names stand for series whose logarithms were taken.
    """
    leader, *others = sorted(shown or weights, key=lambda name: weights[name] != 1)
    term = "log({})".format if log else str
    text = term(leader)
    for name in others:
        sign = minus if weights[name] < 0 else "+"
        text += f" {sign} {abs(weights[name]):.4g} × {term(name)}"
    hidden = len(weights) - len(others) - 1
    if hidden:
        text += f" and {counted(hidden, 'other term')}"
    return text


def merging_notes(count: int, noun: str) -> list[str]:
    if count == 0:
        return []
    return [f"Left out: {counted(count, noun)} that seemed to revert only through a series of a better find."]
