"""What BG25 says in prose."""

import numpy as np

import hdcoint
from exhibits import theory
from exhibits.inputs import Inputs
from exhibits.values import Value
from papers.claims.common import (
    AGREE,
    APART,
    CLOSE,
    FULL,
    OUTLIER,
    Claims,
    about,
    distance,
    fits,
    outliers,
)
from papers.scoring import Claim

# The one statistic of Corollary 4 whose terms are bounded. For the others, the corollary has only an inequality.
BOUNDED_STATISTIC = "Pillai–Bartlett"
# The ε by which λ₁ may fall below the bound of Proposition 29. Its value is a judgement.
EPSILON = 0.02


@about("§2", "bg25_fig1")
def _one_spike(inputs: Inputs) -> Claims:
    spectrum = inputs.simulated_spectrum(inputs.one())
    yield fits("", spectrum)
    yield Claim("separated eigenvalues", outliers(spectrum), "=", 1)


@about("§4.2", "bg25_fig2", "bg25_fig3")
def _low_rank_null(inputs: Inputs) -> Claims:
    for title, outcome in inputs.each([inputs.spec.get("panel", "test")]).items():
        yield Claim(f"distance from Airy₁ at {title}", distance(outcome.stat), "≤", CLOSE)


@about("§4.3", "bg25_fig4")
def _order(inputs: Inputs) -> Claims:
    short = inputs.one({"test": "k = 1"}).stat
    right = inputs.one({"test": "k = 2"}).stat
    long = inputs.one({"test": "k = 3"}).stat
    yield Claim("distance between the laws at k = 1 and k = 2", distance(short, right), "≥", APART)
    yield Claim("distance between the laws at k = 3 and k = 2", distance(long, right), "≤", CLOSE)


@about("§4.3", "bg25_fig5", "bg25_fig6")
def _false_spike(inputs: Inputs) -> Claims:
    for outcome in inputs.select():
        true_order = len(outcome.cell.process.spec["gamma"]) + 1
        separated = outliers(inputs.simulated_spectrum(outcome))
        text = f"separated eigenvalues at {outcome.test.label}"
        if outcome.spectral.eigenvalues.k < true_order:
            yield Claim(text, separated, "≥", 1)
        else:
            yield Claim(text, separated, "=", 0)


@about("§4.4", "bg25_fig7")
def _shifted(inputs: Inputs) -> Claims:
    stat = inputs.one().stat
    yield Claim("distance from Airy₁", distance(stat), "≥", APART)
    centred = stat - stat.mean() + hdcoint.airy_sum(1).mean()
    yield Claim("distance from Airy₁ once centred", distance(centred), "≤", CLOSE)


@about("§4.5", "bg25_fig8")
def _flatter(inputs: Inputs) -> Claims:
    stat = inputs.one().stat
    yield Claim("distance from Airy₁", distance(stat), "≥", APART)
    variance = Value.mean((stat - stat.mean()) ** 2)
    yield Claim("variance less that of Airy₁", variance - Value(hdcoint.airy_sum(1).var()), "≥", 0)


@about("§4.5", "bg25_fig9")
def _large_rank(inputs: Inputs) -> Claims:
    for title, outcome in inputs.each(["pi.rank"]).items():
        yield Claim(f"p-value at {title}", hdcoint.airy_sum(1).sf(outcome.stat[0]), "≤", OUTLIER)


@about("§5.1", "bg25_fig10")
def _sp100(inputs: Inputs) -> Claims:
    for k in inputs.spec["k"]:
        if k > 1:  # BG22's Figure 7 scores k = 1
            yield fits(f"k = {k}: ", inputs.data_spectrum("sp100", k))


@about("§5.2", "bg25_fig12")
def _crypto(inputs: Inputs) -> Claims:
    for k in inputs.spec["k"]:
        spectrum = inputs.data_spectrum("crypto", k)
        yield fits(f"k = {k}: ", spectrum)
        pvalue = hdcoint.bykhovskaya_gorin(inputs.panels["crypto"], k).pvalue
        yield Claim(f"k = {k}: p-value", pvalue, "≤", 0.01, stated=True)
        _, upper_edge = spectrum.law.support()
        beyond = (spectrum.eigenvalues > upper_edge).sum()
        text = f"k = {k}: distance from 3 of the count of eigenvalues beyond λ₊"
        yield Claim(text, abs(beyond - 3), "≤", 1)


@about("§2", "bg25_limits")
def _corollary_4(inputs: Inputs) -> Claims:
    for title, outcome in inputs.each(["T/N", "test"], inputs.select({"N": 100})).items():
        for name, (sample, limit) in theory.limits(outcome).items():
            gap = Value.mean(sample / limit - 1)
            subject = f"{name} at N = 100, {title}"
            if name == BOUNDED_STATISTIC:
                yield Claim(f"{subject}: relative gap from the limit", abs(gap), "≤", AGREE)
            else:
                yield Claim(f"{subject}: relative excess over the limit", gap, "≥", -AGREE)


@about("§8.2", "bg25_power_bound")
def _proposition_29(inputs: Inputs) -> Claims:
    outcomes = inputs.select({"T": 4000})
    largest = np.concatenate([outcome.largest[:, 0] for outcome in outcomes])
    bound = np.concatenate([theory.power_bound(outcome) for outcome in outcomes])
    below = largest < bound - EPSILON
    text = f"draws (%) at T = 4000 with λ₁ above the bound less ε = {EPSILON}"
    yield Claim(text, Value.share(1 - below.mean(), len(below)), "≥", FULL)
