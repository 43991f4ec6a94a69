"""Put an analysis into words, tables and figures."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from hdcoint import pages, plots
from hdcoint.distributions.wachter import null_law
from hdcoint.inference import pvalues
from hdcoint.inference.results import format_pvalue, p_equals, percent
from hdcoint.pages import Block, Picture, Text

Analysis = dict[str, Any]

# Beyond these, a figure shows the first few and says so.
MOST_LINES, MOST_SPREADS = 200, 4


def verdict(analysis: Analysis, levels: pd.DataFrame) -> list[Text]:
    test, first = analysis["verdict"], analysis["tests"][0]
    level, method = test["level"], test["pvalue_method"]
    finding = "Evidence of cointegration" if test["reject"] else "No evidence of cointegration"
    headline = (
        f"{finding} among {test['N']} series at the {percent(level)} level, with k = {test['k']}: "
        f"{p_equals(test['pvalue'])} ({pvalues.describe(method, test['reps'])})."
    )
    blocks = [Text(headline, kind="verdict")]
    remarks = []
    if method == "wild":
        remarks.append(
            "The verdict rests on the wild bootstrap, because volatility changes. The asymptotic test, "
            f"which assumes that it does not, gives {p_equals(first['pvalue'])}."
        )
    if abs(test["pvalue"] - level) < 2 * (level * (1 - level) / test["reps"]) ** 0.5:
        remarks.append(
            "The p-value is within simulation error of the level, so more draws could change the verdict."
        )
    others = [row for row in analysis["tests"] if row["r"] == test["r"] and row["k"] != test["k"]]
    if against := [str(row["k"]) for row in others if (row[f"pvalue_{method}"] <= level) != test["reject"]]:
        remarks.append(f"The verdict depends on the lag: it is the opposite at k = {', '.join(against)}.")
    elif others:
        remarks.append(f"The verdict is the same at k = {', '.join(str(row['k']) for row in others)}.")
    if not test["reject"]:
        remarks.append(
            "A relation that reverts slowly can escape the test, so this does not prove that there is none."
        )
    blocks += [Text(" ".join(remarks))] if remarks else []
    return blocks + [
        Text(text, kind="warning") for text in test["warnings"] + analysis["diagnostics"]["warnings"]
    ]


def series(analysis: Analysis, levels: pd.DataFrame) -> list[Block]:
    shown = levels.iloc[:, :MOST_LINES]
    span = " to ".join(str(levels.index[i]).removesuffix(" 00:00:00") for i in (0, -1))
    text = f"{levels.shape[1]} series and {len(levels)} rows, from {span}."
    if shown.shape != levels.shape:
        text += f" The figure shows the first {MOST_LINES}."
    scaled = (shown - shown.iloc[0]) / shown.diff().std()
    figure = plots.series(scaled, "change since the start, in standard deviations of a step")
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
    return [Text(text), Picture.of(plots.spectra(by_title), "Eigenvalues and the Wachter density at each k")]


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
    return [Text(text), table]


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
        f"({pvalues.describe(found['pvalue_method'], found['reps'])}). This is a heuristic, and it misses weak relations."
    )
    blocks: list[Block] = [Text(text), table]
    blocks += [
        Text(text, kind="warning")
        for text in found["warnings"]
        if text not in analysis["verdict"]["warnings"]
    ]
    if found["rank"]:
        vectors = pd.DataFrame(found["vectors"], index=levels.columns)
        spreads = levels @ vectors.iloc[:, :MOST_SPREADS]
        time = np.vander(np.linspace(-1, 1, len(spreads)), 2)
        spreads -= time @ np.linalg.lstsq(time, spreads.to_numpy())[0]
        figure = plots.series(spreads / spreads.std(), "spread less its trend, standardised")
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
    "The series": series,
    "Spectra across k": spectra,
    "Three p-values": three_pvalues,
    "Rank and spreads": rank,
    "Diagnostics": diagnostics,
    "What was done to the data": preparation,
}


def section(name: str, analysis: Analysis, levels: pd.DataFrame) -> Sequence[Block]:
    with plots.style():
        return SECTIONS[name](analysis, levels)


def as_html(title: str, analysis: Analysis, levels: pd.DataFrame) -> str:
    blocks: list[Block] = [Text(title, "h1")]
    for name in SECTIONS:
        blocks += [Text(name, "h2"), *section(name, analysis, levels)]
    return pages.page(title, "\n".join(map(pages.to_html, blocks)))
