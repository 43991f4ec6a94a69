"""An experiment's tests as they are written: the class and the label of each, and the checks that need no cell."""

from collections.abc import Collection

from hdcoint.experiments import Spec, methods
from hdcoint.experiments.engine.method import Method
from hdcoint.experiments.spec import grid, schema
from hdcoint.experiments.user.own import OwnTest
from hdcoint.text import unknown


def method_of(test: Spec) -> type[Method]:
    return OwnTest if "function" in test else methods.named(test["method"])


def label_of(test: Spec, swept: Spec) -> str:
    """The test's name in rates.csv. What the grid sweeps has a column of its own there."""
    name, options = method_of(test).written(test)
    if test.get("label"):
        return test["label"]
    listed = ", ".join(f"{key}={value}" for key, value in options.items() if key not in swept)
    return f"{name}({listed})" if listed else name


def swept(test: Spec, tests: list[Spec], options: Spec) -> Spec:
    """The test with the options that the grid sets in it. ``tests`` are all of its experiment's."""
    method = method_of(test)
    found = test
    for name, value in options.items():
        takers = [other for other in tests if method_of(other).swept(other, name, value)]
        for_another = any(name in other or name not in method_of(other).shy_options for other in takers)
        if name in method.shy_options and name not in test and for_another:
            continue
        found = method.swept(found, name, value) or found
    return found


def conform(test: Spec, index: int) -> None:
    """Hold a test against the schema of its method's options. ``index`` is its place in the experiment's list."""
    properties: Spec = {}
    if "function" not in test:
        if "method" not in test:
            keys = ["tests", index]
            raise schema.SpecError(
                f"{schema.dotted(keys)}: a test needs a 'method' or a 'function', but has {list(test)}", keys
            )
        properties["method"] = {"enum": methods.names()}
        schema.conform(test, {"properties": properties}, "tests", index)
    properties |= method_of(test).schemas()
    schema.conform(test, {"properties": properties, "additionalProperties": False}, "tests", index)


def check(spec: Spec) -> None:
    """Refuse wrong options, repeated labels, and axes of the grid that miss their aim."""
    tests = spec["tests"]
    for index, test in enumerate(tests):
        conform(test, index)
    point = next(grid.points(spec["grid"], spec.get("process", {})))  # every point has the same axes

    labels = [label_of(test, point.options) for test in tests]
    for label in labels:
        if labels.count(label) > 1:
            raise ValueError(f"two tests have the same label, {label!r}. Give each a label of its own.")

    test_options = dict.fromkeys(name for test in tests for name in method_of(test).sweepable(test))
    for axis in point.key:
        _check_prefix(axis, test_options, own_process="function" in point.process)
    for name, value in point.options.items():
        if not any(method_of(test).swept(test, name, value) for test in tests):
            raise ValueError(
                f"the grid's test.{name} reaches no test: {unknown('option', name, test_options)}"
            )


def _check_prefix(axis: str, test_options: Collection[str], own_process: bool) -> None:
    """Refuse an axis that lacks the prefix "test." or "options.", or has the second for the first."""
    process_keys = schema.definition("process")["$defs"]["process"]["properties"]
    if axis in (*grid.SIZES, "process", *process_keys):
        return
    name = axis.removeprefix("options.")
    sets_own_process = own_process and name != axis
    if name in test_options and not sets_own_process:
        raise ValueError(f"{name} is an option of a test, so call that axis test.{name}")
    if own_process and "." not in axis:
        raise ValueError(f"if {axis} is an option of the process's function, call that axis options.{axis}")
