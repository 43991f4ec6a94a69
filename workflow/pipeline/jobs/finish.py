"""The end of a run: the scorecard, the front page, and the published snapshot."""

import json
import shutil
import subprocess
from dataclasses import asdict
from pathlib import Path

from pipeline import selection
from pipeline.cache import digests, inventory, recipes
from pipeline.datasets import availability
from pipeline.files import read_json, write_text
from pipeline.layout import Layout
from pipeline.simulation import plan

# What stands in the snapshot for the numbers of a figure of raw series.
WITHHELD = "note\nThe snapshot has no copy of a data set. A run of the workflow writes these numbers.\n"


def _missing(layout: Layout) -> list[str]:
    return availability.missing(layout, selection.datasets(layout))


def front_page_settings(layout: Layout) -> object:
    """The provenance records all of the project and the config, so any change of those counts."""
    datasets = selection.datasets(layout)
    missing = _missing(layout)
    of_run = selection.of_run(layout, missing)
    contents = inventory.shown(layout, missing)
    # The run's own files are the job's inputs. This job changes the links of pages, so those do not count.
    others = set(selection.files(layout, contents)) - set(selection.files(layout, of_run))
    others_read = sorted(Path(file) for file in others if Path(file).suffix not in (".html", ".ipynb"))
    return {
        "project": digests.of_project(),
        "config": layout.config | {"scale": None, "require_data": None},
        "data": [recipes.origin(layout, name) for name in datasets],
        "code of the experiments": [plan.code(layout.experiment(name)) for name in of_run.experiments],
        "missing data": availability.advice(layout, datasets),
        "results of earlier runs": (asdict(contents), digests.of_files(*others_read)),
    }


def front_page(layout: Layout, page: str, rows: str, reasons: str, record: str, timing: str) -> None:
    from papers import scorecard
    from pipeline.outputs import export, provenance
    from pipeline.pages import navigation
    from pipeline.pages.front_page import write

    missing = _missing(layout)
    contents = inventory.shown(layout, missing)
    # The pages come first, as Snakemake refuses outputs that are older than an input.
    navigation.relink(layout, contents)

    scores = scorecard.gather(map(layout.record, contents.exhibits))
    not_run = inventory.not_run(layout, contents)
    export.write_csv(rows, scores[[*scorecard.COLUMNS, "kind", "reading"]])
    export.write_csv(reasons, scorecard.reasons(scores, not_run["exhibits"]))
    provenance.write(layout, contents, missing, record)
    provenance.write_timing(layout, contents, timing)
    write(layout, contents, missing, scores, page)


def require_data(layout: Layout, output: str) -> None:
    """This job always fails, so it has no settings."""
    raise ValueError(f"Required data is missing: {', '.join(_missing(layout))}.")


def publish(layout: Layout) -> None:
    """Copy the small paper-scale outputs to results/published. This job always runs, so it has no settings."""
    from pipeline.pages.front_page import readme

    target = layout.root.with_name("published")
    fresh = target.with_name(".publishing")
    shutil.rmtree(fresh, ignore_errors=True)
    contents = selection.of_run(layout)

    def in_snapshot(file: str) -> Path:
        return fresh / Path(file).relative_to(layout.root)

    targets = [
        file for file in map(layout.target, contents.targets) if Path(file).is_relative_to(layout.root)
    ]
    for file in layout.front_files() + selection.files(layout, contents) + targets:
        copy = in_snapshot(file)
        copy.parent.mkdir(parents=True, exist_ok=True)
        (shutil.copytree if Path(file).is_dir() else shutil.copyfile)(file, copy)
    # With the analyses, the notebooks can run again. A panel would be a copy of other people's data.
    # Only the notebooks read an analysis, and a quarter of its file is indentation.
    for file in map(layout.analysis, contents.analysed):
        write_text(in_snapshot(file), json.dumps(read_json(file), separators=(",", ":")))
    for name in contents.exhibits:
        if layout.config["exhibits"][name]["kind"] == "series":  # What it plots is a panel.
            write_text(fresh / f"figures/{name}.csv", WITHHELD)
    write_text(fresh / "README.md", readme(layout, contents, _made_by()))
    shutil.rmtree(target, ignore_errors=True)
    fresh.rename(target)


def _made_by() -> str:
    def git(*arguments: str) -> str:
        return subprocess.check_output(["git", *arguments], cwd=digests.ROOT, text=True).strip()

    try:
        commit = git("rev-parse", "--short", "HEAD")
        edits = git("status", "--porcelain", "--", ".", ":!results")
    except (OSError, subprocess.CalledProcessError):
        return "a copy of the code that is not under git"
    return f"commit {commit} and uncommitted edits" if edits else f"commit {commit}"
