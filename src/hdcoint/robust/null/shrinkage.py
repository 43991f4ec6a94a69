"""The own and the cross lags, which are too many to take as estimated.

Noise in a fitted coefficient would make the draws more varied than the data, and the test too cautious. So each
part is shrunk until its spread is the estimated true spread, and is dropped unless it stands out from its noise.
"""

import numpy as np
import scipy

from hdcoint.canonical.qr import TALL
from hdcoint.canonical.whitening import whitener

# By how many standard deviations a sum of squares, and a single eigenvalue, must exceed that of noise.
BULK, SPIKE = 2.0, 1.0
# The share of the noise that is taken off the cross lags. Taking it all off over-rejects slightly.
CAUTION = 0.9


def own_lags(
    now: np.ndarray, before: np.ndarray, is_shared: np.ndarray, among: int
) -> tuple[np.ndarray, np.ndarray]:
    """How each series' own coefficients differ from the shared ones, and the residuals.

    The fit is by generalised least squares, which stays precise when the series are highly correlated.
    """
    count, t, n = before.shape
    regressors, residuals = np.hstack(list(before)), now
    moments = regressors.T @ regressors
    for _ in range(2):
        white = whitener(residuals)
        precision = white @ white.T
        normal = np.tile(precision, (count, count)) * moments
        normal.flat[:: len(normal) + 1] += 1e-10 * normal.diagonal() + 1e-300
        factor = scipy.linalg.cho_factor(normal.T, lower=True, overwrite_a=True)
        own = scipy.linalg.cho_solve(
            factor, np.einsum("jti,ti->ji", before, now @ precision).ravel()
        ).reshape(count, n)
        residuals = now - np.einsum("jti,ji->ti", before, own)
    inverse = np.tril(scipy.linalg.lapack.dpotri(factor[0], lower=True, overwrite_c=True)[0])
    inverse += np.tril(inverse, -1).T
    scores = regressors.reshape(t, count, n)
    scores *= (residuals @ precision)[:, None]
    for part in np.array_split(scores, t // TALL + 1):
        part[:] = (part.reshape(len(part), -1) @ inverse).reshape(part.shape)
    influence = scores.T
    noise = influence @ influence.mT * (t / max(t - n - count, 1)) ** 2 + 1e-12 * np.eye(count)

    # A series far from the others keeps its own coefficients. The rest are shrunk together.
    gaps = own.T - np.median(own, axis=1) * is_shared
    usual = (gaps * np.linalg.solve(noise, gaps[..., None])[..., 0]).sum(axis=1) < scipy.special.chdtri(
        count, 0.05 / among
    )
    if usual.any():
        sizes = np.sqrt(noise[usual].trace(axis1=1, axis2=2))[:, None]
        gaps = own.T - np.average(own.T[usual], 0, sizes[:, 0] ** -2) * is_shared
        root = np.linalg.cholesky((noise[usual] / sizes[..., None] ** 2).mean(axis=0))
        left, values, right = np.linalg.svd(
            np.linalg.solve(root, (gaps[usual] / sizes).T).T, full_matrices=False
        )
        clear = values > np.sqrt(usual.sum()) + np.sqrt(count) + SPIKE / 2
        values = np.sqrt(np.where(clear, values**2 - usual.sum() - count, 0))
        gaps[usual] = sizes * (left * values) @ right @ root.T
    return gaps.T, residuals


def cross_lags(residuals: np.ndarray, before: np.ndarray, traceless: bool) -> np.ndarray:
    """A matrix for each lag, for what the series predict of each other."""
    t, n = residuals.shape
    regressors = np.hstack(list(before))
    basis, factor = np.linalg.qr(regressors)
    left, parts = residuals, []
    for lag in range(1, len(before) + 1):
        white, block = whitener(left) / np.sqrt(t), basis[:, (lag - 1) * n : lag * n]
        # Turned to face the lagged residuals, the correlations have a symmetric part, which decides the long-run variance.
        u, _, v = np.linalg.svd(block[lag:].T @ residuals[:-lag] @ white)
        shocks = left @ white
        found = (block @ u @ v).T @ shocks
        noise = np.square(block).sum(axis=1) @ np.square(shocks).sum(axis=1) / n**2
        noise *= (1 - np.square(found).sum() / n) * t / (t - n)
        if traceless:  # the shared part is fitted apart, without the bias of order N/T that it has here
            found -= np.eye(n) * found.trace() / n
        parts.append(u @ v @ _shrunk(found, max(noise, 1e-12), traceless) @ np.linalg.inv(white))
        left = left - block @ parts[-1]
    if not np.any(parts):
        return np.zeros((0, n, n))
    return np.linalg.lstsq(factor, np.vstack(parts), rcond=1e-9)[0].reshape(-1, n, n)


def _shrunk(matrix: np.ndarray, noise: float, traceless: bool) -> np.ndarray:
    """The part of a matrix that is not noise, when each entry has this variance."""

    def share(squares: float, count: float) -> float:
        clear = count > 0 and squares > noise * (count + BULK * np.sqrt(2 * count))
        return np.sqrt(1 - CAUTION * noise * count / squares) if clear else 0

    n, skew = len(matrix), (matrix - matrix.T) / 2
    values, vectors = np.linalg.eigh(matrix - skew)
    # Noise gives a semicircle up to this edge, and moves an eigenvalue θ beyond it to θ + edge²/4θ.
    edge = np.sqrt(2 * noise * (n + 1))
    spike = abs(values) > edge + SPIKE * np.sqrt(noise) * (1 + n**-0.5)
    bulk = share(np.square(values[~spike]).sum(), (n * (n + 1) / 2 - traceless) * (1 - spike.mean()) ** 2)
    sizes = np.maximum(bulk * abs(values), spike * (abs(values) + np.sqrt(abs(values**2 - edge**2))) / 2)
    return (vectors * np.copysign(sizes, values)) @ vectors.T + skew * share(
        np.square(skew).sum(), n * (n - 1) / 2
    )
