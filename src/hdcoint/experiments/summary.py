"""From the stored measures of a cell to each test's statistics and rejection rate."""

from dataclasses import dataclass

import numpy as np

from hdcoint.distributions import edges, johansen_limit
from hdcoint.distributions.airy import airy_sum
from hdcoint.experiments import design
from hdcoint.experiments.design import Spec
from hdcoint.inference import corrections
from hdcoint.inference.pvalues import critical_value

# The last columns of a measure with totals, as ``engine._record`` writes them.
TOTALS = ("smallest", "likelihood ratio", "Pillai–Bartlett", "Hotelling–Lawley")


@dataclass(frozen=True)
class Outcome:
    """One test on one cell. For ``select_rank``, ``stat`` is the selected rank."""

    cell: Spec
    test: Spec
    arrays: dict[str, np.ndarray]  # every measure of the cell
    stat: np.ndarray
    rate: float
    se: float

    @property
    def _name(self) -> str:
        return design.measure_name(design.measures_of(self.test, self.cell["N"])["eigenvalues"])

    @property
    def largest(self) -> np.ndarray:
        """The stored eigenvalues, one row per draw."""
        return self.arrays[self._name][:, : self.cell["measures"][self._name]["top"]]

    def total(self, name: str) -> np.ndarray:
        return _total(self.arrays[self._name], name)


def _total(record: np.ndarray, name: str) -> np.ndarray:
    return record[..., TOTALS.index(name) - len(TOTALS)]


def outcome(cell: Spec, test: Spec, arrays: dict[str, np.ndarray]) -> Outcome:
    test = design.resolve(test, cell)
    stored = {role: arrays[design.measure_name(m)] for role, m in design.measures_of(test, cell["N"]).items()}
    stat, level, spread = _statistic(stored["eigenvalues"], cell, test), test["level"], 0.0
    if test["method"] == "select_rank":
        stat = (
            stored["verdict"] if "verdict" in stored else np.cumprod(stat > airy_sum(1).isf(level), 1).sum(1)
        )
        reject = stat > 0
    elif "verdict" in stored:
        reject = stored["verdict"]
    elif "reference" in stored:
        null = _statistic(stored["reference"], cell, test).ravel()
        reject = stat > critical_value(null, level)
        # The draws share one critical value, whose own error adds to that of the rate.
        error = np.sqrt(level * (1 - level) / len(null))
        low, high = np.quantile(null, np.clip([1 - level - error, 1 - level + error], 0, 1))
        spread = np.mean((low < stat) & (stat <= high)) / 2
    elif test["method"] == "johansen":
        reject = stat > johansen_limit.critical_value(
            test["statistic"], test["deterministic"], cell["N"], level
        )
    else:
        reject = stat > airy_sum(test.get("r", 1)).isf(level)
    rate = float(reject.mean())
    return Outcome(cell, test, arrays, stat, rate, np.sqrt(rate * (1 - rate) / len(stat) + spread**2))


def _statistic(record: np.ndarray, cell: Spec, test: Spec) -> np.ndarray:
    n, t = cell["N"], cell["T"]
    match test["method"]:
        case "white_noise":
            return edges.white_noise_statistic(_total(record, "smallest"), n, t)
        case "select_rank":
            return edges.rank_statistics(record[:, :n], n, t, test["k"])
        case "johansen":
            observations, name = t + 1 - test["k"], test["statistic"]
            logs = _total(record, "likelihood ratio") if name == "trace" else -np.log1p(-record[:, 0])
            return (
                observations * logs / corrections.factor(test["correction"], name, n, observations, test["k"])
            )
        case _:
            return edges.statistic(record[..., : test["r"]], n, t, test["k"], test["finite_sample"])
