"""Run every example in the README and the docs, in a folder that holds only prices.csv."""

import doctest
import re
import runpy
import shlex
import shutil

import matplotlib as mpl
import numpy as np
import pandas as pd
import pytest
import yaml

import hdcoint
import plain
from hdcoint import cli
from pipeline.cache.digests import ROOT
from pipeline.config import layers, sections, validation
from shipped import SHIPPED

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
CHAPTER = (ROOT / "docs/example/chapter/chapter.yaml").read_text(encoding="utf-8").splitlines()


def blocks(language):
    return [
        pytest.param(text, id=f"{page.stem}-{index}")
        for page in PAGES
        for index, text in enumerate(
            re.findall(rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.M | re.S)
        )
    ]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    mpl.use("agg")
    names = [f"S{i:02}" for i in range(1, 21)]
    prices = 100 * np.exp(plain.random_walks(20, 399) / 100)
    pd.DataFrame(prices, pd.date_range("2020-01-01", periods=400, name="date"), names).to_csv(
        tmp_path / "prices.csv"
    )
    shutil.copytree(ROOT / "docs/example", tmp_path / "docs/example")
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("code", blocks("python"))
def test_python_examples(code, capsys):
    exec(code, {})
    assert capsys.readouterr().out


@pytest.mark.parametrize("session", blocks("console"))
def test_command_examples(session, capsys):
    commands = re.findall(r"^\$ hdcoint (.*)", session, re.M)
    assert commands
    assert [cli.main(shlex.split(command, comments=True)) for command in commands] == [0] * len(commands)
    if shown := [line for line in session.splitlines() if not line.startswith("$")]:
        assert capsys.readouterr().out.splitlines() == shown


@pytest.mark.parametrize("text", blocks("yaml"))
def test_config_examples(text, monkeypatch):
    """An example that is a part of the worked chapter is checked by that chapter's own test."""
    if all(line in CHAPTER for line in text.splitlines()):
        return
    monkeypatch.chdir(ROOT)
    added = layers.of_sources(layers.Layer(yaml.safe_load(text)))
    data = layers.Layer(SHIPPED | {"experiments": {}, "exhibits": {}})
    config = validation.resolve([data, *added])
    for section in sections.ENTRIES:
        entries = added[-1].values.get(section) or {}
        assert [name in config[section] for name in entries] == [
            entry is not None for entry in entries.values()
        ]


@pytest.mark.parametrize("name", hdcoint.__all__)
def test_a_public_function_has_an_example_that_runs_and_references(name):
    function = getattr(hdcoint, name)
    (example,) = doctest.DocTestFinder().find(function, globs={})
    failed, attempted = doctest.DocTestRunner().run(example)
    assert (failed, attempted > 1, "References\n" in function.__doc__) == (0, True, True)


def test_the_api_page_is_current():
    generator = runpy.run_path(str(ROOT / "docs/make_api.py"))
    assert generator["page"]() == generator["PAGE"].read_text(encoding="utf-8"), "Run python docs/make_api.py"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_reliability_page_has_the_benchmarks_tables():
    generator = runpy.run_path(str(ROOT / "docs/make_reliability.py"))
    text = generator["PAGE"].read_text(encoding="utf-8")
    tables = {match[1]: match[0] for match in generator["TABLE"].finditer(text)}
    stored = {path.stem for path in (ROOT / "benchmarks/results").glob("*.csv")}
    assert tables.keys() == stored | generator["FROM_EXPERIMENTS"].keys()
    for name in stored:
        assert tables[name] == generator["page"](tables[name], None), "Run python docs/make_reliability.py"
