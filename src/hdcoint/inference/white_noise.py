"""The test of white noise against a unit root in some combination of the series (BG22 §7.4)."""

from dataclasses import dataclass
from typing import Any

from hdcoint.canonical import regressors
from hdcoint.distributions import edges
from hdcoint.inference import arguments, draws, pvalues, resampling
from hdcoint.inference.results import warned
from hdcoint.panels.prepare import prepare
from hdcoint.panels.volatility import volatility
from hdcoint.runtime import parallel
from hdcoint.text import percent


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class WhiteNoiseResult(pvalues.TestResult):
    def _lines(self) -> list[str]:
        verdict = "Reject" if self.reject else "Do not reject"
        return [
            f"White-noise test: N = {self.N} series, T = {self.T}",
            f"{verdict} the null of white noise at the {percent(self.level)} level.",
            *self._figures(),
        ]


def white_noise(
    data: Any, *, level: float = 0.05, pvalue: str = "asymptotic", reps: int = 999, seed: Any = None
) -> WhiteNoiseResult:
    """Test whether the rows are independent over time with a constant covariance, X_t = μ + ε_t.

    A persistent combination of the series pulls the smallest eigenvalue towards 0, so the statistic
    measures how far λ_N falls below the lower edge of the Wachter law (BG25 Proposition 11).

    Parameters
    ----------
    data : array or DataFrame
        Dates by series, such as a model's residuals. The differences are cyclic and need no
        initial value, so here T is the number of rows.
    level : float
        The size of the test.
    pvalue : {"asymptotic", "simulated"}
        The asymptotic test is conservative for small N; the simulated one is exact for Gaussian data.
    reps, seed
        The number of draws and their seed, for the simulated p-value.

    Returns
    -------
    A result with ``stat``, ``pvalue``, ``reject``, ``critical_values`` and ``eigenvalues``.

    Examples
    --------
    >>> import hdcoint
    >>> walks = hdcoint.simulate_panel(20, 400, seed=0)
    >>> hdcoint.white_noise(walks).reject, hdcoint.white_noise(walks.diff().dropna()).reject
    (True, False)

    References
    ----------
    - Bykhovskaya and Gorin (2022), Cointegration in large VARs, Annals of Statistics 50, §7.4.
    - Bykhovskaya and Gorin (2025), Asymptotics of cointegration tests for high-dimensional VAR(k), Review
      of Economics and Statistics, Proposition 11.
    """
    level = arguments.level(level)
    reps = arguments.count("reps", reps)
    rng = arguments.generator(seed)
    arguments.choice("pvalue", pvalue, ("asymptotic", "simulated"))
    panel = prepare(data, least_series=1)
    t, n = panel.values.shape
    arguments.white_noise_dimensions(n, t)

    # The eigenvalues of BG22 eq. (25), and the smallest on the scale of BG25 eq. (34).
    with parallel.one_blas_thread(pvalue == "simulated"):
        differences = regressors.cyclic_differences(panel.values)
        eigenvalues = panel.angles(regressors.modified(differences, 1)).eigenvalues
    stat = float(edges.white_noise_statistic(eigenvalues[-1], n, t))

    drawn = None
    if pvalue == "simulated":
        sampler = resampling.gaussian_white_noise(n, t, rng)
        spectra = draws.spectra(sampler, n, t, {1: n}, reps)[1]  # all N eigenvalues, at k = 1
        drawn = edges.white_noise_statistic(spectra[:, -1], n, t)
    probability, critical_values = pvalues.assess(stat, 1, drawn, level)
    found = volatility(panel.values).warnings("A rejection may reflect this, and not persistence.")
    result = WhiteNoiseResult(
        stat=stat,
        pvalue=probability,
        reject=probability <= level,
        critical_values=critical_values,
        eigenvalues=eigenvalues,
        N=n,
        T=t,
        level=level,
        pvalue_method=pvalue,
        reps=None if drawn is None else reps,
        names=panel.names,
        warnings=(*found, *pvalues.too_few(pvalue, reps, level)),
    )
    return warned(result)
