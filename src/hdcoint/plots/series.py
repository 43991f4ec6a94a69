"""Series and spreads over time."""

import re
import textwrap
from typing import TYPE_CHECKING

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from hdcoint.plots.theme import COLOURS, legend_below, panels

if TYPE_CHECKING:
    import pandas as pd  # slow to load, and most figures do without it


def plot_series(frame: "pd.DataFrame", ylabel: str) -> Figure:
    """One line per column, named in a legend while there are few enough. Beyond, CL01, CL02, … share a colour."""
    figure = Figure(figsize=(7.5, 4))
    ax = figure.subplots()
    lines = ax.plot(frame.index, frame.to_numpy(), linewidth=0.8 if frame.shape[1] <= 32 else 0.4)
    if len(lines) <= 32:
        for index, line in enumerate(lines):
            line.set_linestyle(("-", "--", ":", "-.")[index // len(COLOURS)])
        names = [name if len(name) <= 24 else f"{name[:23]}…" for name in map(str, frame.columns)]
        figure.legend(lines, names, loc="outside right center", ncols=1 + (len(lines) > 16), fontsize=7.5)
    elif 1 < len(set(stems := [str(name).rstrip("0123456789") for name in frame.columns])) <= len(COLOURS):
        curves = dict(zip(stems, lines, strict=True))
        for stem, line in zip(stems, lines, strict=True):
            line.set_color(COLOURS[list(curves).index(stem)])
        for key in figure.legend(curves.values(), curves, loc="outside right center").get_lines():
            key.set_linewidth(2)
    _time_axis(ax, frame.index)
    ax.set_ylabel(ylabel)
    return figure


def plot_curves(frame: "pd.DataFrame") -> Figure:
    """A panel for each run of columns whose names start with the same letters, with a line for each of five dates."""
    stems = [re.split(r"[\d_]", str(name))[0] for name in frame.columns]
    figure, axes = panels(len(set(stems)))
    rows = frame.iloc[np.linspace(0, len(frame) - 1, 5).astype(int)]
    for ax, stem in zip(axes, dict.fromkeys(stems), strict=True):
        curve = rows.loc[:, [each == stem for each in stems]]
        points = [str(name).removeprefix(stem).lstrip("_0") for name in curve.columns]
        for (date, values), marker in zip(curve.iterrows(), "os^vD", strict=True):
            ax.plot(points, values.to_numpy(), marker=marker, markersize=3, label=str(date)[:7])
        ax.set(title=stem if axes[1:] else "", xlabel="maturity", ylabel="level, as tested")
        ax.tick_params(axis="x", labelsize=7)
    legend_below(figure)
    return figure


def plot_spreads(frame: "pd.DataFrame", held: int | None = None) -> Figure:
    """A panel for each column, titled by its name. ``held`` is the first row of a hold-out."""
    figure, axes = panels(frame.shape[1])
    figure.set_figheight(0.8 * figure.get_figheight())  # a series in time needs less height than most plots
    for ax, (title, spread) in zip(axes, frame.items(), strict=True):
        ax.axhline(0, color="0.6", linewidth=0.6)
        ax.plot(frame.index, spread.to_numpy(), linewidth=0.8)
        if held is not None:
            ax.axvspan(frame.index[held], frame.index[-1], color="0.9", zorder=0)
            ax.axvline(frame.index[held], color="0.2", linewidth=0.8, linestyle="--")
        width = 48 if len(axes) in (1, 2, 4) else 30
        ax.set_title(textwrap.fill(str(title).replace(" × ", "\xa0×\xa0"), width, max_lines=5), fontsize=8)
        ax.set_ylabel("spread less trend")
        _time_axis(ax, frame.index, 8 if width > 30 else 5)
    return figure


def _time_axis(ax: Axes, index: "pd.Index", ticks: int = 8) -> None:
    if dated := index.dtype.kind == "M":
        from matplotlib.dates import AutoDateLocator, ConciseDateFormatter

        ax.xaxis.set_major_locator(locator := AutoDateLocator(minticks=ticks // 2 - 1, maxticks=ticks))
        ax.xaxis.set_major_formatter(ConciseDateFormatter(locator, show_offset=False))
    ax.set_xlabel("date" if dated else "row")
    ax.margins(x=0)
