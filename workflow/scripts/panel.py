"""Read a data set, and store the levels to be tested."""

from hdcoint import intake, words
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
    log = spec.get("log", False)
    if source is None:
        file, options = layout.user_file(name), reading_options(spec)
        with words.at("config"), intake.levels_of(file, options, log, intake.try_analysis) as (levels, notes):
            intake.try_analysis(levels)
    elif source in DOWNLOADS:
        levels, notes = in_levels(sources.prepare(source, downloads.checked(source)), log)
    else:
        levels, notes = in_levels(sources.prepare(source, seed=layout.config["seed"]), log)
    levels.attrs = {"notes": notes}
    with atomic(output) as scratch:
        levels.to_parquet(scratch)


if __name__ == "__main__":
    job.run(main)
