"""The pictures of a fitted model: its trends and who adjusts, its forecasts, and its impulse responses."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, PercentFormatter

from hdcoint.plots import theme
from hdcoint.plots.series import NARROW_TICKS, WIDE_TICKS, shortened, time_axis

if TYPE_CHECKING:
    import pandas as pd

# Unless the user names them, a figure has at most this many panels, and a panel at most this many lines.
MOST_PANELS = 9
MOST_LINES = len(theme.COLOURS)
# A forecast follows this many times its own length of the past, and at least LEAST_PAST rows.
PAST_PER_STEP = 3
LEAST_PAST = 20
# The bars of who adjusts have at most this many names below them.
MOST_NAMES = 30
# The height of the figure of a model, in inches.
MODEL_HEIGHT = 6


def plot_model(trends: "pd.DataFrame", adjustment: "pd.DataFrame") -> Figure:
    with theme.style():
        figure = Figure(figsize=(theme.PAGE_WIDTH, MODEL_HEIGHT))
        above, below = figure.subplots(2, height_ratios=(3, 2))
        _draw_trends(above, trends)
        _draw_adjustment(below, adjustment)
    return figure


def _draw_trends(ax: Axes, trends: "pd.DataFrame") -> None:
    """A trend's level has no meaning, so each starts from 0."""
    count = trends.shape[1]
    shown = trends.iloc[:, np.linspace(0, count - 1, min(count, MOST_LINES)).round().astype(int)]
    times = _times(trends.index)
    for index, (name, trend) in enumerate(shown.items()):
        ax.plot(times, trend - trend.iloc[0], label=shortened(str(name)), linewidth=0.9, **theme.look(index))
    title = "The common trends" if count <= MOST_LINES else f"{MOST_LINES} of the {count} common trends"
    ax.set(title=title if count else "There is no common trend", ylabel="change since the first date")
    time_axis(ax, times, WIDE_TICKS)
    if count:
        ax.legend(loc="center left", bbox_to_anchor=(1, 0.5))


def _draw_adjustment(ax: Axes, adjustment: "pd.DataFrame") -> None:
    places = np.arange(len(adjustment))
    adjusts = adjustment["adjusts"].to_numpy()
    explained = adjustment["explained"].to_numpy()
    kinds = {"adjusts": (adjusts, theme.COLOURS[0]), "no clear sign": (~adjusts, "white")}
    for label, (chosen, colour) in kinds.items():
        if chosen.any():
            ax.bar(places[chosen], explained[chosen], color=colour, edgecolor=theme.COLOURS[0], label=label)

    stride = 1 + (len(places) - 1) // MOST_NAMES
    # The names start where they meet the most series that adjust.
    first = max(range(stride), key=lambda start: adjusts[start::stride].sum())
    named = places[first::stride]
    names = [shortened(str(name)) for name in adjustment.index[named]]
    ax.set_xticks(named, names, rotation=45, ha="right", rotation_mode="anchor", fontsize=8)
    ax.yaxis.set_major_formatter(PercentFormatter(1))
    ax.set(title="Who adjusts", xlabel="series", ylabel="variance of its changes\nthat the gaps explain")
    ax.set_ylim(bottom=0)
    ax.margins(x=0.01)
    ax.legend(loc="center left", bbox_to_anchor=(1, 0.5))


def _times(index: "pd.Index") -> "pd.Index":
    """What a time axis can show: dates or numbers. Other labels give way to the rows' numbers."""
    import pandas as pd

    if isinstance(index, pd.PeriodIndex):
        return index.to_timestamp()
    return index if index.dtype.kind in "Miuf" else pd.RangeIndex(len(index))


def plot_forecast(
    past: "pd.DataFrame",
    mean: "pd.DataFrame",
    lower: "pd.DataFrame",
    upper: "pd.DataFrame",
    coverage: str,
    unit: str,
) -> Figure:
    """A panel for each column. Each forecast starts at the last known value."""
    past = past.tail(max(PAST_PER_STEP * len(mean), LEAST_PAST))
    before = _times(past.index)
    ahead = _times(mean.index)
    dated = before.dtype.kind == ahead.dtype.kind == "M"
    if not dated:
        import pandas as pd

        before = pd.RangeIndex(1 - len(past), 1)
        ahead = pd.RangeIndex(1, len(mean) + 1)
    ahead = ahead.insert(0, before[-1])

    with theme.style():
        figure, axes = theme.panels(mean.shape[1])
        for ax, name in zip(axes, mean.columns, strict=True):
            middle, low, high = (np.append(past[name].iloc[-1], each[name]) for each in (mean, lower, upper))
            ax.plot(before, past[name], color="0.2", linewidth=1, label="data")
            ax.plot(ahead, middle, color=theme.COLOURS[0], linestyle="--", label="forecast")
            ax.fill_between(ahead, low, high, alpha=0.2, linewidth=0, label=f"{coverage} interval")
            ax.set(title=shortened(str(name)), ylabel="level")
            time_axis(ax, before, NARROW_TICKS)
            if not dated:
                ax.set_xlabel(f"{unit}s ahead")
                ax.xaxis.set_major_locator(MaxNLocator(NARROW_TICKS, integer=True))
        theme.legend_below(figure)
    return figure


def plot_responses(
    shocks: Sequence[tuple[str, np.ndarray]], names: Sequence[str], size: str, unit: str
) -> Figure:
    """A panel for each shock, which comes with a row for each step and a column for each of the ``names``."""
    with theme.style():
        figure, axes = theme.panels(len(shocks))
        for ax, (shock, responses) in zip(axes, shocks, strict=True):
            ax.axhline(0, color="0.6", linewidth=0.6)
            for index, name in enumerate(names):
                ax.plot(responses[:, index], label=shortened(name), **theme.look(index))
            ax.set(title=f"Shock to {shortened(shock)}", xlabel=f"{unit}s after it", ylabel="response")
            ax.xaxis.set_major_locator(MaxNLocator(NARROW_TICKS, integer=True))
            ax.margins(x=0)
        theme.legend_below(figure)
        figure.suptitle(f"The levels' responses to shocks of {size}", fontsize=10)
    return figure
