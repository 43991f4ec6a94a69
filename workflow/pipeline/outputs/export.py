"""Tables as CSV and as LaTeX, in which users' text stays text."""

import re
import unicodedata
from pathlib import Path

import pandas as pd

from papers.vocabulary import DIFFERS, MATCH, NOT_COMPARABLE
from pipeline.files import write_text

SYMBOLS = {
    **{character: "\\" + character for character in "&%$#_{}"},
    **{character: f"{{{character}}}" for character in "[]*"},  # a row's \\ would take them as options
    **{character: f"${character}$" for character in "<>|"},
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "−": "$-$",
    "–": "--",
    "§": r"\S{}",
    "…": r"\dots{}",
    "×": r"$\times$",
    "·": r"$\cdot$",
    "≤": r"$\le$",
    "≥": r"$\ge$",
    "′": "$'$",
    "λ": r"$\lambda$",
    "ρ": r"$\rho$",
    "χ": r"$\chi$",
    "Γ": r"$\Gamma$",
    "Π": r"$\Pi$",
}
ACCENTS = {"\u0300": "`", "\u0301": "'", "\u0302": "^", "\u0303": "~", "\u0308": '"', "\u0327": "c"}
# The lines of a table after which it goes on in a new block, so that a page can end there. The number is a judgement.
LINES_PER_PAGE = 40
# The mark beside a published value, by verdict.
MARKS = {DIFFERS: r"$^\dagger$", NOT_COMPARABLE: "$^*$"}
# A caption's sentences on the marks, each with the verdicts that call for it.
KEY = [
    ({MATCH, DIFFERS, NOT_COMPARABLE}, "Published values are in brackets."),
    ({DIFFERS}, r"$\dagger$ marks a miss."),
    ({NOT_COMPARABLE}, "$*$ marks a value that is not comparable."),
]
# The first characters that make a spreadsheet run a cell as a formula.
FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?")
ESTIMATE_WITH_ERROR = re.compile(r"(?P<estimate>-?[\d.]+) \((?P<error>[\d.]+)\)")

# Each entry of a table's row is our text, the paper's, and the verdict. The last two may be empty.
Row = list[tuple[str, str, str]]


def write_csv(path: str | Path, table: pd.DataFrame) -> None:
    guarded = table.astype(object).map(_guarded).rename(columns=_guarded)
    write_text(path, guarded.to_csv(index=False, lineterminator="\n"))


def _guarded(value: object) -> object:
    """A spreadsheet would run a cell such as ``=X`` as a formula; a leading apostrophe stops it."""
    if isinstance(value, str) and value.startswith(FORMULA_STARTS) and not NUMBER.fullmatch(value):
        return f"'{value}"
    return value


def latex(value: object) -> str:
    if pd.isna(value):
        return ""
    text = " ".join(str(value).split())
    parts = ESTIMATE_WITH_ERROR.fullmatch(text)
    if parts:
        return rf"${parts['estimate']}$ {{\scriptsize({parts['error']})}}"
    if NUMBER.fullmatch(text) and "e" not in text:
        return f"${text}$"
    return _escaped(text)


def _escaped(text: str) -> str:
    return "".join(map(_character, text))


def _character(character: str) -> str:
    if character in SYMBOLS:
        return SYMBOLS[character]
    if character.isascii() and character.isprintable():
        return character
    form = unicodedata.decomposition(character)
    parts = unicodedata.normalize("NFKD", character)
    if form.startswith("<sub>"):
        return rf"\textsubscript{{{_escaped(parts)}}}"
    if form.startswith("<super>"):
        return rf"\textsuperscript{{{_escaped(parts)}}}"
    if len(parts) == 2 and parts[0].isascii() and parts[1] in ACCENTS:
        return f"\\{ACCENTS[parts[1]]}{{{parts[0]}}}"
    return f"{{[}}U+{ord(character):04X}{{]}}"  # plain pdfLaTeX has no glyph for it


def write_latex(
    path: str | Path,
    table: dict[str, list],
    caption: str,
    name: str,
    booktabs: bool = False,
    labels: dict[str, str] | None = None,
) -> None:
    """``table`` is as from `records.compared`, and a row of one entry is a heading. ``labels`` has LaTeX for some texts.

    The file compiles alone, and works with \\input too. It does not float, so it may stand inside a float of the user's.
    """
    labels = labels or {}
    body = table["body"]
    width = len(table["header"])
    verdicts = {verdict for row in body for _, _, verdict in row if verdict}
    # A row with published values takes two lines.
    rows_per_page = LINES_PER_PAGE // 2 if verdicts else LINES_PER_PAGE
    top, middle, bottom = (r"\toprule", r"\midrule", r"\bottomrule") if booktabs else (r"\hline",) * 3
    alignment = _alignment(body, width)
    header = " & ".join(_entry(text, "", "", labels) for text in table["header"])

    lines = _preamble(booktabs)
    for start in range(0, len(body), rows_per_page):
        title = _caption(caption, name, verdicts) if start == 0 else r"\tablename~\thetable, continued"
        lines += [
            r"\begin{center}\begin{minipage}{\linewidth}\centering",
            title + r"\par\smallskip\footnotesize",
            rf"\begin{{tabular}}{{{alignment}}}{top}",
            rf"{header} \\ {middle}",
        ]
        lines += [_line(row, width, labels) for row in body[start : start + rows_per_page]]
        lines.append(bottom + r"\end{tabular}\end{minipage}\end{center}")
    lines.append(r"\hdcointend")
    write_text(path, "\n".join(lines) + "\n")


def _preamble(booktabs: bool) -> list[str]:
    """The lines that begin a document unless one has begun, and define \\hdcointend to match."""
    lines = [
        r"\expandafter\ifx\csname @nodocument\endcsname\relax \def\hdcointend{}\else",
        r"\documentclass{article}\setlength{\oddsidemargin}{-0.4in}\setlength{\textwidth}{7.1in}",
    ]
    if booktabs:
        lines.append(r"\usepackage{booktabs}")
    lines.append(r"\def\hdcointend{\end{document}}\begin{document}\fi")
    return lines


def _caption(caption: str, name: str, verdicts: set[str]) -> str:
    key = [sentence for needs, sentence in KEY if verdicts & needs]
    text = " ".join([latex(caption), *key])
    outside_a_float = r"\expandafter\def\csname @captype\endcsname{table}"
    return rf"{outside_a_float}\caption[{latex(name)}]{{{text}}}\label{{tab:{name}}}"


def _alignment(body: list[Row], width: int) -> str:
    """A letter for each column: "r" if it holds only numbers, with any errors in brackets, and otherwise "l"."""
    rows = [row for row in body if len(row) == width]
    if not rows:
        return "l" * width
    letters = ""
    for column in zip(*rows, strict=True):
        estimates = [text.partition(" (")[0] for text, _, _ in column]
        numeric = all(NUMBER.fullmatch(estimate) for estimate in estimates if estimate)
        letters += "r" if numeric else "l"
    return letters


def _line(row: Row, width: int, labels: dict[str, str]) -> str:
    entries = [_entry(ours, published, verdict, labels) for ours, published, verdict in row]
    if len(entries) == width:
        return " & ".join(entries) + r" \\"
    heading = entries[0]
    return rf"\noalign{{\smallskip}}\multicolumn{{{width}}}{{l}}{{\itshape {heading}}} \\"


def _entry(ours: str, published: str, verdict: str, labels: dict[str, str]) -> str:
    """Our text, with any published value below it."""
    if not published:
        return labels.get(ours) or latex(ours)
    mark = MARKS.get(verdict, "")
    stacked = rf"{latex(ours)}\\[-2pt]\scriptsize({latex(published)}){mark}\\[3pt]"
    return rf"\begin{{tabular}}[t]{{@{{}}r@{{}}}}{stacked}\end{{tabular}}"
