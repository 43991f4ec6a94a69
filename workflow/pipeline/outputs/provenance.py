"""Record what a run was made from, and what it cost."""

import platform
from collections.abc import Collection
from importlib import metadata

import pandas as pd

from papers.catalogue import DOWNLOADS
from pipeline.cache import digests
from pipeline.files import write_json
from pipeline.layout import Layout
from pipeline.outputs import export
from pipeline.simulation import own_code, shards

PACKAGES = [
    "latex2mathml",
    "matplotlib",
    "nbconvert",
    "numba",
    "numpy",
    "pandas",
    "papermill",
    "pfapack",
    "scipy",
    "seaborn",
    "snakemake",
    "statsmodels",
]


def write(layout: Layout, missing: Collection[str], path: str, timing_path: str) -> None:
    checksums = {
        name: DOWNLOADS[name].sha256 for name in layout.sources(layout.data()) if name not in missing
    }
    checksums |= {name: digests.of_input(path) for name, path in layout.user_files().items()}
    record = {
        "scale": layout.scale,
        "source_hash": digests.of_project(),
        "versions": {"python": platform.python_version()}
        | {name: metadata.version(name) for name in PACKAGES},
        "data_checksums": checksums,
        "missing_data": list(missing),
        "replications": {name: layout.experiment(name).reps for name in layout.experiments(missing)},
        "function_digests": {
            str(path): digests.of_user_code(path)
            for name in layout.experiments(missing)
            for path in own_code.files(layout.experiment(name))
        },
        "config": layout.config | {"scale": layout.scale},
    }
    write_json(path, record)

    # Times vary from run to run, so they have a file of their own.
    seconds = {
        name: shards.read(layout.draws(name))[0]["cpu_seconds"] for name in layout.experiments(missing)
    }
    if layout.runs_league():
        seconds["the league"] = shards.read(layout.league_draws())[0]["cpu_seconds"]
    others = {f"ensemble {name}": list(layout.ensemble_tasks(name)) for name in layout.ensembles()}
    others |= {
        f"exact Airy table, {grid}": layout.airy_parts(grid) for grid in layout.airy_tables() if others
    }
    seconds |= {
        name: [shards.read(path)[0]["cpu_seconds"] for path in paths] for name, paths in others.items()
    }
    rows = [(name, len(jobs), round(sum(jobs), 1), round(max(jobs), 1)) for name, jobs in seconds.items()]
    export.write_csv(timing_path, pd.DataFrame(rows, columns=["work", "jobs", "cpu_seconds", "longest_job"]))
