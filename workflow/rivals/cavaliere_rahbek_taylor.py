"""The wild bootstrap trace test, after Cavaliere, Rahbek and Taylor (2014), Econometric Reviews 33.

For r = 0, 1, …, fit a VAR(k) of rank r with a restricted trend, and rebuild the panel from its residuals with random signs.
The rank is the first r whose trace statistic is not extreme among those draws. `sequential=False` only tests rank 0.

The steps are those in the manual of `cointBootTest` in the R package VARtests (model 3), which takes 999 draws.
Like its code, this goes on if a fitted model is explosive. The statistics agree with urca's `ca.jo`, and the draws with
hdcoint's. Neither the authors' code nor VARtests was run.
"""

import numpy as np


def columns(levels: np.ndarray, k: int) -> np.ndarray:
    """[constant, lagged differences…, lagged levels, trend, differences], for a panel or a stack of them."""
    changes, ones = np.diff(levels, axis=-2), np.ones_like(levels[..., k:, :1])
    lagged = [changes[..., k - 1 - j : -j, :] for j in range(1, k)]
    blocks = [ones, *lagged, levels[..., k - 1 : -1, :], ones.cumsum(axis=-2), changes[..., k - 1 :, :]]
    return np.concatenate(blocks, axis=-1)


def regress(levels: np.ndarray, k: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The trace statistic of each rank, and L and M, of which the vectors are L′⁻¹ times M's left singular vectors."""
    data, n = columns(levels, k), levels.shape[-1]
    factor = np.linalg.cholesky(data.T @ data)[-2 * n - 1 :, -2 * n - 1 :]
    signal = np.linalg.solve(factor[-n:, -n:], factor[-n:, :-n]).T
    logs = np.log1p(np.linalg.eigvalsh(signal.T @ signal))  # −log(1 − λ), the least first
    return len(data) * logs.cumsum()[::-1], factor[:-n, :-n], signal


def bootstrap(levels: np.ndarray, k: int, beta: np.ndarray, signs: np.ndarray) -> np.ndarray:
    """The statistics of draws from the model with those vectors, one for each row of signs."""
    data, (rows, n), rank = columns(levels, k), levels.shape, beta.shape[1]
    regressors = np.hstack([data[:, : -2 * n - 1], data[:, -2 * n - 1 : -n] @ beta])
    found = np.linalg.lstsq(regressors, data[:, -n:])[0]
    gammas, pi = found[1 : 1 + (k - 1) * n].reshape(-1, n, n), beta[:n] @ found[1 + (k - 1) * n :]
    matrices = np.diff([-np.eye(n) - pi, *gammas, np.zeros((n, n))], axis=0)
    # A draw has the data's start and deterministic terms, so its gap from the data follows the VAR without them.
    gaps = np.zeros((rows, len(signs), n))
    gaps[k:] = (signs.T[:, :, None] - 1) * (data[:, -n:] - regressors @ found)[:, None]
    for date in range(k, rows):
        for lag, matrix in enumerate(matrices, 1):
            gaps[date] += gaps[date - lag] @ matrix
    return np.array([regress(levels + gap, k)[0][rank] for gap in gaps.swapaxes(0, 1)])


def cavaliere_rahbek_taylor(
    levels: np.ndarray,
    rng: np.random.Generator,
    k: int = 1,
    draws: int = 99,
    level: float = 0.05,
    sequential: bool = True,
) -> dict:
    # The model absorbs a line, and removing one keeps a steep drift from costing the moments their digits.
    levels, n = levels - np.linspace(levels[0], levels[-1], len(levels)), levels.shape[1]
    traces, scale, signal = regress(levels, k)
    beta = np.linalg.solve(scale.T, np.linalg.svd(signal)[0])

    def pvalue(rank: int) -> float:
        signs = np.where(rng.random((draws, len(levels) - k)) < 0.5, -1, 1)
        return (1 + (bootstrap(levels, k, beta[:, :rank], signs) >= traces[rank]).sum()) / (1 + draws)

    test = {"stat": traces[0], "pvalue": pvalue(0)}
    if not sequential:
        return test
    rank = 0 if test["pvalue"] > level else next((r for r in range(1, n) if pvalue(r) > level), n)
    return {**test, "rank": rank, "vectors": beta[:n, :rank]}
