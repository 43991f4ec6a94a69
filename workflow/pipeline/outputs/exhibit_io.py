"""Load what an exhibit is made from, by the same list of files that its rule waits for, and write down what made it."""

from typing import Any

import numpy as np

from exhibits.inputs import Inputs
from hdcoint.experiments import Spec
from pipeline.config.exhibit_checks import uses
from pipeline.files import read_json, write_json, write_yaml
from pipeline.layout import Layout
from pipeline.simulation import draws, plan, shards


def load(layout: Layout, name: str) -> Inputs:
    spec = layout.config["exhibits"][name]
    files = layout.exhibit_inputs(name)
    datasets = uses(spec, "datasets")
    analysed = [dataset for dataset in datasets if layout.analysis(dataset) in files]

    outcomes = []
    for experiment in uses(spec, "experiments"):
        outcomes += draws.load(layout.experiment(experiment), layout.draws(experiment))
    points = []
    for ensemble in uses(spec, "ensembles"):
        points += [shards.read(path)[1]["points"] for path in layout.ensemble_tasks(ensemble)]

    return Inputs(
        name=name,
        spec=spec,
        quick=layout.scale == "quick",
        seed=layout.config["seed"],
        reps=_reps(spec, layout.scale),
        simulated=outcomes,
        datasets={dataset: layout.config["datasets"][dataset] for dataset in datasets},
        panels={dataset: layout.levels(dataset) for dataset in datasets},
        analyses={dataset: read_json(layout.analysis(dataset)) for dataset in analysed},
        ensemble=layout.config["ensembles"].get(spec.get("ensemble"), {}),
        panic_counts=shards.read(layout.panic(name))[1] if layout.panic(name) in files else {},
        airy_sums=np.concatenate(points).cumsum(axis=1) if points else np.empty(0),
    )


def _reps(spec: Spec, scale: str) -> int:
    reps = spec.get("reps", 0)
    return plan.lowered(reps, scale, spec.get("quick_reps", plan.QUICK_OTHER))


def document(layout: Layout, name: str, record: dict[str, Any], config_path: str, record_path: str) -> None:
    """Write the exhibit's part of the config, and its record with the command that makes it again."""
    part = layout.exhibit_config(name)
    write_yaml(config_path, part)
    command = f"snakemake --cores all {layout.exhibit_files(name)[0]}"
    if not layout.in_config_file(part):
        command += f" --configfile {config_path}"
    write_json(record_path, record | {"command": command})
