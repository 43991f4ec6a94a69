"""The end of a run: the scorecard, the front page, and the published snapshot."""

import shutil
import subprocess
from pathlib import Path

from papers import scorecard
from pipeline.cache import digests, recipes
from pipeline.layout import Layout
from pipeline.outputs import export, provenance
from pipeline.pages import front_page as front


def front_page(layout: Layout, page: str, rows: str, reasons: str, record: str, timing: str) -> None:
    missing = recipes.missing(layout, layout.data())
    scores = scorecard.gather(map(layout.record, layout.exhibits(missing)))
    export.write_csv(rows, scores[[*scorecard.COLUMNS, "kind"]])
    export.write_csv(
        reasons, scores.loc[scores["verdict"] != "match", [*scorecard.COLUMNS, "reason", "kind"]]
    )
    provenance.write(layout, missing, record, timing)
    front.write(layout, missing, scores, page)


def require_data(layout: Layout, output: str) -> None:
    raise ValueError(f"Required data is missing: {', '.join(recipes.missing(layout, layout.data()))}.")


def publish(layout: Layout) -> None:
    """Copy the small paper-scale outputs to results/published."""
    target = layout.root.with_name("published")
    fresh = target.with_name(".publishing")
    shutil.rmtree(fresh, ignore_errors=True)
    # With the analyses the notebooks run again. A panel would be a copy of other people's data.
    for file in [*layout.front_files(), *layout.everything(()), *map(layout.analysis, layout.datasets(()))]:
        copy = fresh / Path(file).relative_to(layout.root)
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(file, copy)
    (fresh / "README.md").write_text(front.readme(layout, _made_by()), encoding="utf-8")
    shutil.rmtree(target, ignore_errors=True)
    fresh.rename(target)


def _made_by() -> str:
    def git(*arguments: str) -> str:
        return subprocess.check_output(["git", *arguments], cwd=digests.ROOT, text=True).strip()

    try:
        commit = f"commit {git('rev-parse', '--short', 'HEAD')}"
        return (
            f"{commit} and uncommitted edits"
            if git("status", "--porcelain", "--", ".", ":!results")
            else commit
        )
    except (OSError, subprocess.CalledProcessError):
        return "a copy of the code that is not under git"
