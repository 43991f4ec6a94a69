"""The law of a₁ + … + a_r by quadrature. This makes ``airy.csv``; docs/airy.md has the method."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.polynomial import legendre
from scipy import optimize, special

from hdcoint.kernels.pfaffian import pfaffian

RANKS = range(1, 11)
# The table's rows, as log-odds: a little beyond probabilities of 1e-8 and 1 − 1e-8.
LOG_ODDS = np.arange(-148, 149) / 8

# The settings down to SPARE_ROOTS_SAVED are judgements, and both grids share them.
# An integral of Ai to infinity stops at this argument, where Ai is below 1e-19.
AIRY_END = 16
# The domain of Tracy and Widom's determinant is at least this long.
LEAST_DOMAIN = 8
# The integrals inside the kernel have this many more nodes than the kernel itself.
INNER_SPARE_NODES = 40
# A threshold up to this one is low. A higher one has fewer points above it, so it needs fewer nodes and fewer roots.
LOW_THRESHOLD = -6
# From this threshold on, half the nodes are enough.
HIGH_THRESHOLD = 3
# How many fewer roots a threshold takes if it is not low.
SPARE_ROOTS_SAVED = 2

# The entries of Q for an idle node. Their value cancels, as long as Q can be inverted.
IDLE_ENTRY = 0.1
# The point a_i lies about this far above the i-th zero of Ai. It only centres the search for a quantile.
ABOVE_ZERO = 0.7
# All the tabulated quantiles of a₁ lie in this range.
TRACY_WIDOM_RANGE = (-8, 12)
# This many of Newton's steps reach the quadrature's noise.
NEWTON_STEPS = 3


@dataclass(frozen=True)
class Quadrature:
    """Everything that is discretised or cut off."""

    nodes: int  # Gauss–Legendre nodes above a low threshold
    upper: float  # end of the kernel's domain
    lowest: float  # a₁₀ is above this
    highest: float  # a₁ is below this
    thresholds: int  # Gauss–Legendre nodes between those two
    spare_roots: int  # roots of unity beyond the expected number of points
    period: float  # of the Fourier inversion
    frequency: float  # the largest t


# The shipped table is the fine one. The standard one measures its convergence.
GRIDS = {
    "standard": Quadrature(
        nodes=54,
        upper=13,
        lowest=-16.5,
        highest=11.5,
        thresholds=200,
        spare_roots=8,
        period=76,
        frequency=3.8,
    ),
    "fine": Quadrature(
        nodes=72, upper=15, lowest=-17.5, highest=13, thresholds=320, spare_roots=9, period=88, frequency=4.3
    ),
}


def _gauss(low: float, high: float, size: int) -> tuple[np.ndarray, np.ndarray]:
    """The Gauss–Legendre nodes and weights of an interval."""
    nodes, weights = special.roots_legendre(size)
    half = (high - low) / 2
    return low + half * (nodes + 1), half * weights


def _integration_matrix(size: int) -> np.ndarray:
    """Entry (i, j) integrates the j-th Lagrange polynomial from −1 to the i-th Gauss node."""
    nodes, weights = special.roots_legendre(size)
    lagrange = (np.arange(size) + 0.5)[:, None] * legendre.legvander(nodes, size - 1).T * weights
    return legendre.legvander(nodes, size) @ legendre.legint(lagrange, lbnd=-1)


def _symmetric(triangle: np.ndarray, size: int) -> np.ndarray:
    """The symmetric matrix whose upper triangle has these entries, row after row."""
    i, j = np.triu_indices(size)
    matrix = np.empty((size, size))
    matrix[i, j] = triangle
    matrix[j, i] = triangle
    return matrix


def _skew_part(matrix: np.ndarray) -> np.ndarray:
    return (matrix - matrix.T) / 2


def tracy_widom(s: float, nodes: int = 60) -> tuple[float, float]:
    """Return ln F₁(s) and its derivative, from F₁(s) = det(I − Ai(s + u + v)).

    Summing ln(1 − eigenvalue) keeps the relative accuracy of the right tail.
    """
    u, weights = _gauss(0, max(AIRY_END - s, LEAST_DOMAIN), nodes)
    # The kernel is symmetric, so Ai is evaluated on one triangle.
    i, j = np.triu_indices(nodes)
    triangle, triangle_prime, _, _ = special.airy(s + u[i] + u[j])
    scale = np.sqrt(np.outer(weights, weights))
    kernel = _symmetric(triangle, nodes) * scale
    kernel_prime = _symmetric(triangle_prime, nodes) * scale
    values, vectors = np.linalg.eigh(kernel)
    slopes = np.einsum("ij,ik,kj->j", vectors, kernel_prime, vectors)  # each eigenvalue's derivative in s
    log_cdf = np.log1p(-values).sum()
    derivative = -(slopes / (1 - values)).sum()
    return log_cdf, derivative


def _kernel(x: float, upper: float, size: int) -> list[np.ndarray]:
    """The nodes on (x, upper), and the blocks D, S and Q = ε − I of the weighted kernel [[D, S], [−S′, Q]].

    This is step 1 of docs/airy.md.
    """
    y, y_weights = _gauss(x, upper, size)
    s, s_weights = _gauss(0, AIRY_END - x, size + INNER_SPARE_NODES)
    ai, ai_prime, _, _ = special.airy(y[:, None] + s)
    ai_at_y, _, _, _ = special.airy(y)
    # b is the integral of Ai to infinity; scipy's itairy is too coarse, so integrate along s.
    b = ai @ s_weights
    b_shifted = b[:, None] - ai @ _integration_matrix(len(s)).T * (AIRY_END - x) / 2  # b(y + s)
    s_block = (ai * s_weights) @ ai.T + np.outer(ai_at_y, 1 - b) / 2
    d_block = -(ai * s_weights) @ ai_prime.T - np.outer(ai_at_y, ai_at_y) / 2
    i_block = -(b_shifted * s_weights) @ ai.T + (b - b[:, None] + np.outer(b, b)) / 2
    # Sampling ε = sign(x − y)/2 would ruin the convergence; integrate it spectrally.
    epsilon = _integration_matrix(size) * (upper - x) / 2 / y_weights - 0.5
    scale = np.sqrt(np.outer(y_weights, y_weights))
    return [y, _skew_part(d_block) * scale, s_block * scale, _skew_part(epsilon - i_block) * scale]


def _resolution(x: float, grid: Quadrature) -> tuple[int, int]:
    """How many nodes and how many roots of unity the threshold x takes."""
    share = np.interp(x, [LOW_THRESHOLD, HIGH_THRESHOLD], [1, 0.5])
    nodes = round(grid.nodes * share)
    expected_points = int(2 / (3 * np.pi) * max(-x, 0) ** 1.5)
    roots = expected_points + grid.spare_roots
    if x > LOW_THRESHOLD:
        roots -= SPARE_ROOTS_SAVED
    return nodes, roots


def _mean_products(d: np.ndarray, s: np.ndarray, q: np.ndarray, f: np.ndarray) -> np.ndarray:
    """The mean of ∏(1 + f(aᵢ)) for each function f, whose values at the nodes lie along the last axis.

    It is the Pfaffian of [[fDf, I + fS], [−(I + fS)′, Q]], scaled to be 1 at f = 0. Eliminating Q halves its size.
    """
    # Q is nearly singular at a low threshold. Adding each node's first row and column to its second cures that.
    q = q + s - s.T + d
    s = s + d
    if len(q) % 2 == 1:  # Q would be singular. One more node, with f = 0, changes nothing else.
        d = np.pad(d, (0, 1))
        s = np.pad(s, (0, 1))
        q = np.pad(q, (0, 1))
        q[:-1, -1] = IDLE_ENTRY
        q[-1, :-1] = -IDLE_ENTRY
        f = np.pad(f, ((0, 0), (0, 0), (0, 1)))
    inverse = np.linalg.inv(q)
    linear = s @ inverse
    square = d + s @ inverse @ s.T
    means = np.empty(f.shape[:-1], complex)
    for index in np.ndindex(means.shape):
        half = inverse / 2 + f[index][:, None] * (linear + square / 2 * f[index])
        means[index] = pfaffian(half - half.T)
    means /= pfaffian(_skew_part(inverse).astype(complex))
    return means


def counting_transform(x: float, t: np.ndarray, grid: Quadrature) -> np.ndarray:
    """H[n, j] = E[exp(i t_n Σ (a_i − x)₊); exactly j points exceed x], for j < 10: step 2 of docs/airy.md."""
    nodes, count = _resolution(x, grid)
    y, d, s, q = _kernel(x, grid.upper, nodes)
    roots = np.exp(2j * np.pi * np.arange(count) / count)
    # 1 + f(y) = z·exp(it(y − x)), as (frequency t, root z, node y).
    f = roots[:, None] * np.exp(1j * np.outer(t, y - x))[:, None] - 1
    coefficients = np.fft.fft(_mean_products(d, s, q, f), axis=1) / count
    # With fewer roots than ranks, the larger counts have probability 0.
    padded = np.pad(coefficients, ((0, 0), (0, len(RANKS))))
    return padded[:, : len(RANKS)]


def _frequencies(grid: Quadrature) -> np.ndarray:
    """The midpoint grid of the Fourier inversion."""
    step = 2 * np.pi / grid.period
    return np.arange(step / 2, grid.frequency, step)


def transforms_part(grid: Quadrature, part: int, parts: int) -> np.ndarray:
    """H at every ``parts``-th threshold, starting from ``part``. Nearly all the work is here."""
    x, _ = _gauss(grid.lowest, grid.highest, grid.thresholds)
    return np.array([counting_transform(point, _frequencies(grid), grid) for point in x[part::parts]])


def _characteristic_functions(grid: Quadrature, parts: list[np.ndarray]) -> dict[int, np.ndarray]:
    """φ_r at the grid's frequencies, for each r from 2 on: step 3 of docs/airy.md."""
    t = _frequencies(grid)
    x, weights = _gauss(grid.lowest, grid.highest, grid.thresholds)
    transforms = np.empty((len(x), len(t), len(RANKS)), complex)
    for index, part in enumerate(parts):
        transforms[index :: len(parts)] = part
    functions = {}
    for r in RANKS[1:]:
        weighted_sum = transforms[..., :r] @ np.arange(r, 0, -1)  # Σ_{j<r} (r − j) H_j
        integrand = np.exp(1j * r * np.outer(x, t)) * weighted_sum
        phi = np.exp(1j * r * t * grid.highest) - 1j * t * (weights @ integrand)
        # |φ| falls steadily; where it stops falling, it has met the quadrature's noise.
        rises = np.flatnonzero(np.diff(abs(phi)) > 0)
        functions[r] = phi[: rises[0] + 1] if rises.size else phi
    return functions


def _first_point(s: float, grid: Quadrature) -> tuple[float, float]:
    """The cdf and the density of a₁ at s."""
    log_cdf, slope = tracy_widom(s, grid.nodes)
    cdf = np.exp(log_cdf)
    return cdf, cdf * slope


def _inverted(s: float, phi: np.ndarray, grid: Quadrature) -> tuple[float, float]:
    """The cdf and the density at s, from the characteristic function: step 4 of docs/airy.md."""
    t = _frequencies(grid)[: len(phi)]
    terms = phi * np.exp(-1j * t * s) * 2 / grid.period
    cdf = 0.5 - (terms.imag / t).sum()
    density = terms.real.sum()
    return cdf, density


def _quantiles(
    law: Callable[[float], tuple[float, float]], bracket: tuple[float, float]
) -> tuple[np.ndarray, np.ndarray]:
    """The quantiles at LOG_ODDS, and their slopes in the log-odds. ``law`` gives the cdf and the density."""
    probabilities = special.expit(LOG_ODDS)
    quantiles = np.empty(len(LOG_ODDS))
    slopes = np.empty(len(LOG_ODDS))
    quantile = optimize.brentq(lambda s: law(s)[0] - probabilities[0], *bracket)
    for row, probability in enumerate(probabilities):
        # Newton's method in the log-odds starts on the tangent at the last row.
        if row > 0:
            quantile += slopes[row - 1] * (LOG_ODDS[row] - LOG_ODDS[row - 1])
        for _ in range(NEWTON_STEPS):
            cdf, density = law(quantile)
            quantile += (LOG_ODDS[row] - special.logit(cdf)) * cdf * (1 - cdf) / density
        quantiles[row] = quantile
        slopes[row] = probability * (1 - probability) / density
    return quantiles, slopes


def quantile_table(grid: Quadrature, parts: list[np.ndarray]) -> np.ndarray:
    """One row per log-odds: the log-odds, ten quantiles, and their ten slopes in the log-odds."""
    laws = [_quantiles(partial(_first_point, grid=grid), TRACY_WIDOM_RANGE)]
    for r, phi in _characteristic_functions(grid, parts).items():
        zeros, _, _, _ = special.ai_zeros(r)
        centre = zeros.sum() + ABOVE_ZERO * r
        bracket = (centre - grid.period / 2, centre + grid.period / 2)
        laws.append(_quantiles(partial(_inverted, phi=phi, grid=grid), bracket))
    quantiles, slopes = zip(*laws, strict=True)
    return np.column_stack([LOG_ODDS, *quantiles, *slopes])


def as_csv(table: np.ndarray) -> str:
    header = ["log_odds"]
    header += [f"quantile_{r}" for r in RANKS]
    header += [f"slope_{r}" for r in RANKS]
    lines = [",".join(header)]
    for row in table:
        lines.append(",".join(f"{number:.11g}" for number in row))
    return "\n".join(lines) + "\n"
