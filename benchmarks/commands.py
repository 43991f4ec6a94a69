"""The commands on two cores, against one core, the first release and statsmodels: python benchmarks/commands.py [ROUNDS]

It needs the S&P100 file in data/raw or HDCOINT_DATA_MIRROR. It takes about ten minutes, and the largest panel has one round.
"""

import json
import sys
import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

import baseline
import reference
from reference import in_turn, run

PREPARE = """
import sys, numpy
from papers import catalogue, sources
from pipeline import downloads
numpy.log(sources.prepare("sp100", downloads.fetch(catalogue.DOWNLOADS["sp100"]))).to_csv(sys.argv[1])
"""
PAIRS = """
import itertools, sys, pandas
from statsmodels.tsa.stattools import coint
for first, second in itertools.combinations(pandas.read_csv(sys.argv[1], index_col=0).to_numpy().T, 2):
    coint(first, second)
"""


def walks(folder: Path, n: int, t: int) -> Path:
    levels = pd.DataFrame(baseline.random_walks(n, t, np.random.default_rng(0))).add_prefix("S")
    levels.to_csv(path := folder / f"{n}.csv", index=False, float_format="%.6f")
    return path


def main(folder: Path, rounds: int) -> None:
    now, then = (
        reference.copy("HEAD", folder / "now"),
        reference.copy(reference.FIRST_RELEASE, folder / "then"),
    )
    reference.compile_loops(now)
    run(reference.ROOT, ["-c", PREPARE, stocks := folder / "sp100.csv"])

    def command(tree: Path, *arguments: object, cores: int = 2) -> partial:
        return partial(run, tree, ["-m", "hdcoint", *arguments], cores)

    wild = ["test", walks(folder, 410, 1300), "--pvalue", "wild", "--json"]
    two, one = in_turn(rounds, command(now, *wild), command(now, *wild, cores=1))
    print(
        f"wild p-value, 410 × 1,300: {two[0]:.1f} s on two cores, {two[0] / one[0]:.2f} of the time on one; "
        f"the same output: {two[2] == one[2]}"
    )

    report = ["report", stocks, "-o", folder / "report.html"]
    new, old = in_turn(rounds, command(now, *report), command(then, *report))
    print(
        f"report, S&P100: {new[0]:.1f} s, {old[0] / new[0]:.1f}× as fast as the first release's {old[0]:.1f} s"
    )

    new, old = in_turn(rounds, command(now, "check", stocks), partial(run, now, ["-c", PAIRS, stocks]))
    print(
        f"check, S&P100: {new[0]:.1f} s, {old[0] / new[0]:.1f}× as fast as coint on every pair, {old[0]:.1f} s"
    )

    wild[1] = large = walks(folder, 500, 2500)
    works = (
        command(now, *wild),
        command(then, *wild),
        command(now, "check", large),
        command(then, *wild, cores=1),
    )
    new, old, check, alone = in_turn(1, *works)
    print(
        f"wild p-value, 500 × 2,500: {new[0]:.0f} s, {old[0] / new[0]:.1f}× as fast as the first release's {old[0]:.0f} s; "
        f"the same p-value: {json.loads(new[2])['pvalue'] == json.loads(old[2])['pvalue']}\n"
        f"check, 500 × 2,500: {check[0]:.0f} s and {check[1]:.2f} GB, {check[0] / alone[0]:.2f} of the time of "
        f"the first release's wild p-value on one core, {alone[0]:.0f} s"
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch), int(sys.argv[1]) if sys.argv[1:] else 3)
