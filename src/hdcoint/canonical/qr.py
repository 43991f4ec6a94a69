"""Canonical correlations as principal angles: the careful path, for data."""

from collections.abc import Sequence
from itertools import combinations_with_replacement

import numpy as np
import scipy

# The largest eigenvalue reported, so that ln(1 − λ) stays finite.
ALMOST_ONE = 1 - 2.0**-52
# More rows than this are factored in parts, which saves a copy of them all.
TALL = 20_000
# The condition number of the Gram matrix of m scaled columns is about 2m² for random walks. Up to this multiple
# of m², the eigenvalues of large panels differed from Householder's by less than 1e-11.
MOST_CONDITION = 30


def triangular_factor(blocks: Sequence[np.ndarray], weights: np.ndarray | None = None) -> np.ndarray:
    """R of the QR decomposition of the blocks side by side, with each row times its weight."""
    rows, columns = len(blocks[0]), sum(block.shape[1] for block in blocks)
    if rows > max(TALL, 50 * columns):
        halves = [
            triangular_factor([block[half] for block in blocks], None if weights is None else weights[half])
            for half in (slice(rows // 2), slice(rows // 2, None))
        ]
        return triangular_factor([np.vstack(halves)])
    large = rows * columns**2 > 5e7 and rows > 3 * columns
    if large and weights is None and (factor := _by_cholesky(blocks)) is not None:
        return factor
    matrix = np.concatenate(blocks, axis=1, out=np.empty((rows, columns), order="F"))
    if weights is not None:
        matrix *= weights[:, None]
    if matrix.size < 2e6:
        # Not worth the time that SciPy takes to load.
        return np.asarray(np.linalg.qr(matrix, mode="r"))
    factored, _, _ = scipy.linalg.lapack.dgeqrt(min(128, rows, columns), matrix, overwrite_a=True)
    return np.triu(factored[:columns])


def _by_cholesky(blocks: Sequence[np.ndarray]) -> np.ndarray | None:
    """The same factor in a third of the time, unless the Gram matrix is too ill-conditioned to be trusted."""
    ends = np.cumsum([0, *(block.shape[1] for block in blocks)])
    gram, spans = np.empty((ends[-1], ends[-1])), list(map(slice, ends, ends[1:]))
    for i, j in combinations_with_replacement(range(len(blocks)), 2):
        gram[spans[i], spans[j]] = product = blocks[i].T @ blocks[j]
        gram[spans[j], spans[i]] = product.T
    norms = np.sqrt(gram.diagonal()) + 1e-150
    gram /= norms
    gram /= norms[:, None]
    size = scipy.linalg.lapack.dlange("1", gram.T)
    factor, failed = scipy.linalg.lapack.dpotrf(gram.T, overwrite_a=True)
    if failed or not scipy.linalg.lapack.dpocon(factor, size)[0] * MOST_CONDITION * len(gram) ** 2 > 1:
        return None
    factor *= norms
    return factor


class Angles:
    """The principal angles between the last two blocks, after removing all earlier ones.

    Householder QR is indifferent to the scale of each column, so none dominates.
    """

    def __init__(self, blocks: Sequence[np.ndarray]) -> None:
        self.factor = triangular_factor(blocks)
        n, m = blocks[-2].shape[1], blocks[-1].shape[1]
        residuals = self.factor[-n - m :, -n - m :]
        basis, self._right = np.linalg.qr(residuals[:, n:])
        self._left, self._cosines = residuals[:n, :n], basis[:n]
        # The squared canonical correlations, largest first.
        self.eigenvalues = np.minimum(np.linalg.svd(self._cosines, compute_uv=False) ** 2, ALMOST_ONE)

    def cross_products(self) -> np.ndarray:
        """Those of the two blocks' residuals."""
        return self._left.T @ self._cosines @ self._right

    def weights(self) -> tuple[np.ndarray, np.ndarray]:
        """The canonical vectors of the differences and of the levels, one column per eigenvalue."""
        left, _, right = np.linalg.svd(self._cosines, full_matrices=False)
        return np.linalg.solve(self._left, left), np.linalg.solve(self._right, right.T)
