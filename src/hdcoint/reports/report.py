"""Put an analysis into words, tables and figures."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from hdcoint.analysis import Analysis, on_all_dates
from hdcoint.panels.faults import row_name
from hdcoint.plots import theme
from hdcoint.plots.series import plot_series
from hdcoint.reports import count_section, published_sections
from hdcoint.reports.blocks import Block, Picture, Text, templates, warning_blocks
from hdcoint.reports.sections import baskets, out_of_sample, pairs, relations
from hdcoint.robust import check_text
from hdcoint.robust.check_text import Check

Content = Callable[[Analysis, pd.DataFrame], Sequence[Block]]

# Of more series than this, a figure shows the first few and says so.
MOST_LINES = 200
# A series looks flat when it spans at most this share of the axis. A judgement.
FLAT_SPAN = 1 / 8
# The series share one axis if less than about this share of them would look flat on it. A judgement.
MOST_FLAT_SHARE = 0.25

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
        return [
            Text(published_sections.headline(analysis), kind="verdict"),
            *warning_blocks([TOO_SHORT, *published_sections.warnings(analysis)]),
        ]
    blocks: list[Text | list[str]] = [Text(check_text.headline(found), kind="verdict")]
    if _has_holdout(analysis):
        blocks.append(Text(check_text.lasted(analysis["check"], found), kind="verdict"))
    for sentence, *best in check_text.searches(found):
        blocks.append(Text(sentence))
        if best:
            blocks.append(best)
    blocks += [Text(remark) for remark in check_text.remarks(found) + found["notes"]]
    blocks += warning_blocks(found["warnings"])
    blocks.append(Text(published_sections.headline(analysis) if _has_published_test(analysis) else TOO_WIDE))
    reps = found["reps"]
    blocks.append(Text(f"{OURS} With {reps:,} draws, a p-value is at least 1/{reps + 1:,}.", kind="caption"))
    return blocks


def _search(part: Callable[[Check, pd.DataFrame], list[Block]]) -> Content:
    """A section on what one of our searches found in all dates."""

    def content(analysis: Analysis, levels: pd.DataFrame) -> list[Block]:
        found = on_all_dates(analysis)
        return part(found, levels) if found else [Text(TOO_SHORT)]

    return content


def held_out(analysis: Analysis, levels: pd.DataFrame) -> list[Block]:
    early = analysis["check"]
    return [Text(check_text.lasted(early, on_all_dates(analysis))), *out_of_sample(early, levels)]


def series(analysis: Analysis, levels: pd.DataFrame) -> list[Block]:
    rows, n = levels.shape
    text = f"{n} series and {rows} rows, from {row_name(levels.index, 0)} to {row_name(levels.index, -1)}."
    if n > MOST_LINES:
        text += f" The figure shows the first {MOST_LINES}."
    shown = levels.iloc[:, :MOST_LINES]
    if _suit_one_axis(shown.to_numpy()):
        figure = plot_series(shown, "level, as tested")
    else:
        changes = (shown - shown.iloc[0]) / shown.std()
        figure = plot_series(changes, "change since the start, in standard deviations")
    names = Text(", ".join(map(str, levels.columns)), kind="caption")
    return [Text(text), Picture.of(figure, "The series over time"), names]


def _suit_one_axis(values: np.ndarray) -> bool:
    spans = np.ptp(values, axis=0)
    return bool(np.quantile(spans, MOST_FLAT_SHARE) > FLAT_SPAN * np.ptp(values))


def preparation(analysis: Analysis, levels: pd.DataFrame) -> list[Block]:
    reading = analysis["notes"] or ["The series were read as they stand in the file."]
    return [
        reading,
        Text("The verdict's notes say what our tests then took out, such as seasons.", kind="caption"),
    ]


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
TRENDS = Section("The count of trends", count_section.blocks, count_section.applies)
PAIRS = Section("Pairs", _search(pairs))
BASKETS = Section("Baskets", _search(baskets))
OUT_OF_SAMPLE = Section("Out of sample", held_out, _has_holdout)
SERIES = Section("The series", series)
SPECTRA = Section("Spectra across k", published_sections.spectra, _has_published_test)
THREE_PVALUES = Section("Three p-values", published_sections.three_pvalues, _has_published_test)
RANK = Section("The rank by the published statistic", published_sections.rank, _has_published_test)
DIAGNOSTICS = Section("Diagnostics", published_sections.diagnostics, _has_published_test)
PREPARATION = Section("What was done to the data", preparation)
SECTIONS = (
    VERDICT,
    RELATIONS,
    TRENDS,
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
