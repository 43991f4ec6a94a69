"""From an experiment as written in the config to its cells and tests, checked."""

import json
import math
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from typing import Any

import numpy as np

from hdcoint.experiments import Spec
from hdcoint.experiments.engine.measures import Change
from hdcoint.experiments.engine.method import Method
from hdcoint.experiments.engine.simulation import Cell, Measure, Source, in_words
from hdcoint.experiments.processes.placebo import Placebo
from hdcoint.experiments.processes.process import Process
from hdcoint.experiments.spec import grid, schema, written_tests
from hdcoint.experiments.spec.schema import SpecError
from hdcoint.experiments.user.own import OwnProcess, Stated
from hdcoint.text import unknown

# A function from the name of one of the config's data sets to its levels.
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
        """The config's data sets that the experiment makes placebos of."""
        placebos = [cell.process for cell in self.cells if isinstance(cell.process, Placebo)]
        return list(dict.fromkeys(placebo.dataset for placebo in placebos if placebo.dataset))

    @property
    def least_reps(self) -> int:
        """The fewest draws with which every test can reject."""
        least = 1
        for _, test in self.tests:
            least = max(least, test.least_reps)
            if test.has_null:  # a size-adjusted test needs 1/level draws of its null
                least = max(least, math.ceil(1 / test.level))
        return least


@contextmanager
def at(where: str, *keys: object) -> Iterator[None]:
    """Start the message of any ValueError with the place that it concerns. ``keys`` lead there in the config."""
    try:
        yield
    except ValueError as error:
        raise SpecError(f"{where}: {error}", (*keys, *schema.keys_of(error))) from None


def under(*keys: object) -> AbstractContextManager[None]:
    """As `at`, for a place that its keys name."""
    return at(schema.dotted(keys), *keys)


@contextmanager
def _within(key: str) -> Iterator[None]:
    """Place any ValueError under this key of the experiment, and leave its message as it is."""
    try:
        yield
    except ValueError as error:
        further = schema.keys_of(error)
        raise SpecError(str(error), further if further[:1] == (key,) else (key, *further)) from None


def experiment(name: str, spec: Spec, datasets: Datasets | None = None, *, check: bool = True) -> Experiment:
    """Build an experiment, and refuse what cannot be drawn or tested before any time is spent on it."""
    with under("experiments", name):
        return on_points(name, spec, lambda values: True, datasets, check)


def on_points(
    name: str, spec: Spec, wanted: Callable[[Spec], bool], datasets: Datasets | None, check: bool
) -> Experiment:
    """Build an experiment on the points of its grid that are ``wanted``."""
    if check:
        grid.refuse_split_axis(spec)
        schema.conform(spec, schema.definition("experiment"))
        written_tests.check(spec)
    cells, placed = _cells_and_tests(spec, wanted, datasets, check)
    tests = [test for _, test in placed]
    nulls = {}
    if "size_adjust" in spec:
        with under("size_adjust"):
            nulls = _nulls(tests, spec["size_adjust"])
    if check:
        _check_latex_labels(spec, tests)
    return Experiment(name, cells, placed, spec["reps"], spec.get("quick_reps"), nulls)


def _cells_and_tests(
    spec: Spec, wanted: Callable[[Spec], bool], datasets: Datasets | None, check: bool
) -> tuple[list[Cell], list[tuple[int, Method]]]:
    """The cells, and each test with the index of its cell. Points with the same key share a cell."""
    cells: list[Cell] = []
    index_by_key: dict[str, int] = {}
    tests = []
    seen = set()
    for point in grid.points(spec["grid"], spec.get("process", {})):
        if not wanted(point.values):
            continue
        where = in_words(point.values)
        key = json.dumps(point.key)
        with at(f"cell {where}" if where else "grid"):
            if where in seen:
                raise SpecError("the grid lists it twice", ["grid"])
            seen.add(where)
            if key not in index_by_key:
                index_by_key[key] = len(cells)
                cells.append(_cell(spec, point, datasets, check))
            index = index_by_key[key]
            for position in range(len(spec["tests"])):
                test = _test(spec, position, point, cells[index].process, check)
                tests.append((index, test))
                _add_measures(cells[index], test, spec.get("keep", []))
    return cells, tests


def _cell(spec: Spec, point: grid.Point, datasets: Datasets | None, check: bool) -> Cell:
    """A cell with its process, and so far with only the measures that no test asks for."""
    with _within("grid"):
        n, t = _sizes(point.key, check)
    with _within("process"):
        process = source(point.process, n, t, datasets, check=check)
    kept: list[Measure] = []
    if "change" in spec.get("keep", []):
        kept.append(Change())
    if isinstance(process, OwnProcess):
        kept.append(Stated())
    measures = {measure.name: measure for measure in kept}
    return Cell(point.key, process, measures, counts_failures=spec.get("failures") == "count")


def _sizes(key: Spec, check: bool) -> tuple[int, int]:
    """A cell's N and T."""
    if check:
        schema.conform(key, schema.definition("sizes"))
    if "N" not in key or ("T" in key) == ("T/N" in key):
        raise ValueError("the grid needs N, and one of T and T/N")
    n = key["N"]
    t = key["T"] if "T" in key else max(1, round(key["T/N"] * n))
    return n, t


def source(spec: Spec, n: int, t: int, datasets: Datasets | None = None, *, check: bool = True) -> Source:
    """Build a process as it is written, for N series and T differences."""
    if check:
        schema.conform(spec, schema.definition("process"), "process")
    process: Source
    if "placebo" in spec:
        process = _placebo(spec, n, t, datasets)
    elif "function" in spec:
        process = OwnProcess(spec, n, t)
    else:
        process = Process(spec, n, t)
    if check:
        process.check()
    return process


def _placebo(spec: Spec, n: int, t: int, datasets: Datasets | None) -> Placebo:
    given = spec["placebo"]
    if isinstance(given, str) and not datasets:
        raise ValueError(f"From Python, placebo takes the levels themselves, not a name such as {given!r}.")

    def levels() -> np.ndarray:
        from hdcoint.panels.prepare import prepare  # it loads pandas

        data = datasets(given) if datasets and isinstance(given, str) else given
        panel = prepare(data, least_series=1, wide=True)
        return panel.values * panel.scale

    return Placebo(spec, n, t, levels)


def _test(spec: Spec, position: int, point: grid.Point, process: Source, check: bool) -> Method:
    """Build the test at this position of the experiment's list, for one point of the grid."""
    written = spec["tests"][position]
    method = written_tests.method_of(written)
    label = written_tests.label_of(written, point.options)
    swept = written_tests.swept(written, spec["tests"], point.options)
    if check and swept is not written:  # the grid's values have not met the schema yet
        written_tests.conform(swept, position)

    options = {key: value for key, value in swept.items() if key != "method"}
    options["label"] = label
    with at(f"test {label!r}", "tests", position):
        if options.get("k") == "process":
            if process.order is None:
                raise ValueError("The order of this process is not known, so give k as a number.")
            options["k"] = process.order
        test = method(n=process.n, t=process.t, point=point.values, has_null="size_adjust" in spec, **options)
        if check:
            test.check()
            if spec["reps"] < test.least_reps:
                raise ValueError(
                    "It could never reject at this level. "
                    f"Raise the experiment's reps to {test.least_reps} or more."
                )
    return test


def _add_measures(cell: Cell, test: Method, keep: list[str]) -> None:
    """Add the test's measures to the cell's, in place. Measures of the same name become one."""
    for measure in test.measures():
        known = cell.measures.get(measure.name, measure)
        cell.measures[measure.name] = known.merged(measure).keeping(keep, cell.n)


def _nulls(tests: list[Method], size_adjust: Spec) -> dict[int, int]:
    """For each test's index, the index of the same test in its null cell.

    A cell's null has the values of ``size_adjust`` on those axes, and the cell's own on the others.
    """
    null_values = _null_values(tests, size_adjust)
    indices = {(in_words(test.point), test.label): index for index, test in enumerate(tests)}
    nulls = {}
    for index, test in enumerate(tests):
        null_cell = in_words(test.point | null_values)
        if (null_cell, test.label) not in indices:
            raise ValueError(f"the grid has no cell {null_cell}, the null of {in_words(test.point)}")
        nulls[index] = indices[null_cell, test.label]
    return nulls


def _null_values(tests: list[Method], size_adjust: Spec) -> Spec:
    """The values of ``size_adjust``, each as the grid spells it."""
    axes = [axis for axis in tests[0].point if not axis.startswith(grid.TEST_PREFIX)]
    found = {}
    for axis, value in size_adjust.items():
        if axis not in axes:
            raise ValueError(unknown("axis", axis, axes))
        on_grid = dict.fromkeys(test.point[axis] for test in tests)
        # The name of a value is text, even where it was written as a number.
        same = [each for each in on_grid if each in (value, json.dumps(value))]
        if not same:
            raise ValueError(f"{axis}: {unknown('value', value, on_grid)}")
        found[axis] = same[0]
    return found


def _check_latex_labels(spec: Spec, tests: list[Method]) -> None:
    """Each key of ``latex.labels`` must be a test's label, an axis, or a value on an axis."""
    texts = []
    for test in tests:
        texts += [test.label, *test.point, *map(str, test.point.values())]
    known = dict.fromkeys(texts)
    for label in spec.get("latex", {}).get("labels", {}):
        if label not in known:
            raise SpecError(f"latex.labels: {unknown('label', label, known)}", ["latex", "labels", label])
