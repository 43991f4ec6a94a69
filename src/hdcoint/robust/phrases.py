"""Spreads and their speed, in words."""

import math
from collections.abc import Mapping, Sequence

from hdcoint.text import counted


def in_rows(life: float) -> str:
    return f"{life:.{0 if life >= 10 else 1}f} rows"


def speed(life: float | None) -> str:
    if life is None or math.isinf(life):
        return "no half-life"
    return "half-life under a row" if life < 1 else f"half-life {in_rows(life)}"


def visible(rows: float | None, what: str = "relation") -> str:
    if not rows or rows < 0.05:
        return f"could miss a {what} however fast it reverts"
    return f"would find a single {what} with a half-life of {in_rows(rows)} about half the time"


def combination(weights: Mapping[str, float], shown: Sequence[str] | None = None, minus: str = "-") -> str:
    """Such as "a - 0.5 × b". A weight of 1 leads, and the series that are not ``shown`` are counted."""
    first, *names = sorted(shown or weights, key=lambda name: weights[name] != 1)
    terms = (f"{minus if weights[name] < 0 else '+'} {abs(weights[name]):.4g} × {name}" for name in names)
    rest = len(weights) - len(names) - 1
    return " ".join([first, *terms]) + (f" and {counted(rest, 'other term')}" if rest else "")
