"""The user's functions in an experiment: their files, and how long they take."""

import time
from dataclasses import replace
from pathlib import Path

from hdcoint.experiments.engine import simulation
from hdcoint.experiments.engine.simulation import Cell
from hdcoint.experiments.spec.design import Experiment
from hdcoint.experiments.user.own import OwnAnswer, functions

# A timing doubles its draws until it lasts this many seconds, or has this many draws.
LONG_ENOUGH, MOST_DRAWS = 0.05, 64
# A call that takes this many seconds is not repeated.
SLOW = 30


def files(experiment: Experiment) -> list[Path]:
    return sorted(
        {function.path for cell in experiment.cells for function in functions(cell) if function.path}
    )


def seconds(experiment: Experiment, seed: int) -> list[float]:
    """For each cell, the time that they take on a draw. It is the clock's, as they may wait or run programs."""

    def timed(cell: Cell, draws: int) -> float:
        started = time.perf_counter()
        simulation.simulate(seed, experiment.name, [(cell, range(draws))])
        return time.perf_counter() - started

    found = []
    for whole in experiment.cells:
        cell = replace(
            whole, measures={measure.name: measure for measure in whole.classes.get(OwnAnswer, [])}
        )
        # A cell's first call may also pay for imports, compilation or a table that the function keeps.
        draws, spent = 1, timed(cell, 1)
        if spent < SLOW:
            while (spent := timed(cell, draws)) < LONG_ENOUGH and 2 * draws <= min(
                MOST_DRAWS, experiment.reps
            ):
                draws *= 2
        found.append(spent / draws if any(functions(cell)) else 0)
    return found
