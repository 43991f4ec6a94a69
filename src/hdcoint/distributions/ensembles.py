"""Eigenvalues of the Gaussian orthogonal and the real Jacobi ensembles."""

import numpy as np
import scipy


def airy_points(
    size: int, corner: int, draws: int, rng: np.random.Generator, *, top: int = 10, debias: bool = True
) -> np.ndarray:
    """The ``top`` rescaled eigenvalues of GOE matrices, which tend to Airy₁ (BGK §2.3).

    The matrices are tridiagonal, and only their ``corner`` is used: the top eigenvectors live in
    the first 20·size^(1/3) rows or so. Without ``debias`` the rescaling is BG22 eq. (11).
    """
    largest = np.empty((draws, top))
    degrees = size - np.arange(1.0, corner)
    for row in largest:
        diagonal, beside = np.sqrt(2) * rng.standard_normal(corner), np.sqrt(rng.chisquare(degrees))
        found = scipy.linalg.lapack.dstebz(diagonal, beside, 2, 0, 0, corner - top + 1, corner, 1e-4, b"E")
        row[:] = found[1][top - 1 :: -1]
    if not debias:
        return size ** (1 / 6) * (largest - 2 * np.sqrt(size))
    # Centring at 2√(N − ½) removes the error of order N^(−1/3). The square term straightens the
    # semicircle, whose count of eigenvalues within u of its edge is ∝ u^(3/2) (1 − 3u/20).
    points = size ** (1 / 6) * (largest - 2 * np.sqrt(size - 0.5))
    return points + points**2 / (20 * size ** (2 / 3))


def jacobi(n: int, p: float, q: float, draws: int, rng: np.random.Generator) -> np.ndarray:
    """Eigenvalues of J(N; p, q), BG22 Definition 3, largest first.

    They are those of (A + B)⁻¹A for independent Wishart matrices with 2p + N − 1 and 2q + N − 1
    degrees of freedom, drawn through their Bartlett factors.
    """
    if min(p, q) <= 0:
        raise ValueError(f"the Jacobi ensemble needs p > 0 and q > 0, got p = {p} and q = {q}")

    def bartlett(parameter: float) -> np.ndarray:
        factor = np.triu(rng.standard_normal((draws, n, n)), 1)
        index = np.arange(n)
        factor[:, index, index] = np.sqrt(rng.chisquare(2 * parameter + n - 1 - index, (draws, n)))
        return factor

    basis = np.linalg.qr(np.concatenate([bartlett(p), bartlett(q)], axis=1))[0]
    return np.linalg.svd(basis[:, :n], compute_uv=False) ** 2
