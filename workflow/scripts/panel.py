"""Read a data set, and store the levels to be tested."""

import warnings

from hdcoint import read_panel
from hdcoint.inference.panel import in_levels
from papers import sources
from papers.catalogue import DOWNLOADS
from pipeline import downloads, job
from pipeline.configuration import reading_options
from pipeline.files import atomic
from pipeline.layout import Layout


def main(layout: Layout, name: str, output: str) -> None:
    spec = layout.config["datasets"][name]
    source = spec.get("source")
    if source is None:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", UserWarning)  # they stay in the notes
            frame = read_panel(layout.user_file(name), **reading_options(spec))
    elif source in DOWNLOADS:
        frame = sources.prepare(source, downloads.checked(source))
    else:
        frame = sources.prepare(source, seed=layout.config["seed"])
    levels, notes = in_levels(frame, spec.get("log", False))
    levels.attrs = {"notes": notes}
    with atomic(output) as scratch:
        levels.to_parquet(scratch)


if __name__ == "__main__":
    job.run(main)
