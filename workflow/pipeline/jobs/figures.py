"""Draw and score one figure."""

from hdcoint.plots import theme
from papers import figures, records
from pipeline import exhibits, pictures
from pipeline.layout import Layout


def figure(layout: Layout, name: str, pdf: str, png: str, config: str, record: str) -> None:
    inputs = exhibits.load(layout, name)
    with theme.style():
        pictures.save(getattr(figures, inputs.spec["kind"])(inputs), layout.scale, pdf, png)
    values = records.spectrum_values(inputs) if inputs.spec["kind"] == "data_spectra" else {}
    exhibits.document(layout, name, records.record(inputs, values), config, record)
