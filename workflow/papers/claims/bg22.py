"""What BG22 says in prose."""

from itertools import combinations, pairwise

import hdcoint
from exhibits.inputs import Inputs
from exhibits.values import Value
from hdcoint.distributions import edges
from hdcoint.distributions.frozen import Frozen
from papers.claims.common import (
    APART,
    CLOSE,
    FULL,
    NEAR,
    Claims,
    about,
    average,
    distance,
    fits,
    highest,
    lowest,
    mean,
    rate,
    rising,
)
from papers.scoring import Claim


def _skewness(law: Frozen) -> float:
    return law.expect(lambda x: (x - law.mean()) ** 3) / law.std() ** 3


@about("§3.1", "airy_densities", "bg22_fig1")
def _airy_laws(inputs: Inputs) -> Claims:
    skewness = {r: _skewness(hdcoint.airy_sum(r)) for r in inputs.spec["r"]}
    for r in skewness:
        gap = distance(inputs.airy_sums[:, r - 1], r=r)
        yield Claim(f"distance of the simulated law from the exact one at r = {r}", gap, "≤", CLOSE)
    for a, b in pairwise(skewness):
        yield Claim(f"change in the skewness from r = {a} to {b}", skewness[b] - skewness[a], "≤", 0)


def _tends_to_level(inputs: Inputs) -> Claims:
    for title, curve in inputs.groups(["T/N"]).items():
        gaps = [abs(rate(outcome) - Value(5)) for outcome in sorted(curve, key=lambda o: o.cell.n)]
        text = (
            f"{title}: mean distance from 5% at the three largest N, less half the largest distance (points)"
        )
        worst = highest(gaps)
        yield Claim(text, mean(gaps[-3:]) - Value(worst.value / 2, worst.se / 2, 1), "≤", 0)


@about("§5.1", "rates", "bg22_fig2")
def _size_with_shifts(inputs: Inputs) -> Claims:
    for ratio in (5, 6):
        yield Claim(
            f"largest size (%) at T/N = {ratio}",
            highest(map(rate, inputs.select({"T/N": ratio}))),
            "≤",
            7,
            stated=True,
        )
    gap = abs(rate(inputs.one({"T/N": 4, "N": 20})) - Value(5))
    yield Claim("distance of the size from 5% at T/N = 4, N = 20 (points)", gap, "≤", NEAR)
    yield from rising(inputs, "T/N", "mean size")
    yield from _tends_to_level(inputs)


@about("§5.1", "rates", "bg22_fig3")
def _size_without_shifts(inputs: Inputs) -> Claims:
    yield from rising(inputs, "T/N", "mean size", sign="≤")
    yield from _tends_to_level(inputs)
    for ratio, sign in ((4, "≥"), (6, "≤"), (10, "≤")):
        plain, shifted = (
            average(inputs.select({"T/N": ratio, "test": test})) for test in ("plain", "corrected")
        )
        gap = abs(plain - Value(5)) - abs(shifted - Value(5))
        yield Claim(
            f"size distortion without the shifts less that with them at T/N = {ratio} (points)", gap, sign, 0
        )


@about("§5.2", "rates", "bg22_fig4", "bg22_fig5")
def _power(inputs: Inputs) -> Claims:
    for title, curve in inputs.groups(["T/N"]).items():
        yield Claim(f"highest power (%) at {title}", highest(map(rate, curve)), "≥", FULL)
    for title, start in inputs.each(["T/N"], inputs.select({"pi.lambda": 0})).items():
        yield Claim(f"distance from 5% at λ = 0, {title} (points)", abs(rate(start) - Value(5)), "≤", NEAR)
    yield from rising(inputs, "T/N", "mean power")
    if inputs.spec["x"] == "pi.lambda":
        steps = [rate(b) - rate(a) for curve in inputs.groups(["T/N"]).values() for a, b in pairwise(curve)]
        yield Claim("smallest step in power from one λ to the next (points)", lowest(steps), "≥", 0)


@about("§5.2", "rates", "bg22_fig6")
def _initial_condition(inputs: Inputs) -> Claims:
    for title, outcomes in inputs.groups(["T/N"]).items():
        yield from rising(inputs, "x0.std", f"{title}: mean power", outcomes, "≤")


@about("§6", "data_spectra", "bg22_fig7")
def _sp100(inputs: Inputs) -> Claims:
    spectrum = inputs.data_spectrum("sp100", 1)
    yield fits("", spectrum)
    for r in (2, 3):  # the paper prints the number for r = 1
        stat = edges.statistic(spectrum.eigenvalues[:r], len(spectrum.eigenvalues), spectrum.t, 1, True)
        yield Claim(
            f"Airy₁ probability of the statistic at r = {r}",
            hdcoint.airy_sum(r).cdf(stat),
            "≤",
            0.95,
            stated=True,
        )


@about("§7.2", "densities", "bg22_fig8")
def _same_shape(inputs: Inputs) -> Claims:
    for a, b in combinations(inputs.select(), 2):
        gap = distance(a.stat - a.stat.mean(), b.stat - b.stat.mean())
        yield Claim(f"distance between the centred laws, {a.test.label} and {b.test.label}", gap, "≤", CLOSE)


@about("§7.2", "densities", "bg22_fig9")
def _different_means(inputs: Inputs) -> Claims:
    gaps = [distance(a.stat, b.stat) for a, b in combinations(inputs.select(), 2)]
    yield Claim("largest distance between the laws as they are", highest(gaps), "≥", CLOSE)


@about("§7.3", "densities", "bg22_fig10")
def _small_lag(inputs: Inputs) -> Claims:
    (_, null), *others = inputs.each(["gamma"]).items()
    for title, outcome in others:
        yield Claim(f"distance from the VAR(1) law at {title}", distance(outcome.stat, null.stat), "≤", CLOSE)


@about("§7.1", "densities", "bg22_nongaussian")
def _error_laws(inputs: Inputs) -> Claims:
    for title, outcome in inputs.each(["errors.law"]).items():
        relation, bound = ("≥", APART) if "cauchy" in title else ("≤", CLOSE)
        yield Claim(f"distance from Airy₁ with {title}", distance(outcome.stat), relation, bound)


@about("§7.4", "rate_table", "bg22_white_noise")
def _white_noise(inputs: Inputs) -> Claims:
    for title, outcome in inputs.each(
        ["N"], inputs.select({"pi": "one random walk", "test": "asymptotic"})
    ).items():
        yield Claim(f"power (%) against one random walk at {title}", rate(outcome), "≥", FULL)
