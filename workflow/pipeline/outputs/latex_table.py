"""A table as a LaTeX file, which compiles alone and works with \\input too."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from hdcoint.experiments import Spec
from hdcoint.experiments.summary.outcomes import axis_name
from papers.vocabulary import DIFFERS, MATCH, NOT_COMPARABLE
from pipeline.files import write_text
from pipeline.outputs import latex_text, marked_maths
from pipeline.outputs.export import NUMBER

# The lines of a table after which it goes on in a new block, so that a page can end there. The number is a judgement.
LINES_PER_PAGE = 40
# A column with a longer text than this wraps. Such columns share this part of a line. Both are judgements.
LONGEST_UNWRAPPED = 60
WRAPPED_SHARE = 0.38
# The mark beside a published value, by verdict.
MARKS = {DIFFERS: r"$^\dagger$", NOT_COMPARABLE: "$^*$"}
# A caption's sentences on the marks, each with the verdicts that call for it.
KEY = [
    ({MATCH, DIFFERS, NOT_COMPARABLE}, "Published values are in brackets."),
    ({DIFFERS}, r"$\dagger$ marks a miss."),
    ({NOT_COMPARABLE}, "$*$ marks a value that is not comparable."),
]
# A sentence ends at a full stop that comes last, or before a capital or a digit. These words do not end one.
ABBREVIATIONS = ("al", "cf", "e.g", "eq", "fig", "i.e", "no", "sec", "vs")
_NOT_AFTER = "".join(rf"(?<!\b(?i:{re.escape(word)}))" for word in ABBREVIATIONS)
SENTENCE_END = re.compile(rf"{_NOT_AFTER}\.(?=\s+[A-Z0-9]|\s*$)")

# Each entry of a table's row is our text, the paper's, and the verdict. The last two may be empty.
Row = list[tuple[str, str, str]]


@dataclass(frozen=True)
class Caption:
    text: str
    label: str = ""  # the table's place in a paper

    def _labelled(self, text: str) -> str:
        return f"{self.label}. {text}" if self.label else text

    @property
    def whole(self) -> str:
        return self._labelled(self.text)

    @property
    def short(self) -> str:
        """The first sentence, for the list of tables."""
        # Formulas are blanked out, so that no stop within one ends the sentence.
        blanked = marked_maths.MARKED.sub(lambda found: "X" * len(found[0]), self.text)
        end = SENTENCE_END.search(blanked)
        return self._labelled(self.text[: end.start()] if end else self.text)


def write(path: str | Path, table: dict[str, Any], caption: Caption, name: str, style: Spec) -> None:
    """``table`` is as from `records.compared`, and a row of one entry is a heading. ``style`` is the config's ``latex``.

    Unless the style asks for a float, the table stays in place, so it may stand inside a float of the user's.
    """
    # The config may name an axis as the grid does, and the table has its short name.
    labels = {axis_name(text): tex for text, tex in style.get("labels", {}).items()} | style.get("labels", {})
    booktabs = style.get("booktabs", False)
    body = table["body"]
    width = len(table["header"])
    verdicts = {verdict for row in body for _, _, verdict in row if verdict}
    # A row with published values takes two lines.
    rows_per_page = LINES_PER_PAGE // 2 if verdicts else LINES_PER_PAGE
    top, middle, bottom = (r"\toprule", r"\midrule", r"\bottomrule") if booktabs else (r"\hline",) * 3
    alignment = _alignment(body, width)
    header = " & ".join(_entry(text, "", "", labels) for text in table["header"])
    title = _caption(caption, name, table["errors"], verdicts)
    if style.get("float"):
        begin, end = r"\begin{table}[htbp]\centering", r"\end{table}"
    else:
        begin, end = r"\begin{center}\begin{minipage}{\linewidth}\centering", r"\end{minipage}\end{center}"
        title = (
            r"\expandafter\def\csname @captype\endcsname{table}" + title
        )  # A caption needs this outside a float.

    lines = _preamble(booktabs)
    for start in range(0, max(len(body), 1), rows_per_page):
        lines += [
            begin,
            (title if start == 0 else r"\tablename~\thetable, continued") + r"\par\smallskip\footnotesize",
            rf"\begin{{tabular}}{{{alignment}}}{top}",
            rf"{header} \\ {middle}",
        ]
        lines += [_line(row, width, labels) for row in body[start : start + rows_per_page]]
        lines.append(bottom + r"\end{tabular}" + end)
    lines.append(r"\hdcointend")
    write_text(path, "\n".join(lines) + "\n")


def _preamble(booktabs: bool) -> list[str]:
    """The lines that begin a document unless one has begun, and define \\hdcointend to match."""
    lines = [
        r"\expandafter\ifx\csname @nodocument\endcsname\relax \def\hdcointend{}\else",
        r"\documentclass{article}\usepackage{amsmath,amssymb,bm}",
        r"\setlength{\oddsidemargin}{-0.4in}\setlength{\textwidth}{7.1in}",
    ]
    if booktabs:
        lines.append(r"\usepackage{booktabs}")
    lines.append(r"\def\hdcointend{\end{document}}\begin{document}\fi")
    return lines


def _caption(caption: Caption, name: str, errors: str, verdicts: set[str]) -> str:
    key = [sentence for needs, sentence in KEY if verdicts & needs]
    sentences = [latex_text.caption(caption.whole), latex_text.escaped(errors), *key]
    text = " ".join(filter(None, sentences))
    # The braces keep a bracket in a formula from ending the short caption.
    return rf"\caption[{{{latex_text.caption(caption.short)}}}]{{{text}}}\label{{tab:{name}}}"


def _alignment(body: list[Row], width: int) -> str:
    """A letter for each column: "r" if it holds only numbers, with any errors, and otherwise "l". Long text wraps."""
    rows = [row for row in body if len(row) == width]
    if not rows:
        return "l" * width
    letters = ""
    for column in zip(*rows, strict=True):
        texts = [text for text, _, _ in column if text]
        numeric = all(NUMBER.fullmatch(text) or latex_text.ESTIMATE.fullmatch(text) for text in texts)
        if numeric:
            letters += "r"
        else:
            letters += "l" if max(map(len, texts)) <= LONGEST_UNWRAPPED else "p"
    share = WRAPPED_SHARE / max(letters.count("p"), 1)
    return letters.replace("p", rf"p{{{share:.2f}\linewidth}}")


def _line(row: Row, width: int, labels: dict[str, str]) -> str:
    entries = [_entry(ours, published, verdict, labels) for ours, published, verdict in row]
    if len(entries) == width:
        return " & ".join(entries) + r" \\"
    heading = entries[0]
    return rf"\noalign{{\smallskip}}\multicolumn{{{width}}}{{l}}{{\itshape {heading}}} \\"


def _entry(ours: str, published: str, verdict: str, labels: dict[str, str]) -> str:
    """Our text, with any published value below it."""
    if not published:
        return labels.get(ours) or latex_text.entry(ours)
    mark = MARKS.get(verdict, "")
    stacked = rf"{latex_text.entry(ours)}\\[-2pt]\scriptsize({latex_text.entry(published)}){mark}\\[3pt]"
    return rf"\begin{{tabular}}[t]{{@{{}}r@{{}}}}{stacked}\end{{tabular}}"
