"""The style and the layout that all of the project's figures share."""

import math
from contextlib import AbstractContextManager
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

# Okabe and Ito's palette, which colour-blind readers can tell apart.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#999999")
MARKERS, DASHES = "os^Dv<>P", ("-", "--", "-.", (0, (1, 1)))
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


def look(index: int) -> dict[str, Any]:
    """Colour is never the only difference between two lines."""
    return {"color": COLOURS[index % 8], "linestyle": DASHES[(index + index // 8) % 4]}


def panels(count: int, *, figure: Figure | None = None, **sharing: Any) -> tuple[Figure, list[Axes]]:
    """A figure as wide as a page of text, with ``count`` axes."""
    columns = min(count, 2 if count in (2, 4) else 3)
    rows = math.ceil(count / columns)
    figure = figure or Figure()
    figure.set_size_inches((6, 3.6) if count == 1 else (7.5, 0.4 + 2.5 * rows))
    axes = list(figure.subplots(rows, columns, squeeze=False, **sharing).flat)
    for unused in axes[count:]:
        unused.remove()
    return figure, axes[:count]


def share(axes: list[Axes]) -> None:
    """Give finished panels the same limits. Each keeps its tick labels."""
    if axes:
        x, y = np.array([[ax.get_xlim(), ax.get_ylim()] for ax in axes]).swapaxes(0, 1)
        for ax in axes:
            ax.set(xlim=(x.min(), x.max()), ylim=(y.min(), y.max()))


def legend_below(figure: Figure, title: str | None = None) -> None:
    """One legend for all panels."""
    entries: dict[str, Any] = {}
    for ax in figure.axes:
        handles, labels = ax.get_legend_handles_labels()
        entries |= dict(zip(labels, handles, strict=True))
    columns = max(1, min(len(entries), 6, 100 // (max(map(len, entries), default=0) + 8)))
    figure.legend(entries.values(), entries.keys(), loc="outside lower center", ncols=columns, title=title)
    figure.set_figheight(figure.get_figheight() + 0.2 * (math.ceil(len(entries) / columns) - 1))
