"""A measure as a mean over draws with its Monte Carlo error, and the size-adjusted rejection of each draw."""

from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True)
class Score:
    values: np.ndarray  # by draw. NaN is left out
    through_null: np.ndarray | float = (
        0  # how far each draw of the null cell moves the mean, through the critical value
    )
    shared_error: float = 0
    share: bool = (
        True  # the variance of a share is p(1 − p). That of another number is estimated without bias
    )

    @property
    def mean(self) -> float:
        kept = self.values[~np.isnan(self.values)]
        return float(kept.mean()) if kept.size else np.nan

    @property
    def se(self) -> float:
        variance = _variance_of_mean(self.values, not self.share) + _variance_of_mean(
            np.ravel(self.through_null)
        )
        return float(np.sqrt(variance + self.shared_error**2))

    def __sub__(self, other: "Score") -> "Score":
        """Draw by draw, so the error is paired."""
        return Score(
            self.values - other.values,
            self.through_null - other.through_null,
            float(np.hypot(self.shared_error, other.shared_error)),
            self.share,
        )


def _variance_of_mean(values: np.ndarray, ddof: int = 0) -> float:
    kept = values[~np.isnan(values)]
    with np.errstate(invalid="ignore"):  # a user's number may be infinite
        return float(kept.var(ddof=ddof) / kept.size) if kept.size > ddof else np.nan


def evidence(pvalues: np.ndarray, stat: np.ndarray) -> np.ndarray:
    """A smaller p-value is more, and a larger statistic breaks its ties. NumPy sorts complex numbers in that way."""
    found = np.zeros(len(stat), complex)
    found.real, found.imag = -pvalues, stat
    return found


def chances(found: np.ndarray, null: np.ndarray, level: float) -> np.ndarray:
    """For each draw's evidence, whether the Monte Carlo test against the null's rejects: in part, where they tie."""
    ordered = np.sort(null[~np.isnan(null)])
    below, through = (np.searchsorted(ordered, found, side) for side in ("left", "right"))
    newcomer = found is not null
    places = level * (len(ordered) + newcomer)
    places = np.floor(places + 1e-9) or places
    shares = (places - (len(ordered) - through)) / np.maximum(through - below + newcomer, 1)
    return np.where(np.isnan(found), np.nan, np.clip(shares, 0, 1))


def adjusted(found: np.ndarray, null: np.ndarray, level: float) -> Score:
    """Its error includes that of the critical value: the error of the null's rate, times the slope of the power in the level."""
    if found is null:
        return Score(chances(found, null, level))
    step = min(2 * np.sqrt(level * (1 - level) / len(null)), level)
    low, high = (Score(chances(found, null, level + side)).mean for side in (-step, step))
    return Score(chances(found, null, level), (low - high) / (2 * step) * chances(null, null, level))
