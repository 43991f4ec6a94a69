"""Merge the shards of the league's methods into its tables."""

import pandas as pd

from hdcoint.experiments.engine.simulation import Arrays
from hdcoint.experiments.summary import failures, tables
from pipeline.cache import recipes
from pipeline.files import write_json
from pipeline.jobs.experiments import remark
from pipeline.layout import Layout
from pipeline.league import entrants
from pipeline.outputs import export
from pipeline.simulation import draws, shards

COLUMNS = {"process": "design", "test": "method"}
COMPARED = ("rejection_rate", "adjusted_rate", "rank_right")


def league(
    layout: Layout, merged: str, table: str, record: str, differences: str, failed: str, timing: str
) -> str:
    config = layout.config
    names = layout.league_experiments(recipes.missing(layout, entrants.datasets(config)))
    methods = dict(zip(entrants.entries(config, "methods"), names, strict=True))
    found, seconds, stored = [], [], Arrays()
    for method, name in methods.items():
        header, arrays = draws.merged(layout.experiment(name), layout.tasks(name))
        layout.note_finished(name)
        found += draws.outcomes_of(layout.experiment(name), header, arrays)
        seconds += header["cpu_seconds"]
        stored |= {f"{method}/{key}": array for key, array in arrays.items()}
    shards.write(merged, {"cpu_seconds": seconds}, stored)

    cells = {tuple(outcome.test.point.values()): outcome for outcome in found}
    costly = [
        (title, n, t, entrants.label(config, method), "too_costly", 1, 0)
        for method, entry in entrants.entries(config, "methods").items()
        for title, n, t in cells
        if not entrants.fits(entry, n)
    ]
    summary = tables.summary(found)
    paired = tables.differences([outcome for outcome in found if not outcome.is_null] or found)
    for path, rows in {
        table: pd.DataFrame([*summary.to_numpy().tolist(), *costly], columns=summary.columns),
        differences: paired[paired["measure"].isin(COMPARED)].round(4),
        failed: failures.table(found, entrants.NAME, config["seed"], {}, layout.reader),
        timing: tables.timing(found),
    }.items():
        export.write_csv(path, rows.rename(columns=COLUMNS))
    described = {
        "config": config["league"],
        "level": found[0].test.level,
        "reps": layout.experiment(names[0]).reps,
        "methods": {
            entrants.label(config, method): entry
            for method, entry in entrants.entries(config, "methods").items()
        },
        # For each design that ran, its null. A null has none.
        "designs": {
            title: None if o.is_null else entrants.null_of(config, title) for (title, *_), o in cells.items()
        },
    }
    write_json(record, described)
    return remark(found, failed)
