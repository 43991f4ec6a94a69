"""A report's sections on the published test: its verdict, its spectra, its p-values, its rank and its diagnostics."""

import numpy as np
import pandas as pd

from hdcoint.analysis import Analysis, on_all_dates
from hdcoint.distributions.wachter import null_law
from hdcoint.inference import pvalues
from hdcoint.inference.results import format_pvalue, p_equals
from hdcoint.plots.spectra import plot_spectra
from hdcoint.reports.blocks import Block, Picture, Text, warning_blocks
from hdcoint.text import percent


def headline(analysis: Analysis) -> str:
    """The published test's verdict, and whether it can be trusted."""
    test = analysis["verdict"]
    is_wild = test["pvalue_method"] == "wild"
    # The wild bootstrap is ours, so the paper's own p-value comes before it.
    first = analysis["tests"][0] if is_wild else test
    pvalue = first["pvalue"]
    method = pvalues.describe(first["pvalue_method"], test["reps"])
    text = (
        f"The published test with k = {test['k']} {_decision(pvalue, test['level'])} the null of no cointegration "
        f"at the {percent(test['level'])} level: {p_equals(pvalue)} ({method})."
    )
    if is_wild:
        text += (
            " That p-value assumes constant volatility, which these series do not have. With our wild bootstrap, the "
            f"test {_decision(test['pvalue'], test['level'])}: {p_equals(test['pvalue'])} ({test['reps']:,} draws)."
        )
    if test["assumptions_failed"]:
        text += f" The test is unreliable here, because {' and '.join(test['assumptions_failed'])}."
    return text


def _decision(pvalue: float, level: float) -> str:
    return "rejects" if pvalue <= level else "does not reject"


def _remarks(analysis: Analysis) -> list[str]:
    """Whether the verdict is a close call, and whether it is the same at the other orders."""
    test = analysis["verdict"]
    remarks = pvalues.close_call(test["pvalue"], test["level"], test["reps"])
    same = []
    opposite = []
    for row in analysis["tests"]:
        if row["r"] != test["r"] or row["k"] == test["k"]:
            continue
        rejects = row[f"pvalue_{test['pvalue_method']}"] <= test["level"]
        if rejects == test["reject"]:
            same.append(str(row["k"]))
        else:
            opposite.append(str(row["k"]))
    verdict = f"Its verdict by the {test['pvalue_method']} p-value"
    if opposite:
        remarks.append(f"{verdict} depends on the lag: it is the opposite at k = {', '.join(opposite)}.")
    elif same:
        remarks.append(f"{verdict} is the same at k = {', '.join(same)}.")
    return remarks


def warnings(analysis: Analysis) -> list[str]:
    """The warnings of the published test, and of its diagnostics."""
    return analysis["verdict"]["warnings"] + analysis["diagnostics"]["warnings"]


def spectra(analysis: Analysis, levels: pd.DataFrame) -> list[Block]:
    found = analysis["diagnostics"]
    by_title = {
        f"k = {k}": (np.array(values), null_law(found["N"], found["T"], int(k)))
        for k, values in found["spectra"].items()
    }
    text = (
        "Without cointegration, the squared canonical correlations follow the Wachter law. "
        "Each strong relation pushes one of them well beyond its upper edge."
    )
    return [Text(text), Picture.of(plot_spectra(by_title), "Eigenvalues and the Wachter density at each k")]


def three_pvalues(analysis: Analysis, levels: pd.DataFrame) -> list[Block]:
    tests = pd.DataFrame(analysis["tests"]).sort_values(["r", "k"])
    table = tests[["k", "r"]].assign(
        statistic=tests["stat"].map("{:.4f}".format),
        asymptotic=tests["pvalue"].map(format_pvalue).where(tests["pvalue_method"] == "asymptotic"),
        simulated=tests["pvalue_simulated"].map(format_pvalue),
        wild=tests["pvalue_wild"].map(format_pvalue),
    )
    reps = analysis["verdict"]["reps"]
    explanation = (
        "The asymptotic p-value uses the Airy₁ law. The simulated one is exact for Gaussian random walks of this "
        f"size. Only our wild bootstrap allows volatility to change. The last two use {reps} draws, so they "
        f"cannot fall below 1/{reps + 1}."
    )
    # Our own verdict comes first in the report, and has given its warnings there.
    given = on_all_dates(analysis)["warnings"] if analysis["check"] else []
    new = [text for text in warnings(analysis) if text not in given]
    verdict = " ".join([headline(analysis), *_remarks(analysis)])
    return [Text(verdict), *warning_blocks(new), Text(explanation), table]


def rank(analysis: Analysis, levels: pd.DataFrame) -> list[Block]:
    found = analysis["rank"]
    steps = pd.DataFrame(found["tests"])
    steps["pvalue"] = steps["pvalue"].map(format_pvalue)
    table = steps.round(4).rename(columns={"rank": "null: rank"})
    method = pvalues.describe(found["pvalue_method"], found["reps"])
    explanation = (
        f"Testing one eigenvalue after another selects rank {found['rank']} ({method}). "
        "This is our heuristic, and it misses weak relations. It shares the published test's assumptions "
        "about lags, so prefer the rank and the spreads under Relations. hdcoint.select_rank gives its vectors."
    )
    new = [text for text in found["warnings"] if text not in analysis["verdict"]["warnings"]]
    return [Text(explanation), table, *warning_blocks(new)]


def diagnostics(analysis: Analysis, levels: pd.DataFrame) -> list[Block]:
    found = analysis["diagnostics"]
    findings = [f"{check}: {text}" for check, text in found["findings"].items()]
    scan = pd.DataFrame(found["lag_scan"])
    scan["pvalue"] = scan["pvalue"].map(format_pvalue)
    caption = (
        "The scan over k, with asymptotic p-values. The outliers are counted one after another, each against the "
        "edge for the series that remain. So there can be more of them than lie beyond the edge in the figure."
    )
    if found["volatility_changes"]:
        caption += " Changing volatility can produce these outliers too."
    return [findings, scan.round(4), Text(caption, kind="caption")]
