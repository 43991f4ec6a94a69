"""What the league's notebook shows: its picture, its sentences and its tables."""

import itertools

import numpy as np
import pandas as pd
import yaml
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from hdcoint.plots import theme
from hdcoint.reports.blocks import Picture, Text, show, show_html
from pipeline.files import read_json
from pipeline.league.standings import Standings, listed
from pipeline.pages import site
from pipeline.pages.notebook import Page, scale_notice

# After the project's own, Paul Tol's muted and dark colours. A method's name always stands beside its colour.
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
TICKS = [0, 5, 25, 50, 100]


class League(Page):
    def __init__(self, results: str | None) -> None:
        super().__init__("league", results)
        if not (record := self.results / "league/record.json").exists():
            raise FileNotFoundError(
                "There are no results of the league yet. Run: make quick CONFIG=only=league"
            )
        self.record = read_json(record)
        self.table, differences = (
            self._read(name) for name in ("tables/league.csv", "league/differences.csv")
        )
        self.sizes = Standings.by_size(self.table, differences, self.record)
        self.colours = dict(zip(self.record["methods"], itertools.cycle(COLOURS)))
        show(scale_notice(self.results))

    def _read(self, name: str) -> pd.DataFrame:
        """Names are text, and lose the apostrophe that keeps a spreadsheet from running them."""
        names = dict.fromkeys(
            ("design", "method", "less"),
            lambda text: text[1:] if text[:2] in ("'=", "'+", "'-", "'@") else text,
        )
        return pd.read_csv(self.results / name, converters=names)

    def picture(self) -> None:
        with theme.style():
            figure = Figure((8.4, 1.6 + 0.36 * len(self.colours)))
            axes = figure.subplots(2, len(self.sizes), sharey=True, squeeze=False)
            for standings, above, below in zip(self.sizes, *axes, strict=True):
                self._false_alarms(above, standings)
                self._power(below, standings)
            axes[0, 0].set_yticks(range(len(self.colours)), list(self.colours))
            axes[0, 0].set_ylim(len(self.colours) - 0.5, -0.5)
        show([Picture.of(figure, "False alarms on each null, and mean power, for each method and size")])

    def _false_alarms(self, ax: Axes, standings: Standings) -> None:
        rates = standings.of("rejection_rate")[standings.nulls]
        for row, (method, colour) in enumerate(self.colours.items()):
            broken = standings.breaks.loc[method]
            for shown, marker in ((rates.loc[method][~broken], "o"), (rates.loc[method][broken], "x")):
                ax.plot(
                    np.sqrt(100 * shown), [row] * len(shown), marker, color=colour, markersize=4, alpha=0.85
                )
            if rates.loc[method].isna().all():
                ax.text(2.6, row, self._why_blank(standings, method), va="center", color="0.4", fontsize=7.5)
        ax.axvline(np.sqrt(5), color="0.3", linewidth=0.8, linestyle=":")
        ax.set_xticks(np.sqrt(TICKS), map(str, TICKS))
        ax.set(title=standings.title, xlim=(-0.4, 10.4), xlabel="false alarms (%) on each null")
        ax.grid(axis="y", color="0.93")

    def _power(self, ax: Axes, standings: Standings) -> None:
        for row, (method, colour) in enumerate(self.colours.items()):
            if np.isnan(power := 100 * standings.mean_power[method]):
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
        return "breaks its size" if standings.breaks.loc[method].any() else "no verdict"

    def advice(self) -> None:
        for standings in self.sizes:
            show([Text(standings.title, "h3"), standings.advice()])
        failed = self.table[(self.table["measure"] == "failed") & (self.table["value"] > 0)]
        if len(failed):
            text = f"Some draws raised, and are left out, for {listed(failed['method'].unique())}."
            show([Text(f"{text} At worst that is {failed['value'].max():.0%} of a cell.", kind="warning")])

    def losses(self) -> None:
        for standings in self.sizes:
            none = "No rival does." if standings.enough else "There are too few draws to say."
            show([Text(standings.title, "h3"), standings.losses() or Text(none)])

    def tables(self, measure: str) -> None:
        """``measure`` is "size", "power", or one of league.csv. A table for each N and T."""
        if measure == "size":
            show(
                [
                    Text(
                        f"✗ marks a broken size: a rate above {self.sizes[0].ceiling:.1%}, or many failed draws."
                    )
                ]
            )
        for standings in self.sizes:
            designs = standings.nulls if measure == "size" else standings.alternatives
            values = standings.of("rejection_rate") if measure == "size" else standings.values(measure)
            values = values[designs] * (1 if measure == "angle" else 100)
            costly = standings.of("too_costly").any(axis=1)
            ranked = measure in ("power", "rank_right")
            show_html(
                site.render(
                    "league_table.html",
                    title=standings.title,
                    values=values[values.notna().any(axis=1) | costly | (measure == "power")],
                    costly=costly,
                    colours=self.colours,
                    marked=standings.breaks if measure == "size" else ~standings.usable,
                    leaders={
                        design: list(standings.leaders([design], measure).index) if ranked else []
                        for design in designs
                    },
                    of_size=measure == "size",
                    first=standings is self.sizes[len(self.sizes) // 2],
                )
            )

    def entrants(self) -> None:
        show([[f"{name}. {entry.get('about', '')}" for name, entry in self.record["methods"].items()]])

    def designs(self) -> None:
        config = {key: self.record["config"][key] for key in ("sizes", "designs")}
        text = yaml.safe_dump(config, allow_unicode=True, default_flow_style=None, sort_keys=False, width=100)
        show([Text(f"Each cell has {self.record['reps']:,} draws."), Text(text, "pre")])
        if absent := [
            name for name, entry in config["designs"].items() if entry and name not in self.record["designs"]
        ]:
            show(
                [
                    Text(
                        f"These did not run, as a placebo's data is missing: {listed(absent)}.",
                        kind="warning",
                    )
                ]
            )
