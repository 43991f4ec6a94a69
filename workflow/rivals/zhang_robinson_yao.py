"""Zhang, Robinson and Yao (2019), Identifying cointegration by eigenanalysis, JASA 114.

Rotate the levels by the eigenvectors of W = Σ_{j ≤ lags} C_j C_j′, where C_j is their autocovariance at lag j.
The rank is the number of components whose first `horizon` autocorrelations average less than `threshold`.
The series are demeaned but not detrended, as in the R package HDTSA, whose defaults these are.

The rank, the last vector and the least mean autocorrelation agree with the "acf" branch of HDTSA's `Coint`.
The method has no test statistic, so its power cannot be adjusted for size.
"""

import numpy as np


def autocorrelation(series: np.ndarray, lag: int) -> np.ndarray:
    """The autocorrelation of each column. Both stretches have their own mean and variance, as in HDTSA."""
    late = series[lag:] - series[lag:].mean(axis=0)
    early = series[:-lag] - series[:-lag].mean(axis=0)
    return np.vecdot(late.T, early.T) / np.sqrt(np.vecdot(late.T, late.T) * np.vecdot(early.T, early.T))


def zhang_robinson_yao(
    levels: np.ndarray, rng: np.random.Generator, lags: int = 5, horizon: int = 20, threshold: float = 0.3
) -> dict:
    centred = levels - levels.mean(axis=0)
    covariances = np.hstack([centred[j:].T @ centred[: len(centred) - j] for j in range(lags + 1)])
    # These are W's eigenvectors. Forming W would square away the small eigenvalues, which are the ones wanted.
    rotation = np.linalg.svd(covariances, full_matrices=False).U
    components = centred @ rotation
    persistence = np.mean([autocorrelation(components, j) for j in range(1, horizon + 1)], axis=0)
    rank = int((persistence < threshold).sum())
    return {
        "least_autocorrelation": persistence.min(),
        "rank": rank,
        "vectors": rotation[:, len(rotation) - rank :],
    }
