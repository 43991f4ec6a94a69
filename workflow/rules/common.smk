# Set-up shared by all rules: the environment, the checked config, and the wildcards.

import os
import re
import sys
from copy import deepcopy
from functools import cache, partial
from pathlib import Path

# Before NumPy loads, here and in every job. One thread per job also keeps sums in a fixed order.
for variable in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"):
    os.environ[variable] = "1"

# Jobs run this checkout's code, which is the code that the digests describe.
PACKAGES = [str(CHECKOUT / folder) for folder in ("src", "workflow")]
sys.path[:0] = PACKAGES
if os.environ.get("PYTHONPATH"):
    PACKAGES.append(os.environ["PYTHONPATH"])
os.environ["PYTHONPATH"] = os.pathsep.join(PACKAGES)

# Each rule's command starts with this. Its text is the same in any environment, as Snakemake reruns a changed command.
os.environ["HDCOINT_PYTHON"] = sys.executable
RUN = '"$HDCOINT_PYTHON" -P -m pipeline '

from papers.catalogue import DOWNLOADS
from pipeline import run_file, selection
from pipeline.cache import fingerprints, recipes
from pipeline.config import layers, overrides, validation
from pipeline.datasets import availability, downloads
from pipeline.layout import EMPIRICAL_TABLES, FRONT_FILES, LEAGUE_FILES, Layout
from pipeline.league import entrants
from pipeline.simulation import schedule

try:
    LAYERS = layers.of_sources(*config_sources(layers.Layer, overrides.typed))
    CONFIG = validation.resolve(LAYERS)
    SCALE = CONFIG["scale"]
    DECLARED = Layout(CONFIG, SCALE)
    validation.check_paths(LAYERS, "datasets", selection.user_files(DECLARED))
    own_notebooks = selection.of_run(DECLARED).own_notebooks
    validation.check_paths(LAYERS, "notebooks", {name: DECLARED.own_notebook(name) for name in own_notebooks})
except layers.ConfigError as error:
    print(error, file=sys.stderr)
    sys.exit(2)

# A user's rules find the whole config where Snakemake's docs say that it is. It is a new object, as a module
# may have been given its parent's.
config = config | deepcopy(CONFIG) | {"own": overrides.merge(LAYERS).get("own") or {}}
RULE_FILES = dict.fromkeys(file for layer in LAYERS for file in layer.rule_files)


@cache
def layout(scale):
    """The layout of one scale. As a module with a prefix, the workflow finds that prefix in its own outputs."""
    base = Path(rules.front_page.output[0]).parents[2]
    return Layout(CONFIG, scale, str(base))


def one_of(names):
    """A wildcard's pattern. Without any names, it matches nothing."""
    return "|".join(map(re.escape, names)) or "(?!)"


def exhibits_in(folder):
    return one_of(name for name in CONFIG["exhibits"] if DECLARED.folder(name) == folder)


wildcard_constraints:
    scale="quick|paper",
    experiment=one_of(CONFIG["experiments"]),
    dataset=one_of(CONFIG["datasets"]),
    ensemble=one_of(CONFIG["ensembles"]),
    source=one_of(DOWNLOADS),
    digest="[0-9a-f]{16}",
