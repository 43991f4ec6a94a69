"""The edges of the Wachter law, and the rescalings that turn extreme eigenvalues into Airy₁ points."""

import math

import numpy as np


def support(p: float, q: float) -> tuple[float, float]:
    """λ₋ and λ₊, BG25 eq. (7)."""
    a, b = math.sqrt(p * (p + q - 1)), math.sqrt(q)
    return ((a - b) / (p + q)) ** 2, ((a + b) / (p + q)) ** 2


def parameters(n: int, t: int, k: int, finite_sample: bool = False) -> tuple[float, float]:
    """𝔭 and 𝔮 under no cointegration: BG25 eq. (27), or with the 2/N shifts of BG22 eq. (14)."""
    shift = 2 / n if finite_sample else 0
    return 2 - shift, t / n - k - shift


def white_noise_parameters(n: int, t: int) -> tuple[float, float]:
    """𝔭 and 𝔮 of the Jacobi ensemble in BG22 Theorem 5."""
    return (t - 1) / n, t / n - 1


def spacing(n: int, p: float, q: float, edge: float) -> float:
    """(N c±)^(−2/3), the unit of the Airy₁ process at an edge, BG25 eq. (31)."""
    low, high = support(p, q)
    return (n * (p + q) * math.sqrt(high - low) / (2 * edge * (1 - edge))) ** (-2 / 3)


def statistic(largest: np.ndarray, n: int, t: int, k: int, finite_sample: bool = False) -> np.ndarray:
    """BG25 eq. (25), summing over the last axis, which holds the r largest eigenvalues."""
    p, q = parameters(n, t, k, finite_sample)
    edge = support(p, q)[1]
    scale = spacing(n, p, q, edge) / (1 - edge)  # −N^(−2/3) c₂
    return (math.log1p(-edge) - np.log1p(-largest)).sum(axis=-1) / scale


def white_noise_statistic(smallest: np.ndarray, n: int, t: int) -> np.ndarray:
    """BG25 eq. (34): how far λ_N falls below the lower edge."""
    p, q = white_noise_parameters(n, t)
    edge = support(p, q)[0]
    return (edge - smallest) / spacing(n, p, q, edge)


def rank_statistics(largest: np.ndarray, n: int, t: int, k: int) -> np.ndarray:
    """Entry j rescales the (j+1)-th eigenvalue with N − j and T − j in the constants."""
    steps = [statistic(largest[..., j : j + 1], n - j, t - j, k) for j in range(largest.shape[-1])]
    return np.stack(steps, axis=-1)
