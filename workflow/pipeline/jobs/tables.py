"""Make and score one table."""

import time
from typing import TYPE_CHECKING

import numpy as np

from exhibits import kinds
from hdcoint.experiments import Spec
from hdcoint.experiments.engine.simulation import stream
from pipeline.cache import recipes
from pipeline.layout import Layout
from pipeline.simulation import plan, shards

if TYPE_CHECKING:
    import pandas as pd

    from exhibits.inputs import Inputs


def table_settings(layout: Layout, name: str) -> object:
    return recipes.exhibit_settings(layout, name)


def table(layout: Layout, name: str, csv: str, tex: str, config: str, record: str) -> None:
    from exhibits import tables
    from papers import records, scoring
    from pipeline.outputs import exhibit_io, export, latex_table

    inputs = exhibit_io.load(layout, name)
    kind = inputs.spec["kind"]
    if kind == kinds.REMARKS:
        scored = records.record(inputs, records.match(inputs), {})
        scored["lists_claims"] = True
        whole = records.table_of_claims(scored["rows"])
        by_entry: dict = {}
    else:
        whole, scored, by_entry = _made_and_scored(inputs)
    export.write_csv(csv, whole if "published" in whole else records.with_published(whole, by_entry))

    in_latex = whole
    on_page = whole
    if kind == "airy_quantiles":  # It has a thousand rows, of which a page shows the critical values.
        in_latex = whole.drop(columns="published")
        on_page = tables.critical_values(whole)
    rule = f" {scoring.TOLERANCE_OF_CLAIMS}" if kind == kinds.REMARKS else ""
    caption = latex_table.Caption(scored["caption"] + rule, scored["label"])
    style = inputs.spec.get("latex", {})
    latex_table.write(tex, records.compared(in_latex, by_entry), caption, name, style)
    scored["table"] = records.compared(on_page, by_entry)
    exhibit_io.document(layout, name, scored, config, record)


def _made_and_scored(inputs: "Inputs") -> "tuple[pd.DataFrame, Spec, dict]":
    """The table, its record, and the row of the scorecard for each of its entries that has one."""
    from exhibits import inferred, tables
    from papers import records

    kind = inputs.spec["kind"]
    make = getattr(inferred if kind in kinds.INFERRED else tables, kind)
    whole, values = make(inputs)

    # Only the paper's own part of the table is scored, as the paper lays it out.
    found = records.match(inputs)
    papers_table = whole
    if found is None or found.inputs is None:
        papers_table, values = whole.iloc[:0], {}
    elif found.inputs is not inputs:
        papers_table, values = make(found.inputs)
    scored = records.record(inputs, found, values)
    return whole, scored, records.rows_by_entry(papers_table, scored["rows"])


def panic_settings(layout: Layout, name: str) -> object:
    spec = layout.config["exhibits"][name]
    return spec["reps"], spec["datasets"][0], layout.config["seed"]


def panic(layout: Layout, name: str, output: str) -> None:
    """Simulate PANIC's false rejections, with the covariance of the exhibit's first data set."""
    from exhibits import factors

    started = time.process_time()
    spec = layout.config["exhibits"][name]
    differences = np.diff(layout.levels(spec["datasets"][0]).to_numpy(), axis=0)
    reps = plan.lowered(spec["reps"], layout.scale)
    counts = factors.false_rejections(differences, reps, stream(layout.config["seed"], name))
    shards.write(output, {"cpu_seconds": time.process_time() - started}, counts)
