"""Plot an experiment's rejection rates along the axis that has the most values."""

from hdcoint import plots
from papers import figures
from papers.inputs import Inputs
from pipeline import job
from pipeline.layout import Layout


def main(layout: Layout, name: str, output: str) -> None:
    inputs = Inputs(layout, name, {"experiments": [name]})
    with plots.style():
        figure = figures.overview(inputs)
        figures.save(figure, layout.scale, output)


if __name__ == "__main__":
    job.run(main)
