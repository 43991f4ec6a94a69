"""Get a raw data file: from data/raw, else from the mirror, else from its pinned address.

A receipt records how that went, so that the run can go on without a source that is not to be had.
"""

import os
import shutil
from pathlib import Path
from typing import Any

from papers.catalogue import DOWNLOADS, Download
from pipeline import digests
from pipeline.files import atomic, read_json

RAW = Path("data/raw")


class ChecksumError(ValueError):
    pass


def verify(path: Path, source: Download, origin: object) -> None:
    if (found := digests.of_file(path)) != source.sha256:
        raise ChecksumError(
            f"Wrong checksum for {origin}: SHA-256 is {found}, not {source.sha256}. "
            "It was not used. If it is a local file, delete or replace it, and run again."
        )


def fetch(source: Download, raw: Path = RAW) -> Path:
    from pipeline import transfer  # slow to load

    target, mirror = raw / source.file, os.environ.get("HDCOINT_DATA_MIRROR")
    if target.exists():
        verify(target, source, target)
        return target
    with atomic(target) as scratch:
        if mirror and (copy := Path(mirror) / source.file).is_file():
            verify(shutil.copyfile(copy, scratch), source, copy)
        else:
            scratch.write_bytes(transfer.get(source.url))
            verify(scratch, source, source.url)
    return target


def checked(name: str) -> Path:
    """The raw file, which an earlier rule has fetched if it could."""
    source = DOWNLOADS[name]
    if not (path := RAW / source.file).exists():
        raise ValueError(advice(name))
    verify(path, source, path)
    return path


def receipt(name: str) -> str:
    return f"{RAW}/receipts/{name}.json"


def state(name: str) -> dict[str, Any]:
    """The receipt of the file as it is now."""
    path, sha256 = RAW / DOWNLOADS[name].file, DOWNLOADS[name].sha256
    return {"stamp": [path.stat().st_size, path.stat().st_mtime_ns, sha256] if path.exists() else None}


def last(name: str) -> dict[str, Any]:
    try:
        return read_json(receipt(name))
    except (OSError, ValueError):
        return {}


def failed(name: str) -> bool:
    return "error" in last(name)


def present(name: str) -> bool:
    return bool(state(name)["stamp"])


def due(name: str) -> bool:
    """Whether the file is missing, or has changed since it was checked."""
    return not present(name) or last(name) != state(name)


def advice(name: str) -> str:
    source = DOWNLOADS[name]
    return (
        f"Data set {name} is missing: {source.url} {last(name).get('error', 'has not been downloaded')}. Put the file at "
        f"{RAW / source.file}, or set HDCOINT_DATA_MIRROR to a folder that holds it, and run again."
    )
