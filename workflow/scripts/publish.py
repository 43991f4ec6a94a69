"""Copy the small paper-scale outputs to results/published."""

import shutil
import subprocess
from pathlib import Path

from pipeline import digests, front, job
from pipeline.layout import FRONT_FILES, Layout


def _made_by() -> str:
    def git(*arguments: str) -> str:
        return subprocess.run(
            ["git", *arguments], cwd=digests.ROOT, capture_output=True, text=True, check=True
        ).stdout.strip()

    try:
        edited = git("status", "--porcelain", "--", ".", ":!results")
        return f"commit {git('rev-parse', '--short', 'HEAD')}" + " and uncommitted edits" * bool(edited)
    except (OSError, subprocess.CalledProcessError):
        return "a copy of the code that is not under git"


def main(layout: Layout) -> None:
    target = Path("results/published")
    fresh = target.with_name(".publishing")
    shutil.rmtree(fresh, ignore_errors=True)
    top = [layout.root / name for name in ("index.html", *FRONT_FILES)]
    notebooks = [
        layout.root / f"notebooks/{name}{suffix}"
        for name in layout.notebooks(())
        for suffix in (".ipynb", ".html")
    ]
    # With these the notebooks run again. A panel would be a copy of other people's data.
    outputs = map(Path, [*layout.everything(()), *map(layout.analysis, layout.datasets(()))])
    for file in [*top, *notebooks, *outputs]:
        copy = fresh / file.relative_to(layout.root)
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(file, copy)
    (fresh / "README.md").write_text(front.contents(layout, _made_by()), encoding="utf-8")
    shutil.rmtree(target, ignore_errors=True)
    fresh.rename(target)


if __name__ == "__main__":
    job.run(main)
