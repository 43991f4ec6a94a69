"""What BG25 says in prose."""

import numpy as np

import hdcoint
from exhibits import theory
from exhibits.inputs import Inputs
from exhibits.values import Value
from hdcoint.inference import draws, resampling
from papers.claims.common import (
    AGREE,
    APART,
    CLOSE,
    FULL,
    NEAR,
    OUTLIER,
    Claims,
    about,
    bulk_distance,
    distance,
    distortion,
    fits,
    outliers,
    rate,
)
from papers.scoring import Claim

# The one statistic of Corollary 4 whose terms are bounded. For the others, the corollary has only an inequality.
BOUNDED_STATISTIC = "Pillai–Bartlett"
# The ε by which λ₁ may fall below the bound of Proposition 29. Its value is a judgement.
EPSILON = 0.02
# The random walks from which the usual distance of a spectrum comes.
WACHTER_DRAWS = 500
# The paper advises no larger r than this.
SMALL_R = 3


@about(
    "§2", "bg25_fig1", says="With one relation, the spectrum follows the Wachter law but for one eigenvalue."
)
def _one_spike(inputs: Inputs) -> Claims:
    spectrum = inputs.simulated_spectrum(inputs.one())
    yield fits("", spectrum)
    yield Claim("separated eigenvalues", outliers(spectrum), "=", 1)


@about("§4.2", "bg25_fig2", "bg25_fig3", says="Short-run dynamics of low rank leave the limit law as it is.")
def _low_rank_null(inputs: Inputs) -> Claims:
    for title, outcome in inputs.each([inputs.spec.get("panel", "test")]).items():
        yield Claim(f"distance from Airy₁ at {title}", distance(outcome.stat), "≤", CLOSE)


@about(
    "§4.3",
    "bg25_fig4",
    says="Too short a lag moves the statistic far away, and too long a lag hardly changes it.",
)
def _order(inputs: Inputs) -> Claims:
    short = inputs.one({"test": "k = 1"}).stat
    right = inputs.one({"test": "k = 2"}).stat
    long = inputs.one({"test": "k = 3"}).stat
    yield Claim("distance between the laws at k = 1 and k = 2", distance(short, right), "≥", APART)
    yield Claim("distance between the laws at k = 3 and k = 2", distance(long, right), "≤", CLOSE)


@about(
    "§4.3",
    "bg25_fig5",
    "bg25_fig6",
    says="Too short a lag makes an eigenvalue stand apart, and the true order removes it.",
)
def _false_spike(inputs: Inputs) -> Claims:
    for outcome in inputs.select():
        true_order = len(outcome.cell.process.spec["gamma"]) + 1
        separated = outliers(inputs.simulated_spectrum(outcome))
        text = f"separated eigenvalues at {outcome.test.label}"
        if outcome.spectral.eigenvalues.k < true_order:
            yield Claim(text, separated, "≥", 1)
        else:
            yield Claim(text, separated, "=", 0)


@about(
    "§4.4", "bg25_fig7", says="Short-run dynamics of full rank move the statistic's law, and keep its shape."
)
def _shifted(inputs: Inputs) -> Claims:
    stat = inputs.one().stat
    yield Claim("distance from Airy₁", distance(stat), "≥", APART)
    centred = stat - stat.mean() + hdcoint.airy_sum(1).mean()
    yield Claim("distance from Airy₁ once centred", distance(centred), "≤", CLOSE)


@about(
    "§4.5",
    "bg25_fig8",
    says="With one relation, the statistic lies far from its null law, and is more spread out.",
)
def _flatter(inputs: Inputs) -> Claims:
    stat = inputs.one().stat
    yield Claim("distance from Airy₁", distance(stat), "≥", APART)
    variance = Value.mean((stat - stat.mean()) ** 2)
    yield Claim("variance less that of Airy₁", variance - Value(hdcoint.airy_sum(1).var()), "≥", 0)


@about("§4.5", "bg25_fig9", says="The test detects relations whether they are few or many.")
def _large_rank(inputs: Inputs) -> Claims:
    for title, outcome in inputs.each(["pi.rank"]).items():
        yield Claim(f"p-value at {title}", hdcoint.airy_sum(1).sf(outcome.stat[0]), "≤", OUTLIER)


@about("§5.1", "bg25_fig10", says="The spectrum follows the Wachter law at each k.")
def _sp100(inputs: Inputs) -> Claims:
    for k in inputs.spec["k"]:
        if k > 1:  # BG22's Figure 7 scores k = 1
            yield fits(f"k = {k}: ", inputs.data_spectrum("sp100", k))


@about("§5.2", "bg25_fig12", says="Apart from those that stand out, the eigenvalues follow the Wachter law.")
def _crypto_bulk(inputs: Inputs) -> Claims:
    """With 25 series, chance alone gives distances near our usual bound. So the bound is what random walks give."""
    from hdcoint.inference import diagnostics  # It loads pandas.

    for k in inputs.spec["k"]:
        gap, n, t = bulk_distance(inputs.data_spectrum("crypto", k))
        sampler = resampling.gaussian(n, t, inputs.generator(f"k = {k}"))
        spectra = draws.spectra(sampler, n, t, {k: n}, WACHTER_DRAWS)[k]
        usual = Value.quantile(diagnostics.distance(spectra, n, t, k), 0.95)
        text = f"k = {k}: distance from Wachter without the outliers, against its 95% point in random walks"
        yield Claim(text, Value(gap, usual.spread, usual.draws), "≤", round(usual.value, 3))


@about(
    "§5.2",
    "bg25_fig12",
    says="The test rejects at 1% for each k, and about three eigenvalues lie beyond the Wachter law.",
)
def _crypto(inputs: Inputs) -> Claims:
    for k in inputs.spec["k"]:
        spectrum = inputs.data_spectrum("crypto", k)
        pvalue = hdcoint.bykhovskaya_gorin(inputs.panels["crypto"], k).pvalue
        yield Claim(f"k = {k}: p-value", pvalue, "≤", 0.01, stated=True)
        _, upper_edge = spectrum.law.support()
        beyond = (spectrum.eigenvalues > upper_edge).sum()
        text = f"k = {k}: distance from 3 of the count of eigenvalues beyond λ₊"
        yield Claim(text, abs(beyond - 3), "≤", 1)


@about(
    "§2",
    "bg25_limits",
    says="Divided by N, the Pillai–Bartlett sum tends to its Wachter integral, and the other two to at least theirs.",
)
def _corollary_4(inputs: Inputs) -> Claims:
    for title, outcome in inputs.each(["T/N", "test"], inputs.select({"N": 100})).items():
        for name, (sample, limit) in theory.limits(outcome).items():
            gap = Value.mean(sample / limit - 1)
            subject = f"{name} at N = 100, {title}"
            if name == BOUNDED_STATISTIC:
                yield Claim(f"{subject}: relative gap from the limit", abs(gap), "≤", AGREE)
            else:
                yield Claim(f"{subject}: relative excess over the limit", gap, "≥", -AGREE)


@about(
    "§8.2",
    "bg25_power_bound",
    says="With one AR(1) series, the largest eigenvalue comes to exceed a bound as T grows.",
)
def _proposition_29(inputs: Inputs) -> Claims:
    outcomes = inputs.select({"T": 4000})
    largest = np.concatenate([outcome.largest[:, 0] for outcome in outcomes])
    bound = np.concatenate([theory.power_bound(outcome) for outcome in outcomes])
    below = largest < bound - EPSILON
    text = f"draws (%) at T = 4000 with λ₁ above the bound less ε = {EPSILON}"
    yield Claim(text, Value.share(1 - below.mean(), len(below)), "≥", FULL)


@about(
    "§3.2",
    "bg25_sums_size",
    says="The limit law holds for each fixed r, and r of 1 to 3 are advised in practice.",
)
def _small_sums(inputs: Inputs) -> Claims:
    for outcome in inputs.select({"process": "no relation", "test": "likelihood ratio"}):
        r = outcome.axes["test.r"]
        if r <= SMALL_R:
            text = f"likelihood ratio, r = {r}: distance of the size from 5% (points)"
            yield Claim(text, distortion(rate(outcome)), "≤", NEAR)
