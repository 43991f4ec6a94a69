"""What the design, the planner and the exhibits know of a test. Each module of ``methods`` has one."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, field, fields
from typing import Any, ClassVar, cast

import numpy as np

from hdcoint.distributions.frozen import Frozen
from hdcoint.experiments import MOST_DRAWS, Spec
from hdcoint.experiments.engine import answers
from hdcoint.experiments.engine.measures import REFERENCES, Eigenvalues
from hdcoint.experiments.engine.simulation import Arrays, Cell, Measure
from hdcoint.inference import resampling

# The JSON schemas of a count, of a number of draws, and of a VAR's order, which may be the word "process".
COUNT = {"type": "integer", "minimum": 1}
DRAWS = COUNT | {"maximum": MOST_DRAWS}
ORDER = {"if": {"type": "string"}, "then": {"const": "process"}, "else": COUNT}
# A bootstrap's draws, unless its test says otherwise: a judgement. Its p-values are then multiples of 1/200.
BOOTSTRAP_REPS = 199


def option(default: Any, **schema: Any) -> Any:
    """A field that the config may set, with the JSON schema of its value."""
    return field(default=default, metadata={"schema": schema})


@dataclass(frozen=True)
class Verdicts:
    """A test's results on the draws of a cell. ``pvalues`` is a function, as few readers want them."""

    stat: np.ndarray  # NaN where there is none
    reject: np.ndarray | None
    pvalues: Callable[[], np.ndarray] | None = None
    shared_error: float = 0  # the error in the rate that comes from a simulated critical value
    numbers: Arrays = field(default_factory=dict)  # any of rank and angle, and a user's own
    errors: dict[int, str] = field(default_factory=dict)  # the error of each draw that raised
    stat_is_rank: bool = False
    strength: np.ndarray | None = None  # what puts the draws in order, where ``stat`` is only a rank

    @classmethod
    def by_answers(cls, given: list[Spec], level: float) -> "Verdicts":
        """The decision is the answer's own; else that of its p-value; else whether its rank is positive."""
        numbers = answers.columns(given)
        blank = np.full(len(given), np.nan)
        stat = numbers.pop("stat", blank)
        pvalues = numbers.pop("pvalue", blank)
        reject = numbers.pop("reject", blank)
        rank = numbers.get("rank", blank)
        reject = np.where(np.isnan(reject) & ~np.isnan(pvalues), pvalues <= level, reject)
        reject = np.where(np.isnan(reject) & ~np.isnan(rank), rank > 0, reject)

        errors = answers.errors(given)
        decided = np.isfinite(reject).sum()
        if 0 < decided < len(given) - len(errors):
            raise ValueError(
                "it gave a p-value, a decision or a rank on some draws only. Where it has none, raise."
            )
        if not decided and 0 < (~np.isnan(stat)).sum() < len(given) - len(errors):
            raise ValueError("it gave a statistic on some draws only. Where it has none, raise.")
        return cls(
            stat,
            reject=reject > 0 if decided else None,
            pvalues=None if np.isnan(pvalues).all() else lambda: pvalues,
            numbers=numbers,
            errors=errors,
        )

    @classmethod
    def by_rank(cls, rank: np.ndarray, strength: np.ndarray | None = None) -> "Verdicts":
        return cls(rank, rank > 0, numbers={"rank": rank}, stat_is_rank=True, strength=strength)

    @classmethod
    def by_law(cls, stat: np.ndarray, law: Frozen, level: float) -> "Verdicts":
        return cls(stat, stat > law.isf(level), lambda: law.sf(stat))

    @classmethod
    def by_reference(cls, stat: np.ndarray, null: np.ndarray, level: float) -> "Verdicts":
        """The verdicts of a Monte Carlo test, which holds every draw against one simulated ``null`` sample."""
        null = np.sort(null, axis=None)
        reject = stat > resampling.critical_value(null, level)

        def pvalues() -> np.ndarray:
            exceeded = len(null) - np.searchsorted(null, stat)
            return resampling.pvalue(exceeded, len(null))

        # The critical value's error moves the rate by half the share of draws between the critical values
        # of two levels, one binomial standard error on either side of the test's.
        level_error = np.sqrt(level * (1 - level) / len(null))
        low, high = np.quantile(null, np.clip([1 - level - level_error, 1 - level + level_error], 0, 1))
        between = np.mean((low < stat) & (stat <= high))
        return cls(stat, reject, pvalues, shared_error=float(between / 2))


@dataclass(frozen=True, kw_only=True, eq=False)
class Method(ABC):
    """A test with its options, at one point of the grid."""

    of_rank_zero: ClassVar[bool] = True  # whether its null is that the rank is zero
    # An axis of the grid that another test takes sets these options only where the test has written them.
    shy_options: ClassVar[tuple[str, ...]] = ()
    further_measures: ClassVar[tuple[str, ...]] = ()  # what it can add to a summary, besides rates and a rank

    n: int
    t: int
    point: Spec
    has_null: bool = False  # whether the experiment names the cells that give it a critical value
    label: str = option("", type="string")
    level: float = option(0.05, type="number", minimum=1e-6, maximum=0.5)

    @property
    def shows(self) -> tuple[str, ...]:
        """What exhibits can show besides its measures.

        That is any of "eigenvalues", a "spectrum" under the Wachter law, a "statistic" under its `limit`, and a "rank".
        """
        return ()

    @classmethod
    def schemas(cls) -> dict[str, Spec]:
        """The JSON schema of each option."""
        return {each.name: each.metadata["schema"] for each in fields(cls) if each.metadata}

    @classmethod
    def written(cls, spec: Spec) -> tuple[str, Spec]:
        """The test's name and the options that were set, which make its default label."""
        return spec["method"], {key: value for key, value in spec.items() if key not in ("method", "label")}

    @classmethod
    def sweepable(cls, spec: Spec) -> list[str]:
        """The options that a grid may set."""
        return [name for name in cls.schemas() if name != "label"]

    @classmethod
    def swept(cls, spec: Spec, name: str, value: Any) -> Spec | None:
        """The test with an option set by the grid, or None if it has no such option."""
        return spec | {name: value} if name in cls.sweepable(spec) else None

    @abstractmethod
    def check(self) -> None:
        """Raise ValueError if the options clash, or do not suit N and T."""

    @abstractmethod
    def measures(self) -> list[Measure]:
        """What the test needs of each draw. The measures also know their cost."""

    @abstractmethod
    def verdicts(self, arrays: Arrays) -> Verdicts:
        """The test's results, from the arrays of the cell's measures."""

    @property
    def least_reps(self) -> int:
        """The fewest draws of the process with which the test can reject."""
        return 1

    def check_bootstrap(self, reps: int) -> None:
        if resampling.pvalue(0, reps) > self.level:
            raise ValueError(
                f"With reps = {reps} it could never reject at this level. Raise the test's reps."
            )

    @property
    def sweeps_draws(self) -> bool:
        """Whether the grid sets the kind of p-value or its ``reps``. These may then be meant for other points or tests."""
        return "test.reps" in self.point or "test.pvalue" in self.point

    def check_own_draws(self, pvalue: str, reps: int | None) -> None:
        """Check the ``reps`` of a test whose p-value is asymptotic, or else comes from draws of its own."""
        if pvalue == "simulated":
            if reps and not self.sweeps_draws:  # without reps of its own, it pools the cell's draws
                self.check_bootstrap(reps)
        elif pvalue != "asymptotic":
            self.check_bootstrap(reps or BOOTSTRAP_REPS)
        elif reps and not self.sweeps_draws:
            raise ValueError(
                "Only a wild test or a simulated one has its own reps. Set the experiment's reps instead."
            )


class SpectralMethod(Method):
    """A test on squared canonical correlations."""

    @property
    @abstractmethod
    def eigenvalues(self) -> Eigenvalues: ...

    @property
    def observations(self) -> int:
        """The T of the eigenvalues' Wachter law."""
        return self.t

    @property
    def limit(self) -> Frozen:
        """The statistic's law under the null, for a method that shows its "statistic"."""
        raise LookupError(f"{self.label} has no limit law to show")

    def measures(self) -> list[Measure]:
        return [self.eigenvalues]

    def stored(self, cell: Cell) -> Eigenvalues:
        """The test's eigenvalues as the cell stores them, which may be more than it reads."""
        return cast(Eigenvalues, cell.measures[self.eigenvalues.name])

    def reps_for_reference(self) -> int:
        """A simulated test cannot reject until its pooled reference sample has 1/level draws."""
        return math.ceil(1 / (REFERENCES * self.level))


@dataclass(frozen=True, kw_only=True, eq=False)
class WildMethod(SpectralMethod):
    """A test in a VAR(k) that offers a simulated p-value and the wild bootstrap."""

    k: int = option(1, **ORDER)
    pvalue: str = option("asymptotic", enum=["asymptotic", "simulated", "wild"])
    reps: int | None = option(None, **DRAWS)

    @property
    def wild_reps(self) -> int:
        return self.reps or BOOTSTRAP_REPS

    def check(self) -> None:
        self.check_own_draws(self.pvalue, self.reps)
