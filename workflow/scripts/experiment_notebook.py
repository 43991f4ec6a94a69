"""Execute and render the notebook of one experiment."""

from pipeline import digests, execution, job, wording
from pipeline.layout import Layout
from pipeline.showing import QUICK


def main(layout: Layout, name: str, notebook: str, html: str) -> None:
    parameters = {
        "name": name,
        "seed": layout.config["seed"],
        "spec": layout.config["experiments"][name],
        "notice": QUICK if layout.scale == "quick" else "",
        "design": wording.design(
            layout.experiment(name), layout.config["experiments"][name], layout.config["seed"]
        ),
    }
    execution.render(layout, digests.ROOT / "notebooks/experiment.ipynb", parameters, name, (notebook, html))


if __name__ == "__main__":
    job.run(main)
