"""What the claims of all papers are made of.

Where the prose gives no number, a word stands for one of the bounds below, in every exhibit alike.
The bounds are our judgements, and docs/replication.md lists them.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

import hdcoint
from exhibits.inputs import Inputs, Spectrum
from exhibits.values import Value
from hdcoint.experiments.summary.outcomes import Outcome
from papers.scoring import Claim

CLOSE = 0.1  # the largest Kolmogorov distance between laws that "match"
APART = 0.5  # the least Kolmogorov distance between laws that are "separated"
NEAR = 2.5  # percentage points between a size and 5%, when it is "close to" 5%
FULL = 99  # power, in percent, that "reaches 100%"
OUTLIER = 0.01  # the level at which an eigenvalue is "separated from the rest"
AGREE = 0.02  # the relative gap between two curves or numbers that "fit well"
SAME = 5  # percentage points between two powers, when there is "no substantial change"

# The level at which a data set's page sets outliers aside, before it holds the spectrum against the Wachter law.
PAGE_LEVEL = 0.05
# The level of the papers' simulated tests, in per cent.
NOMINAL = 5

Claims = Iterator[Claim]
Measurement = Callable[[Inputs], Claims]


@dataclass(frozen=True)
class Statement:
    """What a section of a paper says, in our words, with the function that turns it into claims."""

    section: str
    says: str
    measure: Measurement


# The statements about each exhibit.
CLAIMS: dict[str, list[Statement]] = {}


def about(section: str, *exhibits: str, says: str) -> Callable[[Measurement], Measurement]:
    """Register the decorated function as the one that measures a statement about these exhibits.

    It is only ever given the paper's own design.
    """

    def register(function: Measurement) -> Measurement:
        for exhibit in exhibits:
            CLAIMS.setdefault(exhibit, []).append(Statement(section, says, function))
        return function

    return register


def rate(outcome: Outcome) -> Value:
    return Value.share(outcome.rate, len(outcome.stat))


def distortion(size: Value) -> Value:
    """The distance of a size from the level, in percentage points."""
    return abs(size - Value(NOMINAL))


def mean(values: list[Value]) -> Value:
    """The mean of independent estimates."""
    total = sum(value.value for value in values)
    variance = sum(value.se**2 for value in values)
    return Value(total / len(values), variance**0.5 / len(values), 1)


def mean_rate(outcomes: list[Outcome]) -> Value:
    return mean([rate(outcome) for outcome in outcomes])


def highest(values: Iterable[Value]) -> Value:
    return max(values, key=lambda value: value.value)


def lowest(values: Iterable[Value]) -> Value:
    return min(values, key=lambda value: value.value)


def distance(sample: np.ndarray, other: np.ndarray | None = None, r: int = 1) -> Value:
    """The Kolmogorov distance from another sample, or from the Airy₁ law. A cdf's spread is at most ½."""
    points = np.sort(sample)
    empirical = (np.arange(len(points)) + 0.5) / len(points)
    draws: float
    if other is None:
        cdf = hdcoint.airy_sum(r).cdf(points)
        draws = len(points)
    else:
        cdf = np.searchsorted(np.sort(other), points) / len(other)
        draws = 1 / (1 / len(points) + 1 / len(other))
    return Value(abs(cdf - empirical).max(), 0.5, draws)


def ordered(
    inputs: Inputs, axis: str, what: str, relation: str, outcomes: list[Outcome] | None = None
) -> Claims:
    """The claims that the curves, averaged over their points, rise ("≥") or fall ("≤") along an axis."""
    curves = inputs.groups([axis], outcomes)
    for earlier, later in pairwise(curves):
        step = mean_rate(curves[later]) - mean_rate(curves[earlier])
        yield Claim(f"{what} at {later} less that at {earlier} (points)", step, relation, 0)


def outliers(spectrum: Spectrum) -> int:
    from hdcoint.inference import diagnostics  # it loads pandas

    return diagnostics.outliers(spectrum.eigenvalues, spectrum.t, spectrum.k, OUTLIER)


def bulk_distance(spectrum: Spectrum) -> tuple[float, int, int]:
    """The Kolmogorov distance from the Wachter law, without the outliers, as a data set's page has it. Then its N and T."""
    from hdcoint.inference import diagnostics

    count = diagnostics.outliers(spectrum.eigenvalues, spectrum.t, spectrum.k, PAGE_LEVEL)
    bulk, t = diagnostics.without_outliers(spectrum.eigenvalues, spectrum.t, count)
    return float(diagnostics.distance(bulk, len(bulk), t, spectrum.k)), len(bulk), t


def fits(title: str, spectrum: Spectrum) -> Claim:
    """The claim that a spectrum follows the Wachter law."""
    gap, n, _ = bulk_distance(spectrum)
    # One eigenvalue is a step of 1/N in the cdf, so no spectrum comes closer than half a step.
    bound = round(CLOSE + 0.5 / n, 3)
    return Claim(f"{title}distance of the spectrum from Wachter", gap, "≤", bound)
