"""Plot an experiment's rejection rates. Unlike an exhibit, this needs none of the papers' code."""

from hdcoint.experiments.summary import rate_plots
from hdcoint.plots import theme
from pipeline.layout import Layout
from pipeline.outputs import pictures
from pipeline.simulation import draws


def experiment_plot(layout: Layout, name: str, output: str) -> None:
    outcomes = draws.load(layout.experiment(name), layout.draws(name))
    with theme.style():
        pictures.save(rate_plots.overview(outcomes, name), layout.scale, output)
