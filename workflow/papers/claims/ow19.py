"""What OW19 says in prose."""

from itertools import pairwise

import numpy as np

import hdcoint
from exhibits import factors
from exhibits.inputs import Inputs, required
from exhibits.values import Value, published
from hdcoint.inference.johansen import corrections
from papers.claims.common import AGREE, Claims, about, fits, highest, lowest, mean, outliers, rate
from papers.scoring import Claim


@about("§2", "bartlett", "ow19_fig1")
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


@about("§5", "mean_eigenvalue", "ow19_fig2")
def _mean_eigenvalue(inputs: Inputs) -> Claims:
    def largest(where: dict[str, float]) -> Value:
        return Value.mean(inputs.one(where).largest[:, 0])

    pairs = [{axis: required(o.axes, axis) for axis in ("p", "T")} for o in inputs.select({"pi.rho": 1})]
    falls = [largest(pair | {"pi.rho": 0}) - largest(pair | {"pi.rho": 0.9}) for pair in pairs]
    yield Claim("smallest fall in mean λ₁ from ρ = 0 to 0.9", lowest(falls), "≥", 0)
    crowded = [abs(fall) for fall, pair in zip(falls, pairs, strict=True) if pair["p"] > 0.33 * pair["T"]]
    yield Claim("largest such change for c > 0.33", highest(crowded), "≤", AGREE)
    for a, b in pairwise(pair for pair in pairs if pair["T"] == 10 * pair["p"]):
        gap = largest(b | {"pi.rho": 1}) - largest(a | {"pi.rho": 1})
        yield Claim(f"mean λ₁ at p = {b['p']} less that at p = {a['p']}, for c = 0.1 and ρ = 1", gap, "≥", 0)


# The pairs (p, T) at which the paper says that a rival's size is closer to 5% than that of its own correction.
EXCEPTIONS = {"J02": [(2, 100), (100, 400)], "JHF05": [(2, 100), (5, 20), (10, 25), (10, 50), (20, 150)]}


@about("§5", "rate_table", "ow19_table2")
def _ranking(inputs: Inputs) -> Claims:
    def distortion(pair: tuple[int, int], test: str) -> np.ndarray:
        """Its mean is the distance from 5%. The tests share their draws, so differences are taken draw by draw."""
        excess = (
            100 * inputs.one({"p": pair[0], "T": pair[1], "test": f"trace {test}"}).rejections.values - 5.0
        )
        return excess if excess.mean() > 0 else -excess

    pairs = [(required(o.axes, "p"), o.axes["T"]) for o in inputs.select({"test": "trace corrected"})]
    for rival, exceptions in EXCEPTIONS.items():
        lead = {pair: Value.mean(distortion(pair, rival) - distortion(pair, "corrected")) for pair in pairs}
        others = [pair for pair in pairs if pair not in exceptions]
        text = f"lead of OW19's size over {rival}'s in closeness to 5% (points)"
        yield Claim(
            f"smallest {text}, in the {len(others)} pairs that it is said to win",
            lowest(lead[pair] for pair in others),
            "≥",
            0,
        )
        yield Claim(
            f"largest {text}, in the {len(exceptions)} exceptions",
            highest(required(lead, pair) for pair in exceptions),
            "≤",
            0,
        )


@about("§5", "rate_table", "ow19_table3_chi2")
def _skewed_errors(inputs: Inputs) -> Claims:
    gaussian = published("ow19_table2")
    for test in ("max raw", "trace raw", "max corrected", "trace corrected"):
        rises = []
        for outcome in inputs.select({"test": test}):
            printed = required(gaussian, f"p = {outcome.axes.get('p')}, T = {outcome.axes['T']}, {test}")
            rises.append(
                rate(outcome) - Value.share(float(printed["published"]) / 100, int(printed["draws"]))
            )
        yield Claim(f"{test}: mean rise in size over the paper's Table 2 (points)", mean(rises), "≥", 0)


@about("§6", "data_spectra", "ow19_fig3")
def _exchange_rates(inputs: Inputs) -> Claims:
    quarterly = inputs.data_spectrum("fx_quarterly", 1)
    yield fits("quarterly: ", quarterly)
    yield Claim("quarterly: separated eigenvalues", outliers(quarterly), "=", 0)


@about("§6", "johansen_tests", "ow19_fx_tests")
def _exchange_rate_verdicts(inputs: Inputs) -> Claims:
    for correction, relation in ((None, "≤"), ("onatski_wang", "≥"), ("johansen_2002", "≥")):
        result = hdcoint.johansen(
            required(inputs.panels, "fx_quarterly"), 1, "restricted_trend", correction=correction
        )
        for name in corrections.STATISTICS[correction]:
            pvalue = getattr(result, f"{name}_pvalues")[0]
            yield Claim(
                f"fx_quarterly, {name}, {correction or 'raw'}: p-value", pvalue, relation, 0.05, stated=True
            )


@about("§6", "factor_counts", "ow19_fig4")
def _factor_counts(inputs: Inputs) -> Claims:
    for dataset, panel in inputs.panels.items():
        levels, n, same = panel.to_numpy(), panel.shape[1], dataset != "fx_weekly"
        most = max(factors.ipc1(levels, allowed) for allowed in range(1, n // 2 + 1))
        yield Claim(
            f"{dataset}: most factors when at most {n // 2} are allowed", most, "≤", 3, same, stated=True
        )
