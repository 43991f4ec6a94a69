# What a run does around its jobs. This comes after all rules, as it adds a check to each.

import atexit


@cache
def prepare():
    """Snakemake has no hook between reading the Snakefile and taking its lock, so the first job's check calls this."""
    global STAMP
    if not running():
        return
    files.write_json(RESOLVED, CONFIG)
    if not workflow.is_main_process:
        return
    locks.clear_abandoned(Path(".snakemake/locks"))
    if workflow.dag_settings.allowed_rules:  # the other rules' outputs go unchecked, so nothing is known to be current
        STAMP = "true"
    # Snakemake's limit on the rate of jobs adds an endless timer for each job, which in time takes up a whole core.
    limit = workflow.scheduling_settings.max_jobs_per_timespan
    if limit and (limit.max_jobs, limit.timespan) == (100, 1):  # its default
        workflow.scheduling_settings.max_jobs_per_timespan = None


def check_of(rule):
    """An input function that adds no input. It has the job rerun unless its stamp shows today's recipe."""

    def check(wildcards):
        prepare()
        if workflow.is_main_process and (recipe := rule.params.get("recipe")):
            outputs = rule.expand_output(dict(wildcards.items()))[0]
            if stamps.stale(recipe(wildcards), *outputs):
                STALE.update(outputs)
                force(outputs)
        return []

    return check


for each in workflow.rules:
    each.set_input(check_of(each))


def seconds_of(job):
    here, path = layout(job.wildcards), str(job.output[0])
    if job.rule.name == "simulate":
        return planned(here.tasks(job.wildcards.experiment), path).seconds
    return plan.ensemble_seconds(planned(here.ensemble_tasks(job.wildcards.ensemble), path))


def report_missing(sources):
    for source in filter(downloads.failed, sources):
        print(downloads.advice(source), file=sys.stderr)


onstart:
    locks.hold(getattr(workflow.persistence, "_lockfile", {}).values())
    jobs = list(workflow.dag.needrun_jobs())
    progress.follow({str(job.output[0]): seconds_of(job) for job in jobs if job.rule.name in ("simulate", "ensemble")})
    # After Snakemake's own last words, whether the run failed or not.
    atexit.register(report_missing, sorted(job.wildcards.source for job in jobs if job.rule.name == "download"))
