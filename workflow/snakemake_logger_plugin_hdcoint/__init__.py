"""``snakemake --logger hdcoint``: a progress bar on a terminal, a few lines in a log, and a failed job's cause."""

import logging
import os
import sys
from pathlib import Path
from typing import Any

from snakemake_interface_logger_plugins.base import LogHandlerBase
from snakemake_interface_logger_plugins.common import LogEvent
from tqdm import tqdm

# Away from a terminal, a line is printed after each of so many parts of the run.
PARTS = 5


class LogHandler(LogHandlerBase):
    writes_to_stream = True
    writes_to_file = has_filter = has_formatter = needs_rulegraph = False

    def __post_init__(self) -> None:
        os.environ["HDCOINT_QUIET"] = "1"  # the jobs then leave their errors to this
        self.bar: tqdm | None = None
        self.parts_done = 0
        self.logs: dict[int, list[str]] = {}
        self.causes: dict[int, str | None] = {}
        self.errors: list[str] = []

    def emit(self, record: Any) -> None:
        event = getattr(record, "event", None)
        if self.common_settings.dryrun or record.getMessage().startswith("Nothing to be done"):
            self._say(self.format(record))
        elif event == LogEvent.PROGRESS:
            self._advance(record.done, record.total)
        elif event == LogEvent.JOB_INFO:
            self.logs[record.jobid] = record.log
            if self.bar is None and sys.stderr.isatty():
                self.bar = tqdm(unit="job", smoothing=0, mininterval=0, dynamic_ncols=True)
        elif event == LogEvent.JOB_ERROR:
            self._explain(record)
        elif record.levelno >= logging.ERROR:
            self.errors.append(self.format(record))
        elif record.levelno >= logging.WARNING:
            self._say(self.format(record))

    def _say(self, text: str) -> None:
        tqdm.write(text, sys.stderr)

    def _advance(self, done: int, total: int) -> None:
        """The total grows a little as checkpoints end."""
        if self.bar is not None:
            self.bar.total = total
            self.bar.update(done - self.bar.n)
        elif (parts := PARTS * done // total) > self.parts_done:
            self.parts_done = parts
            self._say(f"{done} of {total} jobs done")

    def _explain(self, record: Any) -> None:
        """A job's log ends with its cause. Shards often fail alike, and then only the first is shown."""
        if (job := record.jobid) in self.causes:
            return
        logs = self.logs.get(job) or []
        text = "".join(path.read_text("utf-8", "replace") for path in map(Path, logs) if path.exists())
        cause = text.rpartition("\nCause: ")[2].strip() if "\nCause: " in text else None
        if cause is None:  # it was killed, or is not one of ours
            self.errors.append(self.format(record))
        elif cause not in self.causes.values():
            self._say(f"Error: {cause}\nLog: {', '.join(logs)}")
        self.causes[job] = cause

    def close(self) -> None:
        if self.bar is not None:
            self.bar.close()
        # Snakemake's own errors add nothing where every failed job gave its cause.
        if self.causes and all(self.causes.values()):
            self.errors = [
                f"Failed jobs: {len(self.causes)}. Finished work is kept, so the same command resumes the run."
            ]
        for error in self.errors:
            self._say(error)
        self.causes, self.errors = {}, []
        super().close()
