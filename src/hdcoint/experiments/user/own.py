"""A user's function as one more method, or as one more process."""

import json
from collections import Counter
from collections.abc import Callable, Collection
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from hdcoint.canonical.regressors import demean
from hdcoint.experiments import Spec
from hdcoint.experiments.engine import answers
from hdcoint.experiments.engine.method import Method, Verdicts, option
from hdcoint.experiments.engine.simulation import (
    Arrays,
    Cell,
    DrawMeasure,
    Measure,
    Panels,
    Source,
    StackMeasure,
    WrongReturnError,
)
from hdcoint.experiments.user import returns
from hdcoint.experiments.user.functions import Function

TEST_ARGUMENTS = ("levels", "rng")
PROCESS_ARGUMENTS = ("n", "t", "rng")
# The numbers here are judgements.
# A p-value that is cut off at either end may be an integer on many draws. But a function that has returned
# both 0 and 1, and nothing else, on this many draws is returning decisions.
ENOUGH_INTEGERS = 30
# Series are collinear if the correlation matrix of their differences has an eigenvalue below this.
COLLINEAR = 1e-14
# The least norm by which a series is divided, so that a constant one stays zero.
LEAST_NORM = 1e-300


def _checked(function: Function, check: Callable[..., Spec], *arguments: Any) -> Spec:
    """Run a check of `returns`, and name the function in its refusal."""
    try:
        return check(*arguments)
    except ValueError as error:
        raise WrongReturnError(f"{function} returned {error}") from None


def integer(answer: Spec) -> int | None:
    """The 0 or 1 that the function returned, if it did."""
    pvalue = answer.get("pvalue")
    return pvalue if type(pvalue) is int else None


def refuse_integers(function: Function, returned: Collection[int | None]) -> None:
    """Raise if every answer was an integer. ``returned`` has the values of `integer` that occurred."""
    if returned and None not in returned:
        raise ValueError(
            f"{function} only ever returned the integers 0 and 1. As p-values they would reject on 0. "
            "For a decision, return True or False, as in bool(reject). For a p-value, return a float."
        )


@dataclass(frozen=True)
class OwnAnswer(DrawMeasure):
    """What a user's test says of each draw."""

    of = "function"
    built_in = False

    function: Function
    options: Spec
    has_null: bool
    _integers: Counter[int | None] = field(default_factory=Counter)  # the values of `integer` so far

    def settings(self) -> Spec:
        return {"of": self.of, "function": self.function.reference, "options": self.options}

    @cached_property
    def name(self) -> str:  # type: ignore[override]
        # From Python, the function and its options may be any objects.
        return json.dumps(self.settings(), default=id, skipkeys=True)

    def take(self, levels: np.ndarray, rng: np.random.Generator) -> Spec:
        value = self.function(levels.copy(), rng, **self.options)
        answer = _checked(self.function, returns.answer, value, levels.shape[1])
        decides = any(key in answer for key in ("pvalue", "reject", "rank"))
        if "stat" in answer and not decides and not self.has_null:
            raise ValueError(
                f"{self.function} returned only a statistic, which needs a critical value. "
                "Name the null cells with the experiment's size_adjust, as in size_adjust: {pi.rho: 1}."
            )
        self._integers[integer(answer)] += 1
        # A function that has returned one value so far is judged after the run, by `outcomes.of`.
        if len(self._integers) > 1 and self._integers.total() >= ENOUGH_INTEGERS:
            refuse_integers(self.function, self._integers)
        return answer

    def seconds(self, n: int, t: int) -> float:
        return 0  # the workflow times it


@dataclass(frozen=True, kw_only=True, eq=False)
class OwnTest(Method):
    """A user's function as a test. Apart from ``level``, what the grid sweeps goes into its ``options``."""

    function: Any = option(None)
    options: Spec | None = option(None, type="object")

    @classmethod
    def written(cls, spec: Spec) -> tuple[str, Spec]:
        options = dict(spec.get("options", {}))
        if "level" in spec:
            options["level"] = spec["level"]
        return Function(spec["function"]).name, options

    @classmethod
    def sweepable(cls, spec: Spec) -> list[str]:
        return ["level", *Function(spec["function"]).options(len(TEST_ARGUMENTS))]

    @classmethod
    def swept(cls, spec: Spec, name: str, value: Any) -> Spec | None:
        if name == "level":
            return spec | {name: value}
        if not Function(spec["function"]).takes(name, len(TEST_ARGUMENTS)):
            return None
        options = spec.get("options", {}) | {name: value}
        return spec | {"options": options}

    @cached_property
    def measure(self) -> OwnAnswer:
        return OwnAnswer(Function(self.function), self.options or {}, self.has_null)

    def check(self) -> None:
        self.measure.function.check(TEST_ARGUMENTS, self.measure.options)

    def measures(self) -> list[Measure]:
        return [self.measure]

    def verdicts(self, arrays: Arrays) -> Verdicts:
        return Verdicts.by_answers(answers.read(arrays[self.measure.name]), self.level)


class Stated(StackMeasure):
    """What a user's process said of each draw."""

    of = "stated"
    built_in = False

    def take(self, panels: Panels, rng: np.random.Generator) -> np.ndarray:
        return answers.stored([panels.stated or {}])

    def seconds(self, n: int, t: int) -> float:
        return 0


class OwnProcess(Source):
    """A user's function as a process."""

    threaded = False

    def __init__(self, spec: Spec, n: int, t: int) -> None:
        super().__init__(spec, n, t)
        self.function = Function(spec["function"])
        self.options = spec.get("options", {})

    def check(self) -> None:
        self.function.check(PROCESS_ARGUMENTS, self.options)

    def draw(self, draws: int, rng: np.random.Generator) -> Panels:
        """One draw, which is all that its block holds."""
        value = self.function(self.n, self.t, rng, **self.options)
        found = _checked(self.function, returns.panel, value, self.n, self.t)
        panels = Panels.of(found["levels"][None])
        vectors = found.get("vectors")
        stated: Spec = {key: found[key] for key in ("rank", "truth") if key in found}
        return replace(panels, vectors=lambda draw: vectors, stated=stated)

    def vet(self, panels: Panels) -> None:
        changes = demean(panels.differences)
        changes /= np.maximum(np.linalg.norm(changes, axis=1, keepdims=True), LEAST_NORM)
        correlations = changes.mT @ changes
        if np.linalg.eigvalsh(correlations).min() < COLLINEAR:
            raise ValueError(
                f"{self.function} returned constant or collinear series, which no built-in test takes."
            )

    def seconds(self) -> float:
        return 0  # the workflow times it


def functions(cell: Cell) -> list[Function]:
    """The user's functions in a cell's process and tests."""
    parts = (cell.process, *cell.measures.values())
    return [part.function for part in parts if isinstance(part, OwnProcess | OwnAnswer)]
