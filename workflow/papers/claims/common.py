"""What the claims of all papers are made of.

Where the prose gives no number, a word stands for one of the bounds below, in every exhibit alike.
"""

from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise
from typing import TypeVar

import numpy as np

import hdcoint
from exhibits.inputs import Inputs, NotInDesignError, Spectrum
from exhibits.values import Value
from hdcoint.experiments.summary.outcomes import Outcome
from papers.scoring import Claim

CLOSE, APART = 0.1, 0.5  # Kolmogorov distances between laws that "match" and that are "separated"
NEAR = 2.5  # percentage points between a size and 5%, when it is "close to" 5%
FULL = 99  # power, in percent, that "reaches 100%"
OUTLIER = 0.01  # the level at which an eigenvalue is "separated from the rest"
AGREE = 0.02  # the relative gap between two curves or numbers that "fit well"

T = TypeVar("T")
Claims = Iterator[Claim]
Measurement = Callable[[Inputs], Claims]
# For each exhibit: the section of its paper that makes the claims, its kind, and the function that measures them.
CLAIMS: dict[str, tuple[str, str, Measurement]] = {}


def about(section: str, kind: str, *exhibits: str) -> Callable[[Measurement], Measurement]:
    def register(function: Measurement) -> Measurement:
        CLAIMS.update(dict.fromkeys(exhibits, (section, kind, function)))
        return function

    return register


def some(values: Iterable[T]) -> list[T]:
    if not (found := list(values)):
        raise NotInDesignError("no such cell")
    return found


def rate(outcome: Outcome) -> Value:
    return Value.share(outcome.rate, len(outcome.stat))


def mean(values: list[Value]) -> Value:
    """Of independent estimates."""
    values = some(values)
    return Value(
        sum(v.value for v in values) / len(values), sum(v.se**2 for v in values) ** 0.5 / len(values), 1
    )


def average(outcomes: list[Outcome]) -> Value:
    return mean(list(map(rate, outcomes)))


def highest(values: Iterable[Value]) -> Value:
    return max(some(values), key=lambda value: value.value)


def lowest(values: Iterable[Value]) -> Value:
    return min(some(values), key=lambda value: value.value)


def distance(sample: np.ndarray, other: np.ndarray | None = None, r: int = 1) -> Value:
    """The Kolmogorov distance from another sample, or from the Airy₁ law. A cdf's spread is at most ½."""
    x = np.sort(sample)
    cdf = hdcoint.airy_sum(r).cdf(x) if other is None else np.searchsorted(np.sort(other), x) / len(other)
    draws = len(x) if other is None else 1 / (1 / len(x) + 1 / len(other))
    return Value(abs(cdf - (np.arange(len(x)) + 0.5) / len(x)).max(), 0.5, draws)


def rising(
    inputs: Inputs, axis: str, what: str, outcomes: list[Outcome] | None = None, sign: str = "≥"
) -> Claims:
    """The curves, averaged over their points, are ordered by an axis."""
    for (a, low), (b, high) in pairwise(inputs.groups([axis], outcomes).items()):
        yield Claim(f"{what} at {b} less that at {a} (points)", average(high) - average(low), sign, 0)


def outliers(spectrum: Spectrum) -> int:
    from hdcoint.inference import diagnostics  # it loads pandas

    return diagnostics.outliers(spectrum.eigenvalues, spectrum.t, spectrum.k, OUTLIER)


def fits(title: str, spectrum: Spectrum, relation: str = "≤") -> Claim:
    """One eigenvalue is a step of 1/N in the cdf, so half a step is no misfit."""
    from hdcoint.inference import diagnostics

    n = len(spectrum.eigenvalues)
    gap = diagnostics.distance(spectrum.eigenvalues, n, spectrum.t, spectrum.k) - 0.5 / n
    return Claim(f"{title}distance of the spectrum from Wachter", float(gap), relation, CLOSE)
