"""The style and the layout that all of the project's figures share."""

import math
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

# Okabe and Ito's palette, which colour-blind readers can tell apart.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#999999")
MARKERS = "os^Dv<>P"
DASHES = ("-", "--", "-.", (0, (1, 1)))
# Sizes in inches: a page of text, a figure with one panel, a row of panels, what lies around those, and a row of a legend.
PAGE_WIDTH = 7.5
SINGLE_PANEL = (6, 3.6)
ROW_HEIGHT = 2.5
MARGIN_HEIGHT = 0.4
LEGEND_ROW_HEIGHT = 0.2
# A row of a legend has room for about this many characters, and an entry's key takes the room of KEY_CHARACTERS.
LEGEND_CHARACTERS = 100
KEY_CHARACTERS = 8
MOST_LEGEND_COLUMNS = 6
STYLE: dict[Any, Any] = {
    "axes.prop_cycle": mpl.cycler(color=COLOURS),  # type: ignore[attr-defined]
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlesize": 10,
    "figure.constrained_layout.use": True,
    "font.size": 9,
    "legend.frameon": False,
    "lines.linewidth": 1.4,
    "lines.markersize": 3.5,
    "pdf.fonttype": 42,
    "savefig.dpi": 150,
    "text.parse_math": False,  # a series may be called "$A/$B"
}


def style() -> AbstractContextManager[None]:
    """Make and save figures inside this."""
    return mpl.rc_context(STYLE)


@contextmanager
def settled(figure: Figure, dots_per_inch: float) -> Iterator[None]:
    """Lay a figure out once, for all files that are saved inside this. Otherwise Matplotlib draws it twice for each."""
    figure.set_dpi(dots_per_inch)
    engine = figure.get_layout_engine()
    if engine is not None:
        engine.execute(figure)
    no_layout: dict[Any, Any] = {"figure.constrained_layout.use": False, "figure.autolayout": False}
    with mpl.rc_context(no_layout):
        figure.set_layout_engine(None)
        yield


def look(index: int) -> dict[str, Any]:
    """Colour is never the only difference between two lines."""
    # Each time that the colours start again, the dashes shift by one.
    turn, colour = divmod(index, len(COLOURS))
    return {"color": COLOURS[colour], "linestyle": DASHES[(index + turn) % len(DASHES)]}


def columns_for(count: int) -> int:
    """Panels stand three abreast, except that four make a square."""
    return 2 if count == 4 else min(count, 3)


def panels(count: int, *, figure: Figure | None = None, **sharing: Any) -> tuple[Figure, list[Axes]]:
    """A figure as wide as a page of text, with ``count`` axes."""
    columns = columns_for(count)
    rows = math.ceil(count / columns)
    figure = figure or Figure()
    figure.set_size_inches(SINGLE_PANEL if count == 1 else (PAGE_WIDTH, MARGIN_HEIGHT + ROW_HEIGHT * rows))
    axes = list(figure.subplots(rows, columns, squeeze=False, **sharing).flat)
    for unused in axes[count:]:
        unused.remove()
    return figure, axes[:count]


def share(axes: list[Axes]) -> None:
    """Give finished panels the same limits. Each keeps its tick labels."""
    x_limits = np.array([ax.get_xlim() for ax in axes])
    y_limits = np.array([ax.get_ylim() for ax in axes])
    for ax in axes:
        ax.set(xlim=(x_limits.min(), x_limits.max()), ylim=(y_limits.min(), y_limits.max()))


def legend_below(figure: Figure, title: str | None = None) -> None:
    """One legend for all panels."""
    entries: dict[str, Any] = {}
    for ax in figure.axes:
        handles, labels = ax.get_legend_handles_labels()
        entries |= dict(zip(labels, handles, strict=True))
    add_legend(figure, entries, title, LEGEND_CHARACTERS)


def add_legend(figure: Figure, entries: dict[str, Any], title: str | None, characters: int) -> None:
    """A legend of these handles by their labels, below the figure, in rows of about this many characters."""
    longest = max(map(len, entries), default=0)
    fitting = characters // (longest + KEY_CHARACTERS)
    columns = max(1, min(len(entries), MOST_LEGEND_COLUMNS, fitting))
    rows = math.ceil(len(entries) / columns)
    figure.legend(entries.values(), entries.keys(), loc="outside lower center", ncols=columns, title=title)
    figure.set_figheight(figure.get_figheight() + LEGEND_ROW_HEIGHT * (rows - 1))
