"""The blocks of variables that each procedure correlates.

Each function returns ``[conditioning blocks…, differences, lagged levels]``. Dates run along
the next-to-last axis, so a stack of panels works like one panel.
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


def demean(block: np.ndarray) -> np.ndarray:
    return block - block.mean(axis=-2, keepdims=True)


def less(basis: np.ndarray, series: np.ndarray) -> np.ndarray:
    """The residuals on orthonormal columns."""
    return series - basis @ (basis.T @ series)


def detrend(levels: np.ndarray) -> np.ndarray:
    """Less each series' least-squares line."""
    return less(np.linalg.qr(np.vander(np.linspace(-1, 1, len(levels)), 2))[0], levels)


def modified(differences: np.ndarray, k: int) -> list[np.ndarray]:
    """BG25 Procedure 2: detrended levels and cyclic lags.

    X̃_{t−1} stands for X̃_{t−k}: they differ by the lagged differences (BG25 Remark 1).
    """
    changes = demean(differences)
    levels = demean(np.cumsum(changes, axis=-2) - changes)
    return [*(np.roll(changes, lag, axis=-2) for lag in range(1, k)), changes, levels]


def classical(levels: np.ndarray, k: int, deterministic: str) -> list[np.ndarray]:
    """Johansen's regressions (BG25 Procedure 1), which spend the first k rows on initial values."""
    differences = np.diff(levels, axis=-2)
    size = levels.shape[-2] - k
    free, restricted = DETERMINISTIC[deterministic]

    def powers(exponents: tuple[int, ...]) -> np.ndarray:
        columns = np.linspace(-1, 1, size)[:, None] ** np.array(exponents)
        return np.broadcast_to(columns, (*levels.shape[:-2], *columns.shape))

    lagged = levels[..., k - 1 : -1, :]
    if 0 in free + restricted:
        # The constant absorbs any shift, and a large one would cost digits.
        lagged = demean(lagged)
    lags = [differences[..., k - 1 - lag : -lag, :] for lag in range(1, k)]
    conditioning = [powers(free), *lags] if free else lags
    return [*conditioning, differences[..., k - 1 :, :], np.concatenate([lagged, powers(restricted)], -1)]


def cyclic_differences(levels: np.ndarray) -> np.ndarray:
    """BG22 §7.4. The white-noise eigenvalues are those of Procedure 2, with k = 1, on these."""
    return np.roll(levels, -1, axis=-2) - levels
