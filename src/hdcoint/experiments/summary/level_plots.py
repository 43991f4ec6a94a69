"""Davidson and MacKinnon's (1998) figures, which show a test at every level at once."""

from collections.abc import Callable

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from hdcoint.experiments.summary import rate_plots, scores
from hdcoint.experiments.summary.outcomes import Outcome, groups, varying
from hdcoint.plots import theme

# The levels along a curve, up to 25%, and the most cells that a figure shows. Both are judgements.
LEVELS = np.linspace(0, 0.25, 101)
MOST_PANELS = 24
# A p-value that exceeds a level by no more than this is equal to it, but for rounding.
ROUNDING = 1e-12


def pvalues(outcomes: list[Outcome], title: str, figure: Figure | None = None) -> Figure:
    """In each null cell, the share of p-values up to each level. A test with the right size follows the diagonal."""
    shown = [outcome for outcome in outcomes if outcome.is_null and not np.isnan(outcome.pvalues).all()]
    if not shown:
        return rate_plots.note("No test gives p-values in a cell that is known to be a null.", figure)
    figure, drawn = _curves(outcomes, shown, _sizes, f"{title}: p-values under the null", figure)
    for ax, first in drawn:
        band = 100 * rate_plots.BAND * np.sqrt(LEVELS * (1 - LEVELS) / len(first.kept))
        nominal = 100 * LEVELS
        ax.fill_between(nominal, nominal - band, nominal + band, color="0.88", label="95% band")
        ax.set(xlabel="nominal level (%)", ylabel="rejection rate (%)")
    return _finished(figure, drawn)


def size_power(outcomes: list[Outcome], title: str, figure: Figure | None = None) -> Figure:
    """In each other cell, the power against the true size, so that no test wins by rejecting too often."""
    shown = [outcome for outcome in outcomes if outcome.adjusted is not None and not outcome.is_own_null]
    if not shown:
        return rate_plots.note(
            "Size–power curves need size_adjust, and a test with a statistic or a p-value.", figure
        )
    figure, drawn = _curves(outcomes, shown, _powers, f"{title}: size and power", figure)
    for ax, _ in drawn:
        ax.set(xlabel="true size (%)", ylabel="power (%)", ylim=(0, rate_plots.AXIS_TOP))
    return _finished(figure, drawn)


def _sizes(outcome: Outcome) -> np.ndarray:
    """The share of the p-values up to each of the levels."""
    ordered = np.sort(outcome.pvalues[~np.isnan(outcome.pvalues)])
    return np.searchsorted(ordered, LEVELS + ROUNDING, "right") / len(ordered)


def _powers(outcome: Outcome) -> np.ndarray:
    """The size-adjusted power at each of the levels."""
    assert outcome.null is not None
    found = outcome.evidence
    null = outcome.null.evidence
    assert found is not None and null is not None
    return np.array([np.nanmean(scores.chances(found, null, level)) for level in LEVELS])


def _curves(
    outcomes: list[Outcome],
    shown: list[Outcome],
    curve: Callable[[Outcome], np.ndarray],
    title: str,
    figure: Figure | None,
) -> tuple[Figure, list[tuple[Axes, Outcome]]]:
    """A panel for each cell, with its first outcome. Each test has a line, which looks the same in every figure."""
    axes = varying(outcomes, ["test"])
    labels = list(groups(outcomes, ["test"]))
    cells = list(groups(shown, axes).values())
    if len(cells) > MOST_PANELS:
        title += f" (the first {MOST_PANELS} of {len(cells)} cells)"
    fitting = [outcome for cell in cells[:MOST_PANELS] for outcome in cell]
    figure, drawn = rate_plots.panels(fitting, axes, figure)
    for ax, cell in drawn:
        for outcome in cell:
            label = outcome.test.label
            look = theme.look(labels.index(label))
            ax.plot(100 * LEVELS, 100 * curve(outcome), label=rate_plots.legible(label), **look)
    figure.suptitle(title, fontsize=10)
    return figure, [(ax, cell[0]) for ax, cell in drawn]


def _finished(figure: Figure, drawn: list[tuple[Axes, Outcome]]) -> Figure:
    """The figure, with the diagonal and the test's level in each panel, and a legend."""
    for ax, first in drawn:
        ax.axline((0, 0), slope=1, color="0.3", linewidth=0.6)
        ax.axvline(100 * first.test.level, color="0.3", linewidth=0.8, linestyle=":")
        ax.set(xlim=(0, 100 * LEVELS[-1]), ylim=(0, None))
    theme.legend_below(figure)
    return figure
