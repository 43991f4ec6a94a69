"""Simulate the limits of Johansen's statistics for one number of common trends."""

import numpy as np

from hdcoint.distributions import johansen_surface
from pipeline import job, shards
from pipeline.layout import Layout


def main(layout: Layout, n: str, output: str) -> None:
    size = int(n)  # also the seed, so that the shipped table does not depend on the config
    draws = johansen_surface.simulate(
        size, 1000 * johansen_surface.THOUSANDS[size], np.random.default_rng(size)
    )
    shards.write(output, {"n": size}, {"draws": draws})


if __name__ == "__main__":
    job.run(main)
