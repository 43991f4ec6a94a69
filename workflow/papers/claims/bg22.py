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
    distance,
    distortion,
    fits,
    highest,
    lowest,
    mean,
    mean_rate,
    ordered,
    rate,
)
from papers.scoring import Claim


def _skewness(law: Frozen) -> float:
    return law.expect(lambda x: (x - law.mean()) ** 3) / law.std() ** 3


@about("§3.1", "bg22_fig1", says="The figure shows the limit laws, which grow more symmetric with r.")
def _airy_laws(inputs: Inputs) -> Claims:
    skewness = {r: _skewness(hdcoint.airy_sum(r)) for r in inputs.spec["r"]}
    for r in skewness:
        gap = distance(inputs.airy_sums[:, r - 1], r=r)
        yield Claim(f"distance of the simulated law from the exact one at r = {r}", gap, "≤", CLOSE)
    for r, next_r in pairwise(skewness):
        change = skewness[next_r] - skewness[r]
        yield Claim(f"change in the skewness from r = {r} to {next_r}", change, "≤", 0)


@about("§5.1", "bg22_fig2", "bg22_fig3", says="At a fixed T/N, the size tends to 5% as N grows.")
def _tends_to_level(inputs: Inputs) -> Claims:
    for title, curve in inputs.groups(["T/N"]).items():
        by_size = sorted(curve, key=lambda outcome: outcome.cell.n)
        gaps = [distortion(rate(outcome)) for outcome in by_size]
        worst = highest(gaps)
        half_the_worst = Value(worst.value / 2, worst.se / 2, 1)
        text = "mean distance from 5% at the three largest N, less half the largest distance (points)"
        yield Claim(f"{title}: {text}", mean(gaps[-3:]) - half_the_worst, "≤", 0)


@about(
    "§5.1",
    "bg22_fig2",
    says="With the shifts, the size stays below 7% at T/N = 5 and 6, and is soon near 5% at T/N = 4.",
)
def _size_with_shifts(inputs: Inputs) -> Claims:
    for ratio in (5, 6):
        largest = highest(map(rate, inputs.select({"T/N": ratio})))
        yield Claim(f"largest size (%) at T/N = {ratio}", largest, "≤", 7, stated=True)
    gap = distortion(rate(inputs.one({"T/N": 4, "N": 20})))
    yield Claim("distance of the size from 5% at T/N = 4, N = 20 (points)", gap, "≤", NEAR)


@about("§5.1", "bg22_fig2", says="With the shifts, the size rises with T/N.")
def _size_rises(inputs: Inputs) -> Claims:
    yield from ordered(inputs, "T/N", "mean size", "≥")


@about("§5.1", "bg22_fig3", says="Without the shifts, the size falls as T/N grows.")
def _size_without_shifts(inputs: Inputs) -> Claims:
    yield from ordered(inputs, "T/N", "mean size", "≤")


@about("§5.1", "bg22_fig3", says="The shifts help where T/N is below 6, and not from there on.")
def _when_shifts_help(inputs: Inputs) -> Claims:
    for ratio, relation in ((4, "≥"), (6, "≤"), (10, "≤")):
        plain = mean_rate(inputs.select({"T/N": ratio, "test": "plain"}))
        shifted = mean_rate(inputs.select({"T/N": ratio, "test": "corrected"}))
        text = f"size distortion without the shifts less that with them at T/N = {ratio} (points)"
        yield Claim(text, distortion(plain) - distortion(shifted), relation, 0)


@about(
    "§5.2",
    "bg22_fig4",
    "bg22_fig5",
    says="The power reaches 100%, the sooner the larger T/N is.",
)
def _power(inputs: Inputs) -> Claims:
    curves = inputs.groups(["T/N"])
    for title, curve in curves.items():
        yield Claim(f"highest power (%) at {title}", highest(map(rate, curve)), "≥", FULL)
    yield from ordered(inputs, "T/N", "mean power", "≥")


@about("§5.2", "bg22_fig5", says="The power is near 5% at λ = 0, which is the null, and rises with λ.")
def _power_by_strength(inputs: Inputs) -> Claims:
    for title, null in inputs.each(["T/N"], inputs.select({"pi.lambda": 0})).items():
        yield Claim(f"distance from 5% at λ = 0, {title} (points)", distortion(rate(null)), "≤", NEAR)
    steps = []
    for curve in inputs.groups(["T/N"]).values():
        steps += [rate(later) - rate(earlier) for earlier, later in pairwise(curve)]
    yield Claim("smallest step in power from one λ to the next (points)", lowest(steps), "≥", 0)


@about(
    "§5.2",
    "bg22_fig6",
    says="Under a symmetric Π, the further the series start from zero, the lower the power.",
)
def _initial_condition(inputs: Inputs) -> Claims:
    for title, outcomes in inputs.groups(["T/N"]).items():
        yield from ordered(inputs, "x0.std", f"{title}: mean power", "≤", outcomes)


@about(
    "§6",
    "bg22_fig7",
    says="The spectrum follows the Wachter law, and the test does not reject for r up to 3.",
)
def _sp100(inputs: Inputs) -> Claims:
    spectrum = inputs.data_spectrum("sp100", 1)
    n = len(spectrum.eigenvalues)
    yield fits("", spectrum)
    for r in (2, 3):  # the paper prints the number for r = 1
        stat = edges.statistic(spectrum.eigenvalues[:r], n, spectrum.t, k=1, finite_sample=True)
        probability = hdcoint.airy_sum(r).cdf(stat)
        yield Claim(f"Airy₁ probability of the statistic at r = {r}", probability, "≤", 0.95, stated=True)


@about(
    "§7.2",
    "bg22_fig8",
    says="Leaving out the detrending or the demeaning keeps the shape of the statistic's law.",
)
def _same_shape(inputs: Inputs) -> Claims:
    for a, b in combinations(inputs.select(), 2):
        gap = distance(a.stat - a.stat.mean(), b.stat - b.stat.mean())
        yield Claim(f"distance between the centred laws, {a.test.label} and {b.test.label}", gap, "≤", CLOSE)


@about("§7.2", "bg22_fig9", says="Leaving out the detrending or the demeaning moves the statistic's law.")
def _different_means(inputs: Inputs) -> Claims:
    gaps = [distance(a.stat, b.stat) for a, b in combinations(inputs.select(), 2)]
    yield Claim("largest distance between the laws as they are", highest(gaps), "≥", CLOSE)


@about(
    "§7.3",
    "bg22_fig10",
    says="A second lag of rank one and of size 0.5 leaves the statistic's law close to that of a VAR(1).",
)
def _small_lag(inputs: Inputs) -> Claims:
    outcomes = inputs.each(["gamma"])
    without_lag, *with_lag = outcomes
    for title in with_lag:
        gap = distance(outcomes[title].stat, outcomes[without_lag].stat)
        yield Claim(f"distance from the VAR(1) law at {title}", gap, "≤", CLOSE)


@about(
    "§7.1",
    "bg22_nongaussian",
    says="The limit law is conjectured to hold for other errors with light tails, and fails for Cauchy errors.",
)
def _error_laws(inputs: Inputs) -> Claims:
    for title, outcome in inputs.each(["errors.law"]).items():
        text = f"distance from Airy₁ with {title}"
        if outcome.axes.get("errors.law") == "cauchy":
            yield Claim(text, distance(outcome.stat), "≥", APART)
        else:
            yield Claim(text, distance(outcome.stat), "≤", CLOSE)


@about("§7.4", "bg22_white_noise", says="The smallest eigenvalue tells one random walk from white noise.")
def _white_noise(inputs: Inputs) -> Claims:
    outcomes = inputs.select({"pi": "one random walk", "test": "asymptotic"})
    for title, outcome in inputs.each(["N"], outcomes).items():
        yield Claim(f"power (%) against one random walk at {title}", rate(outcome), "≥", FULL)
