"""The one figure that every experiment gets, whatever its grid and its tests."""

from matplotlib.figure import Figure

from hdcoint.experiments.summary import accuracy, all_measures, rate_plots
from hdcoint.experiments.summary.outcomes import Outcome, groups, varying
from hdcoint.experiments.summary.rate_plots import Plotted
from hdcoint.plots import theme

# These numbers are judgements of what reads well.
# An overview with more lines than this is cut into panels.
MOST_LINES = 5
# An axis with more values than this gets no panels.
MOST_PANELS = 9
# An overview shows at most this many measures.
MOST_MEASURES = 9


def plot(outcomes: list[Outcome], title: str, figure: Figure | None = None) -> Figure:
    """The experiment's main measures, along the axis with the most values."""
    measures = _main_measures(outcomes)[:MOST_MEASURES]
    if not measures:
        return rate_plots.note("No test returned anything to plot.", figure)
    grid_axes = [axis for axis in varying(outcomes) if axis != "test"]
    x = max(grid_axes, key=lambda axis: len(groups(outcomes, [axis])), default="test")
    if len(measures) == 1:
        draw = rate_plots.curves if rate_plots.is_numeric(outcomes, x) else rate_plots.bars
        figure = draw(Plotted.of(outcomes, measures[0]), x, None, _panel_axes(outcomes, x), figure)
    else:
        figure = _panel_for_each(outcomes, measures, x, figure)
    figure.suptitle(title, fontsize=10)
    return figure


def _main_measures(outcomes: list[Outcome]) -> list[str]:
    """The rejection rate, and the accuracy of each estimate. Without either, they are all the measures that there are."""
    rate = [all_measures.RATE] if all_measures.rates(outcomes) else []
    of_estimates = [name for outcome in outcomes for name in accuracy.scores_of(outcome)]
    main = rate + of_estimates
    if not main:
        main = [name for outcome in outcomes for name in all_measures.of(outcome)]
    return list(dict.fromkeys(main))


def _panel_for_each(outcomes: list[Outcome], measures: list[str], x: str, figure: Figure | None) -> Figure:
    """A panel for each measure. A line has the same look in all of them."""
    figure, axes = theme.panels(len(measures), figure=figure)
    hue = None if x == "test" else "test"
    by_line = groups(outcomes, [hue, *varying(outcomes, [x, hue])])
    colours = {name: index for index, name in enumerate(by_line)}
    for ax, measure in zip(axes, measures, strict=True):
        plotted = Plotted.of(outcomes, measure)
        if rate_plots.is_numeric(outcomes, x):
            rate_plots.panel_of_curves(ax, plotted, plotted.outcomes, x, hue, colours)
            rate_plots.label_curves(ax, plotted.label)
            ax.set_ylabel(plotted.label.axis)  # A small panel has no room for more.
        else:
            rate_plots.panel_of_bars(ax, plotted, plotted.outcomes, x, hue, colours)
            ax.set_xlabel(plotted.label.axis)
    theme.legend_below(figure, title="with 95% Monte Carlo bands")
    return figure


def _panel_axes(outcomes: list[Outcome], x: str) -> list[str]:
    """The one axis along which an overview is cut into panels, or none."""
    others = varying(outcomes, [x])
    short = [axis for axis in others if len(groups(outcomes, [axis])) <= MOST_PANELS]
    if x == "T" and "N" in short:
        return ["N"]  # in a list of pairs, each N has its own values of T
    crowded = len(others) > 1 and len(groups(outcomes, others)) > MOST_LINES
    return [short[0]] if crowded and short else []
