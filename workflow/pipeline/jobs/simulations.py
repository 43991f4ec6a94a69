"""Simulate one shard. The name of each output is a digest of its code and settings, so these jobs need no others."""

import time

from hdcoint.distributions.ensembles import airy_points
from hdcoint.experiments.engine.simulation import stream
from pipeline.files import write_json
from pipeline.layout import Layout
from pipeline.simulation import own_code, schedule, shards


def time_functions(layout: Layout, name: str, output: str) -> str:
    write_json(output, own_code.seconds(layout.experiment(name), layout.config["seed"]))
    tasks = schedule.tasks(layout, name).values()
    minutes = sum(task.seconds for task in tasks) / 60
    return f"{name}: about {minutes:.1f} core-minutes, in {len(tasks)} shards"


def simulate(layout: Layout, name: str, output: str) -> None:
    task = schedule.planned(schedule.tasks(layout, name), output)
    shards.write(output, *task.run())


def ensemble(layout: Layout, name: str, output: str) -> None:
    task = schedule.planned(layout.ensemble_tasks(name), output)
    started = time.process_time()
    rng = stream(task["seed"], "ensemble", task["name"], task["block"])
    points = airy_points(task["size"], task["corner"], task["reps"], rng, debias=task["debias"])
    shards.write(output, task | {"cpu_seconds": time.process_time() - started}, {"points": points})
