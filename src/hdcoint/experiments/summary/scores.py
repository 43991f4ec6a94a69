"""A measure as a mean over draws with its Monte Carlo error, and the size-adjusted rejection of each draw."""

from dataclasses import dataclass

import numpy as np

# A product such as level × draws may fall short of a whole number by this much, through rounding alone.
ROUNDING = 1e-9
# The slope of the power is taken between levels this many standard errors on either side: a judgement.
SLOPE_ERRORS = 2


@dataclass(frozen=True)
class Score:
    """A number for each draw, with all that goes into the error of their mean."""

    values: np.ndarray  # NaN is left out
    # How far each draw of the null cell moves the mean, through the critical value.
    through_null: np.ndarray | float = 0
    # The error from a simulated critical value, which all draws share.
    shared_error: float = 0
    # Whether the mean is a share, whose variance is p(1 − p). Any other variance is estimated without bias.
    share: bool = True

    @property
    def mean(self) -> float:
        kept = self.values[~np.isnan(self.values)]
        return float(kept.mean()) if kept.size else np.nan

    @property
    def se(self) -> float:
        own_variance = _variance_of_mean(self.values, ddof=0 if self.share else 1)
        null_variance = _variance_of_mean(np.ravel(self.through_null), ddof=0)
        return float(np.sqrt(own_variance + null_variance + self.shared_error**2))

    def __sub__(self, other: "Score") -> "Score":
        """The difference draw by draw, so that its error is paired."""
        return Score(
            self.values - other.values,
            self.through_null - other.through_null,
            float(np.hypot(self.shared_error, other.shared_error)),
            self.share,
        )


def _variance_of_mean(values: np.ndarray, ddof: int) -> float:
    kept = values[~np.isnan(values)]
    if kept.size <= ddof:
        return np.nan
    with np.errstate(invalid="ignore"):  # a user's number may be infinite
        return float(kept.var(ddof=ddof) / kept.size)


def evidence(pvalues: np.ndarray, stat: np.ndarray) -> np.ndarray:
    """A key that sorts draws by their evidence: a smaller p-value is more, and a larger statistic breaks its ties.

    The key is complex, because NumPy sorts complex numbers by the real part, and then by the imaginary part.
    """
    key = np.zeros(len(stat), complex)
    key.real = -pvalues
    key.imag = stat
    return key


def give_critical_value(null: np.ndarray, level: float) -> bool:
    """Whether a draw can rank within the top share ``level`` among these draws of the null. At 5%, that takes 19."""
    draws = np.count_nonzero(~np.isnan(null))
    return bool(level * (draws + 1) + ROUNDING >= 1)


def chances(found: np.ndarray, null: np.ndarray, level: float) -> np.ndarray:
    """For each draw's evidence, the chance that the Monte Carlo test against the null's evidence rejects.

    The draw is ranked among the null's draws, and the top share ``level`` of the places reject. Draws that tie
    share the rejecting places that are left for them. Pass the same array twice for the null cell itself.
    """
    ordered = np.sort(null[~np.isnan(null)])
    added = 0 if found is null else 1  # a draw of another cell joins the null's
    places = level * (len(ordered) + added)
    whole_places = np.floor(places + ROUNDING)
    if whole_places > 0:  # with less than one place, the top draw rejects in part
        places = whole_places
    below = np.searchsorted(ordered, found, "left")
    not_above = np.searchsorted(ordered, found, "right")
    above = len(ordered) - not_above
    tied = np.maximum(not_above - below + added, 1)  # the draw itself included
    shares = np.clip((places - above) / tied, 0, 1)
    return np.where(np.isnan(found), np.nan, shares)


def adjusted(found: np.ndarray, null: np.ndarray, level: float) -> Score:
    """The size-adjusted rejections.

    Their error includes the critical value's: the error of the null's rate, times the slope of the power in the level.
    """
    rejections = chances(found, null, level)
    if found is null:
        return Score(rejections)
    draws = np.count_nonzero(~np.isnan(null))
    step = SLOPE_ERRORS * np.sqrt(level * (1 - level) / draws)
    # No critical value lies beyond the null's top draw, where even a perfect test would lose power. And the power is
    # steepest near the level 0, so with few draws the lower level stays at half of the test's.
    low = max(level - step, level / 2, 1 / (draws + 1))
    high = level + step
    power_below = Score(chances(found, null, low)).mean
    power_above = Score(chances(found, null, high)).mean
    slope = (power_above - power_below) / (high - low)
    # A null draw among the rejections raises the critical value, and so lowers the power.
    return Score(rejections, through_null=-slope * chances(null, null, level))
