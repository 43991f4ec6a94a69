"""Put an analysis into words, tables and figures."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from hdcoint.canonical.regressors import detrend
from hdcoint.distributions.wachter import null_law
from hdcoint.inference import pvalues
from hdcoint.inference.results import format_pvalue, p_equals, percent
from hdcoint.plots import theme
from hdcoint.plots.series import plot_series
from hdcoint.plots.spectra import plot_spectra
from hdcoint.reports import check_text
from hdcoint.reports.analysis import on_all_dates
from hdcoint.reports.blocks import Block, Picture, Text, templates
from hdcoint.reports.found import TOO_SHORT, baskets, pairs, relations

Analysis = dict[str, Any]

# Beyond these, a figure shows the first few and says so.
MOST_LINES, MOST_SPREADS = 200, 4
OURS = "The panel test, its rank and the scans are hdcoint's own methods. They rest on simulation, not on a theorem."
TOO_WIDE = "The published test needs more than twice as many dates as series, so it was not run."


def verdict(analysis: Analysis, levels: pd.DataFrame) -> list[Text | list[str]]:
    """The robust verdict, with the published test beside it."""
    found = on_all_dates(analysis)
    if found is None:
        warnings = [TOO_SHORT, *analysis["verdict"]["warnings"], *analysis["diagnostics"]["warnings"]]
        return [
            Text(_published(analysis)[0], kind="verdict"),
            *(Text(text, kind="warning") for text in warnings),
        ]
    blocks = [
        Text(check_text.headline(found), kind="verdict"),
        *_searches(found),
        *(Text(text, kind="warning") for text in found["warnings"]),
        Text(_published(analysis)[0] if analysis["verdict"] else TOO_WIDE),
        Text(OURS, kind="caption"),
    ]
    if (early := analysis["check"]) is found:
        return blocks
    return [
        *blocks,
        Text("Out of sample", "h3"),
        Text(f"The same searches ran on the early dates alone. {check_text.headline(early)}"),
        *_searches(early),
        *(Text(text, kind="warning") for text in early["warnings"] if text not in found["warnings"]),
    ]


def _searches(found: Analysis) -> list[Text | list[str]]:
    blocks: list[Text | list[str]] = []
    for sentence, *best in check_text.searches(found):
        blocks += [Text(sentence), best] if best else [Text(sentence)]
    return [*blocks, *map(Text, check_text.remarks(found) + found["notes"])]


def _detrended(spreads: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame(detrend(spreads.to_numpy()), spreads.index, spreads.columns)


def _published(analysis: Analysis) -> list[str]:
    """The published test's verdict, and remarks on it."""
    test, first = analysis["verdict"], analysis["tests"][0]
    level, method = test["level"], test["pvalue_method"]
    headline = (
        f"The published test with k = {test['k']} {'rejects' if test['reject'] else 'does not reject'} the null of no "
        f"cointegration at the {percent(level)} level: {p_equals(test['pvalue'])} ({pvalues.describe(method, test['reps'])})."
    )
    if test["assumptions_failed"]:
        headline += f" It is unreliable here, because {' and '.join(test['assumptions_failed'])}."
    remarks = []
    if method == "wild":
        remarks.append(
            "That p-value is the wild bootstrap's, because volatility changes. The asymptotic test, "
            f"which assumes that it does not, gives {p_equals(first['pvalue'])}."
        )
    remarks += pvalues.close_call(test["pvalue"], level, test["reps"])
    others = [row for row in analysis["tests"] if row["r"] == test["r"] and row["k"] != test["k"]]
    if against := [str(row["k"]) for row in others if (row[f"pvalue_{method}"] <= level) != test["reject"]]:
        remarks.append(f"Its verdict depends on the lag: it is the opposite at k = {', '.join(against)}.")
    elif others:
        remarks.append(f"Its verdict is the same at k = {', '.join(str(row['k']) for row in others)}.")
    return [headline, *remarks]


def series(analysis: Analysis, levels: pd.DataFrame) -> list[Block]:
    shown = levels.iloc[:, :MOST_LINES]
    span = " to ".join(str(levels.index[i]).removesuffix(" 00:00:00") for i in (0, -1))
    text = f"{levels.shape[1]} series and {len(levels)} rows, from {span}."
    if shown.shape != levels.shape:
        text += f" The figure shows the first {MOST_LINES}."
    scaled = (shown - shown.iloc[0]) / shown.diff().std()
    figure = plot_series(scaled, "change since the start, in standard deviations of a step")
    names = Text(", ".join(map(str, levels.columns)), kind="caption")
    return [Text(text), Picture.of(figure, "The series over time"), names]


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
    text = (
        "The asymptotic p-value uses the Airy₁ law. The simulated one is exact for Gaussian random walks of this "
        f"size. Only the wild bootstrap allows volatility to change. The last two use {reps} draws, so they "
        f"cannot fall below 1/{reps + 1}."
    )
    known = analysis["check"]["warnings"] if analysis["check"] else []
    warnings = [
        text
        for text in analysis["verdict"]["warnings"] + analysis["diagnostics"]["warnings"]
        if text not in known
    ]
    return [
        Text(" ".join(_published(analysis))),
        *(Text(each, kind="warning") for each in warnings),
        Text(text),
        table,
    ]


def rank(analysis: Analysis, levels: pd.DataFrame) -> list[Block]:
    found = analysis["rank"]
    steps = pd.DataFrame(found["tests"])
    table = (
        steps.assign(pvalue=steps["pvalue"].map(format_pvalue))
        .round(4)
        .rename(columns={"rank": "null: rank"})
    )
    text = (
        f"Testing one eigenvalue after another selects rank {found['rank']} "
        f"({pvalues.describe(found['pvalue_method'], found['reps'])}). This is a heuristic, and it misses weak relations. "
        "It shares the published test's assumptions about lags, so prefer the rank under Relations."
    )
    blocks: list[Block] = [Text(text), table]
    blocks += [
        Text(text, kind="warning")
        for text in found["warnings"]
        if text not in analysis["verdict"]["warnings"]
    ]
    if found["rank"]:
        vectors = pd.DataFrame(found["vectors"], index=levels.columns)
        spreads = _detrended(levels @ vectors.iloc[:, :MOST_SPREADS])
        figure = plot_series(spreads / spreads.std(), "spread less its trend, standardised")
        blocks += [
            found["relations"],
            Picture.of(figure, "The estimated spreads over time"),
            Text(
                f"The first {spreads.shape[1]} of {found['rank']} spreads. The test allows them a linear trend. "
                "They were fitted to look stationary in this sample, so judge them on new data.",
                kind="caption",
            ),
            vectors.map("{:.4g}".format).rename_axis("series").reset_index(),
        ]
    return blocks


def diagnostics(analysis: Analysis, levels: pd.DataFrame) -> list[Block]:
    found = analysis["diagnostics"]
    scan = pd.DataFrame(found["lag_scan"])
    table = scan.assign(pvalue=scan["pvalue"].map(format_pvalue)).round(4)
    caption = "The scan over k, with asymptotic p-values."
    if found["volatility_changes"]:
        caption += " Changing volatility can produce these outliers too."
    return [
        [f"{check}: {text}" for check, text in found["findings"].items()],
        table,
        Text(caption, kind="caption"),
    ]


def preparation(analysis: Analysis, levels: pd.DataFrame) -> list[Block]:
    return [analysis["notes"] or ["Nothing: the series were tested as they stand in the file."]]


SECTIONS: dict[str, Callable[[Analysis, pd.DataFrame], Sequence[Block]]] = {
    "Verdict": verdict,
    "Relations": relations,
    "Pairs": pairs,
    "Baskets": baskets,
    "The series": series,
    "Spectra across k": spectra,
    "Three p-values": three_pvalues,
    "Rank and spreads": rank,
    "Diagnostics": diagnostics,
    "What was done to the data": preparation,
}


def _applies(name: str, analysis: Analysis) -> bool:
    return bool(analysis["verdict"]) or SECTIONS[name] in (
        verdict,
        relations,
        pairs,
        baskets,
        series,
        preparation,
    )


def section(name: str, analysis: Analysis, levels: pd.DataFrame) -> Sequence[Block]:
    if not _applies(name, analysis):
        return [Text(TOO_WIDE)]
    with theme.style():
        return SECTIONS[name](analysis, levels)


def as_html(title: str, analysis: Analysis, levels: pd.DataFrame) -> str:
    blocks: list[Block] = [Text(title, "h1")]
    for name in SECTIONS:
        if _applies(name, analysis):
            blocks += [Text(name, "h2"), *section(name, analysis, levels)]
    return templates.get_template("page.html").render(title=title, blocks=blocks)
