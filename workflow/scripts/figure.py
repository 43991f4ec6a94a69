"""Draw and score one figure."""

from hdcoint import plots
from papers import figures, records
from pipeline import exhibits, job, pictures
from pipeline.files import write_json
from pipeline.layout import Layout


def main(layout: Layout, name: str, pdf: str, png: str, record: str) -> None:
    inputs = exhibits.load(layout, name)
    with plots.style():
        pictures.save(getattr(figures, inputs.spec["kind"])(inputs), layout.scale, pdf, png)
    values = records.spectrum_values(inputs) if inputs.spec["kind"] == "data_spectra" else {}
    write_json(record, records.record(inputs, values))


if __name__ == "__main__":
    job.run(main)
