"""Execute a notebook, and render it as HTML."""

from pathlib import Path

from hdcoint.experiments import Spec
from pipeline.cache import digests
from pipeline.datasets import analyses, availability
from pipeline.layout import EXPERIMENT_TEMPLATE, Layout
from pipeline.league import entrants

# The modules that the notebooks' cells import. The cells may also call anything in the library.
PAGE_MODULES = (
    "papers.coupling",
    "pipeline.pages.notebook",
    "pipeline.pages.dataset_page",
    "pipeline.pages.experiment_page",
    "pipeline.pages.league_page",
)
# The files of data/published that the pages read.
READ_BY_PAGES = ("reasons.csv", "designs.json")


def _template_settings(template: Path) -> object:
    return {
        "code": digests.of_code(*PAGE_MODULES, *digests.PUBLIC.values()),
        "text": digests.of_files(
            template, *(digests.ROOT / "data/published" / name for name in READ_BY_PAGES)
        ),
    }


def notebook_settings(layout: Layout, name: str) -> object:
    shown = layout.shown_in(name)
    return {
        "template": _template_settings(layout.template(name)),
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
        entry = layout.config["datasets"][name]
        parameters = {"name": name} | analyses.settings(entry, layout.config["seed"], layout.scale)
        title = entry.get("title", name)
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


def experiment_notebook_settings(layout: Layout, name: str) -> object:
    return (
        _template_settings(EXPERIMENT_TEMPLATE),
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
