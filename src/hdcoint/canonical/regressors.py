"""The blocks of variables that each procedure correlates.

`modified` and `classical` return ``[conditioning blocks…, differences, lagged levels]``, which BG25 call Z₁, Z₀ and Zₖ.
Dates run along the next-to-last axis, so a stack of panels works like one panel.
"""

import numpy as np

# For each deterministic case, the powers of t that are unrestricted and the power that is restricted.
DETERMINISTIC: dict[str, tuple[tuple[int, ...], tuple[int, ...]]] = {
    "none": ((), ()),
    "restricted_constant": ((), (0,)),
    "constant": ((0,), ()),
    "restricted_trend": ((0,), (1,)),
    "trend": ((0, 1), ()),
}
# The name of each power of t.
TERM_NAMES = {0: "constant", 1: "trend"}


def demean(block: np.ndarray) -> np.ndarray:
    return block - block.mean(axis=-2, keepdims=True)


def less(basis: np.ndarray, series: np.ndarray) -> np.ndarray:
    """The residuals of the series on the orthonormal columns of ``basis``."""
    return series - basis @ (basis.T @ series)


def line(rows: int) -> np.ndarray:
    """Two regressors: a trend from −1 to 1, and a constant."""
    return np.vander(np.linspace(-1, 1, rows), 2)


def detrend(levels: np.ndarray) -> np.ndarray:
    """Each series less its least-squares line."""
    basis = np.linalg.qr(line(len(levels))).Q
    return less(basis, levels)


def modified(differences: np.ndarray, k: int) -> list[np.ndarray]:
    """Steps 1 and 2 of BG25 Procedure 2: detrended levels and cyclic lags.

    Every block is demeaned, which is the regression on the constant in Z̃₁. The last block holds X̃_t in place of
    X̃_{t−k+1}. The two differ by a sum of the lagged differences, so they have the same residuals (BG25 Remark 1).
    """
    changes = demean(differences)
    # Step 1, eq. (13): X̃_t = X_{t−1} − (t − 1)(X_T − X_0)/T is X_0 plus the demeaned differences before date t.
    detrended = np.cumsum(changes, axis=-2) - changes
    # Step 2: the indices are cyclic, so a lag that reaches before the first date takes the last ones.
    lags = [np.roll(changes, lag, axis=-2) for lag in range(1, k)]
    return [*lags, changes, demean(detrended)]


def classical(levels: np.ndarray, k: int, deterministic: str) -> list[np.ndarray]:
    """Johansen's regressions (BG25 Procedure 1), which spend the first k rows on initial values.

    The last block holds X_{t−1} in place of X_{t−k} (BG25 Remark 1), and then any restricted term.
    """
    differences = np.diff(levels, axis=-2)
    observations = levels.shape[-2] - k
    free, restricted = DETERMINISTIC[deterministic]

    def powers_of_time(exponents: tuple[int, ...]) -> np.ndarray:
        columns = np.linspace(-1, 1, observations)[:, None] ** np.array(exponents)
        return np.broadcast_to(columns, (*levels.shape[:-2], *columns.shape))

    conditioning = []
    if free:
        conditioning.append(powers_of_time(free))
    for lag in range(1, k):
        conditioning.append(differences[..., k - 1 - lag : -lag, :])
    changes = differences[..., k - 1 :, :]
    lagged = levels[..., k - 1 : -1, :]
    if 0 in free or 0 in restricted:
        # The constant absorbs any shift, and a large one would cost digits.
        lagged = demean(lagged)
    lagged = np.concatenate([lagged, powers_of_time(restricted)], axis=-1)
    return [*conditioning, changes, lagged]


def cyclic_differences(levels: np.ndarray) -> np.ndarray:
    """X_{t+1} − X_t, and X_1 − X_T at the last date (BG22 §7.4). Procedure 2 at k = 1 turns them into the white-noise test."""
    return np.roll(levels, -1, axis=-2) - levels
