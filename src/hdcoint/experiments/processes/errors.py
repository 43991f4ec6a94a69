"""The errors ε_t: a law for independent shocks, their volatility, common factors, a moving average, and long memory."""

import numpy as np

from hdcoint.distributions.normal import standard_normal
from hdcoint.experiments import Spec
from hdcoint.experiments.processes import matrices

# The share of the sample before a break, unless the config gives ``at``.
DEFAULT_BREAK = 0.5


def shocks(spec: Spec, shape: tuple[int, ...], rng: np.random.Generator) -> np.ndarray:
    """Independent draws, with mean 0 and variance 1 wherever these exist."""
    match spec.get("law", "gaussian"):
        case "gaussian":
            return standard_normal(rng, shape)
        case "student_t":
            df = spec["df"]
            scale = np.sqrt(1 - 2 / df) if df > 2 else 1
            return rng.standard_t(df, shape) * scale
        case "chi2":
            df = spec["df"]
            draws = standard_normal(rng, shape) ** 2 if df == 1 else rng.chisquare(df, shape)
            return (draws - df) / np.sqrt(2 * df)
        case "uniform":
            return rng.uniform(-np.sqrt(3), np.sqrt(3), shape)
        case "three_point":
            return rng.integers(-1, 2, shape) * np.sqrt(1.5)
        case "normal_product":
            return standard_normal(rng, shape) * standard_normal(rng, shape)
        case "cauchy":
            return rng.standard_cauchy(shape)
        case law:
            raise ValueError(f"unknown error law {law!r}")


def volatility(spec: Spec, shocks: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """The standard deviations that multiply a (draws, T, N) array of shocks."""
    draws, t, n = shocks.shape
    common = spec.get("common", True)
    match spec["model"]:
        case "break":
            before = np.arange(t) < spec.get("at", DEFAULT_BREAK) * t
            return np.where(before, 1.0, spec["ratio"])[:, None]
        case "garch":
            return np.sqrt(_garch_variance(spec["alpha"], spec["beta"], shocks, common))
        case "stochastic":
            shape = (draws, t, 1 if common else n)
            return np.exp(_autoregression(spec["persistence"], spec["std"], shape, rng))
        case model:
            raise ValueError(f"unknown volatility model {model!r}")


def _garch_variance(alpha: float, beta: float, shocks: np.ndarray, common: bool) -> np.ndarray:
    """σ²_t = 1 − α − β + (α z²_{t−1} + β) σ²_{t−1} for shocks z, from its mean of 1."""
    if alpha + beta >= 1:
        raise ValueError("GARCH needs alpha + beta < 1")
    _, t, n = shocks.shape
    # A common variance answers to the market's shock, the standardised sum.
    news = shocks.sum(axis=2, keepdims=True) ** 2 / n if common else shocks**2
    growth = alpha * news + beta
    variance = np.ones_like(news)
    for date in range(1, t):
        variance[:, date] = 1 - alpha - beta + growth[:, date - 1] * variance[:, date - 1]
    return variance


def factors(spec: Spec, shape: tuple[int, int, int], rng: np.random.Generator) -> np.ndarray:
    """Λf_t for AR(1) factors, with new standard normal loadings in each draw."""
    draws, t, n = shape
    common = _autoregression(spec.get("rho", 0), spec.get("std", 1), (draws, t, spec["count"]), rng)
    return common @ standard_normal(rng, (draws, spec["count"], n))


def moving_average(thetas: list[Spec | float], shocks: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """ε_t + Θ₁ε_{t−1} + … + Θ_q ε_{t−q}, which uses up the first q dates. A random Θ is new in each draw."""
    draws, _, n = shocks.shape
    q = len(thetas)
    averaged = shocks[:, q:].copy()
    for draw in range(draws):
        for lag, theta in enumerate(thetas, start=1):
            left, right = matrices.factors(theta, n, rng)
            averaged[draw] += shocks[draw, q - lag : -lag] @ (right @ left.T)
    return averaged


def orders(spec: Spec, n: int) -> np.ndarray:
    """Each series' order of integration, given the process's ``fractional``."""
    size = matrices.count(spec.get("rank", "all"), n)
    found = np.ones(n)
    found[:size] = matrices.each(spec["d"], size)
    if not ((found >= 0) & (found <= 2)).all():
        raise ValueError("fractional.d must lie between 0 and 2")
    return found


def fractional(shocks: np.ndarray, orders: np.ndarray) -> np.ndarray:
    """(1 − L)^(1 − d) of shocks that are zero before the sample, so that their sums are I(d) of type II."""
    t = shocks.shape[1]
    lags = np.arange(1, t)[:, None]
    # The binomial series of the filter has w_0 = 1, and w_j = w_{j−1} (j − 2 + d)/j.
    weights = np.vstack([np.ones_like(orders), (lags - 2 + orders) / lags]).cumprod(axis=0)
    # Padding to 2T keeps the convolution from wrapping around.
    spectrum = np.fft.rfft(shocks, 2 * t, axis=1) * np.fft.rfft(weights, 2 * t, axis=0)
    return np.ascontiguousarray(np.fft.irfft(spectrum, 2 * t, axis=1)[:, :t])


def _autoregression(
    rho: float, std: float, shape: tuple[int, int, int], rng: np.random.Generator
) -> np.ndarray:
    """Stationary Gaussian AR(1) series with this standard deviation."""
    series = std * standard_normal(rng, shape)
    series[:, 1:] *= np.sqrt(1 - rho**2)
    for date in range(1, shape[1]):
        series[:, date] += rho * series[:, date - 1]
    return series
