"""Checks that say when not to believe the test."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from hdcoint.canonical import regressors
from hdcoint.distributions import edges
from hdcoint.distributions.airy import airy_sum
from hdcoint.distributions.wachter import null_law
from hdcoint.inference import arguments, draws, resampling
from hdcoint.inference.bykhovskaya_gorin import admit
from hdcoint.inference.results import Result, p_equals, wrapped
from hdcoint.panels.panel import Panel
from hdcoint.runtime import parallel

# The fit is called poor below this p-value.
POOR_FIT = 0.01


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
    k, reps, level = arguments.count("k", k), arguments.count("reps", reps), arguments.level(level)
    max_k = max(4, k + 1) if max_k is None else arguments.count("max_k", max_k, k)
    with parallel.one_blas_thread():
        return examine(admit(data, k), k, level, max_k, reps, arguments.generator(seed))


def examine(
    panel: Panel,
    k: int,
    level: float,
    max_k: int,
    reps: int,
    rng: np.random.Generator,
    known: np.ndarray | None = None,
) -> Diagnostics:
    """``known`` are the spectra of the stream's first Gaussian draws, if the caller has them."""
    n, t = panel.n, panel.t
    orders = range(1, min(max_k, arguments.largest_order(n, t)) + 1)
    spectra = {order: panel.decomposed(order).eigenvalues for order in orders}
    scan = pd.DataFrame([_scan_row(values, t, order, level) for order, values in spectra.items()])
    pattern, lag_finding, lag_in_doubt = _read_scan(scan, panel, k, level)

    reps = max(reps, 99)  # with fewer, no p-value could reach POOR_FIT
    # Outliers may be cointegration, which is no fault of the model, so a few are set aside.
    aside = min(int(scan["outliers"][k - 1]), n // 4)
    bulk, size = spectra[k][aside:], (n - aside, t - aside)
    null = known
    if null is None or aside or len(null) != reps:
        null = draws.spectra(resampling.gaussian(*size, rng), *size, {k: len(bulk)}, reps)[k]
    gap = float(distance(bulk, *size, k))
    fit = resampling.pvalue(int((distance(null, *size, k) >= gap).sum()), reps)
    evidence = f"(Kolmogorov distance {gap:.3f}, {p_equals(fit)})"
    fit_finding = f"The bulk of the spectrum is consistent with the Wachter law {evidence}."
    if fit <= POOR_FIT:
        fit_finding = (
            f"The bulk of the spectrum does not fit the Wachter law {evidence}. Changing volatility, "
            "short-run dynamics in many series or a large rank can cause this, and the test assumes none of them."
        )

    volatility = panel.volatility
    findings = {"Wachter fit": fit_finding, "Volatility": volatility.describe(), "Scan over k": lag_finding}
    adverse = (fit <= POOR_FIT, volatility.changes, lag_in_doubt)
    return Diagnostics(
        wachter_distance=gap,
        wachter_pvalue=fit,
        volatility_pvalue=volatility.pvalue,
        volatility_ratio=volatility.ratio,
        volatility_changes=volatility.changes,
        lag_scan=scan,
        lag_pattern=pattern,
        spectra=spectra,
        findings=findings,
        eigenvalues=spectra[k],
        N=n,
        T=t,
        k=k,
        level=level,
        names=panel.names,
        warnings=tuple(text for text, bad in zip(findings.values(), adverse, strict=True) if bad),
    )


def distance(spectra: np.ndarray, n: int, t: int, k: int) -> np.ndarray:
    """The Kolmogorov distance of each descending spectrum from the Wachter law."""
    midpoints = (np.arange(n, 0, -1) - 0.5) / n
    return abs(null_law(n, t, k).cdf(spectra) - midpoints).max(axis=-1) + 0.5 / n


def outliers(eigenvalues: np.ndarray, t: int, k: int, level: float) -> int:
    """How many of the largest eigenvalues stand out, by the asymptotic sequence of `select_rank`."""
    return int(
        np.cumprod(airy_sum(1).sf(edges.rank_statistics(eigenvalues, len(eigenvalues), t, k)) <= level).sum()
    )


def _scan_row(eigenvalues: np.ndarray, t: int, k: int, level: float) -> dict[str, float]:
    stat = float(edges.statistic(eigenvalues[:1], len(eigenvalues), t, k))
    return {
        "k": k,
        "stat": stat,
        "pvalue": airy_sum(1).sf(stat),
        "outliers": outliers(eigenvalues, t, k, level),
    }


def _read_scan(scan: pd.DataFrame, panel: Panel, k: int, level: float) -> tuple[str, str, bool]:
    """The pattern, its meaning, and whether it casts doubt on a test at order k."""
    pvalue, last = scan["pvalue"].to_numpy(), len(scan)
    rejects = pvalue <= level
    if last == 1:
        return (
            "unknown",
            "T/N allows only k = 1, so too short a lag cannot be told from cointegration.",
            False,
        )
    if rejects.all():
        return (
            "persists",
            f"By the asymptotic test, an outlier persists at every k up to {last}, so no lag that short explains it.",
            False,
        )
    # The scan makes several tests, so a marginal rejection at some other k is no finding.
    if not rejects[k - 1] and pvalue.min() > level / last:
        return "none", f"No eigenvalue stands out clearly at any k up to {last}.", False
    gone = int(rejects.argmin()) + 1
    if gone == 1 or (pvalue[gone:] <= level / last).any():
        orders = ", ".join(map(str, scan["k"][rejects]))
        return (
            "mixed",
            f"The asymptotic test finds an outlier only at k = {orders}, so it depends on the lag.",
            True,
        )
    if pvalue[gone - 2] < level / 50 and _has_momentum(panel, gone - 1):
        finding = (
            f"The outlier vanishes at k = {gone}, and the combination behind it has momentum instead of reverting. "
            f"That points to a VAR({gone}) without cointegration, so test at k = {gone} or above."
        )
        return "vanishes", finding, k < gone
    finding = (
        f"The asymptotic test finds an outlier at each k below {gone}, but not at k = {gone}. Each lag costs power, "
        "so the scan cannot tell a relation from too short a lag."
    )
    return "fades", finding, True


def _has_momentum(panel: Panel, k: int) -> bool:
    """Whether the leading canonical variate of the differences has a variance ratio well above 1.

    A true relation can also vanish at once as k grows. Its variate is the difference of a
    stationary series, though, whose variance ratio is below 1.
    """
    variate, span = regressors.demean(panel.differences) @ panel.decomposed(k).weights()[0][:, 0], 4 * k
    return bool(np.convolve(variate, np.ones(span), "valid").var() > 1.2 * span * variate.var())
