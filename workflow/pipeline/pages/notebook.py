"""What the notebooks of the papers and other topics call. They hold the prose, and these show the workflow's results."""

from collections.abc import Sequence
from pathlib import Path

import matplotlib as mpl
import pandas as pd

from hdcoint.plots import phone, theme
from hdcoint.reports.blocks import Text, show, show_html
from papers import findings, scorecard
from pipeline.pages.exhibit_html import exhibit
from pipeline.pages.stored import Page, figure_file, is_changed, levels_of, scale_notice

__all__ = ["Paper", "figure_file", "levels_of", "say", "use_style"]


def say(text: str) -> None:
    show([Text(text)])


def use_style() -> None:
    """Give the project's look to the figures that a notebook draws itself. They are narrow enough for a phone."""
    mpl.rcParams.update(theme.STYLE)
    mpl.rc("figure", figsize=(phone.WIDTH, 0.72 * phone.WIDTH), dpi=phone.DOTS_PER_INCH)
    mpl.rc("savefig", dpi="figure")


class Paper(Page):
    """``exhibits`` names those that the run made. Without it, the page takes all that it finds."""

    def __init__(
        self, notebook: str, results: str | None, exhibits: list[str] | None, missing: Sequence[str]
    ) -> None:
        super().__init__(notebook, results)
        on_disk: dict[str, Path] = {}
        for folder in ("figures", "tables"):
            on_disk |= {path.stem: path for path in sorted(self.results.glob(f"{folder}/{notebook}_*.json"))}
        names = list(on_disk) if exhibits is None else exhibits
        self.records = {name: on_disk[name] for name in names if name in on_disk}
        self._shown: set[str] = set()
        show(scale_notice(self.results))
        show(Text(text, kind="warning") for text in missing)

    def has(self, name: str, *columns: str) -> bool:
        """Whether a table is there with these columns. A user's config may leave it out, or change its design."""
        if name not in self.records or is_changed(self.records[name]):
            return False
        return set(columns) <= set(self.table(name).columns)

    def table(self, name: str) -> pd.DataFrame:
        return pd.read_csv(self.records[name].with_suffix(".csv"))

    def show(self, *names: str) -> None:
        self._shown.update(names)
        for name in names:
            if name in self.records:
                show_html(exhibit(self.records[name], f"{self.results.as_posix()}/", self.records))
            else:
                text = f"{name} did not run: its data is missing, or the config leaves it out."
                show([Text(text, kind="warning")])

    def show_added(self) -> None:
        """Show the exhibits that the config has added under this notebook's name."""
        added = [name for name in self.records if name not in self._shown]
        if added:
            show([Text("Added in the config", "h2")])
            self.show(*added)

    def conclude(self) -> None:
        """The verdict on the paper's exhibits."""
        scores = scorecard.gather(self.records.values())
        if len(scorecard.compared(scores)) or scorecard.changed(scores):
            show([Text(findings.of_paper(scores), kind="verdict")])
