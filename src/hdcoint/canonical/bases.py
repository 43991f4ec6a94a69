"""Bases of a space of relations that a person can read: each relation is solved for a series of its own.

``sizes`` says how much each series moves. Both functions return the basis, and the series that have the weight 1.
"""

import numpy as np
import scipy

# A relation is hard to read if another series moves it this many times as much as its own. A judgement.
MOST_WEIGHT = 3


def triangular_basis(span: np.ndarray, sizes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Solve for the series that pivoting picks, which keeps the weights small."""
    rank = span.shape[1]
    if rank == 0:
        return span, np.arange(0)
    basis = np.linalg.qr(span * sizes[:, None])[0]
    _, pivots = scipy.linalg.qr(basis.T, mode="r", pivoting=True)
    own = pivots[:rank]
    return _solved_for(own, basis, sizes), own


def textbook_basis(span: np.ndarray, sizes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Solve for the first series, as textbooks do, unless the relations hardly involve them."""
    rank = span.shape[1]
    first = np.arange(rank)
    basis = np.linalg.qr(span * sizes[:, None])[0]
    if rank == 0 or np.linalg.matrix_rank(basis[first]) == rank:
        vectors = _solved_for(first, basis, sizes)
        moves = abs(vectors) * sizes[:, None] / sizes[first]
        if (moves <= MOST_WEIGHT).all():
            return vectors, first
    vectors, own = triangular_basis(span, sizes)
    in_order = own.argsort()
    return vectors[:, in_order], own[in_order]


def _solved_for(own: np.ndarray, basis: np.ndarray, sizes: np.ndarray) -> np.ndarray:
    solved = np.linalg.solve(basis[own].T, basis.T).T
    vectors = solved * sizes[own] / sizes[:, None]
    vectors[own] = np.eye(len(own))  # The solution has these ones and zeros only up to rounding.
    return vectors
