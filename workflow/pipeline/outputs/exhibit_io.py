"""Load what an exhibit is made from, by the same list of files that its rule waits for, and write down what made it."""

from typing import Any

import numpy as np
import yaml

from exhibits.inputs import Inputs
from pipeline.config.validation import uses
from pipeline.files import read_json, write_json, write_text
from pipeline.layout import Layout
from pipeline.simulation import draws, shards


def load(layout: Layout, name: str) -> Inputs:
    spec, files = layout.config["exhibits"][name], layout.exhibit_inputs(name)
    datasets = uses(spec, "datasets")
    points = [
        shards.read(path)[1]["points"]
        for used in uses(spec, "ensembles")
        for path in layout.ensemble_tasks(used)
    ]
    return Inputs(
        name=name,
        spec=spec,
        quick=layout.scale == "quick",
        simulated=[
            o
            for used in uses(spec, "experiments")
            for o in draws.load(layout.experiment(used), layout.draws(used))
        ],
        datasets={used: layout.config["datasets"][used] for used in datasets},
        panels={used: layout.levels(used) for used in datasets},
        analyses={
            used: read_json(layout.analysis(used)) for used in datasets if layout.analysis(used) in files
        },
        panic_counts=shards.read(layout.panic(name))[1] if layout.panic(name) in files else {},
        airy_sums=np.concatenate(points).cumsum(axis=1) if points else np.empty(0),
    )


def document(layout: Layout, name: str, record: dict[str, Any], config_path: str, record_path: str) -> None:
    part = layout.exhibit_config(name)
    config = yaml.safe_dump(part, allow_unicode=True, default_flow_style=None, sort_keys=False, width=110)
    write_text(config_path, config)
    command = f"snakemake --cores all {layout.exhibit_files(name)[0]}"
    command += "" if layout.in_config_file(part) else f" --configfile {config_path}"
    write_json(record_path, record | {"command": command})
