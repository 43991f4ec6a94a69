"""The calls of the data sets' notebooks in results/published, whose cells run the tests themselves.

The template in notebooks/ makes none of them. This file can go once the snapshot has been made from that template.
"""

from collections.abc import Sequence
from itertools import dropwhile

from hdcoint.reports import report
from hdcoint.reports.blocks import Block, Picture, Text, show
from pipeline.pages.dataset_page import DatasetPage


class Dataset(DatasetPage):
    def introduce(self, title: str = "", credit: str = "", published: str = "") -> None:
        self.entry = self.entry | {"title": title, "published": published}
        super().introduce()
        show([Text(credit)])
        self.published_result()

    def show(self, title: str, start: int = 0) -> None:
        """A section of the report, from one of its blocks on."""
        show(self._blocks(title)[start:])

    def figures(self, title: str) -> None:
        """A section of the report, from its figure on."""
        show(dropwhile(lambda block: not isinstance(block, Picture), self._blocks(title)))

    def _blocks(self, title: str) -> Sequence[Block]:
        by_title = {section.title: section for section in report.SECTIONS} | {"Rank and spreads": report.RANK}
        return by_title[title].blocks(self.analysis, self.panel)
