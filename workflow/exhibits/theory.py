"""What the papers' theory says about a simulated cell."""

import numpy as np

from hdcoint.distributions.wachter import null_law, statistic_limits
from hdcoint.experiments.summary.outcomes import Outcome


def power_bound(outcome: Outcome) -> np.ndarray:
    """BG25 eq. (88) for each draw, when series 1 is an AR(1) with errors of variance 1."""
    beta = outcome.cell.process.spec["pi"]["rho"]
    change = outcome.arrays["of=change"][outcome.kept]
    return 1 / (2 / (1 - beta) + (1 + beta) / 6 * change**2)


def limits(outcome: Outcome) -> dict[str, tuple[np.ndarray, float]]:
    """BG25 Corollary 4: each statistic's draws, divided by N, and its limit."""
    n = outcome.cell.n
    law = null_law(n, outcome.cell.t, outcome.spectral.eigenvalues.k)
    return {name: (outcome.total(name) / n, limit) for name, limit in statistic_limits(law).items()}
