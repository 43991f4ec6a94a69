"""The law of a₁ + … + a_r by quadrature. This makes ``airy.csv``; docs/airy.md has the method."""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial import legendre
from pfapack.ctypes import pfaffian
from scipy import optimize, special

RANKS = range(1, 11)
# The table's rows, as log-odds: a little beyond probabilities of 1e-8 and 1 − 1e-8.
LOG_ODDS = np.arange(-148, 149) / 8


@dataclass(frozen=True)
class Quadrature:
    """Everything that is discretised or cut off."""

    nodes: int  # Gauss–Legendre nodes above a low threshold
    upper: float  # end of the kernel's domain
    lowest: float  # a₁₀ is above this
    highest: float  # a₁ is below this
    thresholds: int
    spare_roots: int  # roots of unity beyond the expected number of points
    period: float  # of the Fourier inversion
    frequency: float  # the largest t


# The shipped table is the fine one. The standard one measures its convergence.
GRIDS = {
    "standard": Quadrature(54, 13, -16.5, 11.5, 200, 8, 76, 3.8),
    "fine": Quadrature(72, 15, -17.5, 13, 320, 9, 88, 4.3),
}


def _gauss(low: float, high: float, size: int) -> tuple[np.ndarray, np.ndarray]:
    nodes, weights = special.roots_legendre(size)
    half = (high - low) / 2
    return low + half * (nodes + 1), half * weights


def _integration_matrix(size: int) -> np.ndarray:
    """Entry (i, j) integrates the j-th Lagrange polynomial from −1 to the i-th Gauss node."""
    nodes, weights = special.roots_legendre(size)
    lagrange = (np.arange(size) + 0.5)[:, None] * legendre.legvander(nodes, size - 1).T * weights
    return legendre.legvander(nodes, size) @ legendre.legint(lagrange, lbnd=-1)


def tracy_widom(s: float, nodes: int = 60) -> tuple[float, float]:
    """Return ln F₁(s) and its derivative, from F₁(s) = det(I − Ai(s + u + v)).

    Summing ln(1 − eigenvalue) keeps the relative accuracy of the right tail.
    """
    u, weights = _gauss(0, max(16 - s, 8), nodes)
    ai, ai_prime = np.empty((2, nodes, nodes))
    i, j = np.triu_indices(nodes)
    ai[i, j], ai_prime[i, j] = ai[j, i], ai_prime[j, i] = special.airy(s + u[i] + u[j])[:2]
    scale = np.sqrt(np.outer(weights, weights))
    values, vectors = np.linalg.eigh(ai * scale)
    slopes = np.einsum("ij,ik,kj->j", vectors, ai_prime * scale, vectors)
    return np.log1p(-values).sum(), -(slopes / (1 - values)).sum()


def _kernel(x: float, upper: float, size: int) -> list[np.ndarray]:
    """Return the nodes on (x, upper), and the blocks D, S and Q of the weighted kernel [[D, S], [−S′, Q]]."""
    y, w = _gauss(x, upper, size)
    s, ws = _gauss(0, 16 - x, size + 40)
    ai, ai_prime, _, _ = special.airy(y[:, None] + s)
    edge = special.airy(y)[0]
    # b is the integral of Ai to infinity; scipy's itairy is too coarse, so integrate along s.
    b = ai @ ws
    b_shifted = b[:, None] - ai @ _integration_matrix(len(s)).T * (16 - x) / 2
    s_block = (ai * ws) @ ai.T + np.outer(edge, 1 - b) / 2
    d_block = -(ai * ws) @ ai_prime.T - np.outer(edge, edge) / 2
    i_block = -(b_shifted * ws) @ ai.T + (b - b[:, None] + np.outer(b, b)) / 2
    # Sampling sign(x − y) would ruin the convergence; integrate it spectrally.
    sign = _integration_matrix(size) * (upper - x) / 2 / w - 0.5
    blocks = (d_block - d_block.T) / 2, s_block, (sign - i_block - (sign - i_block).T) / 2
    return [y, *(block * np.sqrt(np.outer(w, w)) for block in blocks)]


def counting_transform(x: float, t: np.ndarray, grid: Quadrature) -> np.ndarray:
    """H[n, j] = E[exp(i t_n Σ (a_i − x)₊); exactly j points exceed x], for j < 10."""
    # A higher threshold has fewer points above it, so it needs fewer nodes and fewer roots.
    size = round(grid.nodes * np.interp(x, [-6, 3], [1, 0.5]))
    count = int(2 / (3 * np.pi) * max(-x, 0) ** 1.5) + grid.spare_roots - 2 * (x > -6)
    y, d, s, q = _kernel(x, grid.upper, size)
    # Q is nearly singular at a low threshold. Adding each node's first row and column to its second cures that.
    s, q = s + d, q + s - s.T + d
    roots = np.exp(2j * np.pi * np.arange(count) / count)
    h = roots[:, None] * np.exp(1j * np.outer(t, y - x))[:, None] - 1
    if size % 2:  # Q would be singular. One more node, with h = 0, changes nothing else.
        d, s, q = (np.pad(block, (0, 1)) for block in (d, s, q))
        h, q[:-1, -1], q[-1, :-1] = np.pad(h, ((0, 0), (0, 0), (0, 1))), 0.1, -0.1
    # The Pfaffian is that of [[hDh, I + hS], [−(I + hS)′, Q]]. Eliminating Q halves its size, and at h = 0 it is 1.
    inverse = np.linalg.inv(q)
    linear, square = s @ inverse, d + s @ inverse @ s.T
    values = np.empty((len(t), count), complex)
    for index in np.ndindex(values.shape):
        half = inverse / 2 + h[index][:, None] * (linear + square / 2 * h[index])
        values[index] = pfaffian(half - half.T)
    values /= pfaffian((inverse - inverse.T) / 2)
    coefficients = np.fft.fft(values, axis=1) / count
    return np.pad(coefficients, ((0, 0), (0, len(RANKS))))[:, : len(RANKS)]


def _frequencies(grid: Quadrature) -> np.ndarray:
    step = 2 * np.pi / grid.period
    return np.arange(step / 2, grid.frequency, step)


def transforms_part(grid: Quadrature, part: int, parts: int) -> np.ndarray:
    """H at every ``parts``-th threshold, starting from ``part``. Nearly all the work is here."""
    x, _ = _gauss(grid.lowest, grid.highest, grid.thresholds)
    return np.array([counting_transform(point, _frequencies(grid), grid) for point in x[part::parts]])


def _characteristic_functions(grid: Quadrature, parts: list[np.ndarray]) -> dict[int, np.ndarray]:
    t, (x, weights) = _frequencies(grid), _gauss(grid.lowest, grid.highest, grid.thresholds)
    transforms = np.empty((len(x), len(t), len(RANKS)), complex)
    for index, part in enumerate(parts):
        transforms[index :: len(parts)] = part
    functions = {}
    for r in RANKS[1:]:
        integrand = np.exp(1j * r * np.outer(x, t)) * (transforms[..., :r] @ np.arange(r, 0, -1))
        phi = np.exp(1j * r * t * grid.highest) - 1j * t * (weights @ integrand)
        # |φ| falls steadily; where it stops falling, it has met the quadrature's noise.
        rises = np.flatnonzero(np.diff(abs(phi)) > 0)
        functions[r] = phi[: rises[0] + 1] if rises.size else phi
    return functions


def quantile_table(grid: Quadrature, parts: list[np.ndarray]) -> np.ndarray:
    """One row per log-odds: the log-odds, ten quantiles, and their ten slopes in the log-odds."""
    t, functions = _frequencies(grid), _characteristic_functions(grid, parts)

    def law(s: float, r: int) -> tuple[float, float]:
        if r == 1:
            log_cdf, slope = tracy_widom(s, grid.nodes)
            return np.exp(log_cdf), np.exp(log_cdf) * slope
        used = t[: len(functions[r])]
        terms = functions[r] * np.exp(-1j * used * s) * 2 / grid.period
        return 0.5 - (terms.imag / used).sum(), terms.real.sum()

    probabilities = special.expit(LOG_ODDS)
    quantiles, slopes = np.empty((2, len(LOG_ODDS), len(RANKS)))
    for r in RANKS:
        centre = special.ai_zeros(r)[0].sum() + 0.7 * r  # a_i lies a little above the i-th zero of Ai
        bracket = (-8, 12) if r == 1 else (centre - grid.period / 2, centre + grid.period / 2)
        q = optimize.brentq(lambda s, r=r: law(s, r)[0] - probabilities[0], *bracket)
        for row, p in enumerate(probabilities):
            # Newton's method in the log-odds, from the last row. Three steps reach the quadrature's noise.
            q += slopes[row - 1, r - 1] * (LOG_ODDS[row] - LOG_ODDS[row - 1]) if row else 0
            for _ in range(3):
                cdf, density = law(q, r)
                q += (LOG_ODDS[row] - special.logit(cdf)) * cdf * (1 - cdf) / density
            quantiles[row, r - 1], slopes[row, r - 1] = q, p * (1 - p) / density
    return np.column_stack([LOG_ODDS, quantiles, slopes])


def as_csv(table: np.ndarray) -> str:
    header = ["log_odds", *(f"{name}_{r}" for name in ("quantile", "slope") for r in RANKS)]
    return "".join(",".join(row) + "\n" for row in [header, *([f"{x:.11g}" for x in row] for row in table)])
