"""Results that the papers state without a table or a figure. Each gets a small simulation, whose design is ours."""

from itertools import pairwise

import numpy as np

import hdcoint
from exhibits.inputs import Inputs, Spectrum
from exhibits.values import Value
from hdcoint.distributions.wachter import null_law
from hdcoint.experiments.processes.process import Process
from hdcoint.experiments.summary.outcomes import Outcome, groups
from papers.claims.common import AGREE, CLOSE, FULL, SAME, Claims, about, distance, fits, highest, rate
from papers.scoring import Claim

PUBLISHED_TEST = {"method": "bykhovskaya_gorin"}
WITH_SHIFTS = PUBLISHED_TEST | {"finite_sample": "auto"}
# The pairs (p, T + 1) of OW19's Table 1 that stand for it here: one for each p up to 50.
OW19_PAIRS = [[2, 101], [5, 101], [10, 51], [20, 151], [50, 201]]
OW19_LAWS = {
    "Gaussian": {},
    "t(3)": {"errors": {"law": "student_t", "df": 3}},
    "χ²(1)": {"errors": {"law": "chi2", "df": 1}},
}


@about(
    "§1",
    "bg22_remarks",
    says="With five series, Johansen's test has a size of 20% at T = 30, and still 6% at T = 400.",
)
def _johansen_converges_slowly(inputs: Inputs) -> Claims:
    spec = {"grid": {"N": 5, "T": [30, 400]}, "tests": [{"method": "johansen"}]}
    for outcome, printed in zip(inputs.simulate("Johansen", spec), (20, 6), strict=True):
        # The paper quotes these from the source of its Table 2, whose conventions it does not state.
        text = f"size (%) of the trace test with a constant, at T = {outcome.cell.t}"
        yield Claim(text, rate(outcome), "=", printed, comparable=False, stated=True)


@about(
    "§5.2", "bg22_remarks", says="Under an asymmetric Π, the power hardly depends on where the series start."
)
def _asymmetric_start(inputs: Inputs) -> Claims:
    spec = {
        "grid": {"N": [10, 20, 40], "T/N": 5, "x0.std": [0, 1, 5, 10]},
        "process": {"pi": {"family": "random_rank_one"}},
        "tests": [WITH_SHIFTS],
    }
    for title, (from_zero, *others) in groups(inputs.simulate("start", spec), ["N"]).items():
        change = highest(abs(rate(outcome) - rate(from_zero)) for outcome in others)
        text = f"{title}, T/N = 5: largest change in power when X₀ has a standard deviation of 1, 5 or 10 (points)"
        yield Claim(text, change, "≤", SAME)


@about(
    "§7.3", "bg22_remarks", says="With Γ₁ = θ E₁₁ or θ E₁₂, the law of a VAR(1) fits much worse as θ nears 1."
)
def _strong_lag(inputs: Inputs) -> Claims:
    lags: dict[str, list] = {"0": [0]}
    for name, column in (("E₁₁", 1), ("E₁₂", 2)):
        lags |= {f"{theta} {name}": [{"entries": [[1, column, theta]]}] for theta in (0.5, 0.95)}
    spec = {"grid": {"N": 100, "T": 500, "gamma": lags}, "tests": [WITH_SHIFTS]}
    statistics = {outcome.axes["gamma"]: outcome.stat for outcome in inputs.simulate("lag", spec)}
    for name in ("E₁₁", "E₁₂"):
        mild, strong = (distance(statistics[f"{theta} {name}"], statistics["0"]) for theta in (0.5, 0.95))
        text = (
            f"N = 100, T = 500: rise in the distance from the VAR(1) law, from Γ₁ = 0.5 {name} to 0.95 {name}"
        )
        yield Claim(text, strong - mild, "≥", CLOSE)


@about(
    "Theorem 3",
    "bg25_remarks",
    says="The Wachter law also holds with a few deterministic terms, such as seasons and a trend.",
)
def _deterministic_terms(inputs: Inputs) -> Claims:
    n, t, k, seasons = 100, 1000, 2, 12
    rng = inputs.generator("seasons")
    process = {"drift": 1, "gamma": [{"entries": [[1, 2, 0.95]]}], "seasonal": {"period": seasons, "std": 2}}
    # A trend in the differences is a parabola in the levels.
    parabolas = np.outer(np.arange(t + 1) ** 2 / t, rng.standard_normal(n))
    levels = Process(process, n, t).draw(1, rng).levels[0] + parabolas
    result = hdcoint.johansen(levels, k, "trend", seasons)
    title = f"one draw with a trend and {seasons} seasons, N = {n}, T = {t}, k = {k}: "
    yield fits(title, Spectrum(result.eigenvalues, result.observations, k))


@about("Corollary 30", "bg25_remarks", says="Against one AR(1) series, the power tends to 100% as T/N grows.")
def _power_with_more_dates(inputs: Inputs) -> Claims:
    spec = {
        "grid": {"N": 20, "T/N": [5, 10, 20, 50, 100]},
        "process": {"pi": {"family": "autoregressive", "rho": 0.7}},
        "tests": [PUBLISHED_TEST],
    }
    powers = {outcome.axes["T/N"]: rate(outcome) for outcome in inputs.simulate("power", spec)}
    for earlier, later in pairwise(powers):
        text = f"N = 20, ρ = 0.7: power at T/N = {later} less that at {earlier} (points)"
        yield Claim(text, powers[later] - powers[earlier], "≥", 0)
    yield Claim(f"N = 20, ρ = 0.7: power (%) at T/N = {max(powers)}", powers[max(powers)], "≥", FULL)


def _extremes(outcome: Outcome) -> dict[str, Value]:
    return {"largest": Value.mean(outcome.largest[:, 0]), "smallest": Value.mean(outcome.total("smallest"))}


@about(
    "§4",
    "ow19_remarks",
    says="A simulation suggests that the extreme eigenvalues tend to the Wachter edges with a restricted trend too.",
)
def _extremes_with_a_trend(inputs: Inputs) -> Claims:
    spec = {
        "grid": {"N,T": [[10, 51], [100, 501]]},
        "tests": [{"method": "johansen", "deterministic": "restricted_trend"}],
    }
    few, many = map(_extremes, inputs.simulate("trend", spec))
    low, high = null_law(10, 50, 1).support()
    for end, edge in {"largest": high, "smallest": low}.items():
        before = abs(few[end] - Value(edge))
        after = abs(many[end] - Value(edge))
        text = f"c = 0.2: distance of the mean {end} eigenvalue from its edge at p = 100, less half of that at p = 10"
        yield Claim(text, after - Value(before.value / 2, before.se / 2, 1), "≤", 0)


@about(
    "§5",
    "ow19_remarks",
    says="Table 1 and Figure 2 stay much the same under t(3) and under centred χ²(1) errors.",
)
def _extremes_under_other_errors(inputs: Inputs) -> Claims:
    spec = {
        "grid": {"process": OW19_LAWS, "N,T": OW19_PAIRS, "pi.rho": [1, 0.5, 0]},
        "process": {"pi": {"family": "autoregressive"}},
        "tests": [PUBLISHED_TEST],
        "keep": ["totals"],
    }
    by_law = groups(inputs.simulate("errors", spec), ["process"])
    gaussian = list(map(_extremes, by_law.pop("Gaussian")))
    for law, outcomes in by_law.items():
        for end in ("largest", "smallest"):
            changes = [
                abs(_extremes(outcome)[end] - usual[end]).share_of(usual[end].value)
                for outcome, usual in zip(outcomes, gaussian, strict=True)
            ]
            text = f"{law}: largest relative change in the mean {end} eigenvalue, over five (p, T) and ρ = 1, 0.5 and 0"
            yield Claim(text, highest(changes), "≤", AGREE)
