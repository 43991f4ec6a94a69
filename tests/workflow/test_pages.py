"""The notebooks run from their own folders, and the pages hold together: the snapshot, and a quick run if there is one."""

import json
import os
import subprocess
import sys
from urllib.parse import unquote

import pytest
from bs4 import BeautifulSoup

import loopback
from pipeline.cache.digests import ROOT
from pipeline.pages import execution

RESULTS = [
    folder
    for name in ("published", "quick")
    if (folder := ROOT / "results" / name).joinpath("notebooks/tutorial.html").exists()
]
EXECUTED = [folder / f"notebooks/{name}.ipynb" for folder in RESULTS for name in ("bgk", "us_macro")]


def named(path):
    return path.relative_to(ROOT).as_posix()


@pytest.mark.skipif(not RESULTS, reason="the notebooks show results, and there are none")
@pytest.mark.parametrize("path", [*sorted(ROOT.glob("notebooks/*.ipynb")), *EXECUTED], ids=named)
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
    shown = [cell for cell in cells if "show-code" in cell["metadata"].get("tags", [])]
    assert any("hdcoint." in "".join(cell["source"]) for cell in shown)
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
    cells = [
        (cell["metadata"].get("tags", []), "".join(cell["source"]))
        for cell in json.loads(path.read_bytes())["cells"]
    ]
    parameters = {}
    exec(next(source for tags, source in cells if "parameters" in tags), {}, parameters)
    shown = "\n".join(
        execution._written_out(source, parameters) for tags, source in cells if "show-code" in tags
    )
    command = [sys.executable, "-m", "ruff", "check", "--isolated", "--select", "F821", "-"]
    done = subprocess.run(command, input=shown, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout


def test_a_parameter_that_is_written_out_keeps_its_value():
    value, found = {"cap": [float("inf"), -float("inf")], "text": "inf Γ₁"}, {}
    exec(execution._written_out("copy = options", {"options": value}), found)
    assert found["copy"] == value


def test_the_snapshot_is_small():
    assert sum(path.stat().st_size for path in ROOT.glob("results/published/**/*")) < 15e6
