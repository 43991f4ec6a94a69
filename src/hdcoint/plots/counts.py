"""The pictures of a count of trends: the half-lives behind it, and the count on rolling windows."""

from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from hdcoint.plots import theme
from hdcoint.plots.series import WIDE_TICKS, time_axis

if TYPE_CHECKING:
    import pandas as pd

# A shorter half-life than this many rows is drawn on the axis' floor, as a logarithmic axis has no 0.
FLOOR = 0.5


def plot_profile(profile: "pd.DataFrame", trends: int, unit: str, ax: Axes | None = None) -> Axes:
    """Each combination's half-life, against the band of random walks. The first ``trends`` of them count as trends."""
    with theme.style():
        ax = ax or Figure(figsize=theme.SINGLE_PANEL).subplots()
        shown = profile.clip(lower=FLOOR)
        places = np.arange(1, len(shown) + 1)
        ax.fill_between(places, shown["walks_low"], shown["walks_high"], color="0.88", linewidth=0)
        ax.plot(places, shown["walks"], color="0.45", label="as many random walks, with 90% band")
        kinds = {"counted as a trend": slice(None, trends), "counted as a relation": slice(trends, None)}
        for index, (label, part) in enumerate(kinds.items()):
            if places[part].size:
                look = {"color": theme.COLOURS[index], "marker": theme.MARKERS[index], "linestyle": ""}
                ax.plot(places[part], shown["half_life"].iloc[part], label=label, **look)  # type: ignore[arg-type]

        ax.set(
            xlabel="combination, from the slowest to the fastest",
            ylabel=f"half-life in {unit}s",
            yscale="log",
        )
        ax.xaxis.set_major_locator(MaxNLocator(integer=True))
        ax.yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
        ax.yaxis.set_minor_formatter("")
        ax.legend()
    return ax


def plot_windows(windows: list[dict[str, Any]], dates: "pd.Index", trends: int, n: int) -> Figure:
    """Each window's count, above its middle date. ``trends`` is the count of all dates."""
    figure = Figure(figsize=theme.SINGLE_PANEL)
    ax = figure.subplots()
    ax.plot(dates[[0, -1]], [trends, trends], color="0.45", linestyle="--", label="all dates")
    middles = dates[[(window["first_row"] + window["last_row"]) // 2 for window in windows]]
    counts = np.array([window["trends"] for window in windows], float)
    ax.plot(
        middles,
        counts,
        color=theme.COLOURS[0],
        marker="o",
        markersize=6,
        label="a window, at its middle date",
    )
    ax.set(ylabel="common trends, at most", ylim=(-0.03 * n, 1.05 * n))
    ax.yaxis.set_major_locator(MaxNLocator(integer=True))
    time_axis(ax, dates, WIDE_TICKS)
    theme.legend_below(figure)
    return figure
