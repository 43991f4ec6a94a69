"""The commands on two cores, against one core and against statsmodels: python benchmarks/commands.py [ROUNDS]

It needs Linux, and the S&P100 file in data/raw or HDCOINT_DATA_MIRROR. The largest panel has one round.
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
from pipeline.data import downloads

import baseline
from papers import catalogue, sources

PAIRS = """
import itertools, sys, pandas
from statsmodels.tsa.stattools import coint
for first, second in itertools.combinations(pandas.read_csv(sys.argv[1], index_col=0).to_numpy().T, 2):
    coint(first, second)
"""
HDCOINT = ("-m", "hdcoint")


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


def walks(folder: Path, n: int, t: int) -> Path:
    levels = pd.DataFrame(baseline.random_walks(n, t, np.random.default_rng(0))).add_prefix("S")
    path = folder / f"{n}.csv"
    levels.to_csv(path, index=False, float_format="%.6f")
    return path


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
    large = walks(folder, 500, 2500)
    check, test = in_turn(1, (2, *HDCOINT, "check", large), (2, *HDCOINT, "test", large, "--pvalue", "wild"))
    print(
        f"check, 500 × 2,500: {check.seconds:.0f} s and {check.gigabytes:.2f} GB, "
        f"{check.seconds / test.seconds:.2f} of the time of a wild p-value, {test.seconds:.0f} s"
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch), int(sys.argv[1]) if sys.argv[1:] else 3)
