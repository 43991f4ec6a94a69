"""Bunea, She and Wegkamp's rank selection criterion, after Wilms and Croux (2016), Forecasting using sparse cointegration.

Let Y be the changes less their short-run part, P the projection on the lagged levels, and s² = ‖Y − PY‖² / (N (T − N)).
The rank is the number of eigenvalues of Y′PY that reach 4 N s². `stat` is the largest over that threshold.

That step agrees with their `determine_rank`. The rest is ours and unchecked: they estimate the short-run part by a lasso,
in turns with the rank, and need k ≥ 2; here it is by least squares at full rank, and is nothing at k = 1.
Their model has no constant, as with `constant=False`, so it allows for neither a drift nor a starting level.
"""

import numpy as np


def wilms_croux(levels: np.ndarray, rng: np.random.Generator, k: int = 1, constant: bool = True) -> dict:
    def centred(block: np.ndarray) -> np.ndarray:
        return block - block.mean(axis=0) if constant else block

    differences = np.diff(levels, axis=0)
    changes = centred(differences[k - 1 :])
    past = centred(levels[k - 1 : -1])
    t, n = changes.shape
    if k > 1:
        lagged = np.hstack([centred(differences[k - 1 - lag : -lag]) for lag in range(1, k)])
        coefficients = np.linalg.lstsq(np.hstack([past, lagged]), changes)[0]
        changes = changes - lagged @ coefficients[n:]
    basis = np.linalg.qr(past).Q
    explained = np.linalg.svd(basis.T @ changes, compute_uv=False) ** 2  # the eigenvalues of Y′PY
    variance = ((changes**2).sum() - explained.sum()) / (n * (t - n))
    ratios = explained / (4 * n * variance)
    return {"stat": ratios[0], "rank": int((ratios >= 1).sum())}
