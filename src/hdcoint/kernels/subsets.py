"""The compiled loops over all pairs and all triples of series. They work on `ratios.Stack`'s sums of products.

In the names, d is a change, x the level before it, and l the change before that. So xd[i, j] is Σ_t x_it d_jt.
The arguments ``changes`` and ``levels`` hold dd and xx for each draw.

The innermost loops must vectorise. So they have no branch, and they read contiguous slices that are cut beforehand.
"""

import numpy as np

from hdcoint.kernels.native import entry, inner

# What a regression leaves of a sum of squares counts as at least this share of it, which is the size of rounding errors.
ROUNDING = 1e-15
# Added to a divisor that is 0 if three eigenvalues are equal. Its cube does not underflow.
TINY = 1e-100


@inner
def _larger_root(a11: float, a12: float, a22: float, b11: float, b12: float, b22: float) -> float:
    """The larger root λ of det(A − λB) = 0, for symmetric 2 × 2 matrices A and B.

    The equation is det(B) λ² − 2 half λ + det(A) = 0.
    """
    det_b = max(b11 * b22 - b12 * b12, ROUNDING * abs(b11 * b22))
    half = (a11 * b22 + a22 * b11) / 2 - a12 * b12
    discriminant = half * half - det_b * (a11 * a22 - a12 * a12)
    return (half + np.sqrt(max(discriminant, 0.0))) / det_b


@inner
def _pairs_before(i: int, n: int) -> int:
    """How many pairs of n series have a first member below i."""
    return i * (2 * n - i - 1) // 2


@entry
def pair_ratios(changes: np.ndarray, levels: np.ndarray) -> np.ndarray:
    """The variance ratio of each pair i < j, row after row: the larger root of det(dd − λ xx) = 0 for the pair."""
    draws, n, _ = changes.shape
    out = np.empty((draws, n * (n - 1) // 2))
    for draw in range(draws):
        dd = changes[draw]
        xx = levels[draw]
        dd_own = np.diag(dd)
        xx_own = np.diag(xx)
        for i in range(n):
            # The slices start at the first partner of i, and j counts from there. ``row`` is a view of ``out``.
            row = out[draw, _pairs_before(i, n) :]
            dd_jj = dd_own[i + 1 :]
            xx_jj = xx_own[i + 1 :]
            dd_ij = dd[i, i + 1 :]
            xx_ij = xx[i, i + 1 :]
            dd_ii = dd_own[i]
            xx_ii = xx_own[i]
            for j in range(n - i - 1):
                row[j] = _larger_root(dd_ii, dd_ij[j], dd_jj[j], xx_ii, xx_ij[j], xx_jj[j])
    return out


@entry
def pair_correlations(
    changes: np.ndarray, levels: np.ndarray, xd: np.ndarray, lx: np.ndarray, ld: np.ndarray
) -> np.ndarray:
    """For each pair i < j, the largest squared canonical correlation of d with x, given the pair's lagged changes l.

    It is the larger root of det(S_xd S_dd⁻¹ S_dx − λ S_xx) = 0, where each S is a 2 × 2 matrix of the sums of
    products that are left after regression on l. Changes beyond the sample are 0, so dd also serves as ll.
    """
    draws, n, _ = changes.shape
    out = np.empty((draws, n * (n - 1) // 2))
    for draw in range(draws):
        dd = changes[draw]
        xx = levels[draw]
        dd_own = np.diag(dd)
        xx_own = np.diag(xx)
        xd_own = np.diag(xd[draw])
        lx_own = np.diag(lx[draw])
        ld_own = np.diag(ld[draw])
        for i in range(n):
            # The slices start at the first partner of i, and j counts from there. ``row`` is a view of ``out``.
            row = out[draw, _pairs_before(i, n) :]
            first = i + 1
            xd_ji = xd[draw, first:, i].copy()
            lx_ji = lx[draw, first:, i].copy()
            ld_ji = ld[draw, first:, i].copy()
            xd_ij = xd[draw, i, first:]
            lx_ij = lx[draw, i, first:]
            ld_ij = ld[draw, i, first:]
            xd_jj = xd_own[first:]
            lx_jj = lx_own[first:]
            ld_jj = ld_own[first:]
            dd_ij = dd[i, first:]
            xx_ij = xx[i, first:]
            dd_jj = dd_own[first:]
            xx_jj = xx_own[first:]
            dd_ii = dd_own[i]
            xx_ii = xx_own[i]
            xd_ii = xd_own[i]
            lx_ii = lx_own[i]
            ld_ii = ld_own[i]
            for j in range(n - first):
                # 1. Make the lags orthogonal: u = l_i and v = l_j − slope·l_i. per_u is 1/Σu², and u_xi is Σ u x_i.
                slope = dd_ij[j] / dd_ii
                per_u = 1 / dd_ii
                per_v = 1 / max(dd_jj[j] - slope * dd_ij[j], ROUNDING * dd_jj[j])
                u_xi = lx_ii
                u_xj = lx_ij[j]
                u_di = ld_ii
                u_dj = ld_ij[j]
                v_xi = lx_ji[j] - slope * u_xi
                v_xj = lx_jj[j] - slope * u_xj
                v_di = ld_ji[j] - slope * u_di
                v_dj = ld_jj[j] - slope * u_dj

                # 2. Regress on u and v, which leaves S_xx and S_dd.
                xi_xi = xx_ii - per_u * u_xi * u_xi - per_v * v_xi * v_xi
                xi_xj = xx_ij[j] - per_u * u_xi * u_xj - per_v * v_xi * v_xj
                xj_xj = xx_jj[j] - per_u * u_xj * u_xj - per_v * v_xj * v_xj
                di_di = dd_ii - per_u * u_di * u_di - per_v * v_di * v_di
                di_dj = dd_ij[j] - per_u * u_di * u_dj - per_v * v_di * v_dj
                dj_dj = dd_jj[j] - per_u * u_dj * u_dj - per_v * v_dj * v_dj

                # 3. Likewise S_xd, with e = d_j − (di_dj / di_di)·d_i in place of d_j. That makes S_dd diagonal.
                xi_di = xd_ii - per_u * u_xi * u_di - per_v * v_xi * v_di
                xj_di = xd_ji[j] - per_u * u_xj * u_di - per_v * v_xj * v_di
                xi_e = xd_ij[j] - per_u * u_xi * u_dj - per_v * v_xi * v_dj - di_dj / di_di * xi_di
                xj_e = xd_jj[j] - per_u * u_xj * u_dj - per_v * v_xj * v_dj - di_dj / di_di * xj_di
                per_di = 1 / di_di
                per_e = 1 / max(dj_dj - di_dj / di_di * di_dj, ROUNDING * dd_jj[j])

                # 4. S_xd S_dd⁻¹ S_dx, the part of S_xx that the changes explain.
                explained_ii = per_di * xi_di * xi_di + per_e * xi_e * xi_e
                explained_ij = per_di * xi_di * xj_di + per_e * xi_e * xj_e
                explained_jj = per_di * xj_di * xj_di + per_e * xj_e * xj_e
                row[j] = _larger_root(explained_ii, explained_ij, explained_jj, xi_xi, xi_xj, xj_xj)
    return out


@inner
def _largest_of_three(a11: float, a22: float, a33: float, a12: float, a13: float, a23: float) -> float:
    """The largest eigenvalue of a symmetric 3 × 3 matrix A, by Viète's formula for the roots of a cubic.

    With B = A − mean·I and size² = tr(B²)/6, it is mean + 2 size cos(θ/3), where cos θ = det(B) / (2 size³).
    """
    mean = (a11 + a22 + a33) / 3
    b11 = a11 - mean
    b22 = a22 - mean
    b33 = a33 - mean
    squares = b11 * b11 + b22 * b22 + b33 * b33 + 2 * (a12 * a12 + a13 * a13 + a23 * a23)
    size = np.sqrt(squares / 6) + TINY
    det_b = b11 * b22 * b33 + 2 * a12 * a13 * a23 - b11 * a23 * a23 - b22 * a13 * a13 - b33 * a12 * a12
    cosine = det_b / (2 * size**3)
    angle = np.arccos(min(max(cosine, -1.0), 1.0))
    return mean + 2 * size * np.cos(angle / 3)


@inner
def _triple_ratio(dd: np.ndarray, xx: np.ndarray, i: int, j: int, k: int) -> float:
    """The variance ratio of three series: the largest root of det(dd − λ xx) = 0 for them."""
    # 1. Make the levels orthogonal: u = x_i, v = x_j − j_on_u·u, and w = x_k − k_on_u·u − k_on_v·v.
    j_on_u = xx[i, j] / xx[i, i]
    k_on_u = xx[i, k] / xx[i, i]
    xx_vv = max(xx[j, j] - j_on_u * xx[i, j], ROUNDING * xx[j, j])
    k_on_v = (xx[j, k] - j_on_u * xx[i, k]) / xx_vv
    xx_ww = max(xx[k, k] - k_on_u * xx[i, k] - k_on_v * k_on_v * xx_vv, ROUNDING * xx[k, k])

    # 2. The products of the changes of u, v and z = x_k − k_on_u·u.
    dd_uv = dd[i, j] - j_on_u * dd[i, i]
    dd_uz = dd[i, k] - k_on_u * dd[i, i]
    dd_vv = dd[j, j] - j_on_u * (dd[i, j] + dd_uv)
    dd_vz = dd[j, k] - j_on_u * dd[i, k] - k_on_u * dd_uv
    dd_zz = dd[k, k] - k_on_u * (dd[i, k] + dd_uz)

    # 3. The products of the changes of w = z − k_on_v·v.
    dd_uw = dd_uz - k_on_v * dd_uv
    dd_vw = dd_vz - k_on_v * dd_vv
    dd_ww = dd_zz - k_on_v * (2 * dd_vz - k_on_v * dd_vv)

    # 4. Once u, v and w are scaled to length 1, xx is the identity, and the roots are the eigenvalues of dd.
    return _largest_of_three(
        dd[i, i] / xx[i, i],
        dd_vv / xx_vv,
        dd_ww / xx_ww,
        dd_uv / np.sqrt(xx[i, i] * xx_vv),
        dd_uw / np.sqrt(xx[i, i] * xx_ww),
        dd_vw / np.sqrt(xx_vv * xx_ww),
    )


@entry
def triple_multiples(dd: np.ndarray, xx: np.ndarray, typical: np.ndarray, members: np.ndarray) -> np.ndarray:
    """For one panel, the multiple of each row i < j < k of ``members``.

    A triple's multiple is its variance ratio over the product of its three pairs' entries of ``typical``.
    """
    out = np.empty(len(members))
    for row, (i, j, k) in enumerate(members):
        out[row] = _triple_ratio(dd, xx, i, j, k) / (typical[i, j] * typical[i, k] * typical[j, k])
    return out


@entry
def best_triples(changes: np.ndarray, levels: np.ndarray, typical: np.ndarray) -> np.ndarray:
    """The largest of all triples' multiples, for each draw.

    A triple's ratio is below a bound when M = bound·xx − dd is positive definite. That test is cheap, and shows for
    nearly every triple that it does not beat the best so far. Ratios are computed only where it leaves a doubt.
    """
    draws, n, _ = changes.shape
    out = np.zeros(draws)
    for draw in range(draws):
        dd = changes[draw]
        xx = levels[draw]
        best = 0.0
        dd_own = np.diag(dd)
        xx_own = np.diag(xx)
        for i in range(n):
            for j in range(i + 1, n):
                # The slices start at the first series after j, and the next loop's k counts from there.
                first = j + 1
                doubts = 0
                scale = best * typical[i, j]
                dd_ik = dd[i, first:]
                dd_jk = dd[j, first:]
                dd_kk = dd_own[first:]
                typical_ik = typical[i, first:]
                xx_ik = xx[i, first:]
                xx_jk = xx[j, first:]
                xx_kk = xx_own[first:]
                typical_jk = typical[j, first:]
                for k in range(n - first):
                    bound = scale * typical_ik[k] * typical_jk[k]
                    m_ii = bound * xx_own[i] - dd_own[i]
                    m_ij = bound * xx[i, j] - dd[i, j]
                    m_ik = bound * xx_ik[k] - dd_ik[k]
                    # M is positive definite if m_ii > 0, and so is S, the Schur complement of m_ii times m_ii.
                    s_jj = m_ii * (bound * xx_own[j] - dd_own[j]) - m_ij * m_ij
                    s_jk = m_ii * (bound * xx_jk[k] - dd_jk[k]) - m_ij * m_ik
                    s_kk = m_ii * (bound * xx_kk[k] - dd_kk[k]) - m_ik * m_ik
                    # The truth value is added, since an ``if`` or an ``or`` would be a branch.
                    doubts += (m_ii <= 0) | (s_jj <= 0) | (s_jj * s_kk <= s_jk * s_jk)
                # Without doubts the next loop is empty. An ``if`` around it makes the function 1.3 to 1.8 times as slow.
                stop = n if doubts else first
                for k in range(first, stop):
                    usual = typical[i, j] * typical[i, k] * typical[j, k]
                    best = max(best, _triple_ratio(dd, xx, i, j, k) / usual)
        out[draw] = best
    return out
