"""Johansen's likelihood-ratio tests of the cointegration rank, at any N."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from hdcoint.distributions import johansen_limit
from hdcoint.inference import arguments, pvalues
from hdcoint.inference.johansen import alpha_beta, cautions, corrections, table_text, vecm
from hdcoint.inference.johansen.admission import admit, checked_angles
from hdcoint.inference.results import Result, format_pvalue, reported_levels, warned
from hdcoint.panels import spacing
from hdcoint.runtime import parallel
from hdcoint.runtime.console import progress
from hdcoint.runtime.option_names import option
from hdcoint.text import percent

# A summary's table has at least this many rows, if N allows.
LEAST_ROWS_SHOWN = 12
FULL_RANK = (
    "Full rank means that every series is stationary by itself, with no common trend: that is not cointegration. "
    "Check that these are levels. With many series, it is also how this test fails."
)


class _Tests(NamedTuple):
    """The tests by one statistic. Entry j of each array is for the null of rank ≤ j."""

    stats: np.ndarray
    pvalues: np.ndarray
    critical_values: dict[float, np.ndarray]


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
    _sizes: np.ndarray  # how much each series moves

    def _lines(self) -> list[str]:
        lines = [
            f"Johansen test: N = {self.N} series, T = {self.T}, k = {self.k}, {self.deterministic}, "
            f"correction: {self.correction or 'none'}",
            f"The sequence of trace tests selects rank {self.rank} at the {percent(self.level)} level.",
        ]
        if self.reps:
            weighted = vecm.WILD[self.pvalue_method]
            if weighted:
                bootstrap = "our wild bootstrap, with each date weighted by its volatility"
            else:
                bootstrap = "Cavaliere, Rahbek and Taylor's wild bootstrap"
            lines.append(f"P-values are from {bootstrap} ({self.reps} draws).")
        if self.rank == self.N:
            lines.append(FULL_RANK)
        # The table reaches one row beyond the test that does not reject.
        shown = max(LEAST_ROWS_SHOWN, self.rank + 2)
        lines.append(self._table().head(shown).to_string(index=False, na_rep="none"))
        if shown < self.N:
            lines.append(f"… and {self.N - shown} more rows, which the result's arrays hold.")
        lines += table_text.disagreements(self.trace_pvalues, self.max_eig_pvalues, self.level)
        return lines + table_text.estimates(self.alpha, self.beta, self.rank, self._sizes)

    def _table(self) -> pd.DataFrame:
        tests = {
            "trace": _Tests(self.trace, self.trace_pvalues, self.trace_critical_values),
            "max_eig": _Tests(self.max_eig, self.max_eig_pvalues, self.max_eig_critical_values),
        }
        columns = {"rank <=": range(self.N), "eigenvalue": self.eigenvalues.round(4)}
        for name in corrections.STATISTICS[self.correction]:
            columns[name] = tests[name].stats.round(2)
            columns[f"{name} {percent(self.level)}"] = tests[name].critical_values[self.level].round(2)
            columns[f"{name} p"] = [format_pvalue(pvalue) for pvalue in tests[name].pvalues]
        return pd.DataFrame(columns)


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
        The number of seasons, for centred dummies. With dates, a row's season follows its date, so some may be absent.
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
    restricted term is a last row of ``beta``: the "constant", or the "trend" per row. The summary prints the first
    ``rank`` columns in the basis of `fit_vecm`.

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
    level = arguments.level(level)
    reps = arguments.count("reps", reps)
    rng = arguments.generator(seed)
    _check_method(pvalue, correction)
    asymptotic = pvalue == "asymptotic"
    weighted = vecm.WILD.get(pvalue, False)

    # 1. The model, with its k, and its squared canonical correlations: BG25 Procedure 1.
    panel, others, model = admit(data, k, deterministic, seasons, exog, weighted)
    k = model.k
    observations = panel.t + 1 - k
    angles = checked_angles(panel, others, model)
    eigenvalues = angles.eigenvalues

    # 2. The likelihood ratios of each rank: BG25 eq. (3), times −observations, over any correction's factor.
    corrections.check(correction, panel.n, observations, k, deterministic)
    stats = _likelihood_ratios(eigenvalues, observations, k, correction)

    # 3. Their p-values and critical values.
    if asymptotic:
        trace = _by_limit("trace", stats, deterministic, level)
        max_eig = _by_limit("max_eig", stats, deterministic, level)
        doubts = cautions.of_limit(panel, observations, k, correction)
    else:
        draws = _bootstrap_draws(model, reps, rng)
        trace = _by_bootstrap("trace", stats, draws, level)
        max_eig = _by_bootstrap("max_eig", stats, draws, level)
        doubts = cautions.of_bootstrap(panel, model, draws, level, reps)

    # 4. The first rank that the trace test does not reject, and the estimates.
    rank = pvalues.leading_rejections(trace.pvalues, level)
    alpha, beta = alpha_beta.tables(panel, angles, k, deterministic)
    notes = cautions.notes(deterministic, correction, has_exog=exog is not None, asymptotic=asymptotic)
    if seasons is not None:
        notes += spacing.gap_notes(panel.dates, panel.spacing.places)
    result = JohansenResult(
        eigenvalues=eigenvalues,
        trace=trace.stats,
        max_eig=max_eig.stats,
        trace_pvalues=trace.pvalues,
        max_eig_pvalues=max_eig.pvalues,
        trace_critical_values=trace.critical_values,
        max_eig_critical_values=max_eig.critical_values,
        pillai_bartlett=observations * _tail_sums(eigenvalues),  # BG25 eq. (4)
        hotelling_lawley=observations * _tail_sums(eigenvalues / (1 - eigenvalues)),  # BG25 eq. (5)
        beta=beta,
        alpha=alpha,
        rank=rank,
        N=panel.n,
        T=panel.t,
        k=k,
        observations=observations,
        deterministic=deterministic,
        correction=correction,
        pvalue_method=pvalue,
        reps=None if asymptotic else reps,
        _sizes=panel.values.std(axis=0) * panel.scale,
        level=level,
        names=panel.names,
        notes=tuple(notes),
        warnings=(*doubts, *cautions.of_exog(others.exog)),
    )
    return warned(result)


def _check_method(pvalue: str, correction: str | None) -> None:
    arguments.choice("correction", correction, corrections.STATISTICS)
    arguments.choice("pvalue", pvalue, ("asymptotic", *vecm.WILD))
    if pvalue in vecm.WILD and correction:
        raise ValueError(f"The wild bootstrap takes no correction. Leave out {option('correction')}.")


def _tail_sums(terms: np.ndarray) -> np.ndarray:
    """Entry j is the sum of the terms after the first j."""
    return terms[::-1].cumsum()[::-1]


def _likelihood_ratios(
    eigenvalues: np.ndarray, observations: int, k: int, correction: str | None
) -> dict[str, np.ndarray]:
    """The two statistics for each null of rank ≤ j. The trace tests it against N, and max_eig against j + 1."""
    n = len(eigenvalues)
    terms = -np.log1p(-eigenvalues)
    uncorrected = {"trace": observations * _tail_sums(terms), "max_eig": observations * terms}
    corrected = {}
    for name, stats in uncorrected.items():
        factors = [corrections.factor(correction, name, n, observations, k, rank) for rank in range(n)]
        corrected[name] = stats / factors
    return corrected


def _by_limit(name: str, stats: dict[str, np.ndarray], deterministic: str, level: float) -> _Tests:
    """The tests by the named statistic, against its limit. The null of rank j leaves N − j common trends."""
    n = len(stats[name])
    found = np.empty(n)
    critical_values = {size: np.empty(n) for size in reported_levels(level)}
    for rank, stat in enumerate(stats[name]):
        trends = n - rank
        found[rank] = johansen_limit.pvalue(stat, name, deterministic, trends)
        for size in critical_values:
            critical_values[size][rank] = johansen_limit.critical_value(name, deterministic, trends, size)
    return _Tests(stats[name], found, critical_values)


def _bootstrap_draws(model: vecm.Vecm, reps: int, rng: np.random.Generator) -> list[np.ndarray | None]:
    """The draws of both statistics for each rank, or None where the model at that rank is explosive."""
    n = model.levels.shape[1]
    with parallel.one_blas_thread(), progress(n * reps, "Bootstrap") as done:
        return [None if model.explodes(rank) else model.draws(rank, reps, rng, done) for rank in range(n)]


def _by_bootstrap(
    name: str, stats: dict[str, np.ndarray], draws: list[np.ndarray | None], level: float
) -> _Tests:
    """The tests by the named statistic, against its draws. A rank without draws gets NaN."""
    n = len(draws)
    column = vecm.STATISTICS.index(name)
    found = np.full(n, np.nan)
    critical_values = {size: np.full(n, np.nan) for size in reported_levels(level)}
    for rank, drawn in enumerate(draws):
        if drawn is None:
            continue
        pvalue, critical = pvalues.from_draws(stats[name][rank], drawn[:, column], level)
        found[rank] = pvalue
        for size in critical_values:
            critical_values[size][rank] = critical[size]
    return _Tests(stats[name], found, critical_values)
