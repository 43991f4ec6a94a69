"""Let a killed run resume with the same command."""

import fcntl
import shutil
from contextlib import suppress
from pathlib import Path
from typing import IO


def clear_if_abandoned(folder: Path) -> IO[str]:
    """Remove Snakemake's lock if no run is alive. Keep the returned file open while this one is.

    Snakemake's lock is a file that outlives SIGKILL. The system releases ours when its process dies.
    """
    alive = (folder / "hdcoint/alive").open("a+")
    with suppress(OSError):  # another run holds it, or the file system has no locks
        fcntl.flock(alive, fcntl.LOCK_EX | fcntl.LOCK_NB)
        shutil.rmtree(folder / "locks", ignore_errors=True)
    with suppress(OSError):
        fcntl.flock(alive, fcntl.LOCK_SH)
    return alive
