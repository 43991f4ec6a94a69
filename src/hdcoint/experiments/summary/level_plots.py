"""Davidson and MacKinnon's (1998) figures, which show a test at every level at once."""

from collections.abc import Callable

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from hdcoint.experiments.summary import rate_plots, scores
from hdcoint.experiments.summary.outcomes import Outcome, groups, varying
from hdcoint.plots import theme

LEVELS = np.linspace(0, 0.25, 101)
MOST_PANELS = 24


def pvalues(outcomes: list[Outcome], title: str, figure: Figure | None = None) -> Figure:
    """In each null cell, the share of p-values up to each level. A test with the right size follows the diagonal."""

    def curve(outcome: Outcome) -> np.ndarray:
        found = np.sort(outcome.pvalues[~np.isnan(outcome.pvalues)])
        return np.searchsorted(found, LEVELS + 1e-12, "right") / len(found)

    shown = [o for o in outcomes if o.is_null and not np.isnan(o.pvalues).all()]
    lacking = "No test gives p-values in a cell that is known to be a null."
    figure, drawn = _curves(outcomes, shown, curve, f"{title}: p-values under the null", lacking, figure)
    for ax, first in drawn:
        band = 196 * np.sqrt(LEVELS * (1 - LEVELS) / len(first.kept))
        ax.fill_between(
            100 * LEVELS, 100 * LEVELS - band, 100 * LEVELS + band, color="0.88", label="95% band"
        )
        ax.set(xlabel="nominal level (%)", ylabel="rejection rate (%)")
    return _finished(figure, drawn)


def size_power(outcomes: list[Outcome], title: str, figure: Figure | None = None) -> Figure:
    """In each other cell, the power against the true size, so that no test wins by rejecting too often."""

    def curve(outcome: Outcome) -> np.ndarray:
        found, null = outcome.evidence, outcome.null.evidence if outcome.null else None
        assert found is not None and null is not None
        return np.array([np.nanmean(scores.chances(found, null, level)) for level in LEVELS])

    shown = [o for o in outcomes if o.adjusted and o.null and o.null.cell is not o.cell]
    lacking = "Size–power curves need size_adjust, and a test with a statistic or a p-value."
    figure, drawn = _curves(outcomes, shown, curve, f"{title}: size and power", lacking, figure)
    for ax, _ in drawn:
        ax.set(xlabel="true size (%)", ylabel="power (%)", ylim=(0, 103))
    return _finished(figure, drawn)


def _curves(
    outcomes: list[Outcome],
    shown: list[Outcome],
    curve: Callable[[Outcome], np.ndarray],
    title: str,
    lacking: str,
    figure: Figure | None,
) -> tuple[Figure, list[tuple[Axes, Outcome]]]:
    """A panel for each cell, and a line for each test, which looks the same in every figure."""
    if not shown:
        figure = figure or Figure()
        figure.set_size_inches(6, 0.6)
        figure.text(0.5, 0.3, lacking, ha="center")
        return figure, []
    axes, tests = varying(outcomes, ["test"]), list(groups(outcomes, ["test"]))
    cells = list(groups(shown, axes).values())
    title += f" (the first {MOST_PANELS} of {len(cells)} cells)" if len(cells) > MOST_PANELS else ""
    figure, drawn = rate_plots.panels([o for cell in cells[:MOST_PANELS] for o in cell], axes, figure)
    for ax, cell in drawn:
        for outcome in cell:
            label, look = outcome.test.label, theme.look(tests.index(outcome.test.label))
            ax.plot(100 * LEVELS, 100 * curve(outcome), label=rate_plots.legible(label), **look)
    figure.suptitle(title, fontsize=10)
    return figure, [(ax, cell[0]) for ax, cell in drawn]


def _finished(figure: Figure, drawn: list[tuple[Axes, Outcome]]) -> Figure:
    for ax, first in drawn:
        ax.axline((0, 0), slope=1, color="0.3", linewidth=0.6)
        ax.axvline(100 * first.test.level, color="0.3", linewidth=0.8, linestyle=":")
        ax.set(xlim=(0, 100 * LEVELS[-1]), ylim=(0, None))
    if drawn:
        theme.legend_below(figure)
    return figure
