"""Execute a notebook, and render it as HTML."""

from pathlib import Path

from hdcoint.experiments import Spec
from papers.catalogue import CREDITS, CURVES
from pipeline import selection
from pipeline.cache import digests
from pipeline.config.validation import reading_options
from pipeline.datasets import availability
from pipeline.layout import EXPERIMENT_TEMPLATE, Layout
from pipeline.league import entrants

# The modules that the notebooks' cells import. The cells may also call anything in the library.
PAGE_MODULES = (
    "pipeline.pages.notebook",
    "pipeline.pages.dataset_page",
    "pipeline.pages.experiment_page",
    "pipeline.pages.league_page",
)


def _template_settings(layout: Layout, template: Path) -> object:
    return {
        "code": digests.of_code(*PAGE_MODULES, *digests.PUBLIC.values()),
        "text": digests.of_files(template, digests.ROOT / "data/published/reasons.csv"),
        "navigation": selection.topics(layout),
    }


def notebook_settings(layout: Layout, name: str) -> object:
    shown = layout.shown_in(name)
    return {
        "template": _template_settings(layout, layout.template(name)),
        "data set": layout.config["datasets"].get(name),
        "seed": layout.config["seed"],
        "exhibits": shown,
        "missing data": availability.advice(layout, layout.behind(shown)),
    }


def notebook(layout: Layout, name: str, *outputs: str) -> None:
    """The notebook of a paper or another topic, of the league, or of a data set."""
    from pipeline.pages import execution

    title = None
    if name in layout.config["datasets"]:
        parameters = _dataset_parameters(layout, name)
        title = parameters["title"]
    elif name == entrants.NAME:
        parameters = {}
    else:
        parameters = _topic_parameters(layout, name)
    execution.render(layout, layout.template(name), parameters | {"results": ".."}, title, outputs)


def _topic_parameters(layout: Layout, name: str) -> Spec:
    shown = layout.shown_in(name)
    datasets = layout.behind(shown)
    return {
        "exhibits": layout.at_hand(shown, availability.missing(layout, datasets)),
        "missing": availability.advice(layout, datasets),
    }


def _dataset_parameters(layout: Layout, name: str) -> Spec:
    spec = layout.config["datasets"][name]
    credit = CREDITS.get(spec.get("source"), "")
    if credit and reading_options(spec):
        credit += " This page uses a part of that."
    return {
        "name": name,
        "title": spec.get("title", name),
        "credit": credit,
        "published": spec.get("published", ""),
        "curves": spec.get("source") in CURVES
        and not spec.get("columns"),  # Chosen columns may come in any order.
    }


def experiment_notebook_settings(layout: Layout, name: str) -> object:
    return (
        _template_settings(layout, EXPERIMENT_TEMPLATE),
        layout.config["experiments"][name],
        layout.config["seed"],
    )


def experiment_notebook(layout: Layout, name: str, *outputs: str) -> None:
    from pipeline.pages import execution, site

    parameters = {
        "name": name,
        "seed": layout.config["seed"],
        "spec": layout.config["experiments"][name],
        "notice": site.QUICK if layout.scale == "quick" else "",
    }
    execution.render(layout, EXPERIMENT_TEMPLATE, parameters, name, outputs)
