"""The full analysis of one panel, as plain data. The report and the data-set notebooks both show it."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from hdcoint import parallel
from hdcoint.check import check
from hdcoint.distributions.airy import LARGEST_R
from hdcoint.inference import arguments, bykhovskaya_gorin, diagnostics, rank
from hdcoint.inference.draws import Draws
from hdcoint.inference.panel import Panel
from hdcoint.inference.results import plain
from hdcoint.robust import model


@parallel.one_blas_thread()
def analyse(
    levels: pd.DataFrame,
    orders: Sequence[int],
    ranks: Sequence[int] = (1,),
    *,
    finite_sample: bool = False,
    level: float = 0.05,
    reps: int = 999,
    seed: int = 0,
) -> dict[str, Any]:
    """Test at each k in ``orders`` and r in ``ranks``. The first of each gives ``verdict``.

    That is the published test's, and None if no k suits so many series. ``check`` has the robust verdict,
    and is None if the sample is too short for it.
    """
    orders, ranks = [arguments.count("k", k) for k in orders], [arguments.count("r", r) for r in ranks]
    level, reps, k = arguments.level(level), arguments.count("reps", reps), orders[0]
    long_enough = len(levels) > model.LEAST_DATES
    panel = Panel.of(levels, wide=long_enough)
    if long_enough and arguments.largest_order(panel.n, panel.t) < 1:
        return {"check": check(panel, level, reps, seed), "verdict": None, "tests": [], "rank": None}
    # A panel or an option that cannot work fails before any draw.
    arguments.dimensions(panel.n, panel.t, max(orders), max(ranks), finite_sample)
    panel.decomposed(max(orders))

    # Each method has one set of draws. It is the set that each test alone would take from this seed.
    tops = dict.fromkeys(orders, max(ranks))
    simulated = Draws.of(panel.differences, tops | {k: panel.n}, "simulated", reps, arguments.generator(seed))
    wild = Draws.of(panel.differences, tops, "wild", reps, arguments.generator(seed))
    checks = diagnostics.examine(
        panel, k, level, max(4, k + 1, *orders), reps, arguments.generator(seed), simulated.largest[k]
    )
    trusted = wild if checks.volatility_changes else simulated

    def row(order: int, r: int) -> dict[str, Any]:
        (stat, first, _), (_, second, _), (_, third, _) = (
            bykhovskaya_gorin.assess(panel, order, r, finite_sample, level, null)
            for null in (None if r <= LARGEST_R else simulated, simulated, wild)
        )
        return {
            "k": order,
            "r": r,
            "stat": stat,
            "pvalue": first,
            "pvalue_method": "asymptotic" if r <= LARGEST_R else "simulated",
            "pvalue_simulated": second,
            "pvalue_wild": third,
            "N": panel.n,
            "T": panel.t,
            "reps": reps,
        }

    return plain(
        {
            "check": check(panel, level, reps, seed) if long_enough else None,
            "verdict": bykhovskaya_gorin.verdict(panel, k, ranks[0], finite_sample, level, trusted).to_dict(),
            "tests": [row(order, r) for order in tops for r in dict.fromkeys(ranks)],
            "rank": rank.choose(panel, k, level, trusted).to_dict(),
            "diagnostics": checks.to_dict(),
        }
    )


def default_orders(levels: pd.DataFrame, k: int) -> list[int]:
    """k, then the other orders up to 4 that T/N allows."""
    largest = arguments.largest_order(levels.shape[1], len(levels) - 1)
    return [k, *(order for order in range(1, min(4, largest) + 1) if order != k)]
