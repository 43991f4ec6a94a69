"""The full analysis of one panel, as plain data. The report and the data-set notebooks both show it."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import pandas as pd

from hdcoint.dimensions import LEAST_DATES
from hdcoint.distributions.airy import LARGEST_R
from hdcoint.inference import arguments, bykhovskaya_gorin, diagnostics, select_rank
from hdcoint.inference.draws import Draws
from hdcoint.inference.results import to_json
from hdcoint.panels.panel import Panel
from hdcoint.robust import check, pairs, profile, windows
from hdcoint.robust.null import model
from hdcoint.runtime import parallel

Analysis = dict[str, Any]

# An analysis compares the orders up to this one, as `diagnose` does by default. A judgement.
MOST_COMPARED_ORDER = 4


def _only_scanned(n: int, t: int) -> bool:
    """Whether there are too many series for the published test, and enough dates for the scan."""
    return t >= LEAST_DATES and arguments.largest_order(n, t) < 1


@parallel.one_blas_thread()
def admit(levels: pd.DataFrame, k: int = 1, r: int = 1, finite_sample: bool = False) -> Panel:
    """Prepare the levels for an analysis whose largest order is k, and whose largest rank is r."""
    if _only_scanned(levels.shape[1], len(levels) - 1):
        return pairs.admit(levels)
    return bykhovskaya_gorin.admit(levels, k, r, finite_sample)


@parallel.one_blas_thread()
def analyse(
    panel: Panel,
    orders: Sequence[int],
    ranks: Sequence[int] = (1,),
    *,
    finite_sample: bool = False,
    level: float = 0.05,
    reps: int = 999,
    seed: int = 0,
    fdr: bool = False,
    holdout: float | None = None,
    deterministic: str = "trend",
    log: bool = False,
) -> Analysis:
    """Test at each k in ``orders`` and r in ``ranks``. The first of each gives ``verdict``.

    ``verdict`` is the published test's, and None if no k suits so many series. ``check`` has the robust verdict,
    and is None if the sample is too short for it. With a hold-out, ``all_dates`` has the verdict without one.
    ``count`` has the profile and the rolling windows, if there is a rank. ``log`` says that the panel is in logarithms.
    """

    def checked(holdout: float | None) -> dict[str, Any]:
        rng = arguments.generator(seed)
        found = check.examine(panel, level, reps, rng, deterministic, fdr=fdr, holdout=holdout)
        return found.to_dict() | {"log": log}

    ours: dict[str, Any] = {"check": None, "count": None}
    if panel.t >= LEAST_DATES or holdout is not None:
        ours["check"] = checked(holdout)
    if holdout is not None:
        ours["all_dates"] = checked(None)
    if ours["check"] and on_all_dates(ours)["rank"] is not None:
        ours["count"] = _behind_count(panel, level, reps, seed, deterministic)
    if _only_scanned(panel.n, panel.t):
        return {**ours, "verdict": None, "tests": [], "rank": None}

    k = orders[0]
    # For each order, the draws keep this many eigenvalues. The diagnostics need the whole spectrum at k.
    tops = dict.fromkeys(orders, max(ranks))
    # Each method has one set of draws. It is the set that each test alone would take from this seed.
    simulated = Draws.of(panel.differences, tops | {k: panel.n}, "simulated", reps, arguments.generator(seed))
    wild = Draws.of(panel.differences, tops, "wild", reps, arguments.generator(seed))
    max_k = max(MOST_COMPARED_ORDER, k + 1, *orders)
    checks = diagnostics.examine(
        panel, k, level, max_k, reps, arguments.generator(seed), simulated.largest[k]
    )
    trusted = wild if checks.volatility_changes else simulated

    def row(order: int, r: int) -> dict[str, Any]:
        """The test at one order and rank, with its three p-values."""
        assess = partial(bykhovskaya_gorin.assess, panel, order, r, finite_sample, level)
        # The asymptotic law is tabulated only up to LARGEST_R.
        asymptotic = r <= LARGEST_R
        stat, pvalue, _ = assess(None if asymptotic else simulated)
        _, pvalue_simulated, _ = assess(simulated)
        _, pvalue_wild, _ = assess(wild)
        return {
            "k": order,
            "r": r,
            "stat": stat,
            "pvalue": pvalue,
            "pvalue_method": "asymptotic" if asymptotic else "simulated",
            "pvalue_simulated": pvalue_simulated,
            "pvalue_wild": pvalue_wild,
            "N": panel.n,
            "T": panel.t,
            "reps": reps,
        }

    return to_json(
        {
            **ours,
            "verdict": bykhovskaya_gorin.verdict(panel, k, ranks[0], finite_sample, level, trusted).to_dict(),
            "tests": [row(order, r) for order in tops for r in dict.fromkeys(ranks)],
            "rank": select_rank.choose(panel, k, level, trusted).to_dict(),
            "diagnostics": checks.to_dict(),
        }
    )


def _behind_count(panel: Panel, level: float, reps: int, seed: int, deterministic: str) -> dict[str, Any]:
    fitted = model.fit(panel.differences, panel.spacing.places, deterministic, keep_momentum=True)
    return {
        "profile": to_json(profile.table(fitted)),
        "windows": windows.counts(panel, level, reps, seed, deterministic),
    }


def on_all_dates(analysis: Analysis) -> Any:
    """Our verdict without a hold-out, if the sample is long enough for one."""
    return analysis.get("all_dates", analysis["check"])


def disagree(analysis: Analysis) -> bool:
    """Whether the published test rejects by its asymptotic law, and our verdict is not "evidence"."""
    if not analysis["verdict"]:
        return False
    ours = on_all_dates(analysis)
    if not ours:
        return False
    first = analysis["tests"][0]
    rejects = first["pvalue_method"] == "asymptotic" and first["pvalue"] <= ours["level"]
    return rejects and ours["verdict"] != "evidence"


def default_orders(levels: pd.DataFrame, k: int) -> list[int]:
    """The order k, then the other orders up to MOST_COMPARED_ORDER that T/N allows."""
    largest = arguments.largest_order(levels.shape[1], len(levels) - 1)
    compared = range(1, min(MOST_COMPARED_ORDER, largest) + 1)
    return [k, *(order for order in compared if order != k)]
