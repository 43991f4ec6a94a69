"""Our test of no cointegration, for panels with changing volatility and short-run dynamics."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from hdcoint.inference import pvalues
from hdcoint.inference.results import decision, p_equals, warned
from hdcoint.panels.prepare import prepare
from hdcoint.robust import bootstrap, level_shifts, spreads
from hdcoint.robust.bootstrap import Bootstrap, BootstrapResult
from hdcoint.robust.null import model
from hdcoint.robust.phrases import about, visible
from hdcoint.robust.searches import largest_score
from hdcoint.robust.searches.scan import WALKS_RATIO
from hdcoint.runtime import parallel
from hdcoint.text import listing, percent

# The search over combinations adds to a true relation's variance ratio. By simulation, one with this share of the
# critical value is found about half the time.
VISIBLE_SHARE = 0.8


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class RobustResult(BootstrapResult):
    stat: float
    statistic: str
    score: float  # how many standard deviations the log of that statistic lies above the draws' mean
    pvalue: float
    reject: bool
    critical_values: dict[float, float]
    visible_half_life: float

    def _lines(self) -> list[str]:
        return [
            f"Robust test: N = {self.N} series, T = {self.T}, {about(self.deterministic)}",
            decision(self.reject, self.level) if self.N > 1 else self._decision_on_spread(),
            f"Statistic {self.stat:.4f} ({self.statistic}), {p_equals(self.pvalue)} ({self.reps} bootstrap draws)",
            f"It {visible(self.visible_half_life, self.unit)}.",
        ]

    def _decision_on_spread(self) -> str:
        evidence, verdict = ("Evidence", "reject") if self.reject else ("No evidence", "do not reject")
        return (
            f"{evidence} that {self.names[0]} reverts {about(self.deterministic)}: {verdict} the null of a unit root "
            f"at the {percent(self.level)} level."
        )


def robust_test(
    data: Any, level: float = 0.05, reps: int = 999, seed: Any = None, *, deterministic: str = "trend"
) -> RobustResult:
    """Test for no cointegration, allowing for changing volatility, short-run dynamics and seasons.

    It has three statistics. The largest variance ratio Σ (Δs)² / Σ s² sees one combination s that reverts
    fast, and the mean of all N such ratios sees many slow ones. Johansen's likelihood ratio sees a slow one that
    predicts the series well. Their null law comes from a wild bootstrap of a model of the differences, whose lags
    are chosen from the data. The one that stands out most decides, and the p-value allows for that choice.
    The method is ours. It rests on simulation and not on a theorem.

    Parameters
    ----------
    data : array, DataFrame or Series
        T + 1 dates by N series, in levels, oldest row first. It needs T/N > 3, T ≥ 20 and N ≤ 1,000.
        One series is a spread that theory gives, and the test asks whether it reverts. Its weights must not
        have been fitted to these dates.
    level : float
        The size of the test.
    reps, seed
        The number of bootstrap draws, and their seed.
    deterministic : {"trend", "constant"}
        Whether a spread may revert to a line, or must revert to a constant. The series may drift in both cases.

    Returns
    -------
    A result with ``stat``, ``statistic`` (which one decided, in words), ``score`` (how many standard deviations
    it lies above the draws), ``pvalue``, ``reject``, ``critical_values``, ``warnings``, ``to_dict()``, and
    ``visible_half_life``: the half-life, in rows, of an AR(1) relation that it finds about half the time.
    ``unit`` names the step between two rows, such as "month", where the dates tell it.

    Examples
    --------
    >>> import hdcoint
    >>> levels = hdcoint.simulate_panel(20, 400, {"pi": {"family": "pair", "rho": 0.2}}, seed=0)
    >>> hdcoint.robust_test(levels, reps=199, seed=0).reject
    True

    References
    ----------
    - docs/robust.md has the method, and the ideas that it borrows.
    - Bai and Ng (2004), A PANIC attack on unit roots and cointegration, Econometrica 72, for a related
      statistic.
    - Cavaliere, Rahbek and Taylor (2012), Bootstrap determination of the co-integration rank in vector
      autoregressive models, Econometrica 80, for the bootstrap of a fitted VAR.
    """
    options = bootstrap.checked(level, reps, seed, deterministic)
    if isinstance(data, pd.Series) and data.name is None:
        data = data.rename("the spread")
    panel = prepare(data, least_series=1, wide=True)
    model.check_dimensions(panel.n, panel.t)
    with parallel.one_blas_thread():
        result = panel_result(bootstrap.run(panel, **options, panel_test=True))
    return warned(result)


def panel_result(draws: Bootstrap) -> RobustResult:
    logs = draws.logs
    scores = largest_score.scores(logs)
    largest = scores.max(axis=1)
    deciding = int(scores[0].argmax())
    pvalue, critical_scores = pvalues.assess(largest[0], 1, largest[1:], draws.level)

    def statistic_at(score: float, column: int) -> float:
        return float(np.exp(logs[:, column].mean() + score * logs[:, column].std()))

    statistic = f"the {model.STATISTICS[deciding]}"
    if draws.fitted.standardised.momentum or draws.fitted.shared_lags:
        statistic += ", after filtering shared lags"
    critical_ratio = statistic_at(critical_scores[draws.level], model.VARIANCE_RATIO)
    # Draws that drift have tiny ratios, which say nothing of a spread that does not.
    critical_ratio = max(critical_ratio, WALKS_RATIO / draws.panel.t)
    notes = _shift_notes(draws, critical_ratio) if pvalue > draws.level else []
    return RobustResult(
        stat=float(np.exp(logs[0, deciding])),
        statistic=statistic,
        score=float(largest[0]),
        pvalue=pvalue,
        reject=pvalue <= draws.level,
        critical_values={level: statistic_at(score, deciding) for level, score in critical_scores.items()},
        visible_half_life=spreads.half_life_at(VISIBLE_SHARE * critical_ratio),
        **draws.result_fields(*notes),
    )


def _shift_notes(draws: Bootstrap, critical_ratio: float) -> list[str]:
    """Look for a relation that a level shift has hidden from the test."""
    panel = draws.panel
    _, levels = draws.detrended
    least = level_shifts.least_ratio(critical_ratio, WALKS_RATIO / panel.t)
    return level_shifts.notes(levels[None], [listing(panel.names)], panel.dates, least)
