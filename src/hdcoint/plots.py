"""Figures of spectra and series, and the style that all of the project's figures share."""

import math
import textwrap
from collections.abc import Mapping
from contextlib import AbstractContextManager
from typing import TYPE_CHECKING, Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from hdcoint.distributions import edges
from hdcoint.distributions.airy import airy_sum
from hdcoint.distributions.wachter import Wachter

if TYPE_CHECKING:
    import pandas as pd  # slow to load, and most figures do without it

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


def spectrum(eigenvalues: np.ndarray, law: Wachter, ax: Axes | None = None, *, legend: bool = True) -> Axes:
    """The eigenvalues' histogram under the Wachter density, with a tick for each one."""
    with style():
        if ax is None:
            from matplotlib import pyplot

            ax = pyplot.subplots(figsize=(6, 3.6))[1]
        low, high = law.support()
        # Without a relation, the largest eigenvalue passes λ₊ about one time in six. Unless it goes further than
        # in 99% of such panels, the bins stretch to hold it, so that it gets no bar of its own.
        reach = high + airy_sum(1).ppf(0.99) * edges.spacing(len(eigenvalues), law.p, law.q, high)
        bulk, apart = eigenvalues[eigenvalues <= reach], eigenvalues[eigenvalues > reach]
        count = max(5, round(1.5 * len(eigenvalues) ** 0.5))
        bins, width = np.linspace(low, bulk.max(initial=high), count + 1, retstep=True)
        bins = np.unique([bulk.min(initial=low), *bins])  # any below λ₋ get one narrow bar
        weights = np.full(len(eigenvalues), 1 / (len(eigenvalues) * width))
        ax.hist(
            bulk,
            bins.tolist(),
            weights=weights[: len(bulk)],
            color=COLOURS[0],
            alpha=0.45,
            label="eigenvalues",
        )
        if len(apart):
            bins = reach + width * np.arange((apart.max() - reach) // width + 2)
            ax.hist(
                apart,
                bins.tolist(),
                weights=weights[: len(apart)],
                color=COLOURS[2],
                hatch="////",
                alpha=0.6,
                label="far beyond the edge",
            )
        x = low + (high - low) * np.sin(np.linspace(0, np.pi / 2, 300)) ** 2
        ax.plot(x, law.pdf(x), color=COLOURS[1], label="Wachter density")
        ax.axvline(high, color="0.4", linewidth=0.8, linestyle=":", label="upper edge λ₊")
        ticks = np.full(len(eigenvalues), 0.02)
        ax.plot(eigenvalues, ticks, "|", color="black", ms=6, mew=0.6, transform=ax.get_xaxis_transform())
        ax.set(
            xlabel="squared canonical correlation", ylabel="density", xlim=(0, min(1.01, ax.get_xlim()[1]))
        )
        if legend:
            ax.legend()
    return ax


def spectrum_cdf(eigenvalues: np.ndarray, law: Wachter, ax: Axes) -> None:
    """OW19's visual check: the empirical cdf on top of the Wachter cdf."""
    x = np.linspace(0, 1.05 * max(eigenvalues.max(), law.support()[1]), 400)
    ax.plot(x, law.cdf(x), color=COLOURS[1], label="Wachter cdf")
    heights = np.arange(1, len(eigenvalues) + 1) / len(eigenvalues)
    ax.plot(np.sort(eigenvalues), heights, "o", color=COLOURS[0], fillstyle="none", ms=5, label="eigenvalues")
    ax.set(xlabel="squared canonical correlation", ylabel="cumulative share")


def spectra(by_title: Mapping[str, tuple[np.ndarray, Wachter]], *, cdf: bool = False) -> Figure:
    figure, axes = panels(len(by_title))
    for ax, (title, (eigenvalues, law)) in zip(axes, by_title.items(), strict=True):
        if cdf:
            spectrum_cdf(eigenvalues, law, ax)
        else:
            spectrum(eigenvalues, law, ax, legend=False)
        ax.set_title(title)
    if not cdf:
        share(axes)
    legend_below(figure)
    return figure


def series(frame: "pd.DataFrame", ylabel: str) -> Figure:
    """One line per column, named in a legend while there are few enough."""
    figure = Figure(figsize=(7.5, 4))
    ax = figure.subplots()
    lines = ax.plot(frame.index, frame.to_numpy(), linewidth=0.8 if frame.shape[1] <= 32 else 0.4)
    if len(lines) <= 32:
        for index, line in enumerate(lines):
            line.set_linestyle(("-", "--", ":", "-.")[index // len(COLOURS)])
        names = [name if len(name) <= 24 else f"{name[:23]}…" for name in map(str, frame.columns)]
        figure.legend(lines, names, loc="outside right center", ncols=1 + (len(lines) > 16), fontsize=7.5)
    _time_axis(ax, frame.index)
    ax.set_ylabel(ylabel)
    return figure


def spreads(frame: "pd.DataFrame") -> Figure:
    """A panel for each column, titled by its name."""
    figure, axes = panels(frame.shape[1])
    for ax, (title, spread) in zip(axes, frame.items(), strict=True):
        ax.axhline(0, color="0.6", linewidth=0.6)
        ax.plot(frame.index, spread.to_numpy(), linewidth=0.8)
        ax.set_title(textwrap.fill(str(title), 48, max_lines=3), fontsize=9)
        ax.set_ylabel("spread less its trend")
        _time_axis(ax, frame.index)
    return figure


def _time_axis(ax: Axes, index: "pd.Index") -> None:
    if dated := index.dtype.kind == "M":
        from matplotlib.dates import AutoDateLocator, ConciseDateFormatter

        ax.xaxis.set_major_locator(locator := AutoDateLocator(minticks=3, maxticks=8))
        ax.xaxis.set_major_formatter(ConciseDateFormatter(locator, show_offset=False))
    ax.set_xlabel("date" if dated else "row")
    ax.margins(x=0)
