"""Copy the small paper-scale outputs to results/published."""

import shutil
from pathlib import Path

from pipeline import front, job
from pipeline.layout import FRONT_FILES, Layout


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
    # Exhibits' records are working files, and a panel would be a copy of other people's data.
    outputs = [Path(file) for file in layout.everything(()) if not file.endswith(".json")]
    for file in [*top, *notebooks, *outputs]:
        copy = fresh / file.relative_to(layout.root)
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(file, copy)
    (fresh / "README.md").write_text(front.contents(layout), encoding="utf-8")
    shutil.rmtree(target, ignore_errors=True)
    fresh.rename(target)


if __name__ == "__main__":
    job.run(main)
