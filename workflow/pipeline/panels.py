"""A data set of the config as the levels to be tested. ``attrs["notes"]`` lists what was done."""

import pandas as pd

from hdcoint.panels.prepare import in_levels
from hdcoint.reports import analysis, from_file
from hdcoint.runtime.option_names import written_for
from papers import sources
from papers.catalogue import DOWNLOADS
from pipeline import downloads
from pipeline.configuration import reading_options
from pipeline.layout import Layout


def read(layout: Layout, name: str) -> pd.DataFrame:
    spec = layout.config["datasets"][name]
    source, log = spec.get("source"), spec.get("log", False)
    if source is None:
        file, options = layout.user_file(name), reading_options(spec)
        with (
            written_for("config"),
            from_file.levels_of(file, options, log, analysis.admit) as (levels, notes),
        ):
            analysis.admit(levels)
    else:
        raw = downloads.checked(layout, source) if source in DOWNLOADS else None
        levels, notes = in_levels(sources.prepare(source, raw, layout.config["seed"]), log)
    levels.attrs = {"notes": notes}
    return levels


def from_source(layout: Layout, name: str) -> pd.DataFrame:
    """Outside the workflow, which has a rule for the download."""
    if (source := layout.config["datasets"][name].get("source")) in DOWNLOADS:
        downloads.fetch(DOWNLOADS[source])
    return read(layout, name)
