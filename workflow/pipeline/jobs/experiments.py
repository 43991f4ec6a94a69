"""Merge an experiment's shards, and tabulate and plot what its tests found."""

from hdcoint.experiments.summary.outcomes import Outcome, groups
from pipeline.cache import recipes
from pipeline.layout import Layout
from pipeline.simulation import draws, schedule, shards


def collect_settings(layout: Layout, name: str) -> object:
    return recipes.experiment_settings(layout, name), list(schedule.tasks(layout, name))


def collect(
    layout: Layout,
    name: str,
    merged: str,
    rates: str,
    summary: str,
    differences: str,
    failed: str,
    timing: str,
    plot: str,
) -> str | None:
    from hdcoint.experiments.summary import failures, rate_plots, tables
    from hdcoint.plots import theme
    from pipeline.outputs import export, pictures

    experiment = layout.experiment(name)
    # A small experiment's shards have no job that --forceall could reach, so they are never taken as they stand.
    anew = schedule.is_small(layout, name)
    header, arrays = draws.merged(experiment, schedule.tasks(layout, name), anew)
    shards.write(merged, header, arrays)
    schedule.note_finished(layout, name)

    outcomes = draws.outcomes_of(experiment, header, arrays)
    spec = layout.config["experiments"][name]
    export.write_csv(rates, tables.rates(outcomes))
    export.write_csv(summary, tables.summary(outcomes))
    export.write_csv(differences, tables.differences(outcomes))
    export.write_csv(failed, failures.table(outcomes, name, layout.config["seed"], spec, layout.reader))
    export.write_csv(timing, tables.timing(outcomes))
    with theme.style():
        pictures.save(rate_plots.overview(outcomes, name), layout.scale, plot)
    return failure_remark(outcomes, failed)


def failure_remark(outcomes: list[Outcome], path: str) -> str | None:
    """A sentence for the console, if any draw raised."""
    counts = []
    for label, of_test in groups(outcomes, ["test"]).items():
        count = sum(len(outcome.errors) for outcome in of_test)
        if count:
            counts.append(f"{count:,} for {label}")
    if not counts:
        return None
    return f"Draws that raised were left out: {', '.join(counts)}. See {path}."
