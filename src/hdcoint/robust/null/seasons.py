"""Fixed seasonal patterns in the differences: their dummies, and the choice of their period."""

import numpy as np

from hdcoint.robust.constants import (
    DATES_PER_NEIGHBOUR,
    LEAST_CYCLES,
    LEAST_NEIGHBOURS,
    PERIODS,
    SEASON_SIGNIFICANCE,
)


def dummies(weights: np.ndarray, period: int) -> np.ndarray:
    """Orthonormal columns, one for each season, with the dates' weights. A period of 1 gives the drift alone."""
    season = np.arange(len(weights)) % period
    columns = (season[:, None] == np.arange(period)) * weights[:, None]
    return columns / np.linalg.norm(columns, axis=0)


def best_period(white: np.ndarray, weights: np.ndarray) -> int:
    """The period that AIC prefers for the whitened changes, among those whose dummies are significant; or else 1."""
    t, n = white.shape
    spectrum = np.square(abs(np.fft.fft(white, axis=0))).mean(axis=1) / t
    gains = {}
    for period in PERIODS:
        if LEAST_CYCLES * period > t:
            continue
        statistic = _explained(white, weights, period) / _noise(spectrum, period)
        # Without seasons, the statistic is about χ² with these degrees of freedom.
        freedom = (period - 1) * n
        if statistic > freedom + SEASON_SIGNIFICANCE * np.sqrt(2 * freedom):
            gains[period] = statistic - 2 * freedom
    return max(gains, key=lambda period: gains[period], default=1)


def _explained(white: np.ndarray, weights: np.ndarray, period: int) -> float:
    """The sum of squares that the weighted dummies explain."""
    t, n = white.shape
    whole_cycles = np.pad(weights[:, None] * white, ((0, -t % period), (0, 0)))
    season_sums = whole_cycles.reshape(-1, period, n).sum(axis=0)
    season_weights = np.bincount(np.arange(t) % period, weights**2)
    return np.square(season_sums).sum(axis=1) @ (1 / season_weights)


def _noise(spectrum: np.ndarray, period: int) -> float:
    """The median spectrum around the seasonal frequencies, and at least the 1 of white noise.

    Mean reversion raises the spectrum at all short periods, and would otherwise pass for a season.
    """
    t = len(spectrum)
    harmonics = np.arange(1, period) * t // period
    reach = t // DATES_PER_NEIGHBOUR + LEAST_NEIGHBOURS
    neighbours = harmonics[:, None] + np.arange(-reach, reach + 1)
    return max(np.median(spectrum[neighbours % t], axis=1).mean(), 1)
