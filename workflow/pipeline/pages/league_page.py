"""What the league's notebook shows: its picture, its sentences and its tables."""

import itertools
from pathlib import Path

import numpy as np
import pandas as pd
import yaml
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from hdcoint.plots import theme
from hdcoint.reports.blocks import Picture, Text, show, show_html
from hdcoint.text import listing
from pipeline.files import read_json
from pipeline.league import conclusions
from pipeline.league.standings import POWER, Standings
from pipeline.pages import site
from pipeline.pages.stored import Page, scale_notice

# The project's own colours, and then Paul Tol's muted and dark ones. A method's name always stands beside its colour.
COLOURS = (
    *theme.COLOURS,
    "#332288",
    "#882255",
    "#44AA99",
    "#999933",
    "#AA4499",
    "#117733",
    "#CC6677",
    "#663333",
    "#DDCC77",
    "#225555",
    "#222255",
    "#225522",
    "#666633",
    "#88CCEE",
)
# False alarms in per cent are drawn on the scale of their square root, which spreads the rates near the level.
TICKS = [0, 5, 25, 50, 100]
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
        self.colours = dict(zip(self.record["methods"], itertools.cycle(COLOURS)))
        show(scale_notice(self.results))

    def picture(self) -> None:
        methods = list(self.colours)
        with theme.style():
            figure = Figure((8.4, 1.6 + 0.36 * len(methods)))
            axes = figure.subplots(2, len(self.sizes), sharey=True, squeeze=False)
            for column, standings in enumerate(self.sizes):
                self._false_alarms(axes[0, column], standings)
                self._power(axes[1, column], standings)
            axes[0, 0].set_yticks(range(len(methods)), methods)
            axes[0, 0].set_ylim(len(methods) - 0.5, -0.5)
        show([Picture.of(figure, "False alarms on each null, and mean power, for each method and size")])

    def _false_alarms(self, ax: Axes, standings: Standings) -> None:
        """A row for each method, with a dot for each null on which it holds its size and a cross for each other."""
        positions = np.sqrt(100 * standings.of("rejection_rate")[standings.nulls])
        for row, (method, colour) in enumerate(self.colours.items()):
            x = positions.loc[method]
            broken = standings.breaks.loc[method]
            for shown, marker in ((x[~broken], "o"), (x[broken], "x")):
                ax.plot(shown, [row] * len(shown), marker, color=colour, markersize=4, alpha=0.85)
            if x.isna().all():
                ax.text(2.6, row, self._why_blank(standings, method), va="center", color="0.4", fontsize=7.5)
        ax.axvline(np.sqrt(5), color="0.3", linewidth=0.8, linestyle=":")  # the level
        ax.set_xticks(np.sqrt(TICKS), map(str, TICKS))
        ax.set(title=standings.title, xlim=(-0.4, 10.4), xlabel="false alarms (%) on each null")
        ax.grid(axis="y", color="0.93")

    def _power(self, ax: Axes, standings: Standings) -> None:
        """A bar for each method, which is hollow unless it holds its size on the nulls of all alternatives."""
        for row, (method, colour) in enumerate(self.colours.items()):
            power = 100 * standings.mean_power[method]
            if np.isnan(power):
                ax.text(2, row, self._why_blank(standings, method), va="center", color="0.4", fontsize=7.5)
            else:
                face = colour if standings.usable.loc[method].all() else "white"
                ax.barh(row, power, 0.7, color=face, edgecolor=colour)
                ax.text(power + 2, row, f"{power:.0f}", va="center", fontsize=7.5)
        ax.set(xlim=(0, 112), xticks=[0, 50, 100], xlabel="mean power (%), size-adjusted")

    @staticmethod
    def _why_blank(standings: Standings, method: str) -> str:
        if standings.of("too_costly").loc[method].any():
            return "too costly"
        if standings.fails.loc[method].any():
            return "raises too often"
        return "breaks its size" if standings.breaks.loc[method].any() else "no verdict"

    def advice(self) -> None:
        for standings in self.sizes:
            show([Text(standings.title, "h3"), conclusions.advice(standings)])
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
        return site.render(
            "league_table.html",
            title=standings.title,
            values=values,
            costly=costly,
            colours=self.colours,
            marked=marked,
            leaders=leaders,
            of_size=measure == "size",
            unfolded=unfolded,
        )

    def entrants(self) -> None:
        items = [f"{name}. {entry.get('about', '')}" for name, entry in self.record["methods"].items()]
        show([items])

    def designs(self) -> None:
        config = {key: self.record["config"][key] for key in ("sizes", "designs")}
        text = yaml.safe_dump(config, allow_unicode=True, default_flow_style=None, sort_keys=False, width=100)
        show([Text(f"Each cell has {self.record['reps']:,} draws."), Text(text, "pre")])
        ran = self.record["designs"]
        absent = [name for name, entry in config["designs"].items() if entry and name not in ran]
        if absent:
            warning = f"These did not run, as a placebo's data is missing: {listing(absent, most=None)}."
            show([Text(warning, kind="warning")])
