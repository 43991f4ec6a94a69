"""A user's function as one more method, or as one more process."""

import json
import reprlib
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from hdcoint.canonical.regressors import demean
from hdcoint.experiments import Spec
from hdcoint.experiments.engine import Arrays, Cell, DrawMeasure, Measure, Panels, Source
from hdcoint.experiments.functions import Function
from hdcoint.experiments.method import Method, Verdicts, option

TEST_ARGUMENTS, PROCESS_ARGUMENTS = ("levels", "rng"), ("n", "t", "rng")


def _as_numbers(value: Any) -> np.ndarray | None:
    try:
        array = np.asarray(value)
    except (TypeError, ValueError):
        return None
    return np.array(array, dtype=float, order="C") if array.dtype.kind in "fiu" else None


def _shown(value: Any) -> str:
    if hasattr(value, "pvalue"):
        return f"a {type(value).__name__} (return its .pvalue)"
    return f"an array of shape {value.shape}" if getattr(value, "ndim", 0) else reprlib.repr(value)


@dataclass(frozen=True)
class OwnPvalue(DrawMeasure):
    of = "function"
    function: Function
    options: Spec

    def settings(self) -> Spec:
        return {"of": self.of, "function": self.function.reference, "options": self.options}

    @cached_property
    def name(self) -> str:  # type: ignore[override]
        # From Python, the function and its options may be any objects.
        return json.dumps(self.settings(), default=id, skipkeys=True)

    def take(self, levels: np.ndarray, rng: np.random.Generator) -> float:
        value = self.function(levels, rng, **self.options)
        found = _as_numbers(value)
        if found is None or found.size != 1 or not 0 <= found.item() <= 1:
            raise ValueError(f"{self.function} returned {_shown(value)}, not one p-value in [0, 1].")
        return found.item()

    def seconds(self, n: int, t: int) -> float:
        return 0  # the workflow times it


@dataclass(frozen=True, kw_only=True, eq=False)
class OwnTest(Method):
    function: Any = option(None)
    options: Spec | None = option(None, type="object")

    @classmethod
    def written(cls, spec: Spec) -> tuple[str, Spec]:
        level = {"level": spec["level"]} if "level" in spec else {}
        return Function(spec["function"]).name, spec.get("options", {}) | level

    @classmethod
    def sweepable(cls, spec: Spec) -> list[str]:
        return ["level", *Function(spec["function"]).options(len(TEST_ARGUMENTS))]

    @classmethod
    def swept(cls, spec: Spec, name: str, value: Any) -> Spec | None:
        if name == "level":
            return spec | {name: value}
        if not Function(spec["function"]).takes(name, len(TEST_ARGUMENTS)):
            return None
        return spec | {"options": spec.get("options", {}) | {name: value}}

    @cached_property
    def _pvalue(self) -> OwnPvalue:
        return OwnPvalue(Function(self.function), self.options or {})

    def check(self) -> None:
        self._pvalue.function.check(TEST_ARGUMENTS, self._pvalue.options)

    def measures(self) -> list[Measure]:
        return [self._pvalue]

    def verdicts(self, arrays: Arrays) -> Verdicts:
        pvalues = arrays[self._pvalue.name]
        return Verdicts(np.full(len(pvalues), np.nan), pvalues <= self.level, lambda: pvalues)


class OwnProcess(Source):
    threaded = False

    def __init__(self, spec: Spec, n: int, t: int) -> None:
        super().__init__(spec, n, t)
        self.function, self.options = Function(spec["function"]), spec.get("options", {})

    def check(self) -> None:
        self.function.check(PROCESS_ARGUMENTS, self.options)

    def draw(self, draws: int, rng: np.random.Generator) -> Panels:
        return Panels.of(np.array([self._levels(rng) for _ in range(draws)]))

    def _levels(self, rng: np.random.Generator) -> np.ndarray:
        value, shape = self.function(self.n, self.t, rng, **self.options), (self.t + 1, self.n)
        levels = _as_numbers(value)
        if levels is None or levels.shape != shape:
            raise ValueError(
                f"{self.function} returned {_shown(value if levels is None else levels)}, not numbers "
                f"of shape {shape}: levels, with t + 1 rows and n columns."
            )
        if not np.isfinite(levels).all():
            raise ValueError(f"{self.function} returned missing or infinite values.")
        return levels

    def vet(self, panels: Panels) -> None:
        changes = demean(panels.differences)
        changes /= np.maximum(np.linalg.norm(changes, axis=1, keepdims=True), 1e-300)
        if np.linalg.eigvalsh(changes.mT @ changes).min() < 1e-14:
            raise ValueError(
                f"{self.function} returned constant or collinear series, which no built-in test takes."
            )

    def seconds(self) -> float:
        return 0  # the workflow times it


def functions(cell: Cell) -> list[Function]:
    parts = (cell.process, *cell.measures.values())
    return [part.function for part in parts if isinstance(part, OwnProcess | OwnPvalue)]
