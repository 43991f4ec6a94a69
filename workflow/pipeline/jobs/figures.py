"""Draw and score one figure."""

from exhibits import figures
from hdcoint.plots import theme
from papers import records
from pipeline.layout import Layout
from pipeline.outputs import exhibit_io, pictures


def figure(layout: Layout, name: str, pdf: str, png: str, config: str, record: str) -> None:
    inputs = exhibit_io.load(layout, name)
    with theme.style():
        pictures.save(getattr(figures, inputs.spec["kind"])(inputs), layout.scale, pdf, png)
    values = records.spectrum_values(inputs) if inputs.spec["kind"] == "data_spectra" else {}
    exhibit_io.document(layout, name, records.record(inputs, values), config, record)
