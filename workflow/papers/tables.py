"""The kinds of table. Each takes an exhibit's inputs, and returns the table and its numbers by cell."""

import warnings
from collections.abc import Callable

import numpy as np
import pandas as pd

import hdcoint
from hdcoint.distributions.wachter import null_law
from hdcoint.experiments.outcomes import Outcome, axis_name, varying
from hdcoint.inference import corrections
from hdcoint.inference.results import ReliabilityWarning, format_pvalue
from papers import factors, scoring, theory
from papers.inputs import Inputs
from papers.scoring import Value

Values = dict[str, Value]
Table = tuple[pd.DataFrame, Values]

# Tables report statistics; each data set's own notebook carries the warnings.
warnings.simplefilter("ignore", ReliabilityWarning)


def _pivot(inputs: Inputs, share: Callable[[Outcome], float]) -> Table:
    spec, rows, values = inputs.spec, [], {}
    across = [spec["columns"], *varying(inputs.select(), [*spec["rows"], spec["columns"]])]
    for title, outcomes in inputs.groups(spec["rows"]).items():
        row = {axis_name(axis): str(outcomes[0].axes[axis]) for axis in spec["rows"]}
        for column, (outcome, *_) in inputs.groups(across, outcomes).items():
            values[f"{title}, {column}"] = value = Value.share(share(outcome), len(outcome.stat))
            row[column] = f"{value.value:.2f}"
        rows.append(row)
    return pd.DataFrame(rows), values


def rate_table(inputs: Inputs) -> Table:
    return _pivot(inputs, lambda outcome: outcome.rate)


def rank_table(inputs: Inputs) -> Table:
    return _pivot(inputs, lambda outcome: np.mean(outcome.stat == theory.true_rank(outcome)))


def _exact_quantile(r: int, q: float) -> Value:
    value = hdcoint.airy_sum(r).ppf(q)
    return Value(value, (q * (1 - q)) ** 0.5 / hdcoint.airy_sum(r).pdf(value))


def airy_quantiles(inputs: Inputs) -> Table:
    printed, rows, values = scoring.published(inputs.name), [], {}
    probabilities = inputs.spec.get("probabilities", [i / 100 for i in range(1, 100)])
    for r in inputs.spec["r"]:
        for q, simulated in zip(
            probabilities, np.quantile(inputs.airy_sums[:, r - 1], probabilities), strict=True
        ):
            values[cell := f"r = {r}, q = {q}"] = exact = _exact_quantile(r, q)
            theirs = printed.get(cell, {}).get("published", "")
            rows.append((r, q, f"{exact.value:.6f}", f"{simulated:.3f}", theirs))
    return pd.DataFrame(rows, columns=["r", "probability", "exact", "simulated", "published"]), values


def statistics(inputs: Inputs) -> Table:
    (dataset, panel), k = next(iter(inputs.panels.items())), inputs.spec["k"][0]
    simulated = {(row["k"], row["r"]): row for row in inputs.analyses[dataset]["tests"]}
    rows, values = [], {}
    for r in inputs.spec["r"]:
        result, row = hdcoint.bykhovskaya_gorin(panel, k, r), {"r": str(r)}
        for q in inputs.spec["probabilities"]:
            values[f"r = {r}, q = {q}"] = exact = _exact_quantile(r, q)
            row[f"q = {q}"] = f"{exact.value:.3f}"
        values |= {f"r = {r}, statistic": Value(result.stat), f"r = {r}, p-value": Value(result.pvalue)}
        row |= {"stat": f"{result.stat:.7f}", "pvalue": format_pvalue(result.pvalue), "simulated pvalue": ""}
        if found := simulated.get((k, r)):
            values[f"r = {r}, simulated p-value"] = Value.share(
                found["pvalue_simulated"], found["reps"], whole=1
            )
            row["simulated pvalue"] = format_pvalue(found["pvalue_simulated"])
        rows.append(row)
    return pd.DataFrame(rows), values


def verdicts(inputs: Inputs) -> Table:
    rows = []
    for dataset, analysis in inputs.analyses.items():
        published, found = (analysis["tests"] or [{}])[0], analysis["check"] or {}
        pvalues = {
            "published": published.get("pvalue"),
            "wild": published.get("pvalue_wild"),
            "robust": (found.get("panel") or {}).get("pvalue"),
        }
        pairs = (
            [f"{pair['first']} and {pair['second']}" for pair in found["pairs"][: found["pairs_found"]]]
            if found
            else []
        )
        rows.append(
            {"data": inputs.title(dataset)}
            | {name: "" if pvalue is None else format_pvalue(pvalue) for name, pvalue in pvalues.items()}
            | {"pairs": _few(pairs), "stationary alone": _few(found.get("stationary", []))}
        )
    return pd.DataFrame(rows), {}


def _few(names: list[str]) -> str:
    return "; ".join(names[:3]) + f"; {len(names) - 3} more" * (len(names) > 3) or "none"


def extremes(inputs: Inputs) -> Table:
    rows = []
    values: Values = {}
    for outcome in inputs.select():
        n, t = outcome.cell.n, outcome.axes["T"]
        low, high = null_law(n, t, outcome.spectral.eigenvalues.k).support()
        found: Values = {}
        for end, edge, sample in (
            ("max", high, outcome.largest[:, 0]),
            ("min", low, outcome.total("smallest")),
        ):
            found |= {f"{end} edge": Value(edge), f"{end} mean": Value.mean(sample)}
            found |= {f"{end} {100 * q:g}%": Value.quantile(sample, q) for q in (0.025, 0.975)}
        rows.append({"p": n, "T": t} | {name: f"{value.value:.3f}" for name, value in found.items()})
        values |= {f"p = {n}, T = {t}, {name}": value for name, value in found.items()}
    return pd.DataFrame(rows), values


def limits(inputs: Inputs) -> Table:
    rows = [
        (
            name,
            outcome.spectral.eigenvalues.k,
            outcome.cell.n,
            outcome.cell.t,
            f"{sample.mean():.4f}",
            f"{limit:.4f}",
        )
        for outcome in inputs.select()
        for name, (sample, limit) in theory.limits(outcome).items()
    ]
    table = pd.DataFrame(rows, columns=["statistic", "k", "N", "T", "simulated", "limit"])
    return table.sort_values(["statistic", "k"], kind="stable"), {}


def johansen_tests(inputs: Inputs) -> Table:
    rows, values = [], {}
    for dataset, panel in inputs.panels.items():
        for correction, label in {None: "none", "onatski_wang": "OW19", "johansen_2002": "J02"}.items():
            result = hdcoint.johansen(panel, 1, "restricted_trend", correction=correction)
            for name in corrections.STATISTICS[correction]:
                stat, pvalue = getattr(result, name)[0], getattr(result, f"{name}_pvalues")[0]
                critical = getattr(result, f"{name}_critical_values")[0.05][0]
                values[f"{dataset}, {name}, {correction or 'raw'}"] = Value(stat)
                values[f"{name}, 5% critical value"] = Value(critical)
                numbers = (f"{stat:.2f}", f"{critical:.2f}", format_pvalue(pvalue))
                rows.append((inputs.title(dataset), name.replace("_eig", " eigenvalue"), label, *numbers))
    return pd.DataFrame(rows, columns=["data", "test", "correction", "stat", "5% value", "pvalue"]), values


def panic(inputs: Inputs) -> Table:
    counts, table = inputs.panic_counts, {}
    values: Values = {}
    for reading in factors.READINGS:
        column, found = {}, {"factors": Value(factors.FACTORS)}
        for dataset, panel in inputs.panels.items():
            stationary = panel.columns[factors.panic(np.diff(panel.to_numpy(), axis=0), reading)]
            column[f"{dataset}: stationary parts"] = f"{len(stationary)} ({', '.join(stationary) or 'none'})"
            found[f"{dataset}, stationary parts"] = Value(len(stationary))
        for least in (3, 6):
            name = f"of 10,000 null draws, those with {least} or more"
            found[name] = Value.share((counts[reading] >= least).mean(), len(counts[reading]), whole=10_000)
            column[name] = f"{found[name].value:.0f}"
        table[reading] = column
        values |= {f"{name} ({reading})": value for name, value in found.items()}
    return pd.DataFrame(table).rename_axis("quantity").reset_index(), values
