"""The shards of each experiment in a run: their paths, and which job makes them."""

from functools import cache
from pathlib import Path
from typing import TypeVar

from pipeline.cache import digests
from pipeline.files import read_json, write_json
from pipeline.layout import Layout
from pipeline.simulation import own_code, plan

# An experiment of a quick run is small up to this cost, which is a judgement.
SMALL_SECONDS = 10

Planned = TypeVar("Planned")


def _in_quick_league(layout: Layout, name: str) -> bool:
    return layout.scale == "quick" and name not in layout.config["experiments"]


def timing(layout: Layout, name: str) -> str | None:
    """The file that says how long the user's functions take, if the experiment has any."""
    experiment = layout.experiment(name)
    # A quick league has so few draws that timing them would double its cost.
    if not own_code.files(experiment) or _in_quick_league(layout, name):
        return None
    digest = digests.of_data(plan.code(experiment), [cell.settings() for cell in experiment.cells])
    return f"{layout.root}/timings/{name}/{digest}.json"


@cache
def tasks(layout: Layout, name: str) -> dict[str, plan.Task]:
    """The shards of an experiment, by path. Its timing and its placebos' panels must exist by now."""
    timed = []
    timing_file = timing(layout, name)
    if timing_file is not None:
        if not Path(timing_file).exists():
            raise ValueError(f"The code of {name} changed during the run. Run again.")
        timed = read_json(timing_file)
    by_digest = plan.shards(
        layout.experiment(name),
        layout.config["seed"],
        layout.config["shard_seconds"],
        timed,
        _panel_checksums(layout, name),
        _finished(_finished_file(layout, name)),
    )
    return {f"{layout.root}/shards/{name}/{digest}.npz": task for digest, task in by_digest.items()}


def is_small(layout: Layout, name: str) -> bool:
    """Whether an experiment is so cheap that `collect` simulates it, every time that it runs.

    A job of its own would spend most of its time loading libraries. The cost of a user's functions is not known in advance.
    """
    experiment = layout.experiment(name)
    if layout.scale == "paper" or own_code.files(experiment):
        return False
    seconds = experiment.reps * sum(cell.seconds() for cell in experiment.cells)
    return seconds <= min(SMALL_SECONDS, layout.config["shard_seconds"])


def has_own_jobs(layout: Layout, name: str) -> bool:
    """Whether each shard has a `simulate` job. If not, the job that merges the shards simulates them."""
    return not _in_quick_league(layout, name) and not is_small(layout, name)


def planned(by_path: dict[str, Planned], path: str) -> Planned:
    if path not in by_path:
        raise ValueError(f"{path} is no longer planned: the code changed during the run. Run again.")
    return by_path[path]


def note_finished(layout: Layout, name: str) -> None:
    """Record that a run ended at this number of draws, so that a later run with more keeps these shards.

    That leaves the plan for the present number as it is, so other jobs may read it meanwhile.
    """
    file = _finished_file(layout, name)
    ends = _finished(file)
    reps = layout.experiment(name).reps
    if reps > max(ends, default=0):
        write_json(file, [*ends, reps])


def _finished_file(layout: Layout, name: str) -> Path:
    """The file that lists the numbers of draws at which runs of these same cells have ended."""
    experiment = layout.experiment(name)
    digest = digests.of_data(
        plan.code(experiment),
        [cell.settings() for cell in experiment.cells],
        _panel_checksums(layout, name),
        layout.config["seed"],
        layout.config["shard_seconds"],
    )
    return layout.root / f"timings/{name}/reps-{digest}.json"


def _finished(file: Path) -> list[int]:
    return read_json(file) if file.exists() else []


def _panel_checksums(layout: Layout, name: str) -> str:
    files = [Path(layout.panel_checksum(dataset)) for dataset in layout.placebos([name])]
    return "".join(file.read_text("ascii") for file in files)
