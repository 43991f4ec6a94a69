"""Seeded panels that together take our own tests through each of their steps. They use NumPy alone."""

import numpy as np
import pandas as pd
import scipy


def _noise(seed, *shape):
    return np.random.default_rng(seed).standard_normal(shape)


def _autoregression(rho, shocks):
    return scipy.signal.lfilter([1], [1, -rho], shocks, axis=0)


def _tied(changes, seed, rho=0.5):
    """The levels, in which the second series follows the first."""
    levels = changes.cumsum(axis=0)
    spread = _autoregression(rho, _noise(seed, len(levels)))
    levels[:, 1] = 0.8 * levels[:, 0] + 0.5 * spread
    return levels


def walks():
    return _noise(1, 150, 14).cumsum(axis=0)


def pair_and_basket():
    levels = _tied(_noise(2, 300, 7), seed=3)
    levels[:, 4] = 0.6 * levels[:, 2] + 0.5 * levels[:, 3] + 0.3 * _noise(4, 300)
    return levels


def curve():
    """Six series on two trends, which leaves four relations with very still spreads."""
    trends = _noise(5, 260, 2).cumsum(axis=0)
    loadings = np.array([np.ones(6), np.linspace(-1, 1, 6)])
    return trends @ loadings + 0.02 * _autoregression(0.6, _noise(6, 260, 6))


def momentum():
    return _tied(_autoregression(0.8, _noise(7, 240, 4)), seed=8)


def moving_average_in_a_storm():
    shocks = _noise(9, 301, 8)
    shocks[150:] *= 3
    return _tied(shocks[1:] - 0.5 * shocks[:-1], seed=10, rho=0.2)


def own_and_cross_lags():
    shocks = _noise(11, 400, 6)
    rhos = np.linspace(-0.5, 0.5, 6)
    changes = np.column_stack([_autoregression(rho, each) for rho, each in zip(rhos, shocks.T, strict=True)])
    changes[1:, 2] += 0.7 * changes[:-1, 3]
    return changes.cumsum(axis=0)


def seasons():
    pattern = np.tile(2 * _noise(12, 4, 3), (40, 1))
    return _tied(_noise(13, 160, 3), seed=14) + pattern


def bend():
    drift = 1.5 * np.sin(np.linspace(0, 5, 320))[:, None]
    return _tied(_noise(15, 320, 5) + drift, seed=16)


def bad_tick_and_stationary_series():
    levels = _noise(17, 200, 5).cumsum(axis=0)
    levels[90, 0] += 40
    levels[:, 4] = _autoregression(0.3, _noise(18, 200))
    return levels


def level_shift():
    levels = _tied(_noise(19, 300, 3), seed=20, rho=0)
    levels[170:, 1] += 3
    return levels


def echoes():
    """Three pairs with loud spreads, beside which unrelated series seem to revert."""
    levels = _noise(21, 400, 9).cumsum(axis=0)
    levels[:, 1:6:2] = levels[:, 0:6:2] + 2.5 * _autoregression(0.3, _noise(22, 400, 3))
    return levels


def slow_relation_that_predicts():
    """Only the likelihood ratio sees this spread."""
    levels = _noise(23, 300, 4).cumsum(axis=0)
    spread = _autoregression(0.97, _noise(24, 300))
    levels[1:, 2] += 0.25 * spread[:-1].cumsum()
    levels[:, 1] = levels[:, 0] + spread
    return levels


def wide():
    """It has too many series for one null model."""
    return _tied(_noise(25, 61, 30), seed=26, rho=0)


ALL = (
    walks,
    pair_and_basket,
    curve,
    momentum,
    moving_average_in_a_storm,
    own_and_cross_lags,
    seasons,
    bend,
    bad_tick_and_stationary_series,
    level_shift,
    echoes,
    slow_relation_that_predicts,
    wide,
)


def as_frame(levels):
    dates = pd.date_range("2020-01-01", periods=len(levels), name="date")
    return pd.DataFrame(levels, dates, [f"s{column}" for column in range(levels.shape[1])])
