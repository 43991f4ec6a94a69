"""``snakemake --logger hdcoint``: a progress bar on a terminal, a few lines in a log, and a failed job's cause."""

import logging
import os
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from snakemake_interface_logger_plugins.base import LogHandlerBase
from snakemake_interface_logger_plugins.common import LogEvent
from tqdm import tqdm

# Away from a terminal, the run is cut into this many parts, and a line is printed after each.
PARTS = 5
# `python -m pipeline` ends the log of a failed job with this mark and the cause.
CAUSE_MARK = "\nCause: "
# The start of Snakemake's message that all is up to date. It comes with no event or other field to tell it by.
UP_TO_DATE = "Nothing to be done"


def _times(logs: Iterable[str]) -> dict[str, float]:
    """When each of the logs that exist was last written."""
    return {log: Path(log).stat().st_mtime for log in logs if Path(log).exists()}


def _cause(logs: list[str]) -> str | None:
    """The cause at the end of a job's logs. There is none if the job was killed, or is not one of ours."""
    text = "".join(Path(log).read_text("utf-8", "replace") for log in logs)
    _, mark, cause = text.rpartition(CAUSE_MARK)
    return cause.strip() if mark else None


class LogHandler(LogHandlerBase):
    writes_to_stream = True
    writes_to_file = False
    has_filter = False
    has_formatter = False
    needs_rulegraph = False

    def __post_init__(self) -> None:
        os.environ["HDCOINT_QUIET"] = "1"  # the jobs then leave their errors to this handler
        self.bar: tqdm | None = None
        self.parts_done = 0
        self.logs: dict[int, list[str]] = {}
        self.earlier_logs: dict[str, float] = {}
        self.causes: dict[int, str | None] = {}
        self.errors: list[str] = []

    def emit(self, record: Any) -> None:
        event = getattr(record, "event", None)
        if self.common_settings.dryrun or record.getMessage().startswith(UP_TO_DATE):
            self._say(self.format(record))
        elif event == LogEvent.PROGRESS:
            self._advance(record.done, record.total)
        elif event == LogEvent.JOB_INFO:
            self.logs[record.jobid] = record.log
            self.earlier_logs |= _times(record.log or [])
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
            return
        parts = PARTS * done // total
        if parts > self.parts_done:
            self.parts_done = parts
            self._say(f"{done} of {total} jobs done")

    def _explain(self, record: Any) -> None:
        """Show a failed job's cause. Shards often fail alike, and then only the first is shown."""
        job = record.jobid
        if job in self.causes:
            return
        # A job that a cluster refused has written nothing, and its log is then an earlier run's.
        written = _times(self.logs.get(job) or [])
        logs = [log for log, time in written.items() if time != self.earlier_logs.get(log)]
        cause = _cause(logs)
        if cause is None:
            # Only Snakemake knows of a refusal by the cluster, or of a kill for memory or time.
            with_own_logs = logging.makeLogRecord(vars(record) | {"log": logs})
            self._say("\n".join([*self.errors, self.format(with_own_logs)]))
            self.errors = []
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
        self.causes = {}
        self.errors = []
        super().close()
