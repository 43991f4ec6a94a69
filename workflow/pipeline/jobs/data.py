"""Download, read and analyse a data set."""

import hashlib

import numpy as np
import pandas as pd

from hdcoint import analysis
from papers.catalogue import DOWNLOADS
from pipeline.data import downloads, panels, transfer
from pipeline.files import atomic, write_json, write_text
from pipeline.layout import Layout
from pipeline.outputs import export

# A table keeps its header when it has no rows.
TESTS = ["k", "r", "stat", "pvalue", "pvalue_method", "pvalue_simulated", "pvalue_wild", "N", "T", "reps"]
PAIRS = ["first", "second", "stat", "pvalue", "hedge_ratio", "half_life"]
PAIRS += ["hedge_low", "hedge_high", "intercept", "trend", "spread_std", "found"]


def download(layout: Layout, source: str, receipt: str) -> None:
    try:
        print(f"{downloads.fetch(DOWNLOADS[source])} has the right checksum.")
        write_json(receipt, {})
    except transfer.UnavailableError as error:
        write_json(receipt, {"error": str(error)})
        print(downloads.advice(layout, source))


def panel(layout: Layout, name: str, parquet: str, checksum: str) -> None:
    levels = panels.read(layout, name)
    with atomic(parquet) as scratch:
        levels.to_parquet(scratch)
    write_text(
        checksum, hashlib.sha256(b"%d %d " % levels.shape + levels.to_numpy(float).tobytes()).hexdigest()
    )


def analyse(layout: Layout, name: str, record: str, tests: str, vectors: str, pairs: str) -> None:
    spec, levels = layout.config["datasets"][name], layout.levels(name)
    orders, ranks = (np.atleast_1d(spec.get(key, 1)).tolist() for key in ("k", "r"))
    shifts = spec.get("finite_sample", False)
    admitted = analysis.admit(levels, max(orders), max(ranks), shifts)
    options = layout.test_options(name) | {key: spec[key] for key in ("fdr", "holdout") if key in spec}
    found = analysis.analyse(admitted, orders, ranks, finite_sample=shifts, **options)
    write_json(record, found | {"notes": levels.attrs["notes"]})
    export.write_csv(tests, pd.DataFrame(found["tests"], columns=TESTS).sort_values(["k", "r"]))
    relations = found["rank"]["vectors"] if found["rank"] else {}
    export.write_csv(vectors, pd.DataFrame({"series": levels.columns, **relations}))
    export.write_csv(pairs, pd.DataFrame(found["check"]["pairs"] if found["check"] else [], columns=PAIRS))
