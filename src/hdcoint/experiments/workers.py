"""Run a whole experiment on every core: on threads where they help, and otherwise in processes."""

import math
import pickle
import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import chdir
from pathlib import Path

from hdcoint.experiments import Spec
from hdcoint.experiments.engine import simulation
from hdcoint.experiments.engine.simulation import Arrays, Cell, StackMeasure
from hdcoint.experiments.spec import design
from hdcoint.experiments.spec.design import Experiment
from hdcoint.experiments.user import own
from hdcoint.runtime import parallel

# The numbers here are judgements. They decide where a draw is made, and never what it is.
# A process takes about a second to start, so it needs this many seconds of work left to pay.
WORTH_PROCESSES = 4
# The draws are cut into about this many parts for each core.
PARTS = 32
# A block is not cut if its stack measures cost more than this many seconds.
SLOW_BLOCK = 0.05
# An idle process waits this many seconds for another experiment before it ends.
IDLE_SECONDS = 10

# The index of a cell, and some of its draws.
Part = tuple[int, range]


def simulate(seed: int, experiment: Experiment, spec: Spec, done: Callable[[int], object]) -> list[Arrays]:
    """The arrays of each cell. ``spec`` is the experiment as written, from which a process builds its own."""
    cells = experiment.cells
    cores = parallel.cores()
    if cores == 1 or all(cell.threaded for cell in cells) or not _portable(experiment, spec):
        whole = [(cell, range(experiment.reps)) for cell in cells]
        return simulation.simulate(seed, experiment.name, whole, done)

    # Parts run in this process until their pace shows that further processes would pay.
    waiting = deque(_parts(experiment, cores))
    pieces: list[list[Arrays]] = [[] for _ in cells]
    # Seconds a draw, in the last two parts. The quicker counts, as a first call may load or compile code.
    paces = deque([0.0], maxlen=2)
    while waiting:
        draws_left = sum(len(draws) for _, draws in waiting)
        if min(paces) * draws_left >= WORTH_PROCESSES:
            break
        index, draws = waiting.popleft()
        started = time.perf_counter()
        pieces[index] += simulation.simulate(seed, experiment.name, [(cells[index], draws)], done)
        paces.append((time.perf_counter() - started) / len(draws))

    if waiting:
        import joblib

        with joblib.parallel_config("loky", inner_max_num_threads=1, idle_worker_timeout=IDLE_SECONDS):
            pool = joblib.Parallel(cores, return_as="generator", max_nbytes=None)
            call = joblib.delayed(_simulate_part)
            calls = (call(Path.cwd(), seed, experiment.name, spec, *part) for part in waiting)
            for (index, draws), arrays in zip(waiting, pool(calls), strict=True):
                pieces[index].append(_renamed(arrays, cells[index]))
                done(len(draws))
    return [simulation.joined(of_cell) for of_cell in pieces]


def _parts(experiment: Experiment, cores: int) -> Iterator[Part]:
    wanted_size = len(experiment.cells) * experiment.reps / (PARTS * cores)
    for index, cell in enumerate(experiment.cells):
        unit = _unit(cell)
        size = unit * math.ceil(wanted_size / unit)
        for draws in simulation.blocks(range(experiment.reps), size):
            yield index, draws


def _unit(cell: Cell) -> int:
    """The number of draws of which a part holds a multiple.

    Each part of a block repeats the whole block's stack measures, so blocks stay whole where those are slow.
    """
    stacked = [measure for measure in cell.measures.values() if isinstance(measure, StackMeasure)]
    seconds = sum(measure.seconds(cell.n, cell.t) for measure in stacked)
    return cell.process.block if seconds * cell.process.block > SLOW_BLOCK else cell.step


def _renamed(arrays: Arrays, cell: Cell) -> Arrays:
    """Another process's arrays under this one's names, as the name of a user's measure can hold an object's id."""
    return dict(zip([*cell.measures, simulation.SECONDS], arrays.values(), strict=True))


def _portable(experiment: Experiment, spec: Spec) -> bool:
    """Whether other processes can run the experiment. They would have only a copy of a callable's state."""
    if any(function.path is None for cell in experiment.cells for function in own.functions(cell)):
        return False
    try:
        pickle.dumps(spec)
    except (pickle.PicklingError, AttributeError, TypeError):  # a function's options may be any objects
        return False
    return True


def _simulate_part(folder: Path, seed: int, name: str, spec: Spec, index: int, draws: range) -> Arrays:
    with chdir(folder):  # the process may be left from an earlier run, in another folder
        cell = design.experiment(name, spec, check=False).cells[index]
        return simulation.simulate(seed, name, [(cell, draws)])[0]
