"""The loops behind `gram`, which docs/methods.md derives. They take one draw at a time, so that it stays in the cache.

They share a file because Numba's cache notices an edit only to the file of the function that it stored.
A slice [:, 0:] gives a whole matrix the type of a block, so that the function it goes to is compiled only once.
"""

import numpy as np

from hdcoint.kernels.native import COLLINEAR, INDEX, VECTORS, L, N, R, T, entry, fortran, inner

# The least share of a variable's variance that may remain after regression: about ten digits survive.
TRUSTED = 1e-6
# From this many series on, Toom and Cook's products and Lanczos's iteration beat the plain methods.
WIDE = 40
# Seven points serve four lags, and cost about two digits. More would cost more.
POINTS = (0.0, 1.0, -1.0, 0.5, -0.5, 2.0, -2.0)
POWERS = np.vander(POINTS, increasing=True)
# For a block of 1 to 4 dates and each point, the weights of the levels in the two factors of a product.
RIGHT = np.array([np.pad(np.linalg.inv(POWERS[:m, :m]).T, (0, 7 - m)) for m in (1, 3, 5, 7)])
LEFT = np.array([-np.diff(np.pad(POWERS[:, :m], ((0, 0), (1, 7 - m)))) for m in (1, 2, 3, 4)])


# The Gram matrix.


@inner
def _copy(source: np.ndarray, target: np.ndarray) -> None:
    for i in range(source.shape[0]):
        for j in range(source.shape[1]):
            target[i, j] = source[i, j]


@inner
def _levels(differences: np.ndarray, more: int) -> np.ndarray:
    """x: the demeaned running sum of the demeaned differences, with ``more`` rows of its next cycle."""
    t, n = differences.shape
    x, drift = np.empty((t + more, n)), np.empty(n)
    for i in range(n):
        x[0, i] = drift[i] = 0
    for date in range(t):
        for i in range(n):
            drift[i] += differences[date, i] * (1 / t)
            x[0, i] += differences[date, i] * ((date + 0.5) / t - 0.5)
    for date in range(1, t + more):
        step = (date - 1) % t
        for i in range(n):
            x[date, i] = x[date - 1, i] + (differences[step, i] - drift[i])
    return x


@inner
def _correlate(x: np.ndarray, t: int, first: int, lags: int, out: np.ndarray) -> None:
    """Add P_j = Σ d_t x_{t+j}′ to out[j] for so many lags from the first, where d_t = x_{t+1} − x_t.

    By Toom and Cook's method, m lags take 2m − 1 products over T/m dates each.
    """
    n, blocks = x.shape[1], (t + lags - 1) // lags
    # OpenBLAS has a faster kernel for products of up to a million terms.
    chunk = min(1_000_000 // n**2 if n < 128 else 512, 512, blocks)
    left, right, product = np.empty((chunk, n)), np.empty((chunk, n)), np.empty((n, n))
    for point in range(2 * lags - 1):
        for start in range(0, blocks, chunk):
            rows = min(chunk, blocks - start)
            for row in range(rows):
                date = (start + row) * lags
                a, b = LEFT[min(lags, t - date) - 1, point], RIGHT[lags - 1, point]
                for i in range(n):
                    step, level = x[date + 1, i] - x[date, i], x[date + first, i]
                    if lags > 1:
                        step = level = 0.0
                        # A fixed count lets the loop around it be vectorised.
                        for j in range(len(POINTS)):
                            step += a[j] * x[date + j, i]
                            level += b[j] * x[date + first + j, i]
                    left[row, i], right[row, i] = step, level
            fortran("dgemm", (N, T, n, n, rows, 1.0, right, left, 1.0 if start else 0.0, product))
        for j in range(lags):
            weight = POWERS[point, j]
            for a in range(n):
                for b in range(n):
                    out[first + j, a, b] += weight * product[a, b]


@inner
def _cyclic_gram(differences: np.ndarray, k: int) -> np.ndarray:
    """The upper triangle for (d_{t−1}, …, d_{t−k+1}, d_t, x_t), all indices cyclic.

    P_j = Σ d_{t−j} x_t′ gives every autocovariance, Σ d_{t−j} d_t′ = P_{j+1} − P_j, and P_0 = −P_1′.
    """
    t, n = differences.shape
    most = len(LEFT) if n >= WIDE else 1
    x, p, gram = (
        _levels(differences, k + len(POINTS)),
        np.zeros((k + 1, n, n)),
        np.empty(((k + 1) * n, (k + 1) * n)),
    )
    for first in range(1, k + 1, most):
        _correlate(x, t, first, min(most, k + 1 - first), p)
    fortran("dsyrk", (L, N, n, t, 1.0, x, 0.0, gram[k * n :, k * n :]))
    for i in range(n):
        for j in range(n):
            p[0, i, j] = -p[1, j, i]
    for a in range(k):
        for i in range(n):
            row, lag = gram[a * n + i], (a + 1) % k
            for b in range(a, k):
                gap, block = lag - (b + 1) % k, row[b * n :]
                if gap >= 0:
                    for j in range(n):
                        block[j] = p[gap + 1, i, j] - p[gap, i, j]
                else:
                    for j in range(n):
                        block[j] = p[1 - gap, j, i] - p[-gap, j, i]
            block = row[k * n :]
            for j in range(n):
                block[j] = p[lag, i, j]
    return gram


# Its eigenvalues.


@inner
def _cholesky(gram: np.ndarray, variances: np.ndarray) -> bool:
    """Replace the upper triangle by its factor, and say whether that can be trusted."""
    failed = np.zeros(1, np.int32)
    fortran("dpotrf", (L, len(gram), gram, failed))
    for i in range(len(gram)):
        failed[0] |= not gram[i, i] ** 2 > TRUSTED * variances[i]
    return failed[0] == 0


@inner
def _top(diagonal: np.ndarray, beside: np.ndarray, m: int, value: float) -> float:
    """The largest eigenvalue of a tridiagonal matrix of size m, by Laguerre's iteration from a ``value`` above it."""
    for _ in range(100):
        # The determinant is the product of the pivots, so these are the derivatives of its logarithm.
        inverse = slope = bend = first = second = 0.0
        for i in range(m):
            ratio = beside[i - 1] ** 2 * inverse if i else 0.0
            pivot = value - diagonal[i] - ratio
            if not pivot > 0:
                return value
            inverse = 1 / pivot
            slope, bend = (1 + ratio * slope) * inverse, ratio * (bend - 2 * slope**2) * inverse
            first, second = first + slope, second + slope**2 - bend
        step = m / (first + np.sqrt(max((m - 1) * (m * second - first**2), 0.0)))
        value -= step
        if step < 1e-15 * value:
            break
    return value


@inner
def _lanczos(square: np.ndarray) -> float:
    """The largest eigenvalue, once four more steps no longer move it. NaN if they still do after N."""
    n = len(square)
    diagonal, beside, now, work = np.empty(n), np.empty(n), np.empty(n), np.zeros(n)
    for i in range(n):
        now[i] = np.sqrt(1 / n)
    found = above = length = 0.0
    for m in range(n):
        fortran("dsymv", (L, n, 1.0, square, now, 1, -length, work, 1))
        along = squares = 0.0
        for i in range(n):
            along += work[i] * now[i]
        for i in range(n):
            work[i] -= along * now[i]
            squares += work[i] ** 2
        above = max(above, along + length + np.sqrt(squares))
        diagonal[m] = along
        beside[m] = length = np.sqrt(squares)
        if not length > 1e-9 * above:
            break
        for i in range(n):
            now[i], work[i] = work[i] * (1 / length), now[i]
        if m % 4 == 3 and m > 16:
            found, before = _top(diagonal, beside, m + 1, above), found
            if found - before < 1e-13 * found:
                return found
    return np.nan


@inner
def _tangents(block: np.ndarray, factor: np.ndarray) -> np.ndarray:
    """The upper triangle of BR⁻¹(BR⁻¹)′, for a block B and the upper triangle R of a factor."""
    n, m = block.shape
    tangents, square = np.empty((m, n)), np.empty((n, n))
    _copy(block.T, tangents)
    fortran("dtrsm", (R, L, T, N, n, m, 1.0, factor, tangents))
    fortran("dsyrk", (L, N, n, m, 1.0, tangents, 0.0, square))
    return square


@inner
def _eigenvalues(block: np.ndarray, factor: np.ndarray, out: np.ndarray) -> None:
    """The largest of `_tangents`."""
    n, square = len(block), _tangents(block, factor)
    values = np.empty(n)
    values[-1] = _lanczos(square) if len(out) == 1 and n >= WIDE else np.nan
    if np.isnan(values[-1]):
        beside, status = np.empty(n), np.zeros(1, np.int32)
        fortran("dsytrd", (L, n, square, values, beside, np.empty(n), np.empty(8 * n), 8 * n, status))
        if len(out) == 1:
            above = 0.0
            for i in range(n):
                above += values[i]
            values[-1] = _top(values, beside, n, above)
        else:
            fortran("dsterf", (n, values, beside, status))
    for i in range(len(out)):
        out[i] = max(values[-1 - i], 0.0)


@inner
def _diagonal(gram: np.ndarray) -> np.ndarray:
    diagonal = np.empty(len(gram))
    for i in range(len(gram)):
        diagonal[i] = gram[i, i]
    return diagonal


@entry
def modified(differences: np.ndarray, tops: np.ndarray, out: np.ndarray) -> None:
    """Write the largest tops[j] of λ/(1 − λ) at order j + 1 to out[draw, j], unless they cannot be trusted."""
    n, k = differences.shape[2], len(tops)
    last, spare = (k - 1) * n, np.empty((2 * n, 2 * n))
    for draw in range(len(differences)):
        gram = _cyclic_gram(differences[draw], k)
        variances = _diagonal(gram)
        # A block Cholesky decomposition removes one lag after another, and so passes through every order.
        for j in range(k):
            if tops[j]:
                factor = gram[last:, last:]
                if j < k - 1:
                    _copy(factor, spare)
                    factor = spare[:, 0:]
                if _cholesky(factor, variances[last:]):
                    _eigenvalues(factor[:n, n:], factor[n:, n:], out[draw, j, : tops[j]])
            start, end = j * n, (j + 1) * n
            if j == k - 1 or not _cholesky(gram[start:end, start:end], variances[start:]):
                break
            rest, rows = len(gram) - end, gram[start:end, end:]
            fortran("dtrsm", (R, L, T, N, rest, n, 1.0, gram[start:, start:], rows))
            fortran("dsyrk", (L, N, rest, n, -1.0, rows, 1.0, gram[end:, end:]))


@entry
def general(grams: np.ndarray, n: int, m: int, out: np.ndarray) -> None:
    """The same for Gram matrices that end in n left and m right variables."""
    for draw in range(len(grams)):
        gram = grams[draw][:, 0:]
        if _cholesky(gram, _diagonal(gram)):
            _eigenvalues(gram[-n - m : -m, -m:], gram[-m:, -m:], out[draw])


@inner
def _root(square: np.ndarray, ridge: float = 1e-13) -> np.ndarray:
    """The Cholesky factor, with zeros below. A slightly raised diagonal lets it survive an identity."""
    factor, failed = np.zeros(square.shape), np.zeros(1, np.int32)
    for i in range(len(square)):
        for j in range(i, len(square)):
            factor[i, j] = square[i, j]
        factor[i, i] *= 1 + ridge
    fortran("dpotrf", (L, len(factor), factor, failed))
    if failed[0]:
        raise ValueError(COLLINEAR)
    return factor


@entry
def largest_ratio(above: np.ndarray, below: np.ndarray) -> np.ndarray:
    out = np.empty((len(above), 1))
    for draw in range(len(above)):
        _eigenvalues(_root(above[draw])[:, 0:], _root(below[draw])[:, 0:], out[draw])
    return out


@entry
def predictors(grams: np.ndarray, count: int) -> np.ndarray:
    """For three blocks of equal size, the combinations of the second that best predict the third, given the first."""
    n = grams.shape[1] // 3
    out, found, work = np.empty((len(grams), count, n)), np.zeros(1, np.int32), np.empty(40 * n)
    support, spare = np.zeros(2 * n, np.int32), np.zeros(10 * n, np.int32)
    for draw in range(len(grams)):
        factor = _root(grams[draw], 1e-10)
        square = _tangents(factor[n:-n, -n:], factor[-n:, -n:])
        top = (VECTORS, INDEX, L, n, square, 0.0, 0.0, n - count + 1, n, 0.0, found, np.empty(n), out[draw])
        fortran("dsyevr", (*top, support, work, 40 * n, spare, 10 * n, np.zeros(1, np.int32)))
        fortran("dtrsm", (L, L, T, N, n, count, 1.0, factor[n:-n, n:-n], out[draw]))
    return out


@entry
def largest_odds(grams: np.ndarray, n: int) -> np.ndarray:
    """The largest λ/(1 − λ) between the last two blocks of n variables, given the others."""
    out = np.empty((len(grams), 1))
    for draw in range(len(grams)):
        factor = _root(grams[draw], 1e-10)
        _eigenvalues(factor[-2 * n : -n, -n:], factor[-n:, -n:], out[draw])
    return out


@entry
def whiten(series: np.ndarray, squares: np.ndarray) -> None:
    draws, t, n = series.shape
    for draw in range(draws):
        factor = _root(squares[draw])
        fortran("dtrtri", (L, N, n, factor, np.zeros(1, np.int32)))
        fortran("dtrmm", (L, L, N, N, n, t, 1.0, factor, series[draw]))
