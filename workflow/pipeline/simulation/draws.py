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


def merged(experiment: Experiment, tasks: dict[str, Task], anew: bool = False) -> tuple[Spec, Arrays]:
    """A header and arrays, as of a shard. The times are in the header, so the arrays are the same in every run.

    A shard that is absent or damaged is simulated here. With ``anew``, every shard is.
    """
    pieces = defaultdict(list)
    paces = defaultdict(list)
    counts = defaultdict(list)
    seconds = []
    for path, task in tasks.items():
        header, arrays = _shard(path, task, anew)
        seconds.append(header["cpu_seconds"])
        for part, (cell, first, end) in enumerate(task.parts):
            paces[cell].append(header["paces"][part])
            counts[cell].append(end - first)
            for name in cell.measures:
                pieces[f"{experiment.cells.index(cell)}/{name}"].append(arrays[f"{part}/{name}"])
    header = {
        "cells": [cell.settings() for cell in experiment.cells],
        "reps": experiment.reps,
        "cpu_seconds": seconds,
        "paces": [
            np.average(paces[cell], axis=0, weights=counts[cell]).tolist() for cell in experiment.cells
        ],
    }
    return header, {name: np.concatenate(each)[: experiment.reps] for name, each in pieces.items()}


def _shard(path: str, task: Task, anew: bool) -> tuple[Spec, Arrays]:
    if Path(path).exists() and not anew:
        try:
            return shards.read(path)
        except shards.DamagedShardError:
            print(f"{path} is damaged, so it is simulated again.", file=sys.stderr)
    shards.write(path, *task.run())
    return shards.read(path)


def outcomes_of(experiment: Experiment, header: Spec, arrays: Arrays) -> list[outcomes.Outcome]:
    """The outcome of each test in each cell."""
    by_cell = []
    for index, (cell, paces) in enumerate(zip(experiment.cells, header["paces"], strict=True)):
        measured = {name: arrays[f"{index}/{name}"] for name in cell.measures}
        measured[simulation.SECONDS] = np.array([paces])
        by_cell.append(measured)
    return outcomes.of(experiment, by_cell)


def load(experiment: Experiment, path: str | Path) -> list[outcomes.Outcome]:
    return outcomes_of(experiment, *shards.read(path))
