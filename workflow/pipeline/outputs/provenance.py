"""Record what a run was made from, and what it cost."""

import platform
from collections.abc import Collection
from importlib import metadata
from pathlib import Path
from typing import Any

import pandas as pd

from papers.catalogue import DOWNLOADS
from pipeline import selection
from pipeline.cache import digests
from pipeline.files import write_json
from pipeline.layout import Layout
from pipeline.outputs import export
from pipeline.selection import Contents
from pipeline.simulation import own_code, shards

PACKAGES = [
    "latex2mathml",
    "matplotlib",
    "nbconvert",
    "numba",
    "numpy",
    "pandas",
    "papermill",
    "scipy",
    "seaborn",
    "snakemake",
    "statsmodels",
]


def write(layout: Layout, contents: Contents, missing: Collection[str], path: str) -> None:
    checksums = {}
    for source in layout.sources(selection.datasets(layout, contents)):
        if source not in missing:
            checksums[source] = DOWNLOADS[source].sha256
    for dataset, file in selection.user_files(layout, contents).items():
        checksums[dataset] = digests.of_input(file)

    versions = {"python": platform.python_version()}
    versions |= {name: metadata.version(name) for name in PACKAGES}
    experiments = {name: layout.experiment(name) for name in contents.experiments}
    own_files = [file for experiment in experiments.values() for file in own_code.files(experiment)]
    record = {
        "scale": layout.scale,
        "source_hash": digests.of_project(),
        "versions": versions,
        "data_checksums": checksums,
        "missing_data": list(missing),
        "replications": {name: experiment.reps for name, experiment in experiments.items()},
        "function_digests": {str(file): digests.of_user_code(file) for file in own_files},
        "config": layout.config | {"scale": layout.scale},
    }
    write_json(path, record)


def write_timing(layout: Layout, contents: Contents, path: str) -> None:
    """The simulations' CPU time. It varies from run to run, so it has a file of its own."""
    seconds = {name: _cpu_seconds(layout.draws(name)) for name in contents.experiments}
    if contents.has_league:
        seconds["the league"] = _cpu_seconds(layout.league_draws())
    in_shards = {
        f"ensemble {name}": list(layout.ensemble_tasks(name))
        for name in layout.used("ensembles", contents.exhibits)
    }
    if contents.airy_check:
        in_shards |= {f"exact Airy table, {grid}": layout.airy_parts(grid) for grid in layout.airy_tables()}
    for name, files in in_shards.items():
        if all(Path(file).exists() for file in files):  # The shards of an earlier run may have been removed.
            seconds[name] = list(map(_cpu_seconds, files))
    rows = [(name, len(jobs), round(sum(jobs), 1), round(max(jobs), 1)) for name, jobs in seconds.items()]
    export.write_csv(path, pd.DataFrame(rows, columns=["work", "jobs", "cpu_seconds", "longest_job"]))


def _cpu_seconds(path: str) -> Any:
    """The time of one shard, or in a file of merged draws a list with that of each."""
    header, _ = shards.read(path)
    return header["cpu_seconds"]
