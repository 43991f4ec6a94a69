"""Merge the shards of the league's methods into its tables."""

from typing import TYPE_CHECKING

from hdcoint.experiments import Spec
from hdcoint.experiments.engine.simulation import Arrays
from hdcoint.experiments.summary.outcomes import Outcome
from pipeline.cache import recipes
from pipeline.datasets import availability
from pipeline.files import write_json
from pipeline.jobs.experiments import failure_remark
from pipeline.layout import Layout
from pipeline.league import entrants
from pipeline.simulation import draws, schedule, shards

if TYPE_CHECKING:
    import pandas as pd

# The league's names for an experiment's columns.
COLUMNS = {"process": "design", "test": "method"}
# The measures whose paired differences are kept.
COMPARED = ("rejection_rate", "adjusted_rate", "rank_right")


def _experiments(layout: Layout) -> list[str]:
    """The experiment of each method."""
    return layout.league_experiments(availability.missing(layout, entrants.datasets(layout.config)))


def league_settings(layout: Layout) -> object:
    methods = [
        (recipes.methods_code(layout, name), list(schedule.tasks(layout, name)))
        for name in _experiments(layout)
    ]
    return layout.config["league"], methods


def league(
    layout: Layout, merged: str, table: str, record: str, differences: str, failed: str, timing: str
) -> str | None:
    from hdcoint.experiments.summary import failures, tables
    from pipeline.outputs import export

    def write(path: str, rows: "pd.DataFrame") -> None:
        export.write_csv(path, rows.rename(columns=COLUMNS))

    outcomes = _merge(layout, merged)
    alternatives = [outcome for outcome in outcomes if not outcome.is_null]
    paired = tables.differences(alternatives or outcomes)
    write(table, _summary(layout.config, outcomes))
    write(differences, paired[paired["measure"].isin(COMPARED)].round(4))
    write(failed, failures.table(outcomes, entrants.NAME, layout.config["seed"], {}, layout.reader))
    write(timing, tables.timing(outcomes))
    write_json(record, _record(layout, outcomes))
    return failure_remark(outcomes, failed)


def _merge(layout: Layout, path: str) -> list[Outcome]:
    """Store all methods' draws in one file, and return their outcomes."""
    outcomes = []
    seconds = []
    stored = Arrays()
    for method, name in zip(entrants.entries(layout.config, "methods"), _experiments(layout), strict=True):
        experiment = layout.experiment(name)
        header, arrays = draws.merged(experiment, schedule.tasks(layout, name))
        schedule.note_finished(layout, name)
        outcomes += draws.outcomes_of(experiment, header, arrays)
        seconds += header["cpu_seconds"]
        stored |= {f"{method}/{key}": array for key, array in arrays.items()}
    shards.write(path, {"cpu_seconds": seconds}, stored)
    return outcomes


def _by_cell(outcomes: list[Outcome]) -> dict[tuple, Outcome]:
    """The last method's outcome for each design, N and T that ran."""
    return {tuple(outcome.test.point.values()): outcome for outcome in outcomes}


def _summary(config: Spec, outcomes: list[Outcome]) -> "pd.DataFrame":
    """Every measure, and a row for each cell in which a method was too costly to run."""
    import pandas as pd

    from hdcoint.experiments.summary import tables

    summary = tables.summary(outcomes)
    rows = summary.to_numpy().tolist()
    for method, entry in entrants.entries(config, "methods").items():
        label = entrants.label(config, method)
        for design, n, t in _by_cell(outcomes):
            if not entrants.fits(entry, n):
                rows.append((design, n, t, label, "too_costly", 1, 0))
    return pd.DataFrame(rows, columns=summary.columns)


def _record(layout: Layout, outcomes: list[Outcome]) -> Spec:
    """What the league's page needs beside the tables."""
    config = layout.config
    methods = entrants.entries(config, "methods")
    nulls = {}
    for (design, _, _), outcome in _by_cell(outcomes).items():
        nulls[design] = None if outcome.is_null else entrants.null_of(config, design)
    return {
        "config": config["league"],
        "level": outcomes[0].test.level,
        "reps": layout.experiment(_experiments(layout)[0]).reps,
        "methods": {entrants.label(config, method): entry for method, entry in methods.items()},
        "designs": nulls,  # Each design that ran has its null here. A null has None.
    }
