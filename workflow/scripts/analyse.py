"""Run the full analysis of a data set."""

import numpy as np
import pandas as pd

from hdcoint.analysis import analyse
from pipeline import export, job, plan
from pipeline.files import write_json
from pipeline.layout import Layout


def main(layout: Layout, name: str, analysis: str, tests: str, vectors: str) -> None:
    spec, levels = layout.config["datasets"][name], pd.read_parquet(layout.panel(name))
    found = analyse(
        levels,
        np.atleast_1d(spec.get("k", 1)).tolist(),
        np.atleast_1d(spec.get("r", 1)).tolist(),
        finite_sample=spec.get("finite_sample", False),
        level=spec.get("level", 0.05),
        reps=plan.lowered(spec.get("reps", 999), layout.scale, plan.QUICK_BOOTSTRAP),
        seed=layout.config["seed"],
    )
    write_json(analysis, found | {"notes": levels.attrs["notes"]})
    export.write_csv(tests, pd.DataFrame(found["tests"]).sort_values(["k", "r"]))
    export.write_csv(vectors, pd.DataFrame({"series": levels.columns, **found["rank"]["vectors"]}))


if __name__ == "__main__":
    job.run(main)
