"""Our scan for cointegrated pairs, and for series that are stationary alone."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import scipy

from hdcoint.inference import arguments
from hdcoint.inference.results import Result, format_pvalue, warned
from hdcoint.panels.panel import Panel
from hdcoint.panels.prepare import prepare
from hdcoint.robust import level_shifts, ratios, spreads
from hdcoint.robust.bootstrap import Bootstrap, identities
from hdcoint.robust.phrases import visible
from hdcoint.robust.searches import scan
from hdcoint.runtime import parallel
from hdcoint.text import counted, listing, percent

# The table has the significant pairs and this many more, up to a limit.
RUNNERS_UP, MOST_ROWS = 10, 100_000


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class PairsResult(Result):
    pairs: pd.DataFrame
    found: int  # how many pairs are significant
    control: str
    stationary: list[str]
    visible_half_life: float
    reps: int

    def _lines(self) -> list[str]:
        shown = self.pairs.head(10).filter(
            ["first", "second", "stat", "pvalue", "qvalue", "hedge_ratio", "half_life"]
        )
        table = shown.assign(pvalue=shown["pvalue"].map(format_pvalue)).to_string(
            index=False, float_format="{:.4g}".format
        )
        total = math.comb(self.N - len(self.stationary), 2)
        return [
            f"Scan of pairs: N = {self.N} series, T = {self.T}, {self.reps} bootstrap draws",
            f"Cointegrated pairs at {_controlled(self.control, self.level)}: {self.found:,} of {total:,}.",
            *([f"The best follow. A spread is first - hedge_ratio × second.\n{table}"] if len(shown) else []),
            f"Stationary alone: {listing(self.stationary) if self.stationary else 'none'}.",
            f"It {visible(self.visible_half_life, 'pair')}.",
        ]


def _controlled(control: str, level: float) -> str:
    at = percent(level)
    return f"a false discovery rate of {at}" if control == "fdr" else f"the family-wise {at} level"


def scan_pairs(
    data: Any, level: float = 0.05, reps: int = 999, seed: Any = None, *, control: str = "fwer"
) -> PairsResult:
    """Find the cointegrated pairs among any number of series, also with more series than dates.

    A pair is cointegrated when first − hedge_ratio × second is stationary about a linear trend.
    Each pair's two statistics, as in `robust_test`, are compared with the largest of all pairs in
    each bootstrap draw. So ``level`` bounds the chance of any false pair. One that shares a series with a
    better pair must also pass a Dickey–Fuller test, or is left out as its echo. The method is ours.
    It rests on simulation and not on a theorem.

    Parameters
    ----------
    data : array or DataFrame
        T + 1 dates by N series, in levels, oldest row first. It needs T ≥ 20 and N ≤ 5,000.
    level, reps, seed
        As in `robust_test`.
    control : {"fwer", "fdr"}
        With "fdr", ``level`` bounds the expected share of false pairs among those found. That finds more of them
        where there are many.

    Returns
    -------
    A result with

    ``pairs``
        A DataFrame, best first, of the ``found`` significant pairs and ten runners-up; its column ``found`` says which.
        ``stat`` is the log of a ratio over its typical value in the draws, and ``pvalue`` is family-wise.
        "fdr" adds ``qvalue``. The spread is first − hedge_ratio × second − intercept − trend × row, with rows
        counted from 0. Less any seasons, it has the standard deviation ``spread_std``, and a shock to it halves in
        ``half_life`` rows.
        ``hedge_low`` and ``hedge_high`` bound the hedge ratio of a true pair, with confidence 1 − ``level``.
    ``stationary``
        The series that are stationary alone, about a trend, by a family-wise test of their own.
        Each would pair with any other series, so they are left out of ``pairs``. Names are given as text.
    ``visible_half_life``
        That of an AR(1) spread that the scan finds about half the time, and at most that of any runner-up.

    Examples
    --------
    >>> import hdcoint
    >>> levels = hdcoint.simulate_panel(20, 400, {"pi": {"family": "pair", "rho": 0.2}}, seed=0)
    >>> scan = hdcoint.scan_pairs(levels, reps=199, seed=0)
    >>> scan.found, scan.pairs["first"][0], scan.pairs["second"][0]
    (1, 'X1', 'X2')

    References
    ----------
    - docs/robust.md has the method.
    - Westfall and Young (1993), Resampling-Based Multiple Testing, Wiley, for the maximum over a family of
      tests.
    - Benjamini and Hochberg (1995), Controlling the false discovery rate, Journal of the Royal Statistical
      Society B 57.
    """
    level, reps, rng = arguments.level(level), arguments.count("reps", reps), arguments.generator(seed)
    arguments.choice("control", control, ("fwer", "fdr"))
    with parallel.one_blas_thread():
        result = best_pairs(
            Bootstrap(admit(data), level, reps, rng, pairs=True, fdr=control == "fdr"), control
        )
    return warned(result)


@parallel.one_blas_thread()
def admit(data: Any) -> Panel:
    """Prepare the data for the scan. Whatever would stop it is refused here, before any draw."""
    panel = prepare(data, wide=True)
    scan.check_dimensions(panel.n, panel.t)
    identities(panel)
    return panel


def best_pairs(bootstrap: Bootstrap, control: str = "fwer") -> PairsResult:
    panel, level, findings = bootstrap.panel, bootstrap.level, bootstrap.findings
    n, t, table, found = panel.n, panel.t, findings.table.ravel(), findings.count
    best = largest(table, min(MOST_ROWS, int(np.count_nonzero(table))))
    pairs = {"stat": np.log(table[best]), "pvalue": bootstrap.familywise(table[best], scan.PAIR)}
    if control == "fdr":
        # Where pairs move together, the family-wise p-value can be the smaller one, and it bounds both rates.
        pairs["qvalue"] = np.minimum(bootstrap.tally.qvalues(table[best], bootstrap.reps), pairs["pvalue"])
        found = max(found, int((pairs["qvalue"] <= level).sum()))
    rows, labels = min(found + RUNNERS_UP, len(best)), np.array(panel.names, dtype=object)
    members = np.column_stack(np.divmod(best[:rows], n))
    frame = pd.DataFrame(
        {"first": labels[members[:, 0]], "second": labels[members[:, 1]]}
        | {name: pairs[name][:rows] for name in ("stat", "pvalue")}
        | _spreads(bootstrap, members)
        | {"found": np.arange(rows) < found}
        | ({"qvalue": pairs["qvalue"][:rows]} if control == "fdr" else {})
    )
    notes = [f"The table has the best {rows:,} of the {found:,} pairs."] if found > rows else []
    notes += echo_notes(findings.echoes, "pair")
    if t < n:
        notes.append(
            f"There are more series than dates: {n:,} columns and {t + 1:,} rows. Check that the rows are the dates."
        )
    # A pair that was missed shows that the scan does not reach further, whatever holds for an AR(1).
    reach = min([spreads.half_life_at(bootstrap.scan.reach(findings)), *frame["half_life"][found:]])
    return PairsResult(
        pairs=frame,
        found=found,
        control=control,
        stationary=labels[findings.stationary].tolist(),
        visible_half_life=reach,
        **bootstrap.common(*notes, *level_shifts.in_pairs(bootstrap, best)),
    )


def echo_notes(count: int, noun: str) -> list[str]:
    why = "seemed to revert only through a series of a better find"
    return [f"Left out: {counted(count, noun)} that {why}."] if count else []


def largest(values: np.ndarray, count: int) -> np.ndarray:
    """The positions of so many, in order."""
    best = np.argpartition(values, -count)[len(values) - count :] if count else np.arange(0)
    return best[np.argsort(-values[best], kind="stable")]


def _spreads(bootstrap: Bootstrap, members: np.ndarray) -> dict[str, np.ndarray]:
    """The columns that describe each pair's spread, in the data's units."""
    panel, (changes, levels) = bootstrap.panel, bootstrap.detrended
    hedges, errors, lives, sizes = np.empty((4, len(members)))
    for start in range(0, len(members), step := 1 + 10**6 // panel.t):
        part = slice(start, start + step)
        weights, (first, second) = ratios.spreads(changes, levels, members[part]), members[part].T
        hedges[part] = -weights[:, 1] / weights[:, 0]
        spread = levels[:, first] - hedges[part] * levels[:, second]
        fits = spreads.Autoregressions.of(spread)
        errors[part] = np.sqrt(fits.long_run_variances / np.square(levels[:, second]).sum(axis=0))
        lives[part], sizes[part] = fits.half_lives, spread.std(axis=0)
    # An estimate of persistence rests on about T / (half-life) independent stretches, which widens the interval.
    errors *= scipy.special.stdtrit(np.maximum(panel.t / (12 * (1 + lives)), 1), 1 - bootstrap.level / 2)
    bridged = np.vstack([panel.values[0], bootstrap.fitted.differences]).cumsum(axis=0)
    (first, second), lines = members.T, np.polyfit(np.arange(panel.t + 1), bridged, 1)
    trend, intercept = (lines[:, first] - hedges * lines[:, second]) * panel.scale[first]
    units = panel.scale[first] / panel.scale[second]
    return {
        "hedge_ratio": hedges * units,
        "half_life": lives,
        "hedge_low": (hedges - errors) * units,
        "hedge_high": (hedges + errors) * units,
        "intercept": intercept,
        "trend": trend,
        "spread_std": sizes * panel.scale[first],
    }
