"""Merge an experiment's shards, and tabulate what its tests found."""

from hdcoint.experiments.summary import failures, tables
from hdcoint.experiments.summary.outcomes import Outcome, groups
from pipeline.layout import Layout
from pipeline.outputs import export
from pipeline.simulation import draws, shards


def collect(
    layout: Layout,
    name: str,
    merged: str,
    rates: str,
    summary: str,
    differences: str,
    failed: str,
    timing: str,
) -> str:
    experiment, config = layout.experiment(name), layout.config
    shards.write(merged, *(whole := draws.merged(experiment, layout.tasks(name))))
    layout.note_finished(name)
    found = draws.outcomes_of(experiment, *whole)
    export.write_csv(rates, tables.rates(found))
    export.write_csv(summary, tables.summary(found))
    export.write_csv(differences, tables.differences(found))
    export.write_csv(
        failed, failures.table(found, name, config["seed"], config["experiments"][name], layout.reader)
    )
    export.write_csv(timing, tables.timing(found))
    return remark(found, failed)


def remark(found: list[Outcome], path: str) -> str:
    """For the console, if any draw raised."""
    counts = {label: sum(len(o.errors) for o in group) for label, group in groups(found, ["test"]).items()}
    listed = ", ".join(f"{count:,} for {label}" for label, count in counts.items() if count)
    return listed and f"Draws that raised were left out: {listed}. See {path}."
