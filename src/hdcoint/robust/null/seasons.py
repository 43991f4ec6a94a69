"""Fixed seasonal patterns in the differences: their dummies, and the choice of their period."""

import numpy as np
import scipy

from hdcoint.panels.spacing import seasonal_dummies
from hdcoint.robust.constants import (
    DATES_PER_NEIGHBOUR,
    LEAST_CYCLES,
    LEAST_NEIGHBOURS,
    PERIODS,
    SEASON_SIGNIFICANCE,
)


def basis(weights: np.ndarray, places: np.ndarray, period: int) -> np.ndarray:
    """Orthonormal columns for the drift and the seasons, with the dates' weights. A period of 1 gives the drift alone.

    ``places`` has the place in the calendar of each level, so it is one longer than the weights.
    """
    columns = np.column_stack([weights, weights[:, None] * seasonal_dummies(places, period)[1:]])
    # A season that no row has would give a column of rounding errors.
    vectors, sizes, _ = np.linalg.svd(columns, full_matrices=False)
    return vectors[:, sizes > 1e-9 * sizes[0]]


def best_period(white: np.ndarray, weights: np.ndarray, places: np.ndarray) -> int:
    """The period that AIC prefers for the whitened changes, among those whose dummies are significant; or else 1."""
    t, n = white.shape
    spectrum = np.square(abs(np.fft.fft(white, axis=0))).mean(axis=1) / t
    gains = {}
    for period in PERIODS:
        if LEAST_CYCLES * period > t:
            continue
        statistic = _explained(white, weights, places[1:] % period) / _noise(spectrum, period)
        # Without seasons, the statistic is about χ² with these degrees of freedom.
        freedom = (period - 1) * n
        if statistic > freedom + SEASON_SIGNIFICANCE * np.sqrt(2 * freedom):
            gains[period] = statistic - 2 * freedom
    return max(gains, key=lambda period: gains[period], default=1)


def _explained(white: np.ndarray, weights: np.ndarray, seasons: np.ndarray) -> float:
    """The sum of squares that the weighted dummies explain. ``seasons`` has the season of each change."""
    dummies = scipy.sparse.csc_array((weights, seasons, np.arange(len(seasons) + 1)))
    season_sums = dummies @ white
    season_weights = np.bincount(seasons, weights**2) + 1e-300
    return (np.square(season_sums).sum(axis=1) / season_weights).sum()


def _noise(spectrum: np.ndarray, period: int) -> float:
    """The median spectrum around the seasonal frequencies, and at least the 1 of white noise.

    Mean reversion raises the spectrum at all short periods, and would otherwise pass for a season.
    """
    t = len(spectrum)
    harmonics = np.arange(1, period) * t // period
    reach = t // DATES_PER_NEIGHBOUR + LEAST_NEIGHBOURS
    neighbours = harmonics[:, None] + np.arange(-reach, reach + 1)
    return max(np.median(spectrum[neighbours % t], axis=1).mean(), 1)
