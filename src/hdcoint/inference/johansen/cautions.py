"""The warnings of Johansen's tests."""

import numpy as np
import pandas as pd

from hdcoint.canonical import regressors
from hdcoint.distributions import johansen_limit
from hdcoint.inference import pvalues
from hdcoint.inference.johansen import vecm
from hdcoint.panels.panel import Panel
from hdcoint.runtime.option_names import option, robust_test_name
from hdcoint.text import listing


def of_exog(others: pd.DataFrame) -> list[str]:
    """T Σ (Δs)² / Σ s² stays below 40 for about 99% of random walks, and grows like T for a stationary series."""
    values, rows = regressors.demean(others.to_numpy()), len(others)
    slow = rows * np.square(np.diff(values, axis=0)).sum(axis=0) < min(40, rows) * np.square(values).sum(
        axis=0
    )
    if not (names := [name for name in others.columns[slow] if name.startswith("exog ")]):
        return []
    return [
        f"Like a random walk, a trend or a shift, this does not look stationary: {listing(names)}. The p-values then "
        "do not hold, and the test over-rejects. If it is a series, pass its differences as exog, or add it to the data."
    ]


def of_limit(panel: Panel, observations: int, k: int, correction: str | None) -> list[str]:
    n = panel.n
    found = panel.cautions + panel.volatility.warnings(f"Use {option('pvalue', 'wild')}.")
    setting = f"With N/T = {n / observations:.3g} (N = {n}, k = {k}), this test is unreliable:"
    # The trace's bias, in standard deviations, grows like kN²/T. At 1/2 a 5% test has a size near 10%.
    if k * n * n > observations / 2:
        if correction is None:
            found.append(f"{setting} it over-rejects. Use a correction, or bykhovskaya_gorin.")
        elif correction == "reinsel_ahn":
            found.append(f"{setting} the Reinsel–Ahn correction overshoots. Use bykhovskaya_gorin.")
        elif n > 0.3 * observations:  # OW19 Table 2
            found.append(f"{setting} even when corrected it over-rejects. Use bykhovskaya_gorin.")
    if n > johansen_limit.SIMULATED_UP_TO:
        found.append(
            f"The limit laws were simulated up to N = {johansen_limit.SIMULATED_UP_TO}; "
            f"the p-values for N = {n} are extrapolated."
        )
    return found


def of_bootstrap(
    panel: Panel, model: vecm.Vecm, draws: list[np.ndarray | None], level: float, reps: int
) -> list[str]:
    found = panel.cautions + pvalues.too_few("wild", reps, level)
    if ranks := [str(rank) for rank, each in enumerate(draws) if each is None]:
        found.append(
            f"The fitted model is explosive at rank {listing(ranks)}, so it has no draws and no p-value there. "
            "If the series grow exponentially, take logarithms."
        )
    if 4 * model.k * panel.n > panel.t:
        found.append(
            f"With k = {model.k} and N = {panel.n}, each equation has under four dates for a coefficient, so the "
            f"bootstrap's p-values are rough. Use {robust_test_name()}."
        )
    return found
