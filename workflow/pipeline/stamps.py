"""A stamp says which recipe made a job's outputs.

Stamps are kept with the results, so they need neither Snakemake's metadata nor modification times.
``python -m pipeline.stamps RESOLVED_CONFIG SOURCES RECIPE OUTPUT …`` writes one, unless the sources were edited meanwhile.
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
    return {"recipe": recipe} | {path.as_posix(): digests.of_file(path) for path in present}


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


def sources(config: dict) -> str:
    """A digest of when the code and the user's data were last written. Even an edit that was undone changes it."""
    data = [Path(spec["path"]).expanduser() for spec in config["datasets"].values() if "path" in spec]
    paths = [*digests.project_files(), *data, *(file for path in data for file in sorted(path.glob("*")))]
    return digests.of_data([path.stat().st_mtime_ns for path in paths if path.is_file()])


if __name__ == "__main__":
    resolved, at_start, *arguments = sys.argv[1:]
    if sources(read_json(resolved)) == at_start:
        write(*arguments)
    else:
        _path(arguments[1:]).unlink(missing_ok=True)
        print(
            f"Code or data changed during the run, so the next run makes {arguments[1]} again.",
            file=sys.stderr,
        )
