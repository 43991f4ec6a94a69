"""Bykhovskaya and Gorin's test of no cointegration in a large VAR(k).

The test is Procedure 2 of BG25, with the limit of its Theorem 9. docs/methods.md prints the formulas.

    In the paper                                          Here       Computed by
    Step 1, eq. (13): detrend the levels                  `admit`    `regressors.modified`
    Step 2: the regressors, with cyclic lags              `admit`    `regressors.modified`
    Step 3, eq. (14): the residuals                       `admit`    `qr.Angles`
    Step 4, eq. (15)–(17): the eigenvalues λ₁ ≥ … ≥ λ_N   `admit`    `qr.Angles`
    Step 5, eq. (18): the sum of r terms ln(1 − λᵢ)       `assess`   `edges.statistic`
    Theorem 9, eq. (25)–(27): centre and scale it         `assess`   `edges.statistic`
    Theorem 9: the p-value, from a sum of Airy₁ points    `assess`   `pvalues.assess`
"""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from hdcoint.distributions import edges
from hdcoint.distributions.airy import LARGEST_R
from hdcoint.distributions.wachter import null_law
from hdcoint.inference import arguments, draws, large_sums, pvalues, resampling
from hdcoint.inference.draws import Draws
from hdcoint.inference.failed_assumptions import failed_assumptions
from hdcoint.inference.results import decision, warned
from hdcoint.panels.panel import Panel
from hdcoint.panels.prepare import prepare
from hdcoint.runtime import parallel
from hdcoint.runtime.option_names import robust_test_name
from hdcoint.text import listing, percent

# How the forms of the statistic, other than the usual one, read in a result.
FORM_NAMES = {"pillai_bartlett": "Pillai–Bartlett", "hotelling_lawley": "Hotelling–Lawley"}


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class BykhovskayaGorinResult(pvalues.TestResult):
    k: int
    r: int
    finite_sample: bool
    assumptions_failed: tuple[str, ...]
    statistic: str

    def plot(self, ax: Any = None) -> Any:
        """Draw the eigenvalues' histogram under the Wachter density, and return the axes."""
        from hdcoint.plots.spectra import plot_spectrum  # slow to load

        return plot_spectrum(self.eigenvalues, null_law(self.N, self.T, self.k), ax)

    def _lines(self) -> list[str]:
        title = f"Bykhovskaya–Gorin test: N = {self.N} series, T = {self.T}, k = {self.k}, r = {self.r}"
        if self.statistic in FORM_NAMES:
            title += f", {FORM_NAMES[self.statistic]} form"
        if self.finite_sample:
            title += ", finite-sample constants"
        return [title, self._conclusion(), *self._figures()]

    def _conclusion(self) -> str:
        outcome = "rejects" if self.reject else "does not reject"
        as_it_stands = f"As it stands, the test {outcome} the null of no cointegration at the {percent(self.level)} level."
        if self.assumptions_failed:
            reasons = listing(self.assumptions_failed)
            return f"Unreliable here, because {reasons}: use {robust_test_name()}. {as_it_stands}"
        if self.warnings and self.reject:
            return f"Doubtful, for the reasons below. {as_it_stands}"
        return decision(self.reject, self.level)


def bykhovskaya_gorin(
    data: Any,
    k: int = 1,
    r: int = 1,
    finite_sample: bool = False,
    level: float = 0.05,
    pvalue: str = "asymptotic",
    reps: int = 999,
    seed: Any = None,
    *,
    statistic: str = "lr",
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
        The result warns where r is too large for the asymptotic one. With r = N, this is a trace test.
    finite_sample : bool
        Shift the constants by 2/N, as BG22 advises for k = 1 and T/N < 6.
    level : float
        The size of the test.
    pvalue : {"asymptotic", "simulated", "wild"}
        From the Airy₁ law; from Gaussian random walks of the same N and T; or from the wild
        bootstrap, the only one of the three that allows volatility to change.
    reps, seed
        The number of draws and their seed, where the p-value is not asymptotic.
    statistic : {"lr", "pillai_bartlett", "hotelling_lawley"}
        Whether the sum is of ln(1 − λ), of λ or of λ/(1 − λ). Each is centred and scaled to the same limit law.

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
    k = arguments.count("k", k)
    r = arguments.terms(r)
    reps = arguments.count("reps", reps)
    level = arguments.level(level)
    rng = arguments.generator(seed)
    arguments.choice("pvalue", pvalue, pvalues.METHODS)
    arguments.choice("statistic", statistic, edges.FORMS)
    beyond_table = pvalue == "asymptotic" and r > LARGEST_R
    method = "simulated" if beyond_table else pvalue

    with parallel.one_blas_thread(method != "asymptotic"):
        # Steps 1 to 4: from the data to the eigenvalues.
        panel = admit(data, k, r, finite_sample)
        # The same steps on panels without cointegration, unless the p-value is asymptotic.
        null = Draws.of(panel.differences, {k: r}, method, reps, rng)
        # Step 5 and Theorem 9: from the eigenvalues to the statistic and its p-value.
        result = verdict(panel, k, r, finite_sample, level, null, statistic)
    if beyond_table:
        note = f"The Airy law is tabulated up to r = {LARGEST_R}, so this p-value is simulated."
        result = replace(result, notes=(note, *result.notes))
    return warned(result)


def admit(data: Any, k: int, r: int = 1, finite_sample: bool = False) -> Panel:
    """Prepare the data for a test at order k. Whatever would stop the test is refused here, before any draw."""
    panel = prepare(data)
    arguments.dimensions(panel.n, panel.t, k, r, finite_sample)
    # Steps 1 to 4 are Angles(regressors.modified(differences, k)). The panel keeps the result, or refuses collinear series.
    panel.decomposed(k)
    return panel


def assess(
    panel: Panel, k: int, r: int, finite_sample: bool, level: float, null: Draws | None, form: str = "lr"
) -> tuple[float, float, dict[float, float]]:
    """The rescaled statistic of eq. (25), its p-value and the critical values.

    The statistic is compared with those of the draws in ``null``. Without draws, it is compared with its limit law.
    """
    eigenvalues = panel.decomposed(k).eigenvalues
    stat = float(edges.statistic(eigenvalues[:r], panel.n, panel.t, k, finite_sample, form))
    drawn = None
    if null is not None and null.largest:
        drawn = edges.statistic(null.largest[k][:, :r], panel.n, panel.t, k, finite_sample, form)
    pvalue, critical_values = pvalues.assess(stat, r, drawn, level)
    return stat, pvalue, critical_values


def verdict(
    panel: Panel, k: int, r: int, finite_sample: bool, level: float, null: Draws, form: str = "lr"
) -> BykhovskayaGorinResult:
    """The test's result: the figures of `assess`, with the notes and the warnings."""
    stat, pvalue, critical_values = assess(panel, k, r, finite_sample, level, null, form)
    failed = failed_assumptions(panel, k, null.method)
    return BykhovskayaGorinResult(
        assumptions_failed=tuple(failed),
        statistic=form,
        stat=stat,
        pvalue=pvalue,
        reject=pvalue <= level,
        critical_values=critical_values,
        eigenvalues=panel.decomposed(k).eigenvalues,
        N=panel.n,
        T=panel.t,
        k=k,
        r=r,
        level=level,
        finite_sample=bool(finite_sample),
        pvalue_method=null.method,
        reps=null.count,
        names=panel.names,
        notes=tuple(pvalues.rough_limit(null.method, panel.n, panel.t, k)),
        warnings=(
            *panel.cautions,
            *failed.values(),
            *large_sums.warnings(null.method, panel.n, panel.t, k, r, finite_sample, form),
            *pvalues.too_few(null.method, null.reps, level),
        ),
    )


def simulate_null(
    n: int,
    t: int,
    k: int = 1,
    r: int = 1,
    reps: int = 1000,
    seed: Any = None,
    finite_sample: bool = False,
    *,
    statistic: str = "lr",
) -> np.ndarray:
    """Draw the test's statistic from n independent Gaussian random walks with t differences.

    The model is ΔX_t = ε_t, with standard normal errors. The statistic has the same law under any drift
    and any covariance of Gaussian errors, so these draws give exact critical values at this n and t.

    Parameters
    ----------
    n, t : int
        The numbers of series and of differences.
    k, r, reps, seed, finite_sample, statistic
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
    n = arguments.count("n", n)
    t = arguments.count("t", t)
    k = arguments.count("k", k)
    r = arguments.terms(r)
    reps = arguments.count("reps", reps)
    arguments.dimensions(n, t, k, r, finite_sample)
    arguments.choice("statistic", statistic, edges.FORMS)
    sampler = resampling.gaussian(n, t, arguments.generator(seed))
    largest = draws.spectra(sampler, n, t, {k: r}, reps)[k]
    return edges.statistic(largest, n, t, k, finite_sample, statistic)
