"""The number of common trends by MQ_c or MQ_f, after Bai and Ng (2004), A PANIC attack on unit roots and cointegration.

Let Y be the m largest principal components of the detrended series, and ν the least eigenvalue of
½ Σ (Y_t Y_{t−1}′ + Y_{t−1} Y_t′) (Σ Y_{t−1} Y_{t−1}′)⁻¹. From m = N, drop a trend while T (ν − 1) is too low.
MQ_c corrects the sum by a Bartlett kernel. MQ_f first filters Y by a VAR in its differences, whose order BIC chooses once.

The formulas are from Carrion-i-Silvestre's GAUSS `MQ_test`, which was not run, so the statistics are unchecked.
It takes a singular value for ν. Its table ends at 12 trends, so the law is simulated, at the panel's own T.
That law agrees with the table at T = 1000. It serves both statistics, as the table does, and leaves MQ_c undersized at large N.
"""

from functools import cache

import numpy as np


def detrend(levels: np.ndarray) -> np.ndarray:
    terms = np.linalg.qr(np.vander(np.arange(len(levels), dtype=float), 2))[0]
    return levels - terms @ (terms.T @ levels)


def phi(y: np.ndarray, correction: np.ndarray | float = 0) -> np.ndarray:
    """A symmetric matrix with the eigenvalue ν. Uncorrected, its leading blocks are those of the leading columns."""
    whiten = np.linalg.inv(np.linalg.cholesky(y[:-1].T @ y[:-1]))
    half = whiten @ (y[1:].T @ y[:-1] - correction) @ whiten.T / 2
    return half + half.T


@cache
def simulated(rows: int, n: int) -> np.ndarray:
    rng = np.random.default_rng(2004)
    walks = (rng.standard_normal((rows, n)).cumsum(axis=0) for _ in range(max(20_000 // n, 1000)))
    return np.array([phi(detrend(walk)) for walk in walks])


@cache
def law(rows: int, n: int, trends: int) -> np.ndarray:
    return rows * (np.linalg.eigvalsh(simulated(rows, n)[:, :trends, :trends])[:, 0] - 1)


def corrected(y: np.ndarray, width: int) -> np.ndarray:
    errors = y[1:] - y[:-1] @ np.linalg.solve(y[:-1].T @ y[:-1], y[:-1].T @ y[1:])
    return phi(y, sum((1 - j / (width + 1)) * (errors[:-j].T @ errors[j:]) for j in range(1, width + 1)))


def filtered(y: np.ndarray, lags: int) -> np.ndarray:
    if not lags:
        return y
    past = np.hstack([y[lags - j : -j] for j in range(1, lags + 1)])
    now, before = np.diff(y[lags:], axis=0), np.diff(past, axis=0)
    return y[lags:] - past @ np.linalg.solve(before.T @ before, before.T @ now)


def best_lags(y: np.ndarray) -> int:
    rows, n = y.shape
    most = min(4 * int((rows / 100) ** 0.25), rows // (4 * n))
    errors = np.array([np.diff(filtered(y[most - p :], p), axis=0) for p in range(most + 1)])
    return int(
        np.argmin(
            rows * np.linalg.slogdet(errors.mT @ errors)[1] + np.log(rows) * n * n * np.arange(most + 1)
        )
    )


def bai_ng(levels: np.ndarray, rng: np.random.Generator, statistic: str = "c", level: float = 0.05) -> dict:
    series, (rows, n) = detrend(levels), levels.shape
    rotation = np.linalg.eigh(series.T @ series)[1][:, ::-1]
    components, width = series @ rotation, 4 * int(np.ceil((min(rows, n) / 100) ** 0.25))
    lags = best_lags(components) if statistic == "f" else 0
    matrix = {"c": lambda y: corrected(y, width), "f": lambda y: phi(filtered(y, lags))}[statistic]

    def test(trends: int) -> dict:
        mq, null = rows * (np.linalg.eigvalsh(matrix(components[:, :trends]))[0] - 1), law(rows, n, trends)
        return {"stat": -mq, "pvalue": (1 + (null <= mq).sum()) / (1 + len(null))}

    trends = next((m for m in range(n, 0, -1) if test(m)["pvalue"] > level), 0)
    return {**test(n), "rank": n - trends, "vectors": rotation[:, trends:]}
