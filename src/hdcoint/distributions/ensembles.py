"""Simulated Airy₁ points, from the Gaussian orthogonal ensemble."""

import numpy as np
import scipy

# Bisection finds each eigenvalue to within this. A judgement.
TOLERANCE = 1e-4
# LAPACK's code for choosing eigenvalues by their index.
BY_INDEX = 2


def airy_points(
    size: int, corner: int, draws: int, rng: np.random.Generator, *, top: int = 10, debias: bool = True
) -> np.ndarray:
    """The ``top`` rescaled eigenvalues of GOE matrices, which tend to Airy₁ (BGK §2.3).

    The matrices are tridiagonal, and only their ``corner`` is used: the top eigenvectors live in
    the first 20·size^(1/3) rows or so. Without ``debias`` the rescaling is BG22 eq. (11).
    """
    largest = np.empty((draws, top))
    degrees = size - np.arange(1.0, corner)
    lowest_index = corner - top + 1
    for draw in range(draws):
        diagonal = np.sqrt(2) * rng.standard_normal(corner)
        beside = np.sqrt(rng.chisquare(degrees))
        _, ascending, *_ = scipy.linalg.lapack.dstebz(
            diagonal, beside, BY_INDEX, 0, 0, lowest_index, corner, TOLERANCE, b"E"
        )
        largest[draw] = np.flip(ascending[:top])
    if not debias:
        return size ** (1 / 6) * (largest - 2 * np.sqrt(size))
    # Centring at 2√(N − ½) removes the error of order N^(−1/3). The square term straightens the
    # semicircle, whose count of eigenvalues within u of its edge is ∝ u^(3/2) (1 − 3u/20).
    points = size ** (1 / 6) * (largest - 2 * np.sqrt(size - 0.5))
    return points + points**2 / (20 * size ** (2 / 3))
