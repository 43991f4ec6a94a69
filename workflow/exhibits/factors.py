"""The two factor methods that OW19 §6 compares with: Bai's (2004) IPC₁, and Bai and Ng's (2004) PANIC.

OW19's details are in a supplement that we lack. docs/replication.md lists our choices.
"""

import numpy as np

from hdcoint.canonical.regressors import demean

# The number of common factors that PANIC removes, as in OW19 §6.
FACTORS = 2
# The 5% critical value and the number of lags of PANIC's ADF tests, under two readings.
READINGS = {
    # With a trend, the statistic tends to −1/(2√W), and the lower 5% point of the Cramér–von Mises
    # variable W is 0.03656. Bai and Ng's rule, 4·(min(N, T)/100)^¼, gives two lags at N = 17.
    "ours": (-0.5 / 0.03656**0.5, 2),
    # The Dickey–Fuller value for the case without a trend, which recovers OW19's six currencies.
    "no-trend critical value": (-1.95, 1),
}
# The null panels that are simulated at once. The number is a judgement, and only bounds the memory.
STACK_SIZE = 100


def _unexplained(panel: np.ndarray) -> np.ndarray:
    """Entry k is V(k), the mean square of the demeaned panel that its k largest factors leave unexplained."""
    squares = np.linalg.svd(demean(panel), compute_uv=False) ** 2
    tail_sums = squares[::-1].cumsum()[::-1]
    return np.append(tail_sums, 0) / panel.size


def _penalty(n: int, t: int) -> float:
    """g = (N + T)/(NT) log(NT/(N + T)), which both criteria charge for each factor."""
    return (n + t) / (n * t) * np.log(n * t / (n + t))


def ipc1(levels: np.ndarray, most: int) -> int:
    """The number of integrated factors, from 0 to ``most``."""
    t, n = levels.shape
    unexplained = _unexplained(levels)
    # IPC₁(k) = V(k) + k V(most) α g, with α = T/(4 log log T).
    scale = unexplained[most] * t / (4 * np.log(np.log(t)))
    criterion = unexplained[: most + 1] + scale * _penalty(n, t) * np.arange(most + 1)
    return int(criterion.argmin())


def ic1(differences: np.ndarray, most: int) -> int:
    """The number of factors by Bai and Ng's (2002) IC₁, from 0 to ``most``. PANIC counts them in the differences."""
    t, n = differences.shape
    unexplained = _unexplained(differences)
    # IC₁(k) = log V(k) + k g.
    criterion = np.log(unexplained[: most + 1]) + _penalty(n, t) * np.arange(most + 1)
    return int(criterion.argmin())


def cumulated_factors(differences: np.ndarray) -> np.ndarray:
    """The levels of PANIC's common factors."""
    centred = demean(differences)
    return (centred @ _loadings(centred)).cumsum(axis=0)


def _loadings(centred: np.ndarray) -> np.ndarray:
    return np.linalg.eigh(centred.mT @ centred).eigenvectors[..., -FACTORS:]


def adf(series: np.ndarray, lags: int) -> np.ndarray:
    """Dickey–Fuller t statistics without deterministic terms. Dates are on the last axis."""
    steps = np.diff(series)
    lagged_steps = [steps[..., lags - lag : -lag] for lag in range(1, lags + 1)]
    lagged_level = series[..., lags:-1]
    columns = np.stack([*lagged_steps, lagged_level, steps[..., lags:]], axis=-1)
    # The factor's last row ends with the part of the step that the level explains, and the norm of the residuals.
    factor = np.linalg.cholesky(columns.mT @ columns)
    degrees_of_freedom = columns.shape[-2] - lags - 1
    return factor[..., -1, -2] / factor[..., -1, -1] * np.sqrt(degrees_of_freedom)


def panic(differences: np.ndarray, reading: str) -> np.ndarray:
    """Whether each series' cumulated idiosyncratic part is found stationary. Panels may come in a stack."""
    critical_value, lags = READINGS[reading]
    centred = demean(differences)
    loadings = _loadings(centred)
    idiosyncratic = (centred - centred @ loadings @ loadings.mT).cumsum(axis=-2)
    return adf(idiosyncratic.mT, lags) < critical_value


def false_rejections(differences: np.ndarray, reps: int, rng: np.random.Generator) -> dict[str, np.ndarray]:
    """How many series PANIC calls stationary, in random walks with the covariance of ``differences``."""
    root = np.linalg.cholesky(np.cov(differences.T))
    counts: dict[str, list[int]] = {reading: [] for reading in READINGS}
    for done in range(0, reps, STACK_SIZE):
        size = min(STACK_SIZE, reps - done)
        stack = rng.standard_normal((size, *differences.shape)) @ root.T
        for reading in READINGS:
            counts[reading].extend(panic(stack, reading).sum(axis=-1))
    return {reading: np.array(found) for reading, found in counts.items()}
