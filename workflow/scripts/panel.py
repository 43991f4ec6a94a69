"""Read a data set, and store the levels to be tested."""

from pipeline import job, panels
from pipeline.files import atomic
from pipeline.layout import Layout


def main(layout: Layout, name: str, output: str) -> None:
    levels = panels.prepare(layout, name)
    with atomic(output) as scratch:
        levels.to_parquet(scratch)


if __name__ == "__main__":
    job.run(main)
