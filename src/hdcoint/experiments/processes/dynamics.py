"""The feedback of Π and Γᵢ, run on the subspace that they can see."""

from itertools import pairwise

import numpy as np
import scipy

from hdcoint.experiments.processes.matrices import Factors

# The numbers here are judgements.
# A singular value up to this is rounding error, and adds nothing to a rank.
RANK_TOLERANCE = 1e-12
# A VAR is one of separate autoregressions if no coefficient off the diagonal reaches this.
DIAGONAL_TOLERANCE = 1e-14
# Autoregressions whose coefficients agree to this many decimals share a filter.
SHARED_DECIMALS = 14
# A banded solve takes as many dates as keep its band within this many numbers, which bounds the memory.
BAND_ENTRIES = 2**20


class Dynamics:
    """The feedback from past levels, reduced to the subspace that Π and Γᵢ can see.

    With V an orthonormal basis of their rows, z_t = V′X_t is a VAR(k) of its own, usually of
    dimension one or two, and ΔX_t = μ + ε_t + Σ Bᵢ z_{t−i}. V is ``basis``, and m is its number of columns.

    The ``loadings`` are Bᵢ = (Γᵢ − Γ_{i−1})V, where Γ₀ = 0 and Γ_k = Π.
    The ``coefficients`` of z's VAR are A₁ = I + V′B₁, and Aᵢ = V′Bᵢ at the later lags.
    """

    def __init__(self, pi: Factors, gammas: list[Factors]) -> None:
        self.pi = pi
        self.gammas = gammas
        terms = [*gammas, pi]
        self.basis = _basis_of_rows(terms)
        seen = [left @ (right.T @ self.basis) for left, right in terms]
        self.loadings = np.array([seen[0], *(later - earlier for earlier, later in pairwise(seen))])
        self.coefficients = self.basis.T @ self.loadings
        self.coefficients[0] += np.eye(self.basis.shape[1])
        self.scalar_filters = _scalar_filters(self.coefficients)

    def largest_root(self) -> float:
        """The largest modulus of an eigenvalue of the VAR's companion matrix. Above 1, the process explodes."""
        if self.scalar_filters:
            companions = [_companion(np.reshape(lags, (-1, 1, 1))) for lags in self.scalar_filters]
        else:
            companions = [_companion(self.coefficients)]
        return float(abs(np.linalg.eigvals(companions)).max(initial=0))

    def add_feedback(self, shocks: np.ndarray, initial: np.ndarray) -> None:
        """Turn (draws, T, N) shocks into differences in place; ``initial`` is X_{1−k} … X_0."""
        k, n, m = self.loadings.shape
        if m == 0:
            return
        if m == n:  # z is X itself
            z = np.concatenate([initial, shocks], axis=1)
            self._run_var(z)
            np.subtract(z[:, k:], z[:, k - 1 : -1], out=shocks)
            return
        z = np.concatenate([initial @ self.basis, shocks @ self.basis], axis=1)
        self._run_var(z)
        past = np.concatenate([z[:, k - lag : -lag] for lag in range(1, k + 1)], axis=2)
        loadings = self.loadings.transpose(1, 0, 2).reshape(n, k * m)
        for target, regressors in zip(shocks, past, strict=True):
            # BLAS adds Σ Bᵢ z_{t−i} to ``target``, which is a view of one draw's shocks.
            scipy.linalg.blas.dgemm(1.0, loadings, regressors.T, 1.0, target.T, overwrite_c=True)

    def _run_var(self, z: np.ndarray) -> None:
        """Turn k initial values and the shocks after them into the path of z, in place."""
        if not self.scalar_filters:
            _filter(self.coefficients, z)
            return
        for lags, indices in self.scalar_filters.items():
            series = z.mT[:, indices]  # a copy, which the filter changes through a view
            _filter(np.reshape(lags, (-1, 1, 1)), series[..., None])
            z.mT[:, indices] = series


def _basis_of_rows(terms: list[Factors]) -> np.ndarray:
    """An orthonormal basis, as columns, of the rows of all the matrices."""
    rows = np.hstack([right for _, right in terms])
    vectors, singular_values, _ = np.linalg.svd(rows, full_matrices=False)
    basis = vectors[:, singular_values > RANK_TOLERANCE]
    n, m = basis.shape
    return np.eye(n) if m == n else basis  # the identity makes z equal to X, which saves three products


def _scalar_filters(coefficients: np.ndarray) -> dict[tuple[float, ...], list[int]]:
    """For a VAR of separate autoregressions, each set of coefficients with the series that share it.

    The mapping is empty for any other VAR.
    """
    diagonal = coefficients.diagonal(axis1=1, axis2=2)
    off_diagonal = coefficients - diagonal[:, None] * np.eye(diagonal.shape[1])
    filters: dict[tuple[float, ...], list[int]] = {}
    if abs(off_diagonal).max(initial=0) < DIAGONAL_TOLERANCE:
        for index, lags in enumerate(diagonal.T.round(SHARED_DECIMALS).tolist()):
            filters.setdefault(tuple(lags), []).append(index)
    return filters


def _companion(coefficients: np.ndarray) -> np.ndarray:
    k, m, _ = coefficients.shape
    return np.vstack([np.hstack(list(coefficients)), np.eye((k - 1) * m, k * m)])


def _filter(coefficients: np.ndarray, z: np.ndarray) -> None:
    """Run z_t += Σ Aᵢ z_{t−i} in place from date k on, as a banded triangular solve for each span of dates."""
    k, m, _ = coefficients.shape
    # The system has a unit diagonal, and the blocks −A₁ … −A_k below each diagonal block.
    # LAPACK stores each column from the diagonal down, so the band repeats one pattern at every date.
    column = np.vstack([np.zeros((m, m)), *-coefficients, np.zeros((m, m))])
    pattern = np.array([column[j : j + (k + 1) * m, j] for j in range(m)])
    dates = z.shape[-2]
    span = min(dates - k, max(k, BAND_ENTRIES // pattern.size))
    band = np.tile(pattern, (span, 1)).T
    for start in range(k, dates, span):
        chunk = z[..., start : start + span, :]  # a view, so writing to it changes z
        length = chunk.shape[-2]
        # The lags that reach back before the chunk are known, and join the right-hand side.
        for lag, matrix in enumerate(coefficients, start=1):
            known = min(lag, length)
            chunk[..., :known, :] += z[..., start - lag : start - lag + known, :] @ matrix.T
        size = length * m
        solved, _ = scipy.linalg.lapack.dtbtrs(band[:, :size], chunk.reshape(-1, size).T, uplo="L", diag="U")
        chunk[...] = solved.T.reshape(chunk.shape)
