"""What a spread looks like: its weights, how fast it reverts, and whether its level shifts. Dates run down the rows."""

import math
from typing import NamedTuple

import numpy as np

from hdcoint.canonical import regressors

# A half-life beyond so many samples' lengths is reported as infinite.
HORIZON = 4


def half_life(rho: float) -> float:
    """Of an AR(1), in rows."""
    return 0.0 if rho <= 0 else math.log(0.5) / math.log(rho) if rho < 1 else math.inf


def half_life_at(ratio: float) -> float:
    """That of the AR(1) with this variance ratio."""
    return half_life(1 - ratio / 2)


class Autoregressions(NamedTuple):
    coefficients: np.ndarray  # a row for each lag, and a column for each spread
    variances: np.ndarray  # of the shocks
    rows: int

    @classmethod
    def of(cls, spreads: np.ndarray) -> "Autoregressions":
        """Burg's fit of each detrended spread, which is always stable, with the order that BIC prefers."""
        rows, count = spreads.shape
        most = max(min(int(12 * (rows / 100) ** 0.25), rows // 10), 1)
        forward = backward = spreads
        fit, variance = np.zeros((most, count)), np.square(spreads).mean(axis=0) + 1e-300
        best, least, variances = fit.copy(), np.full(count, np.inf), variance.copy()
        for lag in range(most):
            forward, backward = forward[1:], backward[:-1]
            both = sum(np.einsum("ti,ti->i", each, each) for each in (forward, backward))
            partial = 2 * np.einsum("ti,ti->i", forward, backward) / (both + 1e-300)
            forward, backward = forward - partial * backward, backward - partial * forward
            fit[:lag], fit[lag] = fit[:lag] - partial * fit[:lag][::-1], partial
            variance = variance * np.maximum(1 - partial**2, 1e-15)
            better = (score := rows * np.log(variance) + lag * np.log(rows)) < least
            best[:, better], least[better], variances[better] = (
                fit[:, better],
                score[better],
                variance[better],
            )
        return cls(best, variances, rows)

    @property
    def long_run_variances(self) -> np.ndarray:
        return self.variances / np.maximum(1 - self.coefficients.sum(axis=0), 1 / self.rows) ** 2

    @property
    def half_lives(self) -> np.ndarray:
        """After how many rows the response to a shock stays below a half. Between rows it decays as an AR(1) does."""
        lags, count = self.coefficients.shape
        recent, lives, active = np.eye(lags, 1).repeat(count, axis=1), np.zeros(count), np.arange(count)
        for row in range(HORIZON * self.rows):
            before, after = recent[0], (self.coefficients[:, active] * recent).sum(axis=0)
            above, falls = before >= 0.5, (before >= 0.5) & (after < 0.5) & (after > 0)
            lives[active[above]] = row
            lives[active[falls]] += np.log(0.5 / before[falls]) / np.log(after[falls] / before[falls])
            recent = np.vstack([after, recent[:-1]])
            alive = abs(recent).max(axis=0) > 0.1
            if not (active := active[alive]).size:
                break
            recent = recent[:, alive]
        else:
            lives[active[recent[0] >= 0.5]] = np.inf
        return lives


def half_lives(spreads: np.ndarray) -> np.ndarray:
    return Autoregressions.of(regressors.detrend(spreads)).half_lives


def shifts(levels: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """For a stack of a few detrended series each: the row from which a step in the level of some combination fits
    best, and the variance ratio without that step and with it.
    """
    rows = levels.shape[1]
    basis, line = np.linalg.qr(levels)[0], np.linalg.qr(np.vander(np.linspace(-1, 1, rows), 2))[0]
    before = np.arange(edge := max(rows // 20, 3), rows - edge)  # the last row before the step
    sizes = before + 1 - np.square(line.cumsum(axis=0)[before]).sum(axis=1)
    loadings = basis.cumsum(axis=1)[:, before] / np.sqrt(sizes)[:, None]
    best, each = np.square(loadings).sum(axis=2).argmax(axis=1), np.arange(len(levels))
    changes = np.diff(basis, axis=1)
    dd, loading, jump = changes.mT @ changes, loadings[each, best, None], changes[each, before[best], None]
    left = np.eye(levels.shape[2]) * (1 + 1e-12) - loading.mT @ loading
    shifted = np.linalg.eigvals(np.linalg.solve(left, dd - jump.mT @ jump)).real.max(axis=1)
    return before[best] + 1, np.linalg.eigvalsh(dd)[:, -1], shifted
