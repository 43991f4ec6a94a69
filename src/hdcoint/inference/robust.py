"""Our test of no cointegration, for panels with changing volatility and short-run dynamics."""

import math
from dataclasses import dataclass
from typing import Any

from hdcoint.inference import arguments, pvalues, resampling
from hdcoint.inference.bootstrap import Bootstrap
from hdcoint.inference.results import Result, decision, p_equals, warned
from hdcoint.panels.prepare import prepare
from hdcoint.robust import model
from hdcoint.runtime import parallel

# The search over combinations adds to a true relation's ratio. By simulation, one with this share of the
# critical value is found about half the time.
SEARCH = 0.8


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class RobustResult(Result):
    stat: float
    statistic: str
    pvalue: float
    reject: bool
    critical_values: dict[float, float]
    visible_half_life: float
    reps: int

    def _lines(self) -> list[str]:
        return [
            f"Robust test: N = {self.N} series, T = {self.T}",
            decision(self.reject, self.level),
            f"Statistic {self.stat:.4f} ({self.statistic}), {p_equals(self.pvalue)} ({self.reps} bootstrap draws)",
            f"It {visible(self.visible_half_life)}.",
        ]


def half_life(rho: float) -> float:
    """Of an AR(1), in rows."""
    return 0.0 if rho <= 0 else math.log(0.5) / math.log(rho) if rho < 1 else math.inf


def half_life_at(ratio: float) -> float:
    """That of the AR(1) with this variance ratio."""
    return half_life(1 - ratio / 2)


def in_rows(life: float) -> str:
    return f"{life:.{0 if life >= 10 else 1}f} rows"


def visible(rows: float | None, what: str = "relation") -> str:
    if not rows or rows < 0.05:
        return f"could miss a {what} however fast it reverts"
    return f"finds a {what} with a half-life of {in_rows(rows)} about half the time"


def robust_test(data: Any, level: float = 0.05, reps: int = 999, seed: Any = None) -> RobustResult:
    """Test for no cointegration, allowing for changing volatility, short-run dynamics and seasons.

    The statistic is the variance ratio Σ (Δs)² / Σ s² of the detrended combination s that reverts
    fastest. Its null law comes from a wild bootstrap of a model of the differences, whose lags are
    chosen from the data. The method is ours. It rests on simulation and not on a theorem.

    Parameters
    ----------
    data : array or DataFrame
        T + 1 dates by N series, in levels, oldest row first. It needs T/N > 3, T ≥ 20 and N ≤ 1,000.
    level : float
        The size of the test.
    reps, seed
        The number of bootstrap draws, and their seed.

    Returns
    -------
    A result with ``stat``, ``statistic`` (which one it is, in words), ``pvalue``, ``reject``,
    ``critical_values``, ``warnings``, ``to_dict()``, and ``visible_half_life``: the half-life, in rows,
    of a relation that it finds about half the time.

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
    level, reps, rng = arguments.level(level), arguments.count("reps", reps), arguments.generator(seed)
    panel = prepare(data, wide=True)
    model.check_dimensions(panel.n, panel.t)
    with parallel.one_blas_thread():
        result = verdict(Bootstrap(panel, level, reps, rng, whole=True, pairs=False))
    return warned(result)


def verdict(bootstrap: Bootstrap) -> RobustResult:
    panel, level, fitted, draws = bootstrap.panel, bootstrap.level, bootstrap.fitted, bootstrap.ratios
    stat = float(fitted.ratio(fitted.data)[0])
    pvalue, critical_values = pvalues.assess(stat, 1, draws, level)
    statistic = "the largest variance ratio"
    if fitted.standardised.momentum or fitted.shared_lags:
        statistic += ", after filtering shared lags"
    return RobustResult(
        stat=stat,
        statistic=statistic,
        pvalue=pvalue,
        reject=pvalue <= level,
        critical_values=critical_values,
        visible_half_life=half_life_at(SEARCH * resampling.critical_value(draws, level)),
        N=panel.n,
        T=panel.t,
        level=level,
        reps=bootstrap.reps,
        names=panel.names,
        notes=tuple(fitted.standardised.notes()),
        warnings=bootstrap.warnings,
    )
