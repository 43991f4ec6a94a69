"""Regenerate the tables of the limit laws that the library ships."""

import time

import numpy as np
import pandas as pd

from hdcoint.distributions import airy, airy_exact, johansen_surface
from pipeline.files import write_text
from pipeline.layout import AIRY_PARTS, Layout
from pipeline.outputs import export
from pipeline.simulation import shards


def airy_part(layout: Layout, grid: str, part: str, output: str) -> None:
    started = time.process_time()
    transforms = airy_exact.transforms_part(airy_exact.GRIDS[grid], int(part), AIRY_PARTS[grid])
    shards.write(output, {"cpu_seconds": time.process_time() - started}, {"transforms": transforms})


def airy_table(layout: Layout, grid: str, output: str) -> None:
    transforms = [shards.read(path)[1]["transforms"] for path in layout.airy_parts(grid)]
    write_text(output, airy_exact.as_csv(airy_exact.quantile_table(airy_exact.GRIDS[grid], transforms)))


def airy_compare(layout: Layout, output: str) -> None:
    rows = [
        (grid, r, *gaps)
        for grid, path in layout.airy_tables().items()
        for r, gaps in enumerate(airy.gaps_from_shipped(pd.read_csv(path).to_numpy()), 1)
    ]
    table = pd.DataFrame(rows, columns=["resolution", "r", "central quantile gap", "tail probability gap"])
    if (worst := table["central quantile gap"].max(skipna=False)) > 1e-6 or pd.isna(worst):
        raise ValueError(
            f"The regenerated Airy₁ quantiles differ from {airy.TABLE.name} by {worst:.1e}, more than 1e-6."
        )
    export.write_csv(output, table.map(lambda x: f"{x:.1e}" if isinstance(x, float) else x))


def johansen_sample(layout: Layout, n: str, output: str) -> None:
    size = int(n)  # also the seed, so that the shipped table does not depend on the config
    draws = johansen_surface.simulate(
        size, 1000 * johansen_surface.THOUSANDS[size], np.random.default_rng(size)
    )
    shards.write(output, {"n": size}, {"draws": draws})


def johansen_table(layout: Layout, output: str) -> None:
    samples = {header["n"]: arrays["draws"] for header, arrays in map(shards.read, layout.johansen_samples())}
    table = johansen_surface.fit(samples)
    write_text(output, table.to_csv(index=False, float_format="%.7g", lineterminator="\n"))
