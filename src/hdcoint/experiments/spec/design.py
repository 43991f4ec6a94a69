"""From an experiment as written in the config to its cells and tests, checked."""

import json
import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import numpy as np

from hdcoint.experiments import Spec, methods
from hdcoint.experiments.engine.measures import Change
from hdcoint.experiments.engine.method import Method
from hdcoint.experiments.engine.simulation import Cell, Measure, Source, in_words
from hdcoint.experiments.processes.placebo import Placebo
from hdcoint.experiments.processes.process import Process
from hdcoint.experiments.spec import grid, schema
from hdcoint.experiments.user.own import OwnProcess, OwnTest, Stated
from hdcoint.text import unknown

# Gives the levels of one of the config's data sets.
Datasets = Callable[[str], Any]


@dataclass(frozen=True)
class Experiment:
    name: str
    cells: list[Cell]
    tests: list[tuple[int, Method]]  # each with the index of its cell, in the order of rates.csv
    reps: int
    quick_reps: int | None
    nulls: dict[int, int]  # for each of the tests, by index, the same test in its null cell

    @property
    def datasets(self) -> list[str]:
        """The config's data sets that it makes placebos of."""
        names = (cell.process.dataset for cell in self.cells if isinstance(cell.process, Placebo))
        return list(dict.fromkeys(filter(None, names)))

    @property
    def least_reps(self) -> int:
        """With fewer, a test could never reject. One that is size-adjusted needs 1/level draws of its null."""
        adjusted = (math.ceil(1 / test.level) for _, test in self.tests if test.has_null)
        return max(*(test.least_reps for _, test in self.tests), *adjusted, 1)


@contextmanager
def at(where: str) -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise ValueError(f"{where}: {error}") from None


def experiment(name: str, spec: Spec, datasets: Datasets | None = None, *, check: bool = True) -> Experiment:
    """Build it, and refuse what cannot be drawn or tested before any time is spent on it."""
    with at(f"experiments.{name}"):
        return on_points(name, spec, lambda values: True, datasets, check)


def on_points(
    name: str, spec: Spec, wanted: Callable[[Spec], bool], datasets: Datasets | None, check: bool
) -> Experiment:
    """With only some points of its grid."""
    if check:
        schema.conform(spec, schema.definition("experiment"))
        _check_tests(spec)
    cells: dict[str, Cell] = {}
    tests, seen = [], set()
    for point in grid.points(spec["grid"], spec.get("process", {})):
        if not wanted(point.values):
            continue
        where, key = in_words(point.values), json.dumps(point.key)
        with at(f"cell {where}" if where else "grid"):
            if where in seen:
                raise ValueError("the grid lists it twice")
            seen.add(where)
            if key not in cells:
                kept: list[Measure] = [Change()] if "change" in spec.get("keep", []) else []
                process = source(point.process, *_sizes(point.key, check), datasets, check=check)
                kept += [Stated()] if isinstance(process, OwnProcess) else []
                measures = {measure.name: measure for measure in kept}
                cells[key] = Cell(point.key, process, measures, spec.get("failures") == "count")
            for test in _tests(spec, point, cells[key].process, check):
                tests.append((list(cells).index(key), test))
                _add_measures(cells[key], test, spec.get("keep", []))
    nulls = _nulls([test for _, test in tests], spec["size_adjust"]) if "size_adjust" in spec else {}
    if check:
        _check_labels(spec, [test for _, test in tests])
    return Experiment(name, list(cells.values()), tests, spec["reps"], spec.get("quick_reps"), nulls)


def _nulls(tests: list[Method], null: Spec) -> dict[int, int]:
    """A cell's null has the values of ``null`` on those axes, and the cell's own on the others."""
    values = {axis: [test.point[axis] for test in tests] for axis in tests[0].point}
    axes, fixed = [axis for axis in values if not axis.startswith("test.")], {}
    for axis, value in null.items():
        if axis not in axes:
            raise ValueError(f"size_adjust: {unknown('axis', axis, axes)}")
        # The name of a value is text, even where it was written as a number.
        if not (same := [each for each in values[axis] if each in (value, json.dumps(value))]):
            raise ValueError(f"size_adjust.{axis}: {unknown('value', value, dict.fromkeys(values[axis]))}")
        fixed[axis] = same[0]
    places = {(in_words(test.point), test.label): index for index, test in enumerate(tests)}
    for test in tests:
        if (wanted := in_words(test.point | fixed), test.label) not in places:
            raise ValueError(
                f"size_adjust: the grid has no cell {wanted}, the null of {in_words(test.point)}"
            )
    return {index: places[in_words(test.point | fixed), test.label] for index, test in enumerate(tests)}


def _check_labels(spec: Spec, tests: list[Method]) -> None:
    texts = (text for test in tests for text in (test.label, *test.point, *map(str, test.point.values())))
    known = dict.fromkeys(texts)
    for label in spec.get("latex", {}).get("labels", {}).keys() - known:
        raise ValueError(f"latex.labels: {unknown('label', label, known)}")


def source(spec: Spec, n: int, t: int, datasets: Datasets | None = None, *, check: bool = True) -> Source:
    if check:
        schema.conform(spec, schema.definition("process"), "process")
    kind = OwnProcess if "function" in spec else Process
    process = _placebo(spec, n, t, datasets) if "placebo" in spec else kind(spec, n, t)
    if check:
        process.check()
    return process


def _placebo(spec: Spec, n: int, t: int, datasets: Datasets | None) -> Placebo:
    given = spec["placebo"]
    if isinstance(given, str) and not datasets:
        raise ValueError(f"From Python, placebo takes the levels themselves, not a name such as {given!r}.")

    def levels() -> np.ndarray:
        from hdcoint.panels.prepare import prepare  # it loads pandas

        panel = prepare(
            datasets(given) if datasets and isinstance(given, str) else given, least_series=1, wide=True
        )
        return panel.values * panel.scale

    return Placebo(spec, n, t, levels)


def _sizes(key: Spec, check: bool) -> tuple[int, int]:
    if check:
        schema.conform(key, schema.definition("sizes"))
    if "N" not in key or ("T" in key) == ("T/N" in key):
        raise ValueError("the grid needs N, and one of T and T/N")
    return key["N"], key.get("T") or max(1, round(key["T/N"] * key["N"]))


def _method(test: Spec) -> type[Method]:
    return OwnTest if "function" in test else methods.named(test["method"])


def _label(test: Spec, swept: Spec) -> str:
    """The test's name in rates.csv. What the grid sweeps has a column of its own there."""
    name, options = _method(test).written(test)
    listed = ", ".join(f"{key}={value}" for key, value in options.items() if key not in swept)
    return test.get("label") or (f"{name}({listed})" if listed else name)


def _conform(test: Spec, index: int) -> None:
    named = {} if "function" in test else {"method": {"enum": methods.names()}}
    if named:
        if "method" not in test:
            raise ValueError(f"tests.{index}: a test needs a 'method' or a 'function', but has {list(test)}")
        schema.conform(test, {"properties": named}, "tests", index)
    closed = {"properties": named | _method(test).schemas(), "additionalProperties": False}
    schema.conform(test, closed, "tests", index)


def _check_tests(spec: Spec) -> None:
    for index, test in enumerate(spec["tests"]):
        _conform(test, index)
    point = next(grid.points(spec["grid"], spec.get("process", {})))
    labels = [_label(test, point.options) for test in spec["tests"]]
    if repeated := [label for label in labels if labels.count(label) > 1]:
        raise ValueError(f"two tests have the same label, {repeated[0]!r}. Give each a label of its own.")
    known = dict.fromkeys(name for test in spec["tests"] for name in _method(test).sweepable(test))
    for axis in point.key.keys() - {*grid.SIZES, "process"}:
        name, own = axis.removeprefix("options."), "function" in point.process
        in_process = axis in schema.definition("process")["$defs"]["process"]["properties"]
        if name in known and not in_process and (name == axis or not own):
            raise ValueError(f"{name} is an option of a test, so call that axis test.{name}")
        if own and "." not in axis and not in_process:
            raise ValueError(
                f"if {axis} is an option of the process's function, call that axis options.{axis}"
            )
    for name, value in point.options.items():
        if not any(_method(test).swept(test, name, value) for test in spec["tests"]):
            raise ValueError(f"the grid's test.{name} reaches no test: {unknown('option', name, known)}")


def _tests(spec: Spec, point: grid.Point, process: Source, check: bool) -> Iterator[Method]:
    for index, written in enumerate(spec["tests"]):
        kind, label, options = _method(written), _label(written, point.options), written
        for name, value in point.options.items():
            options = kind.swept(options, name, value) or options
        if check and options is not written:
            _conform(options, index)
        options = {key: value for key, value in options.items() if key != "method"} | {"label": label}
        with at(f"test {label!r}"):
            if options.get("k") == "process":
                if process.order is None:
                    raise ValueError("The order of this process is not known, so give k as a number.")
                options["k"] = process.order
            test = kind(
                n=process.n, t=process.t, point=point.values, has_null="size_adjust" in spec, **options
            )
            if check:
                test.check()
                if spec["reps"] < test.least_reps:
                    raise ValueError(
                        "It could never reject at this level. "
                        f"Raise the experiment's reps to {test.least_reps} or more."
                    )
        yield test


def _add_measures(cell: Cell, test: Method, keep: list[str]) -> None:
    for measure in test.measures():
        known = cell.measures.get(measure.name, measure)
        cell.measures[measure.name] = known.merged(measure).keeping(keep, cell.n)
