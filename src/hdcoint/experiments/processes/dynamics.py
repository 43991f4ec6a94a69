"""The feedback of Π and Γᵢ, run on the subspace that they can see."""

from itertools import pairwise

import numpy as np
import scipy

from hdcoint.experiments.processes.matrices import Factors


class Dynamics:
    """The feedback from past levels, reduced to the subspace that Π and Γᵢ can see.

    With V an orthonormal basis of their rows, z_t = V′X_t is a VAR(k) of its own, usually of
    dimension one or two, and ΔX_t = μ + ε_t + Σ Bᵢ z_{t−i}.
    """

    def __init__(self, pi: Factors, gammas: list[Factors]) -> None:
        self.pi, self.gammas, terms = pi, gammas, [*gammas, pi]
        basis, spread, _ = np.linalg.svd(np.hstack([right for _, right in terms]), full_matrices=False)
        self.basis = basis[:, spread > 1e-12]
        if self.basis.shape[1] == len(basis):
            self.basis = np.eye(len(basis))  # z is then X itself, which saves three products
        seen = [left @ (right.T @ self.basis) for left, right in terms]
        self.loadings = np.array([seen[0], *(later - earlier for earlier, later in pairwise(seen))])
        self.coefficients = self.basis.T @ self.loadings
        self.coefficients[0] += np.eye(self.basis.shape[1])
        # Separate autoregressions need one scalar filter per set of coefficients, however many share it.
        diagonal = self.coefficients.diagonal(axis1=1, axis2=2)
        self.scalar_filters: dict[tuple[float, ...], list[int]] = {}
        if abs(self.coefficients - diagonal[:, None] * np.eye(diagonal.shape[1])).max(initial=0) < 1e-14:
            for index, lags in enumerate(diagonal.T.round(14).tolist()):
                self.scalar_filters.setdefault(tuple(lags), []).append(index)

    def largest_root(self) -> float:
        systems = [np.reshape(lags, (-1, 1, 1)) for lags in self.scalar_filters] or [self.coefficients]
        k, m, _ = systems[0].shape
        companions = [np.vstack([np.hstack(list(a)), np.eye((k - 1) * m, k * m)]) for a in systems]
        return float(abs(np.linalg.eigvals(companions)).max(initial=0))

    def add_feedback(self, shocks: np.ndarray, initial: np.ndarray) -> None:
        """Turn (draws, T, N) shocks into differences in place; ``initial`` is X_{1−k} … X_0."""
        k, n, m = self.loadings.shape
        if m == 0:
            return
        whole = m == n
        z = np.concatenate([part if whole else part @ self.basis for part in (initial, shocks)], axis=1)
        for lags, indices in self.scalar_filters.items():
            series = z.mT[:, indices]
            _filter(np.reshape(lags, (k, 1, 1)), series[..., None])
            z.mT[:, indices] = series
        if not self.scalar_filters:
            _filter(self.coefficients, z)
        if whole:
            np.subtract(z[:, k:], z[:, k - 1 : -1], out=shocks)
            return
        past = np.concatenate([z[:, k - lag : -lag] for lag in range(1, k + 1)], axis=2)
        loadings = self.loadings.transpose(1, 0, 2).reshape(n, k * m)
        for target, regressors in zip(shocks, past, strict=True):
            scipy.linalg.blas.dgemm(1.0, loadings, regressors.T, 1.0, target.T, overwrite_c=True)


def _filter(coefficients: np.ndarray, z: np.ndarray) -> None:
    """Run z_t += Σ Aᵢ z_{t−i} in place from date k on, as one banded triangular solve."""
    k, m, _ = coefficients.shape
    column = np.vstack([np.zeros((m, m)), *-coefficients, np.zeros((m, m))])
    pattern = np.array([column[j : j + (k + 1) * m, j] for j in range(m)])
    dates = z.shape[-2]
    span = min(dates - k, max(k, 2**20 // pattern.size))  # bounds the memory when m is large
    band = np.tile(pattern, (span, 1)).T
    for start in range(k, dates, span):
        chunk = z[..., start : start + span, :]
        for lag, matrix in enumerate(coefficients, start=1):
            known = min(lag, chunk.shape[-2])
            chunk[..., :known, :] += z[..., start - lag : start - lag + known, :] @ matrix.T
        size = chunk.shape[-2] * m
        solved, _ = scipy.linalg.lapack.dtbtrs(band[:, :size], chunk.reshape(-1, size).T, uplo="L", diag="U")
        chunk[...] = solved.T.reshape(chunk.shape)
