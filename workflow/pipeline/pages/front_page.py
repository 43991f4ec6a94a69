"""The front page, and the README that stands for it on a code host."""

from collections.abc import Collection
from pathlib import Path
from typing import Any

import pandas as pd

from hdcoint.analysis import disagree, on_all_dates
from papers import findings, references, scorecard
from pipeline.config.validation import notebook_of
from pipeline.data import downloads
from pipeline.files import read_json
from pipeline.layout import Layout
from pipeline.pages import site
from pipeline.pages.exhibit_html import exhibit

SIZES, APPLICATIONS = "tutorial_size", "robustness_applications"
VERDICTS = {"evidence": "Evidence", "mixed": "Mixed evidence", "none": "No evidence"}


def _titles(layout: Layout, missing: Collection[str]) -> dict[str, str]:
    topics = {name: read_json(layout.template(name))["metadata"]["title"] for name in layout.topics()}
    return topics | {
        name: layout.config["datasets"][name].get("title", name) for name in layout.datasets(missing)
    }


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


def write(layout: Layout, missing: Collection[str], scores: pd.DataFrame, path: str) -> None:
    exhibits, papers = layout.exhibits(missing), _by_paper(scores)
    size_figure, sizes, applications = "", [], []
    if SIZES in exhibits and layout.folder(SIZES) == "figures":
        size_figure = exhibit(Path(layout.record(SIZES)), "")
        sizes = [
            findings.sizes(
                pd.read_csv(layout.experiment_files(name)[0]), layout.config["experiments"][name]["tests"]
            )
            for name in layout.used("experiments", [SIZES])
        ]
    if APPLICATIONS in exhibits and layout.config["exhibits"][APPLICATIONS]["kind"] == "verdicts":
        applications = findings.applications(pd.read_csv(layout.exhibit_files(APPLICATIONS)[0], dtype=str))
    analyses = {name: read_json(layout.analysis(name)) for name in layout.datasets(missing)}
    notice = [site.QUICK] if layout.scale == "quick" else []
    body = site.render(
        "front.html",
        layout=layout,
        missing=missing,
        warnings=notice + [downloads.advice(layout, source) for source in missing],
        exhibits=exhibits,
        exhibits_of={paper: [name for name in exhibits if notebook_of(name) == paper] for paper in papers},
        beyond=[name for name in exhibits if notebook_of(name) not in papers],
        scores=scores,
        papers=papers,
        titles=_titles(layout, missing),
        size_figure=size_figure,
        sizes=sizes,
        applications=applications,
        verdicts=_verdicts(layout, analyses),
        disputed=[name for name, analysis in analyses.items() if disagree(analysis)],
        relative=lambda file: Path(file).relative_to(layout.root),
    )
    site.write(layout, path, f"hdcoint results ({layout.scale} scale)", body)


def readme(layout: Layout, made_by: str) -> str:
    papers = _by_paper(scorecard.gather(map(layout.record, layout.exhibits())))
    return site.render("readme.md", made_by=made_by, papers=papers, titles=_titles(layout, ()))
