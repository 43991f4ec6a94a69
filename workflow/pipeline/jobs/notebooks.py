"""Execute a notebook, and render it as HTML."""

from hdcoint.analysis import disagree
from papers.catalogue import CREDITS, CURVES
from pipeline.cache import recipes
from pipeline.config.validation import reading_options
from pipeline.data import downloads
from pipeline.files import read_json
from pipeline.layout import EXPERIMENT_TEMPLATE, Layout
from pipeline.league import entrants
from pipeline.pages import execution
from pipeline.pages.site import QUICK


def notebook(layout: Layout, name: str, *outputs: str) -> None:
    if name in layout.config["datasets"]:
        return _dataset_notebook(layout, name, outputs)
    if name == entrants.NAME:
        return execution.render(layout, layout.template(name), {"results": ".."}, None, outputs)
    missing = recipes.missing(layout, layout.behind(layout.shown_in(name)))
    parameters = {
        "exhibits": layout.at_hand(layout.shown_in(name), missing),
        "missing": [downloads.advice(layout, source) for source in missing],
        "results": "..",
    }
    execution.render(layout, layout.template(name), parameters, None, outputs)


def _dataset_notebook(layout: Layout, name: str, outputs: tuple[str, ...]) -> None:
    """With these parameters, the notebook's calls repeat the analysis."""
    spec, analysis = layout.config["datasets"][name], read_json(layout.analysis(name))
    credit = CREDITS.get(spec.get("source"), "")
    parameters = {
        "name": name,
        "title": spec.get("title", name),
        "credit": f"{credit} This page uses a part of that." if credit and reading_options(spec) else credit,
        "published": spec.get("published", ""),
    } | layout.test_options(name)
    if verdict := analysis["verdict"]:
        parameters |= {"k": verdict["k"], "r": verdict["r"], "pvalue": verdict["pvalue_method"]}
        parameters["finite_sample"] = spec.get("finite_sample", False)
    ran = {"published": verdict, "scan": analysis["check"], "robust": (analysis["check"] or {}).get("panel")}
    ran |= {
        "holdout": "all_dates" in analysis,
        "curves": spec.get("source") in CURVES and not spec.get("columns"),  # they may come in any order
        "disagreement": disagree(analysis),
    }
    without = [f"needs-{test}" for test, found in ran.items() if not found]
    execution.render(
        layout, layout.template(name), parameters | {"results": ".."}, parameters["title"], outputs, without
    )


def experiment_notebook(layout: Layout, name: str, *outputs: str) -> None:
    parameters = {
        "name": name,
        "seed": layout.config["seed"],
        "spec": layout.config["experiments"][name],
        "notice": QUICK if layout.scale == "quick" else "",
    }
    execution.render(layout, EXPERIMENT_TEMPLATE, parameters, name, outputs)
