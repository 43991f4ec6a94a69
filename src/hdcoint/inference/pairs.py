"""Our scan for cointegrated pairs, and for series that are stationary alone."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from hdcoint.canonical import regressors
from hdcoint.inference import arguments, resampling
from hdcoint.inference.bootstrap import Bootstrap, identities
from hdcoint.inference.results import Result, format_pvalue, percent, warned
from hdcoint.inference.robust import half_life, half_life_at, visible
from hdcoint.panels.faults import listing
from hdcoint.panels.panel import Panel
from hdcoint.panels.prepare import prepare
from hdcoint.robust import bad_ticks, ratios, scan
from hdcoint.runtime import parallel

# The table has the significant pairs and this many more, up to a limit.
RUNNERS_UP, MOST_ROWS = 10, 100_000


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class PairsResult(Result):
    pairs: pd.DataFrame
    found: int  # how many pairs are significant
    stationary: list[str]
    visible_half_life: float
    reps: int

    def _lines(self) -> list[str]:
        shown = self.pairs.head(10)
        table = shown.assign(pvalue=shown["pvalue"].map(format_pvalue)).to_string(
            index=False, float_format="{:.4g}".format
        )
        total = math.comb(self.N - len(self.stationary), 2)
        return [
            f"Scan of pairs: N = {self.N} series, T = {self.T}, {self.reps} bootstrap draws",
            f"Cointegrated pairs at the family-wise {percent(self.level)} level: {self.found:,} of {total:,}.",
            *([f"The best, with spreads first - hedge_ratio × second:\n{table}"] if len(shown) else []),
            f"Stationary alone: {listing(self.stationary) if self.stationary else 'none'}.",
            f"It {visible(self.visible_half_life, 'pair')}.",
        ]


def scan_pairs(data: Any, level: float = 0.05, reps: int = 999, seed: Any = None) -> PairsResult:
    """Find the cointegrated pairs among any number of series, also with more series than dates.

    A pair is cointegrated when first − hedge_ratio × second is stationary about a linear trend.
    Each pair's variance ratio, as in `robust_test`, is compared with the largest of all pairs in
    each bootstrap draw. So ``level`` bounds the chance of any false pair. The method is ours. It
    rests on simulation and not on a theorem.

    Parameters
    ----------
    data : array or DataFrame
        T + 1 dates by N series, in levels, oldest row first. It needs T ≥ 20 and N ≤ 5,000.
    level, reps, seed
        As in `robust_test`.

    Returns
    -------
    A result with

    ``pairs``
        A DataFrame, best first, of the ``found`` significant pairs and ten runners-up. ``stat`` is the log of the
        ratio over its typical value in the draws, and ``pvalue`` is family-wise. The spread is
        first − hedge_ratio × second, about a linear trend, and ``half_life`` is its own, in rows.
    ``stationary``
        The series that are stationary alone, about a trend, by a family-wise test of their own.
        Each would pair with any other series, so they are left out of ``pairs``. Names are given as text.
    ``visible_half_life``
        That of the slowest pair that the scan finds about half the time.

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
    """
    level, reps, rng = arguments.level(level), arguments.count("reps", reps), arguments.generator(seed)
    with parallel.one_blas_thread():
        result = best_pairs(Bootstrap(admit(data), level, reps, rng, whole=False, pairs=True))
    return warned(result)


@parallel.one_blas_thread()
def admit(data: Any) -> Panel:
    """Prepare the data for the scan. Whatever would stop it is refused here, before any draw."""
    panel = prepare(data, wide=True)
    scan.check_dimensions(panel.n, panel.t)
    identities(panel)
    return panel


def best_pairs(bootstrap: Bootstrap) -> PairsResult:
    panel, level, reps = bootstrap.panel, bootstrap.level, bootstrap.reps
    n, t, multiples, maxima = panel.n, panel.t, bootstrap.scan, bootstrap.maxima
    findings = multiples.findings(*(resampling.critical_value(column, level) for column in maxima.T))
    table, found = findings.table, findings.count
    rows = min(found + RUNNERS_UP, MOST_ROWS, int(np.count_nonzero(table)))
    first, second = np.divmod(_largest(table.ravel(), rows), n)
    hedges, lives = _spreads(panel, first, second)
    labels = np.array(panel.names, dtype=object)
    pairs = {
        "first": labels[first],
        "second": labels[second],
        "stat": np.log(table[first, second]),
        "pvalue": resampling.pvalue(
            reps - np.searchsorted(np.sort(maxima[:, 0]), table[first, second]), reps
        ),
        "hedge_ratio": hedges * panel.scale[first] / panel.scale[second],
        "half_life": lives,
    }
    notes = [f"The table has the best {rows:,} of the {found:,} pairs."] if found > rows else []
    if t < n:
        notes.append(
            f"There are more series than dates: {n:,} columns and {t + 1:,} rows. Check that the rows are the dates."
        )
    return PairsResult(
        pairs=pd.DataFrame(pairs),
        found=found,
        stationary=labels[findings.stationary].tolist(),
        visible_half_life=half_life_at(findings.critical * multiples.typical_pair()),
        N=n,
        T=t,
        level=level,
        reps=reps,
        names=panel.names,
        notes=(*bootstrap.fitted.standardised.notes(), *notes),
        warnings=bootstrap.warnings,
    )


def _largest(values: np.ndarray, count: int) -> np.ndarray:
    best = np.argpartition(values, -count)[len(values) - count :]
    return best[np.argsort(-values[best], kind="stable")]


def _spreads(panel: Panel, first: np.ndarray, second: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each pair's hedge ratio and half-life, without the null model's weights and filters, which would blur them."""
    changes = regressors.demean(bad_ticks.bridged(panel.differences))
    levels = regressors.detrend(np.pad(changes.cumsum(axis=0), ((1, 0), (0, 0))))
    hedges, lives = np.empty(len(first)), np.empty(len(first))
    for start in range(0, len(first), 500):
        part = slice(start, start + 500)
        i, j = first[part], second[part]
        weights = ratios.spreads(changes, levels, i, j)
        hedges[part] = -weights[:, 1] / weights[:, 0]
        spreads = levels[:, i] - hedges[part] * levels[:, j]
        lives[part] = list(
            map(half_life, (spreads[1:] * spreads[:-1]).sum(0) / np.square(spreads[:-1]).sum(0))
        )
    return hedges, lives
