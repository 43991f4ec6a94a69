"""The curves of a figure of densities: an estimate from draws, and the exact law behind it."""

import numpy as np
from matplotlib.axes import Axes

from exhibits import points
from exhibits.points import Rows
from hdcoint.distributions.frozen import Frozen

# Silverman's rule of thumb: the bandwidth is 0.9 min(standard deviation, interquartile range/1.34) n^(−1/5).
SILVERMAN_FACTOR = 0.9
NORMAL_INTERQUARTILE_RANGE = 1.34
# The rest are judgements. An estimate spans these quantiles of the draws, so that a stray draw does not stretch it.
FIRST_QUANTILE = 0.0005
LAST_QUANTILE = 0.9995
# The bandwidths by which an estimate runs on at each end.
MARGIN = 3
# The bins of the histogram that is smoothed.
BINS = 600
# A curve has a point for this many bins, which is smooth enough and keeps its CSV file small.
BINS_PER_POINT = 3
# The probability that the curve of an exact law leaves out at each end.
LAW_TAIL = 1e-4


def estimate(ax: Axes, values: np.ndarray, label: str, look: dict) -> Rows:
    """Draw a Gaussian kernel estimate with Silverman's bandwidth, taken on a fine histogram."""
    from scipy.ndimage import gaussian_filter1d

    low, lower_quartile, upper_quartile, high = np.quantile(
        values, [FIRST_QUANTILE, 0.25, 0.75, LAST_QUANTILE]
    )
    spread = min(values.std(), (upper_quartile - lower_quartile) / NORMAL_INTERQUARTILE_RANGE)
    bandwidth = SILVERMAN_FACTOR * spread * len(values) ** -0.2
    if bandwidth == 0:  # as with a single draw
        bandwidth = 1
    span = (low - MARGIN * bandwidth, high + MARGIN * bandwidth)
    density, edges = np.histogram(values, BINS, span, density=True)
    smooth = gaussian_filter1d(density, bandwidth / (edges[1] - edges[0]), mode="constant")
    middles = (edges[1:] + edges[:-1]) / 2
    x, y = middles[::BINS_PER_POINT], smooth[::BINS_PER_POINT]
    ax.plot(x, y, label=label, **look)
    ax.set_ylabel("density")
    return points.of_curve(ax, label, x, y)


def exact(ax: Axes, law: Frozen, shift: float = 0) -> Rows:
    """Shade the density of the law, moved left by ``shift``."""
    x = np.linspace(law.ppf(LAW_TAIL), law.isf(LAW_TAIL), BINS // BINS_PER_POINT)
    density = law.pdf(x)
    label = "exact Airy₁ law"
    ax.fill_between(x - shift, density, color="0.85", label=label, zorder=0)
    ax.set_ylim(bottom=0)
    return points.of_curve(ax, label, x - shift, density)
