# Set-up shared by all rules: the environment and the checked config. Reading it changes no file.

import os
import shlex
import sys

from snakemake.common.configfile import load_configfile

# Before NumPy loads, here and in every job. One thread per job also keeps sums in a fixed order.
for variable in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"):
    os.environ[variable] = "1"

# Jobs run this checkout's code, which is the code that the digests describe.
PACKAGES = [str(Path(workflow.basedir, folder)) for folder in ("src", "workflow")]
sys.path[:0] = PACKAGES
os.environ.update(PYTHONPATH=os.pathsep.join([*PACKAGES, *filter(None, [os.environ.get("PYTHONPATH")])]))

from papers.catalogue import DOWNLOADS
from pipeline import configuration, digests, downloads, files, layers, locks, plan, progress, recipes, stamps
from pipeline.layout import FRONT_FILES, Layout, planned


def config_layers():
    """Snakemake's own `config` no longer tells which file an entry came from."""
    given = workflow.config_settings
    shipped = [] if given.replace_workflow_config and given.overwrite_config else [Path(workflow.basedir, "config.yaml")]
    # A pipe cannot be read again.
    added = list(map(load_configfile, given.configfiles)) if all(map(Path.is_file, given.configfiles)) else [given.overwrite_config]
    return [*map(load_configfile, shipped), *added, layers.typed(given.config or {})]


try:
    CONFIG = configuration.resolve(layers.merge(config_layers()))
    SCALE = CONFIG["scale"]
    LAYOUTS = {scale: Layout(CONFIG, scale) for scale in ("quick", "paper")}
    configuration.check_paths(LAYOUTS[SCALE].user_files())
except configuration.ConfigError as error:
    print(error, file=sys.stderr)
    sys.exit(2)

# Jobs read the config from a file, since it can outgrow a command line. These three are no params, as
# Snakemake would then rerun every job after any edit of the config, or in another environment.
RESOLVED = f".snakemake/hdcoint/{digests.of_data(CONFIG)}.json"
RUN = f"{shlex.quote(sys.executable)} -P -m"
STAMP = f"{RUN} pipeline.stamps {RESOLVED} {stamps.sources(CONFIG)}"

STALE = set()  # the outputs whose stamps do not show today's recipe


def layout(wildcards):
    return LAYOUTS[wildcards.scale]


def of_job(function):
    """A function of a layout and a rule's other wildcards, in the form that Snakemake calls."""
    return lambda wildcards: function(layout(wildcards), **{key: value for key, value in wildcards.items() if key != "scale"})


def reported(category):
    """Only --report calls this, once every job has been checked."""

    def checked(wildcards):
        if STALE:
            raise WorkflowError(f"{min(STALE)} is not current. Run the workflow first, with the same config as the report.")
        return category

    return checked


def one_of(names):
    return "|".join(name.replace(".", r"\.") for name in names) or "(?!)"


def exhibits_in(folder):
    return one_of(name for name in CONFIG["exhibits"] if LAYOUTS[SCALE].folder(name) == folder)


wildcard_constraints:
    scale="quick|paper",
    experiment=one_of(CONFIG["experiments"]),
    dataset=one_of(CONFIG["datasets"]),
    ensemble=one_of(CONFIG["ensembles"]),
    source=one_of(DOWNLOADS),
    digest="[0-9a-f]{16}",
