"""Run a whole experiment on every core: on threads where they help, and otherwise in processes."""

import math
import pickle
import time
from collections import deque
from collections.abc import Callable
from contextlib import chdir
from pathlib import Path

from hdcoint.experiments import Spec
from hdcoint.experiments.engine import simulation
from hdcoint.experiments.engine.simulation import Arrays, Cell, StackMeasure
from hdcoint.experiments.spec import design
from hdcoint.experiments.spec.design import Experiment
from hdcoint.experiments.user import own
from hdcoint.runtime import parallel

# A process takes about a second to start, so it needs this many seconds of work left to pay.
WORTH_PROCESSES = 4
# The draws are cut into about this many parts for each core.
PARTS = 32


def simulate(seed: int, experiment: Experiment, spec: Spec, done: Callable[[int], object]) -> list[Arrays]:
    """The arrays of each cell. ``spec`` is the experiment as written, from which a process builds its own."""
    cells, draws, cores = experiment.cells, range(experiment.reps), parallel.cores()
    if cores == 1 or all(cell.threaded for cell in cells) or not _portable(experiment, spec):
        return simulation.simulate(seed, experiment.name, [(cell, draws) for cell in cells], done)

    size = len(cells) * len(draws) / (PARTS * cores)
    waiting = deque(
        (index, part)
        for index, cell in enumerate(cells)
        for part in simulation.blocks(draws, _unit(cell) * math.ceil(size / _unit(cell)))
    )
    found: list[list[Arrays]] = [[] for _ in cells]
    # Seconds a draw, in the last two parts. The quicker counts, as a first call may load or compile code.
    paces = deque([0.0], maxlen=2)
    while waiting and min(paces) * sum(len(part) for _, part in waiting) < WORTH_PROCESSES:
        (index, part), started = waiting.popleft(), time.perf_counter()
        found[index] += simulation.simulate(seed, experiment.name, [(cells[index], part)], done)
        paces.append((time.perf_counter() - started) / len(part))
    if waiting:
        import joblib

        with joblib.parallel_config("loky", inner_max_num_threads=1, idle_worker_timeout=10):
            pool = joblib.Parallel(cores, return_as="generator", max_nbytes=None)
            calls = (
                joblib.delayed(_part)(Path.cwd(), seed, experiment.name, spec, *each) for each in waiting
            )
            for (index, part), arrays in zip(waiting, pool(calls), strict=True):
                found[index].append(
                    dict(zip([*cells[index].measures, simulation.SECONDS], arrays.values(), strict=True))
                )
                done(len(part))
    return list(map(simulation.joined, found))


def _unit(cell: Cell) -> int:
    """Each part of a block repeats the whole block's stack measures, so blocks stay whole where those are slow."""
    seconds = sum(
        each.seconds(cell.n, cell.t) for each in cell.measures.values() if isinstance(each, StackMeasure)
    )
    return cell.process.block if seconds * cell.process.block > 0.05 else cell.step


def _portable(experiment: Experiment, spec: Spec) -> bool:
    """A callable may hold state, of which another process would only have a copy."""
    if any(function.path is None for cell in experiment.cells for function in own.functions(cell)):
        return False
    try:
        pickle.dumps(spec)
    except (pickle.PicklingError, AttributeError, TypeError):  # a function's options may be any objects
        return False
    return True


def _part(folder: Path, seed: int, name: str, spec: Spec, index: int, draws: range) -> Arrays:
    with chdir(folder):  # the process may be left from an earlier run, in another folder
        return simulation.simulate(
            seed, name, [(design.experiment(name, spec, check=False).cells[index], draws)]
        )[0]
