"""The kinds of figure. Each takes an exhibit's inputs and returns a Figure."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from exhibits import density_curves, factors, theory
from exhibits.inputs import Inputs
from hdcoint import airy_sum
from hdcoint.experiments import Spec
from hdcoint.experiments.summary import rate_plots
from hdcoint.experiments.summary.outcomes import Outcome, spelt, title, varying
from hdcoint.inference.johansen import corrections
from hdcoint.plots import theme
from hdcoint.plots.series import plot_series
from hdcoint.plots.spectra import plot_spectra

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


def rates(inputs: Inputs) -> Figure:
    what = "size" if inputs.spec.get("size") else "rejection rate"
    figure = rate_plots.curves(
        inputs.select(),
        inputs.spec["x"],
        inputs.spec.get("hue"),
        _by(inputs),
        what,
        colours=inputs.spec.get("colours"),
    )
    if "test" in inputs.spec:  # the figures of one experiment's tests get one scale
        highest_band = max(outcome.rate + 2 * outcome.se for outcome in inputs.outcomes)
        top = 105 * highest_band + 0.1  # in per cent, with a margin that is never 0
        figure.axes[0].set_ylim(0, min(HIGHEST_RATE_SHOWN, top))
    return figure


def rate_bars(inputs: Inputs) -> Figure:
    return rate_plots.bars(
        inputs.select(),
        inputs.spec["x"],
        inputs.spec.get("hue"),
        _by(inputs),
        colours=inputs.spec.get("colours"),
    )


def densities(inputs: Inputs) -> Figure:
    if inputs.spec.get("centre"):
        figure, (left, right) = theme.panels(2, sharey=True)
        outcomes = inputs.select()
        panels = [(left, outcomes), (right, outcomes)]
        left.set_title("as they are")
        right.set_title("means removed")
        _density_panel(left, outcomes, inputs.spec, centred=False)
        _density_panel(right, outcomes, inputs.spec, centred=True)
    else:
        figure, panels = _panels(inputs)
        for ax, outcomes in panels:
            _density_panel(ax, outcomes, inputs.spec, centred=False)
    near = [ax for ax, outcomes in panels if all(abs(np.median(o.stat)) < FAR for o in outcomes)]
    theme.share(near)
    theme.legend_below(figure)
    return figure


def _density_panel(ax: Axes, outcomes: list[Outcome], spec: Spec, centred: bool) -> None:
    for index, label, line in rate_plots.lines(outcomes, spec.get("x"), spec.get("hue")):
        stat = line[0].stat
        if centred:
            stat = stat - stat.mean()
        density_curves.estimate(ax, stat, label or "simulated", theme.look(index))
    for law in dict.fromkeys(outcome.spectral.limit for outcome in outcomes):
        density_curves.exact(ax, law, shift=law.mean() if centred else 0)
    ax.set_xlabel("rescaled statistic")


def airy_densities(inputs: Inputs) -> Figure:
    figure, axes = theme.panels(len(inputs.spec["r"]), sharey=True)
    for ax, r in zip(axes, inputs.spec["r"], strict=True):
        density_curves.estimate(ax, inputs.airy_sums[:, r - 1], "simulated GOE", theme.look(0))
        density_curves.exact(ax, airy_sum(r))
        ax.set(title=f"r = {r}", xlabel="sum of the r largest points")
    # The smallest r has the tallest density, and the grid holds the mode of every r.
    tallest = airy_sum(min(inputs.spec["r"]))
    peak = tallest.pdf(np.linspace(-80, 0, 800)).max()
    axes[0].set_ylim(0, 1.15 * peak)
    theme.legend_below(figure)
    return figure


def spectra(inputs: Inputs) -> Figure:
    axes = _by(inputs)
    axes += varying(inputs.select(), axes)
    by_title = {}
    for outcome, *_ in inputs.groups(axes).values():
        spectrum = inputs.simulated_spectrum(outcome)
        by_title[title(outcome, axes, spelt)] = (spectrum.eigenvalues, spectrum.law)
    return plot_spectra(by_title)


def data_spectra(inputs: Inputs) -> Figure:
    only_k_varies = len(inputs.spec["k"]) > 1 and len(inputs.panels) == 1
    by_title = {}
    for dataset in inputs.panels:
        for k in inputs.spec["k"]:
            spectrum = inputs.data_spectrum(dataset, k)
            title = f"k = {k}" if only_k_varies else f"{inputs.title(dataset)}, k = {k}"
            by_title[title] = (spectrum.eigenvalues, spectrum.law)
    return plot_spectra(by_title, cdf=inputs.spec.get("cdf", False))


def series(inputs: Inputs) -> Figure:
    dataset, panel = next(iter(inputs.panels.items()))
    return plot_series(panel, "log price" if inputs.datasets[dataset].get("log") else "level")


def mean_eigenvalue(inputs: Inputs) -> Figure:
    """A line for each N and T, coloured by N, with c = N/T at its right end."""
    figure, panels = _panels(inputs, sharey=True)
    symbol = "p" if inputs.spec.get("ow19_notation") else "N"
    sizes = sorted({outcome.cell.n for outcome in inputs.select()})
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
            ends.append((means[-1], x[-1], n / line[0].axes["T"], look["color"]))
        _label_ends(ax, ends)
        ax.set(ylabel="mean of λ₁", ylim=(0, 1.08))
    theme.legend_below(figure)
    figure.set_figheight(1.6 * figure.get_figheight())
    return figure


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


def power_bound(inputs: Inputs) -> Figure:
    """The medians of λ₁ and of its lower bound, each in a band that holds 90% of the draws."""
    figure, panels = _panels(inputs, sharey=True)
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
    figure.axes[0].set(ylabel="squared canonical correlation", ylim=(0, 1))
    theme.legend_below(figure)
    return figure


def rank_counts(inputs: Inputs) -> Figure:
    import seaborn  # slow to load, and only needed here

    figure, panels = _panels(inputs)
    for ax, outcomes in panels:
        true_ranks = [outcome.cell.process.rank or 0 for outcome in outcomes]
        last = max(true_ranks) + FURTHER_RANKS
        seaborn.heatmap(
            [_rank_percentages(outcome, last) for outcome in outcomes],
            ax=ax,
            vmin=0,
            vmax=100,
            cmap="Blues",
            annot=True,
            fmt=".0f",
            cbar=False,
            xticklabels=[*range(last), f"≥{last}"],
            yticklabels=true_ranks,
        )
        ax.set(xlabel="selected rank", ylabel="true rank")
        ax.tick_params(labelrotation=0)
    return figure


def _rank_percentages(outcome: Outcome, last: int) -> np.ndarray:
    """How often each rank from 0 to ``last`` was selected. Higher ranks count as the last."""
    selected = np.minimum(outcome.stat, last).astype(int)
    return np.bincount(selected, minlength=last + 1) * 100 / len(selected)


def bartlett(inputs: Inputs) -> Figure:
    figure, (ax,) = theme.panels(1)
    c = np.linspace(0.001, 0.4999, 300)
    names = {
        "onatski_wang": "Onatski and Wang",
        "johansen_2002": "Johansen (2002)",
        "johansen_2005": "Johansen et al. (2005)",
    }
    for index, (correction, label) in enumerate(names.items()):
        curve = [corrections.bartlett(correction, "trace", ratio) for ratio in c]
        ax.plot(c, curve, label=label, **theme.look(index))
    ax.set(xlabel="c = p/T", ylabel="correction factor", xlim=(0, 0.5))
    ax.legend()
    return figure


def factor_counts(inputs: Inputs) -> Figure:
    figure, (ax,) = theme.panels(1)
    for index, (dataset, panel) in enumerate(inputs.panels.items()):
        allowed = range(1, panel.shape[1] + 1)
        counts = [factors.ipc1(panel.to_numpy(), most) for most in allowed]
        ax.plot(
            allowed, counts, marker=theme.MARKERS[index], label=inputs.title(dataset), **theme.look(index)
        )
    ax.set(xlabel="largest number of factors allowed", ylabel="factors estimated by IPC₁")
    ax.locator_params(integer=True)
    ax.legend()
    return figure
