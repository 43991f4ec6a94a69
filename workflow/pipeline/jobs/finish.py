"""The end of a run: the scorecard, the front page, and the published snapshot."""

import shutil
import subprocess
from pathlib import Path

from pipeline import selection
from pipeline.cache import digests, recipes
from pipeline.datasets import availability
from pipeline.layout import Layout
from pipeline.simulation import plan


def front_page_settings(layout: Layout) -> object:
    """The provenance records all of the project and the config, so any change of those counts."""
    datasets = selection.datasets(layout)
    experiments = selection.experiments(layout, availability.missing(layout, datasets))
    return {
        "project": digests.of_project(),
        "config": layout.config | {"scale": None, "require_data": None},
        "data": [recipes.origin(layout, name) for name in datasets],
        "code of the experiments": [plan.code(layout.experiment(name)) for name in experiments],
        "missing data": availability.advice(layout, datasets),
    }


def front_page(layout: Layout, page: str, rows: str, reasons: str, record: str, timing: str) -> None:
    from papers import scorecard
    from pipeline.outputs import export, provenance
    from pipeline.pages.front_page import write

    missing = availability.missing(layout, selection.datasets(layout))
    scores = scorecard.gather(map(layout.record, selection.exhibits(layout, missing)))
    misses = scores[scores["verdict"] != "match"]
    export.write_csv(rows, scores[[*scorecard.COLUMNS, "kind"]])
    export.write_csv(reasons, misses[[*scorecard.COLUMNS, "reason", "kind"]])
    provenance.write(layout, missing, record)
    provenance.write_timing(layout, missing, timing)
    write(layout, missing, scores, page)


def require_data(layout: Layout, output: str) -> None:
    """This job always fails, so it has no settings."""
    missing = availability.missing(layout, selection.datasets(layout))
    raise ValueError(f"Required data is missing: {', '.join(missing)}.")


def publish(layout: Layout) -> None:
    """Copy the small paper-scale outputs to results/published. This job always runs, so it has no settings."""
    from pipeline.pages.front_page import readme

    target = layout.root.with_name("published")
    fresh = target.with_name(".publishing")
    shutil.rmtree(fresh, ignore_errors=True)
    # With the analyses, the notebooks can run again. A panel would be a copy of other people's data.
    analyses = [layout.analysis(name) for name in selection.analysed(layout)]
    for file in layout.front_files() + selection.files(layout) + analyses:
        copy = fresh / Path(file).relative_to(layout.root)
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(file, copy)
    (fresh / "README.md").write_text(readme(layout, _made_by()), encoding="utf-8")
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
