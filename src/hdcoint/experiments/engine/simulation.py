"""Draw a cell of an experiment, and measure on each draw what its tests will need.

Draws come in blocks, and a block's stream depends on the seed, the experiment, the cell's key and
the block alone. The engine knows a process only as a `Source`, and a test only by its measures.

Those interfaces share this module with the loop on purpose. A shard's digest follows the imports of its
process and its measures, and has to reach all the code that decides the draws.
"""

import hashlib
import json
import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict, dataclass, replace
from functools import cached_property, partial
from typing import Any, ClassVar, Self

import numpy as np

from hdcoint.experiments import Spec
from hdcoint.experiments.engine import answers
from hdcoint.runtime import parallel

Arrays = dict[str, np.ndarray]
Streams = Callable[[str], np.random.Generator]
# Beside a cell's measures, the array with the time that each took on each draw. It alone varies from run to run.
SECONDS = "seconds"
# A block's memory, for each entry of a draw's N × max(T, N) array: a judgement. It limits the number of threads.
BYTES_PER_ENTRY = 100


class RaisedError(ValueError):
    """A user's function raised the exception that is this one's cause."""


class WrongReturnError(ValueError):
    """A user's function returned what it may not, such as a p-value that is NaN."""


def stream(seed: int, *labels: object) -> np.random.Generator:
    """A generator that depends on the master seed and the labels, and on nothing else."""
    digest = hashlib.sha256(json.dumps(labels, sort_keys=True).encode()).digest()
    sequence = np.random.SeedSequence(seed, spawn_key=np.frombuffer(digest, "<u4").tolist())
    return np.random.Generator(np.random.SFC64(sequence))


@dataclass
class Panels:
    """A stack of draws: X_0 as (draws, 1, N), and the differences as (draws, T, N)."""

    start: np.ndarray
    differences: np.ndarray
    _levels: np.ndarray | None = None
    # The true relations of a draw, where those are known.
    vectors: Callable[[int], np.ndarray | None] = lambda draw: None
    # What a user's process said of its one draw: a rank and true values, or an error.
    stated: Spec | None = None

    @classmethod
    def of(cls, levels: np.ndarray) -> "Panels":
        return cls(levels[:, :1], np.diff(levels, axis=1), levels)

    def first(self, draws: int) -> "Panels":
        levels = None if self._levels is None else self._levels[:draws]
        return replace(self, start=self.start[:draws], differences=self.differences[:draws], _levels=levels)

    @property
    def levels(self) -> np.ndarray:
        """X_0 … X_T. In Python 3.11 a cached_property would make the threads take turns."""
        if self._levels is None:
            self._levels = np.concatenate([self.start, self.differences], axis=1).cumsum(axis=1)
        return self._levels


class Source(ABC):
    """A process, for N series and T differences."""

    threaded = True  # whether threads may draw it side by side
    block = 1  # how many draws one stream makes
    order: int | None = None  # as a VAR, where that is known

    def __init__(self, spec: Spec, n: int, t: int) -> None:
        self.spec = spec
        self.n = n
        self.t = t

    @property
    def rank(self) -> int | None:
        """The true number of relations, where that is known before any draw."""
        return None

    @abstractmethod
    def check(self) -> None:
        """Raise ValueError if the process cannot be drawn."""

    @abstractmethod
    def draw(self, draws: int, rng: np.random.Generator) -> Panels: ...

    def vet(self, panels: Panels) -> None:  # noqa: B027 (most have nothing to do)
        """Raise ValueError if these draws have no canonical correlations."""

    @abstractmethod
    def seconds(self) -> float:
        """A rough cost of a draw on one core. It sizes shards, and never affects a draw."""


@dataclass(frozen=True)
class Measure(ABC):
    """What a test needs of each draw: one row of an array. Tests that ask for the same name share it."""

    of: ClassVar[str]
    built_in: ClassVar[bool] = True

    def settings(self) -> Spec:
        return {"of": self.of, **asdict(self)}

    @cached_property
    def name(self) -> str:
        """The name of the array in a shard. It seeds the measure's stream, so a released one cannot change."""
        return ",".join(f"{key}={value}" for key, value in self.settings().items())

    def merged(self, other: Any) -> Self:
        """One measure that serves this and another of the same name."""
        return self

    def keeping(self, keep: Sequence[str], n: int) -> Self:
        """This measure, with what an experiment's ``keep`` adds to it."""
        return self

    @abstractmethod
    def seconds(self, n: int, t: int) -> float:
        """A rough cost of measuring one draw, used like `Source.seconds`."""

    @classmethod
    def seconds_together(cls, measures: Sequence[Self], n: int, t: int) -> float:
        return sum(measure.seconds(n, t) for measure in measures)


class StackMeasure(Measure):
    """A measure that is taken on a block's draws at once, with a stream for the block."""

    needs_whole_block: ClassVar[bool] = False  # whether its first rows depend on how many there are

    @abstractmethod
    def take(self, panels: Panels, rng: np.random.Generator) -> np.ndarray: ...

    @classmethod
    def take_together(cls, measures: Sequence[Self], panels: Panels, streams: Streams) -> Arrays:
        """The arrays of several measures of this class. A subclass can let them share work."""
        return {measure.name: measure.take(panels, streams(measure.name)) for measure in measures}


class DrawMeasure(Measure):
    """A measure that is taken on one draw, with a stream for the draw, so a shard can end after any draw."""

    @abstractmethod
    def take(self, levels: np.ndarray, rng: np.random.Generator) -> Spec:
        """An answer, as `answers` describes it."""


@dataclass(frozen=True, eq=False)
class Cell:
    """A process at one point of the grid, with the measures that its tests need."""

    key: Spec  # its values on the grid
    process: Source
    measures: dict[str, Measure]
    counts_failures: bool = False
    counts_wrong_returns: bool = False  # whether such a draw is a failure too, and does not stop the run

    @property
    def n(self) -> int:
        return self.process.n

    @property
    def t(self) -> int:
        return self.process.t

    @cached_property
    def classes(self) -> dict[type[Measure], list[Any]]:
        """The measures, grouped by their class."""
        found: dict[type[Measure], list[Any]] = {}
        for measure in self.measures.values():
            found.setdefault(type(measure), []).append(measure)
        return found

    @property
    def draw_measures(self) -> list[DrawMeasure]:
        return [measure for measure in self.measures.values() if isinstance(measure, DrawMeasure)]

    @property
    def step(self) -> int:
        """The number of draws that is worth keeping in one shard."""
        return 1 if self.draw_measures else self.process.block

    @property
    def threaded(self) -> bool:
        """Whether threads help. Measures of single draws are mostly Python, in which they would only take turns."""
        return self.process.threaded and not self.draw_measures

    def seconds(self) -> float:
        costs = (kind.seconds_together(group, self.n, self.t) for kind, group in self.classes.items())
        return self.process.seconds() + sum(costs)

    def settings(self) -> Spec:
        """All that decides the cell's arrays, apart from the seed, the experiment's name and the code."""
        measures = {name: measure.settings() for name, measure in self.measures.items()}
        return {"key": self.key, "N": self.n, "T": self.t, "process": self.process.spec, "measures": measures}

    def failure(self, error: Exception) -> Spec:
        """The answer for a draw that raised, if such draws are counted."""
        if not self.counts_failures:
            raise error
        return answers.failure(error.__cause__ or error)


def in_words(key: Spec) -> str:
    return ", ".join(f"{name} = {value}" for name, value in key.items())


def simulate(
    seed: int,
    experiment: str,
    parts: Sequence[tuple[Cell, range]],
    done: Callable[[int], object] = lambda count: None,
) -> list[Arrays]:
    """For each cell and its draws, every measure with a row for each draw. ``done`` hears of finished draws."""
    tasks = (
        partial(_block, cell, wanted, partial(stream, seed, experiment, cell.key), done)
        for cell, draws in parts
        for wanted in blocks(draws, cell.process.block)
    )
    memory = max(BYTES_PER_ENTRY * cell.n * max(cell.t, cell.n) * cell.process.block for cell, _ in parts)
    found: list[Arrays] = []
    parallel.map_ordered(tasks, found.append, memory, threads=all(cell.threaded for cell, _ in parts))
    # The blocks come back in the order of the tasks, so each part takes the next few.
    pieces = iter(found)
    return [joined([next(pieces) for _ in blocks(draws, cell.process.block)]) for cell, draws in parts]


def blocks(draws: range, size: int) -> Iterator[range]:
    """The draws, cut at the multiples of a size."""
    for first in range(draws.start // size * size, draws.stop, size):
        yield range(max(first, draws.start), min(first + size, draws.stop))


def joined(pieces: Sequence[Arrays]) -> Arrays:
    return {name: np.concatenate([piece[name] for piece in pieces]) for name in pieces[0]}


def pace(seconds: np.ndarray) -> np.ndarray:
    """The mean of each column, without its slowest call, which may have loaded or compiled code."""
    means = []
    for column in seconds.T:
        quicker = column[column < column.max()]
        means.append(quicker.mean() if quicker.size else column[0])
    return np.array(means)


def _block(
    cell: Cell, draws: range, streams: Callable[..., np.random.Generator], done: Callable[[int], object]
) -> Arrays:
    """Draw one block, and measure the wanted ``draws``, which all lie in it."""
    block = draws.start // cell.process.block
    first_draw = block * cell.process.block
    rows = range(draws.start - first_draw, draws.stop - first_draw)
    with _naming(cell, first_draw):
        panels = _panels(cell, streams(block))
        if any(kind.built_in for kind in cell.classes):
            cell.process.vet(panels)
        arrays, seconds = _measure_stack(cell, panels, rows, partial(streams, block))

    if cell.draw_measures:
        by_draw = []
        for row, draw in zip(rows, draws, strict=True):
            with _naming(cell, draw):
                by_draw.append(list(_measure_draw(cell, panels, row, partial(streams, "test", draw))))
            done(1)
        for measure, column in zip(cell.draw_measures, zip(*by_draw, strict=True), strict=True):
            arrays[measure.name] = answers.stored(answer for answer, _ in column)
            seconds[measure.name] = np.array([spent for _, spent in column])
    else:
        done(len(draws))

    times = np.reshape([seconds[name] for name in cell.measures], (-1, len(draws))).T
    return {name: arrays[name] for name in cell.measures} | {SECONDS: times}


@contextmanager
def _naming(cell: Cell, draw: int) -> Iterator[None]:
    """Start the message of any ValueError with the cell and the draw."""
    try:
        yield
    except ValueError as error:
        raise ValueError(f"cell {in_words(cell.key)}, draw {draw}: {error}") from error.__cause__ or error


def _panels(cell: Cell, rng: np.random.Generator) -> Panels:
    try:
        return cell.process.draw(cell.process.block, rng)
    except RaisedError as error:
        # Random walks stand in, so that every array has a row for the draw. No result reads it.
        walks = rng.standard_normal((1, cell.t, cell.n))
        return Panels(np.zeros((1, 1, cell.n)), walks, stated=cell.failure(error))


def _measure_stack(cell: Cell, panels: Panels, rows: range, streams: Streams) -> tuple[Arrays, Arrays]:
    """The stack measures on these rows of a block, and the seconds that each took on a draw."""
    arrays: Arrays = {}
    seconds: Arrays = {}
    for kind, group in cell.classes.items():
        if issubclass(kind, StackMeasure):
            # The rows before the wanted ones are measured too, as they move the measure's stream.
            stack = panels if kind.needs_whole_block else panels.first(rows.stop)
            found, spent = _timed(kind.take_together, group, stack, streams)
            for name, array in found.items():
                arrays[name] = array[rows.start : rows.stop]
                seconds[name] = np.full(len(rows), spent / len(stack.start))
    return arrays, seconds


def _measure_draw(
    cell: Cell, panels: Panels, row: int, new_stream: Callable[[], np.random.Generator]
) -> Iterator[tuple[Spec, float]]:
    """The answer of each draw measure on one row of a block, with its time."""
    for measure in cell.draw_measures:
        if panels.stated and answers.ERROR in panels.stated:  # the process raised
            yield panels.stated, 0
            continue
        try:
            # Each measure gets its own copy of the draw's stream, so none depends on another.
            answer, seconds = _timed(measure.take, panels.levels[row], new_stream())
        except (RaisedError, np.linalg.LinAlgError) as error:
            yield cell.failure(error), 0
        except WrongReturnError as error:
            if not cell.counts_wrong_returns:
                raise
            yield cell.failure(error), 0
        else:
            yield answers.scored(answer, partial(panels.vectors, row)), seconds


def _timed(function: Callable[..., Any], *arguments: Any) -> tuple[Any, float]:
    """A call's result and its seconds. They are the clock's, as a user's function may wait for another program."""
    started = time.perf_counter()
    result = function(*arguments)
    return result, time.perf_counter() - started
