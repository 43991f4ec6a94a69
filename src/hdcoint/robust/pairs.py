"""Our scan for cointegrated pairs, and for series that are stationary alone."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import scipy

from hdcoint.inference import arguments
from hdcoint.inference.results import format_pvalue, warned
from hdcoint.panels.panel import Panel
from hdcoint.panels.prepare import prepare
from hdcoint.robust import bootstrap, doubts, level_shifts, named_pairs, ratios, spreads
from hdcoint.robust.bootstrap import Bootstrap, BootstrapResult
from hdcoint.robust.phrases import about, merging_notes, shared_trends, visible
from hdcoint.robust.searches import merging, scan
from hdcoint.runtime import parallel
from hdcoint.text import listing, percent

# The search over weights adds to a true pair's variance ratio. By simulation, a pair with this share of the critical
# ratio is found about half the time.
VISIBLE_SHARE = 0.9
# A table has the significant pairs or baskets, and this many more.
RUNNERS_UP = 10
# The table of pairs has at most this many rows.
MOST_ROWS = 100_000
# A summary prints these columns, of at most this many pairs.
PRINTED_COLUMNS = ("first", "second", "stat", "pvalue", "qvalue", "hedge_ratio", "half_life")
MOST_PRINTED = 10
# The search over weights and pairs adds about SEARCH_SPEED/T to the 1 − ρ of a spread that it finds. [simulation]
SEARCH_SPEED = 22
# Allowing for that makes the hedge ratio's interval at most this many times as wide. That is a judgement.
MOST_WIDENING = 10


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class PairsResult(BootstrapResult):
    pairs: pd.DataFrame
    found: int  # how many pairs are significant
    scanned: int
    control: str
    groups: list[list[str]]
    stationary: list[str]
    visible_half_life: float

    def _lines(self) -> list[str]:
        if self.control == "fdr":
            bound = f"a false discovery rate of {percent(self.level)}"
        else:
            bound = f"the family-wise {percent(self.level)} level"
        lines = [
            f"Scan of pairs: N = {self.N} series, T = {self.T}, {self.reps} bootstrap draws",
            f"Pairs that are cointegrated {about(self.deterministic)}, at {bound}: {self.found:,} of {self.scanned:,}.",
        ]
        if not self.pairs.empty:
            best = self.pairs.head(MOST_PRINTED).filter(PRINTED_COLUMNS)
            best = best.assign(pvalue=best["pvalue"].map(format_pvalue))
            table = best.to_string(index=False, float_format="{:.4g}".format)
            lines.append(f"The best follow. A spread is first - hedge_ratio × second.\n{table}")
        if self.groups:
            lines.append(shared_trends(self.groups))
        lines.append(f"Stationary alone: {listing(self.stationary) if self.stationary else 'none'}.")
        lines.append(f"It {visible(self.visible_half_life, self.unit, 'pair')}.")
        return lines


def scan_pairs(
    data: Any,
    level: float = 0.05,
    reps: int = 999,
    seed: Any = None,
    *,
    control: str = "fwer",
    deterministic: str = "trend",
    candidates: Iterable[tuple[Any, Any]] | None = None,
    keep: int = RUNNERS_UP,
) -> PairsResult:
    """Find the cointegrated pairs among any number of series, also with more series than dates.

    A pair is cointegrated when first − hedge_ratio × second is stationary about a linear trend, or about a constant.
    Each pair's variance ratio and likelihood ratio, as in `robust_test`, are compared with the largest of all pairs in
    each bootstrap draw. So ``level`` bounds the chance of any false pair. Found pairs merge into groups, and a pair
    that would join a group is judged on the group's trend. The method is ours. It rests on simulation and not
    on a theorem.

    Parameters
    ----------
    data : array or DataFrame
        T + 1 dates by N series, in levels, oldest row first. It needs T ≥ 20 and N ≤ 5,000.
    level, reps, seed, deterministic
        As in `robust_test`.
    control : {"fwer", "fdr"}
        With "fdr", ``level`` bounds the expected share of false pairs among those found. That finds more of them
        where there are many.
    candidates : list of pairs of names
        Only these pairs count in the search, so each needs less evidence, and the other series are not used.
        Choose them before you look at the data.
    keep : int
        The number of runners-up in the table.

    Returns
    -------
    A result with

    ``pairs``
        A DataFrame, best first, of the ``found`` significant pairs and the runners-up; its column ``found`` says which.
        ``stat`` is the log of a ratio over its typical value in the draws, and ``pvalue`` is family-wise.
        "fdr" adds ``qvalue``. The spread is first − hedge_ratio × second − intercept − trend × row, with rows
        counted from 0. Less any seasons, it has the standard deviation ``spread_std``, and a shock to it halves in
        ``half_life`` rows.
        ``hedge_low`` and ``hedge_high`` bound the hedge ratio of a true pair, with confidence 1 − ``level``.
    ``groups``
        The sets of series that share one trend, as lists of names. The found pairs connect each.
    ``stationary``
        The series that are stationary alone, by a family-wise test of their own.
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
    options = bootstrap.checked(level, reps, seed, deterministic)
    arguments.choice("control", control, ("fwer", "fdr"))
    keep = arguments.count("keep", keep, least=0)
    named = None
    if candidates is not None:
        data, named = named_pairs.select(data, candidates)
    with parallel.one_blas_thread():
        draws = bootstrap.run(admit(data), **options, pairs=True, fdr=control == "fdr", candidates=named)
        result = best_pairs(draws, keep, named)
    return warned(result)


@parallel.one_blas_thread()
def admit(data: Any) -> Panel:
    """Prepare the data for the scan. Whatever would stop it is refused here, before any draw."""
    panel = prepare(data, wide=True)
    scan.check_dimensions(panel.n, panel.t)
    doubts.identities(panel)
    return panel


def best_pairs(draws: Bootstrap, keep: int = RUNNERS_UP, named: np.ndarray | None = None) -> PairsResult:
    """``named`` has the columns of the user's candidates, each pair in the order in which it was given."""
    panel = draws.panel
    scanned = draws.scanned
    assert scanned is not None
    findings = scanned.findings

    table = findings.table.ravel()
    searched = int(np.count_nonzero(table))
    best = largest(table, min(MOST_ROWS, searched))
    members = np.column_stack(np.divmod(best, panel.n))
    if named is not None:
        members = named_pairs.as_named(members, named)
    multiples = table[best]
    pvalues = scanned.familywise(multiples, scan.PAIR)
    significant = findings.significant
    qvalues = None
    if scanned.tally is not None:
        # Where pairs move together, the family-wise p-value can be the smaller one, and it bounds both rates.
        qvalues = np.minimum(scanned.tally.of_pairs(members, multiples, draws.reps, draws.level), pvalues)
        significant = max(significant, members[qvalues <= draws.level], key=len)
        finds_first = np.argsort(qvalues > draws.level, kind="stable")
        members, multiples, pvalues, qvalues = (
            each[finds_first] for each in (members, multiples, pvalues, qvalues)
        )
    found = len(significant)

    rows = min(found + keep, len(best))
    names = np.array(panel.names, dtype=object)
    pairs = pd.DataFrame(
        {
            "first": names[members[:rows, 0]],
            "second": names[members[:rows, 1]],
            "stat": np.log(multiples)[:rows],
            "pvalue": pvalues[:rows],
            **_spread_columns(draws, members[:rows]),
            "found": np.arange(rows) < found,
        }
    )
    if qvalues is not None:
        pairs["qvalue"] = qvalues[:rows]

    typical = scanned.scan.typical_ratio
    lowered = int((findings.unmerged > findings.critical).sum()) - len(findings.significant)
    notes = _table_notes(panel, found, rows, lowered)
    if named is not None:
        notes += named_pairs.left_out_notes(named, findings.stationary, panel.names)
    shifts = _shift_notes(draws, members, level_shifts.least_ratio(findings.critical * typical, typical))

    # A pair that was missed shows that the scan does not reach further, whatever holds for an AR(1).
    missed_half_lives = pairs["half_life"][found:]
    return PairsResult(
        pairs=pairs,
        found=found,
        scanned=searched,
        groups=_groups(significant, names),
        control="fwer" if qvalues is None else "fdr",
        stationary=names[findings.stationary].tolist(),
        visible_half_life=min(
            [spreads.half_life_at(VISIBLE_SHARE * findings.critical * typical), *missed_half_lives]
        ),
        **draws.result_fields(*notes, *shifts),
    )


def _groups(found_pairs: np.ndarray, names: np.ndarray) -> list[list[str]]:
    """The names of the series that the pairs connect, in the data's order. The largest group comes first."""
    numbers = merging.groups(found_pairs, len(names))
    shared = np.flatnonzero(np.bincount(numbers) > 1)
    return sorted((names[numbers == number].tolist() for number in shared), key=len, reverse=True)


def largest(values: np.ndarray, count: int) -> np.ndarray:
    """The positions of the ``count`` largest values, from the largest down."""
    if count == 0:
        return np.arange(0)
    best = np.argpartition(values, -count)[-count:]
    return best[np.argsort(-values[best], kind="stable")]


def _table_notes(panel: Panel, found: int, rows: int, lowered: int) -> list[str]:
    notes = []
    if found > rows:
        notes.append(f"The table has the best {rows:,} of the {found:,} pairs.")
    notes += merging_notes(lowered, "pair")
    if panel.t < panel.n:
        notes.append(
            f"There are more series than dates: {panel.n:,} columns and {panel.t + 1:,} rows. Check that the rows "
            "are the dates."
        )
    return notes


def _shift_notes(draws: Bootstrap, members: np.ndarray, least_ratio: float) -> list[str]:
    """Look for level shifts in one batch of the best pairs, and in a few more where a batch is small."""
    panel = draws.panel
    _, levels = draws.detrended
    searched = members[: RUNNERS_UP + spreads.BATCH_VALUES // panel.t]
    titles = [f"{panel.names[first]} and {panel.names[second]}" for first, second in searched]
    return level_shifts.notes(levels.T[searched].mT, titles, panel.dates, least_ratio)


def _spread_columns(draws: Bootstrap, members: np.ndarray) -> dict[str, np.ndarray]:
    """The columns that describe each pair's spread, in the data's units."""
    panel = draws.panel
    changes, levels = draws.detrended
    first, second = members.T
    hedges, errors, half_lives, sizes = np.empty((4, len(members)))
    for batch in spreads.batches(len(members), panel.t):
        weights = ratios.best_weights(changes, levels, members[batch])
        hedges[batch] = -weights[:, 1] / weights[:, 0]
        hedging = levels[:, second[batch]]
        spread = levels[:, first[batch]] - hedges[batch] * hedging
        fits = spreads.Autoregressions.of(spread)
        errors[batch] = np.sqrt(fits.long_run_variances / np.square(hedging).sum(axis=0))
        half_lives[batch] = fits.half_lives
        sizes[batch] = spread.std(axis=0)

    # The error of the hedge ratio grows like 1/(1 − ρ), and the fitted spread seems faster than the true one is.
    speeds = panel.t * (1 - 0.5 ** (1 / (half_lives + 1e-300)))
    true_share = np.maximum(1 - SEARCH_SPEED / (speeds + 1e-300), 1 / MOST_WIDENING)
    margins = errors / true_share * scipy.special.ndtri(1 - draws.level / 2)

    intercept, trend = (draws.lines[:, first] - hedges * draws.lines[:, second]) * panel.scale[first]
    units = panel.scale[first] / panel.scale[second]
    return {
        "hedge_ratio": hedges * units,
        "half_life": half_lives,
        "hedge_low": (hedges - margins) * units,
        "hedge_high": (hedges + margins) * units,
        "intercept": intercept,
        "trend": trend,
        "spread_std": sizes * panel.scale[first],
    }
