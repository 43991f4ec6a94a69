"""A job's recipe is a digest of its code, its settings and the recipes of its inputs.

Each function takes its rule's wildcards. Shards need none, as their names are such digests.
"""

from collections.abc import Collection
from functools import cache

from papers import kinds
from pipeline import digests, downloads, plan
from pipeline.configuration import uses
from pipeline.layout import Layout


def _of(script: str, *settings: object) -> str:
    return digests.of_data(digests.of_code(f"scripts.{script}"), settings)


@cache
def _published() -> str:
    return digests.of_files(*sorted(digests.ROOT.glob("data/published/*.csv")))


def panel(layout: Layout, dataset: str) -> str:
    return layout.panel_digest(dataset)


def analyse(layout: Layout, dataset: str) -> str:
    return _of("analyse", layout.config["datasets"][dataset], layout.config["seed"], panel(layout, dataset))


@cache
def collect(layout: Layout, experiment: str) -> str:
    built, spec = layout.experiment(experiment), layout.config["experiments"][experiment]
    # Methods are found by name, which no digest of a script's imports can follow.
    methods = digests.of_code(*sorted({type(test).__module__ for _, test in built.tests}))
    data = [panel(layout, name) for name in built.datasets]
    return _of("collect", methods, plan.code(built), data, spec, layout.config["seed"])


def experiment_plot(layout: Layout, experiment: str) -> str:
    return _of("experiment_plot", collect(layout, experiment))


def draws_table(layout: Layout, experiment: str) -> str:
    return _of("draws_table", collect(layout, experiment))


def experiment_notebook(layout: Layout, experiment: str) -> str:
    template = digests.of_files(digests.ROOT / "notebooks/experiment.ipynb")
    return _of(
        "experiment_notebook",
        template,
        layout.topics(),
        experiment_plot(layout, experiment),
        draws_table(layout, experiment),
    )


def airy_table(layout: Layout, grid: str) -> str:
    return _of("airy_table", layout.airy_parts(grid))


def airy_compare(layout: Layout) -> str:
    return _of("airy_compare", [airy_table(layout, grid) for grid in layout.airy_grids])


def johansen_sample() -> str:
    return _of("johansen_sample")


def johansen_table() -> str:
    return _of("johansen_table", johansen_sample())


def panic(layout: Layout, exhibit: str) -> str:
    spec = layout.config["exhibits"][exhibit]
    return _of("panic", spec["reps"], layout.config["seed"], panel(layout, spec["datasets"][0]))


@cache
def exhibit(layout: Layout, exhibit: str) -> str:
    spec = layout.config["exhibits"][exhibit]
    data = analyse if spec["kind"] in kinds.READ_ANALYSIS else panel
    return _of(
        layout.folder(exhibit).removesuffix("s"),
        layout.exhibit_config(exhibit),
        _published(),
        [collect(layout, name) for name in uses(spec, "experiments")],
        [data(layout, name) for name in uses(spec, "datasets")],
        [list(layout.ensemble_tasks(name)) for name in uses(spec, "ensembles")],
        spec["kind"] == "panic" and panic(layout, exhibit),
    )


def notebook(layout: Layout, notebook: str, missing: Collection[str]) -> str:
    shown = (
        [(name, exhibit(layout, name)) for name in layout.at_hand(layout.shown_in(notebook), missing)]
        if notebook not in layout.config["datasets"]
        else analyse(layout, notebook)
    )
    code = digests.of_code("pipeline.showing"), digests.of_files(layout.template(notebook))
    return _of("notebook", code, layout.topics(), shown, list(map(downloads.advice, missing)))


def front_page(layout: Layout, missing: Collection[str]) -> str:
    return digests.of_data(
        digests.of_project(),
        layout.config | {"scale": None, "require_data": None},
        [panel(layout, name) for name in layout.data()],
        [collect(layout, name) for name in layout.experiments(missing)],
        list(map(downloads.advice, missing)),
    )
