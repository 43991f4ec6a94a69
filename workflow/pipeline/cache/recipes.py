"""A job's recipe is a digest of its code and its settings. Shards need none, as their names are such digests.

The settings of a job ``name`` are what the function ``name_settings`` beside it returns. Here are the parts that several
of those share.
"""

from functools import cache
from importlib import import_module

from exhibits import kinds
from pipeline.cache import digests
from pipeline.cache.fingerprints import Fingerprint
from pipeline.layout import Layout

PAPERS_METHODS = ("hdcoint.experiments.methods.bykhovskaya_gorin", "hdcoint.experiments.methods.johansen")


def fingerprint(layout: Layout, job: str, *names: str) -> Fingerprint:
    """``job`` is its function in pipeline/jobs, as module.function, and ``names`` are its wildcards after the scale."""
    module, function = job.split(".")
    code = digests.of_code(f"pipeline.jobs.{module}")
    settings = getattr(import_module(f"pipeline.jobs.{module}"), f"{function}_settings")
    recipe = digests.of_data(code, settings(layout, *names))
    return Fingerprint(layout.root, "/".join([job, *names]), recipe)


@cache
def origin(layout: Layout, dataset: str) -> str:
    """The name of a data set's source, or a digest of the user's file."""
    spec = layout.config["datasets"][dataset]
    return digests.of_input(layout.user_file(dataset)) if "path" in spec else spec["source"]


def methods_code(layout: Layout, experiment: str) -> str:
    """A digest of the code of an experiment's methods. They are found by name, which no digest of imports can follow."""
    modules = {type(test).__module__ for _, test in layout.experiment(experiment).tests}
    return digests.of_code(*sorted(modules))


def experiment_settings(layout: Layout, experiment: str) -> object:
    """What turns an experiment's draws into verdicts."""
    return layout.config["experiments"][experiment], methods_code(layout, experiment)


def exhibit_settings(layout: Layout, exhibit: str) -> object:
    """The settings of a table or a figure."""
    part = layout.exhibit_config(exhibit)
    return {
        "config": part,
        "command needs no config": layout.in_config_file(part),
        "experiments": [experiment_settings(layout, name) for name in layout.used("experiments", [exhibit])],
        "ensembles": [list(layout.ensemble_tasks(name)) for name in layout.used("ensembles", [exhibit])],
        # The methods of an exhibit's own simulations are found by name too.
        "methods": digests.of_code(*PAPERS_METHODS)
        if part["exhibits"][exhibit]["kind"] in kinds.SIMULATE
        else "",
        "published numbers": _published(),
    }


@cache
def _published() -> str:
    return digests.of_files(*sorted(digests.ROOT.glob("data/published/*.*")))
