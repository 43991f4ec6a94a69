"""The points of an experiment's grid, and what each sets in the process and the tests."""

import itertools
from collections.abc import Iterator
from typing import Any, NamedTuple

from hdcoint.experiments import Spec

SIZES = ("N", "T", "T/N")


class Point(NamedTuple):
    values: Spec  # by axis, as rates.csv shows them
    process: Spec
    options: Spec  # of the tests

    @property
    def key(self) -> Spec:
        """What names the cell. Points that differ only in the tests' options share its draws."""
        return {name: value for name, value in self.values.items() if not name.startswith("test.")}


def points(grid: Spec, process: Spec) -> Iterator[Point]:
    """All combinations of the axes, in the order written."""
    for combination in itertools.product(*itertools.starmap(_axis, grid.items())):
        settings = [setting for axis in combination for setting in axis]
        point = Point({name: shown for name, shown, _ in settings}, process, {})
        for name, _, value in sorted(settings, key=lambda setting: setting[0] != "process"):
            if name.startswith("test."):
                point.options[name.removeprefix("test.")] = value
            elif name not in SIZES:
                point = point._replace(process=_assigned(point.process, name, value))
        yield point


def _axis(names: str, values: Any) -> Iterator[list[tuple[str, Any, Any]]]:
    """For each point of an axis, the (name, value shown, value used) of each of its parameters."""
    if isinstance(values, dict):
        yield from ([(names, shown, value)] for shown, value in values.items())
        return
    parts = [name.strip() for name in names.split(",")]
    for value in values if isinstance(values, list) else [values]:
        row = value if len(parts) > 1 else [value]
        if not isinstance(row, list) or len(row) != len(parts):
            raise ValueError(f"each value of the grid's {names!r} must list {len(parts)} numbers")
        if not all(isinstance(item, str | int | float | None) for item in row):
            raise ValueError(
                f"the values of the grid's {names!r} need names: write them as {{name: value, …}}"
            )
        yield [(name, item, item) for name, item in zip(parts, row, strict=True)]


def _assigned(process: Spec, path: str, value: Any) -> Spec:
    if path == "process":
        if not isinstance(value, dict):
            raise ValueError("the grid's 'process' must map names to processes")
        return process | value
    try:
        return _replaced(process, path.removeprefix("process.").split("."), value)
    except (IndexError, TypeError, ValueError):
        hint = (
            ". The process must list the entry that it sets."
            if any(map(str.isdigit, path.split(".")))
            else ""
        )
        raise ValueError(f"the grid's {path!r} is not a parameter of the process" + hint) from None


def _replaced(node: Any, path: list[str], value: Any) -> Any:
    """A copy of the node, with the value at a path such as errors.df or gamma.1.value. Lists count from 1."""
    if not path:
        return value
    first, *rest = path
    if isinstance(node, dict) and not (first.isdigit() and not node):
        return node | {first: _replaced(node.get(first, {}), rest, value)}
    if not isinstance(node, list) or (index := int(first) - 1) < 0:
        raise IndexError(first)
    return [*node[:index], _replaced(node[index], rest, value), *node[index + 1 :]]
