"""The own and the cross lags, which are too many to take as estimated (docs/robust.md, "The lags").

Noise in a fitted coefficient would make the draws more varied than the data, and the test too cautious. So each
part is shrunk until it varies as much as the true coefficients are estimated to, and is dropped unless it stands out
from its noise. Throughout, ``before`` holds the lagged changes, as (lags, dates, series).
"""

import numpy as np
import scipy

from hdcoint.canonical.qr import TALL
from hdcoint.canonical.whitening import whitener
from hdcoint.robust.constants import (
    BULK_MARGIN,
    CROSS_SPIKE_MARGIN,
    GLS_ROUNDS,
    NOISE_SHARE,
    OUTLIER_LEVEL,
    OWN_SPIKE_MARGIN,
)


def own_prediction(before: np.ndarray, coefficients: np.ndarray) -> np.ndarray:
    """Σ_j d_{t−j} D_j, where row j of the coefficients is the diagonal of D_j."""
    return np.einsum("jti,ji->ti", before, coefficients)


def own_lags(
    now: np.ndarray, before: np.ndarray, is_shared: np.ndarray, all_series: int
) -> tuple[np.ndarray, np.ndarray]:
    """How each series' own coefficients differ from the shared ones, with a row for each lag; and the residuals.

    ``all_series`` is the N of the whole panel, of which these series may be a group.
    """
    own, precision, inverse_normal = _generalised_least_squares(now, before)
    residuals = now - own_prediction(before, own)
    noise = _sandwich(before, residuals @ precision, inverse_normal)
    return _shrunk_gaps(own.T, noise, is_shared, all_series).T, residuals


def _generalised_least_squares(
    now: np.ndarray, before: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Regress each series on its own lags, by feasible GLS, which stays precise when the series are highly correlated.

    Return the coefficients, the precision matrix of the errors, and the inverse matrix of the normal equations.
    """
    lags, _, n = before.shape
    regressors = np.hstack(list(before))
    moments = regressors.T @ regressors
    del regressors  # It is as large as the data times the lags.
    residuals = now
    for _ in range(GLS_ROUNDS):
        white = whitener(residuals)
        precision = white @ white.T
        normal = np.tile(precision, (lags, lags)) * moments
        # A ridge at the size of rounding errors lets the lags be collinear.
        normal[np.diag_indices_from(normal)] += 1e-10 * normal.diagonal() + 1e-300
        factor = scipy.linalg.cho_factor(normal.T, lower=True, overwrite_a=True)
        right_side = np.einsum("jti,ti->ji", before, now @ precision)
        own = scipy.linalg.cho_solve(factor, right_side.ravel()).reshape(lags, n)
        residuals = now - own_prediction(before, own)
    inverse = np.tril(scipy.linalg.lapack.dpotri(factor[0], lower=True, overwrite_c=True)[0])
    inverse += np.tril(inverse, -1).T
    return own, precision, inverse


def _sandwich(before: np.ndarray, weighted_residuals: np.ndarray, inverse_normal: np.ndarray) -> np.ndarray:
    """For each series, the covariance of its coefficients, which allows the errors' variance to change."""
    lags, t, n = before.shape
    scores = np.hstack(list(before)).reshape(t, lags, n)
    scores *= weighted_residuals[:, None]
    # A date's influence on the coefficients is its score times the inverse. It replaces the score, to save memory.
    for part in np.array_split(scores, t // TALL + 1):
        part[:] = (part.reshape(len(part), -1) @ inverse_normal).reshape(part.shape)
    influence = scores.T
    small_sample = (t / max(t - n - lags, 1)) ** 2
    return influence @ influence.mT * small_sample + 1e-12 * np.eye(lags)


def _shrunk_gaps(own: np.ndarray, noise: np.ndarray, is_shared: np.ndarray, all_series: int) -> np.ndarray:
    """The coefficients less the shared ones, with a row for each series.

    A series far from the others keeps its gaps. Those of the usual series are shrunk together.
    """
    lags = own.shape[1]
    gaps = own - np.median(own, axis=0) * is_shared
    wald = (gaps * np.linalg.solve(noise, gaps[..., None])[..., 0]).sum(axis=1)
    usual = wald < scipy.special.chdtri(lags, OUTLIER_LEVEL / all_series)
    if not usual.any():
        return gaps

    # Each series' noise is taken as its own size, times a shape that all series share.
    sizes = np.sqrt(noise[usual].trace(axis1=1, axis2=2))[:, None]
    shape = np.linalg.cholesky((noise[usual] / sizes[..., None] ** 2).mean(axis=0))
    gaps = own - np.average(own[usual], axis=0, weights=sizes[:, 0] ** -2) * is_shared
    in_noise_units = np.linalg.solve(shape, (gaps[usual] / sizes).T).T

    # The singular values of pure noise reach √N + √p, and noise adds N + p to the square of a true one.
    count = usual.sum()
    left, values, right = np.linalg.svd(in_noise_units, full_matrices=False)
    clear = values > np.sqrt(count) + np.sqrt(lags) + OWN_SPIKE_MARGIN
    values = np.sqrt(np.where(clear, values**2 - count - lags, 0))
    gaps[usual] = sizes * (left * values) @ right @ shape.T
    return gaps


def cross_lags(residuals: np.ndarray, before: np.ndarray, traceless: bool) -> np.ndarray:
    """A matrix for each lag, for what the series predict of each other; or no matrix, if all of that is noise.

    With ``traceless``, the part that all series share is left out. It is fitted apart, without the bias of order N/T
    that it has here.
    """
    n = residuals.shape[1]
    basis, factor = np.linalg.qr(np.hstack(list(before)))
    unexplained = residuals
    parts = []
    for lag in range(1, len(before) + 1):
        block = basis[:, (lag - 1) * n : lag * n]
        part = _cross_lag(block, lag, residuals, unexplained, traceless)
        unexplained = unexplained - block @ part
        parts.append(part)
    if not np.any(parts):
        return np.zeros((0, n, n))
    # The parts are coefficients of the orthonormal basis, and these are those of the lags themselves.
    coefficients = np.linalg.lstsq(factor, np.vstack(parts), rcond=1e-9)[0]
    return coefficients.reshape(-1, n, n)


def _cross_lag(
    block: np.ndarray, lag: int, residuals: np.ndarray, unexplained: np.ndarray, traceless: bool
) -> np.ndarray:
    """The shrunk coefficients of what is still unexplained on one lag's orthonormal block."""
    t, n = residuals.shape
    white = whitener(unexplained) / np.sqrt(t)
    shocks = unexplained @ white
    # The block is turned to face the lagged residuals. The correlations then have a symmetric part, which decides
    # the long-run variance.
    u, _, v = np.linalg.svd(block[lag:].T @ residuals[:-lag] @ white)
    correlations = (block @ u @ v).T @ shocks

    # By chance, the correlation of regressor i with shock j has the variance Σ_t b²_ti e²_tj, even if volatility changes.
    # This is its mean over all i and j.
    regressor_sizes = np.square(block).sum(axis=1)
    shock_sizes = np.square(shocks).sum(axis=1)
    noise = regressor_sizes @ shock_sizes / n**2
    # Only the share of the shocks that the lag leaves is noise, and the fit has used N of its T degrees of freedom.
    residual_share = 1 - np.square(correlations).sum() / n
    noise *= residual_share * t / (t - n)
    if traceless:
        correlations -= np.eye(n) * correlations.trace() / n
    shrunk = _without_noise(correlations, max(noise, 1e-12), traceless)
    return u @ v @ shrunk @ np.linalg.inv(white)


def _without_noise(matrix: np.ndarray, noise: float, traceless: bool) -> np.ndarray:
    """The part of a matrix that is not noise, when the noise of each entry has this variance."""
    n = len(matrix)
    skew = (matrix - matrix.T) / 2
    skew_share = _kept_share(np.square(skew).sum(), n * (n - 1) / 2, noise)

    # Noise gives the symmetric part a semicircle of eigenvalues up to this edge, and moves an eigenvalue θ beyond
    # it to θ + edge²/4θ. A spike is such an eigenvalue, and the others are the bulk.
    values, vectors = np.linalg.eigh(matrix - skew)
    edge = np.sqrt(2 * noise * (n + 1))
    is_spike = abs(values) > edge + CROSS_SPIKE_MARGIN * np.sqrt(noise) * (1 + n**-0.5)
    as_spikes = (abs(values) + np.sqrt(abs(values**2 - edge**2))) / 2

    free_entries = n * (n + 1) / 2 - (1 if traceless else 0)
    bulk_entries = free_entries * (1 - is_spike.mean()) ** 2
    bulk_share = _kept_share(np.square(values[~is_spike]).sum(), bulk_entries, noise)

    sizes = np.maximum(bulk_share * abs(values), np.where(is_spike, as_spikes, 0))
    symmetric = (vectors * np.copysign(sizes, values)) @ vectors.T
    return symmetric + skew * skew_share


def _kept_share(squares: float, entries: float, noise: float) -> float:
    """The factor for a part with this sum of squares and this many free entries. It is 0 if noise could explain the part."""
    if entries > 0 and squares > noise * (entries + BULK_MARGIN * np.sqrt(2 * entries)):
        return np.sqrt(1 - NOISE_SHARE * noise * entries / squares)
    return 0
