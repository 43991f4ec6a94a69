"""Compute one part of the Pfaffians behind the exact Airy₁ table."""

import time

from hdcoint.distributions import airy_exact
from pipeline import job, shards
from pipeline.layout import AIRY_PARTS, Layout


def main(layout: Layout, grid: str, part: str, output: str) -> None:
    started = time.process_time()
    transforms = airy_exact.transforms_part(airy_exact.GRIDS[grid], int(part), AIRY_PARTS[grid])
    shards.write(output, {"cpu_seconds": time.process_time() - started}, {"transforms": transforms})


if __name__ == "__main__":
    job.run(main)
