"""Checks on the options of the public functions."""

from collections.abc import Collection
from numbers import Integral, Real
from typing import Any

import numpy as np

from hdcoint.canonical.regressors import DETERMINISTIC
from hdcoint.dimensions import LEAST_DATES
from hdcoint.runtime.option_names import option, scan_name

# The range of a test's level, which `level` also quotes in its refusal. Both ends are judgements.
LEAST_LEVEL = 1e-6
MOST_LEVEL = 0.5


def count(name: str, value: Any, least: int = 1) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or value < least:
        raise ValueError(f"{name} must be a whole number of at least {least}, not {value!r}.")
    return int(value)


def terms(r: Any) -> int:
    """The number of eigenvalues in the published statistic. `dimensions` holds it against N."""
    try:
        return count("r", r)
    except ValueError as error:
        raise ValueError(f"{error} Choose from 1 to the number of series; 1 to 3 is usual.") from None


def choice(name: str, value: Any, allowed: Collection[str | None]) -> None:
    if not isinstance(value, str | None) or value not in allowed:
        choices = ", ".join(map(repr, allowed))
        raise ValueError(f"{name} must be one of {choices}, not {value!r}.")


def flag(name: str, value: Any) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise ValueError(f"{option(name)} must be True or False, not {value!r}.")
    return bool(value)


def level(value: Any) -> float:
    if not isinstance(value, Real) or not LEAST_LEVEL <= float(value) <= MOST_LEVEL:
        raise ValueError(
            f"level must be the size of the test, from 1e-6 to 0.5, such as 0.05, not {value!r}."
        )
    return float(value)


def generator(seed: Any) -> np.random.Generator:
    try:
        return np.random.default_rng(seed)
    except (TypeError, ValueError):
        raise ValueError(f"seed must be a non-negative integer, a Generator or None, not {seed!r}.") from None


def largest_order(n: int, t: int) -> int:
    """The largest k with T/N > k + 1."""
    return (t - 1) // n - 1


def dimensions(n: int, t: int, k: int, r: int = 1, finite_sample: bool = False) -> None:
    """Refuse sizes outside the conditions of BG25 Theorem 9."""
    if not isinstance(finite_sample, bool | np.bool_):
        raise ValueError(f"finite_sample must be True or False, not {finite_sample!r}.")
    if k > largest_order(n, t):
        raise ValueError(
            f"The test needs T/N > k + 1 = {k + 1}, but T = {t} and N = {n} give T/N = {t / n:.3g}. "
            f"{_remedy_for_order(n, t, k)}"
        )
    if r > n:
        raise ValueError(f"r = {r} exceeds the number of series, N = {n}. Choose r ≤ {n}; 1 to 3 is usual.")
    if finite_sample and (n < 2 or t <= (k + 1) * n + 2):
        raise ValueError(
            f"The finite-sample constants need N ≥ 2 and T > (k + 1)N + 2, but N = {n} and T = {t}. "
            f"Leave out {option('finite_sample')}."
        )


def _remedy_for_order(n: int, t: int, k: int) -> str:
    """What to do when T/N is too small for the order k."""
    largest = largest_order(n, t)
    resize = f"use at most {(t - 1) // (k + 1)} series or at least {(k + 1) * n + 2} dates."
    if largest >= 1:
        return f"The largest workable k is {largest}; or {resize}"
    remedy = f"No k works here: {resize}"
    if t >= LEAST_DATES:
        remedy += f" {scan_name()} takes more series."
    return remedy


def johansen_dimensions(n: int, t: int, k: int, deterministic: str, others: int = 0) -> int:
    """Return the largest workable k. With fewer observations than variables, an eigenvalue would equal 1."""
    free, restricted = DETERMINISTIC[deterministic]
    terms = len(free) + len(restricted) + others
    # The T + 1 − k observations must cover (k + 1)N variables and the terms.
    largest = (t + 1 - n - terms) // (n + 1)
    if k > largest:
        remedy = "No k works here: use fewer series"
        if largest >= 1:
            remedy = f"The largest workable k is {largest}"
        raise ValueError(
            f"Johansen's test with N = {n} and k = {k} needs at least {(k + 1) * n + terms + k} dates, "
            f"but there are {t + 1}. {remedy}."
        )
    return largest


def white_noise_dimensions(n: int, t: int) -> None:
    """Refuse sizes outside the conditions of BG22 Theorem 5."""
    if t <= 2 * n:
        raise ValueError(
            f"The white-noise test needs T > 2N, but T = {t} and N = {n}. "
            f"Use at most {(t - 1) // 2} series or at least {2 * n + 1} dates."
        )
