"""Hand the config from the Snakefile to its jobs. It goes in a file, since it can outgrow a command line."""

import json
import os
from pathlib import Path

from pipeline.cache import digests, fingerprints
from pipeline.files import read_json, write_json
from pipeline.layout import Layout

# This variable of the environment maps each folder of results to its run's file. There are several runs where the
# workflow is a module more than once.
VARIABLE = "HDCOINT_RUNS"


def announce(layout: Layout) -> None:
    run = {"config": layout.config, "base": layout.base, "sources": fingerprints.sources(layout)}
    path = fingerprints.FOLDER / f"{digests.of_data(run)}.json"
    if not path.exists():
        write_json(path, run)
    runs = json.loads(os.environ.get(VARIABLE, "{}"))
    os.environ[VARIABLE] = json.dumps(runs | {str(layout.root.parent): str(path)})


def load(scale: str, log: str) -> tuple[Layout, str]:
    """The layout of the job with this log, and the digest of the sources when its run began."""
    runs = json.loads(os.environ[VARIABLE])
    results = next(str(folder) for folder in Path(log).parents if str(folder) in runs)
    run = read_json(runs[results])
    return Layout(run["config"], scale, run["base"]), run["sources"]
