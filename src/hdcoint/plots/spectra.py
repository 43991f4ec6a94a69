"""Eigenvalues against the Wachter law."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from hdcoint.distributions import edges
from hdcoint.distributions.airy import airy_sum
from hdcoint.distributions.wachter import Wachter
from hdcoint.plots.theme import COLOURS, legend_below, panels, share, style

# Without a relation, the largest eigenvalue passes λ₊ about one time in six. Unless it goes beyond this quantile
# of such panels, the bins stretch to hold it, so that it gets no bar of its own.
BULK_QUANTILE = 0.99
# The bulk of N eigenvalues gets BINS_PER_ROOT · √N bins, and at least FEWEST_BINS. A judgement.
BINS_PER_ROOT = 1.5
FEWEST_BINS = 5


def plot_spectrum(
    eigenvalues: np.ndarray, law: Wachter, ax: Axes | None = None, *, legend: bool = True
) -> Axes:
    """The eigenvalues' histogram under the Wachter density, with a tick for each one."""
    with style():
        if ax is None:
            from matplotlib import pyplot

            _, ax = pyplot.subplots()
        _histogram(eigenvalues, law, ax)
        _density(law, ax)
        # The ticks' height is a share of the panel's, whatever the scale of the density.
        heights = np.full(len(eigenvalues), 0.02)
        ax.plot(eigenvalues, heights, "|", color="black", ms=6, mew=0.6, transform=ax.get_xaxis_transform())
        _, right = ax.get_xlim()
        ax.set(xlabel="squared canonical correlation", ylabel="density", xlim=(0, min(1.01, right)))
        if legend:
            ax.legend()
    return ax


def _histogram(eigenvalues: np.ndarray, law: Wachter, ax: Axes) -> None:
    """Bars for the bulk, and hatched bars of the same width for the eigenvalues far beyond the edge."""
    n = len(eigenvalues)
    low, high = law.support()
    reach = high + airy_sum(1).ppf(BULK_QUANTILE) * edges.spacing(n, law.p, law.q, high)
    bulk = eigenvalues[eigenvalues <= reach]
    apart = eigenvalues[eigenvalues > reach]
    count = max(FEWEST_BINS, round(BINS_PER_ROOT * n**0.5))
    bins, width = np.linspace(low, bulk.max(initial=high), count + 1, retstep=True)
    bins = np.unique([bulk.min(initial=low), *bins])  # any below λ₋ get one narrow bar

    def bars(values: np.ndarray, bins: np.ndarray, **look: Any) -> None:
        # These weights put both sets of bars on the scale of one density.
        ax.hist(values, bins.tolist(), weights=np.full(len(values), 1 / (n * width)), **look)

    bars(bulk, bins, color=COLOURS[0], alpha=0.45, label="eigenvalues")
    if len(apart):
        far_bins = reach + width * np.arange((apart.max() - reach) // width + 2)
        bars(apart, far_bins, color=COLOURS[2], hatch="////", alpha=0.6, label="far beyond the edge")


def _density(law: Wachter, ax: Axes) -> None:
    low, high = law.support()
    # The points crowd towards both edges, where the density is steep.
    x = low + (high - low) * np.sin(np.linspace(0, np.pi / 2, 300)) ** 2
    ax.plot(x, law.pdf(x), color=COLOURS[1], label="Wachter density")
    ax.axvline(high, color="0.4", linewidth=0.8, linestyle=":", label="upper edge λ₊")


def _cdf(eigenvalues: np.ndarray, law: Wachter, ax: Axes) -> None:
    """OW19's visual check: the empirical cdf on top of the Wachter cdf."""
    _, high = law.support()
    x = np.linspace(0, 1.05 * max(eigenvalues.max(), high), 400)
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
