# The inputs that depend on how a checkpoint ended: which data arrived, and how long a user's function takes.

from functools import cache


def running():
    """False for a dry run, a graph, a summary or a report."""
    return workflow.executor_plugin is not None and not workflow.dryrun


def force(outputs):
    """What --forcerun does."""
    if workflow.is_main_process:
        workflow.dag.forcefiles.update(outputs)


@cache
def current(here, dataset):
    return Path(here.panel(dataset)).exists() and not stamps.stale(recipes.panel(here, dataset), here.panel(dataset))


@cache
def needed(here, source):
    """Results that were copied here need no download while their panels are current. Else a failed one is retried."""
    datasets = [name for name in CONFIG["datasets"] if here.sources([name]) == [source]]
    settled = all(current(here, name) for name in datasets)
    if settled and not downloads.present(source):
        return False
    # Snakemake checks no job below a forced one until that has ended, so a preview leaves out a mere check of the file.
    if downloads.due(source) and (running() or not settled):
        force([downloads.receipt(source)])
    return True


def downloads_for(here, datasets):
    return [source for source in here.sources(datasets) if needed(here, source)]


def missing(here, datasets):
    """The sources that did not arrive. A run waits for their downloads. A preview takes an untried one to succeed."""
    sources = downloads_for(here, datasets)
    if running() and workflow.is_main_process:
        for source in sources:
            checkpoints.download.get(source=source)
    return list(filter(downloads.failed, sources))


def raw_data(here, dataset):
    """A user's file is tracked by its recipe alone, as Snakemake would read braces in its name as wildcards."""
    receipts = list(map(downloads.receipt, here.sources([dataset])))
    return receipts if downloads_for(here, [dataset]) and not current(here, dataset) else list(map(ancient, receipts))


def placebo_panels(here, experiment):
    return [here.panel(name) for name in here.placebos([experiment])]


def named_by_panels(wildcards):
    """A shard's name covers its panels, so their age does not count.

    Snakemake checks no job below a job that reruns, and passes on no rerun over an ancient input. So `collect` reads them too.
    """
    return list(map(ancient, placebo_panels(layout(wildcards), wildcards.experiment)))


def shards(here, experiment):
    if timing := here.timing(experiment):
        checkpoints.time_functions.get(scale=here.scale, experiment=experiment, digest=Path(timing).stem)
    return list(here.tasks(experiment))


def johansen_samples(wildcards):
    from hdcoint.distributions.johansen_surface import THOUSANDS  # slow to load

    return [f"results/paper/johansen/sample-{n}.npz" for n in THOUSANDS]


def missing_for_notebook(here, notebook):
    return missing(here, here.behind(here.shown_in(notebook)))


def notebook_inputs(here, notebook):
    if notebook in CONFIG["datasets"]:
        return [here.analysis(notebook), here.panel(notebook)]
    exhibits = here.at_hand(here.shown_in(notebook), missing_for_notebook(here, notebook))
    return [file for exhibit in exhibits for file in here.exhibit_files(exhibit)]


def missing_overall(here):
    return missing(here, here.data())


def front_page_inputs(here):
    absent = missing_overall(here)
    return here.everything(absent) + [f"{here.root}/notebooks/{name}.html" for name in here.notebooks(absent)]


def finished(scale):
    """Naming every output has Snakemake remake one that was deleted."""
    here, strict = LAYOUTS[scale], scale == "paper" or CONFIG["require_data"]
    last = "all_data_present" if strict and missing_overall(here) else "index.html"
    return [*front_page_inputs(here), *(f"{here.root}/{name}" for name in (last, *FRONT_FILES))]


def ready(here):
    """What can start before the downloads end, and those."""
    return [*here.everything(missing=DOWNLOADS), *map(downloads.receipt, downloads_for(here, here.data()))]


def publishable(wildcards):
    if CONFIG.get("only"):
        print("publish replaces the whole snapshot, so it cannot run with 'only'.", file=sys.stderr)
        sys.exit(2)
    return finished("paper")
