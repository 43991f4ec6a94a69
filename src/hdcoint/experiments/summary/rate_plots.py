"""Figures of an experiment's rejection rates, or of any other of its measures."""

import textwrap
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from hdcoint.experiments.summary import accuracy, all_measures
from hdcoint.experiments.summary.measure_labels import Label
from hdcoint.experiments.summary.outcomes import Outcome, axis_name, groups, spelt, title, varying
from hdcoint.experiments.summary.scores import Score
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
# The half-width of a 95% band, in standard errors.
BAND = 1.96

# The numbers below are judgements of what reads well.
# An axis of rates ends at this per cent, so that a line at 100 shows whole.
AXIS_TOP = 103
# The bars of one row fill this share of its height.
BARS_SHARE = 0.8
# A row's label wraps at this many characters.
LABEL_WIDTH = 32
# A measure's name that is longer than this gets a line to itself beside the axis, so that it fits a row of panels.
AXIS_WIDTH = 20
# The inches of a panel of bars: its margins, each bar, and each further line of a label.
MARGIN_INCHES = 1.6
BAR_INCHES = 0.13
WRAP_INCHES = 0.15
# The tallest figure of bars, in inches.
MOST_INCHES = 12


@dataclass(frozen=True)
class Plotted:
    """One measure, with its score for each outcome that has it."""

    label: Label
    scores: dict[Outcome, Score]

    @classmethod
    def of(cls, outcomes: list[Outcome], measure: str) -> "Plotted":
        return cls(*all_measures.one(outcomes, measure))

    @property
    def outcomes(self) -> list[Outcome]:
        return list(self.scores)

    def heights(self, line: list[Outcome]) -> tuple[np.ndarray, np.ndarray]:
        """The values in the units of the axis, and the half-widths of their 95% Monte Carlo bands."""
        means = np.array([self.scores[outcome].mean for outcome in line])
        errors = np.array([self.scores[outcome].se for outcome in line])
        return self.label.scale * means, self.label.scale * BAND * errors

    def aims(self, outcomes: list[Outcome]) -> dict[str, float]:
        """The values that a good method would have, by their names in the legend."""
        measure = self.label.measure
        levels = sorted({outcome.test.level for outcome in outcomes})
        if measure in (all_measures.RATE, "adjusted_rate"):
            return {f"{percent(level)} level": 100 * level for level in levels}
        if measure.endswith(accuracy.COVERAGE) and self.label.share:
            return {f"{percent(1 - level)} coverage": 100 * (1 - level) for level in levels}
        return {"no bias": 0} if measure.endswith(accuracy.BIAS) else {}


def legible(label: str) -> str:
    """The label for a legend. Matplotlib would leave out one that starts with an underscore."""
    return f" {label}" if label.startswith("_") else label


def note(text: str, figure: Figure | None) -> Figure:
    """A figure that only says why it has no curves."""
    figure = figure or Figure()
    figure.set_size_inches(6, 0.6)
    figure.text(0.5, 0.3, text, ha="center")
    return figure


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
    return values if is_numeric(line, x) else list(map(str, values))


def is_numeric(outcomes: list[Outcome], axis: str) -> bool:
    """Whether all values on the axis are numbers. True and False are not."""
    return all(type(outcome.axes[axis]) in (int, float) for outcome in outcomes)


def _mark_aims(plotted: Plotted, outcomes: list[Outcome], rule: Any) -> None:
    """Draw a dotted line at each aim. ``rule`` is a panel's axhline or axvline."""
    for name, value in plotted.aims(outcomes).items():
        rule(value, color="0.3", linewidth=0.8, linestyle=":", label=name)


def _limits(label: Label, limits: tuple[float, float], most: float) -> tuple[float, float]:
    """The limits of a measure's axis. That of a share runs from 0 to no more than ``most``."""
    low, high = limits
    if label.share:
        return 0, min(high, most)
    return (0 if label.measure.endswith(accuracy.RMSE) else low), high


def curves(
    plotted: Plotted,
    x: str,
    hue: str | None,
    by: list[str],
    figure: Figure | None = None,
    colours: Mapping[str, int] | None = None,
) -> Figure:
    """A measure as lines along ``x``, in a panel for each value on the axes ``by``."""
    figure, drawn = panels(plotted.outcomes, by, figure, sharey=True)
    for ax, shown in drawn:
        panel_of_curves(ax, plotted, shown, x, hue, colours)
    first, _ = drawn[0]
    label_curves(first, plotted.label)
    theme.legend_below(figure)
    return figure


def label_curves(ax: Axes, label: Label) -> None:
    joint = "\n" if len(label.axis) > AXIS_WIDTH else " "
    ax.set(ylabel=f"{label.axis},{joint}with 95% bands", ylim=_limits(label, ax.get_ylim(), AXIS_TOP))


def panel_of_curves(
    ax: Axes,
    plotted: Plotted,
    outcomes: list[Outcome],
    x: str,
    hue: str | None,
    colours: Mapping[str, int] | None,
) -> None:
    for index, label, line in lines(outcomes, x, hue, colours):
        positions = along(ax, line, x)
        value, band = plotted.heights(line)
        look = theme.look(index)
        marker = theme.MARKERS[index % len(theme.MARKERS)]
        ax.plot(positions, value, marker=marker, label=label or line[0].test.label, **look)
        ax.fill_between(positions, value - band, value + band, color=look["color"], alpha=0.15, linewidth=0)
        if len(positions) == 1:  # the band of one point has no width
            ax.errorbar(positions, value, band, color=look["color"])
        if all(isinstance(position, int) for position in positions):
            ax.locator_params("x", integer=True)
    _mark_aims(plotted, outcomes, ax.axhline)


def bars(
    plotted: Plotted,
    x: str,
    hue: str | None,
    by: list[str],
    figure: Figure | None = None,
    colours: Mapping[str, int] | None = None,
) -> Figure:
    """A measure as bars, with a row for each value of ``x``, in a panel for each value on the axes ``by``."""
    figure, drawn = panels(plotted.outcomes, by, figure, sharey=True)
    for ax, shown in drawn:
        panel_of_bars(ax, plotted, shown, x, hue, colours)
    figure.set_figheight(_height_of_bars([shown for _, shown in drawn], x))
    theme.legend_below(figure)
    return figure


def panel_of_bars(
    ax: Axes,
    plotted: Plotted,
    outcomes: list[Outcome],
    x: str,
    hue: str | None,
    colours: Mapping[str, int] | None,
) -> None:
    sets = list(lines(outcomes, x, hue, colours))
    by_row = groups(outcomes, [x])
    rows = list(by_row)
    height = BARS_SHARE / len(sets)
    for place, (index, label, line) in enumerate(sets):
        edges = [rows.index(row) - BARS_SHARE / 2 for row in groups(line, [x])]
        centres = [edge + (place + 0.5) * height for edge in edges]
        value, band = plotted.heights(line)
        colour = theme.look(index)["color"]
        ax.barh(
            centres, value, height, xerr=band, color=colour, label=label or None, error_kw={"linewidth": 0.7}
        )
    _mark_aims(plotted, outcomes, ax.axvline)
    labels = [textwrap.fill(title(row[0], [x], spelt), LABEL_WIDTH) for row in by_row.values()]
    ax.set_yticks(range(len(rows)), labels)
    ax.set(xlabel=f"{plotted.label.axis}, with 95% bars", ylim=(len(rows) - 0.5, -0.5))
    ax.set_xlim(_limits(plotted.label, ax.get_xlim(), 100))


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
