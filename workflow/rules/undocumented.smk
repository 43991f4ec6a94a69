# All that the workflow needs of Snakemake beyond its documented interface, with the reason for each.
# pyproject.toml bounds Snakemake's version for this file's sake.

import fcntl
import os
import threading
from contextlib import suppress
from pathlib import Path

# Jobs import the code of this checkout. workflow.source_path gives only copies of single files.
CHECKOUT = Path(str(workflow.current_basedir)).parents[1]


def config_sources(as_layer, typed):
    """The config's sources, earliest first: paths of files, and what `as_layer` makes of other values.

    A whole experiment in one file replaces that of an earlier file, a mistake is named with its file, and `config`
    does not tell the files apart.
    """
    given = workflow.config_settings
    shipped = [] if given.replace_workflow_config and config else [CHECKOUT / "config.yaml"]
    if config and config != given.overwrite_config:
        return [*shipped, as_layer(dict(config), "the module's config")]
    rereadable = all(map(Path.is_file, given.configfiles))  # a pipe is not
    files = given.configfiles if rereadable else [as_layer(given.overwrite_config, "--configfile")]
    return [*shipped, *files, as_layer(typed(given.config or {}), "--config")]


def cancel_timers():
    """The scheduler keeps a repeating timer for each job that it has started, which in time takes up a core.

    The default profile makes their period ten seconds instead of one, and the process would wait for them at its exit.
    """
    for thread in threading.enumerate():
        if isinstance(thread, threading.Timer):
            thread.cancel()


# A killed run must resume with the same command, but Snakemake's lock files outlive it. So a run marks its own, and
# holds a system lock on them, which ends with the process. A marked file that nobody holds is abandoned.
LOCKS, MARK = Path(".snakemake/locks"), b".snakemake/hdcoint/held\n"

if workflow.is_main_process:  # a job on another node may not see the system lock
    for path in LOCKS.glob("*.lock"):
        with suppress(OSError), path.open("r+b") as file:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            if file.read().endswith(MARK):
                path.unlink()

OTHERS_LOCKS = set(LOCKS.glob("*.lock"))


onstart:
    for path in set(LOCKS.glob("*.lock")) - OTHERS_LOCKS:
        with suppress(OSError):  # the file system has no locks, so the file stays unmarked
            file = os.open(path, os.O_WRONLY | os.O_APPEND)
            fcntl.flock(file, fcntl.LOCK_SH)
            os.write(file, MARK)
