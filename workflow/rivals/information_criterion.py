"""The rank and the lags together, by BIC or Hannan and Quinn's criterion, as in the R package tsDyn.

Over VECMs with a free constant, p lagged differences and rank r, all fitted to the same T dates, minimise
T log det Σ + c (p N² + 2 N r − r²), where c is log T for "bic" and 2 log log T for "hq".

With `min_lags=1` the choices and the criteria agree with tsDyn's `rank.select`. That never tries p = 0, which
would cost it dearly on a VAR(1), so the default here does. Its 10 lags are cut to what half the dates can fit.
`stat`, by how much the best model of positive rank beats the best of rank 0, is our addition.
"""

import numpy as np


def information_criterion(
    levels: np.ndarray,
    rng: np.random.Generator,
    criterion: str = "bic",
    min_lags: int = 0,
    max_lags: int = 10,
) -> dict:
    changes, n = np.diff(levels, axis=0), levels.shape[1]
    most = max(min(max_lags, len(changes) // (2 * n) - 2), min_lags)
    t, ranks = len(changes) - most, np.arange(n + 1)
    price = {"bic": np.log(t), "hq": 2 * np.log(np.log(t))}[criterion]
    lagged = [changes[most - j : -j] for j in range(1, most + 1)]
    columns = np.hstack([np.ones((t, 1)), *lagged, levels[most:-1], changes[most:]])
    factor = np.asarray(np.linalg.qr(columns, mode="r"))
    scores, vectors = [], []
    for lags in range(min_lags, most + 1):
        left = factor[1 + lags * n :, -2 * n :]  # what the constant and those lags leave unexplained
        (past, past_scale), (now, now_scale) = np.linalg.qr(left[:, :n]), np.linalg.qr(left[:, n:])
        directions, correlations, _ = np.linalg.svd(past.T @ now)
        fits = 2 * np.linalg.slogdet(now_scale)[1] + np.r_[0, np.log1p(-(correlations**2)).cumsum()]
        scores.append(t * fits + price * (lags * n * n + 2 * n * ranks - ranks**2))
        vectors.append(np.linalg.solve(past_scale, directions))
    table = np.array(scores)
    best, rank = divmod(int(table.argmin()), n + 1)
    margin = table[:, 0].min() - table[:, 1:].min()
    return {"stat": margin, "rank": rank, "vectors": vectors[best][:, :rank], "lags": min_lags + best}
