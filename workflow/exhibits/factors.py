"""The two factor methods that OW19 §6 compares with: Bai's (2004) IPC₁, and Bai and Ng's (2004) PANIC.

OW19's details are in a supplement that we lack. docs/replication.md lists our choices.
"""

import numpy as np

from hdcoint.canonical.regressors import demean

FACTORS = 2
# The 5% critical value and the number of lags of PANIC's ADF tests, under two readings.
READINGS = {
    # With a trend, the statistic tends to −1/(2√W), and the lower 5% point of the Cramér–von Mises
    # variable W is 0.03656. Bai and Ng's rule, 4·(min(N, T)/100)^¼, gives two lags at N = 17.
    "ours": (-0.5 / 0.03656**0.5, 2),
    # The Dickey–Fuller value for the case without a trend, which recovers OW19's six currencies.
    "no-trend critical value": (-1.95, 1),
}


def ipc1(levels: np.ndarray, most: int) -> int:
    """The number of integrated factors, from 0 to ``most``."""
    x = demean(levels)
    t, n = x.shape
    unexplained = np.append((np.linalg.svd(x, compute_uv=False) ** 2)[::-1].cumsum()[::-1], 0) / (n * t)
    penalty = unexplained[most] * t / (4 * np.log(np.log(t))) * (n + t) / (n * t) * np.log(n * t / (n + t))
    return int((unexplained[: most + 1] + penalty * np.arange(most + 1)).argmin())


def adf(series: np.ndarray, lags: int) -> np.ndarray:
    """Dickey–Fuller t statistics without deterministic terms. Dates are on the last axis."""
    steps = np.diff(series)
    columns = [steps[..., lags - lag : -lag] for lag in range(1, lags + 1)]
    stacked = np.stack([*columns, series[..., lags:-1], steps[..., lags:]], axis=-1)
    factor = np.linalg.cholesky(stacked.mT @ stacked)
    return factor[..., -1, -2] / factor[..., -1, -1] * np.sqrt(stacked.shape[-2] - lags - 1)


def panic(differences: np.ndarray, reading: str) -> np.ndarray:
    """Whether each series' cumulated idiosyncratic part is found stationary. It accepts a stack of panels."""
    critical_value, lags = READINGS[reading]
    centred = demean(differences)
    loadings = np.linalg.eigh(centred.mT @ centred)[1][..., -FACTORS:]
    idiosyncratic = (centred - centred @ loadings @ loadings.mT).cumsum(axis=-2)
    return adf(idiosyncratic.mT, lags) < critical_value


def false_rejections(differences: np.ndarray, reps: int, rng: np.random.Generator) -> dict[str, np.ndarray]:
    """How many series PANIC calls stationary, in random walks with the covariance of ``differences``."""
    root = np.linalg.cholesky(np.cov(differences.T))
    counts: dict[str, list[int]] = {reading: [] for reading in READINGS}
    for done in range(0, reps, 100):
        stack = rng.standard_normal((min(100, reps - done), *differences.shape)) @ root.T
        for reading, found in counts.items():
            found.extend(panic(stack, reading).sum(axis=-1))
    return {reading: np.array(found) for reading, found in counts.items()}
