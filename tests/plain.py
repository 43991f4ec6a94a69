"""Slow, literal implementations of the papers' formulas, sharing no code with the library."""

import numpy as np


def random_walks(n, t, seed=0):
    return np.random.default_rng(seed).standard_normal((t + 1, n)).cumsum(axis=0)


def canonical(z0, zk, z1):
    """BG25 eq. (14)–(16), with explicit inverses."""
    r0, rk = (z - z1 @ np.linalg.inv(z1.T @ z1) @ z1.T @ z if z1.size else z for z in (z0, zk))
    matrix = rk.T @ r0 @ np.linalg.inv(r0.T @ r0) @ r0.T @ rk @ np.linalg.inv(rk.T @ rk)
    return np.sort(np.linalg.eigvals(matrix).real)[::-1][: z0.shape[1]]


def procedure_2(x, k):
    t = len(x) - 1
    dates = range(1, t + 1)

    def cyclic(a):
        return (a - 1) % t + 1

    change = {s: x[s] - x[s - 1] for s in dates}
    tilde = {s: x[s - 1] - (s - 1) / t * (x[t] - x[0]) for s in dates}
    z1 = [np.concatenate([*(change[cyclic(s - i)] for i in range(1, k)), [1]]) for s in dates]
    zk = [tilde[cyclic(s - k + 1)] for s in dates]
    return canonical(np.array(list(change.values())), np.array(zk), np.array(z1))


def procedure_1(x, k, deterministic, extra=None):
    z0, zk, z1 = [], [], []
    for s in range(k, len(x)):
        free = {"constant": [1], "restricted_trend": [1], "trend": [1, s]}.get(deterministic, [])
        tied = {"restricted_constant": [1], "restricted_trend": [s]}.get(deterministic, [])
        z0.append(x[s] - x[s - 1])
        zk.append(np.concatenate([x[s - k], tied]))
        lags = [x[s - i] - x[s - i - 1] for i in range(1, k)]
        z1.append(np.concatenate([*lags, free, [] if extra is None else extra[s]]))
    return canonical(np.array(z0), np.array(zk), np.array(z1))


def rescaled(eigenvalues, n, t, k, r, shift=0):
    """BG25 eq. (25)–(27)."""
    p, q = 2 - shift, t / n - k - shift
    low, high = ((np.sqrt(p * (p + q - 1)) + sign * np.sqrt(q)) ** 2 / (p + q) ** 2 for sign in (-1, 1))
    c2 = -(2 ** (2 / 3)) * high ** (2 / 3) / ((1 - high) * (high - low)) ** (1 / 3) * (p + q) ** (-2 / 3)
    return (np.log(1 - eigenvalues[:r]).sum() - r * np.log(1 - high)) / (n ** (-2 / 3) * c2)


def error_correction(pi, gammas, initial, shocks):
    """BG25 eq. (11), one date at a time. Returns X_0 … X_T."""
    x, k = list(initial), len(gammas) + 1
    for shock in shocks:
        lags = sum(gamma @ (x[-i] - x[-i - 1]) for i, gamma in enumerate(gammas, start=1))
        x.append(x[-1] + lags + pi @ x[-k] + shock)
    return np.array(x[k - 1 :])


def variance_ratio(changes, levels):
    """The largest Σ (Δs)² / Σ s² over the combinations s."""
    return np.linalg.eigvals(np.linalg.inv(levels.T @ levels) @ changes.T @ changes).real.max()


def jacobi(n, p, q, draws, rng):
    """Eigenvalues of J(N; p, q), BG22 Definition 3, largest first.

    They are those of (A + B)⁻¹A for independent Wishart matrices with 2p + N − 1 and 2q + N − 1
    degrees of freedom, drawn through their Bartlett factors.
    """

    def bartlett(parameter):
        factor = np.triu(rng.standard_normal((draws, n, n)), 1)
        index = np.arange(n)
        factor[:, index, index] = np.sqrt(rng.chisquare(2 * parameter + n - 1 - index, (draws, n)))
        return factor

    basis = np.linalg.qr(np.concatenate([bartlett(p), bartlett(q)], axis=1))[0]
    return np.linalg.svd(basis[:, :n], compute_uv=False) ** 2
