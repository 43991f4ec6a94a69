"""How fast a spread reverts (docs/robust.md, "A spread"). Dates run down the rows, and each column is a spread."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

# A spread's autoregression has at most SCHWERT_LAGS · (T/100)^(1/4) lags, by Schwert's rule.
SCHWERT_LAGS = 12
# It has at most one lag for this many rows, which is a judgement.
ROWS_PER_LAG = 10
# A half-life beyond this many lengths of the sample is reported as infinite, which is a judgement.
HORIZON = 4
# A response to a shock is followed until all its recent values are below this. It is then taken to stay below a half.
FADED = 0.1
# Spreads are described in batches of about this many values, which bounds the memory.
BATCH_VALUES = 10**6


def batches(count: int, t: int) -> Iterator[slice]:
    """Slices that cut this many spreads of T differences into batches."""
    size = 1 + BATCH_VALUES // t
    return (slice(start, start + size) for start in range(0, count, size))


def half_life(rho: float) -> float:
    """The half-life of an AR(1) with this coefficient, in rows."""
    if rho <= 0:
        return 0.0
    if rho < 1:
        return math.log(0.5) / math.log(rho)
    return math.inf


def half_life_at(ratio: float) -> float:
    """The half-life of the AR(1) with this variance ratio, which is 2(1 − ρ)."""
    return half_life(1 - ratio / 2)


def half_lives(spreads: np.ndarray) -> np.ndarray:
    """The half-life of each spread about 0."""
    return Autoregressions.of(spreads).half_lives


class Autoregressions(NamedTuple):
    coefficients: np.ndarray  # a row for each lag, and a column for each spread
    variances: np.ndarray  # of the shocks
    rows: int

    @classmethod
    def of(cls, spreads: np.ndarray) -> "Autoregressions":
        """Burg's fit of each detrended spread, which is always stable, with the order that BIC prefers."""
        rows, count = spreads.shape
        most_lags = max(min(int(SCHWERT_LAGS * (rows / 100) ** 0.25), rows // ROWS_PER_LAG), 1)
        forward = spreads
        backward = spreads
        coefficients = np.zeros((most_lags, count))
        variances = np.square(spreads).mean(axis=0) + 1e-300

        best = cls(coefficients.copy(), variances.copy(), rows)
        least_bic = np.full(count, np.inf)
        for earlier in range(most_lags):
            # The partial autocorrelation minimises the squared forward and backward errors together.
            forward = forward[1:]
            backward = backward[:-1]
            squares = _column_products(forward, forward) + _column_products(backward, backward)
            partial = 2 * _column_products(forward, backward) / (squares + 1e-300)
            new_forward = forward - partial * backward
            backward = backward - partial * forward
            forward = new_forward

            # Levinson and Durbin's recursion adds the lag to the earlier ones.
            coefficients[:earlier] = coefficients[:earlier] - partial * coefficients[:earlier][::-1]
            coefficients[earlier] = partial
            variances = variances * np.maximum(1 - partial**2, 1e-15)

            bic = rows * np.log(variances) + earlier * np.log(rows)
            better = bic < least_bic
            least_bic[better] = bic[better]
            best.coefficients[:, better] = coefficients[:, better]
            best.variances[better] = variances[better]
        return best

    @property
    def long_run_variances(self) -> np.ndarray:
        """σ² / (1 − Σ φ_j)². The sample cannot tell a sum from 1 within 1/T."""
        return self.variances / np.maximum(1 - self.coefficients.sum(axis=0), 1 / self.rows) ** 2

    @property
    def half_lives(self) -> np.ndarray:
        """After how many rows the response to a unit shock stays below a half."""
        lags, count = self.coefficients.shape
        lives = np.zeros(count)
        followed = np.arange(count)  # the spreads whose response has not faded
        recent = np.zeros((lags, count))  # their last responses, the newest first
        recent[0] = 1
        for row in range(HORIZON * self.rows):
            before = recent[0]
            after = (self.coefficients[:, followed] * recent).sum(axis=0)
            above = before >= 0.5
            lives[followed[above]] = row
            # Between two rows, the response is taken to decay as an AR(1)'s does.
            falls = above & (after < 0.5) & (after > 0)
            lives[followed[falls]] += np.log(0.5 / before[falls]) / np.log(after[falls] / before[falls])

            recent = np.vstack([after, recent[:-1]])
            alive = abs(recent).max(axis=0) > FADED
            followed = followed[alive]
            recent = recent[:, alive]
            if followed.size == 0:
                break
        lives[followed[recent[0] >= 0.5]] = np.inf
        return lives


def _column_products(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    return np.einsum("ti,ti->i", first, second)
