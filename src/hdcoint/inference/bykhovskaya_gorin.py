"""Bykhovskaya and Gorin's test of no cointegration in a large VAR(k)."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from hdcoint import parallel, words
from hdcoint.distributions import edges
from hdcoint.distributions.airy import LARGEST_R
from hdcoint.distributions.wachter import null_law
from hdcoint.inference import arguments, draws, pvalues, resampling, symptoms
from hdcoint.inference.draws import Draws
from hdcoint.inference.panel import Panel
from hdcoint.inference.results import percent, warned


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class BykhovskayaGorinResult(pvalues.TestResult):
    k: int
    r: int
    finite_sample: bool
    assumptions_failed: tuple[str, ...]

    def plot(self, ax: Any = None) -> Any:
        """Draw the eigenvalues' histogram under the Wachter density, and return the axes."""
        from hdcoint.plots import spectrum

        return spectrum(self.eigenvalues, null_law(self.N, self.T, self.k), ax)

    def _lines(self) -> list[str]:
        verdict = (
            "Evidence of cointegration: reject"
            if self.reject
            else "No evidence of cointegration: do not reject"
        )
        verdict += f" the null of no cointegration at the {percent(self.level)} level."
        stands = (
            f"As it stands, the test {'rejects' if self.reject else 'does not reject'} the null of no cointegration "
            f"at the {percent(self.level)} level."
        )
        if self.assumptions_failed:
            verdict = f"Unreliable here, because {' and '.join(self.assumptions_failed)}: use {words.robust_test()}. {stands}"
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
    """
    k, r, reps = arguments.count("k", k), arguments.count("r", r), arguments.count("reps", reps)
    level, rng = arguments.level(level), arguments.generator(seed)
    arguments.choice("pvalue", pvalue, pvalues.METHODS)
    panel = Panel.of(data)
    arguments.dimensions(panel.n, panel.t, k, r, finite_sample)
    method, notes = pvalue, []
    if method == "asymptotic" and r > LARGEST_R:
        method = "simulated"
        notes.append(f"The Airy law is tabulated up to r = {LARGEST_R}, so this p-value is simulated.")
    with parallel.one_blas_thread(method != "asymptotic"):
        panel.decomposed(k)  # a collinear panel is refused before any draw
        null = Draws.of(panel.differences, {k: r}, method, reps, rng)
        result = verdict(panel, k, r, finite_sample, level, null, notes)
    return warned(result)


def assess(
    panel: Panel, k: int, r: int, finite_sample: bool, level: float, null: Draws | None
) -> tuple[float, float, dict[float, float]]:
    """The statistic, its p-value and the critical values."""
    rescale = partial(edges.statistic, n=panel.n, t=panel.t, k=k, finite_sample=finite_sample)
    stat = float(rescale(panel.decomposed(k).eigenvalues[:r]))
    drawn = rescale(null.largest[k][:, :r]) if null and null.largest else None
    return stat, *pvalues.assess(stat, r, drawn, level)


def verdict(
    panel: Panel, k: int, r: int, finite_sample: bool, level: float, null: Draws, notes: Sequence[str] = ()
) -> BykhovskayaGorinResult:
    stat, pvalue, critical_values = assess(panel, k, r, finite_sample, level, null)
    angles, method = panel.decomposed(k), null.method
    failed = symptoms.failed_assumptions(panel.differences, k, pvalues.volatility_remedy(method))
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
        notes=(*notes, *pvalues.rough_limit(method, panel.n, panel.t, k)),
        warnings=(
            *symptoms.cautions(panel, angles.factor),
            *failed.values(),
            *pvalues.too_few(method, null.reps, level),
        ),
    )


def simulate_null(
    n: int, t: int, k: int = 1, r: int = 1, reps: int = 1000, seed: Any = None, finite_sample: bool = False
) -> np.ndarray:
    """Draw the test's statistic from n independent Gaussian random walks with t differences.

    The options are those of `bykhovskaya_gorin`. Returns an array of ``reps`` statistics.
    """
    n, t, k = arguments.count("n", n), arguments.count("t", t), arguments.count("k", k)
    r, reps = arguments.count("r", r), arguments.count("reps", reps)
    arguments.dimensions(n, t, k, r, finite_sample)
    largest = draws.spectra(resampling.gaussian(n, t, arguments.generator(seed)), n, t, {k: r}, reps)[k]
    return edges.statistic(largest, n, t, k, finite_sample)
