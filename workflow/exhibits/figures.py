"""The kinds of figure. Each takes an exhibit's inputs and returns a Figure with the numbers that it plots."""

from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from exhibits import density_curves, factors, points, theory
from exhibits.inputs import Inputs, Spectrum
from exhibits.points import Rows
from hdcoint import airy_sum
from hdcoint.experiments import Spec
from hdcoint.experiments.summary import all_measures, rate_plots
from hdcoint.experiments.summary.outcomes import Outcome, spelt, title, varying
from hdcoint.experiments.summary.rate_plots import Plotted
from hdcoint.inference.johansen import corrections
from hdcoint.plots import theme
from hdcoint.plots.series import plot_series
from hdcoint.plots.spectra import plot_spectra

Drawn = tuple[Figure, Rows]

# These numbers are all judgements of what reads well.
# A panel of densities keeps its own scale if a median lies this far from 0, as with Cauchy errors. It would squash the others.
FAR = 10
# The top of an axis of rates in per cent, which leaves room for a marker at 100.
HIGHEST_RATE_SHOWN = 103
# The least vertical distance between two labels of c, which keeps them from overlapping.
LABEL_GAP = 0.028
# The last column of a heat map of ranks lies this far above the largest true rank, and holds all higher ranks.
FURTHER_RANKS = 3


def _by(inputs: Inputs) -> list[str]:
    """The axis that gives a figure its panels, if the exhibit names one."""
    return [inputs.spec["panel"]] if "panel" in inputs.spec else []


def _panels(inputs: Inputs, **sharing: Any) -> tuple[Figure, list[tuple[Axes, list[Outcome]]]]:
    return rate_plots.panels(inputs.select(), _by(inputs), **sharing)


def relabel(figure: Figure, spec: Spec) -> None:
    """Put the exhibit's own ``xlabel`` and ``ylabel`` wherever a panel has such a label."""
    for ax in figure.axes:
        if "xlabel" in spec and ax.get_xlabel():
            ax.set_xlabel(spec["xlabel"])
        if "ylabel" in spec and ax.get_ylabel():
            ax.set_ylabel(spec["ylabel"])


def _plotted(inputs: Inputs) -> Plotted:
    plotted = Plotted.of(inputs.select(), inputs.measure)
    if inputs.spec.get("size") and inputs.measure == all_measures.RATE:
        return replace(plotted, label=replace(plotted.label, axis="false alarms (%)"))
    return plotted


def rates(inputs: Inputs) -> Drawn:
    spec = inputs.spec
    plotted = _plotted(inputs)
    figure = rate_plots.curves(plotted, spec["x"], spec.get("hue"), _by(inputs), colours=spec.get("colours"))
    if "test" in spec and plotted.label.share:  # the figures of one experiment's tests get one scale
        scores = Plotted.of(inputs.outcomes, inputs.measure).scores.values()
        highest_band = max(score.mean + 2 * score.se for score in scores)
        top = 105 * highest_band + 0.1  # in per cent, with a margin that is never 0
        figure.axes[0].set_ylim(0, min(HIGHEST_RATE_SHOWN, top))
    return figure, points.of_measure(plotted)


def rate_bars(inputs: Inputs) -> Drawn:
    spec = inputs.spec
    plotted = _plotted(inputs)
    figure = rate_plots.bars(plotted, spec["x"], spec.get("hue"), _by(inputs), colours=spec.get("colours"))
    return figure, points.of_measure(plotted)


def densities(inputs: Inputs) -> Drawn:
    if inputs.spec.get("centre"):
        figure, (left, right) = theme.panels(2, sharey=True)
        outcomes = inputs.select()
        panels = [(left, outcomes), (right, outcomes)]
        left.set_title("as they are")
        right.set_title("means removed")
        rows = _density_panel(left, outcomes, inputs.spec, centred=False)
        rows += _density_panel(right, outcomes, inputs.spec, centred=True)
    else:
        figure, panels = _beside_baseline(inputs) if inputs.spec.get("baseline") else _panels(inputs)
        rows = []
        for ax, outcomes in panels:
            rows += _density_panel(ax, outcomes, inputs.spec, centred=False)
    near = [ax for ax, outcomes in panels if all(abs(np.median(o.stat)) < FAR for o in outcomes)]
    theme.share(near)
    theme.legend_below(figure)
    return figure, rows


def _beside_baseline(inputs: Inputs) -> tuple[Figure, list[tuple[Axes, list[Outcome]]]]:
    """A panel for each group of outcomes but the first, which is drawn in all of them."""
    baseline, *others = inputs.groups(_by(inputs)).values()
    if not others:
        return _panels(inputs)
    figure, panels = rate_plots.panels([outcome for group in others for outcome in group], _by(inputs))
    return figure, [(ax, baseline + outcomes) for ax, outcomes in panels]


def _density_panel(ax: Axes, outcomes: list[Outcome], spec: Spec, centred: bool) -> Rows:
    rows = []
    for index, label, line in rate_plots.lines(outcomes, spec.get("x"), spec.get("hue"), spec.get("colours")):
        stat = line[0].stat
        if centred:
            stat = stat - stat.mean()
        rows += density_curves.estimate(ax, stat, label or "simulated", theme.look(index))
    for law in dict.fromkeys(outcome.spectral.limit for outcome in outcomes):
        rows += density_curves.exact(ax, law, shift=law.mean() if centred else 0)
    ax.set_xlabel("rescaled statistic")
    return rows


def airy_densities(inputs: Inputs) -> Drawn:
    figure, axes = theme.panels(len(inputs.spec["r"]), sharey=True)
    rows = []
    for ax, r in zip(axes, inputs.spec["r"], strict=True):
        ax.set(title=f"r = {r}", xlabel="sum of the r largest points")
        rows += density_curves.estimate(ax, inputs.airy_sums[:, r - 1], "simulated GOE", theme.look(0))
        rows += density_curves.exact(ax, airy_sum(r))
    # The smallest r has the tallest density, and the grid holds the mode of every r.
    tallest = airy_sum(min(inputs.spec["r"]))
    peak = tallest.pdf(np.linspace(-80, 0, 800)).max()
    axes[0].set_ylim(0, 1.15 * peak)
    theme.legend_below(figure)
    return figure, rows


def spectra(inputs: Inputs) -> Drawn:
    axes = _by(inputs)
    axes += varying(inputs.select(), axes)
    by_title = {}
    for outcome, *_ in inputs.groups(axes).values():
        by_title[title(outcome, axes, spelt)] = inputs.simulated_spectrum(outcome)
    return _spectra(by_title, cdf=False)


def data_spectra(inputs: Inputs) -> Drawn:
    only_k_varies = len(inputs.spec["k"]) > 1 and len(inputs.panels) == 1
    by_title = {}
    for dataset in inputs.panels:
        for k in inputs.spec["k"]:
            title = f"k = {k}" if only_k_varies else f"{inputs.title(dataset)}, k = {k}"
            by_title[title] = inputs.data_spectrum(dataset, k)
    return _spectra(by_title, cdf=inputs.spec.get("cdf", False))


def _spectra(by_title: dict[str, Spectrum], cdf: bool) -> Drawn:
    figure = plot_spectra({title: (each.eigenvalues, each.law) for title, each in by_title.items()}, cdf=cdf)
    rows = []
    for ax, spectrum in zip(figure.axes, by_title.values(), strict=True):
        _, edge = spectrum.law.support()
        rows += points.of_spectrum(ax, spectrum.eigenvalues, edge, cdf)
    return figure, rows


def series(inputs: Inputs) -> Drawn:
    dataset, panel = next(iter(inputs.panels.items()))
    figure = plot_series(panel, "log price" if inputs.datasets[dataset].get("log") else "level")
    dates = panel.index.astype(str)
    rows = []
    for name, levels in panel.items():
        rows += points.of_curve(figure.axes[0], str(name), dates, levels)
    return figure, rows


def mean_eigenvalue(inputs: Inputs) -> Drawn:
    """A line for each N and T, coloured by N, with c = N/T at its right end."""
    figure, panels = _panels(inputs, sharey=True)
    symbol = "p" if inputs.spec.get("ow19_notation") else "N"
    sizes = sorted({outcome.cell.n for outcome in inputs.select()})
    rows = []
    for ax, outcomes in panels:
        ends = []
        for _, _, line in rate_plots.lines(outcomes, inputs.spec["x"], None):
            x = rate_plots.along(ax, line, inputs.spec["x"])
            means = [outcome.largest[:, 0].mean() for outcome in line]
            n = line[0].cell.n
            index = sizes.index(n)
            look = theme.look(index)
            marker = theme.MARKERS[index % len(theme.MARKERS)]
            ax.plot(x, means, marker=marker, label=f"{symbol} = {n}", **look)
            rows += points.of_curve(ax, title(line[0], [symbol, "T"]), x, means)
            ends.append((means[-1], x[-1], n / line[0].axes["T"], look["color"]))
        _label_ends(ax, ends)
        ax.set(ylabel="mean of λ₁", ylim=(0, 1.08))
    theme.legend_below(figure)
    figure.set_figheight(1.6 * figure.get_figheight())
    return figure, rows


def _label_ends(ax: Axes, ends: list[tuple[float, Any, float, str]]) -> None:
    """Write each line's c to the right of the axes. An end is the line's last y and x, its c and its colour."""
    height = -np.inf
    for y, x, c, colour in sorted(ends):
        height = max(y, height + LABEL_GAP)
        leader = {"arrowstyle": "-", "color": colour, "linewidth": 0.5, "relpos": (0, 0.5)}
        ax.annotate(
            f"c = {c:.2f}",
            xy=(x, y),
            xytext=(1.02, height),
            textcoords=ax.get_yaxis_transform(),
            va="center",
            fontsize=7.5,
            arrowprops=leader,
        )


def power_bound(inputs: Inputs) -> Drawn:
    """The medians of λ₁ and of its lower bound, each in a band that holds 90% of the draws."""
    figure, panels = _panels(inputs, sharey=True)
    rows = []
    for ax, outcomes in panels:
        x = rate_plots.along(ax, outcomes, inputs.spec["x"])
        curves = {
            "λ₁": [outcome.largest[:, 0] for outcome in outcomes],
            "lower bound": [theory.power_bound(outcome) for outcome in outcomes],
        }
        for index, (label, draws) in enumerate(curves.items()):
            low, median, high = np.quantile(draws, [0.05, 0.5, 0.95], axis=1)
            ax.plot(x, median, marker=theme.MARKERS[index], label=label, **theme.look(index))
            ax.fill_between(x, low, high, color=theme.COLOURS[index], alpha=0.15, linewidth=0)
            rows += points.of_curve(ax, label, x, median, low=low, high=high)
    figure.axes[0].set(ylabel="squared canonical correlation", ylim=(0, 1))
    theme.legend_below(figure)
    return figure, rows


def rank_counts(inputs: Inputs) -> Drawn:
    import seaborn  # slow to load, and only needed here

    figure, panels = _panels(inputs)
    rows = []
    for ax, outcomes in panels:
        true_ranks = [outcome.cell.process.rank or 0 for outcome in outcomes]
        last = max(true_ranks) + FURTHER_RANKS
        selected = [*range(last), f"≥{last}"]
        percentages = [_rank_percentages(outcome, last) for outcome in outcomes]
        for true_rank, of_row in zip(true_ranks, percentages, strict=True):
            rows += points.of_curve(ax, f"true rank {true_rank}", selected, of_row)
        seaborn.heatmap(
            percentages,
            ax=ax,
            vmin=0,
            vmax=100,
            cmap="Blues",
            annot=True,
            fmt=".0f",
            cbar=False,
            xticklabels=selected,
            yticklabels=true_ranks,
        )
        ax.set(xlabel="selected rank", ylabel="true rank")
        ax.tick_params(labelrotation=0)
    return figure, rows


def _rank_percentages(outcome: Outcome, last: int) -> np.ndarray:
    """How often each rank from 0 to ``last`` was selected. Higher ranks count as the last."""
    selected = np.minimum(outcome.verdicts.numbers["rank"][outcome.kept], last).astype(int)
    return np.bincount(selected, minlength=last + 1) * 100 / len(selected)


def bartlett(inputs: Inputs) -> Drawn:
    figure, (ax,) = theme.panels(1)
    c = np.linspace(0.001, 0.4999, 300)
    names = {
        "onatski_wang": "Onatski and Wang",
        "johansen_2002": "Johansen (2002)",
        "johansen_2005": "Johansen et al. (2005)",
    }
    rows = []
    for index, (correction, label) in enumerate(names.items()):
        curve = [corrections.bartlett(correction, "trace", ratio) for ratio in c]
        ax.plot(c, curve, label=label, **theme.look(index))
        rows += points.of_curve(ax, label, c, curve)
    ax.set(xlabel="c = p/T", ylabel="correction factor", xlim=(0, 0.5))
    ax.legend()
    return figure, rows


def factor_counts(inputs: Inputs) -> Drawn:
    figure, (ax,) = theme.panels(1)
    rows = []
    for index, (dataset, panel) in enumerate(inputs.panels.items()):
        allowed = range(1, panel.shape[1] + 1)
        counts = [factors.ipc1(panel.to_numpy(), most) for most in allowed]
        ax.plot(
            allowed, counts, marker=theme.MARKERS[index], label=inputs.title(dataset), **theme.look(index)
        )
        rows += points.of_curve(ax, inputs.title(dataset), allowed, counts)
    ax.set(xlabel="largest number of factors allowed", ylabel="factors estimated by IPC₁")
    ax.locator_params(integer=True)
    ax.legend()
    return figure, rows
