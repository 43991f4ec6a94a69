"""A data set's analysis, from its entry in the config. The rule `analyse` stores it, and its notebook can repeat it."""

from typing import TYPE_CHECKING

import numpy as np

from hdcoint.experiments import Spec
from pipeline.simulation import plan

if TYPE_CHECKING:
    import pandas as pd

# The keys of a data set that say how it is tested, with their defaults.
DEFAULTS = {
    "k": 1,
    "r": 1,
    "finite_sample": False,
    "level": 0.05,
    "reps": 999,
    "fdr": False,
    "holdout": None,
    "deterministic": "trend",
    "fit": False,
}
# The settings that every test of the library takes.
SHARED = ("level", "reps", "seed")


def settings(entry: Spec, seed: int, scale: str) -> Spec:
    found: Spec = {key: entry.get(key, default) for key, default in DEFAULTS.items()}
    reps = plan.lowered(found["reps"], scale, plan.QUICK_BOOTSTRAP)
    return found | {"reps": reps, "seed": seed, "log": entry.get("log", False)}


def run(levels: "pd.DataFrame", given: Spec) -> Spec:
    """Run every test with these settings. The record says how it was made."""
    # These are slow to load.
    from hdcoint import analysis
    from pipeline.datasets import models

    others = {key: value for key, value in given.items() if key != "fit"}
    orders = np.atleast_1d(others.pop("k")).tolist()
    ranks = np.atleast_1d(others.pop("r")).tolist()
    panel = analysis.admit(levels, max(orders), max(ranks), given["finite_sample"])
    found = analysis.analyse(panel, orders, ranks, **others)
    if given["fit"] is not False:
        ours = analysis.on_all_dates(found)
        try:
            found["fit"] = models.record(levels, given, counted=ours["rank"] if ours else None)
        except ValueError as error:
            raise ValueError(f"Under the key fit: {error}") from None
    return found | {"notes": levels.attrs["notes"], "settings": given}


def completed(record: Spec) -> Spec:
    """A stored record, with the keys that an earlier release did not write."""
    for key in ("check", "all_dates"):
        if record.get(key):
            record[key] = {"deterministic": "trend", "unit": "row", "groups": []} | record[key]
    if "settings" in record:
        record["settings"] = DEFAULTS | record["settings"]
    return record
