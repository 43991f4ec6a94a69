"""The quick run, and a sample of the paper-scale one, against the first release: python benchmarks/whole_runs.py [ROUNDS]

Set HDCOINT_DATA_MIRROR, so that no download is timed. A round takes about ten minutes, and so does the sample.
"""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import yaml

import reference

# For each name on its input, it runs one in a hundred of that experiment's shards and prints the seconds of them all.
SAMPLE = """
import pathlib, sys, time
from pipeline import plan, shards
from pipeline.layout import Layout
config = Layout.load(next(pathlib.Path(".snakemake/hdcoint").glob("*.json")), "paper").config
layout = Layout(config | {"shard_seconds": 0.5}, "paper")
if hasattr(plan, "Task"):
    planned, cost, run = layout.tasks, lambda task: task.seconds, plan.Task.run
else:  # the first release
    planned, cost, run = lambda name: layout.tasks("experiments", name), plan.seconds, lambda task: shards.run(task, "a.npz")
for name in map(str.strip, sys.stdin):
    tasks = list(planned(name).values()) if name in config["experiments"] else []
    count = min(len(tasks), max(4, len(tasks) // 100))
    sample = [tasks[(2 * i + 1) * len(tasks) // (2 * count)] for i in range(count)]
    started = time.process_time()
    for task in sample:
        run(task)
    print((time.process_time() - started) * sum(map(cost, tasks)) / (sum(map(cost, sample)) or 1), flush=True)
"""


def quick(tree: Path) -> tuple:
    for made in ("results/quick", ".snakemake"):
        shutil.rmtree(tree / made, ignore_errors=True)
    return reference.run(
        tree, ["-m", "snakemake", "--cores", "2", "--config", "scale=quick", "require_data=true"]
    )


def paper(trees: list[Path]) -> list[float]:
    """The core-hours of each tree's experiments. They take turns at each experiment."""
    samplers = []
    for tree in trees:
        shutil.copytree(
            tree / "results/quick/empirical", tree / "results/paper/empirical"
        )  # for the placebos
        settings = reference.environment(tree) | {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True, "bufsize": 1}
        samplers.append(subprocess.Popen([sys.executable, "-c", SAMPLE], cwd=tree, env=settings, **pipes))

    def seconds(sampler: subprocess.Popen, name: str) -> float:
        print(name, file=sampler.stdin)
        return float(sampler.stdout.readline())

    names = list(yaml.safe_load((trees[0] / "config.yaml").read_bytes())["experiments"])
    # The first and the last also run once before, which loads the libraries.
    _, _, *rows = ([seconds(sampler, name) for sampler in samplers] for name in [names[0], names[-1], *names])
    for sampler in samplers:
        sampler.communicate()
    return [sum(column) / 3600 for column in zip(*rows, strict=True)]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        now, then = (
            reference.copy(commit, Path(scratch, commit)) for commit in ("HEAD", reference.FIRST_RELEASE)
        )
        reference.compile_loops(now)
        rounds = int(sys.argv[1]) if sys.argv[1:] else 3
        (new, *_), (old, *_) = reference.in_turn(rounds, lambda: quick(now), lambda: quick(then))
        print(f"quick run: {new:.0f} s, {new / old:.2f} of the first release's {old:.0f} s", flush=True)
        new, old = paper([now, then])
        print(
            f"paper scale's experiments: {new:.1f} core-hours, {new / old:.2f} of the first release's {old:.1f}"
        )
