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

# At quick scale, an experiment gets the most of these numbers of draws that it can make in about this many seconds.
QUICK_DRAWS = (1000, 500, 200, 100, 50, 20)
QUICK_SECONDS = 1.5
# The most draws at quick scale for a data set's p-values.
QUICK_BOOTSTRAP = 499
# The most draws at quick scale for an ensemble, or for PANIC.
QUICK_OTHER = 2000
# An ensemble is drawn in blocks of this size, a job each.
ENSEMBLE_BLOCK = 100_000

# A cell, with the first of some draws and the end, which is not among them.
Part = tuple[Cell, int, int]


@dataclass(frozen=True)
class Task:
    """The work of one shard."""

    seed: int
    experiment: str
    code: str  # a digest of the code and the data behind the draws
    parts: list[Part]
    seconds: float

    def header(self) -> Spec:
        parts = [(cell.settings() | {"step": 1}, first, end) for cell, first, end in self.parts]
        return {"seed": self.seed, "experiment": self.experiment, "code": self.code, "parts": parts}

    def run(self) -> tuple[Spec, Arrays]:
        """The shard's header and arrays. The arrays of part i are named ``i/<measure>``."""
        started = time.process_time()
        wanted = [(cell, range(first, end)) for cell, first, end in self.parts]
        paces = []
        arrays: Arrays = {}
        for index, measured in enumerate(simulation.simulate(self.seed, self.experiment, wanted)):
            paces.append(simulation.pace(measured.pop(simulation.SECONDS)).tolist())
            arrays |= {f"{index}/{name}": array for name, array in measured.items()}
        times = {"cpu_seconds": time.process_time() - started, "paces": paces}
        return self.header() | times, arrays


def replications(experiment: Experiment, scale: str) -> int:
    """The number of draws. The quick scale lowers it, and never raises it."""
    if scale == "paper":
        return experiment.reps
    quick = experiment.quick_reps or _affordable(experiment)
    return min(experiment.reps, max(quick, experiment.least_reps))


def _affordable(experiment: Experiment) -> int:
    fewest = QUICK_DRAWS[-1]
    if own_code.files(experiment):
        return fewest  # Only a timing could tell their cost, and that varies from run to run.
    most = QUICK_SECONDS / sum(cell.seconds() for cell in experiment.cells)
    return next((reps for reps in QUICK_DRAWS if reps <= most), fewest)


def lowered(reps: int, scale: str, most: int = QUICK_OTHER) -> int:
    return reps if scale == "paper" else min(reps, most)


def code(experiment: Experiment) -> str:
    """A digest of the code that makes the experiment's draws, the user's included."""
    classes = {each for cell in experiment.cells for each in (type(cell.process), *cell.classes)}
    ours = digests.of_code(*sorted({each.__module__ for each in classes}))
    return digests.of_data(ours, *map(digests.of_user_code, own_code.files(experiment)))


def shards(
    experiment: Experiment,
    seed: int,
    budget: float,
    timed: Sequence[float] = (),
    data: str = "",
    finished: Sequence[int] = (),
) -> dict[str, Task]:
    """The experiment's tasks, by digest. Each costs about ``budget`` seconds.

    ``timed`` has, for each cell, the seconds that the user's functions take on a draw. ``data`` is a digest of the data
    sets behind the placebos. ``finished`` has the rising numbers of draws at which earlier runs ended. The draws between
    two of them are cut as they were then, so their shards serve again.
    """
    own_costs = timed or [0] * len(experiment.cells)
    costs = [cell.seconds() + own for cell, own in zip(experiment.cells, own_costs, strict=True)]
    ends = [0, *finished, max([experiment.reps, *finished])]
    digest = code(experiment) + data
    tasks = {}
    for start, stop in itertools.pairwise(ends):
        for parts, seconds in _packed(experiment.cells, costs, range(start, stop), budget):
            if any(first < experiment.reps for _, first, _ in parts):
                task = Task(seed, experiment.name, digest, parts, seconds)
                tasks[digests.of_data(task.header())] = task
    return tasks


def _packed(
    cells: list[Cell], costs: list[float], draws: range, budget: float
) -> Iterator[tuple[list[Part], float]]:
    """Yield parts that together cost about the budget, with that cost. A part ends at a multiple of its cell's step."""
    parts: list[Part] = []
    spent = 0.0
    for cell, cost in zip(cells, costs, strict=True):
        step_cost = cost * cell.step
        first = draws.start
        while first < draws.stop:
            if parts and budget - spent < step_cost:
                yield parts, spent
                parts = []
                spent = 0
            if cost:
                steps = max(1, int((budget - spent) / step_cost))
                end = min(draws.stop, (first // cell.step + steps) * cell.step)
            else:
                end = draws.stop
            parts.append((cell, first, end))
            spent += (end - first) * cost
            first = end
    yield parts, spent


def ensemble_shards(config: Spec, name: str, scale: str) -> dict[str, Spec]:
    """The settings of each block of an ensemble's draws, by digest."""
    ensemble = config["ensembles"][name]
    reps = lowered(ensemble["reps"], scale)
    code = digests.of_code("hdcoint.distributions.ensembles", "hdcoint.experiments.engine.simulation")
    shared = ensemble | {"seed": config["seed"], "name": name, "code": code}
    tasks = {}
    for block, done in enumerate(range(0, reps, ENSEMBLE_BLOCK)):
        task = shared | {"block": block, "reps": min(ENSEMBLE_BLOCK, reps - done)}
        tasks[digests.of_data(task)] = task
    return tasks
