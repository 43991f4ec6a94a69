# The rules' input functions. A layout's paths already have a module's prefix, so they are marked local.

SEEN = {}  # the fingerprint of each job that this run has looked at, by its stamp
WANTED = set()  # the sources that this run tries to download


def of_job(function):
    """An input function, from a function of a layout and of the rule's other wildcards."""

    def inputs(wildcards):
        others = {key: value for key, value in wildcards.items() if key != "scale"}
        return local(function(layout(wildcards.scale), **others))

    return inputs


def fingerprint(job, after=None, scale=None):
    """The input that has a job rerun unless it is current. `after` is an input function that awaits checkpoints."""

    def inputs(wildcards):
        if after:
            after(wildcards)
        names = [value for key, value in wildcards.items() if key != "scale"]
        found = recipes.fingerprint(layout(scale or wildcards.scale), job, *names)
        SEEN[found.stamp] = found
        if found.current():
            return local(ancient(found.file(renew=False)))
        return local(found.file(renew=True))

    return inputs


def always(wildcards):
    """The input that has a checkpoint run. It suits those that are asked for only when they are due."""
    return local(fingerprints.Fingerprint(layout(SCALE).root, f"due/{'-'.join(wildcards)}").file(renew=True))


def missing(here, datasets):
    """The sources that did not arrive, once their downloads have ended."""
    sources = availability.missing(here, datasets)
    WANTED.update(sources)
    for source in sources:
        checkpoints.download.get(source=source)
    return sources


def raw_data(here, dataset):
    """No files: this only awaits the download. A raw file is tracked by the panel's recipe, so copied results need no raw data."""
    missing(here, [dataset])
    return []


def placebo_panels(here, *experiments):
    """The panels behind some experiments' placebos. A shard's name covers their numbers, so their age does not count."""
    datasets = dict.fromkeys(here.placebos(experiments))
    for dataset in datasets:
        if not availability.has_panel(here, dataset):
            checkpoints.panel.get(scale=here.scale, dataset=dataset)
    return ancient([here.panel(dataset) for dataset in datasets])


def shards(here, experiment):
    """The shards that have jobs of their own, once the checkpoints that decide their names have run."""
    placebo_panels(here, experiment)
    timing = schedule.timing(here, experiment)
    if timing and not Path(timing).exists():
        checkpoints.time_functions.get(scale=here.scale, experiment=experiment, digest=Path(timing).stem)
    return list(schedule.tasks(here, experiment)) if schedule.has_own_jobs(here, experiment) else []


def panels_to_simulate(here, experiment):
    """The placebos' panels, for a job that merges shards and simulates them itself."""
    return [] if shards(here, experiment) else placebo_panels(here, experiment)


def league_experiments(here):
    return here.league_experiments(missing(here, entrants.datasets(CONFIG)))


def league_panels(here):
    """The panels behind the league's placebos, which a quick league simulates itself."""
    return placebo_panels(here, *league_experiments(here))


def method_shards(index, here):
    return shards(here, league_experiments(here)[index])


def league_shards(here):
    return [path for name in league_experiments(here) for path in shards(here, name)]


def notebook_inputs(here, notebook):
    return here.notebook_inputs(notebook, missing(here, here.behind(here.shown_in(notebook))))


def front_page_inputs(here):
    return selection.files(here, selection.of_run(here, missing(here, selection.datasets(here))))


def ready(scale):
    """The downloads that are due, and all that does not depend on how they end. Naming each output remakes a deleted one."""
    here = layout(scale)
    due = availability.missing(here, selection.datasets(here))
    contents = selection.of_run(here, due)
    # The front page only links the user's targets, so a rule of the user's may read the scorecard.
    targets = map(here.target, contents.targets)
    return local([*map(here.receipt, due), *selection.files(here, contents), *here.front_files(), *targets])


def finished(scale):
    """All that the run makes, once the downloads have ended."""
    here = layout(scale)
    absent = missing(here, selection.datasets(here))
    files = selection.files(here, selection.of_run(here, absent))
    if absent and (scale == "paper" or CONFIG["require_data"]):
        files.append(f"{here.root}/all_data_present")  # Its rule fails, once all else is done.
    return local(files)


def publishable(wildcards):
    if CONFIG.get("only"):
        print("publish replaces the whole snapshot, so it cannot run with 'only'.", file=sys.stderr)
        sys.exit(2)
    return finished("paper")


def outdated():
    return [found.job for found in SEEN.values() if not found.current()]


@cache
def require_current():
    jobs = outdated()
    if jobs:
        raise ValueError(f"{jobs[0]} is not current. Run the workflow first, with the same config as the report.")


def reported(category):
    """A category for --report, which refuses results that are not current."""

    def checked(wildcards):
        require_current()
        return category

    return checked
