"""Plot an experiment's rejection rates. Unlike an exhibit, this needs none of the papers' code."""

from hdcoint.experiments import rate_plots
from hdcoint.plots import theme
from pipeline import draws, pictures
from pipeline.layout import Layout


def experiment_plot(layout: Layout, name: str, output: str) -> None:
    outcomes = draws.load(layout.experiment(name), layout.draws(name))
    with theme.style():
        pictures.save(rate_plots.overview(outcomes, name), layout.scale, output)
