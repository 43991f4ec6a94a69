"""Draw and score one figure."""

from hdcoint import plots
from papers import figures, records, tables
from papers.inputs import Inputs
from pipeline import job
from pipeline.layout import Layout


def main(layout: Layout, name: str, pdf: str, png: str, record: str) -> None:
    inputs = Inputs(layout, name)
    with plots.style():
        figures.save(getattr(figures, inputs.spec["kind"])(inputs), layout.scale, pdf, png)
    records.write(
        record, inputs, tables.spectrum_values(inputs) if inputs.spec["kind"] == "data_spectra" else {}
    )


if __name__ == "__main__":
    job.run(main)
