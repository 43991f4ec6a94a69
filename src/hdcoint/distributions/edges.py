"""The edges of the Wachter law, and the rescalings that turn extreme eigenvalues into Airy₁ points.

The arguments p and q are the papers' 𝔭 and 𝔮.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

# What each form of the statistic sums over the eigenvalues (BG25 §3.1), and the derivative of that function.
FORMS: dict[str, tuple[Callable[[Any], Any], Callable[[float], float]]] = {
    "lr": (lambda x: np.log1p(-x), lambda x: -1 / (1 - x)),
    "pillai_bartlett": (lambda x: x, lambda x: 1),
    "hotelling_lawley": (lambda x: x / (1 - x), lambda x: 1 / (1 - x) ** 2),
}


def support(p: float, q: float) -> tuple[float, float]:
    """The edges λ± = (√(𝔭(𝔭 + 𝔮 − 1)) ± √𝔮)² / (𝔭 + 𝔮)², lower first: BG25 eq. (7), and again in eq. (27)."""
    first_root = math.sqrt(p * (p + q - 1))
    second_root = math.sqrt(q)
    low = ((first_root - second_root) / (p + q)) ** 2
    high = ((first_root + second_root) / (p + q)) ** 2
    return low, high


def parameters(n: int, t: int, k: int, finite_sample: bool = False) -> tuple[float, float]:
    """𝔭 and 𝔮 under no cointegration: BG25 eq. (27), or with the 2/N shifts of BG22 eq. (14)."""
    shift = 2 / n if finite_sample else 0
    p = 2 - shift
    q = t / n - k - shift
    return p, q


def white_noise_parameters(n: int, t: int) -> tuple[float, float]:
    """𝔭 and 𝔮 of the Jacobi ensemble in BG22 Theorem 5."""
    p = (t - 1) / n
    q = t / n - 1
    return p, q


def spacing(n: int, p: float, q: float, edge: float) -> float:
    """(N c±)^(−2/3), the unit of the Airy₁ process at an edge λ±.

    By BG25 eq. (31), c± = (𝔭 + 𝔮) √(λ₊ − λ₋) / (2 λ± (1 − λ±)).
    """
    low, high = support(p, q)
    n_times_c = n * (p + q) * math.sqrt(high - low) / (2 * edge * (1 - edge))
    return n_times_c ** (-2 / 3)


def statistic(
    largest: np.ndarray, n: int, t: int, k: int, finite_sample: bool = False, form: str = "lr"
) -> np.ndarray:
    """The rescaled statistic of BG25 eq. (25), (Σ ln(1 − λᵢ) − r c₁) / (N^(−2/3) c₂), or another of the `FORMS`.

    The sum is Step 5 of Procedure 2, eq. (18). It runs over the last axis, which holds the r largest eigenvalues.
    """
    term, slope = FORMS[form]
    # Eq. (27).
    p, q = parameters(n, t, k, finite_sample)
    _, edge = support(p, q)
    # Eq. (26). Near the edge, a term is linear in λ. For ln(1 − λ), c₂ equals −c₊^(−2/3) / (1 − λ₊), with the c₊ of eq. (31).
    c1 = term(edge)
    scale = spacing(n, p, q, edge) * slope(edge)  # N^(−2/3) c₂
    # Eq. (18), less c₁ for each term.
    centred = (term(largest) - c1).sum(axis=-1)
    return centred / scale


def white_noise_statistic(smallest: np.ndarray, n: int, t: int) -> np.ndarray:
    """BG25 eq. (34): how far λ_N falls below the lower edge."""
    p, q = white_noise_parameters(n, t)
    edge, _ = support(p, q)
    return (edge - smallest) / spacing(n, p, q, edge)


def rank_statistics(largest: np.ndarray, n: int, t: int, k: int) -> np.ndarray:
    """Entry j rescales the (j+1)-th eigenvalue with N − j and T − j in the constants."""
    steps = [statistic(largest[..., j : j + 1], n - j, t - j, k) for j in range(largest.shape[-1])]
    return np.stack(steps, axis=-1)
