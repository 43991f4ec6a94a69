"""Turn a statistic into a p-value and critical values, by the limit law or by simulation."""

from dataclasses import dataclass

import numpy as np

from hdcoint.distributions.airy import airy_sum
from hdcoint.inference import resampling
from hdcoint.inference.results import LEVELS, Result, p_equals
from hdcoint.panels.panel import Panel
from hdcoint.runtime.option_names import option, robust_test_name
from hdcoint.text import percent

METHODS = ("asymptotic", "simulated", "wild")


def assess(stat: float, r: int, draws: np.ndarray | None, level: float) -> tuple[float, dict[float, float]]:
    """The p-value and the critical values: from ``draws``, or without them from the Airy₁ law."""
    levels = sorted({*LEVELS, level}, reverse=True)
    if draws is None:
        return float(airy_sum(r).sf(stat)), {each: float(airy_sum(r).isf(each)) for each in levels}
    pvalue = resampling.pvalue(int((draws >= stat).sum()), len(draws))
    return pvalue, {each: resampling.critical_value(draws, each) for each in levels}


def too_few(method: str, reps: int, level: float) -> list[str]:
    if method == "asymptotic" or resampling.pvalue(0, reps) <= level:
        return []
    return [
        f"With reps = {reps} the p-value is at least 1/{reps + 1}, so the test cannot reject. Raise reps."
    ]


def close_call(pvalue: float, level: float, reps: int) -> list[str]:
    if abs(pvalue - level) >= 2 * (pvalue * (1 - pvalue) / reps) ** 0.5:
        return []
    return ["The p-value is within simulation error of the level, so more draws could change the verdict."]


def changing_volatility(method: str, panel: Panel) -> list[str]:
    if method == "wild":
        return []
    return panel.volatility.warnings(f"Use {robust_test_name()}, or {option('pvalue', 'wild')}.")


def rough_limit(method: str, n: int, t: int, k: int) -> list[str]:
    if method == "asymptotic" and (n < 20 or t < (k + 2) * n):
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
