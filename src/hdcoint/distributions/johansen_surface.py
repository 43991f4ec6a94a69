"""Simulate the fixed-N limit laws of Johansen's statistics, and fit ``johansen_limit.csv``.

The Brownian motion is expanded in Legendre polynomials, not stepped through time, so there is no
extrapolation in T. docs/methods.md has the derivation.
"""

import numpy as np
import pandas as pd
from scipy import linalg, special

from hdcoint.distributions.johansen_limit import DIRECT, POWERS, SCORES, leading_term
from hdcoint.distributions.normal import standard_normal

# The Legendre degree whose polynomial is a regressor, the first degree of the Brownian motion that
# the unrestricted terms leave, and how many of its coordinates the polynomial displaces.
CASES: dict[str, tuple[int | None, int, int]] = {
    "none": (None, 0, 0),
    "restricted_constant": (0, 1, 0),
    "constant": (1, 2, 1),
    "restricted_trend": (1, 2, 0),
    "trend": (2, 3, 1),
}
# Thousands of draws for each number of common trends.
THOUSANDS = {
    1: 4000,
    2: 2000,
    3: 1000,
    4: 600,
    5: 400,
    6: 300,
    7: 200,
    8: 200,
    9: 150,
    10: 150,
    11: 150,
    12: 150,
    15: 60,
    20: 80,
    30: 40,
    50: 30,
    70: 10,
    100: 15,
    150: 2,
    200: 3,
}
# The cases differ only in the Legendre degrees below this.
LOW_DEGREES = 3
# The expansion for n trends has TERMS_PER_TREND·n + SPARE_TERMS terms. The bias falls like (n/terms)³, to about 0.005%.
TERMS_PER_TREND = 16
SPARE_TERMS = 24
# A stack of draws takes about this many normals. It decides the draws, so it cannot change.
STACK_NORMALS = 2**17
# A larger system than this goes to the triangular solver, and a smaller one to NumPy's. A judgement.
TRIANGULAR_ABOVE = 40
# The surface is fitted from this n on, so it overlaps the last five tabulated sizes. A judgement.
SURFACE_FROM = DIRECT - 4


def simulate(n: int, draws: int, rng: np.random.Generator) -> np.ndarray:
    """Draws of the limit for n common trends, as (draws, case, [trace, max_eig])."""
    terms = TERMS_PER_TREND * n + SPARE_TERMS
    size = max(1, STACK_NORMALS // (n * terms))
    stacks = [_stack(n, min(size, draws - done), terms, rng) for done in range(0, draws, size)]
    return np.concatenate(stacks)


def _expansion(n: int, draws: int, terms: int, rng: np.random.Generator) -> tuple[np.ndarray, ...]:
    """The Legendre coefficients ξ of dB and c of B, and the parts of ∫BB′ and ∫B dB′ from LOW_DEGREES on."""
    # dB = Σ ξ_j p_j dt gives B = Σ c_j p_j, with c_j = β_j ξ_{j−1} − β_{j+1} ξ_{j+1}.
    xi = standard_normal(rng, (draws, terms + 1, n))
    beta = 0.5 / np.sqrt(4.0 * np.arange(1, terms + 1) ** 2 - 1)[:, None]
    c = -beta * xi[:, 1:]
    c[:, 1:] += beta[:-1] * xi[:, : terms - 1]
    c[:, 0] += xi[:, 0] / 2

    # Beyond the last term, ∫BB′ is all but its mean, and the Lévy area is all but Gaussian.
    tail = 1 / (8 * (2 * terms + 1))  # the sum of β_j² over j > terms
    last_beta = beta[-1, 0]
    area = np.sqrt(tail) * rng.standard_normal((draws, n, n))
    high = c[:, LOW_DEGREES:]
    square = high.mT @ high + (last_beta**2 + 2 * tail) * np.eye(n)
    integral = high.mT @ xi[:, LOW_DEGREES:-1] + last_beta * xi[:, -2, :, None] * xi[:, -1, None, :]
    integral += area - area.mT - np.eye(n) / 2  # the last term turns Stratonovich into Itô
    return xi, c, square, integral


def _solve_lower(factors: np.ndarray, right_sides: np.ndarray) -> np.ndarray:
    if factors.shape[-1] > TRIANGULAR_ABOVE:
        return linalg.solve_triangular(factors, right_sides, lower=True)
    return np.linalg.solve(factors, right_sides)


def _stack(n: int, draws: int, terms: int, rng: np.random.Generator) -> np.ndarray:
    """The trace and the largest eigenvalue of (∫dB F′)(∫F F′)⁻¹(∫F dB′), for the F of each case."""
    xi, c, square, integral = _expansion(n, draws, terms, rng)
    result = np.empty((draws, len(CASES), 2))
    for index, (degree, first, displaced) in enumerate(CASES.values()):
        # F has m coordinates of B, less their first degrees.
        m = n - displaced
        low = c[:, first:LOW_DEGREES]
        factor = np.linalg.cholesky((square + low.mT @ low)[:, :m, :m])
        cross = (integral + low.mT @ xi[:, first:LOW_DEGREES])[:, :m]
        # The rows are ∫F dB′, once F is made orthonormal.
        rows = _solve_lower(factor, cross)
        if degree is not None:  # F also has this polynomial, which is orthogonal to the rest
            rows = np.concatenate([rows, xi[:, degree : degree + 1]], axis=1)
        values = np.linalg.eigvalsh(rows.mT @ rows)
        result[:, index] = np.column_stack([values.sum(axis=1), values[:, -1]])
    return result


def _smooth(quantiles: np.ndarray) -> np.ndarray:
    """Steady the tails of a small sample: the cube roots are all but a cubic in the normal score."""
    precision = np.exp(-(SCORES**2) / 2) / np.sqrt(special.ndtr(SCORES) * special.ndtr(-SCORES))
    cubic = np.polyfit(SCORES, np.cbrt(quantiles), 3, w=precision)
    return np.polyval(cubic, SCORES) ** 3


def _fit_law(statistic: str, draws: dict[int, np.ndarray]) -> np.ndarray:
    """A row for each normal score: the quantiles up to DIRECT, then the surface by weighted least squares."""
    quantiles = {n: np.quantile(values, special.ndtr(SCORES)) for n, values in draws.items()}
    sizes = np.array([n for n in sorted(draws) if n >= SURFACE_FROM])
    weights = np.array([[np.sqrt(len(draws[n])) / draws[n].std()] for n in sizes])
    targets = np.array([_smooth(quantiles[n]) - leading_term(statistic, n) for n in sizes])
    powers = sizes[:, None] ** POWERS[statistic]
    surface, *_ = np.linalg.lstsq(powers * weights, targets * weights)
    direct = [quantiles[n] for n in range(1, DIRECT + 1)]
    return np.vstack([*direct, surface]).T


def fit(samples: dict[int, np.ndarray]) -> pd.DataFrame:
    """The table: for each case, statistic and normal score, the quantiles for small n and the surface."""
    rows = []
    for case_index, case in enumerate(CASES):
        for statistic_index, statistic in enumerate(POWERS):
            draws = {n: sample[:, case_index, statistic_index] for n, sample in samples.items()}
            for score, numbers in zip(SCORES, _fit_law(statistic, draws), strict=True):
                rows.append((case, statistic, score, *numbers))
    direct = [f"n{n}" for n in range(1, DIRECT + 1)]
    coefficients = [f"b{i}" for i in range(len(POWERS["trace"]))]
    return pd.DataFrame(rows, columns=["deterministic", "statistic", "score", *direct, *coefficients])
