"""Time commands in this checkout and in an earlier commit, taking turns."""

import os
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parents[1]
FIRST_RELEASE = "7c2c366"


def copy(commit: str, folder: Path) -> Path:
    """The files of a commit. HEAD stands for the tracked files as they are now."""
    git = ["git", "-C", str(ROOT)]
    edited = subprocess.check_output([*git, "stash", "create"], text=True).strip() if commit == "HEAD" else ""
    folder.mkdir()
    archive = subprocess.check_output([*git, "archive", edited or commit])
    subprocess.run(["tar", "x", "-C", folder], input=archive, check=True)
    return folder


def environment(tree: Path) -> dict[str, str]:
    return os.environ | {"PYTHONPATH": os.pathsep.join([str(tree / "src"), str(tree / "workflow")])}


def run(tree: Path, arguments: Sequence[object], cores: int = 2) -> tuple[float, float, bytes]:
    """Python's seconds on so many cores, its peak memory in GB, and its output. This needs Linux."""
    allowed, started = sorted(os.sched_getaffinity(0))[:cores], time.perf_counter()
    with subprocess.Popen(
        [sys.executable, *map(str, arguments)],
        cwd=tree,
        env=environment(tree),
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        preexec_fn=lambda: os.sched_setaffinity(0, allowed),
    ) as process:
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"This failed in {tree}: {arguments}")
    return time.perf_counter() - started, usage.ru_maxrss * 1024 / 1e9, output


def in_turn(rounds: int, *works: Callable[[], tuple]) -> list[tuple]:
    """Each work's results in its median round. A busy moment then slows them all."""
    results = zip(*([work() for work in works] for _ in range(rounds)), strict=True)
    return [each[np.argsort([result[0] for result in each])[rounds // 2]] for each in results]


def compile_loops(tree: Path) -> None:
    """As make setup does."""
    tests = [{"method": name} for name in ("bykhovskaya_gorin", "johansen", "robust_test")]
    spec = {"grid": {"N": 3, "T": 99}, "process": {"gamma": [0.5]}, "tests": tests, "reps": 1}
    run(tree, ["-c", f"import hdcoint; hdcoint.run_experiment({spec})"])
