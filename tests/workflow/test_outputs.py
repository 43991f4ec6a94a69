"""Scoring, the CSV and LaTeX writers, and the factor methods."""

import csv
import io
import shutil
import subprocess
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from bs4 import BeautifulSoup
from matplotlib.figure import Figure
from PIL import Image
from statsmodels.tsa.stattools import adfuller

import hdcoint
import plain
from exhibits import factors
from exhibits.values import Entry, Value
from hdcoint.plots.spectra import plot_spectrum
from papers import claims, findings, records, scorecard, scoring
from papers.scoring import Claim
from pipeline import files
from pipeline.cache.digests import ROOT
from pipeline.outputs import export, latex_table, latex_text, marked_maths, palette, pictures
from pipeline.pages.exhibit_html import exhibit

NAMES = [
    "<b>",
    "A&B_1",
    "=X",
    r"\input{x} 5% #1 $a^~",
    "[1]",
    "*",
    "Γ₁ χ² é 日本 Šidák Erdős Ł ≈ ½",
    "-1+2",
    "@a",
]


def score(published, value, draws="", stated=""):
    row = {"published": published, "draws": draws, "stated_error": stated, "comparable": "yes"}
    (found,) = scoring.score_numbers({"cell": row}, {"cell": value})
    return float(found["tolerance"]), found["verdict"]


def test_the_tolerance_rule():
    assert score("-0.28", Value(-0.2777)) == (0.005, "match")
    assert score("-0.280", Value(-0.2777)) == (0.0005, "differs")
    assert score("12.3", Value(12.44), stated="0.1") == (0.15, "match")
    assert score("1.00", Value(1.3, spread=1, draws=400), draws="400") == (
        pytest.approx(0.005 + 4 * 0.005**0.5, abs=1e-3),
        "differs",
    )
    # Two rates of 5% from 10,000 draws each differ with a standard error of 0.308 points.
    assert score("5.00", Value.share(0.05, 10_000), draws="10000") == (pytest.approx(1.24), "match")


def test_a_quantile_has_the_textbook_error():
    sample = np.random.default_rng(0).standard_normal(200_000)
    assert Value.quantile(sample, 0.975).spread == pytest.approx(2.67, rel=0.08)


@pytest.mark.parametrize(
    ("value", "relation", "verdict"),
    [
        (7.3, "≤", "match"),
        (7.5, "≤", "differs"),
        (9, "≥", "match"),
        (6.5, "≥", "differs"),
        (6.5, "=", "differs"),
    ],
)
def test_claims(value, relation, verdict):
    assert scoring.score_claim(Claim("x", Value(value, 1, 100), relation, 7), "§1")["verdict"] == verdict


def test_a_claim_is_named_as_our_bound():
    row = scoring.score_claim(Claim("gap", 0.05, "≤", 0.1), "§5.1")
    assert (row["kind"], row["cell"]) == ("claim", "gap; our bound for §5.1: at most 0.1")


@pytest.mark.parametrize(
    ("verdicts", "expected"),
    [
        ("", "nothing to score"),
        ("nn", "not comparable"),
        ("mn", "reproduces"),
        ("mpp", "reproduces, but for 2 misprints"),
        ("m" * 9 + "dn", "mostly reproduces"),
        ("m" * 8 + "dn", "partly reproduces"),
        ("dn", "does not reproduce"),
    ],
)
def test_an_exhibits_verdict(verdicts, expected):
    kinds = {
        "m": ("match", "no"),
        "d": ("differs", "no"),
        "n": ("not comparable", "no"),
        "p": ("differs", "yes"),
    }
    rows = pd.DataFrame([kinds[letter] for letter in verdicts], columns=["verdict", "misprint"], dtype=str)
    rows = rows.assign(exhibit="a", changed="", reading="text")
    assert scorecard.verdict(rows) == expected
    assert scorecard.falls_short(rows) == ("d" in verdicts)


def test_the_misprints_are_the_rows_whose_reason_says_so():
    scores = scorecard.gather((ROOT / "results/published/tables").glob("*.json"))
    explained = scores[scores["reason"].str.contains("misprint")]
    assert len(explained) == 2
    assert scorecard.misprints(scores).equals(explained)


@pytest.mark.parametrize(
    ("sizes", "verdict"),
    [((9, 7, 6, 5.6, 5.4, 5.3), "match"), ((20,) * 6, "differs"), ((6, 6, 6.2, 6.5, 6.5, 6.6), "differs")],
)
def test_the_claim_that_size_tends_to_the_level_can_fail(sizes, verdict):
    curve = [
        SimpleNamespace(cell=SimpleNamespace(n=n), rate=size / 100, stat=range(20_000))
        for n, size in enumerate(sizes)
    ]
    (claim,) = claims.bg22._tends_to_level(SimpleNamespace(groups=lambda axes: {"T/N = 4": curve}))
    assert scoring.score_claim(claim, "§5.1")["verdict"] == verdict


def test_the_front_pages_sizes_go_by_method():
    tests = [{"method": "bykhovskaya_gorin", "label": "a"}, {"method": "johansen", "label": "b"}]
    rates = pd.DataFrame(
        {"N": [5, 5, 20, 20], "test": list("abab"), "rejection_rate": [0.05, 0.06, 0.07, 0.97]}
    )
    assert (
        "97% of the panels of 20 series. Bykhovskaya and Gorin's stays between 5.0% and 7.0%"
        in findings.sizes(rates, tests)
    )
    assert findings.sizes(rates, tests[:1]) == ""


def test_a_table_shows_the_published_value_and_marks_a_miss(tmp_path):
    table = pd.DataFrame({"<b>": ["<i>"], "a": [Entry("5.44", "one")], "b": [Entry("9.00", "two")]})
    printed = {
        cell: {"published": "5.45", "draws": "", "stated_error": "0.1", "comparable": "yes"}
        for cell in ("one", "two")
    }
    rows = scoring.score_numbers(printed, {"one": Value(5.44), "two": Value(9)})
    record = {
        "caption": "Size.",
        "command": "snakemake",
        "rows": rows,
        "table": records.compared(table, records.rows_by_entry(table, rows)),
    }
    files.write_json(path := tmp_path / "tables/bg22_table2.json", record)
    page = BeautifulSoup(exhibit(path, "../"), "html.parser")
    assert page.figure.contents[0].get_text() == "BG22 Table 2. Size."
    assert [cell.get_text() for cell in page.table.find_all("td")] == [
        "<i>",
        "5.44 (5.45)",
        "9.00 (5.45)\xa0✗",
    ]
    assert [a["href"] for a in page.find_all("a")] == [
        f"../tables/bg22_table2.{end}" for end in ("csv", "tex", "yaml")
    ]
    assert page.details.table

    # The miss's reason names another table, which is a link where the page has it.
    rows[1]["cell"] = "LR, N = 5"
    files.write_json(path, record)
    page = BeautifulSoup(exhibit(path, "../", beside=["bg22_table2_inferred"]), "html.parser")
    assert [(a["href"], a.text) for a in page.select("li a")] == [
        ("#bg22_table2_inferred", "bg22_table2_inferred")
    ]


@pytest.mark.parametrize(("beyond", "bars"), [(0.003, 0), (0.2, 1)])
def test_only_a_true_outlier_gets_a_bar_of_its_own(beyond, bars):
    law = hdcoint.wachter(2, 9)
    edge = law.support()[1]
    ax = plot_spectrum(np.r_[edge + beyond, law.ppf(np.linspace(0.99, 0.01, 49))], law, Figure().subplots())
    assert sum(bar.get_x() > edge - 1e-9 and bar.get_height() > 0 for bar in ax.patches) == bars
    assert sum(bar.get_width() * bar.get_height() for bar in ax.patches) == pytest.approx(1)


def test_a_palette_keeps_white_and_stays_close():
    colours = (
        np.random.default_rng(0)
        .choice([255, 255, 250, 0, 114], (40, 40, 1))
        .astype("uint8")
        .repeat(3, axis=2)
    )
    Image.fromarray(colours).save(buffer := io.BytesIO(), "png")
    reduced = np.asarray(Image.open(io.BytesIO(palette.reduced(buffer.getvalue(), "paper"))).convert("RGB"))
    assert (reduced[colours == 255] == 255).all()
    assert abs(reduced.astype(int) - colours).max() <= 255 / (palette.SHADES - 1) / 2


def test_a_palette_keeps_the_hue_of_an_area():
    Image.new("RGB", (40, 40), (178, 204, 229)).save(buffer := io.BytesIO(), "png")
    reduced = Image.open(io.BytesIO(palette.reduced(buffer.getvalue(), "paper"))).convert("RGB")
    assert reduced.getpixel((20, 20)) == (178, 204, 229)


def test_a_figure_is_saved_at_the_resolution_of_its_layout(tmp_path):
    figure = Figure((6, 3), layout="constrained")
    figure.subplots().plot([0, 1])
    pictures.save(figure, "paper", str(tmp_path / "wide.png"), for_phone=str(tmp_path / "narrow.png"))
    assert Image.open(tmp_path / "wide.png").width == 6 * 150
    assert Image.open(tmp_path / "narrow.png").width == 4 * 130


def test_a_rows_numbers_keep_their_names_on_a_phone(tmp_path):
    table = pd.DataFrame({"N": [20], "process": ['"<b>'], "ρ": [0.5], "rate": Entry("4.5", "x")})
    record = {"caption": "", "command": "", "rows": [], "table": records.compared(table, {})}
    files.write_json(tmp_path / "mine.json", record)
    first = BeautifulSoup(exhibit(tmp_path / "mine.json", ""), "html.parser").td
    shown = f"{first['data-label']}{first.string}, {first['data-also']}"
    assert " ".join(shown.split()) == 'N = 20, "<b>, ρ = 0.5'


def test_csv_cells_are_never_formulas(tmp_path):
    export.write_csv(tmp_path / "t.csv", pd.DataFrame({"=name": NAMES, "text": "-1.5", "number": -2.0}))
    header, *rows = csv.reader((tmp_path / "t.csv").read_text(encoding="utf-8").splitlines())
    assert header[0] == "'=name"
    assert [row[0] for row in rows] == [f"'{name}" if name[0] in "=-@" else name for name in NAMES]
    assert rows[0][1:] == ["-1.5", "-2.0"]


def test_latex_escapes():
    assert latex_text.entry("A&B_1 <b> 5%") == r"A\&B\_1 $<$b$>$ 5\%"
    assert latex_text.entry(r"\x{é₁}") == r"\textbackslash{}x\{\'{e}\textsubscript{1}\}"
    assert latex_text.entry("Šidák Łoś") == r"\v{S}id\'{a}k \L{}o\'{s}"
    assert latex_text.entry("-0.5") == "$-0.5$"
    assert (
        latex_text.entry("4.07e-12 (1.2e-13)") == r"$4.07\times10^{-12}$ {\scriptsize($1.2\times10^{-13}$)}"
    )


def test_a_caption_has_mathematics_only_where_it_is_marked():
    caption = r"$5 or $6 <b> \(\hat β_1 < \text{<i>}\) a_b."
    assert latex_text.caption(caption) == r"\$5 or \$6 $<$b$>$ $\hat \beta _1 < \text{<i>}$ a\_b."
    page = BeautifulSoup(marked_maths.as_html(caption), "html.parser")
    assert not page.select("b, i")
    assert page.math.mover.mi.string == "β"
    page.math.decompose()
    assert page.get_text() == "$5 or $6 <b>  a_b."
    assert latex_text.caption(r"\(5% + 6\%\)") == r"$5\% + 6\%$"
    assert BeautifulSoup(marked_maths.as_html(r"\(5%\)"), "html.parser").get_text() == "5%"
    assert latex_table.Caption("Size vs. N, as in Fig. 2. More.").short == "Size vs. N, as in Fig. 2"
    assert latex_table.Caption(r"Bias of \(a. B\) at 0.5. More.", "BG22 Table 2").short == (
        r"BG22 Table 2. Bias of \(a. B\) at 0.5"
    )


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_latex_compiles_alone_and_as_input(tmp_path):
    table = pd.DataFrame({"a_b": NAMES * 10, "%": Entry("-1.5", "x", printed=("-1.5e-09", "2e-10"))})
    body = records.compared(table, {"x": {"published": "-1.4", "verdict": "differs"}})
    caption = latex_table.Caption(r"Of \(x \in [0, λ]\) and αΩ. Then " + " ".join(NAMES))
    latex_table.write(tmp_path / "t.tex", body, caption, "my_t", {})
    latex_table.write(tmp_path / "floats.tex", body, caption, "floats", {"float": True})
    (tmp_path / "paper.tex").write_text(
        r"\documentclass{article}\begin{document}\listoftables\input{t}\begin{table}\input{t}\end{table}"
        r"\input{floats}\typeout{AFTER}\end{document}"
    )
    for name in ("t", "floats", "paper", "paper"):
        done = subprocess.run(
            ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", name],
            cwd=tmp_path,
            capture_output=True,
        )
        assert done.returncode == 0, done.stdout.decode(errors="replace")
    assert b"AFTER" in done.stdout
    assert r"\newlabel{tab:my_t}{{1}" in (tmp_path / "paper.aux").read_text()
    assert r"Of $x \in [0, \lambda ]$ and $\alpha $$\Omega $}" in (tmp_path / "paper.lot").read_text()


@pytest.mark.filterwarnings("ignore::FutureWarning")
def test_adf_against_statsmodels():
    x = plain.random_walks(3, 100)
    assert factors.adf(x.T, 2) == pytest.approx([adfuller(series, 2, "n", None)[0] for series in x.T])


def test_factor_methods_on_a_factor_model():
    rng = np.random.default_rng(0)
    common = 5 * plain.random_walks(2, 300, seed=1) @ rng.standard_normal((2, 100))
    noise = rng.standard_normal((301, 100))
    assert factors.ipc1(common + noise, 8) == 2
    assert factors.panic(np.diff(common + noise, axis=0), "ours").mean() > 0.8
    walks = rng.standard_normal((30, 300, 100)) + np.diff(common, axis=0)
    assert factors.panic(walks, "ours").mean() == pytest.approx(0.05, abs=0.02)
