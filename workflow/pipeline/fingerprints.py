"""Decide whether a job's outputs are current, without Snakemake's metadata or any modification time.

A finished job leaves a stamp with the results: its recipe, and the checksums of its inputs and outputs.
It is current while all of these stay as they were. A fingerprint tells Snakemake so. That is a small input
file, which is written anew for a job that is not current, and is marked ancient for one that is.
"""

import time
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from pipeline import digests
from pipeline.files import read_json, write_json
from pipeline.layout import Layout

# Fingerprints decide nothing by themselves, so a dry run may write them, and they may be lost.
FOLDER = Path(".snakemake/hdcoint")


@dataclass(frozen=True)
class Fingerprint:
    root: Path  # of the results
    job: str
    recipe: str
    essential: tuple[str, ...] = ()  # outputs without which it is not current

    @property
    def stamp(self) -> Path:
        return self.root / f"stamps/{self.job}.json"

    def current(self) -> bool:
        """Any other file that is gone does not count, as Snakemake makes it again when it is needed."""
        if not all(Path(path).exists() for path in self.essential):
            return False
        try:
            stamp = read_json(self.stamp)
        except (OSError, ValueError):
            return False
        files = {self.root / name: checksum for name, checksum in stamp["files"].items()}
        return (stamp["scale"], stamp["recipe"]) == (self.root.name, self.recipe) and all(
            digests.of_file(path) == checksum for path, checksum in files.items() if path.exists()
        )

    def file(self, renew: bool) -> str:
        path = FOLDER / f"{self.job}-{digests.of_data(self.root, self.recipe)}.json"
        if renew or not path.exists():
            self._write(path)
        return str(path)

    @cache  # noqa: B019 (once in a process, so never under a job that is running)
    def _write(self, path: Path) -> None:
        # Snakemake ignores a newer input whose content is the same, so the time is part of it.
        write_json(path, {"job": self.job, "recipe": self.recipe, "written": time.time()})


def stamp(layout: Layout, inputs: Sequence[str], outputs: Sequence[str], sources_at_start: str) -> bool:
    """Stamp a job that has a fingerprint. Return False if an edit during the run leaves its recipe in doubt."""
    for given in (read_json(path) for path in inputs if Path(path).is_relative_to(FOLDER)):
        target = Fingerprint(layout.root, given["job"], given["recipe"]).stamp
        if sources(layout) != sources_at_start:
            target.unlink(missing_ok=True)
            return False
        # Jupyter saves a notebook that is only read, so there the content does not count.
        paths = [
            p
            for p in map(Path, [*inputs, *outputs])
            if p.is_relative_to(layout.root) and p.suffix != ".ipynb"
        ]
        files = {path.relative_to(layout.root).as_posix(): digests.of_file(path) for path in paths}
        write_json(target, {"scale": layout.scale, "recipe": given["recipe"], "files": files})
    return True


def sources(layout: Layout) -> str:
    """A digest of when the code and the user's data were last written. Even an edit that was undone changes it."""
    data = [layout.user_file(name) for name, spec in layout.config["datasets"].items() if "path" in spec]
    paths = [*digests.project_files(), *data, *(file for path in data for file in sorted(path.glob("*")))]
    return digests.of_data([path.stat().st_mtime_ns for path in paths if path.is_file()])
