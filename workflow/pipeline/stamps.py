"""A stamp says which recipe made a job's outputs: ``python -m pipeline.stamps RECIPE OUTPUT …`` writes one.

Stamps are kept with the results, so they need neither Snakemake's metadata nor modification times.
"""

import sys
from collections.abc import Sequence
from pathlib import Path

from pipeline import digests
from pipeline.files import read_json, write_json


def _path(outputs: Sequence[str]) -> Path:
    top, scale, *rest = Path(f"{outputs[0]}.json").parts
    return Path(top, scale, "stamps", *rest)


def _stamp(recipe: str, outputs: Sequence[str]) -> dict[str, str]:
    """Jupyter saves a notebook that is only read, so there the content does not count."""
    present = (path for path in map(Path, outputs) if path.is_file() and path.suffix != ".ipynb")
    return {"recipe": recipe} | {path.name: digests.of_file(path) for path in present}


def write(recipe: str, *outputs: str) -> None:
    write_json(_path(outputs), _stamp(recipe, outputs))


def stale(recipe: str, *outputs: str) -> bool:
    """Whether any output is there that this recipe did not make."""
    if not any(Path(output).exists() for output in outputs):
        return False
    try:
        return not _stamp(recipe, outputs).items() <= read_json(_path(outputs)).items()
    except (OSError, ValueError):
        return True


if __name__ == "__main__":
    write(*sys.argv[1:])
