"""An experiment's shards, merged: one array per cell and measure, cut to the number of draws asked for."""

import sys
from collections import defaultdict
from pathlib import Path

import numpy as np

from hdcoint.experiments import Spec
from hdcoint.experiments.engine import simulation
from hdcoint.experiments.engine.simulation import Arrays
from hdcoint.experiments.spec.design import Experiment
from hdcoint.experiments.summary import outcomes
from pipeline.simulation import shards
from pipeline.simulation.plan import Task


def merged(experiment: Experiment, tasks: dict[str, Task]) -> tuple[Spec, Arrays]:
    """A header and arrays, as of a shard. The times are in the header, so the arrays are the same in every run."""
    pieces, seconds, paces, weights = defaultdict(list), [], defaultdict(list), defaultdict(list)
    for shard, task in tasks.items():
        if not Path(shard).exists():
            shards.write(shard, *task.run())
        try:
            header, arrays = shards.read(shard)
        except shards.DamagedShardError:
            print(f"{shard} is damaged, so it is simulated again.", file=sys.stderr)
            shards.write(shard, *task.run())
            header, arrays = shards.read(shard)
        seconds.append(header["cpu_seconds"])
        for index, (cell, first, end) in enumerate(task.parts):
            paces[cell].append(header["paces"][index])
            weights[cell].append(end - first)
            for name in cell.measures:
                pieces[f"{experiment.cells.index(cell)}/{name}"].append(arrays[f"{index}/{name}"])
    return {
        "cells": [cell.settings() for cell in experiment.cells],
        "reps": experiment.reps,
        "cpu_seconds": seconds,
        "paces": [np.average(paces[cell], 0, weights[cell]).tolist() for cell in experiment.cells],
    }, {name: np.concatenate(arrays)[: experiment.reps] for name, arrays in pieces.items()}


def outcomes_of(experiment: Experiment, header: Spec, arrays: Arrays) -> list[outcomes.Outcome]:
    """The outcome of each test in each cell."""
    by_cell = [
        {name: arrays[f"{index}/{name}"] for name in cell.measures} | {simulation.SECONDS: np.array([paces])}
        for index, (cell, paces) in enumerate(zip(experiment.cells, header["paces"], strict=True))
    ]
    return outcomes.of(experiment, by_cell)


def load(experiment: Experiment, path: str | Path) -> list[outcomes.Outcome]:
    return outcomes_of(experiment, *shards.read(path))
