"""Compare the regenerated Airy₁ tables with the one that the library ships."""

from pathlib import Path

import pandas as pd

from hdcoint.distributions import airy
from pipeline import export, job
from pipeline.layout import Layout


def main(layout: Layout, output: str, *tables: str) -> None:
    gaps = [airy.gaps_from_shipped(pd.read_csv(path).to_numpy()) for path in tables]
    rows = [
        (Path(path).stem, r, *gap)
        for path, found in zip(tables, gaps, strict=True)
        for r, gap in enumerate(found, 1)
    ]
    table = pd.DataFrame(rows, columns=["resolution", "r", "central quantile gap", "tail probability gap"])
    if (worst := table["central quantile gap"].max(skipna=False)) > 1e-6 or pd.isna(worst):
        raise ValueError(
            f"The regenerated Airy₁ quantiles differ from {airy.TABLE.name} by {worst:.1e}, more than 1e-6."
        )
    export.write_csv(output, table.map(lambda x: f"{x:.1e}" if isinstance(x, float) else x))


if __name__ == "__main__":
    job.run(main)
