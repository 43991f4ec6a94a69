"""Checks that say when not to believe the test."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from hdcoint.canonical import regressors
from hdcoint.distributions import edges
from hdcoint.distributions.airy import airy_sum
from hdcoint.distributions.wachter import null_law
from hdcoint.inference import arguments, draws, pvalues, resampling
from hdcoint.inference.bykhovskaya_gorin import admit
from hdcoint.inference.results import Result, p_equals, wrapped
from hdcoint.panels.panel import Panel
from hdcoint.runtime import parallel

# The fit is called poor at or below this p-value. A judgement, as are the others unless they say more.
POOR_FIT = 0.01
# With fewer draws than this, no p-value could reach POOR_FIT.
LEAST_REPS = 99
# Outliers may be cointegration, which is no fault of the model. The fit sets up to this share of the spectrum aside.
MOST_ASIDE = 1 / 4
# By default, the comparison across k reaches at least this order.
USUAL_MAX_K = 4
# A rejection is strong if its p-value is this many times smaller than the level.
STRONG_REJECTION = 50
# A variate has momentum if its variance ratio exceeds this. White noise has the ratio 1.
MOMENTUM = 1.2
# That variance ratio is over k times this many dates.
MOMENTUM_SPAN = 4


class _LagFinding(NamedTuple):
    """What the comparison across k shows."""

    pattern: str
    sentence: str
    casts_doubt: bool  # on a test at the user's k


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Diagnostics(Result):
    """``findings`` has a sentence for each of the three checks; ``warnings`` repeats the adverse ones."""

    eigenvalues: np.ndarray
    k: int
    wachter_distance: float
    wachter_pvalue: float
    volatility_pvalue: float
    volatility_ratio: float
    volatility_changes: bool
    lag_scan: pd.DataFrame
    lag_pattern: str
    spectra: dict[int, np.ndarray]
    findings: dict[str, str]

    def summary(self) -> str:
        return wrapped(self._lines())

    def _lines(self) -> list[str]:
        title = f"Diagnostics: N = {self.N} series, T = {self.T}, k = {self.k}"
        return [title, *(f"{check}: {finding}" for check, finding in self.findings.items())]


def diagnose(
    data: Any, k: int = 1, level: float = 0.05, *, max_k: int | None = None, reps: int = 999, seed: Any = None
) -> Diagnostics:
    """Check the assumptions behind `bykhovskaya_gorin`.

    That test assumes a VAR(k) whose errors have a constant covariance, and whose lags matter in few
    directions. There are three checks: the fit of the spectrum to the Wachter law, calibrated on
    Gaussian random walks; changing volatility; and a comparison across k, which tells too short a lag
    from cointegration. The calibration and the check of volatility are ours.

    Parameters
    ----------
    data, k, level, reps, seed
        As in `bykhovskaya_gorin`.
    max_k : int, optional
        The last order that is compared, if T/N allows. The default is 4, or k + 1 if that is larger.

    Returns
    -------
    A result with ``findings`` in words, ``wachter_pvalue``, ``volatility_pvalue``, ``lag_scan``, and
    ``lag_pattern``: "none", "persists", "vanishes", "fades", "mixed" or "unknown".

    Examples
    --------
    >>> import hdcoint
    >>> process = {"volatility": {"model": "break", "ratio": 3}}
    >>> hdcoint.diagnose(hdcoint.simulate_panel(20, 400, process, seed=0), seed=0).volatility_changes
    True

    References
    ----------
    - Bykhovskaya, Gorin and Kiss, Largevars: an R package for testing large VARs for the presence of
      cointegration, §2.4.
    - Bykhovskaya and Gorin (2025), Asymptotics of cointegration tests for high-dimensional VAR(k), Review
      of Economics and Statistics, §4.3.
    """
    k = arguments.count("k", k)
    reps = arguments.count("reps", reps)
    level = arguments.level(level)
    max_k = max(USUAL_MAX_K, k + 1) if max_k is None else arguments.count("max_k", max_k, least=k)
    with parallel.one_blas_thread():
        panel = admit(data, k)
        return examine(panel, k, level, max_k, reps, arguments.generator(seed))


def examine(
    panel: Panel,
    k: int,
    level: float,
    max_k: int,
    reps: int,
    rng: np.random.Generator,
    known: np.ndarray | None = None,
) -> Diagnostics:
    """Run the three checks. ``known`` are the spectra of the stream's first Gaussian draws, if the caller has them."""
    last_order = min(max_k, arguments.largest_order(panel.n, panel.t))
    spectra = {order: panel.decomposed(order).eigenvalues for order in range(1, last_order + 1)}
    scan = pd.DataFrame([_scan_row(values, panel.t, order, level) for order, values in spectra.items()])
    lags = _read_scan(scan, panel, k, level)

    outlier_count = int(scan["outliers"][k - 1])
    fit_distance, fit_pvalue = _wachter_fit(panel, k, outlier_count, reps, rng, known)
    fit_sentence = _describe_fit(fit_distance, fit_pvalue)

    volatility = panel.volatility
    volatility_sentence = volatility.describe()

    adverse = []
    if fit_pvalue <= POOR_FIT:
        adverse.append(fit_sentence)
    if volatility.changes:
        adverse.append(volatility_sentence)
    if lags.casts_doubt:
        adverse.append(lags.sentence)
    return Diagnostics(
        wachter_distance=fit_distance,
        wachter_pvalue=fit_pvalue,
        volatility_pvalue=volatility.pvalue,
        volatility_ratio=volatility.ratio,
        volatility_changes=volatility.changes,
        lag_scan=scan,
        lag_pattern=lags.pattern,
        spectra=spectra,
        findings={
            "Wachter fit": fit_sentence,
            "Volatility": volatility_sentence,
            "Scan over k": lags.sentence,
        },
        eigenvalues=spectra[k],
        N=panel.n,
        T=panel.t,
        k=k,
        level=level,
        names=panel.names,
        warnings=tuple(adverse),
    )


def without_outliers(eigenvalues: np.ndarray, t: int, outlier_count: int) -> tuple[np.ndarray, int]:
    """The bulk of a spectrum, and the T of its Wachter law. Each outlier that is set aside takes one series and one date."""
    aside = min(outlier_count, int(MOST_ASIDE * len(eigenvalues)))
    return eigenvalues[aside:], t - aside


def _wachter_fit(
    panel: Panel, k: int, outlier_count: int, reps: int, rng: np.random.Generator, known: np.ndarray | None
) -> tuple[float, float]:
    """The distance of the bulk of the spectrum from the Wachter law, and its p-value among Gaussian random walks."""
    reps = max(reps, LEAST_REPS)
    bulk, t = without_outliers(panel.decomposed(k).eigenvalues, panel.t, outlier_count)
    n = len(bulk)
    if known is not None and n == panel.n and len(known) == reps:
        null = known
    else:
        null = draws.spectra(resampling.gaussian(n, t, rng), n, t, {k: n}, reps)[k]
    observed = float(distance(bulk, n, t, k))
    reached = int((distance(null, n, t, k) >= observed).sum())
    return observed, resampling.pvalue(reached, reps)


def _describe_fit(fit_distance: float, pvalue: float) -> str:
    evidence = f"(Kolmogorov distance {fit_distance:.3f}, {p_equals(pvalue)})"
    if pvalue <= POOR_FIT:
        return (
            f"The bulk of the spectrum does not fit the Wachter law {evidence}. Changing volatility, "
            "short-run dynamics in many series or a large rank can cause this, and the test assumes none of them."
        )
    return f"The bulk of the spectrum is consistent with the Wachter law {evidence}."


def distance(spectra: np.ndarray, n: int, t: int, k: int) -> np.ndarray:
    """The Kolmogorov distance of each descending spectrum from the Wachter law."""
    # The empirical cdf steps by 1/n at each eigenvalue, so its far side is half a step beyond the step's midpoint.
    midpoints = (np.arange(n, 0, -1) - 0.5) / n
    return abs(null_law(n, t, k).cdf(spectra) - midpoints).max(axis=-1) + 0.5 / n


def outliers(eigenvalues: np.ndarray, t: int, k: int, level: float) -> int:
    """How many of the largest eigenvalues stand out, by the asymptotic sequence of `select_rank`."""
    stats = edges.rank_statistics(eigenvalues, len(eigenvalues), t, k)
    return pvalues.leading_rejections(airy_sum(1).sf(stats), level)


def _scan_row(eigenvalues: np.ndarray, t: int, k: int, level: float) -> dict[str, float]:
    stat = float(edges.statistic(eigenvalues[:1], len(eigenvalues), t, k))
    return {
        "k": k,
        "stat": stat,
        "pvalue": airy_sum(1).sf(stat),
        "outliers": outliers(eigenvalues, t, k, level),
    }


def _read_scan(scan: pd.DataFrame, panel: Panel, k: int, level: float) -> _LagFinding:
    """The pattern of the rejections across the orders, and what it means for a test at order k."""
    last = len(scan)
    pvalue_at = dict(zip(scan["k"], scan["pvalue"], strict=True))
    rejecting = [order for order, pvalue in pvalue_at.items() if pvalue <= level]
    # The scan makes several tests, so a rejection at another k counts only if it passes Bonferroni's bound.
    clear = [order for order, pvalue in pvalue_at.items() if pvalue <= level / last]
    if last == 1:
        sentence = "T/N allows only k = 1, so too short a lag cannot be told from cointegration."
        return _LagFinding("unknown", sentence, casts_doubt=False)
    if len(rejecting) == last:
        sentence = f"By the asymptotic test, an outlier persists at every k up to {last}, so no lag that short explains it."
        return _LagFinding("persists", sentence, casts_doubt=False)
    if k not in rejecting and not clear:
        sentence = f"No eigenvalue stands out clearly at any k up to {last}."
        return _LagFinding("none", sentence, casts_doubt=False)

    gone = min(order for order in pvalue_at if order not in rejecting)
    comes_back = any(order > gone for order in clear)
    if gone == 1 or comes_back:
        orders = ", ".join(map(str, rejecting))
        sentence = f"The asymptotic test finds an outlier only at k = {orders}, so it depends on the lag."
        return _LagFinding("mixed", sentence, casts_doubt=True)
    if pvalue_at[gone - 1] < level / STRONG_REJECTION and _has_momentum(panel, gone - 1):
        sentence = (
            f"The outlier vanishes at k = {gone}, and the combination behind it has momentum instead of reverting. "
            f"That points to a VAR({gone}) without cointegration, so test at k = {gone} or above."
        )
        return _LagFinding("vanishes", sentence, casts_doubt=k < gone)
    sentence = (
        f"The asymptotic test finds an outlier at each k below {gone}, but not at k = {gone}. Each lag costs power, "
        "so the scan cannot tell a relation from too short a lag."
    )
    return _LagFinding("fades", sentence, casts_doubt=True)


def _has_momentum(panel: Panel, k: int) -> bool:
    """Whether the leading canonical variate of the differences has a variance ratio well above 1.

    A true relation can also vanish at once as k grows. Its variate is the difference of a
    stationary series, though, whose variance ratio is below 1.
    """
    of_differences, _ = panel.decomposed(k).weights()
    variate = regressors.demean(panel.differences) @ of_differences[:, 0]
    span = MOMENTUM_SPAN * k
    moving_sums = np.convolve(variate, np.ones(span), "valid")
    return bool(moving_sums.var() > MOMENTUM * span * variate.var())
