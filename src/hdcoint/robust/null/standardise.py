"""Take momentum, common volatility, seasons and drift out of the differences (docs/robust.md, "Standardising")."""

from dataclasses import dataclass, replace
from functools import cached_property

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

# What a spread may revert to.
DETERMINISTIC = ("trend", "constant")


@dataclass(frozen=True, kw_only=True)
class Standardised:
    """The standardised differences, and what was done to them, so that the same can be done to each draw."""

    differences: np.ndarray
    momentum: float  # the largest shared root that was filtered out, or 0
    period: int  # of the seasons, or 1
    steady: bool  # whether no combination has long swings
    bends: bool  # whether the swings are so long that the drift is a curve
    scale: np.ndarray  # what each series was divided by
    weights: np.ndarray  # one over the volatility, for each of the T + 1 levels
    drift: np.ndarray  # an orthonormal basis of the differences' drift, seasons and bends
    trend: np.ndarray  # an orthonormal basis of the levels' constant, trend and bends
    about: tuple[str, ...]  # the DETERMINISTIC cases that are tested. The first is the user's choice
    slopes: np.ndarray  # the data's drift, with a row for each power of time
    slope_reader: np.ndarray  # the matrix that gives such slopes of any weighted differences

    @classmethod
    def of(
        cls,
        differences: np.ndarray,
        groups: list[np.ndarray],
        places: np.ndarray,
        deterministic: str,
        keep_momentum: bool,
    ) -> "Standardised":
        """``groups`` has the columns that are whitened together. Each step treats all series alike.

        ``keep_momentum`` skips the filter of momentum.
        """
        n = differences.shape[1]
        unweighted = differences / differences.std(axis=0)
        momentum = 0.0
        if not keep_momentum:
            unweighted, momentum = _without_momentum(unweighted, groups)
        places = places[-len(unweighted) - 1 :]

        weights = volatility_weights(demean(unweighted), groups)
        weighted = weights[:, None] * unweighted

        changes = less(seasons.basis(weights, places, 1), weighted)
        period = seasons.best_period(whitened(changes, groups), weights, places)
        seasonal = seasons.basis(weights, places, period)

        swings = _swings(less(seasonal, weighted), groups)
        steady = swings <= STEADY
        bends = swings > BENT
        degree = BEND_DEGREE if bends else 0
        powers = _powers_of_time(len(weights), degree)
        drift = np.linalg.qr(np.hstack([seasonal, weights[:, None] * powers[:, 1:]]))[0]
        changes = less(drift, weighted)
        sizes = changes.std(axis=0)

        about: tuple[str, ...] = (deterministic,)
        if deterministic == "trend" and n <= MOST_ABOUT_CONSTANT and steady and not momentum:
            about = DETERMINISTIC
        # The slopes are those of the fitted drift without its weights, over which the seasons average out.
        slope_reader = np.linalg.lstsq(powers, drift / weights[:, None])[0] @ drift.T
        # A level has the weight of the change that follows it, and the last level that of the last change.
        level_weights = np.append(weights, weights[-1])
        trend = level_weights[:, None] * _powers_of_time(len(level_weights), degree + 1)
        return cls(
            differences=changes / sizes,
            momentum=momentum,
            period=period,
            steady=steady,
            bends=bends,
            scale=differences.std(axis=0) * sizes,
            weights=level_weights,
            drift=drift,
            trend=np.linalg.qr(trend)[0],
            about=about,
            slopes=slope_reader @ weighted / sizes,
            slope_reader=slope_reader,
        )

    @property
    def n(self) -> int:
        return self.differences.shape[1]

    def combined(self, vectors: np.ndarray) -> "Standardised":
        """The same treatment of some combinations of the standardised series, which are the columns."""
        differences = self.differences @ vectors
        sizes = differences.std(axis=0)
        return replace(
            self, differences=differences / sizes, slopes=self.slopes @ vectors / sizes, scale=sizes
        )

    def notes(self) -> list[str]:
        notes = []
        if self.period > 1:
            notes.append(f"A seasonal pattern of {self.period} rows was removed.")
        if self.bends and "trend" in self.about:
            notes.append(
                "Some combination of the series has long swings, so the tests allow spreads a smooth curve as their trend."
            )
        return notes

    def terms(self, deterministic: str) -> np.ndarray:
        """An orthonormal basis of what the levels lose in that case."""
        return self.trend if deterministic == "trend" else self.trend[:, :1]

    def detrended(self, differences: np.ndarray) -> Stack:
        """A stack's T differences and T + 1 levels, less the same terms as the data. The differences are overwritten."""
        from hdcoint.kernels import filters

        # About a constant, each draw keeps its own slopes, and is given those of the data too.
        slopes = self.slopes + self.slope_reader @ differences if "constant" in self.about else None
        drift = np.ascontiguousarray(self.drift)
        versions = []
        for deterministic in self.about:
            terms = np.ascontiguousarray(self.terms(deterministic))
            levels = filters.detrend(differences, self.weights, drift, terms)
            if deterministic == "constant":
                levels += self._ramps @ slopes
            versions.append(Stack(differences, levels))
        stack, *others = versions
        stack.about_constant = others[0] if others else None
        return stack

    @cached_property
    def _ramps(self) -> np.ndarray:
        """What a unit of each slope adds to the weighted levels, less their constant."""
        powers = _powers_of_time(len(self.drift), len(self.slopes) - 1)
        sums = np.pad(powers.cumsum(axis=0), ((1, 0), (0, 0)))
        return less(self.terms("constant"), self.weights[:, None] * sums)


def _powers_of_time(dates: int, degree: int) -> np.ndarray:
    """The columns 1, t, t², … up to that degree, for a time t that runs from −1 to 1."""
    return np.vander(np.linspace(-1, 1, dates), degree + 1, increasing=True)


def _without_momentum(differences: np.ndarray, groups: list[np.ndarray]) -> tuple[np.ndarray, float]:
    """Filter out the large roots that the series share, and return the largest, or 0. Each costs a date."""
    largest = 0.0
    for _ in range(MOMENTUM_ROUNDS):
        changes = demean(differences)
        white = whitened(changes, groups)
        autocorrelation = np.vdot(white[1:], white[:-1]) / white.size
        if autocorrelation <= MOMENTUM:
            break
        # With the series whitened by their residuals instead, the estimate loses its bias of order N/T.
        shocks = changes[1:] - autocorrelation * changes[:-1]
        white = np.hstack([changes[:, group] @ whitener(shocks[:, group]) for group in groups])
        root = np.vdot(white[1:], white[:-1]) / np.square(white[:-1]).sum()
        differences = differences[1:] - min(root, 1) * differences[:-1]
        largest = max(largest, float(root))
    return differences, largest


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
