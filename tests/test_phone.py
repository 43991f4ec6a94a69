"""A figure's layout for phones keeps all that the wide one shows, and all of it can be read."""

from itertools import pairwise

import numpy as np
import pandas as pd
import pytest
from matplotlib.text import Text

import plain
from hdcoint.distributions.wachter import null_law
from hdcoint.plots import paths, phone, series, spectra, theme
from hdcoint.reports.blocks import Picture, to_html

# A screen of 390 pixels leaves this many for a figure, and a smaller font than this needs a zoom.
FIGURE_PIXELS = 358
LEAST_FONT_PIXELS = 11
DATES = pd.date_range("2001", periods=120, freq="MS")


def walks(names):
    return pd.DataFrame(plain.random_walks(len(names), len(DATES) - 1), DATES, names)


def model():
    adjustment = pd.DataFrame({"adjusts": [True, False], "explained": [0.2, 0.01]}, ["Oslo", "Bergen"])
    return paths.plot_model(walks(["trend of Oslo"]), adjustment)


FIGURES = {
    "series": lambda: series.plot_series(walks([f"a name of some length {i}" for i in range(20)]), "level"),
    "curves": lambda: series.plot_curves(walks(["CL1", "CL2", "NG1", "NG2"])),
    "spreads": lambda: series.plot_spreads(
        walks([f"Oslo − 0.{i} × Bergen − 0.25 × Tromsø, p = 0.001" for i in range(5)])
    ),
    "spectra": lambda: spectra.plot_spectra(
        {k: (np.linspace(0.1, 0.6, 20), null_law(20, 120, 1)) for k in "123"}
    ),
    "model": model,
}


def legend_labels(figure):
    legends = [*figure.legends, *filter(None, (ax.get_legend() for ax in figure.axes))]
    return {text.get_text() for legend in legends for text in legend.get_texts()}


@pytest.mark.parametrize("name", FIGURES)
def test_the_panels_stand_in_one_column_and_nothing_is_cut_or_small(name):
    with theme.style():
        figure = FIGURES[name]()
    wide_labels = legend_labels(figure)
    picture = Picture.of(figure, "A figure")

    assert "<source" in to_html(picture)
    assert legend_labels(figure) == wide_labels
    boxes = [ax.get_position() for ax in figure.axes]
    assert all(upper.y0 > lower.y1 for upper, lower in pairwise(boxes))
    used = figure.get_tightbbox()
    assert used.x0 >= 0 and used.x1 <= phone.WIDTH
    assert used.y0 >= 0 and used.y1 <= figure.get_figheight()
    points = min(text.get_fontsize() for text in figure.findobj(Text) if text.get_text())
    assert points / 72 * FIGURE_PIXELS / figure.get_figwidth() >= LEAST_FONT_PIXELS
