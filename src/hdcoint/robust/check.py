"""The short answer for a user's panel: all our searches on one set of draws, and one verdict."""

import math
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np
import pandas as pd

from hdcoint.inference import arguments
from hdcoint.inference.results import to_json, warned
from hdcoint.panels.panel import Panel
from hdcoint.robust import bootstrap, check_text, doubts, rank, ratios
from hdcoint.robust import holdout as held_out
from hdcoint.robust.baskets import BasketsResult, best_baskets
from hdcoint.robust.bootstrap import Bootstrap, BootstrapResult
from hdcoint.robust.constants import ENOUGH_IN_TAIL, LEAST_COSTLY_DRAWS
from hdcoint.robust.null import model
from hdcoint.robust.pairs import PairsResult, admit, best_pairs
from hdcoint.robust.panel_test import panel_result
from hdcoint.robust.searches import largest_score, scan
from hdcoint.robust.second_opinion import second_opinion
from hdcoint.runtime import option_names, parallel
from hdcoint.runtime.console import printable

Record = dict[str, Any]
Verdict = Literal["evidence", "mixed", "none"]
# The fields of the panel test's result that a check keeps.
PANEL_FIELDS = ("stat", "pvalue", "reject", "statistic", "visible_half_life")

# The number of draws, unless the user or the panel's size says otherwise.
REPS = 999


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class CheckResult(BootstrapResult):
    """The fields of a search that does not suit the panel's size are None, or empty."""

    verdict: Verdict
    pvalue: float
    panel: Record | None
    rank: int | None
    relations: list[Record]
    pairs: list[Record]
    pairs_found: int
    pairs_control: str
    pairs_visible_half_life: float | None
    groups: list[list[str]]
    baskets: list[Record] | None
    baskets_found: int | None
    baskets_scanned: int | None
    second_opinion: Record | None
    stationary: list[str]
    stopped_early: bool = False
    holdout: Record | None = None

    def _lines(self) -> list[str]:
        with option_names.written_for("command"):
            return check_text.lines(self.to_dict(), [])

    def summary(self) -> str:
        return printable("\n".join(self._lines()))


def check(
    data: Any,
    level: float = 0.05,
    reps: int | None = REPS,
    seed: Any = None,
    *,
    holdout: float | None = None,
    fdr: bool = False,
    deterministic: str = "trend",
) -> CheckResult:
    """Is the panel cointegrated, with how many relations, and which? This is the command ``hdcoint check``.

    It runs `find_relations`, `scan_pairs` and `scan_baskets` on one set of draws, as far as the panel's size allows,
    and gives one p-value over all three. Up to 12 series also get a second opinion from Johansen's test.
    The method is ours. It rests on simulation and not on a theorem.

    Parameters
    ----------
    data : array or DataFrame
        T + 1 dates by N series, in levels, oldest row first. It needs T ≥ 20 and 2 ≤ N ≤ 5,000.
    level, seed, deterministic
        As in `robust_test`. The command's seed is 0.
    reps : int or None
        The number of bootstrap draws. None chooses as the command does: 999, and far fewer on a large panel.
    holdout : float
        The share of the dates to hold out, such as 0.3. The searches then run on the dates before those, and each
        spread is tested on them.
    fdr : bool
        Whether ``level`` bounds the share of false pairs among those found, and not the chance of any.

    Returns
    -------
    A result that prints the command's text. Its ``to_dict()`` is the command's JSON, and has the same fields:

    ``verdict``, ``pvalue``
        The verdict is "evidence" if the p-value over all searches is at most the level. Otherwise it is "mixed" if
        one search alone finds something, or else "none".
    ``rank``
        The panel has at most N − rank common trends. The rank is that of `find_relations`, or what the groups and
        the stationary series imply if that is more. It is None unless T/N > 3.
    ``groups``, ``stationary``
        As in `scan_pairs`.
    ``relations``, ``pairs``, ``baskets``
        Lists with a dict for each spread, best first. The first ``pairs_found`` and ``baskets_found`` are significant.
    ``panel``, ``second_opinion``, ``holdout``
        Dicts on the panel test, on Johansen's test and on the held-out dates, or None.
    ``reps``, ``stopped_early``
        The number of draws that were made, and whether they stopped because more would not change the verdict.

    Examples
    --------
    >>> import hdcoint
    >>> levels = hdcoint.simulate_panel(20, 400, {"pi": {"family": "pair", "rho": 0.2}}, seed=0)
    >>> found = hdcoint.check(levels, reps=199, seed=0)
    >>> found.verdict, found.rank, found.groups
    ('evidence', 1, [['X1', 'X2']])

    References
    ----------
    - docs/robust.md has the method.
    """
    options = bootstrap.checked(level, REPS if reps is None else reps, seed, deterministic)
    fdr = arguments.flag("fdr", fdr)
    panel = admit(data)
    if reps is None and bootstrap.costly(panel.n, panel.t):
        enough = max(math.ceil(ENOUGH_IN_TAIL / level) - 1, LEAST_COSTLY_DRAWS)
        options["reps"] = min(REPS, enough)
    return warned(examine(panel, **options, fdr=fdr, holdout=holdout, hurried=reps is None))


@parallel.one_blas_thread()
def examine(
    panel: Panel,
    level: float,
    reps: int,
    rng: np.random.Generator,
    deterministic: str,
    *,
    fdr: bool,
    holdout: float | None = None,
    hurried: bool = False,
) -> CheckResult:
    """`check`, for a panel from `pairs.admit` or `analysis.admit`."""
    searched = panel
    if holdout is not None:
        searched = held_out.early_part(panel, held_out.first_row(panel.t + 1, holdout))
    draws = bootstrap.run(
        searched,
        level,
        reps,
        rng,
        deterministic,
        panel_test=_takes_panel_test(searched),
        pairs=True,
        baskets=_takes_baskets(searched),
        fdr=fdr,
        hurried=hurried,
    )
    found = replace(_result(draws, rng), stopped_early=len(draws.signs) < reps)
    if holdout is None:
        return found

    spreads = (found.relations, found.pairs, found.baskets or [])
    held = held_out.judge(spreads, panel, draws, rng)
    # What the whole sample shows of the data replaces what its early part did.
    replaced = doubts.of_data(searched)
    kept = [warning for warning in found.warnings if warning not in replaced]
    return replace(found, holdout=held, warnings=(*doubts.of_data(panel), *kept))


def _takes_panel_test(panel: Panel) -> bool:
    return panel.n <= model.most_series(panel.t)


def _takes_baskets(panel: Panel) -> bool:
    return 3 <= panel.n <= scan.MOST_FOR_BASKETS


def _result(draws: Bootstrap, rng: np.random.Generator) -> CheckResult:
    panel = draws.panel
    pairs = best_pairs(draws)
    baskets = best_baskets(draws) if _takes_baskets(panel) else None
    opinion = second_opinion(draws, rng)
    notes = [*pairs.notes, *(baskets.notes if baskets else ())]

    test = None
    relations: list[Record] = []
    if _takes_panel_test(panel):
        result = panel_result(draws)
        counted = rank.counted_span(draws)
        test = {field: getattr(result, field) for field in PANEL_FIELDS} | {"rank": counted.shape[1]}
        implied = _implied_span(draws, pairs)
        described = rank.describe(draws, implied if implied.shape[1] > counted.shape[1] else counted)
        relations = described.records()
        notes += described.notes
        if panel.n > 2:  # The scan has already looked for a level shift in a pair.
            notes += result.notes

    pvalue = _pvalue_over_searches(draws, pairs, baskets)
    found_alone = [
        test and test["reject"],
        pairs.found,
        baskets and baskets.found,
        opinion and opinion["rank"],
    ]
    verdict: Verdict = "none"
    if pvalue <= draws.level:
        verdict = "evidence"
    elif any(found_alone):
        verdict = "mixed"

    return CheckResult(
        verdict=verdict,
        pvalue=pvalue,
        panel=to_json(test),
        rank=len(relations) if test else None,
        relations=to_json(relations),
        pairs=to_json(pairs.pairs.to_dict("records")),
        pairs_found=pairs.found,
        pairs_control=pairs.control,
        pairs_visible_half_life=to_json(pairs.visible_half_life),
        groups=pairs.groups,
        baskets=to_json(baskets.baskets.to_dict("records")) if baskets else None,
        baskets_found=baskets.found if baskets else None,
        baskets_scanned=baskets.scanned if baskets else None,
        second_opinion=to_json(opinion),
        stationary=pairs.stationary,
        **draws.result_fields(*notes),
    )


def _implied_span(draws: Bootstrap, pairs: PairsResult) -> np.ndarray:
    """The relations that the scan implies, as columns: each stationary series, and all but the slowest of each group."""
    names = pd.Index(draws.panel.names)
    unit_vectors = np.eye(len(names))
    columns = [unit_vectors[:, names.get_indexer_for(pairs.stationary)]]
    for group in pairs.groups:
        members = names.get_indexer_for(group)
        (weights,) = ratios.fastest_first(*draws.detrended, members[None])
        columns.append(unit_vectors[:, members] @ weights[:, :-1])
    return np.hstack(columns)


def _pvalue_over_searches(draws: Bootstrap, pairs: PairsResult, baskets: BasketsResult | None) -> float:
    """One p-value for the best statistic of each search, which allows for the choice among them."""
    assert draws.scanned is not None
    columns = []
    if _takes_panel_test(draws.panel):
        columns.append(largest_score.scores(draws.logs).max(axis=1))
    columns.append(_scan_column(pairs.pairs, draws.scanned.maxima[:, scan.PAIR]))
    if baskets is not None:
        columns.append(_scan_column(baskets.baskets, draws.scanned.maxima[:, scan.TRIPLE]))
    return largest_score.pvalue(np.column_stack(columns))


def _scan_column(table: pd.DataFrame, maxima: np.ndarray) -> np.ndarray:
    """The log of the data's best multiple, and then of each draw's. A scan with nothing left counts as the worst draw."""
    drawn = np.log(maxima)
    observed = drawn.min() if table.empty else table["stat"][0]
    return np.append(observed, drawn)
