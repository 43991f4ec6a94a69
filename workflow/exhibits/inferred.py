"""Tables of the papers again, under conventions that they do not state and that were found by search.

Each run has draws of its own, which the search did not see. The captions in config/ say how many conventions were
tried, and what speaks against each. No headline counts these tables.
"""

import numpy as np
import pandas as pd

import hdcoint
from exhibits.inputs import Inputs
from exhibits.tables import JOHANSEN_CORRECTIONS, JOHANSEN_STATISTICS, Table, Values
from exhibits.values import Entry, Value
from hdcoint.distributions import johansen_limit
from hdcoint.experiments.summary.measure_labels import per_cent, rounded
from hdcoint.inference.johansen import corrections

LEVEL = 0.05
# BG22's Table 2 has T = 30. The inferred run takes that as the number of dates, after this many that are thrown away.
QUOTED_DATES = 30
BURN_IN = 50
# OW19's Table 3 has these T at p = 50, and the inferred critical value is this many times ours.
DATES_AT_50 = (105, 150, 200, 500, 1000)
HIGHER = 1.0006
TRACE_TESTS = {None: "raw", "onatski_wang": "corrected", "johansen_2002": "J02", "johansen_2005": "JHF05"}
# The coefficients of OW19's Table 4.
RHOS = [0, 0.3, 0.5, 0.6, 0.7, 0.8, 0.9, 1]
# The schilling was pegged to the mark. The inferred noise in the logarithm of its quotes has this standard deviation.
PEGGED = "AT"
QUOTE_NOISE = 0.0025
RESTRICTED_TREND = {"method": "johansen", "deterministic": "restricted_trend"}


def _rate(values: Values, cell: str, rejections: np.ndarray) -> Entry:
    """The entry for a share of rejections. This adds its number to ``values``."""
    value = Value.share(float(rejections.mean()), len(rejections))
    values[cell] = value
    return Entry(f"{value.value:.2f}", cell, per_cent(value.value, value.se))


def quoted_sizes(inputs: Inputs) -> Table:
    """The columns LR and RALR of BG22's Table 2: no deterministic terms, 29 differences, and the multipliers 30 and 30 − N."""
    spec = {
        "grid": {"N": list(range(5, 11)), "T": QUOTED_DATES - 1},
        "process": {"x0": {"std": BURN_IN**0.5}},  # A random walk is this far from 0 after the burn-in.
        "tests": [{"method": "johansen", "deterministic": "none"}],
    }
    rows = []
    values: Values = {}
    for outcome in inputs.simulate("sizes", spec):
        n = outcome.cell.n
        logs = outcome.total("likelihood ratio")
        critical = johansen_limit.critical_value("trace", "none", n, LEVEL)
        row: dict[str, object] = {"N": n}
        for test, multiplier in {"LR": QUOTED_DATES, "RALR": QUOTED_DATES - n}.items():
            row[test] = _rate(values, f"N = {n}, {test}", multiplier * logs > critical)
        rows.append(row)
    return pd.DataFrame(rows), values


def higher_critical_value(inputs: Inputs) -> Table:
    """The trace tests of OW19's Table 3 at p = 50, at our critical value and at one that is a little higher."""
    p = 50
    tests = [
        RESTRICTED_TREND | {"label": f"trace {name}"} | ({"correction": correction} if correction else {})
        for correction, name in TRACE_TESTS.items()
    ]
    spec = {
        "grid": {"N": p, "T": [t + 1 for t in DATES_AT_50]},
        "process": {"errors": {"law": "student_t", "df": 3}},
        "tests": tests,
    }
    critical = johansen_limit.critical_value("trace", "restricted_trend", p, LEVEL)
    rows = []
    values: Values = {}
    for outcome in inputs.simulate("sizes", spec):
        t = outcome.cell.t - 1
        test = outcome.test.label
        as_it_is = _rate({}, "", outcome.stat > critical)
        higher = _rate(values, f"p = {p}, T = {t}, {test}", outcome.stat > HIGHER * critical)
        rows.append((t, test, as_it_is, higher))
    return pd.DataFrame(rows, columns=["T", "test", "our critical value", f"{HIGHER - 1:.2%} higher"]), values


def longer_sample(inputs: Inputs) -> Table:
    """The quarterly rows of OW19's Table 4, with 104 differences in place of 103, and a random start."""
    rows = []
    values: Values = {}
    for name, statistic, rank in (("max", "max_eig", 1), ("trace", "trace", "all")):
        spec = {
            "grid": {"N": 17, "T": 104, "pi.rho": RHOS},
            "process": {"pi": {"family": "autoregressive", "rank": rank}, "x0": {"std": 1}},
            "tests": [RESTRICTED_TREND | {"statistic": statistic, "correction": "onatski_wang"}],
        }
        row: dict[str, object] = {"test": f"{name} corrected"}
        for rho, outcome in zip(RHOS, inputs.simulate(name, spec), strict=True):
            cell = f"T = 102, {name} corrected, ρ = {rho}"
            row[f"ρ = {rho}"] = _rate(values, cell, outcome.rejections.values)
        rows.append(row)
    return pd.DataFrame(rows), values


def noisy_peg(inputs: Inputs) -> Table:
    """OW19's statistics of the weekly rates, with white noise added to the quotes of the schilling."""
    dataset, panel = next(iter(inputs.panels.items()))
    if PEGGED not in panel:
        raise ValueError(f"A noisy_peg exhibit needs the series {PEGGED}, which {dataset} lacks.")
    levels = panel.to_numpy()
    pegged = list(panel).index(PEGGED)
    rng = inputs.generator("noise")
    noisy = []
    for _ in range(inputs.reps):
        draw = levels.copy()
        draw[:, pegged] += QUOTE_NOISE * rng.standard_normal(len(levels))
        noisy.append(_statistics(draw))

    rows = []
    values: Values = {}
    for (name, correction), as_it_is in _statistics(levels).items():
        sample = np.array([draw[name, correction] for draw in noisy])
        cell = f"{dataset}, {name}, {correction or 'raw'}"
        value = Value.mean(sample)
        values[cell] = value
        mean = Entry(f"{value.value:.2f}", cell, rounded(value.value, value.se))
        low, high = np.quantile(sample, [0.025, 0.975])
        labels = (JOHANSEN_STATISTICS[name], JOHANSEN_CORRECTIONS[correction])
        without_noise = Entry(f"{as_it_is:.2f}", f"{cell}, without noise")
        rows.append((*labels, without_noise, mean, f"{low:.0f} to {high:.0f}"))
    return pd.DataFrame(
        rows, columns=["test", "correction", "our data", "with noise", "95% of draws"]
    ), values


def _statistics(levels: np.ndarray) -> dict[tuple[str, str | None], float]:
    """The statistics for rank 0 of OW19 §6, by their names and corrections."""
    result = hdcoint.johansen(levels, 1, "restricted_trend")
    found = {}
    for correction in JOHANSEN_CORRECTIONS:
        for name in corrections.STATISTICS[correction]:
            factor = corrections.factor(correction, name, result.N, result.observations, k=1)
            found[name, correction] = getattr(result, name)[0] / factor
    return found
