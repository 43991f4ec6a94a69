"""The kinds of table. Each takes an exhibit's inputs, and returns the table and its numbers by cell."""

import warnings
from collections.abc import Callable

import numpy as np
import pandas as pd

import hdcoint
from exhibits import factors, theory
from exhibits.inputs import Inputs
from exhibits.values import Entry, Value, published
from hdcoint.distributions.wachter import null_law
from hdcoint.experiments.summary.outcomes import Outcome, axis_name, varying
from hdcoint.inference.johansen import corrections
from hdcoint.inference.results import ReliabilityWarning, format_pvalue

Values = dict[str, Value]
Table = tuple[pd.DataFrame, Values]

# Tables report statistics; each data set's own notebook carries the warnings.
warnings.simplefilter("ignore", ReliabilityWarning)


def _pivot(inputs: Inputs, share: Callable[[Outcome], float]) -> Table:
    spec, rows, values = inputs.spec, [], {}
    across = [spec["columns"], *varying(inputs.select(), [*spec["rows"], spec["columns"]])]
    for title, outcomes in inputs.groups(spec["rows"]).items():
        row: dict[str, object] = {axis_name(axis): str(outcomes[0].axes[axis]) for axis in spec["rows"]}
        for column, (outcome, *_) in inputs.groups(across, outcomes).items():
            values[cell := f"{title}, {column}"] = value = Value.share(share(outcome), len(outcome.stat))
            row[column] = Entry(f"{value.value:.2f}", cell)
        rows.append(row)
    return pd.DataFrame(rows), values


def rate_table(inputs: Inputs) -> Table:
    return _pivot(inputs, lambda outcome: outcome.rate)


def rank_table(inputs: Inputs) -> Table:
    return _pivot(inputs, lambda outcome: np.mean(outcome.stat == outcome.cell.process.rank))


def _exact_quantile(r: int, q: float) -> Value:
    value = hdcoint.airy_sum(r).ppf(q)
    return Value(value, (q * (1 - q)) ** 0.5 / hdcoint.airy_sum(r).pdf(value))


def airy_quantiles(inputs: Inputs) -> Table:
    printed, rows, values = published(inputs.name), [], {}
    probabilities = inputs.spec.get("probabilities", [i / 100 for i in range(1, 100)])
    for r in inputs.spec["r"]:
        for q, simulated in zip(
            probabilities, np.quantile(inputs.airy_sums[:, r - 1], probabilities), strict=True
        ):
            values[cell := f"r = {r}, q = {q}"] = exact = _exact_quantile(r, q)
            theirs = printed.get(cell, {}).get("published", "")
            rows.append((r, q, Entry(f"{exact.value:.6f}", cell), f"{simulated:.3f}", theirs))
    return pd.DataFrame(rows, columns=["r", "probability", "exact", "simulated", "published"]), values


def critical_values(quantiles: pd.DataFrame) -> pd.DataFrame:
    """What a page shows of `airy_quantiles`: a row for each r, and of all percentiles only the usual critical values."""
    usual = quantiles[quantiles["probability"].isin([0.9, 0.95, 0.97, 0.99])]
    shown = usual if quantiles["probability"].nunique() > 10 and len(usual) else quantiles
    rows = [
        {"r": r}
        | {
            f"q = {q}": Entry(f"{float(exact.text):.3f}", exact.cell)
            for q, exact in zip(part["probability"], part["exact"], strict=True)
        }
        for r, part in shown.groupby("r", sort=False)
    ]
    return pd.DataFrame(rows)


def statistics(inputs: Inputs) -> Table:
    (dataset, panel), k = next(iter(inputs.panels.items())), inputs.spec["k"][0]
    simulated = {(row["k"], row["r"]): row for row in inputs.analyses[dataset]["tests"]}
    rows, values = [], {}
    for r in inputs.spec["r"]:
        result = hdcoint.bykhovskaya_gorin(panel, k, r)
        row: dict[str, object] = {"r": r}
        for q in inputs.spec["probabilities"]:
            values[cell := f"r = {r}, q = {q}"] = exact = _exact_quantile(r, q)
            row[f"q = {q}"] = Entry(f"{exact.value:.3f}", cell)
        values |= {f"r = {r}, statistic": Value(result.stat), f"r = {r}, p-value": Value(result.pvalue)}
        row |= {
            "stat": Entry(f"{result.stat:.7f}", f"r = {r}, statistic"),
            "pvalue": Entry(format_pvalue(result.pvalue), f"r = {r}, p-value"),
            "simulated pvalue": "",
        }
        if found := simulated.get((k, r)):
            values[cell := f"r = {r}, simulated p-value"] = Value.share(
                found["pvalue_simulated"], found["reps"], whole=1
            )
            row["simulated pvalue"] = Entry(format_pvalue(found["pvalue_simulated"]), cell)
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
            | {
                name: _few(names) if found else ""
                for name, names in {"pairs": pairs, "stationary alone": found.get("stationary", [])}.items()
            }
        )
    return pd.DataFrame(rows), {}


def _few(names: list[str]) -> str:
    shown = names if len(names) <= 3 else [*names[:3], f"{len(names) - 3} more"]
    return "; ".join(shown) or "none"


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
        entries = {
            name: Entry(f"{value.value:.3f}", f"p = {n}, T = {t}, {name}") for name, value in found.items()
        }
        rows.append({"p": n, "T": t} | entries)
        values |= {entries[name].cell: value for name, value in found.items()}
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
    rows = []
    values: Values = {}
    for dataset, panel in inputs.panels.items():
        for correction, label in {None: "none", "onatski_wang": "OW19", "johansen_2002": "J02"}.items():
            result = hdcoint.johansen(panel, 1, "restricted_trend", correction=correction)
            for name in corrections.STATISTICS[correction]:
                stat, pvalue = getattr(result, name)[0], getattr(result, f"{name}_pvalues")[0]
                critical = getattr(result, f"{name}_critical_values")[0.05][0]
                found = {
                    f"{dataset}, {name}, {correction or 'raw'}": stat,
                    f"{name}, 5% critical value": critical,
                }
                values |= {cell: Value(value) for cell, value in found.items()}
                numbers = (
                    *(Entry(f"{value:.2f}", cell) for cell, value in found.items()),
                    format_pvalue(pvalue),
                )
                rows.append((inputs.title(dataset), name.replace("_eig", " eigenvalue"), label, *numbers))
    return pd.DataFrame(rows, columns=["data", "test", "correction", "stat", "5% value", "pvalue"]), values


def panic(inputs: Inputs) -> Table:
    counts, table = inputs.panic_counts, {}
    values: Values = {}
    for reading in factors.READINGS:
        column, found = {}, {"factors": Value(factors.FACTORS)}
        for dataset, panel in inputs.panels.items():
            stationary = panel.columns[factors.panic(np.diff(panel.to_numpy(), axis=0), reading)]
            text = f"{len(stationary)} ({', '.join(stationary) or 'none'})"
            column[f"{dataset}: stationary parts"] = Entry(text, f"{dataset}, stationary parts ({reading})")
            found[f"{dataset}, stationary parts"] = Value(len(stationary))
        for least in (3, 6):
            name = f"of 10,000 null draws, those with {least} or more"
            found[name] = Value.share((counts[reading] >= least).mean(), len(counts[reading]), whole=10_000)
            column[name] = Entry(f"{found[name].value:.0f}", f"{name} ({reading})")
        table[reading] = column
        values |= {f"{name} ({reading})": value for name, value in found.items()}
    return pd.DataFrame(table).rename_axis("quantity").reset_index(), values
