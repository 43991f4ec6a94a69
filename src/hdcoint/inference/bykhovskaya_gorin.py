"""Bykhovskaya and Gorin's test of no cointegration in a large VAR(k)."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from hdcoint.canonical import regressors
from hdcoint.distributions import edges
from hdcoint.distributions.airy import LARGEST_R
from hdcoint.distributions.wachter import null_law
from hdcoint.inference import arguments, draws, pvalues, resampling
from hdcoint.inference.draws import Draws
from hdcoint.inference.results import decision, warned
from hdcoint.panels.autocorrelation import autocorrelated, beyond
from hdcoint.panels.panel import Panel
from hdcoint.panels.prepare import prepare
from hdcoint.panels.volatility import volatility
from hdcoint.runtime import parallel
from hdcoint.runtime.option_names import robust_test_name
from hdcoint.text import percent


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class BykhovskayaGorinResult(pvalues.TestResult):
    k: int
    r: int
    finite_sample: bool
    assumptions_failed: tuple[str, ...]

    def plot(self, ax: Any = None) -> Any:
        """Draw the eigenvalues' histogram under the Wachter density, and return the axes."""
        from hdcoint.plots.spectra import plot_spectrum  # slow to load

        return plot_spectrum(self.eigenvalues, null_law(self.N, self.T, self.k), ax)

    def _lines(self) -> list[str]:
        verdict = decision(self.reject, self.level)
        stands = (
            f"As it stands, the test {'rejects' if self.reject else 'does not reject'} the null of no cointegration "
            f"at the {percent(self.level)} level."
        )
        if self.assumptions_failed:
            verdict = f"Unreliable here, because {' and '.join(self.assumptions_failed)}: use {robust_test_name()}. {stands}"
        elif self.warnings and self.reject:
            verdict = f"Doubtful, for the reasons below. {stands}"
        constants = ", finite-sample constants" if self.finite_sample else ""
        return [
            f"Bykhovskaya–Gorin test: N = {self.N} series, T = {self.T}, k = {self.k}, r = {self.r}{constants}",
            verdict,
            *self._figures(),
        ]


def bykhovskaya_gorin(
    data: Any,
    k: int = 1,
    r: int = 1,
    finite_sample: bool = False,
    level: float = 0.05,
    pvalue: str = "asymptotic",
    reps: int = 999,
    seed: Any = None,
) -> BykhovskayaGorinResult:
    """Test for no cointegration when N is comparable to T.

    The model is ΔX_t = μ + Σ_{i<k} Γᵢ ΔX_{t−i} + Π X_{t−k} + ε_t. The null is Π = 0, and the
    alternative is a rank from 1 to r (BG25 Procedure 2 and Theorem 9).

    Parameters
    ----------
    data : array or DataFrame
        T + 1 dates by N series, in levels, oldest row first.
    k : int
        The order of the VAR in levels. It must satisfy T/N > k + 1.
    r : int
        How many of the largest eigenvalues enter the statistic. Above 10, the p-value is simulated.
    finite_sample : bool
        Shift the constants by 2/N, as BG22 advises for k = 1 and T/N < 6.
    level : float
        The size of the test.
    pvalue : {"asymptotic", "simulated", "wild"}
        From the Airy₁ law; from Gaussian random walks of the same N and T; or from the wild
        bootstrap, the only one of the three that allows volatility to change.
    reps, seed
        The number of draws and their seed, where the p-value is not asymptotic.

    Returns
    -------
    A result with ``stat``, ``pvalue``, ``reject``, ``critical_values``, ``eigenvalues``,
    ``warnings``, ``plot()`` and ``to_dict()``.

    Examples
    --------
    >>> import hdcoint
    >>> levels = hdcoint.simulate_panel(20, 400, {"pi": {"family": "pair", "rho": 0.2}}, seed=0)
    >>> result = hdcoint.bykhovskaya_gorin(levels)
    >>> result.reject, round(result.critical_values[0.05], 2)
    (True, 0.98)

    References
    ----------
    - Bykhovskaya and Gorin (2022), Cointegration in large VARs, Annals of Statistics 50.
    - Bykhovskaya and Gorin (2025), Asymptotics of cointegration tests for high-dimensional VAR(k), Review
      of Economics and Statistics, Procedure 2 and Theorem 9.
    """
    k, r, reps = arguments.count("k", k), arguments.count("r", r), arguments.count("reps", reps)
    level, rng = arguments.level(level), arguments.generator(seed)
    arguments.choice("pvalue", pvalue, pvalues.METHODS)
    method = "simulated" if pvalue == "asymptotic" and r > LARGEST_R else pvalue
    with parallel.one_blas_thread(method != "asymptotic"):
        panel = admit(data, k, r, finite_sample)
        result = verdict(
            panel, k, r, finite_sample, level, Draws.of(panel.differences, {k: r}, method, reps, rng)
        )
    if method != pvalue:
        note = f"The Airy law is tabulated up to r = {LARGEST_R}, so this p-value is simulated."
        result = replace(result, notes=(note, *result.notes))
    return warned(result)


def admit(data: Any, k: int, r: int = 1, finite_sample: bool = False) -> Panel:
    """Prepare the data for a test at order k. Whatever would stop the test is refused here, before any draw."""
    panel = prepare(data)
    arguments.dimensions(panel.n, panel.t, k, r, finite_sample)
    panel.decomposed(k)
    return panel


def assess(
    panel: Panel, k: int, r: int, finite_sample: bool, level: float, null: Draws | None
) -> tuple[float, float, dict[float, float]]:
    """The statistic, its p-value and the critical values."""
    rescale = partial(edges.statistic, n=panel.n, t=panel.t, k=k, finite_sample=finite_sample)
    stat = float(rescale(panel.decomposed(k).eigenvalues[:r]))
    drawn = rescale(null.largest[k][:, :r]) if null and null.largest else None
    return stat, *pvalues.assess(stat, r, drawn, level)


def verdict(
    panel: Panel, k: int, r: int, finite_sample: bool, level: float, null: Draws
) -> BykhovskayaGorinResult:
    stat, pvalue, critical_values = assess(panel, k, r, finite_sample, level, null)
    angles, method = panel.decomposed(k), null.method
    failed = _failed_assumptions(panel, k, method)
    return BykhovskayaGorinResult(
        assumptions_failed=tuple(failed),
        stat=stat,
        pvalue=pvalue,
        reject=pvalue <= level,
        critical_values=critical_values,
        eigenvalues=angles.eigenvalues,
        N=panel.n,
        T=panel.t,
        k=k,
        r=r,
        level=level,
        finite_sample=bool(finite_sample),
        pvalue_method=method,
        reps=null.count,
        names=panel.names,
        notes=tuple(pvalues.rough_limit(method, panel.n, panel.t, k)),
        warnings=(
            *panel.cautions,
            *failed.values(),
            *pvalues.too_few(method, null.reps, level),
        ),
    )


def _failed_assumptions(panel: Panel, k: int, method: str) -> dict[str, str]:
    """Which assumptions visibly fail, in a few words, each with its warning."""
    found, differences = {}, panel.differences
    unsteady, share = pvalues.changing_volatility(method, panel), autocorrelated(differences, k)
    if not unsteady and not share:
        return {}
    # The model's own lags and relations can give both signs, so each must remain once those are allowed for.
    known = _regressors(panel, k)
    if unsteady and (
        len(known) < known.shape[1] + panel.n + 10
        or volatility(regressors.less(known, differences[k + 1 :])).changes
    ):
        found["volatility changes"] = unsteady[0]
    if share and (len(known) < 2 * known.shape[1] or beyond(differences, k, known)):
        found["the series have short-run dynamics"] = (
            f"The differences of {share:.0%} of the series are autocorrelated beyond what k = {k} allows. "
            f"All three p-values can then be far too small. Use {robust_test_name()}."
        )
    return found


def _regressors(panel: Panel, k: int) -> np.ndarray:
    """From date k + 1 on, orthonormal: a line, the k − 1 lags, and the spreads whose eigenvalues stand out."""
    angles, t = panel.decomposed(k), panel.t
    outliers = angles.eigenvalues > null_law(panel.n, t, k).support()[1]
    outliers |= outliers.mean() > 1 / 3  # with so many, more relations hide below the edge
    spreads = regressors.demean(panel.values[k + 1 : t]) @ angles.weights()[1][:, outliers]
    lags = (panel.differences[k + 1 - lag : t - lag] for lag in range(1, k))
    return np.linalg.qr(np.hstack([np.vander(np.linspace(-1, 1, len(spreads)), 2), *lags, spreads]))[0]


def simulate_null(
    n: int, t: int, k: int = 1, r: int = 1, reps: int = 1000, seed: Any = None, finite_sample: bool = False
) -> np.ndarray:
    """Draw the test's statistic from n independent Gaussian random walks with t differences.

    The model is ΔX_t = ε_t, with standard normal errors. The statistic has the same law under any drift
    and any covariance of Gaussian errors, so these draws give exact critical values at this n and t.

    Parameters
    ----------
    n, t : int
        The numbers of series and of differences.
    k, r, reps, seed, finite_sample
        As in `bykhovskaya_gorin`.

    Returns
    -------
    An array of ``reps`` statistics.

    Examples
    --------
    >>> import hdcoint
    >>> draws = hdcoint.simulate_null(20, 200, reps=2000, seed=0)
    >>> print(f"{(draws > hdcoint.airy_sum(1).ppf(0.95)).mean():.2f}")  # the asymptotic test's size
    0.06

    References
    ----------
    - Bykhovskaya and Gorin (2025), Asymptotics of cointegration tests for high-dimensional VAR(k), Review
      of Economics and Statistics, equations (23) and (25).
    """
    n, t, k = arguments.count("n", n), arguments.count("t", t), arguments.count("k", k)
    r, reps = arguments.count("r", r), arguments.count("reps", reps)
    arguments.dimensions(n, t, k, r, finite_sample)
    largest = draws.spectra(resampling.gaussian(n, t, arguments.generator(seed)), n, t, {k: r}, reps)[k]
    return edges.statistic(largest, n, t, k, finite_sample)
