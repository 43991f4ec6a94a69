"""A data set of the config as the levels to be tested. ``attrs["notes"]`` lists what was done."""

import warnings

import pandas as pd

from hdcoint import analysis, from_file
from hdcoint.experiments import Spec
from hdcoint.panels.prepare import in_levels
from hdcoint.reading import ReadWarning, read_panel
from hdcoint.runtime.option_names import written_for
from papers import sources
from papers.catalogue import DOWNLOADS
from pipeline.config.validation import reading_options
from pipeline.datasets import downloads
from pipeline.layout import Layout


def read(layout: Layout, name: str) -> pd.DataFrame:
    spec = layout.config["datasets"][name]
    source = spec.get("source")
    log = spec.get("log", False)
    options = reading_options(spec)
    if source is None:
        file = layout.user_file(name)
        with (
            written_for("config"),
            from_file.levels_of(file, options, log, analysis.admit) as (levels, notes),
        ):
            analysis.admit(levels)  # A refusal within this block gets the options that would mend it.
    else:
        raw = downloads.checked(layout, source) if source in DOWNLOADS else None
        whole = sources.prepare(source, raw, layout.config["seed"])
        levels, notes = in_levels(_part(whole, options) if options else whole, log)
    levels.attrs["notes"] = notes
    return levels


def _part(whole: pd.DataFrame, options: Spec) -> pd.DataFrame:
    """The dates and series of a shipped source that the reading options ask for."""
    dated = options.keys() & {"start", "end", "frequency"}
    if dated and not isinstance(whole.index, pd.DatetimeIndex):
        raise ValueError(f"This source has no dates, so it takes no {' or '.join(sorted(dated))}.")
    with written_for("config"), warnings.catch_warnings(action="ignore", category=ReadWarning):
        part = read_panel(whole, **options)
    part.attrs["notes"] = [*whole.attrs.get("notes", []), *part.attrs["notes"]]
    return part


def from_source(layout: Layout, name: str) -> pd.DataFrame:
    """Download and read a data set outside the workflow, which has a rule for each."""
    source = layout.config["datasets"][name].get("source")
    if source in DOWNLOADS:
        downloads.fetch(DOWNLOADS[source])
    return read(layout, name)
