"""Series and spreads over time."""

import re
import textwrap
from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from hdcoint.plots.theme import COLOURS, PAGE_WIDTH, columns_for, legend_below, panels

if TYPE_CHECKING:
    import pandas as pd  # slow to load, and most figures do without it

# Each colour comes with each of these styles, so that MOST_IN_LEGEND lines can be told apart.
LINE_STYLES: tuple[Any, ...] = ("-", "--", ":", "-.")
MOST_IN_LEGEND = len(COLOURS) * len(LINE_STYLES)
# A column of the legend has room for this many names, of this many characters.
LEGEND_ROWS = 16
LONGEST_NAME = 24
# A curve is drawn on as many dates as there are markers here.
DATE_MARKERS = "os^vD"
# The characters in a line of a title, and the most ticks on the time axis, in a wide panel and in a narrow one.
WIDE_TITLE = 48
WIDE_TICKS = 8
NARROW_TITLE = 30
NARROW_TICKS = 5


def plot_series(frame: "pd.DataFrame", ylabel: str) -> Figure:
    """One line per column, named in a legend while there are few enough. Beyond, CL01, CL02, … share a colour."""
    figure = Figure(figsize=(PAGE_WIDTH, 4))
    ax = figure.subplots()
    names = [str(name) for name in frame.columns]
    few = len(names) <= MOST_IN_LEGEND
    lines = ax.plot(frame.index, frame.to_numpy(), linewidth=0.8 if few else 0.4)
    if few:
        _name_lines(figure, lines, names)
    else:
        _colour_by_stem(figure, lines, names)
    time_axis(ax, frame.index, WIDE_TICKS)
    ax.set_ylabel(ylabel)
    return figure


def shortened(name: str) -> str:
    return name if len(name) <= LONGEST_NAME else f"{name[: LONGEST_NAME - 1]}…"


def _name_lines(figure: Figure, lines: list[Line2D], names: list[str]) -> None:
    for index, line in enumerate(lines):
        line.set_linestyle(LINE_STYLES[index // len(COLOURS)])
    labels = [shortened(name) for name in names]
    columns = 1 if len(lines) <= LEGEND_ROWS else 2
    figure.legend(lines, labels, loc="outside right center", ncols=columns, fontsize=7.5)


def _colour_by_stem(figure: Figure, lines: list[Line2D], names: list[str]) -> None:
    """Give one colour to names that differ only in their last digits, if that makes several groups but few."""
    stems = [name.rstrip("0123456789") for name in names]
    line_of_stem = dict(zip(stems, lines, strict=True))
    if not 1 < len(line_of_stem) <= len(COLOURS):
        return
    colours = dict(zip(line_of_stem, COLOURS, strict=False))
    for stem, line in zip(stems, lines, strict=True):
        line.set_color(colours[stem])
    legend = figure.legend(line_of_stem.values(), line_of_stem.keys(), loc="outside right center")
    for key in legend.get_lines():
        key.set_linewidth(2)


def plot_curves(frame: "pd.DataFrame") -> Figure:
    """A panel for each run of columns whose names start with the same letters, with a line for each of five dates."""
    stems = [re.split(r"[\d_]", str(name))[0] for name in frame.columns]
    figure, axes = panels(len(set(stems)))
    rows = frame.iloc[np.linspace(0, len(frame) - 1, len(DATE_MARKERS)).astype(int)]
    for ax, stem in zip(axes, dict.fromkeys(stems), strict=True):
        curve = rows.loc[:, [each == stem for each in stems]]
        maturities = [str(name).removeprefix(stem).lstrip("_0") for name in curve.columns]
        for (date, values), marker in zip(curve.iterrows(), DATE_MARKERS, strict=True):
            month = str(date)[: len("2020-01")]
            ax.plot(maturities, values.to_numpy(), marker=marker, markersize=3, label=month)
        ax.set(title=stem if len(axes) > 1 else "", xlabel="maturity", ylabel="level, as tested")
        ax.tick_params(axis="x", labelsize=7)
    legend_below(figure)
    return figure


def plot_spreads(frame: "pd.DataFrame", held: int | None = None, less: str = "trend") -> Figure:
    """A panel for each column, titled by its name. ``held`` is the first row of a hold-out."""
    figure, axes = panels(frame.shape[1])
    figure.set_figheight(0.8 * figure.get_figheight())  # a series in time needs less height than most plots
    wide = columns_for(len(axes)) <= 2
    title_width = WIDE_TITLE if wide else NARROW_TITLE
    ticks = WIDE_TICKS if wide else NARROW_TICKS
    for ax, (name, spread) in zip(axes, frame.items(), strict=True):
        ax.axhline(0, color="0.6", linewidth=0.6)
        ax.plot(frame.index, spread.to_numpy(), linewidth=0.8)
        if held is not None:
            ax.axvspan(frame.index[held], frame.index[-1], color="0.9", zorder=0)
            ax.axvline(frame.index[held], color="0.2", linewidth=0.8, linestyle="--")
        # No-break spaces keep a weight on the same line as its series, and a p-value in one piece.
        title = re.sub(r" ([×=<]) ", "\xa0\\1\xa0", str(name))
        ax.set_title(textwrap.fill(title, title_width, max_lines=5), fontsize=8)
        ax.set_ylabel(f"spread less {less}")
        time_axis(ax, frame.index, ticks)
    return figure


def time_axis(ax: Axes, index: "pd.Index", ticks: int) -> None:
    dated = index.dtype.kind == "M"
    if dated:
        from matplotlib.dates import AutoDateLocator, ConciseDateFormatter

        locator = AutoDateLocator(minticks=ticks // 2 - 1, maxticks=ticks)
        ax.xaxis.set_major_locator(locator)
        ax.xaxis.set_major_formatter(ConciseDateFormatter(locator, show_offset=False))
    ax.set_xlabel("date" if dated else "row")
    ax.margins(x=0)
