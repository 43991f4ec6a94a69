"""Eigenvalues against the Wachter law."""

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from hdcoint.distributions import edges
from hdcoint.distributions.airy import airy_sum
from hdcoint.distributions.wachter import Wachter
from hdcoint.plots.theme import COLOURS, legend_below, panels, share, style


def plot_spectrum(
    eigenvalues: np.ndarray, law: Wachter, ax: Axes | None = None, *, legend: bool = True
) -> Axes:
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


def _cdf(eigenvalues: np.ndarray, law: Wachter, ax: Axes) -> None:
    """OW19's visual check: the empirical cdf on top of the Wachter cdf."""
    x = np.linspace(0, 1.05 * max(eigenvalues.max(), law.support()[1]), 400)
    ax.plot(x, law.cdf(x), color=COLOURS[1], label="Wachter cdf")
    heights = np.arange(1, len(eigenvalues) + 1) / len(eigenvalues)
    ax.plot(np.sort(eigenvalues), heights, "o", color=COLOURS[0], fillstyle="none", ms=5, label="eigenvalues")
    ax.set(xlabel="squared canonical correlation", ylabel="cumulative share")


def plot_spectra(by_title: Mapping[str, tuple[np.ndarray, Wachter]], *, cdf: bool = False) -> Figure:
    figure, axes = panels(len(by_title))
    for ax, (title, (eigenvalues, law)) in zip(axes, by_title.items(), strict=True):
        if cdf:
            _cdf(eigenvalues, law, ax)
        else:
            plot_spectrum(eigenvalues, law, ax, legend=False)
        ax.set_title(title)
    if not cdf:
        share(axes)
    legend_below(figure)
    return figure
