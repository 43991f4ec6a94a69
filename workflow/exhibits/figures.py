"""The kinds of figure. Each takes an exhibit's inputs and returns a Figure."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from exhibits import factors, theory
from exhibits.inputs import Inputs
from hdcoint import airy_sum
from hdcoint.distributions.frozen import Frozen
from hdcoint.experiments.summary import rate_plots
from hdcoint.experiments.summary.outcomes import Outcome, varying
from hdcoint.inference.johansen import corrections
from hdcoint.plots import theme
from hdcoint.plots.series import plot_series
from hdcoint.plots.spectra import plot_spectra

FAR = 10


def _by(inputs: Inputs) -> list[str]:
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
        figure.axes[0].set_ylim(0, min(103, 105 * max(o.rate + 2 * o.se for o in inputs.outcomes) + 0.1))
    return figure


def rate_bars(inputs: Inputs) -> Figure:
    return rate_plots.bars(
        inputs.select(),
        inputs.spec["x"],
        inputs.spec.get("hue"),
        _by(inputs),
        colours=inputs.spec.get("colours"),
    )


def _density(ax: Axes, values: np.ndarray, label: str, look: dict) -> None:
    """A Gaussian kernel estimate with Silverman's bandwidth, taken on a fine histogram."""
    from scipy.ndimage import gaussian_filter1d

    low, first, third, high = np.quantile(values, [0.0005, 0.25, 0.75, 0.9995])
    width = 0.9 * min(values.std(), (third - first) / 1.34) * len(values) ** -0.2 or 1
    density, bins = np.histogram(values, 600, (low - 3 * width, high + 3 * width), density=True)
    smooth = gaussian_filter1d(density, width / (bins[1] - bins[0]), mode="constant")
    ax.plot((bins[1:] + bins[:-1]) / 2, smooth, label=label, **look)
    ax.set_ylabel("density")


def _limit(ax: Axes, law: Frozen, shift: float = 0) -> None:
    x = np.linspace(law.ppf(1e-4), law.isf(1e-4), 300)
    ax.fill_between(x - shift, law.pdf(x), color="0.85", label="exact Airy₁ law", zorder=0)
    ax.set_ylim(bottom=0)


def densities(inputs: Inputs) -> Figure:
    if inputs.spec.get("centre"):
        figure, axes = theme.panels(2, sharey=True)
        panels = [(ax, inputs.select()) for ax in axes]
        axes[0].set_title("as they are")
        axes[1].set_title("means removed")
    else:
        figure, panels = _panels(inputs)
    for position, (ax, outcomes) in enumerate(panels):
        centred = bool(inputs.spec.get("centre") and position)
        for index, label, (outcome, *_) in rate_plots.lines(
            outcomes, inputs.spec.get("x"), inputs.spec.get("hue")
        ):
            _density(
                ax, outcome.stat - centred * outcome.stat.mean(), label or "simulated", theme.look(index)
            )
        for law in dict.fromkeys(outcome.spectral.limit for outcome in outcomes):
            _limit(ax, law, centred * law.mean())
        ax.set_xlabel("rescaled statistic")
    # A law that lies far off, as with Cauchy errors, would squash the others.
    theme.share([ax for ax, outcomes in panels if all(abs(np.median(o.stat)) < FAR for o in outcomes)])
    theme.legend_below(figure)
    return figure


def airy_densities(inputs: Inputs) -> Figure:
    figure, axes = theme.panels(len(inputs.spec["r"]), sharey=True)
    for ax, r in zip(axes, inputs.spec["r"], strict=True):
        _density(ax, inputs.airy_sums[:, r - 1], "simulated GOE", theme.look(0))
        _limit(ax, airy_sum(r))
        ax.set(title=f"r = {r}", xlabel="sum of the r largest points")
    axes[0].set_ylim(0, 1.15 * airy_sum(min(inputs.spec["r"])).pdf(np.linspace(-80, 0, 800)).max())
    theme.legend_below(figure)
    return figure


def spectra(inputs: Inputs) -> Figure:
    groups = inputs.groups([inputs.spec.get("panel"), *varying(inputs.select(), [inputs.spec.get("panel")])])
    found = {title: inputs.simulated_spectrum(outcomes[0]) for title, outcomes in groups.items()}
    return plot_spectra(
        {rate_plots.spelt(title): (each.eigenvalues, each.law) for title, each in found.items()}
    )


def data_spectra(inputs: Inputs) -> Figure:
    by_title = {}
    for dataset in inputs.panels:
        for k in inputs.spec["k"]:
            spectrum = inputs.data_spectrum(dataset, k)
            title = (
                f"k = {k}"
                if len(inputs.spec["k"]) > 1 and len(inputs.panels) == 1
                else f"{inputs.title(dataset)}, k = {k}"
            )
            by_title[title] = spectrum.eigenvalues, spectrum.law
    return plot_spectra(by_title, cdf=inputs.spec.get("cdf", False))


def series(inputs: Inputs) -> Figure:
    dataset, panel = next(iter(inputs.panels.items()))
    return plot_series(panel, "log price" if inputs.datasets[dataset].get("log") else "level")


def mean_eigenvalue(inputs: Inputs) -> Figure:
    """A line for each N and T, coloured by N, with c = N/T at its right end."""
    figure, panels = _panels(inputs, sharey=True)
    name, sizes = (
        "p" if inputs.spec.get("ow19_notation") else "N",
        sorted({o.cell.n for o in inputs.select()}),
    )
    for ax, outcomes in panels:
        ends = []
        for _, _, line in rate_plots.lines(outcomes, inputs.spec["x"], None):
            x, means = rate_plots.along(ax, line, inputs.spec["x"]), [o.largest[:, 0].mean() for o in line]
            index = sizes.index(n := line[0].cell.n)
            ax.plot(x, means, marker=theme.MARKERS[index % 8], label=f"{name} = {n}", **theme.look(index))
            ends.append((means[-1], x[-1], n / line[0].axes["T"], theme.look(index)["color"]))
        height = -1.0
        for y, last, c, colour in sorted(ends):
            height = max(y, height + 0.028)  # labels do not overlap
            leader = {"arrowstyle": "-", "color": colour, "linewidth": 0.5, "relpos": (0, 0.5)}
            ax.annotate(
                f"c = {c:.2f}",
                (last, y),
                (1.02, height),
                textcoords=ax.get_yaxis_transform(),
                va="center",
                fontsize=7.5,
                arrowprops=leader,
            )
        ax.set(ylabel="mean of λ₁", ylim=(0, 1.08))
    theme.legend_below(figure)
    figure.set_figheight(1.6 * figure.get_figheight())
    return figure


def power_bound(inputs: Inputs) -> Figure:
    figure, panels = _panels(inputs, sharey=True)
    for ax, outcomes in panels:
        curves = {
            "λ₁": [o.largest[:, 0] for o in outcomes],
            "lower bound": list(map(theory.power_bound, outcomes)),
        }
        for index, (label, values) in enumerate(curves.items()):
            x, (low, median, high) = (
                rate_plots.along(ax, outcomes, inputs.spec["x"]),
                np.quantile(values, [0.05, 0.5, 0.95], axis=1),
            )
            ax.plot(x, median, marker=theme.MARKERS[index], label=label, **theme.look(index))
            ax.fill_between(x, low, high, color=theme.COLOURS[index], alpha=0.15, linewidth=0)
    panels[0][0].set(ylabel="squared canonical correlation", ylim=(0, 1))
    theme.legend_below(figure)
    return figure


def rank_counts(inputs: Inputs) -> Figure:
    import seaborn  # slow to load, and only needed here

    figure, panels = _panels(inputs)
    for ax, outcomes in panels:
        ranks = [outcome.cell.process.rank or 0 for outcome in outcomes]
        last = max(ranks) + 3
        shares = [
            np.bincount(np.minimum(o.stat, last).astype(int), minlength=last + 1) * 100 / len(o.stat)
            for o in outcomes
        ]
        labels = {"xticklabels": [*range(last), f"≥{last}"], "yticklabels": ranks}
        seaborn.heatmap(
            shares, ax=ax, vmin=0, vmax=100, cmap="Blues", annot=True, fmt=".0f", cbar=False, **labels
        )
        ax.set(xlabel="selected rank", ylabel="true rank")
        ax.tick_params(labelrotation=0)
    return figure


def bartlett(inputs: Inputs) -> Figure:
    figure, (ax,) = theme.panels(1)
    c = np.linspace(0.001, 0.4999, 300)
    names = {
        "onatski_wang": "Onatski and Wang",
        "johansen_2002": "Johansen (2002)",
        "johansen_2005": "Johansen et al. (2005)",
    }
    for index, (correction, label) in enumerate(names.items()):
        ax.plot(
            c,
            [corrections.bartlett(correction, "trace", ratio) for ratio in c],
            label=label,
            **theme.look(index),
        )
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
