"""The front page, and the README that stands for it on a code host."""

import os
from collections.abc import Collection
from functools import partial
from pathlib import Path
from typing import Any
from urllib.parse import quote

import pandas as pd

from hdcoint.analysis import disagree, on_all_dates
from papers import designs, findings, references, scorecard
from papers.catalogue import SIMULATED
from pipeline import selection
from pipeline.cache import inventory
from pipeline.config.validation import notebook_of
from pipeline.datasets import downloads
from pipeline.files import read_json
from pipeline.layout import EMPIRICAL_TABLES, Layout
from pipeline.league import entrants
from pipeline.pages import bodies, site
from pipeline.pages.exhibit_html import exhibit
from pipeline.selection import Contents

# The two exhibits that the page puts into sentences.
SIZES = "tutorial_size"
APPLICATIONS = "robustness_applications"
# The heading of each of our verdicts on a data set.
VERDICTS = {"evidence": "Evidence", "mixed": "Mixed evidence", "none": "No evidence"}


def _titles(layout: Layout, contents: Contents) -> dict[str, str]:
    """The title of each notebook: first those of the topics, then those of the data sets, and then the user's."""
    titles = {name: read_json(layout.template(name))["metadata"]["title"] for name in contents.topics}
    for name in contents.analysed:
        titles[name] = layout.config["datasets"][name].get("title", name)
    for name in contents.own_notebooks:
        from pipeline.pages import own_page  # It is slow to load.

        titles[name] = own_page.title(layout, name)
    return titles


def _notebook_files(layout: Layout, name: str) -> dict[str, str]:
    """A notebook's own file and the tables behind it, each with any words on what it holds."""
    _, notebook = layout.notebook_files(name)
    files = {notebook: ""}
    if name in layout.config["datasets"]:
        files |= dict(zip(layout.empirical_tables(name), EMPIRICAL_TABLES.values(), strict=True))
    elif name == entrants.NAME:
        table, *_ = layout.league_files()
        files[table] = ""
    return files


def _by_paper(scores: pd.DataFrame) -> dict[str, pd.DataFrame]:
    papers = scores["exhibit"].map(notebook_of)
    return {paper: scores[papers == paper] for paper in references.PAPERS if (papers == paper).any()}


def _verdicts(layout: Layout, analyses: dict[str, Any]) -> dict[str, list[str]]:
    """The real data sets, under our verdict on all their dates."""
    found: dict[str, list[str]] = {verdict: [] for verdict in VERDICTS}
    for name, analysis in analyses.items():
        ours = on_all_dates(analysis)
        if ours and layout.config["datasets"][name].get("source") not in SIMULATED:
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


def _not_run(layout: Layout, contents: Contents) -> dict[str, list[str]]:
    """What the config has and the page lacks, under a heading for each sort."""
    lacking = inventory.not_run(layout, contents)
    by_heading = {
        "Notebooks": lacking["topics"] + lacking["own_notebooks"],
        "Data sets": lacking["analysed"],
        "Exhibits": lacking["exhibits"],
        "Experiments": lacking["experiments"],
        "Targets": lacking["targets"],
    }
    return {heading: names for heading, names in by_heading.items() if names}


def _link(layout: Layout, file: str) -> str:
    return quote(Path(os.path.relpath(file, layout.root)).as_posix())


def write(
    layout: Layout, contents: Contents, missing: Collection[str], scores: pd.DataFrame, path: str
) -> None:
    exhibits = contents.exhibits
    placed = layout.placed_exhibits()
    of_papers = [name for name in layout.config["exhibits"] if designs.is_a_papers(name)]
    titles = _titles(layout, contents)
    analyses = {name: read_json(layout.analysis(name)) for name in contents.analysed}
    # A user's config may leave either exhibit out, or give it another kind.
    has_sizes = SIZES in exhibits and layout.folder(SIZES) == "figures"
    has_applications = (
        APPLICATIONS in exhibits and layout.config["exhibits"][APPLICATIONS]["kind"] == "verdicts"
    )
    shown_experiments = layout.shown_experiments()
    body = bodies.render(
        "front.html",
        layout=layout,
        contents=contents,
        warnings=_warnings(layout, missing),
        not_run=_not_run(layout, contents),
        records={name: read_json(layout.record(name)) for name in exhibits},
        exhibits_of={
            paper: [name for name in of_papers if notebook_of(name) == paper] for paper in references.PAPERS
        },
        beyond=[name for name in exhibits if name in placed and name not in of_papers],
        own_exhibits=[exhibit(Path(layout.record(name)), "") for name in exhibits if name not in placed],
        own_experiments=[name for name in contents.experiments if name not in shown_experiments],
        shown_experiments=[name for name in contents.experiments if name in shown_experiments],
        targets_of_run=selection.of_run(layout).targets,
        scores=scores,
        papers=_by_paper(scores),
        addresses=_addresses(contents),
        titles=titles,
        notebook_files={name: _notebook_files(layout, name) for name in titles},
        size_figure=exhibit(Path(layout.record(SIZES)), "") if has_sizes else "",
        sizes=_size_sentences(layout) if has_sizes else [],
        applications=_application_sentences(layout) if has_applications else [],
        verdicts=_verdicts(layout, analyses),
        disputed=[name for name, analysis in analyses.items() if disagree(analysis)],
        link=partial(_link, layout),
        file_of=Path,
    )
    site.write(layout, path, f"hdcoint results ({layout.scale} scale)", body, contents.notebooks)


def _addresses(contents: Contents) -> dict[str, str]:
    """The place of each exhibit that is on a notebook's page."""
    shown = [name for name in contents.exhibits if notebook_of(name) in contents.topics]
    return {name: f"notebooks/{notebook_of(name)}.html#{name}" for name in shown}


def readme(layout: Layout, contents: Contents, made_by: str) -> str:
    papers = _by_paper(scorecard.gather(map(layout.record, contents.exhibits)))
    return bodies.render("readme.md", made_by=made_by, papers=papers, titles=_titles(layout, contents))
