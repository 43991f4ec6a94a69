"""What the league's notebook shows: its picture, its sentences and its tables."""

from pathlib import Path

import pandas as pd
import yaml

from hdcoint.reports.blocks import Picture, Text, show, show_html
from hdcoint.text import listing
from pipeline.files import read_json
from pipeline.league import conclusions, picture
from pipeline.league.standings import POWER, Standings
from pipeline.pages import bodies
from pipeline.pages.stored import Page, scale_notice

# The columns of the league's CSV files that hold users' names.
NAME_COLUMNS = ("design", "method", "less")


def _read(path: Path) -> pd.DataFrame:
    return pd.read_csv(path, converters=dict.fromkeys(NAME_COLUMNS, _unguarded))


def _unguarded(name: str) -> str:
    """A name without the apostrophe that keeps a spreadsheet from running it."""
    return name[1:] if name.startswith(("'=", "'+", "'-", "'@")) else name


class League(Page):
    def __init__(self, results: str | None) -> None:
        super().__init__("league", results)
        record = self.results / "league/record.json"
        if not record.exists():
            raise FileNotFoundError(
                "There are no results of the league yet. Run: make quick CONFIG=only=league"
            )
        self.record = read_json(record)
        self.table = _read(self.results / "tables/league.csv")
        differences = _read(self.results / "league/differences.csv")
        self.sizes = Standings.by_size(self.table, differences, self.record)
        show(scale_notice(self.results))

    def picture(self) -> None:
        for standings in self.sizes:
            description = f"False alarms on each null, and mean power, for each method at {standings.title}"
            show([Text(standings.title, "h3"), Picture.of(picture.draw(standings), description)])
            unfit = conclusions.unfit(standings)
            if unfit:
                show([Text(unfit)])

    def advice(self) -> None:
        if not self.sizes[0].enough:
            show([Text(conclusions.TOO_FEW_DRAWS)])
        for heading, answers in conclusions.advice(self.sizes).items():
            show([Text(heading, "h3"), answers])
            designs = self.record["config"].get("situations", {}).get(heading)
            if designs:
                show([Text(f"This rests on these designs: {'; '.join(designs)}.", kind="caption")])
        failed = self.table[(self.table["measure"] == "failed") & (self.table["value"] > 0)]
        if not failed.empty:
            methods = listing(failed["method"].unique(), most=None)
            worst = failed["value"].max()
            text = (
                f"Some draws raised, and are left out, for {methods}. At worst that is {worst:.0%} of a cell."
            )
            show([Text(text, kind="warning")])

    def losses(self) -> None:
        for standings in self.sizes:
            show([Text(standings.title, "h3")])
            losses = conclusions.losses(standings)
            if losses:
                show([losses])
            elif standings.enough:
                show([Text("No rival does.")])
            else:
                show([Text(conclusions.TOO_FEW_DRAWS)])

    def tables(self, measure: str) -> None:
        """Show a table for each N and T. ``measure`` is "size", "power", or one of league.csv."""
        if measure == "size":
            ceiling = self.sizes[0].ceiling
            show([Text(f"✗ marks a broken size: a rate above {ceiling:.1%}, or many failed draws.")])
        middle = self.sizes[len(self.sizes) // 2]
        for standings in self.sizes:
            show_html(self._table(standings, measure, unfolded=standings is middle))

    def _table(self, standings: Standings, measure: str, unfolded: bool) -> str:
        if measure == "size":
            values = standings.of("rejection_rate")[standings.nulls]
            marked = standings.breaks
        else:
            values = standings.values(measure)
            marked = ~standings.usable
        if measure != "angle":
            values = 100 * values
        leaders = {}
        if measure in (POWER, "rank_right"):
            leaders = {design: list(standings.leaders([design], measure).index) for design in values.columns}
        costly = standings.of("too_costly").any(axis=1)
        if measure != POWER:  # only the table of power keeps the methods that lack the measure
            values = values[values.notna().any(axis=1) | costly]
        return bodies.render(
            "league_table.html",
            title=standings.title,
            values=values,
            costly=costly,
            marked=marked,
            leaders=leaders,
            of_size=measure == "size",
            unfolded=unfolded,
        )

    def entrants(self) -> None:
        items = [f"{name}. {entry.get('about', '')}" for name, entry in self.record["methods"].items()]
        show([items])

    def designs(self) -> None:
        config = {key: self.record["config"].get(key, {}) for key in ("sizes", "designs", "situations")}
        text = yaml.safe_dump(config, allow_unicode=True, default_flow_style=None, sort_keys=False, width=100)
        show([Text(f"Each cell has {self.record['reps']:,} draws."), Text(text, "pre")])
        ran = self.record["designs"]
        absent = [name for name, entry in config["designs"].items() if entry and name not in ran]
        if absent:
            warning = f"These did not run, as a placebo's data is missing: {listing(absent, most=None)}."
            show([Text(warning, kind="warning")])
