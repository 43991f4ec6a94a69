"""`check` on real panels, and how steady its count is: python benchmarks/real_panels.py FILE…

It writes two tables to benchmarks/results. The files are other people's data, and are not in this repository.
"""

import sys
import warnings
from pathlib import Path

import pandas as pd

import hdcoint
from runs import Row, save

REPS = 199
# Each stretch of the dates, as the shares at which it starts and ends, and the seed of its draws.
STRETCHES = {
    "all dates": (0, 1, 0),
    "another seed": (0, 1, 1),
    "less the first 3%": (0.03, 1, 0),
    "less the last 3%": (0, 0.97, 0),
    "less the first 10%": (0.1, 1, 0),
    "the first 70%": (0, 0.7, 0),
    "the last 70%": (0.3, 1, 0),
}


def verdict(levels: pd.DataFrame) -> Row:
    found = hdcoint.check(levels, seed=0)
    return {
        "dates × series": f"{len(levels):,} × {found.N}",
        "verdict": found.verdict,
        "rank": found.rank,
        "pairs": found.pairs_found,
        "baskets": "" if found.baskets_found is None else found.baskets_found,
        "second opinion's rank": found.second_opinion["rank"] if found.second_opinion else "",
    }


def trends(levels: pd.DataFrame) -> Row:
    """The count on each stretch, and in brackets what the groups and the stationary series lower it to."""
    row = {"N": levels.shape[1]}
    for name, (start, end, seed) in STRETCHES.items():
        found = hdcoint.check(
            levels.iloc[round(start * len(levels)) : round(end * len(levels))], reps=REPS, seed=seed
        )
        counted = found.N - found.panel["rank"]
        lowered = found.N - found.rank
        row[name] = f"{counted} ({lowered})" if lowered < counted else counted
    return row


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    panels = {Path(path).name.partition(".")[0]: hdcoint.read_panel(path) for path in sys.argv[1:]}
    save("real_verdicts", [{"panel": name} | verdict(levels) for name, levels in panels.items()])
    save(
        "real_counts",
        [{"panel": name} | trends(levels) for name, levels in panels.items() if levels.shape[1] > 4],
    )
