"""Make and score one table."""

from papers import records, references, tables
from pipeline import exhibits, export, job
from pipeline.layout import Layout


def main(layout: Layout, name: str, csv: str, tex: str, config: str, record: str) -> None:
    inputs = exhibits.load(layout, name)
    table, values = getattr(tables, inputs.spec["kind"])(inputs)
    found = records.record(inputs, values)
    export.write_csv(csv, table)
    shown = table
    if inputs.spec["kind"] == "airy_quantiles":
        table, shown = table.drop(columns="published"), tables.critical_values(table)
    caption = ". ".join(filter(None, [references.label(name), found["caption"]]))
    export.write_latex(tex, records.compared(table, found["rows"]), caption, name)
    exhibits.document(layout, name, found | {"table": records.compared(shown, found["rows"])}, config, record)


if __name__ == "__main__":
    job.run(main)
