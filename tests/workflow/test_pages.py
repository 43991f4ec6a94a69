"""The notebooks run from their own folders, and the pages hold together: the snapshot, and a quick run if there is one."""

import json
import os
import subprocess
import sys
from urllib.parse import unquote

import numpy as np
import pandas as pd
import pytest
from bs4 import BeautifulSoup

import loopback
import plain
from checkout import Checkout
from pipeline.cache.digests import ROOT
from pipeline.pages import snippets

RESULTS = [
    folder
    for name in ("published", "quick")
    if (folder := ROOT / "results" / name).joinpath("notebooks/tutorial.html").exists()
]
# One template of each kind. The quick run executes them all, with the workflow's parameters.
TEMPLATES = [
    ROOT / f"notebooks/{name}.ipynb"
    for name in ("tutorial", "bgk", "dataset", "experiment", "league", "restyled")
]
# A paper's and a data set's notebook, from the snapshot.
EXECUTED = [folder / f"notebooks/{name}.ipynb" for folder in RESULTS[:1] for name in ("bgk", "us_macro")]


def to_copy(html):
    """The code that a page shows without running it."""
    return [block.get_text() for block in BeautifulSoup(html, "html.parser").select("pre.copy")]


def named(path):
    return path.relative_to(ROOT).as_posix()


@pytest.mark.skipif(not RESULTS, reason="the notebooks show results, and there are none")
@pytest.mark.parametrize("path", TEMPLATES + EXECUTED, ids=named)
def test_a_notebook_runs_in_its_own_folder(path, tmp_path):
    environment = {key: value for key, value in os.environ.items() if key not in ("PYTHONPATH", "MPLBACKEND")}
    environment |= {
        "PATH": os.pathsep.join([f"{sys.prefix}/bin", os.environ["PATH"]]),
        "https_proxy": f"http://127.0.0.1:{loopback.closed_port()}",  # no network
        "no_proxy": "",
        "IPYTHONDIR": str(tmp_path),
    }
    command = ["jupyter", "execute", path.name, "--output", str(tmp_path / "run")]
    done = subprocess.run(command, cwd=path.parent, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    cells = json.loads((tmp_path / "run.ipynb").read_bytes())["cells"]
    shown = ["".join(cell["source"]) for cell in cells if "show-code" in cell["metadata"].get("tags", [])]
    outputs = [output.get("data", {}) for cell in cells for output in cell.get("outputs", [])]
    shown += to_copy("".join(line for data in outputs for line in data.get("text/html", [])))
    assert any("import hdcoint" in code for code in shown) == (path.stem != "restyled")
    assert "image/png" in json.dumps(cells)


@pytest.mark.parametrize("folder", RESULTS, ids=named)
def test_pages_need_nothing_else_and_their_links_lead_somewhere(folder):
    paths = [folder / "index.html", *folder.glob("notebooks/*.html")]
    pages = {path: BeautifulSoup(path.read_bytes(), "html.parser") for path in paths}
    for path, page in pages.items():
        assert page.select("nav.site a") and page.select("nav.contents a"), path
        assert not page.select('script, link[rel="stylesheet"], img:not([src^="data:"])'), path
        assert "$" not in page.main.get_text(), path  # all mathematics is rendered
        for link in page.select("a[href]"):
            file, _, anchor = unquote(link["href"]).partition("#")
            target = (path.parent / file).resolve() if file else path
            assert target.exists() and (not anchor or pages[target].find(id=anchor)), (path, link)


@pytest.mark.parametrize("path", sorted(ROOT.glob("notebooks/*.ipynb")), ids=named)
def test_shown_code_needs_no_hidden_cell(path):
    cells = json.loads(path.read_bytes())["cells"]
    shown = ["".join(cell["source"]) for cell in cells if "show-code" in cell["metadata"].get("tags", [])]
    command = [sys.executable, "-m", "ruff", "check", "--isolated", "--select", "F821", "-"]
    done = subprocess.run(command, input="\n".join(shown), capture_output=True, text=True)
    assert done.returncode == 0, done.stdout


def test_a_value_that_is_written_out_is_the_same_value():
    value = {"cap": [float("inf"), -float("inf")], "text": "inf Γ₁ " * 30, "grid": list(range(60))}
    found = {}
    exec(snippets.assignment("copy", value), found)
    assert found["copy"] == value


def test_the_calls_on_a_data_sets_page_give_its_stored_numbers(tmp_path, monkeypatch):
    spec = {"path": "a.csv", "k": 2, "r": 2, "level": 0.1, "reps": 39, "fdr": True}
    checkout = Checkout(tmp_path / "home", seed=5, datasets={"mine": spec})
    levels = plain.random_walks(4, 150)
    levels[:, 0] = levels[:, 1] + np.random.default_rng(1).standard_normal(151)
    pd.DataFrame(levels).add_prefix("S").to_csv(checkout.folder / "a.csv", index=False)
    checkout.run("results/quick/notebooks/mine.html")

    monkeypatch.chdir(checkout.folder / "results/quick/notebooks")
    loading, *blocks = to_copy(checkout.read("notebooks/mine.html"))
    names = {}
    exec(loading, names)
    calls = [line for block in blocks for line in block.splitlines()]
    panel, relations, pairs, baskets, published, rank, checks = (eval(call, names) for call in calls)
    stored = json.loads(checkout.read("empirical/mine/analysis.json"))
    ours = stored["check"]
    assert (panel.stat, relations.rank) == (pytest.approx(ours["panel"]["stat"]), ours["rank"])
    assert list(pairs.pairs["qvalue"]) == [pair["qvalue"] for pair in ours["pairs"]]
    assert list(baskets.baskets["pvalue"]) == [basket["pvalue"] for basket in ours["baskets"]]
    assert (published.stat, published.pvalue) == pytest.approx(
        (stored["verdict"]["stat"], stored["verdict"]["pvalue"])
    )
    assert list(rank.tests["pvalue"]) == stored["rank"]["tests"]["pvalue"]
    assert checks.wachter_pvalue == stored["diagnostics"]["wachter_pvalue"]


def test_the_snapshot_is_small():
    assert sum(path.stat().st_size for path in ROOT.glob("results/published/**/*")) < 18e6
