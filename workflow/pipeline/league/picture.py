"""The league's picture at one size: on which nulls each method breaks its size, and its mean power."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from hdcoint.plots import theme
from pipeline.league.standings import Standings

# Sizes in inches: a method's row, and the room for the titles and the names of the nulls.
ROW_HEIGHT = 0.2
FRAME_HEIGHT = 1.9
# The areas of the marks for false alarms in no panel and in all, in square points.
LEAST_AREA = 4
FULL_AREA = 110
HOLDS, BREAKS = theme.COLOURS[:2]


def draw(standings: Standings) -> Figure:
    methods = list(standings.record["methods"])
    with theme.style():
        figure = Figure((theme.PAGE_WIDTH, FRAME_HEIGHT + ROW_HEIGHT * len(methods)))
        left, right = figure.subplots(1, 2, sharey=True)
        _false_alarms(left, standings)
        _power(right, standings)
        left.set_yticks(range(len(methods)), methods)
        left.set_ylim(len(methods) - 0.5, -0.5)
        theme.legend_below(figure)
    return figure


def _false_alarms(ax: Axes, standings: Standings) -> None:
    """A mark for each method and null, whose area grows with the rate."""
    rates = standings.of("rejection_rate")[standings.nulls].to_numpy()
    broken = standings.breaks.to_numpy()
    kinds = {"holds its size": (~broken, "o", HOLDS), "breaks its size": (broken, "X", BREAKS)}
    for label, (chosen, marker, colour) in kinds.items():
        rows, columns = np.nonzero(chosen & ~np.isnan(rates))
        areas = LEAST_AREA + (FULL_AREA - LEAST_AREA) * rates[rows, columns]
        ax.scatter(columns, rows, areas, colour, marker=marker, linewidths=0)
        ax.plot([], [], marker, color=colour, markersize=6, label=label)
    ax.set_xticks(range(len(standings.nulls)), standings.nulls, rotation=90)
    ax.set(title="False alarms", xlim=(-0.6, len(standings.nulls) - 0.4), axisbelow=True)
    ax.grid(color="0.93")


def _power(ax: Axes, standings: Standings) -> None:
    """A bar for each method, which is hollow if it breaks its size on any null."""
    for row, (method, power) in enumerate((100 * standings.mean_power).items()):
        if np.isnan(power):
            ax.text(2, row, _why_blank(standings, method), va="center", color="0.4")
        else:
            face = "white" if standings.breaks.loc[method].any() else HOLDS
            ax.barh(row, power, 0.7, color=face, edgecolor=HOLDS)
            ax.text(power + 2, row, f"{power:.0f}", va="center")
    ax.plot([], [], "s", color=HOLDS, markerfacecolor="white", markersize=6, label="breaks it on some null")
    ax.set(title="Mean power (%)", xlim=(0, 115), xticks=[0, 50, 100])


def _why_blank(standings: Standings, method: str) -> str:
    if standings.of("too_costly").loc[method].any():
        return "too costly"
    if standings.fails.loc[method].any():
        return "raises too often"
    return "breaks its size" if standings.breaks.loc[method].any() else "no verdict"
