"""Get a raw data file: from data/raw, else from the mirror, else from its pinned address.

A receipt records how that went, so that the run can go on without a source that is not to be had.
"""

import os
import shutil
from pathlib import Path

from papers.catalogue import DOWNLOADS, Download
from pipeline.cache import digests
from pipeline.files import atomic, read_json
from pipeline.layout import Layout

RAW = Path("data/raw")


class ChecksumError(ValueError):
    pass


def verify(path: Path, source: Download, origin: object) -> None:
    found = digests.of_file(path)
    if found != source.sha256:
        raise ChecksumError(
            f"Wrong checksum for {origin}: SHA-256 is {found}, not {source.sha256}. "
            "It was not used. If it is a local file, delete or replace it, and run again."
        )


def fetch(source: Download, raw: Path = RAW) -> Path:
    from pipeline.datasets import transfer  # It is slow to load.

    target = raw / source.file
    if target.exists():
        verify(target, source, target)
        return target
    mirror = os.environ.get("HDCOINT_DATA_MIRROR")
    mirrored = Path(mirror, source.file) if mirror else None
    with atomic(target) as scratch:
        if mirrored is not None and mirrored.is_file():
            shutil.copyfile(mirrored, scratch)
            verify(scratch, source, mirrored)
        else:
            scratch.write_bytes(transfer.get(source.url, source.sha256))
            verify(scratch, source, source.url)
    return target


def present(name: str) -> bool:
    return (RAW / DOWNLOADS[name].file).exists()


def intact(name: str) -> bool:
    return digests.of_file(RAW / DOWNLOADS[name].file) == DOWNLOADS[name].sha256


def checked(layout: Layout, name: str) -> Path:
    """The raw file, which an earlier rule has fetched if it could."""
    if not present(name):
        raise ValueError(advice(layout, name))
    return fetch(DOWNLOADS[name])


def error(layout: Layout, name: str) -> str | None:
    """Why the last download failed, if it did."""
    try:
        return read_json(layout.receipt(name)).get("error")
    except (OSError, ValueError):
        return None


def advice(layout: Layout, name: str) -> str:
    source = DOWNLOADS[name]
    what_happened = error(layout, name) or "has not been downloaded"
    return (
        f"Data set {name} is missing: {source.url} {what_happened}. Put the file at "
        f"{RAW / source.file}, or set HDCOINT_DATA_MIRROR to a folder that holds it, and run again."
    )
