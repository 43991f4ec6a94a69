"""Merge an experiment's shards, and tabulate and plot what its tests found."""

from hdcoint.experiments.summary import accuracy, all_measures
from hdcoint.experiments.summary.outcomes import Outcome, groups
from hdcoint.text import listing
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
    from hdcoint.experiments.summary import failures, overview, tables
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
        pictures.save(overview.plot(outcomes, name), layout.scale, plot)
    remarks = [failure_remark(outcomes, failed), _truth_remark(outcomes, name)]
    return " ".join(filter(None, remarks)) or None


def _truth_remark(outcomes: list[Outcome], name: str) -> str | None:
    """A sentence for the console, if an estimator returns none of the numbers whose truth is stated. A name may be misspelt."""
    stated = dict.fromkeys(number for outcome in outcomes for number in outcome.truth)
    if not stated:
        return None
    for label, of_test in groups(outcomes, ["test"]).items():
        returned = {number for outcome in of_test for number in outcome.verdicts.numbers} - {"rank", "angle"}
        is_estimator = returned and not all_measures.rates(of_test)
        if is_estimator and not any(map(accuracy.scores_of, of_test)):
            return f"In {name}, {label} returns {listing(sorted(returned))}, but the truth is of {listing(stated)}."
    return None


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
