"""Run one job of the workflow. Every rule's shell command comes here."""

import argparse
import atexit
import gc
import os
import sys
import time
import traceback
from importlib import import_module
from pathlib import Path
from typing import TextIO

from hdcoint.runtime.console import inert

# The garbage collector runs after this many new objects, in place of Python's 700.
COLLECT_AFTER = 100_000

parser = argparse.ArgumentParser(prog="python -m pipeline", description=__doc__)
parser.add_argument("job", help="a function in pipeline/jobs, as module.function")
parser.add_argument("scale")
parser.add_argument("names", nargs="*", help="the rule's other wildcards")
parser.add_argument("-i", dest="inputs", nargs="*", default=[])
parser.add_argument("-o", dest="outputs", nargs="*", default=[])
parser.add_argument("-l", dest="log", required=True)


def _print_to_log(log: str) -> TextIO:
    """Send all output to the log, also that of other programs, and return a stream that still reaches the console."""
    console = os.fdopen(os.dup(sys.stderr.fileno()), "w", errors="backslashreplace")
    with Path(log).open("w") as file:
        os.dup2(file.fileno(), sys.stdout.fileno())
        os.dup2(file.fileno(), sys.stderr.fileno())
    return console


def _run(args: argparse.Namespace) -> str | None:
    """Call the job and stamp its outputs. Return a sentence for the console, if there is one."""
    from pipeline import (
        run_file,
    )  # These load once the garbage collector is set, and a failure goes to the log.
    from pipeline.cache import fingerprints

    layout, sources_at_start = run_file.load(args.scale, args.log)
    module, function = args.job.split(".")
    job = getattr(import_module(f"pipeline.jobs.{module}"), function)
    remark = job(layout, *args.names, *args.outputs)
    if not fingerprints.stamp(layout, args.inputs, args.outputs, sources_at_start):
        return f"Code or data changed during the run, so the next run makes {args.outputs[0]} again."
    return remark


def main(args: argparse.Namespace) -> None:
    started = time.perf_counter()
    console = _print_to_log(args.log)
    try:
        remark = _run(args)
    except KeyboardInterrupt:
        sys.exit("\nCause: The run was interrupted.")
    except Exception as error:
        # A ValueError is bad input, which its message explains.
        cause = inert(str(error) if isinstance(error, ValueError) else f"{type(error).__name__}: {error}")
        sys.stdout.flush()
        traceback.print_exc()
        if "HDCOINT_QUIET" not in os.environ:  # In a quiet run, the logger shows the cause from the log.
            print(f"Error: {cause}\nLog: {args.log}", file=console, flush=True)
        sys.exit(f"\nCause: {cause}")
    if remark:
        print(remark, file=console, flush=True)
    spent = time.perf_counter() - started
    times = os.times()
    cpu = times.user + times.system + times.children_user + times.children_system
    print(f"Done in {spent:.1f} s, and {cpu:.1f} s of CPU time.", flush=True)


if __name__ == "__main__":
    # Most of a short job is the loading of libraries. The garbage collector would go through their objects
    # again and again, and once more at the exit.
    gc.set_threshold(COLLECT_AFTER)
    atexit.register(gc.freeze)
    main(parser.parse_args())
