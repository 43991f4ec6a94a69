"""The plain method that the benchmarks compare with: QR and SVD in NumPy."""

import numpy as np


def eigenvalues(x: np.ndarray, k: int) -> np.ndarray:
    t = len(x) - 1
    changes = np.diff(x, axis=0)
    levels = x[:-1] - np.arange(t)[:, None] / t * (x[-1] - x[0])
    changes = changes - changes.mean(axis=0)
    levels = levels - levels.mean(axis=0)
    if k > 1:
        lags = np.linalg.qr(np.hstack([np.roll(changes, lag, axis=0) for lag in range(1, k)]))[0]
        changes = changes - lags @ (lags.T @ changes)
        levels = levels - lags @ (lags.T @ levels)
    return np.linalg.svd(np.linalg.qr(changes)[0].T @ np.linalg.qr(levels)[0], compute_uv=False) ** 2


def random_walks(n: int, t: int, rng: np.random.Generator) -> np.ndarray:
    return rng.standard_normal((t + 1, n)).cumsum(axis=0)
