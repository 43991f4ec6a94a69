"""The rank and the lags together, by BIC or Hannan and Quinn's criterion, as in the R package tsDyn.

Over VECMs with a free constant, p lagged differences and rank r, all fitted to the same T dates, minimise
T log det Σ + c (p N² + 2 N r − r²), where c is log T for "bic" and 2 log log T for "hq".

With `min_lags=1` the choices and the criteria agree with tsDyn's `rank.select`. That never tries p = 0, which
would cost it dearly on a VAR(1), so the default here does. Its 10 lags are cut to what half the dates can fit.
`stat`, by how much the best model of positive rank beats the best of rank 0, is our addition.
"""

import numpy as np


def reduced_rank_fits(unexplained: np.ndarray, n: int) -> tuple[np.ndarray, np.ndarray]:
    """Log det Σ at each rank from 0 to N, up to a constant, and the vectors.

    ``unexplained`` has the moments of [lagged levels, differences] net of the short run, as a factor with 2N columns.
    """
    past, past_scale = np.linalg.qr(unexplained[:, :n])
    now, now_scale = np.linalg.qr(unexplained[:, n:])
    directions, correlations, _ = np.linalg.svd(past.T @ now)
    at_rank_zero = 2 * np.linalg.slogdet(now_scale).logabsdet
    gains = np.log1p(-(correlations**2)).cumsum()
    return at_rank_zero + np.r_[0, gains], np.linalg.solve(past_scale, directions)


def information_criterion(
    levels: np.ndarray,
    rng: np.random.Generator,
    criterion: str = "bic",
    min_lags: int = 0,
    max_lags: int = 10,
) -> dict:
    n = levels.shape[1]
    changes = np.diff(levels, axis=0)
    affordable = len(changes) // (2 * n) - 2
    most = max(min(max_lags, affordable), min_lags)
    t = len(changes) - most
    price = {"bic": np.log(t), "hq": 2 * np.log(np.log(t))}[criterion]

    lagged_changes = [changes[most - lag : -lag] for lag in range(1, most + 1)]
    columns = np.hstack([np.ones((t, 1)), *lagged_changes, levels[most:-1], changes[most:]])
    factor = np.asarray(np.linalg.qr(columns, mode="r"))
    ranks = np.arange(n + 1)
    scores = []
    vectors_by_lags = []
    for lags in range(min_lags, most + 1):
        # The rows below those of the constant and of these lags hold what they leave unexplained.
        log_determinants, vectors = reduced_rank_fits(factor[1 + lags * n :, -2 * n :], n)
        parameters = lags * n * n + 2 * n * ranks - ranks**2
        scores.append(t * log_determinants + price * parameters)
        vectors_by_lags.append(vectors)

    table = np.array(scores)  # a row for each number of lags, and a column for each rank
    row, rank = divmod(int(table.argmin()), n + 1)
    margin = table[:, 0].min() - table[:, 1:].min()
    return {"stat": margin, "rank": rank, "vectors": vectors_by_lags[row][:, :rank], "lags": min_lags + row}
