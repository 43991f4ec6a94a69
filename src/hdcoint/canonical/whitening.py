"""Make series uncorrelated, and weight each date by one over its volatility.

Our own tests and our wild bootstrap of Johansen's test share these steps.
"""

import numpy as np
import scipy

# The standard deviation, in dates, of the Gaussian window over which volatility is averaged. It was tuned on simulated panels.
SMOOTHING = 4
# The window is cut off at this many of its standard deviations.
WINDOW_REACH = 4
# The least variance of a date, where the mean is 1. It keeps a stretch of stale quotes from being blown up.
LEAST_VARIANCE = 1e-4
# The ridge that lets a matrix be singular, as a share of its trace. It is at the size of rounding errors.
RIDGE = 1e-14
# The ridge of a matrix of zeros.
LEAST_RIDGE = 1e-300


def inverse_root(squares: np.ndarray) -> np.ndarray:
    """The upper triangular H with H′SH = I. A small ridge lets S be singular."""
    ridge = np.eye(len(squares)) * (RIDGE * squares.trace() + LEAST_RIDGE)
    factor = np.linalg.cholesky(squares + ridge, upper=True)
    inverse, _ = scipy.linalg.lapack.dtrtri(factor)
    return inverse


def whitener(series: np.ndarray) -> np.ndarray:
    """The matrix H for which the columns of ``series @ H`` are uncorrelated, with variance 1."""
    return inverse_root(series.T @ series / len(series))


def whitened(changes: np.ndarray, groups: list[np.ndarray]) -> np.ndarray:
    """The changes, whitened within each group of columns."""
    return np.hstack([changes[:, group] @ whitener(changes[:, group]) for group in groups])


def volatility_weights(changes: np.ndarray, groups: list[np.ndarray]) -> np.ndarray:
    """w_t = (Σ_s K_{t−s} ‖z_s‖² / N)^(−1/2), for the whitened changes z and a Gaussian kernel K.

    Within a group, the weights do not depend on how the series are mixed.
    """
    reach = WINDOW_REACH * SMOOTHING
    kernel = np.exp(-0.5 * np.linspace(-WINDOW_REACH, WINDOW_REACH, 2 * reach + 1) ** 2)
    sizes = np.square(whitened(changes, groups)).mean(axis=1)
    variances = np.convolve(np.pad(sizes, reach, "symmetric"), kernel / kernel.sum(), "valid")
    return np.maximum(variances, LEAST_VARIANCE) ** -0.5
