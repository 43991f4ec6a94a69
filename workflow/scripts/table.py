"""Make and score one table."""

from papers import records, tables
from papers.inputs import Inputs
from pipeline import export, job
from pipeline.layout import Layout


def main(layout: Layout, name: str, csv: str, tex: str, record: str) -> None:
    inputs = Inputs(layout, name)
    table, values = getattr(tables, inputs.spec["kind"])(inputs)
    export.write_csv(csv, table)
    export.write_latex(tex, table, inputs.caption())
    records.write(record, inputs, values)


if __name__ == "__main__":
    job.run(main)
