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

# The law is simulated from this seed, with about this many series in all, and in at least this many panels.
# The counts are judgements.
SEED = 2004
SIMULATED_SERIES = 20_000
LEAST_PANELS = 1000
# MQ_f tries no more lags than leave this many dates for each regressor. The number is a judgement.
DATES_PER_REGRESSOR = 4


def detrend(levels: np.ndarray) -> np.ndarray:
    trend_and_constant = np.vander(np.arange(len(levels), dtype=float), 2)
    basis = np.linalg.qr(trend_and_constant).Q
    return levels - basis @ (basis.T @ levels)


def phi(y: np.ndarray, correction: np.ndarray | float = 0) -> np.ndarray:
    """A symmetric matrix with the eigenvalue ν. Uncorrected, its leading blocks are those of the leading columns."""
    past = y[:-1]
    now = y[1:]
    whiten = np.linalg.inv(np.linalg.cholesky(past.T @ past))
    half = whiten @ (now.T @ past - correction) @ whiten.T / 2
    return half + half.T


def mq(matrices: np.ndarray, rows: int) -> np.ndarray:
    """T (ν − 1), from a result of `phi` or a stack of them."""
    least = np.linalg.eigvalsh(matrices)[..., 0]
    return rows * (least - 1)


@cache
def simulated(rows: int, n: int) -> np.ndarray:
    """The `phi` of panels of N random walks."""
    rng = np.random.default_rng(SEED)
    matrices = []
    for _ in range(max(SIMULATED_SERIES // n, LEAST_PANELS)):
        walks = rng.standard_normal((rows, n)).cumsum(axis=0)
        matrices.append(phi(detrend(walks)))
    return np.array(matrices)


@cache
def law(rows: int, n: int, trends: int) -> np.ndarray:
    """Draws of the statistic when there are that many common trends."""
    return mq(simulated(rows, n)[:, :trends, :trends], rows)


def kernel_correction(y: np.ndarray, width: int) -> np.ndarray:
    """MQ_c's correction: the autocovariances of a VAR(1)'s residuals, summed with Bartlett's weights."""
    past = y[:-1]
    now = y[1:]
    errors = now - past @ np.linalg.solve(past.T @ past, past.T @ now)
    correction = np.zeros((y.shape[1], y.shape[1]))
    for lag in range(1, width + 1):
        weight = 1 - lag / (width + 1)
        correction += weight * (errors[:-lag].T @ errors[lag:])
    return correction


def filtered(y: np.ndarray, lags: int) -> np.ndarray:
    """MQ_f's filter: the levels less their lags, with the coefficients of a VAR in the differences."""
    if lags == 0:
        return y
    past = np.hstack([y[lags - lag : -lag] for lag in range(1, lags + 1)])
    changes = np.diff(y[lags:], axis=0)
    past_changes = np.diff(past, axis=0)
    coefficients = np.linalg.solve(past_changes.T @ past_changes, past_changes.T @ changes)
    return y[lags:] - past @ coefficients


def best_lags(y: np.ndarray) -> int:
    """The order of MQ_f's filter by BIC, from 0 to at most 4 ⌊(T/100)^¼⌋. All orders are fitted to the same dates."""
    rows, n = y.shape
    most = min(4 * int((rows / 100) ** 0.25), rows // (DATES_PER_REGRESSOR * n))
    errors = np.array([np.diff(filtered(y[most - lags :], lags), axis=0) for lags in range(most + 1)])
    fits = rows * np.linalg.slogdet(errors.mT @ errors).logabsdet
    penalties = np.log(rows) * n * n * np.arange(most + 1)
    return int(np.argmin(fits + penalties))


def bai_ng(levels: np.ndarray, rng: np.random.Generator, statistic: str = "c", level: float = 0.05) -> dict:
    rows, n = levels.shape
    series = detrend(levels)
    rotation = np.linalg.eigh(series.T @ series).eigenvectors[:, ::-1]  # the largest component first
    components = series @ rotation
    width = 4 * int(np.ceil((min(rows, n) / 100) ** 0.25))  # Bai and Ng's rule
    lags = best_lags(components) if statistic == "f" else 0
    matrix_of = {
        "c": lambda y: phi(y, kernel_correction(y, width)),
        "f": lambda y: phi(filtered(y, lags)),
    }[statistic]

    def test(trends: int) -> dict:
        observed = mq(matrix_of(components[:, :trends]), rows)
        null = law(rows, n, trends)
        return {"stat": -observed, "pvalue": (1 + (null <= observed).sum()) / (1 + len(null))}

    trends = n
    while trends > 0 and test(trends)["pvalue"] <= level:
        trends -= 1
    return {**test(n), "rank": n - trends, "vectors": rotation[:, trends:]}
