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
}
THOUSANDS |= {15: 60, 20: 80, 30: 40, 50: 30, 70: 10, 100: 15, 150: 2, 200: 3}


def simulate(n: int, draws: int, rng: np.random.Generator) -> np.ndarray:
    """Draws of the limit for n common trends, as (draws, case, [trace, max_eig])."""
    terms = 16 * n + 24  # the bias falls like (n/terms)³, and is about 0.005% here
    step = max(1, 2**17 // (n * terms))
    return np.concatenate([_stack(n, min(step, draws - i), terms, rng) for i in range(0, draws, step)])


def _stack(n: int, draws: int, terms: int, rng: np.random.Generator) -> np.ndarray:
    # dB = Σ ξ_j p_j dt gives B = Σ c_j p_j, with c_j = β_j ξ_{j−1} − β_{j+1} ξ_{j+1}.
    xi = standard_normal(rng, (draws, terms + 1, n))
    beta = 0.5 / np.sqrt(4.0 * np.arange(1, terms + 1) ** 2 - 1)[:, None]
    c = -beta * xi[:, 1:]
    c[:, 1:] += beta[:-1] * xi[:, : terms - 1]
    c[:, 0] += xi[:, 0] / 2
    # Beyond the last term, ∫BB′ is all but its mean, and the Lévy area is all but Gaussian.
    tail, last = 1 / (8 * (2 * terms + 1)), beta[-1, 0]
    area = np.sqrt(tail) * rng.standard_normal((draws, n, n))
    square = c[:, 3:].mT @ c[:, 3:] + (last**2 + 2 * tail) * np.eye(n)
    integral = c[:, 3:].mT @ xi[:, 3:-1] + last * xi[:, -2, :, None] * xi[:, -1, None, :]
    integral += area - area.mT - np.eye(n) / 2  # the last term turns Stratonovich into Itô
    result = np.empty((draws, len(CASES), 2))
    for index, (degree, first, displaced) in enumerate(CASES.values()):
        low, m = c[:, first:3], n - displaced
        factor = np.linalg.cholesky((square + low.mT @ low)[:, :m, :m])
        cross = (integral + low.mT @ xi[:, first:3])[:, :m]
        rows = (
            linalg.solve_triangular(factor, cross, lower=True) if m > 40 else np.linalg.solve(factor, cross)
        )
        if degree is not None:
            rows = np.concatenate([rows, xi[:, degree : degree + 1]], axis=1)
        values = np.linalg.eigvalsh(rows.mT @ rows)
        result[:, index] = np.column_stack([values.sum(axis=1), values[:, -1]])
    return result


def _smooth(quantiles: np.ndarray) -> np.ndarray:
    """Steady the tails of a small sample: the cube roots are all but a cubic in the normal score."""
    precision = np.exp(-(SCORES**2) / 2) / np.sqrt(special.ndtr(SCORES) * special.ndtr(-SCORES))
    return np.polyval(np.polyfit(SCORES, np.cbrt(quantiles), 3, w=precision), SCORES) ** 3


def fit(samples: dict[int, np.ndarray]) -> pd.DataFrame:
    """The table: for each case, statistic and normal score, the quantiles for small n and the surface."""
    sizes = np.array([n for n in sorted(samples) if n > DIRECT - 5])
    rows = []
    for case_index, case in enumerate(CASES):
        for index, (statistic, powers) in enumerate(POWERS.items()):
            draws = {n: sample[:, case_index, index] for n, sample in samples.items()}
            quantiles = {n: np.quantile(values, special.ndtr(SCORES)) for n, values in draws.items()}
            weights = np.array([[np.sqrt(len(draws[n])) / draws[n].std()] for n in sizes])
            targets = np.array([_smooth(quantiles[n]) - leading_term(statistic, n) for n in sizes])
            surface = np.linalg.lstsq(sizes[:, None] ** powers * weights, targets * weights)[0]
            table = np.vstack([*(quantiles[n] for n in range(1, DIRECT + 1)), surface]).T
            rows += [(case, statistic, score, *row) for score, row in zip(SCORES, table, strict=True)]
    small, coefficients = (f"n{n}" for n in range(1, DIRECT + 1)), (f"b{i}" for i in range(len(surface)))
    return pd.DataFrame(rows, columns=["deterministic", "statistic", "score", *small, *coefficients])
