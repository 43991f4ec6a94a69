"""Regenerate the exact Airy₁ table at one resolution."""

from hdcoint.distributions import airy_exact
from pipeline import job, shards
from pipeline.files import write_text
from pipeline.layout import Layout


def main(layout: Layout, grid: str, output: str, *parts: str) -> None:
    transforms = [shards.read(path)[1]["transforms"] for path in parts]
    write_text(output, airy_exact.as_csv(airy_exact.quantile_table(airy_exact.GRIDS[grid], transforms)))


if __name__ == "__main__":
    job.run(main)
