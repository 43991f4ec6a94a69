"""Simulate one shard of Airy₁ points."""

from pipeline import ensembles, job
from pipeline.layout import Layout


def main(layout: Layout, name: str, output: str) -> None:
    ensembles.run(layout.task("ensembles", name, output), output)


if __name__ == "__main__":
    job.run(main)
