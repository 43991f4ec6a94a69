"""An experiment's shards, merged: one array per cell and measure, cut to the number of draws asked for."""

import sys
from collections import defaultdict
from pathlib import Path
from typing import Any

import numpy as np

from hdcoint.experiments import summary
from pipeline import shards

Spec = dict[str, Any]


def merge(tasks: dict[str, Spec], tests: list[Spec], reps: int, path: str | Path) -> None:
    cells: list[Spec] = []
    pieces, seconds = defaultdict(list), []
    for shard, task in tasks.items():
        try:
            header, arrays = shards.read(shard)
        except shards.DamagedShardError:
            print(f"{shard} is damaged, so it is simulated again.", file=sys.stderr)
            shards.run(task, shard)
            header, arrays = shards.read(shard)
        seconds.append(header["cpu_seconds"])
        for index, (cell, first, _) in enumerate(header["parts"]):
            cells += [cell] if first == 0 else []
            for name in cell["measures"]:
                pieces[f"{len(cells) - 1}/{name}"].append(arrays[f"{index}/{name}"])
    merged = {name: np.concatenate(arrays)[:reps] for name, arrays in pieces.items()}
    shards.write(path, {"cells": cells, "tests": tests, "reps": reps, "cpu_seconds": seconds}, merged)


def load(path: str | Path) -> list[summary.Outcome]:
    """The outcome of each test in each cell."""
    header, arrays = shards.read(path)
    return [
        summary.outcome(cell, test, {name: arrays[f"{index}/{name}"] for name in cell["measures"]})
        for index, cell in enumerate(header["cells"])
        for test in header["tests"]
    ]
