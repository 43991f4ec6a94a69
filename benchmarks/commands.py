"""The commands on two cores, against one core, statsmodels and an earlier release: python benchmarks/commands.py [ROUNDS]

It needs Linux, a clone with its history, and the S&P100 file in data/raw or HDCOINT_DATA_MIRROR.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.signal import lfilter

import baseline
from papers import catalogue, sources
from pipeline.datasets import downloads

PAIRS = """
import itertools, sys, pandas
from statsmodels.tsa.stattools import coint
for first, second in itertools.combinations(pandas.read_csv(sys.argv[1], index_col=0).to_numpy().T, 2):
    coint(first, second)
"""
HDCOINT = ("-m", "hdcoint")
# The large checks are timed against this release. This program runs the command from the folder that its first argument names.
RELEASE = "bafcb96"
FROM_FOLDER = (
    "import runpy, sys; sys.path.insert(0, sys.argv.pop(1)); runpy.run_module('hdcoint', run_name='__main__')"
)


class Run(NamedTuple):
    seconds: float
    gigabytes: float
    output: bytes


def run(cores: int, *arguments: object) -> Run:
    allowed = sorted(os.sched_getaffinity(0))[:cores]
    started = time.perf_counter()
    with subprocess.Popen(
        [sys.executable, *map(str, arguments)],
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        preexec_fn=lambda: os.sched_setaffinity(0, allowed),
    ) as process:
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"This failed: {arguments}")
    return Run(time.perf_counter() - started, usage.ru_maxrss * 1024 / 1e9, output)


def in_turn(rounds: int, *commands: tuple) -> list[Run]:
    """Each command's median round. They take turns, so that a busy moment slows them all."""
    runs = zip(*([run(*command) for command in commands] for _ in range(rounds)), strict=True)
    return [sorted(each)[rounds // 2] for each in runs]


def walks(folder: Path, n: int, t: int, pairs: int = 0) -> Path:
    """In each of the ``pairs``, the second series is the first plus an AR(1) with the coefficient 0.5."""
    rng = np.random.default_rng(0)
    levels = baseline.random_walks(n, t, rng)
    for first in range(0, 2 * pairs, 2):
        levels[:, first + 1] = levels[:, first] + lfilter([1], [1, -0.5], rng.standard_normal(len(levels)))
    path = folder / f"{n}.csv"
    pd.DataFrame(levels).add_prefix("S").to_csv(path, index=False, float_format="%.6f")
    return path


def large_checks(folder: Path, rounds: int) -> None:
    archive = subprocess.check_output(["git", "archive", RELEASE, "src"], cwd=Path(__file__).parents[1])
    subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
    released = (2, "-c", FROM_FOLDER, folder / "src", "check")
    ours = (2, *HDCOINT, "check")
    # A small panel makes both compile their loops first.
    small = walks(folder, 20, 400, pairs=5)
    in_turn(1, (*ours, small), (*released, small))
    for n, dates in ((320, 1280), (500, 2500)):
        panel = walks(folder, n, dates - 1, pairs=5)
        now, before = in_turn(rounds, (*ours, panel), (*released, panel))
        print(
            f"check, {n} × {dates:,} with five pairs: {now.seconds:.1f} s and {now.gigabytes:.2f} GB, "
            f"{now.seconds / before.seconds:.2f} of the time of {RELEASE}"
        )


def main(folder: Path, rounds: int) -> None:
    stocks = folder / "sp100.csv"
    prices = sources.prepare("sp100", downloads.fetch(catalogue.DOWNLOADS["sp100"]))
    np.log(prices).to_csv(stocks)
    wild = (*HDCOINT, "test", walks(folder, 410, 1300), "--pvalue", "wild", "--json")
    two, one = in_turn(rounds, (2, *wild), (1, *wild))
    print(
        f"wild p-value, 410 × 1,300: {two.seconds:.1f} s on two cores, {two.seconds / one.seconds:.2f} of the time on one; "
        f"the same output: {two.output == one.output}"
    )
    report = (2, *HDCOINT, "report", stocks, "-o", folder / "report.html")
    *ours, peer = in_turn(rounds, (2, *HDCOINT, "check", stocks), report, (2, "-c", PAIRS, stocks))
    for name, each in zip(("check", "report"), ours, strict=True):
        print(
            f"{name}, S&P100: {each.seconds:.1f} s, {peer.seconds / each.seconds:.1f}× as fast as coint on every pair"
        )
    large_checks(folder, rounds)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch), int(sys.argv[1]) if sys.argv[1:] else 3)
