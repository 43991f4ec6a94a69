"""The draws that raised, and how to run one of them again."""

import inspect
import itertools
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import pandas as pd

from hdcoint.experiments import Spec
from hdcoint.experiments.engine import simulation
from hdcoint.experiments.engine.simulation import DrawMeasure
from hdcoint.experiments.spec import design, schema
from hdcoint.experiments.summary import tables
from hdcoint.experiments.summary.outcomes import Outcome
from hdcoint.experiments.user.own import OwnAnswer, OwnProcess, OwnTest
from hdcoint.runtime import parallel

# So many are listed for each cell and test.
KEPT = 3


def table(
    outcomes: Sequence[Outcome], name: str, seed: int, spec: Spec, data: Callable[[str], str] = repr
) -> pd.DataFrame:
    """``spec`` is the experiment as written, and ``data`` gives the Python for one of the config's data sets."""

    def python(value: Any, key: str = "") -> str:
        if isinstance(value, dict):
            return f"{{{', '.join(f'{key!r}: {python(item, key)}' for key, item in value.items())}}}"
        if isinstance(value, list):
            return f"[{', '.join(map(python, value))}]"
        if isinstance(value, str | int | float | None):
            return data(value) if key == "placebo" and isinstance(value, str) else repr(value)
        if inspect.isfunction(value) and value.__qualname__.isidentifier():
            return value.__name__
        return "spec" + next(_places(value, spec))

    def line(outcome: Outcome, draw: int) -> str:
        test, cell = outcome.test, outcome.cell
        written = {
            key: getattr(test, key)
            for key in test.schemas()
            if key != "label" and getattr(test, key) is not None
        }
        written = (
            written
            if isinstance(test, OwnTest)
            else {"method": type(test).__module__.rpartition(".")[2]} | written
        )
        arguments = [
            repr(name),
            repr(seed),
            repr(cell.key),
            repr(draw),
            python(cell.process.spec),
            python(written),
        ]
        return f"import hdcoint; hdcoint.replay({', '.join(arguments)})"

    first = ((o, draw, error) for o in outcomes for draw, error in itertools.islice(o.errors.items(), KEPT))
    rows = ((o, (draw, error, line(o, draw))) for o, draw, error in first)
    return tables.table_of(outcomes, rows, "draw", "error", "replay")


def _places(value: Any, node: Any) -> Iterator[str]:
    """The subscripts that lead from the node to an object."""
    if node is value:
        yield ""
    for key, item in (
        node.items() if isinstance(node, dict) else enumerate(node) if isinstance(node, list) else ()
    ):
        yield from (f"[{key!r}]{rest}" for rest in _places(value, item))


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
    spec = {
        "grid": {axis: key[axis] for axis in key.keys() & {"N", "T", "T/N"}},
        "process": process,
        "tests": [test],
    }
    found = replace(design.experiment(name, schema.as_written(spec | {"reps": 10**6})).cells[0], key=key)
    source, (block, index) = found.process, divmod(draw, found.process.block)
    if isinstance(source, OwnProcess):  # called bare first, so that its exception is not wrapped
        source.function.loaded(
            source.n, source.t, simulation.stream(seed, name, key, block), **source.options
        )
    levels = source.draw(source.block, simulation.stream(seed, name, key, block)).levels[index]
    rng = simulation.stream(seed, name, key, "test", draw)
    for measure in found.measures.values():
        if isinstance(measure, OwnAnswer):
            return measure.function.loaded(levels.copy(), rng, **measure.options)
        if isinstance(measure, DrawMeasure):
            return measure.take(measure.fit(levels), rng)
    raise ValueError("This test is computed on stacks of draws, so it cannot be replayed on one.")
