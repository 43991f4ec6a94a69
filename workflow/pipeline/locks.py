"""Let a killed run resume with the same command.

Snakemake's lock is a file that outlives SIGKILL. A run marks its own, and holds a system lock on it, which ends with
the process. So a marked file that nobody holds is abandoned, and the locks of other workflows are never touched.
"""

import fcntl
import os
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

# To Snakemake, this is one more locked path.
MARK = b".snakemake/hdcoint/held\n"


def hold(locks: Iterable[str]) -> None:
    for path in locks:
        with suppress(OSError):  # the file system has no locks, so the file stays unmarked
            file = os.open(path, os.O_WRONLY | os.O_APPEND)
            fcntl.flock(file, fcntl.LOCK_EX)
            os.write(file, MARK)


def clear_abandoned(folder: Path) -> None:
    for path in folder.glob("*.lock"):
        with suppress(OSError), path.open("r+b") as file:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            if file.read().endswith(MARK):
                path.unlink()
