"""The stored results behind a notebook.

A notebook runs in its own folder. A template that is opened by hand takes the best results that this checkout has.
"""

import os
import sys
import warnings
from contextlib import chdir
from pathlib import Path
from typing import ClassVar

import pandas as pd

from hdcoint.inference.results import ReliabilityWarning
from hdcoint.reports.blocks import Block, Text
from pipeline.cache.digests import ROOT
from pipeline.config.validation import notebook_of
from pipeline.files import read_json
from pipeline.pages import site


class Page:
    """What every notebook has. ``results`` is the folder of one scale."""

    # The folder of the page that was made last. Code that the notebook shows follows it, through the functions below.
    chosen: ClassVar[Path | None] = None

    def __init__(self, notebook: str, results: str | None) -> None:
        warnings.simplefilter("ignore", ReliabilityWarning)  # A printed result repeats them.
        self.results = Path(results or _best_results(notebook))
        if not self.results.is_dir():
            raise FileNotFoundError(f"There is no folder of results {str(self.results)!r}.")
        Page.chosen = self.results

    def levels(self, dataset: str) -> pd.DataFrame | None:
        return _levels(self.results, dataset)


def scale_notice(results: Path) -> list[Block]:
    return [Text(site.QUICK, kind="warning")] if results.resolve().name == "quick" else []


def levels_of(dataset: str) -> pd.DataFrame | None:
    """A data set as the workflow tests it, or None if it is not to be had. This is for code that a page shows."""
    return _levels(_results(dataset), dataset)


def figure_file(name: str) -> Path | None:
    """The CSV file of a shipped figure, or None if it has not run or has another design. This too is for shown code."""
    file = _results(notebook_of(name)) / f"figures/{name}.csv"
    return file if file.exists() and not is_changed(file.with_suffix(".json")) else None


def is_changed(record: Path) -> bool:
    """Whether the config has changed the design of a paper's exhibit."""
    return any(row.get("changed") for row in read_json(record)["rows"])


def _results(notebook: str) -> Path:
    """The page's results. Pasted code has those that it lies in, and elsewhere the checkout's best."""
    if Page.chosen is not None:
        return Page.chosen
    return Path(".." if Path("../stamps").is_dir() else _best_results(notebook))


def _best_results(notebook: str) -> str:
    """The paper scale if it has made this notebook, else the quick one if that has, else the snapshot."""
    for scale in ("paper", "quick"):
        folder = ROOT / "results" / scale
        if (folder / f"stamps/notebooks.notebook/{notebook}.json").exists():
            return os.path.relpath(folder)
    return os.path.relpath(ROOT / "results/published")


def _levels(results: Path, dataset: str) -> pd.DataFrame | None:
    stored = results / "empirical" / dataset / "panel.parquet"
    if stored.exists():
        return pd.read_parquet(stored)
    if results.resolve().name != "published":
        return None

    # The snapshot holds none of other people's data, so it is read from its source.
    from pipeline.datasets import panels
    from pipeline.layout import Layout

    config = read_json(results / "provenance.json")["config"]
    if dataset not in config["datasets"]:
        raise ValueError(f"No run has made {dataset!r}. The snapshot has {', '.join(config['datasets'])}.")
    try:
        with chdir(ROOT):
            return panels.from_source(Layout(config, "paper"), dataset)
    except OSError as error:
        print(f"The source of {dataset} {error}.", file=sys.stderr)
        return None
