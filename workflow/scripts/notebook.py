"""Execute a notebook, and render it as HTML."""

from typing import Any

from papers.catalogue import CREDITS
from pipeline import downloads, execution, job
from pipeline.files import read_json
from pipeline.layout import Layout


def _dataset(layout: Layout, name: str) -> tuple[dict[str, Any], list[str]]:
    """The parameters with which the notebook's calls repeat the analysis, and the tags of the cells that do not apply."""
    spec, analysis = layout.config["datasets"][name], read_json(layout.analysis(name))
    parameters = {
        "name": name,
        "title": spec.get("title", name),
        "credit": CREDITS.get(spec.get("source"), ""),
        "published": spec.get("published", ""),
    } | layout.test_options(name)
    if verdict := analysis["verdict"]:
        parameters |= {"k": verdict["k"], "r": verdict["r"], "pvalue": verdict["pvalue_method"]}
        parameters["finite_sample"] = spec.get("finite_sample", False)
    ran = {"published": verdict, "scan": analysis["check"], "robust": (analysis["check"] or {}).get("panel")}
    return parameters, [f"needs-{test}" for test, found in ran.items() if not found]


def main(layout: Layout, name: str, notebook: str, html: str, *missing: str) -> None:
    if name in layout.config["datasets"]:
        parameters, without = _dataset(layout, name)
    else:
        advice = [downloads.advice(source) for source in missing]
        parameters, without = (
            {"exhibits": layout.at_hand(layout.shown_in(name), missing), "missing": advice},
            [],
        )
    parameters["results"] = ".."
    execution.render(
        layout, layout.template(name), parameters, parameters.get("title"), (notebook, html), without
    )


if __name__ == "__main__":
    job.run(main)
