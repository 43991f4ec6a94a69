"""Cut each experiment into shards of about equal cost, named by their content."""

import math
from typing import Any

from hdcoint.experiments import design, feasibility
from hdcoint.experiments.engine import REFERENCES
from hdcoint.inference.resampling import stack_size
from pipeline import digests

Spec = dict[str, Any]

# At quick scale an experiment gets about this many seconds, within these numbers of draws.
QUICK_SECONDS = 1.5
QUICK_DRAWS = (1000, 500, 200, 100, 50, 20)
# The most draws at quick scale for a data set's p-values, and for an ensemble or PANIC.
QUICK_BOOTSTRAP, QUICK_OTHER = 499, 2000
# An ensemble is drawn in blocks of this size, a job each.
ENSEMBLE_BLOCK = 100_000


def seconds_per_draw(cell: Spec) -> float:
    """A rough cost on one core. It sizes shards and progress reports, and never affects a draw."""
    n, t, process = cell["N"], cell["T"], cell["process"]

    def kernel(k: int) -> float:
        return ((2 * k + 1) * n * n * t + 3.5 * k * (k - 1) * n**3) / 25e9 + 7e-9 * n * t

    ending = 1.2e-10 * n**3 + 3e-8 * n * n + 1.5e-5
    gaussian = process.get("errors", {}).get("law", "gaussian") == "gaussian"
    seconds = (8e-9 if gaussian else 4e-8) * n * t * (1 + len(process.keys() - {"errors"}))
    measures = cell["measures"].values()
    orders = [measure["k"] for measure in measures if measure["of"] == "modified"]
    seconds += kernel(max(orders)) + len(orders) * ending if orders else 0
    for measure in measures:
        repeats = {
            "classical": 1.5,
            "white_noise": 1.5,
            "reference": 1.4 * REFERENCES,
            "white_noise_reference": 1.6 * REFERENCES,
            "wild": 0.6 * measure.get("reps", 0),
            "wild_rank": 1.6 * measure.get("reps", 0),
        }.get(measure["of"], 0)
        seconds += repeats * (kernel(measure.get("k", 1)) + ending)
    return seconds


def replications(experiment: Spec, scale: str) -> int:
    """Quick scale lowers the number of draws, and never raises it."""
    if scale == "paper":
        return experiment["reps"]
    affordable = QUICK_SECONDS / sum(map(seconds_per_draw, design.cells(experiment)))
    few = next((reps for reps in QUICK_DRAWS if reps <= affordable), QUICK_DRAWS[-1])
    return min(experiment["reps"], max(few, *map(feasibility.least_reps, experiment["tests"])))


def shards(config: Spec, name: str, scale: str) -> dict[str, Spec]:
    """The experiment's tasks by digest. A task lists (cell, first block, end block) parts."""
    experiment, budget = config["experiments"][name], config["shard_seconds"]
    reps = replications(experiment, scale)
    groups: list[list[tuple[Spec, int, int]]] = [[]]
    room = budget
    for cell in design.cells(experiment):
        size = stack_size(cell["N"], cell["T"])
        first, blocks, cost = 0, math.ceil(reps / size), size * seconds_per_draw(cell)
        while first < blocks:
            if room < cost and groups[-1]:
                groups.append([])
                room = budget
            count = min(blocks - first, max(1, int(room / cost)))
            groups[-1].append((cell, first, first + count))
            first, room = first + count, room - count * cost
    code = digests.of_code("hdcoint.experiments.engine")
    tasks = [{"seed": config["seed"], "experiment": name, "code": code, "parts": parts} for parts in groups]
    return {digests.of_data(task): task for task in tasks}


def seconds(task: Spec) -> float:
    if "corner" in task:
        return 1.3e-6 * task["corner"] * task["reps"]
    return sum(
        (end - first) * stack_size(cell["N"], cell["T"]) * seconds_per_draw(cell)
        for cell, first, end in task["parts"]
    )


def lowered(reps: int, scale: str, most: int = QUICK_OTHER) -> int:
    return reps if scale == "paper" else min(reps, most)


def ensemble_shards(config: Spec, name: str, scale: str) -> dict[str, Spec]:
    ensemble = config["ensembles"][name]
    reps, code = lowered(ensemble["reps"], scale), digests.of_code("pipeline.ensembles")
    tasks = [
        ensemble
        | {
            "seed": config["seed"],
            "name": name,
            "code": code,
            "block": block,
            "reps": min(ENSEMBLE_BLOCK, reps - done),
        }
        for block, done in enumerate(range(0, reps, ENSEMBLE_BLOCK))
    ]
    return {digests.of_data(task): task for task in tasks}
