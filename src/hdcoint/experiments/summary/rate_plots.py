"""Figures of an experiment's rejection rates."""

import re
import textwrap
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from hdcoint.experiments.summary.outcomes import LAWS, Outcome, axis_name, groups, varying
from hdcoint.plots import theme

# Words for the axes, which a config spells as symbols and keys.
AXES = {
    "N": "number of series N",
    "T": "sample size T",
    "pi.lambda": "strength of reversion λ",
    "pi.rho": "AR(1) coefficient ρ",
    "errors.df": "degrees of freedom",
}


def spelt(title: str) -> str:
    title = re.sub(rf"\berrors = ({'|'.join(LAWS)})\b", lambda found: f"{LAWS[found[1]]} errors", title)
    return re.sub(r"\berrors\.df = ([\d.]+)", r"\1 degrees of freedom", title).replace(
        "std₀ =", "standard deviation of X₀ ="
    )


def legible(label: str) -> str:
    """A legend would leave out a label that starts with an underscore."""
    return f" {label}" if label.startswith("_") else label


def panels(
    outcomes: list[Outcome], axes: list[str], figure: Figure | None = None, **sharing: Any
) -> tuple[Figure, list[tuple[Axes, list[Outcome]]]]:
    """A titled panel for each value on the axes, with its outcomes."""
    by_title = groups(outcomes, axes)
    figure, drawn = theme.panels(len(by_title), figure=figure, **sharing)
    for ax, title in zip(drawn, by_title, strict=True):
        ax.set_title(spelt(title))
    return figure, list(zip(drawn, by_title.values(), strict=True))


def lines(
    outcomes: list[Outcome], x: str | None, hue: str | None, colours: Mapping[str, int] | None = None
) -> Iterator[tuple[int, str, list[Outcome]]]:
    """One line for each value of ``hue`` and of whatever else varies, with its place in the palette."""
    for index, (label, line) in enumerate(groups(outcomes, [hue, *varying(outcomes, [x, hue])]).items()):
        if x and all(isinstance(outcome.axes[x], int | float) for outcome in line):
            line = sorted(line, key=lambda outcome: outcome.axes[x])
        yield (colours or {}).get(label, index), spelt(legible(label)), line


def along(ax: Axes, line: list[Outcome], x: str) -> list[Any]:
    ax.set_xlabel(AXES.get(x, axis_name(x)))
    values = [outcome.axes[x] for outcome in line]
    return values if all(type(value) in (int, float) for value in values) else list(map(str, values))


def _percent(outcomes: list[Outcome]) -> tuple[np.ndarray, np.ndarray]:
    """Rates, and the half-widths of their 95% Monte Carlo bands."""
    return 100 * np.array([o.rate for o in outcomes]), 196 * np.array([o.se for o in outcomes])


def _nominal(outcomes: list[Outcome], rule: Any) -> None:
    for level in sorted({outcome.test.level for outcome in outcomes}):
        rule(100 * level, color="0.3", linewidth=0.8, linestyle=":", label=f"{100 * level:g}% level")


def curves(
    outcomes: list[Outcome],
    x: str,
    hue: str | None,
    by: list[str],
    what: str = "rejection rate",
    figure: Figure | None = None,
    colours: Mapping[str, int] | None = None,
) -> Figure:
    figure, drawn = panels(outcomes, by, figure, sharey=True)
    for ax, shown in drawn:
        for index, label, line in lines(shown, x, hue, colours):
            at, (rate, band), look = along(ax, line, x), _percent(line), theme.look(index)
            ax.plot(at, rate, marker=theme.MARKERS[index % 8], label=label or line[0].test.label, **look)
            ax.fill_between(at, rate - band, rate + band, color=look["color"], alpha=0.15, linewidth=0)
            if len(at) == 1:
                ax.errorbar(at, rate, band, color=look["color"])
            if all(isinstance(value, int) for value in at):
                ax.locator_params("x", integer=True)
        _nominal(shown, ax.axhline)
    first = drawn[0][0]
    first.set(ylabel=f"{what} (%), with 95% bands", ylim=(0, min(103, first.get_ylim()[1])))
    theme.legend_below(figure)
    return figure


def bars(
    outcomes: list[Outcome],
    x: str,
    hue: str | None,
    by: list[str],
    figure: Figure | None = None,
    colours: Mapping[str, int] | None = None,
) -> Figure:
    figure, drawn = panels(outcomes, by, figure, sharey=True)
    for ax, shown in drawn:
        sets, rows = list(lines(shown, x, hue, colours)), list(groups(shown, [x]))
        height = 0.8 / len(sets)
        for place, (index, label, line) in enumerate(sets):
            at = [rows.index(title) - 0.4 + (place + 0.5) * height for title in groups(line, [x])]
            rate, band = _percent(line)
            colour = theme.look(index)["color"]
            ax.barh(
                at, rate, height, xerr=band, color=colour, label=label or None, error_kw={"linewidth": 0.7}
            )
        _nominal(shown, ax.axvline)
        ax.set_yticks(range(len(rows)), [textwrap.fill(spelt(row), 32) for row in rows])
        ax.set(xlabel="rejection rate (%), with 95% bars", ylim=(len(rows) - 0.5, -0.5))
        ax.set_xlim(0, min(ax.get_xlim()[1], 100))
    row_height = 1.6 + 0.13 * len(drawn[0][1]) + 0.15 * sum(len(row) // 32 for row in rows)
    figure.set_figheight(min(12, row_height * (1 + (len(drawn) > 4) + (len(drawn) > 3))))
    theme.legend_below(figure)
    return figure


def overview(outcomes: list[Outcome], title: str, figure: Figure | None = None) -> Figure:
    """Any experiment's rates, along the axis with the most values, and in panels if lines would crowd."""
    axes = varying(outcomes) or ["test"]
    x = min(axes, key=lambda axis: (axis == "test", -len(groups(outcomes, [axis]))))
    others = varying(outcomes, [x])
    few = [axis for axis in others if len(groups(outcomes, [axis])) <= 9]
    by = few[:1] if len(others) > 1 and len(groups(outcomes, others)) > 5 else []
    if x == "T" and "N" in few:
        by = ["N"]  # in a list of pairs, each N has its own values of T
    numeric = all(type(outcome.axes[x]) in (int, float) for outcome in outcomes)
    figure = (curves if numeric else bars)(outcomes, x, None, by, figure=figure)
    figure.suptitle(title, fontsize=10)
    return figure
