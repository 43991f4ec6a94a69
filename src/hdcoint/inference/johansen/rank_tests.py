"""Johansen's likelihood-ratio tests of the cointegration rank, at any N."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from hdcoint.canonical.qr import Angles
from hdcoint.distributions import johansen_limit
from hdcoint.inference import arguments, pvalues
from hdcoint.inference.johansen import cautions, corrections, vecm
from hdcoint.inference.johansen.admission import admit, checked_angles
from hdcoint.inference.results import LEVELS, Result, format_pvalue, warned
from hdcoint.panels.panel import Panel
from hdcoint.runtime import parallel
from hdcoint.runtime.console import progress
from hdcoint.runtime.option_names import option
from hdcoint.text import percent

FULL_RANK = (
    "Full rank means that every series is stationary by itself, with no common trend: that is not cointegration. "
    "Check that these are levels. With many series, it is also how this test fails."
)


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class JohansenResult(Result):
    """Entry j of each array is for the null of rank ≤ j. Critical values are keyed by level.

    ``beta`` and ``alpha`` have a column for each eigenvalue. At rank r, the first r of each give Π = αβ′.
    """

    eigenvalues: np.ndarray
    trace: np.ndarray
    max_eig: np.ndarray
    trace_pvalues: np.ndarray
    max_eig_pvalues: np.ndarray
    trace_critical_values: dict[float, np.ndarray]
    max_eig_critical_values: dict[float, np.ndarray]
    pillai_bartlett: np.ndarray
    hotelling_lawley: np.ndarray
    beta: pd.DataFrame
    alpha: pd.DataFrame
    rank: int
    k: int
    observations: int
    deterministic: str
    correction: str | None
    pvalue_method: str
    reps: int | None

    def _lines(self) -> list[str]:
        shown = max(12, self.rank + 2)
        columns = {"rank <=": range(self.N), "eigenvalue": self.eigenvalues.round(4)}
        for name in corrections.STATISTICS[self.correction]:
            columns[name] = getattr(self, name).round(2)
            columns[f"{name} {percent(self.level)}"] = getattr(self, f"{name}_critical_values")[
                self.level
            ].round(2)
            columns[f"{name} p"] = [format_pvalue(p) for p in getattr(self, f"{name}_pvalues")]
        lines = [
            f"Johansen test: N = {self.N} series, T = {self.T}, k = {self.k}, {self.deterministic}, "
            f"correction: {self.correction or 'none'}",
            f"The sequence of trace tests selects rank {self.rank} at the {percent(self.level)} level.",
        ]
        if self.reps:
            whose = "our wild bootstrap, with each date weighted by its volatility"
            whose = (
                whose if vecm.WILD[self.pvalue_method] else "Cavaliere, Rahbek and Taylor's wild bootstrap"
            )
            lines.append(f"P-values are from {whose} ({self.reps} draws).")
        if self.rank == self.N:
            lines.append(FULL_RANK)
        lines.append(pd.DataFrame(columns).head(shown).to_string(index=False, na_rep="none"))
        if shown < self.N:
            lines.append(f"… and {self.N - shown} more rows, which the result's arrays hold.")
        return lines


def johansen(
    data: Any,
    k: int | str = 1,
    deterministic: str = "constant",
    seasons: int | None = None,
    exog: Any = None,
    correction: str | None = None,
    *,
    level: float = 0.05,
    pvalue: str = "asymptotic",
    reps: int = 999,
    seed: Any = None,
) -> JohansenResult:
    """Test each cointegration rank in ΔX_t = Σ_{i<k} Γᵢ ΔX_{t−i} + Π X_{t−k} + Φ D_t + ε_t.

    By default the p-values come from the limit with N fixed. They are far too small once kN² is comparable
    to T, or if volatility changes, and the result then warns.

    Parameters
    ----------
    data : array or DataFrame
        T + 1 dates by N series, in levels. The first k rows serve as initial values.
    k : int or {"aic", "bic", "hq"}
        The order of the VAR in levels, or the criterion that chooses it. The result has the ``k`` that was used.
    deterministic : {"none", "restricted_constant", "constant", "restricted_trend", "trend"}
        A restricted term enters the cointegrating relations only. The limit for "constant" assumes that
        the levels drift; for data that do not, use "restricted_constant".
    seasons : int, optional
        The number of seasons, for centred dummies.
    exog : array or DataFrame, optional
        Unrestricted regressors, with the rows of ``data``.
    correction : {"onatski_wang", "reinsel_ahn", "johansen_2002", "johansen_2005"}, optional
        All but Reinsel–Ahn need k = 1. Johansen's two also need a restricted trend, and cover the
        trace alone, so ``max_eig`` is then NaN.
    level : float
        The size of each test in the sequence that selects ``rank``.
    pvalue : {"asymptotic", "wild", "cavaliere_rahbek_taylor"}
        The last is those authors' wild bootstrap, which allows for changing volatility. It draws from the model
        fitted at each rank in turn. "wild" is our variant of it, after Boswijk and Zu. It divides each date by its
        volatility, also to choose k, so its statistics differ from the others'. Neither takes a ``correction``.
    reps, seed
        The number of bootstrap draws for each rank, and their seed.

    Returns
    -------
    A result with ``eigenvalues``, ``trace``, ``max_eig``, their ``…_pvalues`` and
    ``…_critical_values``, ``rank``, and the uncorrected ``pillai_bartlett`` and
    ``hotelling_lawley``. All statistics are multiplied by the number of ``observations``.

    ``beta`` has the cointegrating vectors and ``alpha`` their loadings, a column for each eigenvalue. They are
    scaled so that β′S₁₁β = I, and signed so that the series that moves a spread most has a positive weight. A
    restricted term is a last row of ``beta``: the "constant", or the "trend" per row.

    Examples
    --------
    >>> import hdcoint
    >>> levels = hdcoint.simulate_panel(3, 400, {"pi": {"family": "pair", "rho": 0.5}}, seed=0)
    >>> hdcoint.johansen(levels, deterministic="restricted_constant").rank
    1

    References
    ----------
    - Johansen (1995), Likelihood-Based Inference in Cointegrated Vector Autoregressive Models, Oxford
      University Press.
    - Onatski and Wang (2019), Extreme canonical correlations and high-dimensional cointegration analysis,
      Journal of Econometrics, §2, for the corrections.
    - Cavaliere, Rahbek and Taylor (2014), Bootstrap determination of the co-integration rank in heteroskedastic
      VAR models, Econometric Reviews 33.
    - Boswijk and Zu (2022), Adaptive testing for cointegration with nonstationary volatility, Journal of
      Business and Economic Statistics 40.
    """
    level, reps, rng = arguments.level(level), arguments.count("reps", reps), arguments.generator(seed)
    arguments.choice("correction", correction, corrections.STATISTICS)
    arguments.choice("pvalue", pvalue, ("asymptotic", *vecm.WILD))
    wild = pvalue in vecm.WILD
    if wild and correction:
        raise ValueError(f"The wild bootstrap takes no correction. Leave out {option('correction')}.")
    panel, others, model = admit(data, k, deterministic, seasons, exog, vecm.WILD.get(pvalue, False))
    k, (rows, n) = model.k, panel.values.shape
    observations, angles = rows - k, checked_angles(panel, others, model)
    corrections.check(correction, n, observations, k, deterministic)
    eigenvalues, sizes = angles.eigenvalues, sorted({*LEVELS, level}, reverse=True)

    def from_each_rank(terms: np.ndarray) -> np.ndarray:
        return observations * terms[::-1].cumsum()[::-1]

    tests: dict[str, Any] = {}
    logs, draws = -np.log1p(-eigenvalues), _draws(model, reps, rng) if wild else []
    for column, (name, raw) in enumerate(
        {"trace": from_each_rank(logs), "max_eig": observations * logs}.items()
    ):
        tests[name] = values = raw / [
            corrections.factor(correction, name, n, observations, k, j) for j in range(n)
        ]
        if wild:
            assessed = [_bootstrapped(values[j], draws[j], column, level) for j in range(n)]
        else:
            assessed = [_asymptotic(values[j], (name, deterministic, n - j), sizes) for j in range(n)]
        found, critical = zip(*assessed, strict=True)
        tests[f"{name}_pvalues"] = np.array(found)
        tests[f"{name}_critical_values"] = {
            size: np.array([each[size] for each in critical]) for size in sizes
        }
    notes = []
    if deterministic in ("constant", "trend") and not wild:
        assumed = "a linear" if deterministic == "constant" else "a quadratic"
        notes.append(
            f"These p-values assume that the data have {assumed} trend. Without one, the last tests "
            f"over-reject; use {option('deterministic', f'restricted_{deterministic}')}."
        )
    if exog is not None and not wild:
        notes.append(
            "The p-values ignore exog. They hold for stationary regressors and impulse dummies, not for shifts."
        )
    if "max_eig" not in corrections.STATISTICS[correction]:
        notes.append(
            f"The {correction} correction is not defined for the max-eigenvalue test, which is left out."
        )
    doubts = (
        cautions.of_bootstrap(panel, model, draws, level, reps)
        if wild
        else cautions.of_limit(panel, observations, k, correction)
    )
    result = JohansenResult(
        **tests,
        **_vectors(panel, angles, k, deterministic),
        eigenvalues=eigenvalues,
        pillai_bartlett=from_each_rank(eigenvalues),
        hotelling_lawley=from_each_rank(eigenvalues / (1 - eigenvalues)),
        rank=int(np.append(tests["trace_pvalues"] <= level, False).argmin()),
        N=n,
        T=rows - 1,
        k=k,
        observations=observations,
        deterministic=deterministic,
        correction=correction,
        pvalue_method=pvalue,
        reps=reps if wild else None,
        level=level,
        names=panel.names,
        notes=tuple(notes),
        warnings=(*doubts, *cautions.of_exog(others)),
    )
    return warned(result)


def _asymptotic(
    stat: float, law: tuple[str, str, int], sizes: list[float]
) -> tuple[float, dict[float, float]]:
    return float(johansen_limit.pvalue(stat, *law)), {
        size: johansen_limit.critical_value(*law, size) for size in sizes
    }


def _draws(model: vecm.Vecm, reps: int, rng: np.random.Generator) -> list[np.ndarray | None]:
    """For each rank, unless its model is explosive."""
    n = model.levels.shape[1]
    with parallel.one_blas_thread(), progress(n * reps, "Bootstrap") as done:
        return [None if model.explodes(rank) else model.draws(rank, reps, rng, done) for rank in range(n)]


def _bootstrapped(
    stat: float, draws: np.ndarray | None, column: int, level: float
) -> tuple[float, dict[float, float]]:
    if draws is None:
        return np.nan, dict.fromkeys([*LEVELS, level], np.nan)
    return pvalues.assess(stat, 1, draws[:, column], level)


def _vectors(panel: Panel, angles: Angles, k: int, deterministic: str) -> dict[str, Any]:
    """β and α in the data's units, which undoes the scaling and centring of the regressors."""
    n, observations = panel.n, panel.t + 1 - k
    beta = angles.weights()[1] * observations**0.5
    alpha = angles.cross_products() @ beta / observations
    moves = beta[:n] * panel.differences.std(axis=0)[:, None]
    signs = np.sign(moves[abs(moves).argmax(axis=0), np.arange(n)])
    rows = panel.labels
    if deterministic.startswith("restricted"):
        rows = pd.Index([*rows, term := deterministic.removeprefix("restricted_")], tupleize_cols=False)
        beta[n] = (
            beta[n] * 2 / (observations - 1)
            if term == "trend"
            else beta[n] - panel.values[k - 1 : -1].mean(axis=0) @ beta[:n]
        )
    beta[:n] /= panel.scale[:, None]
    columns = [f"relation {j + 1}" for j in range(n)]
    return {
        "beta": pd.DataFrame(beta * signs, rows, columns),
        "alpha": pd.DataFrame(alpha * signs * panel.scale[:, None], panel.labels, columns),
    }
