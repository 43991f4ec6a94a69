"""The compiled loops over all pairs and all triples of series. They work on `ratios.Stack`'s sums of products."""

import numpy as np

from hdcoint.kernels.native import entry, inner


@inner
def _larger_root(a: float, b: float, c: float, p: float, q: float, r: float) -> float:
    """That of det([[a, b], [b, c]] − λ[[p, q], [q, r]]) = 0."""
    left, half = max(p * r - q * q, 1e-15 * abs(p * r)), (a * r + c * p) / 2 - b * q
    return (half + np.sqrt(max(half * half - left * (a * c - b * b), 0.0))) / left


@entry
def pair_ratios(changes: np.ndarray, levels: np.ndarray) -> np.ndarray:
    """The variance ratio of each pair i < j, row after row."""
    draws, n, _ = changes.shape
    out = np.empty((draws, n * (n - 1) // 2))
    for draw in range(draws):
        dd, xx = changes[draw], levels[draw]
        d, x = np.diag(dd), np.diag(xx)
        for i in range(n):
            row, ds, xs = out[draw, i * (2 * n - i - 1) // 2 :], d[i + 1 :], x[i + 1 :]
            bs, qs, a, p = dd[i, i + 1 :], xx[i, i + 1 :], d[i], x[i]
            for j in range(n - i - 1):
                row[j] = _larger_root(a, bs[j], ds[j], p, qs[j], xs[j])
    return out


@entry
def pair_correlations(
    changes: np.ndarray, levels: np.ndarray, xd: np.ndarray, lx: np.ndarray, ld: np.ndarray
) -> np.ndarray:
    """The same pairs' largest squared canonical correlation of d with x, given the pair's lagged changes l."""
    draws, n, _ = changes.shape
    out = np.empty((draws, n * (n - 1) // 2))
    for draw in range(draws):
        dd, xx, xds, lxs, lds = changes[draw], levels[draw], xd[draw], lx[draw], ld[draw]
        d, x, xd_own, lx_own, ld_own = np.diag(dd), np.diag(xx), np.diag(xds), np.diag(lxs), np.diag(lds)
        for i in range(n):
            row, first = out[draw, i * (2 * n - i - 1) // 2 :], i + 1
            xd_ji, lx_ji, ld_ji = xds[first:, i].copy(), lxs[first:, i].copy(), lds[first:, i].copy()
            xd_ij, lx_ij, ld_ij = xds[i, first:], lxs[i, first:], lds[i, first:]
            xd_jj, lx_jj, ld_jj = xd_own[first:], lx_own[first:], ld_own[first:]
            dd_ij, xx_ij, dd_jj, xx_jj = dd[i, first:], xx[i, first:], d[first:], x[first:]
            dd_ii, xx_ii, xd_ii, lx_ii, ld_ii = d[i], x[i], xd_own[i], lx_own[i], ld_own[i]
            for j in range(n - first):
                # The products of x_i, x_j, d_i and d_j with the first lag are u, and with the rest of the second v.
                slope = dd_ij[j] / dd_ii
                f, g = 1 / dd_ii, 1 / max(dd_jj[j] - slope * dd_ij[j], 1e-15 * dd_jj[j])
                u1, u2, u3, u4 = lx_ii, lx_ij[j], ld_ii, ld_ij[j]
                v1, v2 = lx_ji[j] - slope * u1, lx_jj[j] - slope * u2
                v3, v4 = ld_ji[j] - slope * u3, ld_jj[j] - slope * u4
                # What the lags leave of xx, of dd and of xd.
                p = xx_ii - f * u1 * u1 - g * v1 * v1
                q = xx_ij[j] - f * u1 * u2 - g * v1 * v2
                r = xx_jj[j] - f * u2 * u2 - g * v2 * v2
                a = dd_ii - f * u3 * u3 - g * v3 * v3
                b = dd_ij[j] - f * u3 * u4 - g * v3 * v4
                c = dd_jj[j] - f * u4 * u4 - g * v4 * v4
                m1 = xd_ii - f * u1 * u3 - g * v1 * v3
                m2 = xd_ji[j] - f * u2 * u3 - g * v2 * v3
                n1 = xd_ij[j] - f * u1 * u4 - g * v1 * v4 - b / a * m1
                n2 = xd_jj[j] - f * u2 * u4 - g * v2 * v4 - b / a * m2
                f, g = 1 / a, 1 / max(c - b / a * b, 1e-15 * dd_jj[j])
                row[j] = _larger_root(
                    f * m1 * m1 + g * n1 * n1, f * m1 * m2 + g * n1 * n2, f * m2 * m2 + g * n2 * n2, p, q, r
                )
    return out


@inner
def _triple_ratio(dd: np.ndarray, xx: np.ndarray, i: int, j: int, k: int) -> float:
    """The largest eigenvalue of the changes' products, once the levels are orthonormal, by Viète's formula."""
    s, t = xx[i, j] / xx[i, i], xx[i, k] / xx[i, i]
    second = max(xx[j, j] - s * xx[i, j], 1e-15 * xx[j, j])
    u = (xx[j, k] - s * xx[i, k]) / second
    third = max(xx[k, k] - t * xx[i, k] - u * u * second, 1e-15 * xx[k, k])
    ij, ik = dd[i, j] - s * dd[i, i], dd[i, k] - t * dd[i, i]
    jj, jk, kk = (
        dd[j, j] - s * (dd[i, j] + ij),
        dd[j, k] - s * dd[i, k] - t * ij,
        dd[k, k] - t * (dd[i, k] + ik),
    )
    ik, jk, kk = ik - u * ij, jk - u * jj, kk - u * (2 * jk - u * jj)
    a, b, c = dd[i, i] / xx[i, i], jj / second, kk / third
    d, e, f = ij / np.sqrt(xx[i, i] * second), ik / np.sqrt(xx[i, i] * third), jk / np.sqrt(second * third)
    mean = (a + b + c) / 3
    a, b, c = a - mean, b - mean, c - mean
    size = np.sqrt((a * a + b * b + c * c + 2 * (d * d + e * e + f * f)) / 6) + 1e-100
    cosine = (a * b * c + 2 * d * e * f - a * f * f - b * e * e - c * d * d) / (2 * size**3)
    return mean + 2 * size * np.cos(np.arccos(min(max(cosine, -1.0), 1.0)) / 3)


@entry
def triple_multiples(dd: np.ndarray, xx: np.ndarray, typical: np.ndarray, members: np.ndarray) -> np.ndarray:
    """One panel's ratio of each row i < j < k of ``members``, over the product of its three entries of ``typical``."""
    out = np.empty(len(members))
    for row, (i, j, k) in enumerate(members):
        out[row] = _triple_ratio(dd, xx, i, j, k) / (typical[i, j] * typical[i, k] * typical[j, k])
    return out


@entry
def best_triples(changes: np.ndarray, levels: np.ndarray, typical: np.ndarray) -> np.ndarray:
    """The largest of all triples' multiples, for each draw.

    A ratio is below λ when λ·xx − dd is positive definite. That test is cheap, and settles nearly every triple.
    """
    draws, n, _ = changes.shape
    out = np.zeros(draws)
    for draw in range(draws):
        dd, xx, best = changes[draw], levels[draw], 0.0
        d, x = np.diag(dd), np.diag(xx)
        for i in range(n):
            for j in range(i + 1, n):
                first, doubts, scale = j + 1, 0, best * typical[i, j]
                d_i, d_j, d_k, t_i = dd[i, first:], dd[j, first:], d[first:], typical[i, first:]
                x_i, x_j, x_k, t_j = xx[i, first:], xx[j, first:], x[first:], typical[j, first:]
                for k in range(n - first):
                    bound = scale * t_i[k] * t_j[k]
                    a, b, c = bound * x[i] - d[i], bound * xx[i, j] - dd[i, j], bound * x_i[k] - d_i[k]
                    p, q = a * (bound * x[j] - d[j]) - b * b, a * (bound * x_j[k] - d_j[k]) - b * c
                    doubts += (a <= 0) | (p <= 0) | (p * (a * (bound * x_k[k] - d_k[k]) - c * c) <= q * q)
                for k in range(first, n if doubts else first):
                    usual = typical[i, j] * typical[i, k] * typical[j, k]
                    best = max(best, _triple_ratio(dd, xx, i, j, k) / usual)
        out[draw] = best
    return out
