"""Shard files: NumPy archives of arrays, with a JSON header that says what they hold."""

import json
import zipfile
from pathlib import Path
from typing import Any

import numpy as np

from pipeline.files import atomic

# Raise this with any change of layout, and teach ``read`` to migrate the older ones.
FORMAT = 1


class DamagedShardError(ValueError):
    """The file is cut short, corrupt, or no shard at all."""


def write(path: str | Path, header: dict[str, Any], arrays: dict[str, Any]) -> None:
    with atomic(path) as scratch, scratch.open("wb") as file:
        np.savez(file, header=json.dumps({"format": FORMAT, **header}), **arrays)


def read(path: str | Path) -> tuple[dict[str, Any], dict[str, np.ndarray]]:
    """The header and the arrays. Every array is read here, so every checksum is checked."""
    try:
        with Path(path).open("rb") as file, np.load(file) as archive:
            arrays = dict(archive)
        header = json.loads(str(arrays.pop("header")))
    except (zipfile.BadZipFile, EOFError, KeyError, NotImplementedError, OSError, ValueError) as error:
        raise DamagedShardError(f"{path} is damaged ({error}). Delete it and run again.") from error
    if header["format"] > FORMAT:
        raise ValueError(f"{path} has format {header['format']}, which needs a newer hdcoint than this one.")
    return header, arrays
