"""Differences with their common volatility, drift and seasons taken out."""

from dataclasses import dataclass

import numpy as np

from hdcoint.canonical.regressors import demean, less
from hdcoint.canonical.whitening import volatility_weights, whitened, whitener
from hdcoint.robust.ratios import Stack

# A shared autocorrelation above this is filtered out first: on such regressors, least squares is badly biased.
MOMENTUM = 0.5
# The degree of the polynomial drift, where the trend bends.
BEND = 3
# The trend bends if `_swings` exceeds the first. Above the second, the tests that long swings mislead most are held back.
BENT, STEADY = 2.5, 1.3
# Up to so many series, spreads are also tested about a constant. With more, the trend costs little of the power.
FEW = 12
# The lengths of a week, a day or a year, in the rows of usual data.
PERIODS = (4, 5, 7, 12, 24, 52)


@dataclass(frozen=True)
class Standardised:
    """Each date's change, and the level before it, are divided by a smooth common volatility."""

    differences: np.ndarray
    momentum: float  # the largest shared root that was filtered out, or 0
    period: int
    steady: bool  # whether no combination has long swings
    scale: np.ndarray  # what each series was divided by
    weights: np.ndarray  # of the T + 1 levels
    drift: np.ndarray  # orthonormal: that of each season, and its bends
    trend: np.ndarray  # orthonormal: the constant and the trend of the levels
    slopes: np.ndarray | None  # the data's, where the series are also tested with their trends left in

    @classmethod
    def of(cls, differences: np.ndarray, groups: list[np.ndarray]) -> "Standardised":
        changes, momentum = _without_momentum(demean(differences) / differences.std(axis=0), groups)
        weights = volatility_weights(changes, groups)
        changes = less(seasons(weights, 1), weights[:, None] * changes)
        period = _period(changes, weights, groups)
        dummies = seasons(weights, period)
        swings = _swings(less(dummies, changes), groups)
        degree = BEND if swings > BENT else 0
        drifts = weights[:, None] * np.vander(np.linspace(-1, 1, len(weights)), degree + 1)
        drift = np.linalg.qr(np.hstack([dummies, drifts[:, :-1]]))[0]
        changes = less(drift, changes)
        weights = np.append(weights, weights[-1])
        trend = np.linalg.qr(
            weights[:, None] * np.vander(np.linspace(-1, 1, len(weights)), degree + 2, True)
        )[0]
        scale, slopes = differences.std(axis=0) * changes.std(axis=0), None
        if differences.shape[1] <= FEW and not momentum and swings <= STEADY:
            slopes = _slopes(weights[:-1, None] * differences / scale, weights, drift)
        return cls(
            changes / changes.std(axis=0),
            momentum,
            period,
            swings <= STEADY,
            scale,
            weights,
            drift,
            trend,
            slopes,
        )

    @property
    def n(self) -> int:
        return self.differences.shape[1]

    @property
    def bends(self) -> bool:
        return self.trend.shape[1] > 2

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

        drift, trend = np.ascontiguousarray(self.drift), np.ascontiguousarray(self.trend)
        slopes = None if self.slopes is None else self.slopes + _slopes(differences, self.weights, drift)
        stack = Stack(differences, filters.detrend(differences, self.weights, drift, trend))
        if slopes is not None:
            constant, ramp = trend[:, :1].copy(), self.weights * np.arange(len(trend))
            levels = filters.detrend(differences, self.weights, drift, constant)
            stack.flat = Stack(differences, levels + less(constant, ramp[:, None]) * slopes[:, None])
        return stack


def _slopes(changes: np.ndarray, weights: np.ndarray, drift: np.ndarray) -> np.ndarray:
    """The mean over the dates of the weighted changes' fitted drift, without its weights."""
    return (drift / weights[:-1, None]).mean(axis=0) @ drift.T @ changes


def _without_momentum(changes: np.ndarray, groups: list[np.ndarray]) -> tuple[np.ndarray, float]:
    """Filter out up to two large roots that the series share. Each costs a date."""
    largest = 0.0
    for _ in range(2):
        white = whitened(changes, groups)
        if (root := np.vdot(white[1:], white[:-1]) / white.size) <= MOMENTUM:
            break
        # Whitened by the residuals instead, the estimate loses its bias of order N/T.
        shocks = changes[1:] - root * changes[:-1]
        white = np.hstack([changes[:, group] @ whitener(shocks[:, group]) for group in groups])
        root = np.vdot(white[1:], white[:-1]) / np.square(white[:-1]).sum()
        changes, largest = demean(changes[1:] - min(root, 1) * changes[:-1]), max(largest, float(root))
    return changes, largest


def _swings(changes: np.ndarray, groups: list[np.ndarray]) -> float:
    """How much more persistent some combination is than chance allows, as when a shared drift changes.

    Such a bend would be free to cancel the slow swings of any spread, and no short filter can imitate it.
    """
    t, span, found = len(changes), 20, [0.0]
    for group in groups if t >= 4 * span else ():
        sums = whitened(changes, [group]).cumsum(axis=0)
        moves = sums[span:] - sums[:-span]
        persistence = np.linalg.eigvalsh(moves.T @ moves / (span * len(moves)))
        chance = (1 + np.sqrt(2 * len(group) * span / (3 * t))) ** 2
        found.append(persistence[-1] / chance / max(persistence[:-1].sum() / max(len(group) - 1, 1), 1))
    return max(found)


def seasons(weights: np.ndarray, period: int) -> np.ndarray:
    dummies = (np.arange(len(weights))[:, None] % period == np.arange(period)) * weights[:, None]
    return dummies / np.linalg.norm(dummies, axis=0)


def _period(changes: np.ndarray, weights: np.ndarray, groups: list[np.ndarray]) -> int:
    """The period that AIC prefers, among those whose dummies are significant by four standard deviations.

    Mean reversion raises the spectrum at all short periods, so each harmonic is judged against its neighbours.
    """
    white, (t, n) = whitened(changes, groups), changes.shape
    spectrum = np.square(abs(np.fft.fft(white, axis=0))).mean(axis=1) / t
    near, gains = np.arange(-(t // 25) - 3, t // 25 + 4), {1: -np.inf}
    for period in (period for period in PERIODS if 4 * period <= t):
        harmonics = np.arange(1, period)[:, None] * t // period
        noise = max(np.median(spectrum[(harmonics + near) % t], axis=1).mean(), 1)
        sums = np.pad(weights[:, None] * white, ((0, -t % period), (0, 0))).reshape(-1, period, n).sum(axis=0)
        fitted = np.square(sums).sum(axis=1) @ (1 / np.bincount(np.arange(t) % period, weights**2))
        count = (period - 1) * n
        if fitted / noise > count + 4 * np.sqrt(2 * count):
            gains[period] = fitted / noise - 2 * count
    return max(gains, key=lambda period: gains[period])
