"""Draw and score one figure."""

from pipeline.cache import recipes
from pipeline.layout import Layout


def figure_settings(layout: Layout, name: str) -> object:
    return recipes.exhibit_settings(layout, name)


def figure(layout: Layout, name: str, pdf: str, png: str, config: str, record: str) -> None:
    from exhibits import figures
    from hdcoint.plots import theme
    from papers import records
    from pipeline.outputs import exhibit_io, pictures

    inputs = exhibit_io.load(layout, name)
    kind = inputs.spec["kind"]
    draw = getattr(figures, kind)
    with theme.style():
        pictures.save(draw(inputs), layout.scale, pdf, png)
    values = records.spectrum_values(inputs) if kind == "data_spectra" else {}
    exhibit_io.document(layout, name, records.record(inputs, values), config, record)
