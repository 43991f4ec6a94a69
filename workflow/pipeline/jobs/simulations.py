"""Simulate one shard. This module stays quick to load, as most jobs are these."""

import time

from hdcoint.distributions.ensembles import airy_points
from hdcoint.experiments.engine.simulation import stream
from pipeline.files import write_json
from pipeline.layout import Layout, planned
from pipeline.simulation import own_code, shards


def time_functions(layout: Layout, name: str, output: str) -> str:
    write_json(output, own_code.seconds(layout.experiment(name), layout.config["seed"]))
    tasks = layout.tasks(name).values()
    return (
        f"{name}: about {sum(task.seconds for task in tasks) / 60:.1f} core-minutes, in {len(tasks)} shards"
    )


def simulate(layout: Layout, name: str, output: str) -> None:
    shards.write(output, *planned(layout.tasks(name), output).run())


def ensemble(layout: Layout, name: str, output: str) -> None:
    task, started = planned(layout.ensemble_tasks(name), output), time.process_time()
    rng = stream(task["seed"], "ensemble", task["name"], task["block"])
    points = airy_points(task["size"], task["corner"], task["reps"], rng, debias=task["debias"])
    shards.write(output, {**task, "cpu_seconds": time.process_time() - started}, {"points": points})
