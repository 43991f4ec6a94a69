"""Put an analysis into words, tables and figures."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from hdcoint.analysis import on_all_dates
from hdcoint.canonical.regressors import detrend
from hdcoint.distributions.wachter import null_law
from hdcoint.inference import pvalues
from hdcoint.inference.results import format_pvalue, p_equals
from hdcoint.plots import theme
from hdcoint.plots.series import plot_series
from hdcoint.plots.spectra import plot_spectra
from hdcoint.reports import check_text
from hdcoint.reports.blocks import Block, Picture, Text, templates
from hdcoint.reports.sections import baskets, out_of_sample, pairs, relations
from hdcoint.robust.check import Check
from hdcoint.text import percent

Analysis = dict[str, Any]
Content = Callable[[Analysis, pd.DataFrame], Sequence[Block]]

# Beyond these, a figure shows the first few and says so.
MOST_LINES, MOST_SPREADS = 200, 4
OURS = (
    "The panel test (robust_test), its rank, the scans and the wild bootstraps are hdcoint's own methods. "
    "They rest on simulation, not on a theorem."
)
TOO_SHORT = "The sample is too short for the robust test and the scans."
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
    blocks: list[Text | list[str]] = [Text(check_text.headline(found), kind="verdict")]
    if (early := analysis["check"]) is not found:
        blocks.append(Text(check_text.lasted(early, found), kind="verdict"))
    for sentence, *best in check_text.searches(found):
        blocks += [Text(sentence), best] if best else [Text(sentence)]
    return [
        *blocks,
        *map(Text, check_text.remarks(found) + found["notes"]),
        *(Text(text, kind="warning") for text in found["warnings"]),
        Text(_published(analysis)[0] if analysis["verdict"] else TOO_WIDE),
        Text(
            f"{OURS} With {found['reps']:,} draws, a p-value is at least 1/{found['reps'] + 1:,}.",
            kind="caption",
        ),
    ]


def _search(part: Callable[[Check, pd.DataFrame], list[Block]]) -> Content:
    """A section on what one of our searches found in all dates."""
    return lambda analysis, levels: (
        part(found, levels) if (found := on_all_dates(analysis)) else [Text(TOO_SHORT)]
    )


def held_out(analysis: Analysis, levels: pd.DataFrame) -> list[Block]:
    early = analysis["check"]
    return [Text(check_text.lasted(early, on_all_dates(analysis))), *out_of_sample(early, levels)]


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
    if method == "wild":
        headline += (
            " That bootstrap is ours, and is used because volatility changes. The paper's asymptotic law, "
            f"which assumes that it does not, gives {p_equals(first['pvalue'])}."
        )
    if test["assumptions_failed"]:
        headline += f" The test is unreliable here, because {' and '.join(test['assumptions_failed'])}."
    remarks = pvalues.close_call(test["pvalue"], level, test["reps"])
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
    # One axis suits the series if few of them would look flat on it.
    if np.quantile(np.ptp(shown.to_numpy(), axis=0), 0.25) > np.ptp(shown.to_numpy()) / 8:
        figure = plot_series(shown, "level, as tested")
    else:
        figure = plot_series(
            (shown - shown.iloc[0]) / shown.std(), "change since the start, in standard deviations"
        )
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
        f"size. Only our wild bootstrap allows volatility to change. The last two use {reps} draws, so they "
        f"cannot fall below 1/{reps + 1}."
    )
    known = on_all_dates(analysis)["warnings"] if analysis["check"] else []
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
        f"({pvalues.describe(found['pvalue_method'], found['reps'])}). This is our heuristic, and it misses weak relations. "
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
                (
                    f"The first {MOST_SPREADS} of {found['rank']} spreads. "
                    if found["rank"] > MOST_SPREADS
                    else ""
                )
                + "The test allows a spread a linear trend. Each was fitted to look stationary in this sample, so "
                "judge it on new data.",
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


def _has_holdout(analysis: Analysis) -> bool:
    return "all_dates" in analysis


def _has_published_test(analysis: Analysis) -> bool:
    return analysis["verdict"] is not None


@dataclass(frozen=True)
class Section:
    """A part of the report. A data set's notebook shows the same ones."""

    title: str
    content: Content
    applies: Callable[[Analysis], bool] = lambda analysis: True

    def blocks(self, analysis: Analysis, levels: pd.DataFrame) -> Sequence[Block]:
        with theme.style():
            return self.content(analysis, levels)


VERDICT = Section("Verdict", verdict)
RELATIONS = Section("Relations", _search(relations))
PAIRS = Section("Pairs", _search(pairs))
BASKETS = Section("Baskets", _search(baskets))
OUT_OF_SAMPLE = Section("Out of sample", held_out, _has_holdout)
SERIES = Section("The series", series)
SPECTRA = Section("Spectra across k", spectra, _has_published_test)
THREE_PVALUES = Section("Three p-values", three_pvalues, _has_published_test)
RANK = Section("Rank and spreads", rank, _has_published_test)
DIAGNOSTICS = Section("Diagnostics", diagnostics, _has_published_test)
PREPARATION = Section("What was done to the data", preparation)
SECTIONS = (
    VERDICT,
    RELATIONS,
    PAIRS,
    BASKETS,
    OUT_OF_SAMPLE,
    SERIES,
    SPECTRA,
    THREE_PVALUES,
    RANK,
    DIAGNOSTICS,
    PREPARATION,
)


def as_html(title: str, analysis: Analysis, levels: pd.DataFrame) -> str:
    blocks: list[Block] = [Text(title, "h1")]
    for section in SECTIONS:
        if section.applies(analysis):
            blocks += [Text(section.title, "h2"), *section.blocks(analysis, levels)]
    return templates.get_template("page.html").render(title=title, blocks=blocks)
