"""A finished figure, laid out anew for a phone's screen. Shrunk to that width, its labels could not be read."""

import math
import textwrap

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.text import Text

from hdcoint.plots import theme

# At this width in inches, the theme's font is 11 pixels high on a screen of 390.
WIDTH = 4
DOTS_PER_INCH = 130
# The numbers below are judgements of what reads well.
# A line of a title, a line of the label beside a panel, and a row of the legend have room for about this many characters.
TITLE_CHARACTERS = 42
AXIS_CHARACTERS = 24
LEGEND_CHARACTERS = 54
# A horizontal axis has room for this many slanted names.
MOST_SLANTED = 15
# Each panel gets this many inches for its title, its ticks and their label.
FRAME_HEIGHT = 0.8
# The inches around each panel, which set its title apart from the label above it.
PADDING = 0.08
# A panel keeps at least this share of its height. A wider one would need more, to keep its shape.
LEAST_HEIGHT = 0.75


def restack(figure: Figure) -> None:
    """Put the panels below one another, and one legend below them all. The figure must have been laid out."""
    heights = [_height(figure, ax) for ax in figure.axes]
    if heights:
        grid = figure.add_gridspec(len(heights), 1, height_ratios=heights)
        for row, ax in enumerate(figure.axes):
            ax.set_subplotspec(grid[row])
            _label_fully(ax)
        figure.set_figheight(sum(heights) + FRAME_HEIGHT * len(heights) + theme.MARGIN_HEIGHT)
    figure.set_figwidth(WIDTH)
    figure.set_layout_engine("constrained", h_pad=PADDING, w_pad=PADDING)
    _move_legends(figure)

    for text in figure.texts:
        text.set_wrap(True)
    for text in figure.findobj(Text):
        text.set_fontsize(max(float(text.get_fontsize()), theme.STYLE["font.size"]))


def _height(figure: Figure, ax: Axes) -> float:
    """The panel's new height in inches. One with a name for each row, or labels on its lines, keeps all of it."""
    box = ax.get_position()
    height = box.height * figure.get_figheight()
    if ax.yaxis_inverted() or ax.texts:
        return height
    shrinkage = WIDTH / (box.width * figure.get_figwidth())
    return height * min(1, max(shrinkage, LEAST_HEIGHT))


def _label_fully(ax: Axes) -> None:
    """Give a panel the labels that it shared with its neighbour, and names and a title that fit."""
    ax.tick_params(labelleft=True)
    shared = [other.get_ylabel() for other in ax.get_shared_y_axes().get_siblings(ax)]
    ax.set_ylabel(textwrap.fill(max(shared, key=len), AXIS_CHARACTERS))
    slanted = [label for label in ax.get_xticklabels() if 0 < label.get_rotation() < 90]
    for place, label in enumerate(slanted):
        label.set_visible(place % math.ceil(len(slanted) / MOST_SLANTED) == 0)
    ax.title.set_text(textwrap.fill(ax.get_title(), TITLE_CHARACTERS))


def _move_legends(figure: Figure) -> None:
    of_panels = [ax.get_legend() for ax in figure.axes]
    legends = [legend for legend in (*figure.legends, *of_panels) if legend is not None]
    if not legends:
        return
    entries: dict[str, object] = {}
    for legend in legends:
        labels = [textwrap.fill(text.get_text(), TITLE_CHARACTERS) for text in legend.get_texts()]
        entries |= dict(zip(labels, legend.legend_handles, strict=True))
        legend.remove()
    theme.add_legend(figure, entries, legends[0].get_title().get_text() or None, LEGEND_CHARACTERS)
