"""The loops behind `gram`, which docs/methods.md derives. They take one draw at a time, so that it stays in the cache.

They share a file because Numba's cache notices an edit only to the file of the function that it stored.
A slice [:, 0:] gives a whole matrix the type of a block, so that the function it goes to is compiled only once.

The BLAS and LAPACK routines write into their arguments, and so through any view. The comment on a call says what
it computes, in NumPy's order of rows and columns. Only the upper triangle of a symmetric matrix is read or written.
"""

import numpy as np

from hdcoint.kernels.native import INDEX, VECTORS, CollinearError, L, N, R, T, entry, fortran, inner

# The least share of a variable's variance that may remain after regression: about ten digits survive.
TRUSTED = 1e-6
# From this many series on, Toom and Cook's products and Lanczos's iteration beat the plain methods.
WIDE = 40

# Toom and Cook's points of evaluation. Seven serve four lags, and cost about two digits. More would cost more.
POINTS = (0.0, 1.0, -1.0, 0.5, -0.5, 2.0, -2.0)
POWERS = np.vander(POINTS, increasing=True)
# LEFT[m − 1, point] weights seven levels from x_t on, to give Σ_{j<m} point^j d_{t+j} for a block of m dates.
LEFT = np.array([-np.diff(np.pad(POWERS[:, :m], ((0, 0), (1, 7 - m)))) for m in (1, 2, 3, 4)])
# RIGHT[m − 1, point] weights the 2m − 1 levels that the block meets. It inverts the evaluation at 2m − 1 points.
RIGHT = np.array([np.pad(np.linalg.inv(POWERS[:size, :size]).T, (0, 7 - size)) for size in (1, 3, 5, 7)])

# OpenBLAS has a faster kernel for products of up to this many terms.
SMALL_PRODUCT = 1_000_000
# From this many series on, a product that small has too few rows to gain from that kernel. A judgement.
SMALL_PRODUCT_SERIES = 128
# The most rows in one product. A judgement.
MOST_ROWS = 512

# Laguerre's iteration stops at a step below this share of the eigenvalue, which is the size of rounding errors.
LAGUERRE_TOLERANCE = 1e-15
# A guard against an endless loop.
MOST_LAGUERRE_STEPS = 100
# Lanczos's iteration computes its estimate once in this many steps. A judgement, as are the next three.
LANCZOS_STRIDE = 4
# The step of the first estimate.
LEAST_LANCZOS_STEPS = 20
# The iteration has converged when a stride moves the estimate by less than this share of it.
LANCZOS_TOLERANCE = 1e-13
# The iteration has broken down when a new vector is shorter than this share of the bound on the eigenvalue.
LANCZOS_BREAKDOWN = 1e-9

# The share by which a diagonal is raised, so that its Cholesky factor survives an exact identity. A judgement.
RIDGE = 1e-13
# The same share for a Gram matrix of several blocks, such as lags, levels and changes. A judgement.
BLOCKS_RIDGE = 1e-10


# The Gram matrix.


@inner
def _copy(source: np.ndarray, target: np.ndarray) -> None:
    for i in range(source.shape[0]):
        for j in range(source.shape[1]):
            target[i, j] = source[i, j]


@inner
def _levels(differences: np.ndarray, more: int) -> np.ndarray:
    """The levels x of BG25 eq. (13), demeaned, with ``more`` rows of their next cycle.

    They are the running sum of the demeaned differences d, from the start that gives them the mean 0.
    """
    t, n = differences.shape
    x = np.empty((t + more, n))
    drift = np.empty(n)
    for i in range(n):
        x[0, i] = 0
        drift[i] = 0
    for date in range(t):
        for i in range(n):
            drift[i] += differences[date, i] * (1 / t)
            x[0, i] += differences[date, i] * ((date + 0.5) / t - 0.5)
    for date in range(1, t + more):
        before = (date - 1) % t
        for i in range(n):
            x[date, i] = x[date - 1, i] + (differences[before, i] - drift[i])
    return x


@inner
def _rows_at_once(n: int) -> int:
    if n < SMALL_PRODUCT_SERIES:
        return min(SMALL_PRODUCT // n**2, MOST_ROWS)
    return MOST_ROWS


@inner
def _correlate(x: np.ndarray, t: int, first: int, lags: int, out: np.ndarray) -> None:
    """Add P_j = Σ d_t x_{t+j}′ to out[j], for j from ``first`` to ``first + lags − 1``. Here d_t = x_{t+1} − x_t.

    By Toom and Cook's method, m lags take 2m − 1 products over T/m dates each. The dates are cut into blocks of m.
    At each point, a block gives one row to each factor of a product, and P_{first+j} sums point^j times the products.
    """
    n = x.shape[1]
    blocks = (t + lags - 1) // lags
    chunk = min(_rows_at_once(n), blocks)
    left = np.empty((chunk, n))
    right = np.empty((chunk, n))
    product = np.empty((n, n))
    for point in range(2 * lags - 1):
        for start in range(0, blocks, chunk):
            rows = min(chunk, blocks - start)
            for row in range(rows):
                date = (start + row) * lags
                left_weights = LEFT[min(lags, t - date) - 1, point]  # the last block can be short
                right_weights = RIGHT[lags - 1, point]
                for i in range(n):
                    step = x[date + 1, i] - x[date, i]
                    level = x[date + first, i]
                    if lags > 1:
                        step = 0.0
                        level = 0.0
                        # A fixed count lets the loop around it be vectorised.
                        for j in range(len(POINTS)):
                            step += left_weights[j] * x[date + j, i]
                            level += right_weights[j] * x[date + first + j, i]
                    left[row, i] = step
                    right[row, i] = level
            kept = 1.0 if start else 0.0
            # product = left′ right + kept·product
            fortran("dgemm", (N, T, n, n, rows, 1.0, right, left, kept, product))
        for j in range(lags):
            weight = POWERS[point, j]
            for a in range(n):
                for b in range(n):
                    out[first + j, a, b] += weight * product[a, b]


@inner
def _cyclic_gram(differences: np.ndarray, k: int) -> np.ndarray:
    """The Gram matrix of the blocks (d_{t−1}, …, d_{t−k+1}, d_t, x_t), all indices cyclic.

    P_j = Σ d_{t−j} x_t′ gives every autocovariance, Σ d_{t−j} d_t′ = P_{j+1} − P_j, and P_0 = −P_1′.
    """
    t, n = differences.shape
    lags_at_once = len(LEFT) if n >= WIDE else 1
    x = _levels(differences, k + len(POINTS))
    p = np.zeros((k + 1, n, n))
    gram = np.empty(((k + 1) * n, (k + 1) * n))
    for first in range(1, k + 1, lags_at_once):
        _correlate(x, t, first, min(lags_at_once, k + 1 - first), p)
    fortran("dsyrk", (L, N, n, t, 1.0, x, 0.0, gram[k * n :, k * n :]))  # the last block is x′x
    for i in range(n):
        for j in range(n):
            p[0, i, j] = -p[1, j, i]
    for row_block in range(k):
        for i in range(n):
            # ``row`` and ``block`` are views of ``gram``.
            row = gram[row_block * n + i]
            lag = (row_block + 1) % k
            for column_block in range(row_block, k):
                gap = lag - (column_block + 1) % k
                block = row[column_block * n :]
                if gap >= 0:
                    for j in range(n):
                        block[j] = p[gap + 1, i, j] - p[gap, i, j]
                else:  # the transpose of the autocovariance at −gap
                    for j in range(n):
                        block[j] = p[1 - gap, j, i] - p[-gap, j, i]
            block = row[k * n :]
            for j in range(n):
                block[j] = p[lag, i, j]
    return gram


# The eigenvalues of a Gram matrix's last two blocks.


@inner
def _cholesky(gram: np.ndarray, variances: np.ndarray) -> bool:
    """Replace the upper triangle by its Cholesky factor, and say whether that factor can be trusted."""
    status = np.zeros(1, np.int32)
    fortran("dpotrf", (L, len(gram), gram, status))
    if status[0] != 0:
        return False
    for i in range(len(gram)):  # noqa: SIM110, since Numba compiles no generator
        if not gram[i, i] ** 2 > TRUSTED * variances[i]:  # NaN fails too
            return False
    return True


@inner
def _laguerre(diagonal: np.ndarray, beside: np.ndarray, m: int, value: float) -> float:
    """The largest eigenvalue of a tridiagonal matrix A of size m, by Laguerre's iteration from a ``value`` above it.

    The polynomial f(value) = det(value·I − A) is the product of the pivots q_i = value − diagonal_i − beside_{i−1}²/q_{i−1}.
    """
    for _ in range(MOST_LAGUERRE_STEPS):
        inverse = 0.0  # 1/q_i
        slope = 0.0  # q_i′/q_i
        bend = 0.0  # q_i″/q_i
        first = 0.0  # (ln f)′
        second = 0.0  # −(ln f)″
        for i in range(m):
            ratio = beside[i - 1] ** 2 * inverse if i else 0.0
            pivot = value - diagonal[i] - ratio
            if not pivot > 0:  # the value is no longer above the eigenvalue, so they agree up to rounding
                return value
            inverse = 1 / pivot
            slope_before = slope
            slope = (1 + ratio * slope_before) * inverse
            bend = ratio * (bend - 2 * slope_before**2) * inverse
            first = first + slope
            second = second + slope**2 - bend
        step = m / (first + np.sqrt(max((m - 1) * (m * second - first**2), 0.0)))
        value -= step
        if step < LAGUERRE_TOLERANCE * value:
            break
    return value


@inner
def _lanczos(square: np.ndarray) -> float:
    """The largest eigenvalue, by Lanczos's iteration. It is NaN if that breaks down, or has not converged in N steps."""
    n = len(square)
    # The tridiagonal matrix, which grows by a row in each step.
    diagonal = np.empty(n)
    beside = np.empty(n)
    vector = np.empty(n)
    work = np.zeros(n)  # the previous vector at the start of a step, and then the next one
    for i in range(n):
        vector[i] = np.sqrt(1 / n)
    estimate = 0.0
    bound = 0.0  # Gershgorin's bound on the tridiagonal matrix's eigenvalues
    length = 0.0
    for m in range(n):
        # work = square·vector − length·work
        fortran("dsymv", (L, n, 1.0, square, vector, 1, -length, work, 1))
        along = 0.0
        squares = 0.0
        for i in range(n):
            along += work[i] * vector[i]
        for i in range(n):
            work[i] -= along * vector[i]
            squares += work[i] ** 2
        bound = max(bound, along + length + np.sqrt(squares))
        length = np.sqrt(squares)
        diagonal[m] = along
        beside[m] = length
        if not length > LANCZOS_BREAKDOWN * bound:
            break
        for i in range(n):
            following = work[i] * (1 / length)
            work[i] = vector[i]
            vector[i] = following
        steps = m + 1
        if steps % LANCZOS_STRIDE == 0 and steps >= LEAST_LANCZOS_STEPS:
            before = estimate
            estimate = _laguerre(diagonal, beside, steps, bound)
            if estimate - before < LANCZOS_TOLERANCE * estimate:
                return estimate
    return np.nan


@inner
def _tangents(block: np.ndarray, factor: np.ndarray) -> np.ndarray:
    """The matrix BR⁻¹(BR⁻¹)′, for a block B and the upper triangle R of a factor."""
    n, m = block.shape
    tangents = np.empty((m, n))
    square = np.empty((n, n))
    _copy(block.T, tangents)
    fortran("dtrsm", (R, L, T, N, n, m, 1.0, factor, tangents))  # tangents = (BR⁻¹)′
    fortran("dsyrk", (L, N, n, m, 1.0, tangents, 0.0, square))  # square = tangents′ tangents
    return square


@inner
def _eigenvalues(block: np.ndarray, factor: np.ndarray, out: np.ndarray) -> None:
    """Fill ``out`` with the largest eigenvalues of BR⁻¹(BR⁻¹)′, largest first.

    If two sets of variables have the Cholesky factor [[A, B], [0, R]], these are the odds λ/(1 − λ) of their squared
    canonical correlations λ.
    """
    n = len(block)
    square = _tangents(block, factor)
    if len(out) == 1 and n >= WIDE:
        largest = _lanczos(square)
        if not np.isnan(largest):
            out[0] = max(largest, 0.0)
            return

    # A tridiagonal matrix with the same eigenvalues.
    diagonal = np.empty(n)
    beside = np.empty(n)
    reflectors = np.empty(n)
    work = np.empty(8 * n)
    status = np.zeros(1, np.int32)
    fortran("dsytrd", (L, n, square, diagonal, beside, reflectors, work, len(work), status))
    if len(out) == 1:
        trace = 0.0  # no eigenvalue is negative, so none exceeds the trace
        for i in range(n):
            trace += diagonal[i]
        out[0] = max(_laguerre(diagonal, beside, n, trace), 0.0)
    else:
        fortran("dsterf", (n, diagonal, beside, status))  # diagonal = the eigenvalues, ascending
        for i in range(len(out)):
            out[i] = max(diagonal[-1 - i], 0.0)


@inner
def _diagonal(gram: np.ndarray) -> np.ndarray:
    diagonal = np.empty(len(gram))
    for i in range(len(gram)):
        diagonal[i] = gram[i, i]
    return diagonal


@inner
def _remove_block(gram: np.ndarray, variances: np.ndarray, start: int, n: int) -> bool:
    """Regress all later variables on the n from ``start``, in place, unless the factor of those cannot be trusted."""
    end = start + n
    if not _cholesky(gram[start:end, start:end], variances[start:]):
        return False
    later = len(gram) - end
    rows = gram[start:end, end:]
    fortran("dtrsm", (R, L, T, N, later, n, 1.0, gram[start:, start:], rows))  # rows = (factor′)⁻¹ rows
    fortran("dsyrk", (L, N, later, n, -1.0, rows, 1.0, gram[end:, end:]))  # the later blocks lose rows′ rows
    return True


# The published tests.


@entry
def modified(differences: np.ndarray, tops: np.ndarray, out: np.ndarray) -> None:
    """BG25 Procedure 2 at the orders 1 … k. The largest tops[j] of λ/(1 − λ) at order j + 1 go to out[draw, j].

    Where they cannot be trusted, ``out`` is left as it is.
    """
    n = differences.shape[2]
    k = len(tops)
    lag_columns = (k - 1) * n
    spare = np.empty((2 * n, 2 * n))
    for draw in range(len(differences)):
        gram = _cyclic_gram(differences[draw], k)
        variances = _diagonal(gram)
        # With j lags removed, the last two blocks hold S₀₀, S₀ₖ and Sₖₖ of BG25 eq. (15) for the order j + 1.
        for j in range(k):
            is_last = j == k - 1
            if tops[j]:
                factor = gram[lag_columns:, lag_columns:]
                if not is_last:  # the next order needs these blocks unfactored
                    _copy(factor, spare)
                    factor = spare[:, 0:]
                if _cholesky(factor, variances[lag_columns:]):
                    _eigenvalues(factor[:n, n:], factor[n:, n:], out[draw, j, : tops[j]])
            if is_last:
                break
            removed = _remove_block(gram, variances, j * n, n)
            if not removed:
                break


@entry
def general(grams: np.ndarray, n: int, m: int, out: np.ndarray) -> None:
    """The largest λ/(1 − λ) between the last n and m variables of each Gram matrix, given the others, go to out[draw].

    Where they cannot be trusted, ``out`` is left as it is. The Gram matrices are overwritten.
    """
    for draw in range(len(grams)):
        gram = grams[draw][:, 0:]
        if _cholesky(gram, _diagonal(gram)):
            _eigenvalues(gram[-n - m : -m, -m:], gram[-m:, -m:], out[draw])


# Our own tests, which have no second path to fall back on.


@inner
def _root(square: np.ndarray, ridge: float = RIDGE) -> np.ndarray:
    """The upper Cholesky factor, with zeros below, after the diagonal is raised by the share ``ridge``."""
    factor = np.zeros(square.shape)
    status = np.zeros(1, np.int32)
    for i in range(len(square)):
        for j in range(i, len(square)):
            factor[i, j] = square[i, j]
        factor[i, i] *= 1 + ridge
    fortran("dpotrf", (L, len(factor), factor, status))
    if status[0] != 0:
        raise CollinearError("The series are collinear.")
    return factor


@entry
def largest_ratio(above: np.ndarray, below: np.ndarray) -> np.ndarray:
    """The largest v′Av / v′Bv for each pair of matrices, as a column."""
    out = np.empty((len(above), 1))
    for draw in range(len(above)):
        _eigenvalues(_root(above[draw])[:, 0:], _root(below[draw])[:, 0:], out[draw])
    return out


@entry
def predictors(grams: np.ndarray, count: int) -> np.ndarray:
    """For three blocks of equal size, the combinations of the second that best predict the third, given the first."""
    n = grams.shape[1] // 3
    out = np.empty((len(grams), count, n))
    # What dsyevr reports besides the vectors, and its workspace.
    found = np.zeros(1, np.int32)
    values = np.empty(n)
    support = np.zeros(2 * n, np.int32)
    work = np.empty(40 * n)
    integer_work = np.zeros(10 * n, np.int32)
    status = np.zeros(1, np.int32)
    for draw in range(len(grams)):
        factor = _root(grams[draw], BLOCKS_RIDGE)
        square = _tangents(factor[n:-n, -n:], factor[-n:, -n:])
        # The rows of out[draw] become the eigenvectors of the ``count`` largest eigenvalues.
        problem = (VECTORS, INDEX, L, n, square, 0.0, 0.0, n - count + 1, n, 0.0)
        results = (found, values, out[draw], support)
        workspace = (work, len(work), integer_work, len(integer_work))
        fortran("dsyevr", (*problem, *results, *workspace, status))
        # Each row v becomes A⁻¹v, for the second block's factor A. It then weights that block's own variables.
        fortran("dtrsm", (L, L, T, N, n, count, 1.0, factor[n:-n, n:-n], out[draw]))
    return out


@entry
def largest_odds(grams: np.ndarray, n: int) -> np.ndarray:
    """The largest λ/(1 − λ) between the last two blocks of n variables, given the others, as a column."""
    out = np.empty((len(grams), 1))
    for draw in range(len(grams)):
        factor = _root(grams[draw], BLOCKS_RIDGE)
        _eigenvalues(factor[-2 * n : -n, -n:], factor[-n:, -n:], out[draw])
    return out


@entry
def inverse_roots(squares: np.ndarray) -> np.ndarray:
    """The inverse of each Gram matrix's Cholesky factor."""
    out = np.empty(squares.shape)
    status = np.zeros(1, np.int32)
    for draw in range(len(squares)):
        factor = _root(squares[draw])
        fortran("dtrtri", (L, N, len(factor), factor, status))  # factor = factor⁻¹
        _copy(factor[:, 0:], out[draw][:, 0:])
    return out
