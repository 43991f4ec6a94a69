"""The draws that raised, and how to run one of them again."""

import inspect
import itertools
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

import pandas as pd

from hdcoint.experiments import Spec
from hdcoint.experiments.engine import simulation
from hdcoint.experiments.engine.method import Method
from hdcoint.experiments.engine.simulation import Cell
from hdcoint.experiments.spec import design, grid, schema
from hdcoint.experiments.summary import tables
from hdcoint.experiments.summary.outcomes import Outcome
from hdcoint.experiments.user.own import OwnAnswer, OwnProcess, OwnTest
from hdcoint.runtime import parallel

# The table lists this many failed draws for each cell and test: a judgement.
KEPT = 3
# A replay builds an experiment with this many draws, so that no test is refused for having too few.
AMPLE_REPS = 10**6


def table(
    outcomes: Sequence[Outcome], name: str, seed: int, spec: Spec, data: Callable[[str], str] = repr
) -> pd.DataFrame:
    """The first draws that raised, each with its error and a line of Python that replays it.

    ``spec`` is the experiment as written, and ``data`` gives the Python for one of the config's data sets.
    """
    rows = []
    for outcome in outcomes:
        for draw, error in itertools.islice(outcome.errors.items(), KEPT):
            process = _python(outcome.cell.process.spec, spec, data)
            test = _python(_written(outcome.test), spec, data)
            call = f"hdcoint.replay({name!r}, {seed!r}, {outcome.cell.key!r}, {draw!r}, {process}, {test})"
            rows.append((outcome, (draw, error, f"import hdcoint; {call}")))
    return tables.table_of(outcomes, rows, "draw", "error", "replay")


def _written(test: Method) -> Spec:
    """The test as a config would have it, with every option filled in."""
    written = {}
    if not isinstance(test, OwnTest):
        _, _, module = type(test).__module__.rpartition(".")
        written["method"] = module
    for option in test.schemas():
        value = getattr(test, option)
        if option != "label" and value is not None:
            written[option] = value
    return written


def _python(value: Any, spec: Spec, data: Callable[[str], str], key: str = "") -> str:
    """Python for a value, which stands under ``key``. An object that has no name is looked up in ``spec``."""
    if isinstance(value, dict):
        items = [f"{name!r}: {_python(item, spec, data, name)}" for name, item in value.items()]
        return "{" + ", ".join(items) + "}"
    if isinstance(value, list):
        items = [_python(item, spec, data) for item in value]
        return "[" + ", ".join(items) + "]"
    if isinstance(value, str) and key == "placebo":
        return data(value)
    if isinstance(value, str | int | float | None):
        return repr(value)
    if inspect.isfunction(value) and value.__qualname__.isidentifier():  # defined at the top of a module
        return value.__name__
    return "spec" + next(_places(value, spec))


def _places(value: Any, node: Any) -> Iterator[str]:
    """The subscripts that lead from the node to an object."""
    if node is value:
        yield ""
    if isinstance(node, list):
        node = dict(enumerate(node))
    if isinstance(node, dict):
        for key, item in node.items():
            for rest in _places(value, item):
                yield f"[{key!r}]{rest}"


@parallel.one_blas_thread()
def replay(
    name: str,
    seed: int,
    cell: Mapping[str, Any],
    draw: int,
    process: Mapping[str, Any],
    test: Mapping[str, Any],
) -> Any:
    """Run one test on one draw of an experiment, and let any exception through, for a debugger.

    An experiment with ``failures: count`` writes this call for the first draws that raise.

    Parameters
    ----------
    name, seed
        The experiment's name and the master seed.
    cell : dict
        The cell's values on the grid, without the ``test.`` axes.
    draw : int
        The draw's position, from 0.
    process, test : dict
        As in the experiment, with the cell's values filled in. The test is a function, or one of our bootstrap tests.

    Returns
    -------
    What the test returned.

    Examples
    --------
    >>> import hdcoint
    >>> hdcoint.replay("mine", 0, {"N": 3, "T": 50}, 7, {}, {"function": lambda levels, rng: levels.shape})
    (51, 3)

    References
    ----------
    - docs/own-methods.md explains failures.
    """
    key = schema.as_written(cell)
    rebuilt = _rebuilt(name, key, process, test)
    source = rebuilt.process
    block, row = divmod(draw, source.block)
    if isinstance(source, OwnProcess):  # called bare first, so that its exception is not wrapped
        rng = simulation.stream(seed, name, key, block)
        source.function.loaded(source.n, source.t, rng, **source.options)
    panels = source.draw(source.block, simulation.stream(seed, name, key, block))
    levels = panels.levels[row]

    if not rebuilt.draw_measures:
        raise ValueError("This test is computed on stacks of draws, so it cannot be replayed on one.")
    measure = rebuilt.draw_measures[0]
    rng = simulation.stream(seed, name, key, "test", draw)
    if isinstance(measure, OwnAnswer):
        return measure.function.loaded(levels.copy(), rng, **measure.options)
    return measure.take(levels, rng)


def _rebuilt(name: str, key: Spec, process: Mapping[str, Any], test: Mapping[str, Any]) -> Cell:
    """A cell with this process and test. The key gives only the sizes, as its other values are filled in."""
    sizes = {axis: value for axis, value in key.items() if axis in grid.SIZES}
    spec = {"grid": sizes, "process": process, "tests": [test], "reps": AMPLE_REPS}
    return design.experiment(name, schema.as_written(spec)).cells[0]
