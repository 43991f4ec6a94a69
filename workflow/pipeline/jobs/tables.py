"""Make and score one table."""

import time

import numpy as np

from exhibits import factors, tables
from hdcoint.experiments.engine.simulation import stream
from papers import records, references
from pipeline.layout import Layout
from pipeline.outputs import exhibit_io, export
from pipeline.simulation import plan, shards


def table(layout: Layout, name: str, csv: str, tex: str, config: str, record: str) -> None:
    inputs = exhibit_io.load(layout, name)
    whole, values = getattr(tables, inputs.spec["kind"])(inputs)
    found = records.record(inputs, values)
    export.write_csv(csv, whole)
    shown = whole
    if inputs.spec["kind"] == "airy_quantiles":
        whole, shown = whole.drop(columns="published"), tables.critical_values(whole)
    caption = ". ".join(filter(None, [references.label(name), found["caption"]]))
    export.write_latex(
        tex, records.compared(whole, found["rows"]), caption, name, **inputs.spec.get("latex", {})
    )
    exhibit_io.document(
        layout, name, found | {"table": records.compared(shown, found["rows"])}, config, record
    )


def panic(layout: Layout, name: str, output: str) -> None:
    """Simulate PANIC's false rejections, with the covariance of the exhibit's first data set."""
    spec, started = layout.config["exhibits"][name], time.process_time()
    differences = np.diff(layout.levels(spec["datasets"][0]).to_numpy(), axis=0)
    reps, rng = plan.lowered(spec["reps"], layout.scale), stream(layout.config["seed"], name)
    counts = factors.false_rejections(differences, reps, rng)
    shards.write(output, {"cpu_seconds": time.process_time() - started}, counts)
