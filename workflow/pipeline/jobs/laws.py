"""Regenerate the tables of the limit laws that the library ships."""

import time

import numpy as np

from pipeline.files import write_text
from pipeline.layout import AIRY_PARTS, Layout
from pipeline.simulation import shards

# The regenerated Airy₁ quantiles must lie this close to the shipped ones.
AIRY_TOLERANCE = 1e-6


def airy_part(layout: Layout, grid: str, part: str, output: str) -> None:
    """The output's name is a digest of this code, so the job needs no settings."""
    from hdcoint.distributions import airy_exact

    started = time.process_time()
    transforms = airy_exact.transforms_part(airy_exact.GRIDS[grid], int(part), AIRY_PARTS[grid])
    shards.write(output, {"cpu_seconds": time.process_time() - started}, {"transforms": transforms})


def airy_table_settings(layout: Layout, grid: str) -> object:
    return layout.airy_parts(grid)


def airy_table(layout: Layout, grid: str, output: str) -> None:
    from hdcoint.distributions import airy_exact

    transforms = [shards.read(path)[1]["transforms"] for path in layout.airy_parts(grid)]
    quantiles = airy_exact.quantile_table(airy_exact.GRIDS[grid], transforms)
    write_text(output, airy_exact.as_csv(quantiles))


def airy_compare_settings(layout: Layout) -> None:
    """The code and the inputs decide all."""


def airy_compare(layout: Layout, output: str) -> None:
    import pandas as pd

    from hdcoint.distributions import airy
    from pipeline.outputs import export

    rows = []
    for grid, path in layout.airy_tables().items():
        gaps_by_r = airy.gaps_from_shipped(pd.read_csv(path).to_numpy())
        rows += [(grid, r, *gaps) for r, gaps in enumerate(gaps_by_r, start=1)]
    table = pd.DataFrame(rows, columns=["resolution", "r", "central quantile gap", "tail probability gap"])
    worst = table["central quantile gap"].max(skipna=False)
    if pd.isna(worst) or worst > AIRY_TOLERANCE:
        raise ValueError(
            f"The regenerated Airy₁ quantiles differ from {airy.TABLE.name} by {worst:.1e}, more than "
            f"{AIRY_TOLERANCE:g}."
        )
    export.write_csv(output, table.map(lambda entry: f"{entry:.1e}" if isinstance(entry, float) else entry))


def johansen_sample_settings(layout: Layout, n: str) -> None:
    """N is also the seed, so that the shipped table does not depend on the config."""


def johansen_sample(layout: Layout, n: str, output: str) -> None:
    from hdcoint.distributions import johansen_surface

    size = int(n)
    reps = 1000 * johansen_surface.THOUSANDS[size]
    draws = johansen_surface.simulate(size, reps, np.random.default_rng(size))
    shards.write(output, {"n": size}, {"draws": draws})


def johansen_table_settings(layout: Layout) -> None:
    """The code and the inputs decide all."""


def johansen_table(layout: Layout, output: str) -> None:
    from hdcoint.distributions import johansen_surface

    samples = {header["n"]: arrays["draws"] for header, arrays in map(shards.read, layout.johansen_samples())}
    table = johansen_surface.fit(samples)
    write_text(output, table.to_csv(index=False, float_format="%.7g", lineterminator="\n"))
