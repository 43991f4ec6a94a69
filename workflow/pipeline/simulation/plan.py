"""Cut each experiment into shards of about equal cost, named by their content."""

import itertools
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from hdcoint.experiments import Spec
from hdcoint.experiments.engine import simulation
from hdcoint.experiments.engine.simulation import Arrays, Cell
from hdcoint.experiments.spec.design import Experiment
from pipeline.cache import digests
from pipeline.simulation import own_code

# At quick scale an experiment gets about this many seconds, within these numbers of draws.
QUICK_SECONDS = 1.5
QUICK_DRAWS = (1000, 500, 200, 100, 50, 20)
# The most draws at quick scale for a data set's p-values, and for an ensemble or PANIC.
QUICK_BOOTSTRAP, QUICK_OTHER = 499, 2000
# An ensemble is drawn in blocks of this size, a job each.
ENSEMBLE_BLOCK = 100_000


@dataclass(frozen=True)
class Task:
    """One shard. A part is a cell, with its first and its end draw."""

    seed: int
    experiment: str
    code: str
    parts: list[tuple[Cell, int, int]]
    seconds: float

    def header(self) -> Spec:
        parts = [(cell.settings() | {"step": 1}, first, end) for cell, first, end in self.parts]
        return {"seed": self.seed, "experiment": self.experiment, "code": self.code, "parts": parts}

    def run(self) -> tuple[Spec, Arrays]:
        """The shard's header and arrays. Those of part i are named ``i/<measure>``."""
        started = time.process_time()
        parts = [(cell, range(first, end)) for cell, first, end in self.parts]
        found = simulation.simulate(self.seed, self.experiment, parts)
        paces = [simulation.pace(part.pop(simulation.SECONDS)).tolist() for part in found]
        arrays = {
            f"{index}/{name}": array for index, part in enumerate(found) for name, array in part.items()
        }
        return self.header() | {"cpu_seconds": time.process_time() - started, "paces": paces}, arrays


def replications(experiment: Experiment, scale: str) -> int:
    """Quick scale lowers the number of draws, and never raises it."""
    if scale == "paper":
        return experiment.reps
    affordable = 0.0  # a timing varies from run to run, so it may not decide the numbers
    if not own_code.files(experiment):
        affordable = QUICK_SECONDS / sum(cell.seconds() for cell in experiment.cells)
    few = next((reps for reps in QUICK_DRAWS if reps <= affordable), QUICK_DRAWS[-1])
    return min(experiment.reps, max(experiment.quick_reps or few, experiment.least_reps))


def code(experiment: Experiment) -> str:
    """A digest of the code that makes the experiment's draws, the user's included."""
    kinds = {kind for cell in experiment.cells for kind in (type(cell.process), *cell.classes)}
    ours = digests.of_code(*sorted({kind.__module__ for kind in kinds}))
    return digests.of_data(ours, *map(digests.of_user_code, own_code.files(experiment)))


def shards(
    experiment: Experiment,
    seed: int,
    budget: float,
    timed: Sequence[float] = (),
    data: str = "",
    finished: Sequence[int] = (),
) -> dict[str, Task]:
    """The experiment's tasks by digest. ``timed`` has, for each cell, the user's functions' seconds a draw.

    ``data`` is a digest of the data sets behind its placebos. ``finished`` has the rising numbers of draws at which
    earlier runs ended. The draws between two of them are cut as they were then, so their shards serve again.
    """
    own = timed or [0] * len(experiment.cells)
    costs = [cell.seconds() + seconds for cell, seconds in zip(experiment.cells, own, strict=True)]
    ends, digest = [0, *finished, max([experiment.reps, *finished])], code(experiment) + data
    tasks = [
        Task(seed, experiment.name, digest, parts, seconds)
        for draws in itertools.starmap(range, itertools.pairwise(ends))
        for parts, seconds in _packed(experiment.cells, costs, draws, budget)
        if any(first < experiment.reps for _, first, _ in parts)
    ]
    return {digests.of_data(task.header()): task for task in tasks}


def _packed(
    cells: list[Cell], costs: list[float], draws: range, budget: float
) -> Iterator[tuple[list[tuple[Cell, int, int]], float]]:
    """Parts that together cost about the budget, with that cost."""
    parts: list[tuple[Cell, int, int]] = []
    spent = 0.0
    for cell, cost in zip(cells, costs, strict=True):
        first = draws.start
        while first < draws.stop:
            if budget - spent < cost * cell.step and parts:
                yield parts, spent
                parts, spent = [], 0
            steps = max(1, int((budget - spent) / (cost * cell.step))) if cost else draws.stop
            end = min(draws.stop, (first // cell.step + steps) * cell.step)
            parts.append((cell, first, end))
            first, spent = end, spent + (end - first) * cost
    yield parts, spent


def lowered(reps: int, scale: str, most: int = QUICK_OTHER) -> int:
    return reps if scale == "paper" else min(reps, most)


def ensemble_shards(config: Spec, name: str, scale: str) -> dict[str, Spec]:
    ensemble = config["ensembles"][name]
    reps = lowered(ensemble["reps"], scale)
    code = digests.of_code("hdcoint.distributions.ensembles", "hdcoint.experiments.engine.simulation")
    tasks = [
        ensemble
        | {
            "seed": config["seed"],
            "name": name,
            "code": code,
            "block": block,
            "reps": min(ENSEMBLE_BLOCK, reps - done),
        }
        for block, done in enumerate(range(0, reps, ENSEMBLE_BLOCK))
    ]
    return {digests.of_data(task): task for task in tasks}
