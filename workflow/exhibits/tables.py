"""The kinds of table. Each takes an exhibit's inputs, and returns the table and its numbers by cell."""

import warnings
from dataclasses import replace

import numpy as np
import pandas as pd

import hdcoint
from exhibits import factors, r_stream, theory
from exhibits.inputs import Inputs
from exhibits.values import NONE_FOUND, Entry, Value, published, quantile_cell
from hdcoint.distributions.wachter import null_law
from hdcoint.experiments import Spec
from hdcoint.experiments.summary import all_measures
from hdcoint.experiments.summary.measure_labels import rounded
from hdcoint.experiments.summary.outcomes import Outcome, axis_name, title, varying
from hdcoint.inference.johansen import corrections
from hdcoint.inference.results import ReliabilityWarning, format_pvalue
from hdcoint.text import percent

Values = dict[str, Value]
Table = tuple[pd.DataFrame, Values]

# A page shows a table of quantiles whole if it has at most this many probabilities. The number is a judgement.
MOST_PROBABILITIES = 10
# Of a longer table, a page shows the percentiles at or nearest to the usual critical values.
USUAL_PROBABILITIES = (0.9, 0.95, 0.97, 0.99)
# An entry names at most this many pairs or series, and counts the rest. The number is a judgement.
MOST_NAMED = 3
# The quantiles of the extreme eigenvalues that OW19's Table 1 prints.
EXTREME_PROBABILITIES = (0.025, 0.975)
# OW19 §6 reports in how many of its 10,000 null draws PANIC finds at least 3, and at least 6, stationary series.
PANIC_DRAWS = 10_000
PANIC_LEAST_FOUND = (3, 6)
# How Johansen's statistics and their corrections read in a table.
JOHANSEN_STATISTICS = {"trace": "trace", "max_eig": "max eigenvalue"}
JOHANSEN_CORRECTIONS = {None: "none", "onatski_wang": "OW19", "johansen_2002": "J02"}

# Tables report statistics; each data set's own notebook carries the warnings.
warnings.simplefilter("ignore", ReliabilityWarning)


def _entry(values: Values, cell: str, value: Value, text: str) -> Entry:
    """A table's entry that the scorecard may compare. This adds its number to ``values``."""
    values[cell] = value
    return Entry(text, cell)


def _with_error(entry: Entry, value: Value) -> Entry:
    """The entry of a simulated number, which a page prints with its Monte Carlo error."""
    return replace(entry, printed=rounded(value.value, value.se))


def _pivot(inputs: Inputs, measure: str) -> Table:
    """A measure of each outcome that has it, with shares in per cent. The columns take any further axes that vary."""
    label, scores = all_measures.one(inputs.select(), measure)
    outcomes = list(scores)
    down = inputs.spec["rows"]
    across = [inputs.spec["columns"]]
    across += varying(outcomes, [*down, *across])
    rows = []
    values: Values = {}
    for row_title, in_row in inputs.groups(down, outcomes).items():
        row: dict[str, object] = {axis_name(axis): str(in_row[0].axes[axis]) for axis in down}
        for column, (outcome, *_) in inputs.groups(across, in_row).items():
            score = scores[outcome]
            cell = f"{row_title}, {column}"
            if label.share:
                values[cell] = Value.share(score.mean, len(outcome.stat))
            text = f"{100 * score.mean:.2f}" if label.share else f"{score.mean:.6g}"
            row[column] = Entry(text, cell, label.printed(score.mean, score.se), source=outcome.test)
        rows.append(row)
    columns = [*map(axis_name, down), *_in_order(outcomes, across)]
    return pd.DataFrame(rows, columns=list(dict.fromkeys(columns))), values


def _in_order(outcomes: list[Outcome], axes: list[str]) -> list[str]:
    """The titles on these axes, sorted by the first axis and then by the next. Each axis keeps its order in the config."""
    orders = [list(dict.fromkeys(title(outcome, [axis]) for outcome in outcomes)) for axis in axes]

    def place(outcome: Outcome) -> list[int]:
        return [order.index(title(outcome, [axis])) for axis, order in zip(axes, orders, strict=True)]

    return [title(outcome, axes) for outcome in sorted(outcomes, key=place)]


def rate_table(inputs: Inputs) -> Table:
    return _pivot(inputs, inputs.measure)


def rank_table(inputs: Inputs) -> Table:
    return _pivot(inputs, "rank_right")


def _exact_quantile(r: int, q: float) -> Value:
    """The quantile, with the spread that a paper's simulation of it would have."""
    law = hdcoint.airy_sum(r)
    quantile = law.ppf(q)
    return Value(quantile, (q * (1 - q)) ** 0.5 / law.pdf(quantile))


def airy_quantiles(inputs: Inputs) -> Table:
    printed = published(inputs.name)
    percentiles = [i / 100 for i in range(1, 100)]
    probabilities = inputs.spec.get("probabilities", percentiles)
    rows = []
    values: Values = {}
    for r in inputs.spec["r"]:
        for q, quantile in zip(
            probabilities, Value.quantiles(inputs.airy_sums[:, r - 1], probabilities), strict=True
        ):
            cell = quantile_cell(r, q)
            simulated = _with_error(Entry(f"{quantile.value:.3f}", cell=""), quantile)
            exact = _exact_quantile(r, q)
            ours = _entry(values, cell, exact, f"{exact.value:.6f}")
            theirs = printed.get(cell, {}).get("published", "")
            rows.append((r, q, ours, simulated, theirs))
    return pd.DataFrame(rows, columns=["r", "probability", "exact", "simulated", "published"]), values


def critical_values(quantiles: pd.DataFrame) -> pd.DataFrame:
    """What a page shows of `airy_quantiles`: a row for each r, and of all percentiles only the usual critical values."""
    usual = quantiles["probability"].isin(USUAL_PROBABILITIES)
    if quantiles["probability"].nunique() > MOST_PROBABILITIES and usual.any():
        quantiles = quantiles[usual]
    rows = []
    for r, part in quantiles.groupby("r", sort=False):
        row: dict[str, object] = {"r": r}
        for q, exact in zip(part["probability"], part["exact"], strict=True):
            row[f"q = {q}"] = Entry(f"{float(exact.text):.3f}", exact.cell)
        rows.append(row)
    return pd.DataFrame(rows)


def statistics(inputs: Inputs) -> Table:
    """For each r, the critical values and the test of the first data set, at the first k."""
    dataset, panel = next(iter(inputs.panels.items()))
    k = inputs.spec["k"][0]
    analysed = {(test["k"], test["r"]): test for test in inputs.analyses[dataset]["tests"]}
    rows = []
    values: Values = {}
    for r in inputs.spec["r"]:
        row: dict[str, object] = {"r": r}
        for q in inputs.spec["probabilities"]:
            exact = _exact_quantile(r, q)
            row[f"q = {q}"] = _entry(values, quantile_cell(r, q), exact, f"{exact.value:.3f}")
        test = hdcoint.bykhovskaya_gorin(panel, k, r)
        row["stat"] = _entry(values, f"r = {r}, statistic", Value(test.stat), f"{test.stat:.7f}")
        row["pvalue"] = _entry(values, f"r = {r}, p-value", Value(test.pvalue), format_pvalue(test.pvalue))
        row["simulated pvalue"] = ""
        if (k, r) in analysed:
            pvalue = analysed[k, r]["pvalue_simulated"]
            row["simulated pvalue"] = format_pvalue(pvalue)
        if "r_seed" in inputs.spec:
            row["with R's draws"] = ""
        if "r_seed" in inputs.spec and r == 1:
            pvalue = r_stream.simulated_pvalue(test.stat, test.N, test.T, k, inputs.spec["r_seed"])
            row["with R's draws"] = _entry(values, "r = 1, simulated p-value", Value(pvalue), f"{pvalue:.3f}")
        rows.append(row)
    return pd.DataFrame(rows), values


def verdicts(inputs: Inputs) -> Table:
    rows = [
        {"data": inputs.title(dataset)} | _verdict_entries(analysis)
        for dataset, analysis in inputs.analyses.items()
    ]
    return pd.DataFrame(rows), {}


def _verdict_entries(analysis: Spec) -> dict[str, str]:
    """A data set's p-values and finds, on all its dates. The entry of a test that does not apply is empty."""
    from hdcoint.analysis import on_all_dates  # slow to load, and only needed here

    entries = dict.fromkeys(["published", "wild", "robust", "pairs", "stationary alone"], "")
    if analysis["tests"]:
        first = analysis["tests"][0]
        entries["published"] = _pvalue_or_blank(first.get("pvalue"))
        entries["wild"] = _pvalue_or_blank(first.get("pvalue_wild"))
    check = on_all_dates(analysis)
    if check:
        if check.get("panel"):
            entries["robust"] = _pvalue_or_blank(check["panel"].get("pvalue"))
        pairs = check["pairs"][: check["pairs_found"]]
        entries["pairs"] = _first_few([f"{pair['first']} and {pair['second']}" for pair in pairs])
        entries["stationary alone"] = _first_few(check.get("stationary", []))
    return entries


def _pvalue_or_blank(pvalue: float | None) -> str:
    return "" if pvalue is None else format_pvalue(pvalue)


def _first_few(names: list[str]) -> str:
    """The names between semicolons, since a pair has an "and" of its own."""
    shown = names[:MOST_NAMED]
    if len(names) > MOST_NAMED:
        shown.append(f"{len(names) - MOST_NAMED} more")
    return "; ".join(shown) or NONE_FOUND


def extremes(inputs: Inputs) -> Table:
    """The largest and the smallest eigenvalue, beside the edges of the Wachter law."""
    rows = []
    values: Values = {}
    for outcome in inputs.select():
        n = outcome.cell.n
        t = outcome.axes["T"]
        low, high = null_law(n, t, outcome.spectral.eigenvalues.k).support()
        numbers = _extreme("max", high, outcome.largest[:, 0])
        numbers |= _extreme("min", low, outcome.total("smallest"))
        row: dict[str, object] = {"p": n, "T": t}
        for name, value in numbers.items():
            entry = _entry(values, f"p = {n}, T = {t}, {name}", value, f"{value.value:.3f}")
            entry = replace(entry, source=(outcome.test, name))
            row[name] = _with_error(entry, value) if value.se else entry
        rows.append(row)
    return pd.DataFrame(rows), values


def _extreme(end: str, edge: float, sample: np.ndarray) -> Values:
    numbers = {f"{end} edge": Value(edge), f"{end} mean": Value.mean(sample)}
    for q in EXTREME_PROBABILITIES:
        numbers[f"{end} {percent(q)}"] = Value.quantile(sample, q)
    return numbers


def limits(inputs: Inputs) -> Table:
    rows = []
    for outcome in inputs.select():
        k = outcome.spectral.eigenvalues.k
        for name, (sample, limit) in theory.limits(outcome).items():
            mean = Value.mean(sample)
            simulated = _with_error(Entry(f"{mean.value:.4f}", cell=""), mean)
            rows.append((name, k, outcome.cell.n, outcome.cell.t, simulated, f"{limit:.4f}"))
    table = pd.DataFrame(rows, columns=["statistic", "k", "N", "T", "simulated", "limit"])
    return table.sort_values(["statistic", "k"], kind="stable"), {}


def johansen_tests(inputs: Inputs) -> Table:
    """The tests of rank 0 in a VAR(1) with a restricted trend, as in OW19 §6."""
    rows = []
    values: Values = {}
    for dataset, panel in inputs.panels.items():
        for correction, label in JOHANSEN_CORRECTIONS.items():
            result = hdcoint.johansen(panel, 1, "restricted_trend", correction=correction)
            for name in corrections.STATISTICS[correction]:
                stat = getattr(result, name)[0]
                critical = getattr(result, f"{name}_critical_values")[0.05][0]
                pvalue = getattr(result, f"{name}_pvalues")[0]
                numbers = [
                    _entry(values, f"{dataset}, {name}, {correction or 'raw'}", Value(stat), f"{stat:.2f}"),
                    _entry(values, f"{name}, 5% critical value", Value(critical), f"{critical:.2f}"),
                    format_pvalue(pvalue),
                ]
                rows.append((inputs.title(dataset), JOHANSEN_STATISTICS[name], label, *numbers))
    return pd.DataFrame(rows, columns=["data", "test", "correction", "stat", "5% value", "pvalue"]), values


def panic(inputs: Inputs) -> Table:
    """A column for each reading of PANIC: what it finds in the data, and how often it finds as much in null draws."""
    columns = {}
    values: Values = {}
    for reading in factors.READINGS:
        column = {}
        for dataset, panel in inputs.panels.items():
            differences = np.diff(panel.to_numpy(), axis=0)
            most = panel.shape[1] // 2
            count = factors.ic1(differences, most)
            name = f"{dataset}: factors by IC₁, of at most {most}"
            column[name] = _entry(values, f"{dataset}, factors ({reading})", Value(count), str(count))
            stationary = panel.columns[factors.panic(differences, reading)]
            cell = f"{dataset}, stationary parts ({reading})"
            text = f"{len(stationary)} ({', '.join(stationary) or NONE_FOUND})"
            column[f"{dataset}: stationary parts"] = _entry(values, cell, Value(len(stationary)), text)
        counts = inputs.panic_counts[reading]
        for least in PANIC_LEAST_FOUND:
            name = f"of {PANIC_DRAWS:,} null draws, those with {least} or more"
            draws = Value.share((counts >= least).mean(), len(counts), whole=PANIC_DRAWS)
            entry = _entry(values, f"{name} ({reading})", draws, f"{draws.value:.0f}")
            column[name] = _with_error(entry, draws)
        columns[reading] = column
    return pd.DataFrame(columns).rename_axis("quantity").reset_index(), values
