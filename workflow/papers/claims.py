"""What the papers' prose says about each exhibit, as inequalities.

Where the prose gives no number, a word stands for one of the bounds below, in every exhibit alike.
"""

from collections.abc import Callable, Iterator
from itertools import combinations, pairwise
from typing import Any

import numpy as np

import hdcoint
from hdcoint.distributions import edges
from hdcoint.distributions.frozen import Frozen
from hdcoint.experiments.summary import Outcome
from hdcoint.inference import corrections, diagnostics
from papers import factors, theory
from papers.inputs import Inputs, Spectrum
from papers.scoring import Claim, Value

CLOSE, APART = 0.1, 0.5  # Kolmogorov distances between laws that "match" and that are "separated"
NEAR = 2.5  # percentage points between a size and 5%, when it is "close to" 5%
FULL = 99  # power, in percent, that "reaches 100%"
OUTLIER = 0.01  # the level at which an eigenvalue is "separated from the rest"
AGREE = 0.02  # the relative gap between two curves or numbers that "fit well"

Claims = Iterator[Claim]
CLAIMS: dict[str, Callable[[Inputs], Claims]] = {}


def about(*exhibits: str) -> Callable[[Callable[[Inputs], Claims]], Callable[[Inputs], Claims]]:
    def register(function: Callable[[Inputs], Claims]) -> Callable[[Inputs], Claims]:
        CLAIMS.update(dict.fromkeys(exhibits, function))
        return function

    return register


def rate(outcome: Outcome) -> Value:
    return Value.share(outcome.rate, len(outcome.stat))


def average(outcomes: list[Outcome]) -> Value:
    rates = list(map(rate, outcomes))
    return Value(sum(r.value for r in rates) / len(rates), sum(r.se**2 for r in rates) ** 0.5 / len(rates), 1)


def highest(values: Any) -> Value:
    return max(values, key=lambda value: value.value)


def lowest(values: Any) -> Value:
    return min(values, key=lambda value: value.value)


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
    return diagnostics.outliers(spectrum.eigenvalues, spectrum.t, spectrum.k, OUTLIER)


def fits(title: str, spectrum: Spectrum, relation: str = "≤") -> Claim:
    """One eigenvalue is a step of 1/N in the cdf, so half a step is no misfit."""
    n = len(spectrum.eigenvalues)
    gap = diagnostics.distance(spectrum.eigenvalues, n, spectrum.t, spectrum.k) - 0.5 / n
    return Claim(f"{title}distance of the spectrum from Wachter", float(gap), relation, CLOSE)


# BG22


def _skewness(law: Frozen) -> float:
    return law.expect(lambda x: (x - law.mean()) ** 3) / law.std() ** 3


@about("bg22_fig1")
def _airy_moments(inputs: Inputs) -> Claims:
    laws = {r: hdcoint.airy_sum(r) for r in inputs.spec["r"]}
    skewness = {r: _skewness(law) for r, law in laws.items()}
    for a, b in pairwise(laws):
        yield Claim(f"change in the mean from r = {a} to {b}", laws[b].mean() - laws[a].mean(), "≤", 0)
        yield Claim(f"change in the variance from r = {a} to {b}", laws[b].var() - laws[a].var(), "≥", 0)
        yield Claim(f"change in the skewness from r = {a} to {b}", skewness[b] - skewness[a], "≤", 0)


@about("bg22_fig2")
def _size_with_shifts(inputs: Inputs) -> Claims:
    for ratio in (5, 6):
        yield Claim(
            f"largest size (%) at T/N = {ratio}", highest(map(rate, inputs.select({"T/N": ratio}))), "≤", 7
        )
    gap = abs(rate(inputs.one({"T/N": 4, "N": 20})) - Value(5))
    yield Claim("distance of the size from 5% at T/N = 4, N = 20 (points)", gap, "≤", NEAR)
    yield from rising(inputs, "T/N", "mean size")


@about("bg22_fig3")
def _size_without_shifts(inputs: Inputs) -> Claims:
    yield from rising(inputs, "T/N", "mean size", sign="≤")
    for ratio, sign in ((4, "≥"), (6, "≤"), (10, "≤")):
        plain, shifted = (
            average(inputs.select({"T/N": ratio, "test": test})) for test in ("plain", "corrected")
        )
        gap = abs(plain - Value(5)) - abs(shifted - Value(5))
        yield Claim(
            f"size distortion without the shifts less that with them at T/N = {ratio} (points)", gap, sign, 0
        )


@about("bg22_fig4", "bg22_fig5")
def _power(inputs: Inputs) -> Claims:
    for title, curve in inputs.groups(["T/N"]).items():
        yield Claim(f"highest power (%) at {title}", highest(map(rate, curve)), "≥", FULL)
    for title, (start,) in inputs.groups(["T/N"], inputs.select({"pi.lambda": 0})).items():
        yield Claim(f"distance from 5% at λ = 0, {title} (points)", abs(rate(start) - Value(5)), "≤", NEAR)
    yield from rising(inputs, "T/N", "mean power")


@about("bg22_fig6")
def _initial_condition(inputs: Inputs) -> Claims:
    for title, outcomes in inputs.groups(["T/N"]).items():
        yield from rising(inputs, "x0.std", f"{title}: mean power", outcomes, "≤")


@about("bg22_fig7")
def _sp100(inputs: Inputs) -> Claims:
    spectrum = inputs.data_spectrum("sp100", 1)
    yield fits("", spectrum)
    for r in (1, 2, 3):
        stat = edges.statistic(spectrum.eigenvalues[:r], len(spectrum.eigenvalues), spectrum.t, 1, True)
        yield Claim(
            f"Airy₁ probability of the statistic at r = {r}", hdcoint.airy_sum(r).cdf(stat), "≤", 0.95
        )


@about("bg22_fig8")
def _same_shape(inputs: Inputs) -> Claims:
    for a, b in combinations(inputs.select(), 2):
        gap = distance(a.stat - a.stat.mean(), b.stat - b.stat.mean())
        yield Claim(
            f"distance between the centred laws, {a.test['label']} and {b.test['label']}", gap, "≤", CLOSE
        )


@about("bg22_fig9")
def _different_means(inputs: Inputs) -> Claims:
    yield from _same_shape(inputs)
    gaps = [abs(Value.mean(a.stat - b.stat)) for a, b in combinations(inputs.select(), 2)]
    yield Claim(
        "largest gap between the means, in standard errors", max(g.value / g.se for g in gaps), "≥", 4
    )


@about("bg22_fig10")
def _small_lag(inputs: Inputs) -> Claims:
    (_, (null,)), *others = inputs.groups(["gamma"]).items()
    for title, (outcome,) in others:
        yield Claim(f"distance from the VAR(1) law at {title}", distance(outcome.stat, null.stat), "≤", CLOSE)


@about("bg22_nongaussian")
def _error_laws(inputs: Inputs) -> Claims:
    for title, (outcome,) in inputs.groups(["errors.law"]).items():
        relation, bound = ("≥", APART) if "cauchy" in title else ("≤", CLOSE)
        yield Claim(f"distance from Airy₁ with {title}", distance(outcome.stat), relation, bound)


@about("bg22_white_noise")
def _white_noise(inputs: Inputs) -> Claims:
    for title, (outcome,) in inputs.groups(
        ["N"], inputs.select({"pi": "one random walk", "test": "asymptotic"})
    ).items():
        yield Claim(f"power (%) against one random walk at {title}", rate(outcome), "≥", FULL)


# BG25


@about("bg25_fig1")
def _one_spike(inputs: Inputs) -> Claims:
    spectrum = inputs.simulated_spectrum(inputs.one())
    yield fits("", spectrum)
    yield Claim("separated eigenvalues", outliers(spectrum), "=", 1)


@about("bg25_fig2", "bg25_fig3")
def _low_rank_null(inputs: Inputs) -> Claims:
    for title, (outcome,) in inputs.groups([inputs.spec.get("panel", "test")]).items():
        yield Claim(f"distance from Airy₁ at {title}", distance(outcome.stat), "≤", CLOSE)


@about("bg25_fig4")
def _order(inputs: Inputs) -> Claims:
    short, right, long = (inputs.one({"test": f"k = {k}"}).stat for k in (1, 2, 3))
    yield Claim("distance between the laws at k = 1 and k = 2", distance(short, right), "≥", APART)
    yield Claim("distance between the laws at k = 3 and k = 2", distance(long, right), "≤", CLOSE)


@about("bg25_fig5", "bg25_fig6")
def _false_spike(inputs: Inputs) -> Claims:
    for outcome in inputs.select():
        short = outcome.test["k"] <= len(outcome.cell["process"]["gamma"])
        found = outliers(inputs.simulated_spectrum(outcome))
        yield Claim(
            f"separated eigenvalues at {outcome.test['label']}", found, "≥" if short else "=", int(short)
        )


@about("bg25_fig7", "bg25_fig8")
def _shifted(inputs: Inputs) -> Claims:
    stat, law = inputs.one().stat, hdcoint.airy_sum(1)
    yield Claim("distance from Airy₁", distance(stat), "≥", APART)
    if inputs.name == "bg25_fig7":
        yield Claim("distance from Airy₁ once centred", distance(stat - stat.mean() + law.mean()), "≤", CLOSE)
    else:
        yield Claim(
            "variance less that of Airy₁", Value.mean((stat - stat.mean()) ** 2) - Value(law.var()), "≥", 0
        )


@about("bg25_fig9")
def _large_rank(inputs: Inputs) -> Claims:
    for title, (outcome,) in inputs.groups(["pi.rank"]).items():
        yield Claim(f"p-value at {title}", hdcoint.airy_sum(1).sf(outcome.stat[0]), "≤", OUTLIER)


@about("bg25_fig10", "bg25_fig12")
def _data_spectra(inputs: Inputs) -> Claims:
    (dataset,) = inputs.panels
    for k in inputs.spec["k"]:
        spectrum, pvalue = (
            inputs.data_spectrum(dataset, k),
            hdcoint.bykhovskaya_gorin(inputs.panels[dataset], k).pvalue,
        )
        yield fits(f"k = {k}: ", spectrum)
        if dataset == "sp100":
            yield Claim(f"k = {k}: p-value", pvalue, "≥", 0.1)
        else:
            beyond = (spectrum.eigenvalues > spectrum.law.support()[1]).sum()
            yield Claim(f"k = {k}: p-value", pvalue, "≤", 0.01)
            yield Claim(
                f"k = {k}: distance from 3 of the count of eigenvalues beyond λ₊", abs(beyond - 3), "≤", 1
            )


@about("bg25_fig11")
def _crypto_sample(inputs: Inputs) -> Claims:
    panel = inputs.panels["crypto"]
    yield Claim("series", panel.shape[1], "=", 25)
    yield Claim(
        "days from 5 October 2017 to 4 October 2019", len(panel.loc["2017-10-05":"2019-10-04"]), "=", 730
    )  # type: ignore[misc]


@about("bg25_limits")
def _corollary_4(inputs: Inputs) -> Claims:
    for title, (outcome,) in inputs.groups(["T/N", "test"], inputs.select({"N": 100})).items():
        for name, (sample, limit) in theory.limits(outcome).items():
            gap = abs(Value.mean(sample / limit - 1))
            yield Claim(f"{name} at N = 100, {title}: relative gap from the limit", gap, "≤", AGREE)


@about("bg25_power_bound")
def _proposition_29(inputs: Inputs) -> Claims:
    outcomes = inputs.select({"T": 4000})
    below = np.concatenate([o.largest[:, 0] < theory.power_bound(o) - 0.02 for o in outcomes])
    text = "draws (%) at T = 4000 with λ₁ above the bound less ε = 0.02"
    yield Claim(text, Value.share(1 - below.mean(), len(below)), "≥", FULL)


# OW19


@about("ow19_fig1")
def _bartlett(inputs: Inputs) -> Claims:
    def gap(c: float) -> float:
        found = [
            corrections.bartlett(name, "trace", c)
            for name in ("onatski_wang", "johansen_2002", "johansen_2005")
        ]
        return max(found) / min(found) - 1

    yield Claim(
        "largest relative gap between the curves for c ≤ 0.3",
        max(map(gap, np.linspace(0.01, 0.3, 30))),
        "≤",
        AGREE,
    )
    yield Claim("relative gap between the curves at c = 0.49", gap(0.49), "≥", AGREE)


@about("ow19_fig2")
def _mean_eigenvalue(inputs: Inputs) -> Claims:
    def mean(where: dict[str, float]) -> Value:
        return Value.mean(inputs.one(where).largest[:, 0])

    pairs = [{axis: inputs.axes(o)[axis] for axis in ("p", "T")} for o in inputs.select({"pi.rho": 1})]
    falls = [mean(pair | {"pi.rho": 0}) - mean(pair | {"pi.rho": 0.9}) for pair in pairs]
    yield Claim("smallest fall in mean λ₁ from ρ = 0 to 0.9", lowest(falls), "≥", 0)
    crowded = [abs(fall) for fall, pair in zip(falls, pairs, strict=True) if pair["p"] > 0.33 * pair["T"]]
    yield Claim("largest such change for c > 0.33", highest(crowded), "≤", AGREE)
    for a, b in pairwise(pair for pair in pairs if pair["T"] == 10 * pair["p"]):
        gap = mean(b | {"pi.rho": 1}) - mean(a | {"pi.rho": 1})
        yield Claim(f"mean λ₁ at p = {b['p']} less that at p = {a['p']}, for c = 0.1 and ρ = 1", gap, "≥", 0)


@about("ow19_table3_chi2")
def _skewed_errors(inputs: Inputs) -> Claims:
    for test in ("max corrected", "trace corrected"):
        sparse = [o for o in inputs.select({"test": test}) if o.cell["N"] < 0.3 * o.cell["T"]]
        yield Claim(f"{test}: mean size (%) for p/T < 0.3", average(sparse), "≥", 5)
    yield Claim(
        "trace raw: size (%) at p = 100, T = 300",
        rate(inputs.one({"p": 100, "T": 300, "test": "trace raw"})),
        "≥",
        FULL,
    )


@about("ow19_fig3")
def _exchange_rates(inputs: Inputs) -> Claims:
    quarterly, weekly = (inputs.data_spectrum(name, 1) for name in ("fx_quarterly", "fx_weekly"))
    yield fits("quarterly: ", quarterly)
    yield Claim("quarterly: separated eigenvalues", outliers(quarterly), "=", 0)
    yield Claim(
        "weekly: λ₁ over the upper edge",
        weekly.eigenvalues[0] / weekly.law.support()[1],
        "≥",
        4,
        comparable=False,
    )


@about("ow19_fx_tests")
def _exchange_rate_verdicts(inputs: Inputs) -> Claims:
    for correction, relation in ((None, "≤"), ("onatski_wang", "≥"), ("johansen_2002", "≥")):
        result = hdcoint.johansen(inputs.panels["fx_quarterly"], 1, "restricted_trend", correction=correction)
        for name in corrections.STATISTICS[correction]:
            pvalue = getattr(result, f"{name}_pvalues")[0]
            yield Claim(f"fx_quarterly, {name}, {correction or 'raw'}: p-value", pvalue, relation, 0.05)


@about("ow19_fig4")
def _factor_counts(inputs: Inputs) -> Claims:
    for dataset, panel in inputs.panels.items():
        levels, n, same = panel.to_numpy(), panel.shape[1], dataset != "fx_weekly"
        most = max(factors.ipc1(levels, allowed) for allowed in range(1, n // 2 + 1))
        yield Claim(f"{dataset}: most factors when at most {n // 2} are allowed", most, "≤", 3, same)
        yield Claim(f"{dataset}: factors when all are allowed", factors.ipc1(levels, n), "=", n, same)


# BGK


@about("bgk_fig2")
def _two_spikes(inputs: Inputs) -> Claims:
    yield Claim("separated eigenvalues", outliers(inputs.data_spectrum("simulated_var2", 2)), "=", 2)
    pvalues = [hdcoint.bykhovskaya_gorin(inputs.panels["simulated_var2"], 2, r).pvalue for r in range(1, 11)]
    yield Claim("largest p-value for r = 1 … 10", max(pvalues), "≤", 0.01)
