"""What OW19 says in prose."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

import hdcoint
from exhibits import factors
from exhibits.inputs import Inputs
from exhibits.values import Value, published
from hdcoint.inference.johansen import corrections
from papers.claims.common import AGREE, NOMINAL, Claims, about, fits, highest, lowest, mean, outliers, rate
from papers.scoring import Claim

# The pairs (p, T) at which the paper says that a rival's size is closer to 5% than that of its own correction.
EXCEPTIONS = {"J02": [(2, 100), (100, 400)], "JHF05": [(2, 100), (5, 20), (10, 25), (10, 50), (20, 150)]}


def _bartlett_gap(c: float) -> float:
    """The relative gap between the largest and the smallest of the three correction factors."""
    names = ("onatski_wang", "johansen_2002", "johansen_2005")
    found = [corrections.bartlett(name, "trace", c) for name in names]
    return max(found) / min(found) - 1


@about("§2", "ow19_fig1", says="The three factors agree up to c = 0.3, and part beyond it.")
def _bartlett(inputs: Inputs) -> Claims:
    largest = max(_bartlett_gap(c) for c in np.linspace(0.01, 0.3, 30))
    yield Claim("largest relative gap between the curves for c ≤ 0.3", largest, "≤", AGREE)
    yield Claim("relative gap between the curves at c = 0.49", _bartlett_gap(0.49), "≥", AGREE)


def _pairs(inputs: Inputs, where: dict[str, object]) -> list[tuple[int, int]]:
    """The (p, T) of each outcome with the given values."""
    return [(outcome.axes["p"], outcome.axes["T"]) for outcome in inputs.select(where)]


@about(
    "§5",
    "ow19_fig2",
    says="The mean of λ₁ falls with ρ, hardly moves at a large c, and at one c is larger for more series.",
)
def _mean_eigenvalue(inputs: Inputs) -> Claims:
    def largest(p: int, t: int, rho: float) -> Value:
        return Value.mean(inputs.one({"p": p, "T": t, "pi.rho": rho}).largest[:, 0])

    pairs = _pairs(inputs, {"pi.rho": 1})
    falls = {(p, t): largest(p, t, rho=0) - largest(p, t, rho=0.9) for p, t in pairs}
    yield Claim("smallest fall in mean λ₁ from ρ = 0 to 0.9", lowest(falls.values()), "≥", 0)
    crowded = [abs(fall) for (p, t), fall in falls.items() if p > 0.33 * t]
    yield Claim("largest such change for c > 0.33", highest(crowded), "≤", AGREE)
    sparse = [(p, t) for p, t in pairs if t == 10 * p]
    for (p, t), (next_p, next_t) in pairwise(sparse):
        gap = largest(next_p, next_t, rho=1) - largest(p, t, rho=1)
        yield Claim(f"mean λ₁ at p = {next_p} less that at p = {p}, for c = 0.1 and ρ = 1", gap, "≥", 0)


def _distortion_by_draw(inputs: Inputs, pair: tuple[int, int], correction: str) -> np.ndarray:
    """A number for each draw, whose mean is the distance of the trace test's size from 5%."""
    p, t = pair
    outcome = inputs.one({"p": p, "T": t, "test": f"trace {correction}"})
    excess = 100 * outcome.rejections.values - NOMINAL
    return excess if excess.mean() > 0 else -excess


@about(
    "§5",
    "ow19_table2",
    says="The paper's factor gives a better size than each rival's, except at the panel sizes (p, T) that it lists.",
)
def _ranking(inputs: Inputs) -> Claims:
    pairs = _pairs(inputs, {"test": "trace corrected"})
    for rival, exceptions in EXCEPTIONS.items():
        leads = {}
        for pair in pairs:
            # The tests share their draws, so the difference is taken draw by draw.
            of_rival = _distortion_by_draw(inputs, pair, rival)
            of_paper = _distortion_by_draw(inputs, pair, "corrected")
            leads[pair] = Value.mean(of_rival - of_paper)
        text = f"lead of OW19's size over {rival}'s in closeness to 5% (points)"
        wins = [leads[pair] for pair in pairs if pair not in exceptions]
        yield Claim(f"smallest {text}, in the {len(wins)} pairs that it is said to win", lowest(wins), "≥", 0)
        losses = [leads[pair] for pair in exceptions]
        yield Claim(f"largest {text}, in the {len(losses)} exceptions", highest(losses), "≤", 0)


@about("§5", "ow19_table3_chi2", says="Skewed errors raise the sizes.")
def _skewed_errors(inputs: Inputs) -> Claims:
    table2 = published("ow19_table2")
    for test in ("max raw", "trace raw", "max corrected", "trace corrected"):
        rises = []
        for outcome in inputs.select({"test": test}):
            printed = table2[f"p = {outcome.axes.get('p')}, T = {outcome.axes['T']}, {test}"]
            gaussian = Value.share(float(printed["published"]) / 100, int(printed["draws"]))
            rises.append(rate(outcome) - gaussian)
        yield Claim(f"{test}: mean rise in size over the paper's Table 2 (points)", mean(rises), "≥", 0)


@about(
    "§6", "ow19_fig3", says="The quarterly spectrum follows the Wachter law, and no eigenvalue stands apart."
)
def _exchange_rates(inputs: Inputs) -> Claims:
    quarterly = inputs.data_spectrum("fx_quarterly", 1)
    # The distance is taken with our T, which is one more than OW19's, so that it is the one on the data set's page.
    yield fits("quarterly: ", replace(quarterly, t=quarterly.t + 1))
    yield Claim("quarterly: separated eigenvalues", outliers(quarterly), "=", 0)


@about(
    "§6", "ow19_fx_tests", says="On the quarterly data, the raw tests reject and the corrected ones do not."
)
def _exchange_rate_verdicts(inputs: Inputs) -> Claims:
    panel = inputs.panels["fx_quarterly"]
    for correction, relation in ((None, "≤"), ("onatski_wang", "≥"), ("johansen_2002", "≥")):
        result = hdcoint.johansen(panel, 1, "restricted_trend", correction=correction)
        for name in corrections.STATISTICS[correction]:
            pvalue = getattr(result, f"{name}_pvalues")[0]
            text = f"fx_quarterly, {name}, {correction or 'raw'}: p-value"
            yield Claim(text, pvalue, relation, 0.05, stated=True)


@about(
    "§6",
    "ow19_fig4",
    says="If at most half the series may be factors, the criterion finds no more than three.",
)
def _factor_counts(inputs: Inputs) -> Claims:
    for dataset, panel in inputs.panels.items():
        half = panel.shape[1] // 2
        most = max(factors.ipc1(panel.to_numpy(), allowed) for allowed in range(1, half + 1))
        is_substitute = dataset == "fx_weekly"
        text = f"{dataset}: most factors when at most {half} are allowed"
        yield Claim(text, most, "≤", 3, comparable=not is_substitute, stated=True)


@about("§6", "ow19_panic", says="The MQ tests find no relation between PANIC's two factors.")
def _no_relation_among_factors(inputs: Inputs) -> Claims:
    from rivals.bai_ng import bai_ng

    differences = np.diff(inputs.panels["fx_quarterly"].to_numpy(), axis=0)
    cumulated = factors.cumulated_factors(differences)
    for statistic in ("c", "f"):
        found = bai_ng(cumulated, inputs.generator("MQ"), statistic)
        text = f"fx_quarterly: p-value of MQ_{statistic} for two trends"
        yield Claim(text, found["pvalue"], "≥", 0.05, stated=True)
