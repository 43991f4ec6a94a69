"""A job's recipe is a digest of its code and its settings. Shards need none, as their names are such digests."""

from functools import cache
from pathlib import Path

from pipeline.cache import digests
from pipeline.cache.fingerprints import Fingerprint
from pipeline.config.validation import reading_options
from pipeline.data import downloads
from pipeline.layout import EXPERIMENT_TEMPLATE, Layout
from pipeline.league import entrants
from pipeline.simulation import plan


def fingerprint(layout: Layout, job: str, name: str = "") -> Fingerprint:
    """``job`` is its function in pipeline/jobs, and ``name`` its wildcard after the scale."""
    code = digests.of_code(f"pipeline.jobs.{job.partition('.')[0]}")
    recipe = digests.of_data(code, _settings(layout, job, name))
    return Fingerprint(layout.root, f"{job}/{name}" if name else job, recipe)


def _settings(layout: Layout, job: str, name: str) -> object:
    """All that decides the job's outputs, apart from its input files and the code that it imports."""
    config = layout.config
    match job:
        case "data.panel":
            spec = config["datasets"][name]
            return _origin(layout, name), spec.get("log"), reading_options(spec), config["seed"]
        case "data.analyse":
            return config["datasets"][name], config["seed"]
        case "experiments.collect":
            return _tests(layout, name), list(layout.tasks(name))
        case "write_up.write_up" | "plots.experiment_plot":
            return _tests(layout, name)
        case "league_table.league":
            names = layout.league_experiments(missing(layout, entrants.datasets(config)))
            return config["league"], [(_methods(layout, each), list(layout.tasks(each))) for each in names]
        case "laws.airy_table":
            return layout.airy_parts(name)
        case "tables.panic":
            spec = config["exhibits"][name]
            return spec["reps"], spec["datasets"][0], config["seed"]
        case "tables.table" | "figures.figure":
            part = layout.exhibit_config(name)
            tests = [_tests(layout, used) for used in layout.used("experiments", [name])]
            points = [list(layout.ensemble_tasks(used)) for used in layout.used("ensembles", [name])]
            return part, layout.in_config_file(part), tests, points, _published()
        case "notebooks.experiment_notebook":
            return _notebook(layout, EXPERIMENT_TEMPLATE), config["experiments"][name], config["seed"]
        case "notebooks.notebook":
            shown = layout.shown_in(name)
            spec = config["datasets"].get(name), config["seed"]
            return (
                _notebook(layout, layout.template(name)),
                spec,
                shown,
                _advice(layout, layout.behind(shown)),
            )
        case "front.front_page":
            absent = missing(layout, layout.data())
            return (
                digests.of_project(),
                config | {"scale": None, "require_data": None},
                [_origin(layout, dataset) for dataset in layout.data()],
                [plan.code(layout.experiment(used)) for used in layout.experiments(absent)],
                _advice(layout, layout.data()),
            )
        case "laws.airy_compare" | "laws.johansen_sample" | "laws.johansen_table":
            return None
    raise LookupError(f"{job} has no recipe")


@cache
def _published() -> str:
    return digests.of_files(*sorted(digests.ROOT.glob("data/published/*.csv")))


@cache
def _origin(layout: Layout, dataset: str) -> str:
    spec = layout.config["datasets"][dataset]
    return digests.of_input(layout.user_file(dataset)) if "path" in spec else spec["source"]


def _tests(layout: Layout, experiment: str) -> object:
    """What turns draws into verdicts."""
    return layout.config["experiments"][experiment], _methods(layout, experiment)


def _methods(layout: Layout, experiment: str) -> str:
    """They are found by name, which no digest of imports can follow."""
    return digests.of_code(
        *sorted({type(test).__module__ for _, test in layout.experiment(experiment).tests})
    )


def _notebook(layout: Layout, template: Path) -> object:
    """Its cells may call anything in the library."""
    code = digests.of_code(
        "pipeline.pages.notebook",
        "pipeline.pages.league_page",
        "pipeline.pages.experiment_page",
        *digests.PUBLIC.values(),
    )
    return code, digests.of_files(template, digests.ROOT / "data/published/reasons.csv"), layout.topics()


def _advice(layout: Layout, datasets: list[str]) -> list[str]:
    return [downloads.advice(layout, source) for source in missing(layout, datasets)]


def has_panel(layout: Layout, dataset: str) -> bool:
    return fingerprint(layout, "data.panel", dataset).current()


def due(layout: Layout, source: str) -> bool:
    """Whether to run a source's download. Results that were copied here need none while their panels are current."""
    if downloads.present(source):
        if not downloads.intact(source):
            return True
        if downloads.error(layout, source) is None:
            return False
    datasets = [name for name in layout.config["datasets"] if layout.sources([name]) == [source]]
    return not all(has_panel(layout, name) for name in datasets)


def missing(layout: Layout, datasets: list[str]) -> list[str]:
    """The sources behind these data sets that are not at hand: so far, or for good once their downloads have ended."""
    return [source for source in layout.sources(datasets) if due(layout, source)]
