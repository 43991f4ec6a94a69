"""Turn a statistic into a p-value and critical values, by the limit law or by simulation."""

from dataclasses import dataclass

import numpy as np

from hdcoint.distributions.airy import airy_sum
from hdcoint.inference import resampling
from hdcoint.inference.results import Result, p_equals, reported_levels
from hdcoint.panels.panel import Panel
from hdcoint.runtime.option_names import option, robust_test_name
from hdcoint.text import percent

METHODS = ("asymptotic", "simulated", "wild")
# A simulated p-value is a close call within this many of its standard errors of the level. A convention.
CLOSE_ERRORS = 2
# With fewer series than this, the limit law is called rough. A judgement.
LEAST_SERIES_FOR_LIMIT = 20
# The limit law is also called rough unless T/N exceeds its bound k + 1 by this much. A judgement.
LEAST_SPARE_RATIO = 1


def assess(stat: float, r: int, draws: np.ndarray | None, level: float) -> tuple[float, dict[float, float]]:
    """The p-value and the critical values: from ``draws``, or without them from the Airy₁ law."""
    if draws is not None:
        return from_draws(stat, draws, level)
    limit = airy_sum(r)  # the right side of BG25 eq. (25)
    pvalue = float(limit.sf(stat))
    critical_values = {each: float(limit.isf(each)) for each in reported_levels(level)}
    return pvalue, critical_values


def from_draws(stat: float, draws: np.ndarray, level: float) -> tuple[float, dict[float, float]]:
    """The Monte Carlo p-value and critical values, given draws of the statistic under the null."""
    reached = int((draws >= stat).sum())
    pvalue = resampling.pvalue(reached, len(draws))
    critical_values = {each: resampling.critical_value(draws, each) for each in reported_levels(level)}
    return pvalue, critical_values


def leading_rejections(pvalues: np.ndarray, level: float) -> int:
    """How many tests in a sequence reject before the first that does not. A p-value of NaN does not reject."""
    for count, pvalue in enumerate(pvalues):
        if not pvalue <= level:
            return count
    return len(pvalues)


def too_few(method: str, reps: int, level: float) -> list[str]:
    """A warning, if there are too few draws for any p-value to reach the level."""
    if method == "asymptotic" or resampling.pvalue(0, reps) <= level:
        return []
    return [
        f"With reps = {reps} the p-value is at least 1/{reps + 1}, so the test cannot reject. Raise reps."
    ]


def close_call(pvalue: float, level: float, reps: int) -> list[str]:
    """A note, if other draws could well give the other verdict."""
    standard_error = (pvalue * (1 - pvalue) / reps) ** 0.5
    if abs(pvalue - level) >= CLOSE_ERRORS * standard_error:
        return []
    return ["The p-value is within simulation error of the level, so more draws could change the verdict."]


def changing_volatility(method: str, panel: Panel) -> list[str]:
    """A warning, if volatility changes and the method does not allow for that."""
    if method == "wild":
        return []
    return panel.volatility.warnings(f"Use {robust_test_name()}, or {option('pvalue', 'wild')}.")


def rough_limit(method: str, n: int, t: int, k: int) -> list[str]:
    """A note, if the p-value is asymptotic and the panel is small."""
    small = n < LEAST_SERIES_FOR_LIMIT or t < (k + 1 + LEAST_SPARE_RATIO) * n
    if method == "asymptotic" and small:
        return [
            f"The limit law is rough for so few series or dates; {option('pvalue', 'simulated')} avoids it."
        ]
    return []


def describe(method: str, reps: int | None) -> str:
    return {
        "asymptotic": "asymptotic, Airy law",
        "simulated": f"simulated, {reps} Gaussian draws",
        "wild": f"wild bootstrap, {reps} draws",
    }[method]


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class TestResult(Result):
    """A test that rejects for large ``stat``. ``critical_values`` maps a level such as 0.05 to its value."""

    eigenvalues: np.ndarray
    stat: float
    pvalue: float
    reject: bool
    critical_values: dict[float, float]
    pvalue_method: str
    reps: int | None

    def _figures(self) -> list[str]:
        critical = ", ".join(
            f"{value:.3f} ({percent(level)})" for level, value in self.critical_values.items()
        )
        return [
            f"Statistic {self.stat:.4f}, {p_equals(self.pvalue)} ({describe(self.pvalue_method, self.reps)})",
            f"Critical values: {critical}",
        ]
