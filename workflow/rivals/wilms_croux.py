"""Bunea, She and Wegkamp's rank selection criterion, after Wilms and Croux (2016), Forecasting using sparse cointegration.

Let Y be the changes less their short-run part, P the projection on the lagged levels, and s² = ‖Y − PY‖² / (N (T − N)).
The rank is the number of eigenvalues of Y′PY that reach 4 N s². `stat` is the largest over that threshold.

That step agrees with their `determine_rank`. The rest is ours and unchecked: they estimate the short-run part by a lasso,
in turns with the rank, and need k ≥ 2; here it is by least squares at full rank, and is nothing at k = 1.
Their model has no constant, as with `constant=False`, so it allows for neither a drift nor a starting level.
"""

import numpy as np


def wilms_croux(levels: np.ndarray, rng: np.random.Generator, k: int = 1, constant: bool = True) -> dict:
    differences, n = np.diff(levels, axis=0), levels.shape[1]
    blocks = [differences[k - 1 :], levels[k - 1 : -1], *(differences[k - 1 - j : -j] for j in range(1, k))]
    changes, past, *lagged = (x - x.mean(axis=0) if constant else x for x in blocks)
    if lagged:
        gammas = np.linalg.lstsq(np.hstack([past, *lagged]), changes)[0][n:]
        changes = changes - np.hstack(lagged) @ gammas
    explained = np.linalg.svd(np.linalg.qr(past)[0].T @ changes, compute_uv=False) ** 2
    variance = ((changes**2).sum() - explained.sum()) / (n * (len(changes) - n))
    ratios = explained / (4 * n * variance)
    return {"stat": ratios[0], "rank": int((ratios >= 1).sum())}
