"""Run the full analysis of a data set."""

import numpy as np
import pandas as pd

from hdcoint.analysis import analyse
from pipeline import export, job
from pipeline.files import write_json
from pipeline.layout import Layout

# A table keeps its header when it has no rows.
TESTS = ["k", "r", "stat", "pvalue", "pvalue_method", "pvalue_simulated", "pvalue_wild", "N", "T", "reps"]
PAIRS = ["first", "second", "stat", "pvalue", "hedge_ratio", "half_life"]


def main(layout: Layout, name: str, analysis: str, tests: str, vectors: str, pairs: str) -> None:
    spec, levels = layout.config["datasets"][name], layout.levels(name)
    found = analyse(
        levels,
        np.atleast_1d(spec.get("k", 1)).tolist(),
        np.atleast_1d(spec.get("r", 1)).tolist(),
        finite_sample=spec.get("finite_sample", False),
        **layout.test_options(name),
    )
    write_json(analysis, found | {"notes": levels.attrs["notes"]})
    table = pd.DataFrame(found["tests"], columns=TESTS).sort_values(["k", "r"])
    export.write_csv(tests, table)
    relations = found["rank"]["vectors"] if found["rank"] else {}
    export.write_csv(vectors, pd.DataFrame({"series": levels.columns, **relations}))
    export.write_csv(pairs, pd.DataFrame(found["check"]["pairs"] if found["check"] else [], columns=PAIRS))


if __name__ == "__main__":
    job.run(main)
