"""Simulate one shard of an experiment."""

from pipeline import job, shards
from pipeline.layout import Layout


def main(layout: Layout, name: str, output: str) -> None:
    shards.run(layout.task("experiments", name, output), output)


if __name__ == "__main__":
    job.run(main)
