"""Take momentum, common volatility, seasons and drift out of the differences (docs/robust.md, "Standardising")."""

from dataclasses import dataclass

import numpy as np

from hdcoint.canonical.regressors import demean, less
from hdcoint.canonical.whitening import volatility_weights, whitened, whitener
from hdcoint.robust.constants import (
    BEND_DEGREE,
    BENT,
    LEAST_SPANS,
    MOMENTUM,
    MOMENTUM_ROUNDS,
    MOST_ABOUT_CONSTANT,
    STEADY,
    SWING_SPAN,
)
from hdcoint.robust.null import seasons
from hdcoint.robust.ratios import Stack


@dataclass(frozen=True, kw_only=True)
class Standardised:
    """The standardised differences, and what was done to them, so that the same can be done to each draw."""

    differences: np.ndarray
    momentum: float  # the largest shared root that was filtered out, or 0
    period: int  # of the seasons, or 1
    steady: bool  # whether no combination has long swings
    bends: bool  # whether the swings are so long that the trend is a curve
    scale: np.ndarray  # what each series was divided by
    weights: np.ndarray  # one over the volatility, for each of the T + 1 levels
    drift: np.ndarray  # an orthonormal basis of the differences' seasons and bends
    trend: np.ndarray  # an orthonormal basis of the levels' constant, trend and bends
    slopes: np.ndarray | None  # the data's mean drift, if the series are also tested about a constant

    @classmethod
    def of(cls, differences: np.ndarray, groups: list[np.ndarray]) -> "Standardised":
        """``groups`` has the columns that are whitened together. Each step treats all series alike."""
        n = differences.shape[1]
        changes = demean(differences) / differences.std(axis=0)
        changes, momentum = _without_momentum(changes, groups)

        weights = volatility_weights(changes, groups)
        changes = less(seasons.dummies(weights, 1), weights[:, None] * changes)

        period = seasons.best_period(whitened(changes, groups), weights)
        dummies = seasons.dummies(weights, period)

        swings = _swings(less(dummies, changes), groups)
        steady = swings <= STEADY
        bends = swings > BENT
        degree = BEND_DEGREE if bends else 0
        drift = _drift_basis(weights, dummies, degree)
        changes = less(drift, changes)

        # A level has the weight of the change that follows it, and the last level that of the last change.
        level_weights = np.append(weights, weights[-1])
        scale = differences.std(axis=0) * changes.std(axis=0)
        slopes = None
        if n <= MOST_ABOUT_CONSTANT and steady and not momentum:
            slopes = _slopes(weights[:, None] * differences / scale, level_weights, drift)
        return cls(
            differences=changes / changes.std(axis=0),
            momentum=momentum,
            period=period,
            steady=steady,
            bends=bends,
            scale=scale,
            weights=level_weights,
            drift=drift,
            trend=_trend_basis(level_weights, degree + 1),
            slopes=slopes,
        )

    @property
    def n(self) -> int:
        return self.differences.shape[1]

    def notes(self) -> list[str]:
        notes = []
        if self.period > 1:
            notes.append(f"A seasonal pattern of {self.period} rows was removed.")
        if self.bends:
            notes.append(
                "Some combination of the series has long swings, so the tests allow spreads a smooth curve as their trend."
            )
        return notes

    def detrended(self, differences: np.ndarray) -> Stack:
        """A stack's T differences and T + 1 levels, less the same terms as the data. The differences are overwritten."""
        from hdcoint.kernels import filters

        drift = np.ascontiguousarray(self.drift)
        trend = np.ascontiguousarray(self.trend)
        if self.slopes is None:
            return Stack(differences, filters.detrend(differences, self.weights, drift, trend))

        # About a constant, each draw keeps its own slopes, and is given those of the data too.
        slopes = self.slopes + _slopes(differences, self.weights, drift)
        stack = Stack(differences, filters.detrend(differences, self.weights, drift, trend))
        constant = trend[:, :1].copy()
        ramp = self.weights * np.arange(len(trend))
        levels = filters.detrend(differences, self.weights, drift, constant)
        stack.about_constant = Stack(differences, levels + less(constant, ramp[:, None]) * slopes[:, None])
        return stack


def _drift_basis(weights: np.ndarray, dummies: np.ndarray, degree: int) -> np.ndarray:
    """The seasonal dummies, which hold the constant, and the weighted powers of time from that degree down to 1."""
    time = np.linspace(-1, 1, len(weights))
    powers = weights[:, None] * np.vander(time, degree + 1)
    return np.linalg.qr(np.hstack([dummies, powers[:, :-1]]))[0]


def _trend_basis(weights: np.ndarray, degree: int) -> np.ndarray:
    """The weighted powers of time up to that degree. The first column is the constant."""
    time = np.linspace(-1, 1, len(weights))
    powers = weights[:, None] * np.vander(time, degree + 1, increasing=True)
    return np.linalg.qr(powers)[0]


def _slopes(changes: np.ndarray, level_weights: np.ndarray, drift: np.ndarray) -> np.ndarray:
    """The mean over the dates of the weighted changes' fitted drift, without its weights."""
    mean_terms = (drift / level_weights[:-1, None]).mean(axis=0)
    return mean_terms @ drift.T @ changes


def _without_momentum(changes: np.ndarray, groups: list[np.ndarray]) -> tuple[np.ndarray, float]:
    """Filter out the large roots that the series share, and return the largest, or 0. Each costs a date."""
    largest = 0.0
    for _ in range(MOMENTUM_ROUNDS):
        white = whitened(changes, groups)
        autocorrelation = np.vdot(white[1:], white[:-1]) / white.size
        if autocorrelation <= MOMENTUM:
            break
        # With the series whitened by their residuals instead, the estimate loses its bias of order N/T.
        shocks = changes[1:] - autocorrelation * changes[:-1]
        white = np.hstack([changes[:, group] @ whitener(shocks[:, group]) for group in groups])
        root = np.vdot(white[1:], white[:-1]) / np.square(white[:-1]).sum()
        changes = demean(changes[1:] - min(root, 1) * changes[:-1])
        largest = max(largest, float(root))
    return changes, largest


def _swings(changes: np.ndarray, groups: list[np.ndarray]) -> float:
    """How much more persistent some combination is than chance allows, as when a shared drift changes.

    Such a bend would be free to cancel the slow swings of any spread, and no short filter can imitate it.
    """
    if len(changes) < LEAST_SPANS * SWING_SPAN:
        return 0.0
    return max(_swings_of_group(whitened(changes, [group])) for group in groups)


def _swings_of_group(white: np.ndarray) -> float:
    t, n = white.shape
    sums = white.cumsum(axis=0)
    moves = sums[SWING_SPAN:] - sums[:-SWING_SPAN]
    # For white noise, each of these is near 1.
    persistence = np.linalg.eigvalsh(moves.T @ moves / (SWING_SPAN * len(moves)))
    # Chance reaches Marchenko and Pastur's upper edge. The overlapping moves are worth 3T/(2·span) separate ones.
    chance = (1 + np.sqrt(2 * n * SWING_SPAN / (3 * t))) ** 2
    mean_of_others = persistence[:-1].sum() / max(n - 1, 1)
    return persistence[-1] / chance / max(mean_of_others, 1)
