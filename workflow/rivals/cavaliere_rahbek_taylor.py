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
    differences = np.diff(levels, axis=-2)
    constant = np.ones_like(levels[..., k:, :1])
    lagged_differences = [differences[..., k - 1 - lag : -lag, :] for lag in range(1, k)]
    lagged_levels = levels[..., k - 1 : -1, :]
    trend = constant.cumsum(axis=-2)
    blocks = [constant, *lagged_differences, lagged_levels, trend, differences[..., k - 1 :, :]]
    return np.concatenate(blocks, axis=-1)


def regress(levels: np.ndarray, k: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The trace statistic of each rank, and L and M, of which the vectors are L′⁻¹ times M's left singular vectors."""
    n = levels.shape[-1]
    data = columns(levels, k)
    # The last 2N + 1 rows and columns are the factor of [lagged levels, trend, differences], net of the short run.
    factor = np.linalg.cholesky(data.T @ data)[-2 * n - 1 :, -2 * n - 1 :]
    level_scale = factor[:-n, :-n]
    explained = factor[-n:, :-n]
    error_scale = factor[-n:, -n:]
    signal = np.linalg.solve(error_scale, explained).T
    logs = np.log1p(np.linalg.eigvalsh(signal.T @ signal))  # −log(1 − λ), the least first
    traces = len(data) * logs.cumsum()[::-1]
    return traces, level_scale, signal


def fit(levels: np.ndarray, k: int, beta: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The model with these vectors, as the k matrices of a VAR in levels, and its residuals. A date is a row."""
    n = levels.shape[1]
    data = columns(levels, k)
    short_run = data[:, : -2 * n - 1]
    relations = data[:, -2 * n - 1 : -n] @ beta
    differences = data[:, -n:]
    regressors = np.hstack([short_run, relations])
    coefficients = np.linalg.lstsq(regressors, differences)[0]
    gammas = coefficients[1 : short_run.shape[1]].reshape(-1, n, n)
    loadings = coefficients[short_run.shape[1] :]
    pi = beta[:n] @ loadings
    # The matrices are I + Π + Γ₁, then Γ₂ − Γ₁, and so on to −Γ_{k−1}.
    matrices = np.diff([-np.eye(n) - pi, *gammas, np.zeros((n, n))], axis=0)
    return matrices, differences - regressors @ coefficients


def bootstrap(levels: np.ndarray, k: int, beta: np.ndarray, signs: np.ndarray) -> np.ndarray:
    """The statistics of draws from the model with these vectors, one for each row of signs."""
    rows, n = levels.shape
    rank = beta.shape[1]
    matrices, residuals = fit(levels, k, beta)
    # A draw has the data's start and deterministic terms, so its gap from the data follows the VAR without them.
    gaps = np.zeros((rows, len(signs), n))
    gaps[k:] = (signs.T[:, :, None] - 1) * residuals[:, None]
    for date in range(k, rows):
        for lag, matrix in enumerate(matrices, 1):
            gaps[date] += gaps[date - lag] @ matrix
    statistics = []
    for gap in gaps.swapaxes(0, 1):
        traces, _, _ = regress(levels + gap, k)
        statistics.append(traces[rank])
    return np.array(statistics)


def cavaliere_rahbek_taylor(
    levels: np.ndarray,
    rng: np.random.Generator,
    k: int = 1,
    draws: int = 99,
    level: float = 0.05,
    sequential: bool = True,
) -> dict:
    rows, n = levels.shape
    # The model absorbs a line, and removing one keeps a steep drift from costing the moments their digits.
    levels = levels - np.linspace(levels[0], levels[-1], rows)
    traces, level_scale, signal = regress(levels, k)
    beta = np.linalg.solve(level_scale.T, np.linalg.svd(signal).U)

    def pvalue(rank: int) -> float:
        signs = np.where(rng.random((draws, rows - k)) < 0.5, -1, 1)
        null = bootstrap(levels, k, beta[:, :rank], signs)
        return (1 + (null >= traces[rank]).sum()) / (1 + draws)

    test = {"stat": traces[0], "pvalue": pvalue(0)}
    if not sequential:
        return test
    rank = 0
    if test["pvalue"] <= level:
        rank = 1
        while rank < n and pvalue(rank) <= level:
            rank += 1
    return {**test, "rank": rank, "vectors": beta[:n, :rank]}
