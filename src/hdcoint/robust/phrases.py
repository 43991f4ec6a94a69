"""Spreads and their speed, in words."""

import math
from collections.abc import Mapping, Sequence

from hdcoint.text import counted

# A half-life below this many rows would print as 0.0, so a test that needs one sees no relation for sure.
LEAST_VISIBLE = 0.05


def in_rows(half_life: float) -> str:
    decimals = 0 if half_life >= 10 else 1
    return f"{half_life:.{decimals}f} rows"


def speed(half_life: float | None) -> str:
    if half_life is None or math.isinf(half_life):
        return "no half-life"
    if half_life < 1:
        return "half-life under a row"
    return f"half-life {in_rows(half_life)}"


def sees_any(half_life: float | None) -> bool:
    """Whether a test with this ``visible_half_life`` finds a relation that reverts fast enough."""
    return half_life is not None and half_life >= LEAST_VISIBLE


def visible(half_life: float | None, what: str = "relation") -> str:
    """What a test with this ``visible_half_life`` can find, as the rest of a sentence."""
    if half_life is None or not sees_any(half_life):
        return f"could miss a {what} however fast it reverts"
    return f"would find a single {what} with a half-life of {in_rows(half_life)} about half the time"


def combination(weights: Mapping[str, float], shown: Sequence[str] | None = None, minus: str = "-") -> str:
    """Such as "a - 0.5 × b". A weight of 1 leads, and the series that are not ``shown`` are counted."""
    leader, *others = sorted(shown or weights, key=lambda name: weights[name] != 1)
    text = leader
    for name in others:
        sign = minus if weights[name] < 0 else "+"
        text += f" {sign} {abs(weights[name]):.4g} × {name}"
    hidden = len(weights) - len(others) - 1
    if hidden:
        text += f" and {counted(hidden, 'other term')}"
    return text


def echo_notes(count: int, noun: str) -> list[str]:
    if count == 0:
        return []
    return [f"Left out: {counted(count, noun)} that seemed to revert only through a series of a better find."]
