"""Draw and score one figure."""

from pipeline.cache import recipes
from pipeline.layout import Layout


def figure_settings(layout: Layout, name: str) -> object:
    return recipes.exhibit_settings(layout, name)


def figure(
    layout: Layout, name: str, pdf: str, png: str, csv: str, config: str, record: str, for_phone: str
) -> None:
    import pandas as pd

    from exhibits import figures
    from hdcoint.plots import theme
    from papers import records
    from pipeline.outputs import exhibit_io, export, pictures

    inputs = exhibit_io.load(layout, name)
    kind = inputs.spec["kind"]
    with theme.style():
        drawn, points = getattr(figures, kind)(inputs)
        figures.relabel(drawn, inputs.spec)
        pictures.save(drawn, layout.scale, pdf, png, for_phone=for_phone)
    export.write_csv(csv, pd.DataFrame(points, dtype=object))

    found = records.match(inputs)
    values = {}
    if found and found.inputs and kind == "data_spectra":
        values = records.spectrum_values(found.inputs)
    exhibit_io.document(layout, name, records.record(inputs, found, values), config, record)
