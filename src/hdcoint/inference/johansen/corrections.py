"""Small-sample corrections of Johansen's statistics. A statistic is divided by its factor."""

import numpy as np

from hdcoint.distributions import edges
from hdcoint.distributions.johansen_limit import leading_term

# The statistics that each correction is defined for.
STATISTICS: dict[str | None, tuple[str, ...]] = {
    None: ("trace", "max_eig"),
    "onatski_wang": ("trace", "max_eig"),
    "reinsel_ahn": ("trace", "max_eig"),
    "johansen_2002": ("trace",),
    "johansen_2005": ("trace",),
}


def check(correction: str | None, n: int, observations: int, k: int, deterministic: str) -> None:
    """Refuse a correction outside the model that it was derived for."""
    if correction in (None, "reinsel_ahn"):
        return
    if k != 1:
        raise ValueError(
            f"The {correction} correction is defined for k = 1 only. For k = {k}, use reinsel_ahn."
        )
    if correction != "onatski_wang" and deterministic != "restricted_trend":
        raise ValueError(
            f"The coefficients of the {correction} correction are for deterministic='restricted_trend' "
            f"only, not {deterministic!r}. Use onatski_wang or reinsel_ahn."
        )
    if correction == "onatski_wang" and 2 * n >= observations - 1:
        raise ValueError(
            f"The {correction} correction needs N/(T − 1) < 1/2, but N = {n} and T = {observations}. "
            "Use fewer series or more dates."
        )


def bartlett(correction: str, statistic: str, c: float, t: float = np.inf) -> float:
    """The factors of OW19 §2, as functions of c = N/T. An infinite ``t`` gives their Figure 1."""
    if correction == "johansen_2002":  # that paper's Table I, as OW19 quote it
        return 1 + 0.541 * c + 0.625 * c**2 + 1.077 * c**3 - 1.518 / t
    if correction == "johansen_2005":  # that paper's Table 3, as OW19 quote it
        return np.exp(0.523 * c + 0.569 * c**2 + (15.712 * c**2 - 0.238) / t)
    if statistic == "max_eig":
        # OW19 eq. (8). Its c/(√2 − √(1 − c))² is the upper edge of the Wachter law with 𝔭 = 2 and 𝔮 = 1/c − 1.
        _, edge = edges.support(2, 1 / c - 1)
        return -np.log1p(-edge) / (c * leading_term("max_eig", 1))
    # OW19 eq. (7).
    return ((1 + c) * np.log1p(c) - (1 - c) * np.log1p(-c) + (1 - 2 * c) * np.log1p(-2 * c)) / (2 * c**2)


def factor(correction: str | None, statistic: str, n: int, observations: int, k: int, rank: int = 0) -> float:
    """The factor for the null of ``rank``, or NaN for a statistic that the correction does not cover."""
    if statistic not in STATISTICS[correction]:
        return np.nan
    if correction is None:
        return 1.0
    if correction == "reinsel_ahn":
        return observations / (observations - k * n)
    # Johansen's T is the number of observations, and OW19's is one less.
    t = observations - 1 if correction == "onatski_wang" else observations
    return bartlett(correction, statistic, (n - rank) / t, t)
