"""Shards of simulated Airy₁ points."""

import time
from typing import Any

from hdcoint.distributions.ensembles import airy_points
from hdcoint.experiments.engine import stream
from pipeline import shards


def run(task: dict[str, Any], path: str) -> None:
    started, rng = time.process_time(), stream(task["seed"], "ensemble", task["name"], task["block"])
    points = airy_points(task["size"], task["corner"], task["reps"], rng, debias=task["debias"])
    shards.write(path, {**task, "cpu_seconds": time.process_time() - started}, {"points": points})
