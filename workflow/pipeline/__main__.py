"""Run one job of the workflow. Every rule's shell command comes here."""

import argparse
import atexit
import gc
import os
import sys
import time
import traceback
from importlib import import_module

from pipeline import warm

parser = argparse.ArgumentParser(prog="python -m pipeline", description=__doc__)
parser.add_argument("job", help="a function in pipeline/jobs, as module.function")
parser.add_argument("scale")
parser.add_argument("names", nargs="*", help="the rule's other wildcards")
parser.add_argument("-i", dest="inputs", nargs="*", default=[])
parser.add_argument("-o", dest="outputs", nargs="*", default=[])
parser.add_argument("-l", dest="log", required=True)


def main(args: argparse.Namespace) -> None:
    started = time.perf_counter()
    from pipeline import run_file  # a job that is handed over loads nothing
    from pipeline.cache import fingerprints

    console = os.fdopen(os.dup(sys.stderr.fileno()), "w", errors="backslashreplace")
    with open(args.log, "w") as log:  # noqa: PTH123
        for stream in (sys.stdout, sys.stderr):
            os.dup2(log.fileno(), stream.fileno())
    try:
        layout, sources = run_file.load(args.scale, args.log)
        module, function = args.job.split(".")
        job = getattr(import_module(f"pipeline.jobs.{module}"), function)
        remark = job(layout, *args.names, *args.outputs)
        if not fingerprints.stamp(layout, args.inputs, args.outputs, sources):
            remark = f"Code or data changed during the run, so the next run makes {args.outputs[0]} again."
        if remark:
            print(remark, file=console, flush=True)
        spent = time.perf_counter() - started
        print(f"Done in {spent:.1f} s, and {sum(os.times()[:4]):.1f} s of CPU time.", flush=True)
    except KeyboardInterrupt:
        sys.exit("\nCause: The run was interrupted.")
    except Exception as error:
        # A ValueError is bad input, which its message explains.
        cause = str(error) if isinstance(error, ValueError) else f"{type(error).__name__}: {error}"
        sys.stdout.flush()
        traceback.print_exc()
        if "HDCOINT_QUIET" not in os.environ:  # else the logger shows it, from the log
            print(f"Error: {cause}\nLog: {args.log}", file=console, flush=True)
        sys.exit(f"\nCause: {cause}")


if __name__ == "__main__":
    warm.hand_over("pipeline")
    # Most of a short job is the loading of libraries. The collector would go through their objects again and
    # again, and once more at the exit.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    main(parser.parse_args())
