"""The numbers that a figure plots, as the rows of its CSV file."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from hdcoint.experiments.summary.rate_plots import Plotted

Rows = list[dict[str, Any]]
# The last digits of a number depend on the processor, so the file keeps this many. It is a judgement.
DIGITS = 10


def rounded(value: Any) -> Any:
    return float(f"{value:.{DIGITS}g}") if isinstance(value, float) else value


def of_measure(plotted: Plotted) -> Rows:
    """A row for each point, with the columns and the units of summary.csv."""
    measure = plotted.label.measure
    return [
        outcome.axes | {"measure": measure, "value": rounded(score.mean), "se": rounded(score.se)}
        for outcome, score in plotted.scores.items()
    ]


def of_curve(ax: Axes, curve: str, x: Iterable[Any], y: Iterable[Any], **band: Iterable[float]) -> Rows:
    """A row for each point of a curve, under its panel's title. ``band`` has any further columns."""
    columns = {"x": x, "y": y} | band
    names = {"panel": ax.get_title(), "curve": curve.strip()}
    points = zip(*columns.values(), strict=True)
    return [names | dict(zip(columns, map(rounded, point), strict=True)) for point in points]


def of_spectrum(ax: Axes, eigenvalues: np.ndarray, edge: float, cdf: bool) -> Rows:
    """A panel of `plot_spectra`. Its law is read back from the panel, so that the points are those that were drawn."""
    law = ax.get_lines()[0]  # It is drawn before any other line.
    rows = of_curve(ax, str(law.get_label()), *np.transpose(law.get_xydata()))
    ascending = np.sort(eigenvalues)
    n = len(ascending)
    if cdf:
        return rows + of_curve(ax, "eigenvalues", ascending, np.arange(1, n + 1) / n)
    bars = [bar for histogram in ax.containers for bar in histogram]
    middles = [bar.get_x() + bar.get_width() / 2 for bar in bars]
    rows += of_curve(ax, "histogram", middles, [bar.get_height() for bar in bars])
    # The eigenvalues and the edge are marks along the axis, and have no height.
    rows += of_curve(ax, "eigenvalues", ascending, [None] * n)
    return rows + of_curve(ax, "upper edge", [edge], [None])
