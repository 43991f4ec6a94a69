"""Tables as CSV and as LaTeX, in which users' text stays text."""

import re
import unicodedata
from pathlib import Path

import pandas as pd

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
LINES_PER_PAGE = 40
# A caption's sentences on the marks, each with the verdicts that call for it.
KEY = [
    ({"match", "differs", "not comparable"}, "Published values are in brackets."),
    ({"differs"}, r"$\dagger$ marks a miss."),
    ({"not comparable"}, "$*$ marks a value that is not comparable."),
]


def write_csv(path: str | Path, table: pd.DataFrame) -> None:
    """A spreadsheet would run a cell such as ``=X`` as a formula; a leading apostrophe stops it."""

    def guard(value: object) -> object:
        risky = isinstance(value, str) and re.match(r"[=+\-@\t\r]", value) and not _is_number(value)
        return f"'{value}" if risky else value

    write_text(
        path, table.astype(object).map(guard).rename(columns=guard).to_csv(index=False, lineterminator="\n")
    )


def _is_number(text: str) -> bool:
    return bool(re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?", text))


def latex(value: object) -> str:
    text = "" if pd.isna(value) else " ".join(str(value).split())
    if found := re.fullmatch(r"(-?[\d.]+) \(([\d.]+)\)", text):  # an estimate and its error
        return rf"${found[1]}$ {{\scriptsize({found[2]})}}"
    return f"${text}$" if _is_number(text) and "e" not in text else "".join(map(_character, text))


def _character(character: str) -> str:
    if character in SYMBOLS or (character.isascii() and character.isprintable()):
        return SYMBOLS.get(character, character)
    form, parts = unicodedata.decomposition(character), unicodedata.normalize("NFKD", character)
    if form.startswith(("<sub>", "<super>")):
        script = "textsubscript" if form.startswith("<sub>") else "textsuperscript"
        return f"\\{script}{{{''.join(map(_character, parts))}}}"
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

    def entry(ours: str, published: str = "", verdict: str = "") -> str:
        if not published:
            return (labels or {}).get(ours) or latex(ours)
        mark = {"differs": r"$^\dagger$", "not comparable": "$^*$"}.get(verdict, "")
        stacked = rf"{latex(ours)}\\[-2pt]\scriptsize({latex(published)}){mark}\\[3pt]"
        return rf"\begin{{tabular}}[t]{{@{{}}r@{{}}}}{stacked}\end{{tabular}}"

    def line(row: list[tuple[str, str, str]]) -> str:
        if len(row) == len(header):
            return " & ".join(entry(*each) for each in row) + r" \\"
        return rf"\noalign{{\smallskip}}\multicolumn{{{len(header)}}}{{l}}{{\itshape {entry(*row[0])}}} \\"

    header, body = table["header"], table["body"]
    verdicts = {verdict for row in body for _, _, verdict in row} - {""}
    key = "".join(f" {text}" for needs, text in KEY if verdicts & needs)
    step = LINES_PER_PAGE // (2 if verdicts else 1)
    columns = zip(*(row for row in body if len(row) == len(header)), strict=True)
    numeric = [all(_is_number(text.partition(" (")[0] or "0") for text, _, _ in column) for column in columns]
    alignment = "".join("r" if each else "l" for each in numeric or [False] * len(header))
    top, middle, bottom = (r"\toprule", r"\midrule", r"\bottomrule") if booktabs else (r"\hline",) * 3
    lines = [
        r"\expandafter\ifx\csname @nodocument\endcsname\relax \def\hdcointend{}\else",
        r"\documentclass{article}\setlength{\oddsidemargin}{-0.4in}\setlength{\textwidth}{7.1in}",
        *([r"\usepackage{booktabs}"] if booktabs else []),
        r"\def\hdcointend{\end{document}}\begin{document}\fi",
    ]
    title = r"\expandafter\def\csname @captype\endcsname{table}"
    title += rf"\caption[{latex(name)}]{{{latex(caption)}{key}}}\label{{tab:{name}}}"
    for start in range(0, len(body), step):
        lines += [
            r"\begin{center}\begin{minipage}{\linewidth}\centering",
            (r"\tablename~\thetable, continued" if start else title) + r"\par\smallskip\footnotesize",
            rf"\begin{{tabular}}{{{alignment}}}{top}",
            " & ".join(map(entry, header)) + rf" \\ {middle}",
            *map(line, body[start : start + step]),
            bottom + r"\end{tabular}\end{minipage}\end{center}",
        ]
    write_text(path, "\n".join([*lines, r"\hdcointend", ""]))
