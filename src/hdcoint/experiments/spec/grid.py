"""The points of an experiment's grid, and what each sets in the process and the tests."""

import itertools
from collections.abc import Iterator
from typing import Any, NamedTuple

from hdcoint.experiments import Spec
from hdcoint.experiments.spec.schema import SpecError

# The axes that give a cell's size.
SIZES = ("N", "T", "T/N")
# An axis with this prefix sets an option of the tests. Any other that is not a size sets the process.
TEST_PREFIX = "test."

# One parameter at one point of the grid: its name, the value that tables show, and the value that is used.
Setting = tuple[str, Any, Any]


class Point(NamedTuple):
    values: Spec  # by axis, as rates.csv shows them
    process: Spec
    options: Spec  # of the tests

    @property
    def key(self) -> Spec:
        """What names the cell. Points that differ only in the tests' options share its draws."""
        return {name: value for name, value in self.values.items() if not name.startswith(TEST_PREFIX)}


def refuse_split_axis(spec: object) -> None:
    """Between braces, YAML reads N,T: […] as the axis N without values, and the axis T."""
    written = spec.get("grid") if isinstance(spec, dict) else None
    if not isinstance(written, dict):
        return
    for axis, values in written.items():
        if values is None:
            raise SpecError(
                f'grid.{axis}: this axis has no values. Axes that move together need quotes, as in "N,T".',
                ["grid", axis],
            )


def points(grid: Spec, process: Spec) -> Iterator[Point]:
    """All combinations of the axes, in the order written."""
    axes = [_axis(names, values) for names, values in grid.items()]
    for combination in itertools.product(*axes):
        yield _point([setting for step in combination for setting in step], process)


def _point(settings: list[Setting], process: Spec) -> Point:
    # A named process comes first, so that the other axes can set its parameters.
    for name, _, value in settings:
        if name == "process":
            if not isinstance(value, dict):
                raise ValueError("the grid's 'process' must map names to processes")
            process = process | value
    options = {}
    for name, _, value in settings:
        if name.startswith(TEST_PREFIX):
            options[name.removeprefix(TEST_PREFIX)] = value
        elif name not in (*SIZES, "process"):
            process = _with_parameter(process, name, value)
    return Point({name: shown for name, shown, _ in settings}, process, options)


def _axis(names: str, values: Any) -> list[list[Setting]]:
    """The settings at each step along an axis. An axis such as "N,T" has several."""
    if isinstance(values, dict):
        return [[(names, shown, value)] for shown, value in values.items()]
    if not isinstance(values, list):
        values = [values]
    parts = [name.strip() for name in names.split(",")]
    steps = []
    for value in values:
        row = value if len(parts) > 1 else [value]
        if not isinstance(row, list) or len(row) != len(parts):
            raise ValueError(f"each value of the grid's {names!r} must list {len(parts)} numbers")
        if not all(isinstance(item, str | int | float | None) for item in row):
            raise ValueError(
                f"the values of the grid's {names!r} need names: write them as {{name: value, …}}"
            )
        steps.append([(name, item, item) for name, item in zip(parts, row, strict=True)])
    return steps


def _with_parameter(process: Spec, path: str, value: Any) -> Spec:
    keys = path.removeprefix("process.").split(".")
    try:
        return _replaced(process, keys, value)
    except (IndexError, TypeError, ValueError):
        message = f"the grid's {path!r} is not a parameter of the process"
        if any(key.isdigit() for key in keys):
            message += ". The process must list the entry that it sets."
        raise ValueError(message) from None


def _replaced(node: Any, path: list[str], value: Any) -> Any:
    """A copy of the node, with the value at a path such as errors.df or gamma.1.value. Lists count from 1."""
    if not path:
        return value
    first, *rest = path
    if isinstance(node, list):
        index = int(first) - 1
        if index < 0:
            raise IndexError(first)
        return [*node[:index], _replaced(node[index], rest, value), *node[index + 1 :]]
    if not isinstance(node, dict):
        raise TypeError(first)
    if (
        not node and first.isdigit()
    ):  # a missing key starts as an empty mapping, which cannot stand for a list
        raise IndexError(first)
    return node | {first: _replaced(node.get(first, {}), rest, value)}
