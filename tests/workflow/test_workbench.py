"""What a researcher adds from the config: the worked chapter, notebooks and rules, and partial runs."""

import json
import re
import shutil
import subprocess

import nbformat
import pandas as pd
import pytest
from bs4 import BeautifulSoup

import plain
from checkout import SMALL, Checkout
from pipeline.cache import digests
from pipeline.cache.digests import ROOT
from pipeline.config.validation import NOTEBOOKS
from pipeline.jobs import data as data_jobs
from pipeline.layout import Layout
from pipeline.pages import experiment_page, own_page
from pipeline.pages.dataset_page import DatasetPage
from pipeline.pages.stored import Page
from shipped import SHIPPED, resolve


def links(checkout, page, within="body"):
    return [
        link["href"] for link in BeautifulSoup(checkout.read(page), "html.parser").select(f"{within} a[href]")
    ]


def test_the_worked_chapter_beside_a_paper(tmp_path):
    exhibits = {name: SHIPPED["exhibits"][name] for name in ("ow19_fig1", "bg22_table2")}
    exhibits["ow19_mine"] = {"kind": "rates", "experiments": ["mine"], "x": "N", "caption": "Of my own."}
    experiments = {name: SHIPPED["experiments"][name] for name in exhibits["bg22_table2"]["experiments"]}
    checkout = Checkout(tmp_path / "a b", experiments=experiments | {"mine": SMALL}, exhibits=exhibits)
    shutil.copytree(ROOT / "docs/example/chapter", checkout.folder / "thesis")
    checkout.edit(
        "thesis/chapter.ipynb",
        'results = \\"../../../results/paper\\"',
        "from pathlib import Path\\nresults = Path('..') / 'a'",
    )
    checkout.edit(
        "thesis/chapter.ipynb",
        "import seaborn as sns",
        "import chapter\\nimport seaborn as sns\\nassert results.is_dir()",
    )

    checkout.run("--config", "only=ow19")
    assert 'id="ow19_mine"' in checkout.read("notebooks/ow19.html")
    assert "experiments/mine/notebook.html" in links(checkout, "index.html")
    assert "bg22_table2,,,,,not run" in checkout.read("scorecard_reasons.csv")
    scorecard = checkout.read("scorecard.csv")
    executed = checkout.stamps("results/quick/notebooks/ow19.ipynb")

    checkout.edit("config.yaml", "seed: 0\n", "seed: 0\ninclude: [thesis/chapter.yaml]\n")
    checkout.run("--config", "only=chapter")
    assert checkout.read("scorecard.csv") == scorecard
    front = links(checkout, "index.html")
    assert {
        "notebooks/chapter.html",
        "chapter/efficiency.csv",
        "figures/fair_power.csv",
        "figures/ow19_fig1.csv",
    } <= set(front)
    assert [
        link for link in front if not (checkout.folder / "results/quick" / link.partition("#")[0]).exists()
    ] == []
    assert "Exhibits: bg22_table2." in checkout.read("index.html")
    for page in ("notebooks/ow19.html", "notebooks/chapter.html"):
        assert {"../notebooks/ow19.html", "../notebooks/chapter.html"} <= set(
            links(checkout, page, "nav.site")
        )
    assert checkout.stamps("results/quick/notebooks/ow19.ipynb") == executed
    assert checkout.planned("--config", "only=chapter,ow19") == {"front_page", "all"}

    page = BeautifulSoup(checkout.read("notebooks/chapter.html"), "html.parser")
    assert (len(page.select("img")), len(page.select("table")), bool(page.math)) == (2, 2, True)
    assert 'palette = \\"colorblind\\"' in checkout.read("notebooks/chapter.ipynb")
    assert str(tmp_path) not in checkout.read("notebooks/chapter.ipynb")
    assert pd.read_csv(checkout.folder / "results/quick/chapter/efficiency.csv")["OLS"].tolist() == [1] * 4
    if shutil.which("pdflatex"):
        for table in ("tables/slope_coverage.tex", "experiments/slopes/table.tex"):
            command = ["pdflatex", "-halt-on-error", checkout.folder / "results/quick" / table]
            subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)

    # Saving the notebook with outputs changes nothing, and an edit of its text reruns it alone.
    checkout.edit("thesis/chapter.ipynb", '"execution_count": null', '"execution_count": 7')
    assert checkout.planned("--config", "only=chapter") == set()
    checkout.edit("thesis/chapter.ipynb", "## Bias", "## The bias")
    assert checkout.planned("--config", "only=chapter") == {"own_notebook", "front_page", "all"}

    # The page of a result whose function has changed is out of date, although its own files are as they were.
    checkout.edit("thesis/chapter.ipynb", "## The bias", "## Bias")
    checkout.edit("thesis/chapter.py", "SLOPE = 0.8", "SLOPE = 0.7")
    checkout.run("--config", "only=ow19_fig1")
    assert not {"notebooks/chapter.html", "figures/fair_power.csv"} & set(links(checkout, "index.html"))
    assert "notebooks/ow19.html" in links(checkout, "index.html")


def test_only_our_templates_count_as_our_code():
    assert set(digests.TEMPLATES) == {*NOTEBOOKS, "dataset", "experiment"}


def test_every_rule_has_a_description():
    text = "".join(
        path.read_text(encoding="utf-8") for path in [ROOT / "Snakefile", *ROOT.glob("workflow/rules/*.smk")]
    )
    first_lines = re.findall(r"^(?:rule|checkpoint) \w+:\n(.*)", text, re.M)
    assert len(first_lines) > 20
    assert [line for line in first_lines if not line.startswith('    """')] == []


@pytest.mark.parametrize(
    ("sources", "tagged"),
    [
        (["import os", "results = '..'\ncolour = [1]", "print(results)"], [1]),
        (["from pathlib import Path\nresults = Path('a')", "%time 1\ncolour = 'red'"], [1]),
        (["results = Path('..') / 'results'", "colour: str = 'red'"], [1]),
        (["colour = 'red'\nif True:\n    %time 1"], [0]),
        (["results, colour = os.path.join('..', 'a'), f(1)"], [0]),
        (["results = Path(results) / 'a'", "results = model.fit(method='a')"], []),
        (["results = []", "results = fit(colour)"], []),
        (["results = '..'\nprint(results)"], None),
        (["print(colour)", "colour = 'red'"], None),
    ],
)
def test_a_notebooks_own_defaults_never_override_the_runs(sources, tagged):
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, sources)))
    if tagged is None:
        with pytest.raises(ValueError, match="would override the workflow's value"):
            own_page._tag_defaults(notebook, ["results", "colour"], "a.ipynb")
    else:
        own_page._tag_defaults(notebook, ["results", "colour"], "a.ipynb")
        assert [index for index, cell in enumerate(notebook.cells) if cell.metadata.get("tags")] == tagged


def test_an_experiments_notebook_stops_on_an_edited_parameter(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "config.yaml").write_text(json.dumps({"seed": 0, "experiments": {"a": SMALL}}))
    experiment_page.check_stored("a", SMALL, 0)
    with pytest.raises(
        ValueError, match=r"rates.csv.* no longer fit: they were made with grid = {'N': \[5, 8\]"
    ):
        experiment_page.check_stored("a", SMALL | {"grid": {"N": [9], "T": [60]}}, 0)
    with pytest.raises(ValueError, match="made with seed = 0"):
        experiment_page.check_stored("a", SMALL, 1)


def test_a_data_sets_files_are_of_all_dates_and_its_page_follows_its_parameters(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(Page, "chosen", None)
    levels = plain.random_walks(4, 300)
    levels[:, 0] = (
        levels[:, 1] + plain.random_walks(1, 301, seed=1)[1:, 0] - plain.random_walks(1, 301, seed=1)[:-1, 0]
    )
    pd.DataFrame(levels).add_prefix("S").to_csv("a.csv", index=False)
    entry = {"path": "a.csv", "reps": 199, "level": 0.01, "fdr": True, "holdout": 0.4}
    layout = Layout(resolve({"datasets": {"a": entry}}), "quick")
    data_jobs.panel(layout, "a", layout.panel("a"), layout.panel_checksum("a"))
    data_jobs.analyse(layout, "a", layout.analysis("a"), *layout.empirical_tables("a"))

    page = DatasetPage("a", "results/quick", k=1, level=0.01, reps="stored")
    whole = page.analysis["all_dates"]
    pairs = pd.read_csv("results/quick/empirical/a/pairs.csv")
    assert pairs["hedge_ratio"].tolist() == pytest.approx([pair["hedge_ratio"] for pair in whole["pairs"]])
    assert pairs["qvalue"].tolist() == pytest.approx([pair["qvalue"] for pair in whole["pairs"]])
    assert pd.read_csv("results/quick/empirical/a/relations.csv").shape == (4, 1 + whole["rank"]) == (4, 2)
    assert not page.edited
    assert page._placebo_spec()["tests"][1]["reps"] == 199

    edited = DatasetPage("a", "results/quick", k=3, level=0.1, reps=39, holdout=None).analysis
    assert (edited["verdict"]["k"], edited["check"]["level"], edited["check"]["reps"]) == (3, 0.1, 39)
    assert "all_dates" not in edited
