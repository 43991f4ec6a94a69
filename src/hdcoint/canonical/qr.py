"""Canonical correlations as principal angles: the careful path, for data."""

from collections.abc import Sequence
from itertools import combinations_with_replacement, pairwise

import numpy as np
import scipy

# The largest eigenvalue reported, so that ln(1 − λ) stays finite.
ALMOST_ONE = 1 - 2.0**-52
# More rows than this are factored in parts, which saves a copy of them all.
TALL = 20_000
# The condition number of the Gram matrix of m scaled columns is about 2m² for random walks. Up to this multiple
# of m², the eigenvalues of large panels differed from Householder's by less than 1e-11.
MOST_CONDITION = 30
# A tall matrix is halved only while it has this many rows for each column. A judgement, as are the next four.
TALL_ROWS_PER_COLUMN = 50
# The Cholesky factor is tried when rows × columns², which measures the work of QR, exceeds this.
CHOLESKY_WORK = 5e7
# The Cholesky factor also needs more than this many rows for each column.
CHOLESKY_ROWS_PER_COLUMN = 3
# A matrix with fewer entries goes to NumPy's QR, since SciPy's is not worth the time that it takes to load.
SCIPY_ENTRIES = 2e6
# The columns in a block of LAPACK's QR.
QR_BLOCK = 128
# Added to the norm of each column, so that a column of zeros can be divided by it.
TINY = 1e-150


def triangular_factor(blocks: Sequence[np.ndarray], weights: np.ndarray | None = None) -> np.ndarray:
    """R of the QR decomposition of the blocks side by side, with each row times its weight."""
    rows = len(blocks[0])
    columns = sum(block.shape[1] for block in blocks)
    if rows > max(TALL, TALL_ROWS_PER_COLUMN * columns):
        return _by_halves(blocks, weights)
    large = rows * columns**2 > CHOLESKY_WORK and rows > CHOLESKY_ROWS_PER_COLUMN * columns
    if large and weights is None:
        factor = _by_cholesky(blocks)
        if factor is not None:
            return factor
    matrix = np.concatenate(blocks, axis=1, out=np.empty((rows, columns), order="F"))
    if weights is not None:
        matrix *= weights[:, None]
    if matrix.size < SCIPY_ENTRIES:
        return np.asarray(np.linalg.qr(matrix, mode="r"))
    factored, _, _ = scipy.linalg.lapack.dgeqrt(min(QR_BLOCK, rows, columns), matrix, overwrite_a=True)
    return np.triu(factored[:columns])


def _by_halves(blocks: Sequence[np.ndarray], weights: np.ndarray | None) -> np.ndarray:
    """R from the factors of the upper and the lower half. Stacked, those have the Gram matrix of the whole."""
    middle = len(blocks[0]) // 2
    factors = []
    for half in (slice(middle), slice(middle, None)):
        half_weights = None if weights is None else weights[half]
        factors.append(triangular_factor([block[half] for block in blocks], half_weights))
    return triangular_factor([np.vstack(factors)])


def _gram_matrix(blocks: Sequence[np.ndarray]) -> np.ndarray:
    """The Gram matrix of the blocks side by side, without a copy of them."""
    ends = np.cumsum([0, *(block.shape[1] for block in blocks)])
    spans = [slice(start, end) for start, end in pairwise(ends)]
    gram = np.empty((ends[-1], ends[-1]))
    for i, j in combinations_with_replacement(range(len(blocks)), 2):
        product = blocks[i].T @ blocks[j]
        gram[spans[i], spans[j]] = product
        gram[spans[j], spans[i]] = product.T
    return gram


def _by_cholesky(blocks: Sequence[np.ndarray]) -> np.ndarray | None:
    """R in a third of the time of QR, or None if the Gram matrix is too ill-conditioned to be trusted."""
    gram = _gram_matrix(blocks)
    norms = np.sqrt(gram.diagonal()) + TINY
    gram /= norms
    gram /= norms[:, None]
    # The transpose is in Fortran's order, so LAPACK needs no copy.
    one_norm = scipy.linalg.lapack.dlange("1", gram.T)
    factor, failed = scipy.linalg.lapack.dpotrf(gram.T, overwrite_a=True)
    if failed:
        return None
    inverse_condition, _ = scipy.linalg.lapack.dpocon(factor, one_norm)
    if not inverse_condition * MOST_CONDITION * len(gram) ** 2 > 1:  # NaN fails too
        return None
    factor *= norms
    return factor


class Angles:
    """The principal angles between the last two blocks, after removing all earlier ones.

    Their squared cosines are the ``eigenvalues``, largest first. These are the squared canonical correlations of
    Steps 3 and 4 of BG25 Procedure 2, or of Procedure 1, and no matrix S_ij is formed or inverted for them.
    Householder QR is indifferent to the scale of each column, so none dominates.
    """

    def __init__(self, blocks: Sequence[np.ndarray]) -> None:
        n = blocks[-2].shape[1]
        m = blocks[-1].shape[1]
        self.widths = [block.shape[1] for block in blocks]
        # Step 3, eq. (14): the factor's last corner holds the residuals [R₀, Rₖ], in an orthonormal basis.
        self.factor = triangular_factor(blocks)
        residuals = self.factor[-n - m :, -n - m :]
        # Step 4, eq. (15): S₀₀ = left′ left, Sₖₖ = right′ right, and S₀ₖ = left′ cosines right.
        # The corner is triangular, so its first n coordinates span R₀.
        self._left = residuals[:n, :n]
        basis, self._right = np.linalg.qr(residuals[:, n:])
        self._cosines = basis[:n]
        # The matrix of eq. (16) is then similar to cosines′ cosines, whose eigenvalues therefore solve eq. (17).
        correlations = np.linalg.svd(self._cosines, compute_uv=False)
        self.eigenvalues = np.minimum(correlations**2, ALMOST_ONE)

    def weights(self) -> tuple[np.ndarray, np.ndarray]:
        """The canonical vectors of the differences and of the levels, one column per eigenvalue."""
        left, _, right = np.linalg.svd(self._cosines, full_matrices=False)
        of_differences = np.linalg.solve(self._left, left)
        of_levels = np.linalg.solve(self._right, right.T)
        return of_differences, of_levels

    def reduced_rank(self, rank: int) -> tuple[np.ndarray, np.ndarray]:
        """α and β of the regression of the differences on the levels at that rank, with β′Sₖₖβ = I and α = S₀ₖβ."""
        _, of_levels = self.weights()
        beta = of_levels[:, :rank]
        cross_products = self._left.T @ self._cosines @ self._right
        return cross_products @ beta, beta
