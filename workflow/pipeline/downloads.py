"""Get a raw data file: from data/raw, else from the mirror, else from its pinned address."""

import os
import shutil
from concurrent.futures import Future
from pathlib import Path
from threading import Thread
from typing import Any

from papers.catalogue import DOWNLOADS, Download
from pipeline import digests
from pipeline.files import atomic, read_json

RAW = Path("data/raw")
# Seconds to wait for the next byte, and for the whole file.
PATIENCE, DEADLINE = 5, 120


class UnreachableError(OSError):
    """The source cannot be reached now. The rest of the run goes on without it."""


class ChecksumError(ValueError):
    pass


def verify(path: Path, source: Download, origin: object) -> None:
    if (found := digests.of_file(path)) != source.sha256:
        raise ChecksumError(
            f"Wrong checksum for {origin}: SHA-256 is {found}, not {source.sha256}. "
            "It was not used. If it is a local file, delete or replace it, and run again."
        )


def fetch(source: Download, raw: Path = RAW) -> Path:
    target, mirror = raw / source.file, os.environ.get("HDCOINT_DATA_MIRROR")
    if target.exists():
        verify(target, source, target)
        return target
    with atomic(target) as scratch:
        if mirror and (copy := Path(mirror) / source.file).is_file():
            verify(shutil.copyfile(copy, scratch), source, copy)
        else:
            scratch.write_bytes(_download(source.url))
            verify(scratch, source, source.url)
    return target


def _download(url: str) -> bytes:
    """No socket timeout covers a name look-up or a trickle, so a thread does the waiting."""
    import requests

    answered: Future[requests.Response] = Future()
    body: Future[bytes] = Future()

    def get() -> None:
        try:
            answered.set_result(response := requests.get(url, timeout=PATIENCE, stream=True))
            response.raise_for_status()
            body.set_result(response.content)
        except requests.RequestException as error:
            (body if answered.done() else answered).set_exception(error)

    Thread(target=get, daemon=True).start()
    try:
        answered.result(PATIENCE + 1)
        return body.result(DEADLINE)
    except (requests.RequestException, TimeoutError) as error:
        raise UnreachableError(type(error).__name__) from error


def checked(name: str) -> Path:
    """The raw file, which an earlier rule has fetched if it could."""
    source = DOWNLOADS[name]
    if not (path := RAW / source.file).exists():
        raise ValueError(advice(name))
    verify(path, source, path)
    return path


def receipt(name: str) -> dict[str, Any]:
    """Fetch a source, and say how it went."""
    try:
        return {"stamp": _stamp(fetch(DOWNLOADS[name]))}
    except UnreachableError as error:
        return {"stamp": None, "error": str(error)}


def _stamp(path: Path) -> list[int] | None:
    return [path.stat().st_size, path.stat().st_mtime_ns] if path.exists() else None


def arrived(receipt_path: str | Path) -> bool:
    return read_json(receipt_path)["stamp"] is not None


def forget_stale(receipts: Path) -> None:
    """Remove the receipts of files that were missing or have changed, so that this run tries again."""
    for name, source in DOWNLOADS.items():
        path = receipts / f"{name}.json"
        if path.exists() and not (arrived(path) and read_json(path)["stamp"] == _stamp(RAW / source.file)):
            path.unlink()


def advice(name: str) -> str:
    source = DOWNLOADS[name]
    return (
        f"Data set {name} is missing: {source.url} could not be reached. Put the file at "
        f"{RAW / source.file}, or set HDCOINT_DATA_MIRROR to a folder that holds it, and run again."
    )
