"""Decide whether a job's outputs are current, without Snakemake's metadata or any modification time.

A finished job leaves a stamp with the results: its recipe, and the checksums of its inputs and outputs.
It is current while all of these stay as they were. A fingerprint tells Snakemake so. That is a small input
file, which is written anew for a job that is not current, and is marked ancient for one that is.
"""

import os
import time
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from pipeline.cache import digests
from pipeline.files import read_json, write_json
from pipeline.layout import Layout

# Fingerprints decide nothing by themselves, so a dry run may write them, and they may be lost.
FOLDER = Path(".snakemake/hdcoint")
SHARDS = ("shards/", "airy/shards/", "airy/parts/")


@dataclass(frozen=True)
class Fingerprint:
    root: Path  # of the results
    job: str
    recipe: str = ""  # without one, the job leaves no stamp

    @property
    def stamp(self) -> Path:
        return self.root / f"stamps/{self.job}.json"

    def current(self) -> bool:
        try:
            stamp = read_json(self.stamp)
            return stamp["recipe"] == self.recipe and stamp == self.record(stamp["files"])
        except (OSError, ValueError):
            return False

    def record(self, files: Iterable[str]) -> dict[str, object]:
        """What a stamp holds, for these files as they are now."""
        checksums = {name: digests.of_file(self.root / name) for name in files}
        return {"scale": self.root.name, "recipe": self.recipe, "files": checksums}

    def accept(self, file: str) -> None:
        """Record an output as it is now, after the workflow itself has changed it."""
        with suppress(OSError, ValueError):  # A job has no stamp if the code changed while it ran.
            stamp = read_json(self.stamp)
            name = Path(file).relative_to(self.root).as_posix()
            stamp["files"][name] = digests.of_file(Path(file))
            write_json(self.stamp, stamp)

    def file(self, renew: bool) -> str:
        """The path of the input file for Snakemake. With ``renew``, it is written anew, so that the job runs."""
        # Each has a folder of its own, as Snakemake may list a folder once, and miss a file that is written later.
        path = FOLDER / f"{self.job}-{digests.of_data(self.root, self.recipe)}/fingerprint.json"
        if renew or not path.exists():
            self._write(path)
        return str(path)

    @cache  # noqa: B019 (once in a process, so never under a job that is running)
    def _write(self, path: Path) -> None:
        # Snakemake ignores a newer input whose content is the same, so the time is part of it.
        write_json(path, {"job": self.job, "recipe": self.recipe, "written": time.time()})
        newest = _newest(self.root.parent)
        if newest > time.time():  # The results come from a machine whose clock is ahead.
            later = newest + 0.001
            os.utime(path, (later, later))


@cache
def _newest(results: Path) -> float:
    times = [0.0]
    for path in results.rglob("*.*"):
        with suppress(OSError):  # A live run may have just removed it.
            times.append(path.stat().st_mtime)
    return max(times)


def stamp(layout: Layout, inputs: Sequence[str], outputs: Sequence[str], sources_at_start: str) -> bool:
    """Stamp a job that has a recipe. Return False if an edit during the run leaves that recipe in doubt."""
    file = next((path for path in map(Path, inputs) if path.is_relative_to(FOLDER)), None)
    if file is None:
        return True
    file.touch()  # It may be dated ahead, and Snakemake refuses outputs that are older than an input.
    given = read_json(file)
    if not given["recipe"]:
        return True
    fingerprint = Fingerprint(layout.root, given["job"], given["recipe"])
    if sources(layout) != sources_at_start:
        fingerprint.stamp.unlink(missing_ok=True)
        return False
    write_json(fingerprint.stamp, fingerprint.record(_watched(layout, [*inputs, *outputs])))
    return True


def _watched(layout: Layout, files: Iterable[str]) -> list[str]:
    """The files whose checksums a stamp records.

    Shards are left out, as a recipe has their names. So are notebooks, which Jupyter saves even when they are only read.
    """
    results = [path for path in map(Path, files) if path.is_relative_to(layout.root) and path.is_file()]
    names = [path.relative_to(layout.root).as_posix() for path in results]
    return [name for name in names if not name.startswith(SHARDS) and not name.endswith(".ipynb")]


def sources(layout: Layout) -> str:
    """A digest of when the code and the user's data were last written. Even an edit that was undone changes it."""
    paths = digests.project_files()
    for name, spec in layout.config["datasets"].items():
        if "path" in spec:
            file_or_folder = layout.user_file(name)
            paths += [file_or_folder, *sorted(file_or_folder.glob("*"))]
    return digests.of_data([path.stat().st_mtime_ns for path in paths if path.is_file()])
