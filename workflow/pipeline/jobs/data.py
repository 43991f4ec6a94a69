"""Download, read and analyse a data set."""

import hashlib

from papers.catalogue import DOWNLOADS
from pipeline.cache import recipes
from pipeline.config.validation import reading_options
from pipeline.datasets import analyses, downloads
from pipeline.files import atomic, write_json, write_text
from pipeline.layout import Layout

# The columns of tests.csv and pairs.csv, which keep their headers when they have no rows.
TESTS = ["k", "r", "stat", "pvalue", "pvalue_method", "pvalue_simulated", "pvalue_wild", "N", "T", "reps"]
PAIRS = [
    "first",
    "second",
    "stat",
    "pvalue",
    "hedge_ratio",
    "half_life",
    "hedge_low",
    "hedge_high",
    "intercept",
    "trend",
    "spread_std",
    "found",
]


def download(layout: Layout, source: str, receipt: str) -> None:
    """This job has no settings, as it runs whenever its file is due."""
    from pipeline.datasets import transfer

    try:
        print(f"{downloads.fetch(DOWNLOADS[source])} has the right checksum.")
        write_json(receipt, {})
    except transfer.UnavailableError as error:
        write_json(receipt, {"error": str(error)})
        print(downloads.advice(layout, source))


def panel_settings(layout: Layout, name: str) -> object:
    spec = layout.config["datasets"][name]
    return recipes.origin(layout, name), spec.get("log"), reading_options(spec), layout.config["seed"]


def panel(layout: Layout, name: str, parquet: str, checksum: str) -> None:
    from pipeline.datasets import panels

    levels = panels.read(layout, name)
    with atomic(parquet) as scratch:
        levels.to_parquet(scratch)
    numbers = b"%d %d " % levels.shape + levels.to_numpy(float).tobytes()
    write_text(checksum, hashlib.sha256(numbers).hexdigest())


def analyse_settings(layout: Layout, name: str) -> object:
    return layout.config["datasets"][name], layout.config["seed"]


def analyse(
    layout: Layout, name: str, record: str, tests: str, vectors: str, pairs: str, relations: str
) -> None:
    """Run every test on the data set. Its notebook, and the tables that quote it, read the record.

    The tables are of all dates. Only the record has what was found before a hold-out.
    """
    import pandas as pd

    from hdcoint.analysis import on_all_dates
    from pipeline.outputs import export

    entry = layout.config["datasets"][name]
    levels = layout.levels(name)
    settings = analyses.settings(entry, layout.config["seed"], layout.scale)
    found = analyses.run(levels, settings)
    write_json(record, found | {"entry": entry})

    ours = on_all_dates(found) or {"pairs": [], "relations": []}
    by_select_rank = found["rank"]["vectors"] if found["rank"] else {}
    by_find_relations = {
        f"relation {number}": [relation["weights"].get(str(series), 0.0) for series in levels.columns]
        for number, relation in enumerate(ours["relations"], start=1)
    }
    of_pairs = [*PAIRS, "qvalue"] if settings["fdr"] else PAIRS
    export.write_csv(tests, pd.DataFrame(found["tests"], columns=TESTS).sort_values(["k", "r"]))
    export.write_csv(vectors, pd.DataFrame({"series": levels.columns, **by_select_rank}))
    export.write_csv(pairs, pd.DataFrame(ours["pairs"], columns=of_pairs))
    export.write_csv(relations, pd.DataFrame({"series": levels.columns, **by_find_relations}))
