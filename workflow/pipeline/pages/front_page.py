"""The front page, and the README that stands for it on a code host."""

from collections.abc import Collection
from pathlib import Path
from typing import Any

import pandas as pd

from hdcoint.analysis import disagree, on_all_dates
from papers import findings, references, scorecard
from pipeline import selection
from pipeline.config.validation import notebook_of
from pipeline.datasets import downloads
from pipeline.files import read_json
from pipeline.layout import Layout
from pipeline.league import entrants
from pipeline.pages import site
from pipeline.pages.exhibit_html import exhibit

# The two exhibits that the page puts into sentences.
SIZES = "tutorial_size"
APPLICATIONS = "robustness_applications"
# The heading of each of our verdicts on a data set.
VERDICTS = {"evidence": "Evidence", "mixed": "Mixed evidence", "none": "No evidence"}


def _titles(layout: Layout, missing: Collection[str]) -> dict[str, str]:
    """The title of each notebook: first those of the topics, and then those of the data sets."""
    titles = {
        name: read_json(layout.template(name))["metadata"]["title"] for name in selection.topics(layout)
    }
    for name in selection.analysed(layout, missing):
        titles[name] = layout.config["datasets"][name].get("title", name)
    return titles


def _notebook_files(layout: Layout, name: str) -> list[str]:
    """A notebook's own file, and the tables behind it."""
    files = [f"{layout.root}/notebooks/{name}.ipynb"]
    if name in layout.config["datasets"]:
        files += layout.empirical_tables(name)
    elif name == entrants.NAME:
        table, *_ = layout.league_files()
        files.append(table)
    return files


def _by_paper(scores: pd.DataFrame) -> dict[str, pd.DataFrame]:
    papers = scores["exhibit"].map(notebook_of)
    return {paper: scores[papers == paper] for paper in references.PAPERS if (papers == paper).any()}


def _verdicts(layout: Layout, analyses: dict[str, Any]) -> dict[str, list[str]]:
    """The real data sets, under our verdict on all their dates."""
    found: dict[str, list[str]] = {verdict: [] for verdict in VERDICTS}
    for name, analysis in analyses.items():
        ours = on_all_dates(analysis)
        if ours and layout.config["datasets"][name].get("source") != "simulated_var2":
            found[ours["verdict"]].append(name)
    return {VERDICTS[verdict]: names for verdict, names in found.items() if names}


def _size_sentences(layout: Layout) -> list[str]:
    sentences = []
    for name in layout.used("experiments", [SIZES]):
        rates, *_ = layout.experiment_files(name)
        tests = layout.config["experiments"][name]["tests"]
        sentences.append(findings.sizes(pd.read_csv(rates), tests))
    return sentences


def _application_sentences(layout: Layout) -> list[str]:
    table, *_ = layout.exhibit_files(APPLICATIONS)
    return findings.applications(pd.read_csv(table, dtype=str))


def _warnings(layout: Layout, missing: Collection[str]) -> list[str]:
    warnings = [site.QUICK] if layout.scale == "quick" else []
    return warnings + [downloads.advice(layout, source) for source in missing]


def write(layout: Layout, missing: Collection[str], scores: pd.DataFrame, path: str) -> None:
    exhibits = selection.exhibits(layout, missing)
    papers = _by_paper(scores)
    titles = _titles(layout, missing)
    analyses = {name: read_json(layout.analysis(name)) for name in selection.analysed(layout, missing)}
    # A user's config may leave either exhibit out, or give it another kind.
    has_sizes = SIZES in exhibits and layout.folder(SIZES) == "figures"
    has_applications = (
        APPLICATIONS in exhibits and layout.config["exhibits"][APPLICATIONS]["kind"] == "verdicts"
    )
    body = site.render(
        "front.html",
        layout=layout,
        missing=missing,
        warnings=_warnings(layout, missing),
        exhibits=exhibits,
        exhibits_of={paper: [name for name in exhibits if notebook_of(name) == paper] for paper in papers},
        beyond=[name for name in exhibits if notebook_of(name) not in papers],
        scores=scores,
        papers=papers,
        titles=titles,
        notebook_files={name: _notebook_files(layout, name) for name in titles},
        size_figure=exhibit(Path(layout.record(SIZES)), "") if has_sizes else "",
        sizes=_size_sentences(layout) if has_sizes else [],
        applications=_application_sentences(layout) if has_applications else [],
        verdicts=_verdicts(layout, analyses),
        disputed=[name for name, analysis in analyses.items() if disagree(analysis)],
        relative=lambda file: Path(file).relative_to(layout.root),
    )
    site.write(layout, path, f"hdcoint results ({layout.scale} scale)", body)


def readme(layout: Layout, made_by: str) -> str:
    papers = _by_paper(scorecard.gather(map(layout.record, selection.exhibits(layout))))
    return site.render("readme.md", made_by=made_by, papers=papers, titles=_titles(layout, ()))
