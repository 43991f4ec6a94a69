"""Canonical correlations from Gram matrices: the fast path, for stacks of simulated draws.

Arrays are (draws, dates, series). A Gram matrix is a dict of its upper blocks. Forming it squares
the condition number, so a draw whose Cholesky pivots are too small is redone by QR.
"""

from collections.abc import Callable, Collection, Iterator
from itertools import combinations_with_replacement

import numpy as np
import scipy

from hdcoint.canonical import regressors
from hdcoint.canonical.qr import Angles

Gram = dict[tuple[int, int], np.ndarray]

# Up to this size, NumPy's loops over a stack beat one LAPACK call per draw.
SMALL = 12
# The least share of a variable's variance that may remain after regression: about ten digits survive.
TRUSTED = 1e-6

# Once glibc has freed a block this large, it keeps smaller ones instead of unmapping them. The
# kernel's temporaries then stay in place from draw to draw, and cost no page faults.
np.empty(4_000_000)


def modified(differences: np.ndarray, orders: Collection[int], top: int) -> dict[int, np.ndarray]:
    """The ``top`` largest eigenvalues of BG25 Procedure 2, for each VAR order in ``orders``."""
    stages = _eliminate(_cyclic_gram(differences, max(orders)))
    return {
        k: _repair(_eigenvalues(*stage, top), lambda i, k=k: regressors.modified(differences[i], k))
        for k, stage in enumerate(stages, start=1)
        if k in orders
    }


def general(blocks: list[np.ndarray], top: int) -> np.ndarray:
    """The ``top`` largest eigenvalues for any ``[conditioning blocks…, left, right]``."""
    pairs = combinations_with_replacement(range(len(blocks)), 2)
    *_, last = _eliminate({(i, j): blocks[i].mT @ blocks[j] for i, j in pairs})
    return _repair(_eigenvalues(*last, top), lambda i: [block[i] for block in blocks])


def _cyclic_gram(differences: np.ndarray, k: int) -> Gram:
    """The Gram matrix of (d_{t−1}, …, d_{t−k+1}, d_t, x_t), from k + 1 products.

    With cyclic indices x_t = x_{t−1} + d_{t−1}. So P_j = Σ d_{t−j} x_t′ gives every
    autocovariance, Σ d_{t−j} d_t′ = P_{j+1} − P_j, and P_1 = −P_0′ is free.
    """
    draws, t, n = differences.shape
    average = np.full((1, t), 1 / t)
    d = np.subtract(differences, average @ differences, order="C")
    x = np.empty((draws, t + k, n))
    x[:, 0] = 0
    # A running sum waits on each addition, so two series at a time take no longer than one.
    pair = complex if n % 2 == 0 else float
    np.cumsum(d[:, :-1].view(pair), axis=1, out=x[:, 1:t].view(pair))
    x[:, t:] = x[:, :k]
    p = [d.mT @ x[:, :t]]
    p += [-p[0].mT, *(d.mT @ x[:, j : t + j] for j in range(2, k + 1))]
    lagged = [p[j + 1] - p[j] for j in range(k)]
    mean = average @ x[:, :t]
    gram = {(k, k): x[:, :t].mT @ x[:, :t] - (t * mean.mT) * mean}
    lags = [*range(1, k), 0]
    for i, lag in enumerate(lags):
        gram[i, k] = p[lag]
        for j, other in enumerate(lags[i:], start=i):
            gram[i, j] = lagged[lag - other] if lag >= other else lagged[other - lag].mT
    return gram


def _eliminate(gram: Gram) -> Iterator[tuple[Gram, list[np.ndarray]]]:
    """Regress out one block after another: a block Cholesky decomposition, seen at each step.

    Yields the Gram matrix of the last two blocks' residuals, and their variances before regression.
    """
    last = max(gram)[0]
    variances = [gram[i, i].diagonal(axis1=1, axis2=2) for i in range(last + 1)]
    for i in range(last):
        yield {(a, b): gram[last - 1 + a, last - 1 + b] for a, b in ((0, 0), (0, 1), (1, 1))}, variances[-2:]
        if i < last - 1:
            rest = range(i + 1, last + 1)
            rows = dict(zip(rest, _whiten(gram[i, i], variances[i], [gram[i, j] for j in rest]), strict=True))
            for a, b in combinations_with_replacement(rest, 2):
                explained = rows[a].mT @ rows[b]
                gram[a, b] = np.subtract(gram[a, b], explained, out=explained)


def _whiten(square: np.ndarray, variances: np.ndarray, blocks: list[np.ndarray]) -> list[np.ndarray]:
    """L⁻¹B for each block B, where LL′ = square. NaN marks a draw that cannot be trusted."""
    solved = [np.array(block, order="C") for block in blocks]
    pivots = np.zeros_like(variances)
    if square.shape[1] <= SMALL:
        try:
            factor = np.linalg.cholesky(square)
        except np.linalg.LinAlgError:
            pass
        else:
            pivots = factor.diagonal(axis1=1, axis2=2)
            for block in solved:
                for row in range(square.shape[1]):
                    known = factor[:, row : row + 1, :row] @ block[:, :row]
                    block[:, row] = (block[:, row] - known[:, 0]) / pivots[:, row, None]
    else:
        potrf, trsm = scipy.linalg.lapack.dpotrf, scipy.linalg.blas.dtrsm
        for i, matrix in enumerate(square):
            factor, failed = potrf(matrix.T, lower=True, clean=False)
            if not failed:
                pivots[i] = factor.diagonal()
                for block in solved:
                    trsm(1.0, factor, block[i].T, side=1, lower=True, trans_a=1, overwrite_b=True)
    doubtful = ~(pivots**2 > TRUSTED * variances).all(axis=1)
    for block in solved:
        block[doubtful] = np.nan
    return solved


def _eigenvalues(gram: Gram, variances: list[np.ndarray], top: int) -> np.ndarray:
    (half,) = _whiten(gram[0, 0], variances[0], [gram[0, 1]])
    (cosines,) = _whiten(gram[1, 1], variances[1], [half.mT])
    squares = cosines.mT @ cosines
    draws, n, _ = squares.shape
    good = np.isfinite(squares[:, 0, 0])
    values = np.full((draws, top), np.nan)
    if n <= 2 * SMALL or 6 * top > n:
        values[good] = np.linalg.eigvalsh(squares[good])[:, : -top - 1 : -1]
        return np.maximum(values, 0)
    lapack = scipy.linalg.lapack
    for i in np.flatnonzero(good):
        _, diagonal, beside, _, _ = lapack.dsytrd(squares[i].T, lower=True, lwork=16 * n, overwrite_a=True)
        values[i] = lapack.dstebz(diagonal, beside, 2, 0, 0, n - top + 1, n, 0, b"E")[1][top - 1 :: -1]
    return values


def _repair(values: np.ndarray, blocks_of: Callable[..., list[np.ndarray]]) -> np.ndarray:
    """Redo by QR the draws marked NaN, and those where 1 − λ₁ has few digits left."""
    for i in np.flatnonzero(~(values[:, 0] < 1 - TRUSTED)):
        values[i] = Angles(blocks_of(i)).eigenvalues()[: values.shape[1]]
    return values
