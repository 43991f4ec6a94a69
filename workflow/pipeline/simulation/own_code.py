"""The user's functions in an experiment: their files, and how long they take."""

import time
from dataclasses import replace
from pathlib import Path

from hdcoint.experiments.engine import simulation
from hdcoint.experiments.engine.simulation import Cell
from hdcoint.experiments.spec.design import Experiment
from hdcoint.experiments.user.own import OwnAnswer, functions

# A timing doubles its draws until it lasts this many seconds, or has this many draws.
LONG_ENOUGH = 0.05
MOST_DRAWS = 64
# A call that takes this many seconds is not repeated.
SLOW = 30


def files(experiment: Experiment) -> list[Path]:
    paths = {function.path for cell in experiment.cells for function in functions(cell) if function.path}
    return sorted(paths)


def seconds(experiment: Experiment, seed: int) -> list[float]:
    """For each cell, the time that the functions take on a draw. It is the clock's, as they may wait or run programs."""
    return [_seconds_a_draw(experiment, cell, seed) for cell in experiment.cells]


def _seconds_a_draw(experiment: Experiment, whole: Cell, seed: int) -> float:
    own_measures = {measure.name: measure for measure in whole.classes.get(OwnAnswer, [])}
    cell = replace(whole, measures=own_measures)
    if not any(functions(cell)):
        return 0

    def timed(draws: int) -> float:
        started = time.perf_counter()
        simulation.simulate(seed, experiment.name, [(cell, range(draws))])
        return time.perf_counter() - started

    # A cell's first call may also pay for imports, compilation or a table that the function keeps.
    first_call = timed(1)
    if first_call >= SLOW:
        return first_call
    draws = 1
    spent = timed(draws)
    while spent < LONG_ENOUGH and 2 * draws <= min(MOST_DRAWS, experiment.reps):
        draws *= 2
        spent = timed(draws)
    return spent / draws
