"""Figures of an experiment's rejection rates."""

import textwrap
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from hdcoint.experiments.summary.outcomes import Outcome, axis_name, groups, spelt, title, varying
from hdcoint.plots import theme
from hdcoint.text import percent

# Words for the axes, which a config spells as symbols and keys.
AXES = {
    "N": "number of series N",
    "T": "sample size T",
    "pi.lambda": "strength of reversion λ",
    "pi.rho": "AR(1) coefficient ρ",
    "errors.df": "degrees of freedom",
}
# The half-width of a 95% band in per cent, for each unit of a rate's standard error: 100 × 1.96.
BAND = 196

# The numbers below are judgements of what reads well.
# An axis of rates ends at this per cent, so that a line at 100 shows whole.
AXIS_TOP = 103
# An overview with more lines than this is cut into panels.
MOST_LINES = 5
# An axis with more values than this gets no panels.
MOST_PANELS = 9
# The bars of one row fill this share of its height.
BARS_SHARE = 0.8
# A row's label wraps at this many characters.
LABEL_WIDTH = 32
# The inches of a panel of bars: its margins, each bar, and each further line of a label.
MARGIN_INCHES = 1.6
BAR_INCHES = 0.13
WRAP_INCHES = 0.15
# The tallest figure of bars, in inches.
MOST_INCHES = 12


def legible(label: str) -> str:
    """The label for a legend. Matplotlib would leave out one that starts with an underscore."""
    return f" {label}" if label.startswith("_") else label


def panels(
    outcomes: list[Outcome], axes: list[str], figure: Figure | None = None, **sharing: Any
) -> tuple[Figure, list[tuple[Axes, list[Outcome]]]]:
    """A titled panel for each value on the axes, with its outcomes."""
    by_panel = groups(outcomes, axes).values()
    figure, drawn = theme.panels(len(by_panel), figure=figure, **sharing)
    filled = list(zip(drawn, by_panel, strict=True))
    for ax, shown in filled:
        ax.set_title(title(shown[0], axes, spelt))
    return figure, filled


def lines(
    outcomes: list[Outcome], x: str | None, hue: str | None, colours: Mapping[str, int] | None = None
) -> Iterator[tuple[int, str, list[Outcome]]]:
    """One line for each value of ``hue`` and of whatever else varies, with its place in the palette."""
    colours = colours or {}
    axes = [hue, *varying(outcomes, [x, hue])]
    for index, (label, line) in enumerate(groups(outcomes, axes).items()):
        if x and all(isinstance(outcome.axes[x], int | float) for outcome in line):
            line = sorted(line, key=lambda outcome: outcome.axes[x])
        yield colours.get(label, index), legible(title(line[0], axes, spelt)), line


def along(ax: Axes, line: list[Outcome], x: str) -> list[Any]:
    """Label the horizontal axis, and return the line's positions on it: numbers, or else names."""
    ax.set_xlabel(AXES.get(x, axis_name(x)))
    values = [outcome.axes[x] for outcome in line]
    return values if _numeric(line, x) else list(map(str, values))


def _numeric(outcomes: list[Outcome], axis: str) -> bool:
    """Whether all values on the axis are numbers. True and False are not."""
    return all(type(outcome.axes[axis]) in (int, float) for outcome in outcomes)


def _rates_and_bands(outcomes: list[Outcome]) -> tuple[np.ndarray, np.ndarray]:
    """Rates in per cent, and the half-widths of their 95% Monte Carlo bands."""
    rates = np.array([outcome.rate for outcome in outcomes])
    errors = np.array([outcome.se for outcome in outcomes])
    return 100 * rates, BAND * errors


def _mark_levels(outcomes: list[Outcome], rule: Any) -> None:
    """Draw a dotted line at each test's level. ``rule`` is a panel's axhline or axvline."""
    for level in sorted({outcome.test.level for outcome in outcomes}):
        rule(100 * level, color="0.3", linewidth=0.8, linestyle=":", label=f"{percent(level)} level")


def curves(
    outcomes: list[Outcome],
    x: str,
    hue: str | None,
    by: list[str],
    what: str = "rejection rate",
    figure: Figure | None = None,
    colours: Mapping[str, int] | None = None,
) -> Figure:
    """Rates as lines along ``x``, in a panel for each value on the axes ``by``."""
    figure, drawn = panels(outcomes, by, figure, sharey=True)
    for ax, shown in drawn:
        for index, label, line in lines(shown, x, hue, colours):
            _curve(ax, line, x, index, label or line[0].test.label)
        _mark_levels(shown, ax.axhline)
    first, _ = drawn[0]
    _, top = first.get_ylim()
    first.set(ylabel=f"{what} (%), with 95% bands", ylim=(0, min(AXIS_TOP, top)))
    theme.legend_below(figure)
    return figure


def _curve(ax: Axes, line: list[Outcome], x: str, index: int, label: str) -> None:
    """Draw one line with its band. ``index`` is its place in the palette."""
    positions = along(ax, line, x)
    rate, band = _rates_and_bands(line)
    look = theme.look(index)
    marker = theme.MARKERS[index % len(theme.MARKERS)]
    ax.plot(positions, rate, marker=marker, label=label, **look)
    ax.fill_between(positions, rate - band, rate + band, color=look["color"], alpha=0.15, linewidth=0)
    if len(positions) == 1:  # the band of one point has no width
        ax.errorbar(positions, rate, band, color=look["color"])
    if all(isinstance(value, int) for value in positions):
        ax.locator_params("x", integer=True)


def bars(
    outcomes: list[Outcome],
    x: str,
    hue: str | None,
    by: list[str],
    figure: Figure | None = None,
    colours: Mapping[str, int] | None = None,
) -> Figure:
    """Rates as bars, with a row for each value of ``x``, in a panel for each value on the axes ``by``."""
    figure, drawn = panels(outcomes, by, figure, sharey=True)
    for ax, shown in drawn:
        _panel_of_bars(ax, shown, x, hue, colours)
    figure.set_figheight(_height_of_bars([shown for _, shown in drawn], x))
    theme.legend_below(figure)
    return figure


def _panel_of_bars(
    ax: Axes, outcomes: list[Outcome], x: str, hue: str | None, colours: Mapping[str, int] | None
) -> None:
    sets = list(lines(outcomes, x, hue, colours))
    by_row = groups(outcomes, [x])
    rows = list(by_row)
    height = BARS_SHARE / len(sets)
    for place, (index, label, line) in enumerate(sets):
        edges = [rows.index(row) - BARS_SHARE / 2 for row in groups(line, [x])]
        centres = [edge + (place + 0.5) * height for edge in edges]
        rate, band = _rates_and_bands(line)
        colour = theme.look(index)["color"]
        ax.barh(
            centres, rate, height, xerr=band, color=colour, label=label or None, error_kw={"linewidth": 0.7}
        )
    _mark_levels(outcomes, ax.axvline)
    labels = [textwrap.fill(title(row[0], [x], spelt), LABEL_WIDTH) for row in by_row.values()]
    ax.set_yticks(range(len(rows)), labels)
    ax.set(xlabel="rejection rate (%), with 95% bars", ylim=(len(rows) - 0.5, -0.5))
    _, right = ax.get_xlim()
    ax.set_xlim(0, min(right, 100))


def _height_of_bars(by_panel: list[list[Outcome]], x: str) -> float:
    """The figure's height in inches, from the bars of the first panel and the labels of the last."""
    wraps = sum(len(row) // LABEL_WIDTH for row in groups(by_panel[-1], [x]))
    panel_height = MARGIN_INCHES + BAR_INCHES * len(by_panel[0]) + WRAP_INCHES * wraps
    # Up to three panels stand side by side, four make two rows, and more get the room of three rows.
    if len(by_panel) <= 3:
        rows = 1
    elif len(by_panel) == 4:
        rows = 2
    else:
        rows = 3
    return min(MOST_INCHES, panel_height * rows)


def overview(outcomes: list[Outcome], title: str, figure: Figure | None = None) -> Figure:
    """Any experiment's rates, along the axis with the most values, and in panels if lines would crowd."""
    grid_axes = [axis for axis in varying(outcomes) if axis != "test"]
    x = max(grid_axes, key=lambda axis: len(groups(outcomes, [axis])), default="test")
    plot = curves if _numeric(outcomes, x) else bars
    figure = plot(outcomes, x, None, _panel_axes(outcomes, x), figure=figure)
    figure.suptitle(title, fontsize=10)
    return figure


def _panel_axes(outcomes: list[Outcome], x: str) -> list[str]:
    """The one axis along which an overview is cut into panels, or none."""
    others = varying(outcomes, [x])
    short = [axis for axis in others if len(groups(outcomes, [axis])) <= MOST_PANELS]
    if x == "T" and "N" in short:
        return ["N"]  # in a list of pairs, each N has its own values of T
    crowded = len(others) > 1 and len(groups(outcomes, others)) > MOST_LINES
    return [short[0]] if crowded and short else []
