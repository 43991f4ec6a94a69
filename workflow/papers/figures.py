"""The kinds of figure. Each takes an exhibit's inputs and returns a Figure."""

import textwrap
import warnings
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from hdcoint import airy_sum, plots
from hdcoint.experiments.summary import Outcome
from hdcoint.inference import corrections
from papers import factors, theory
from papers.inputs import NAMES, Inputs
from pipeline.files import atomic

MARKERS, DASHES = "os^Dv<>P", ("-", "--", "-.", (0, (1, 1)))


def save(figure: Figure, scale: str, *paths: str) -> None:
    if scale == "quick":
        title = " ".join(filter(None, [figure.get_suptitle(), "(quick run: few draws)"]))
        figure.suptitle(title, fontsize=8, color="0.3")
    for path in paths:
        undated = {"CreationDate": None} if Path(path).suffix == ".pdf" else {}
        with atomic(path) as scratch, warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph .* missing")
            figure.savefig(scratch, metadata=undated)


def _look(index: int) -> dict:
    """Colour is never the only difference between two lines."""
    return {"color": plots.COLOURS[index % 8], "linestyle": DASHES[(index + index // 8) % 4]}


def _panels(inputs: Inputs, **sharing: object) -> tuple[Figure, list[tuple[Axes, list[Outcome]]]]:
    groups = inputs.groups([inputs.spec.get("panel")])
    figure, axes = plots.panels(len(groups), **sharing)  # type: ignore[arg-type]
    for ax, title in zip(axes, groups, strict=True):
        ax.set_title(title)
    return figure, list(zip(axes, groups.values(), strict=True))


def _lines(inputs: Inputs, outcomes: list[Outcome]) -> Iterator[tuple[int, str, list[Outcome]]]:
    """One line for each value of ``hue`` and of whatever else varies."""
    spec = inputs.spec
    axes = [spec.get("hue"), *inputs.varying(outcomes, [spec.get("x"), spec.get("hue")])]
    for index, (label, group) in enumerate(inputs.groups(axes, outcomes).items()):
        numeric = "x" in spec and not any(isinstance(inputs.axes(o)[spec["x"]], str) for o in group)
        yield (
            index,
            " " * label.startswith("_") + label,
            sorted(group, key=lambda o: inputs.axes(o)[spec["x"]]) if numeric else group,
        )


def _along(inputs: Inputs, ax: Axes, outcomes: list[Outcome]) -> list:
    axis = inputs.spec["x"]
    ax.set_xlabel(NAMES.get(axis, axis))
    return [inputs.axes(outcome)[axis] for outcome in outcomes]


def _percent(outcomes: list[Outcome]) -> tuple[np.ndarray, np.ndarray]:
    """Rates, and the half-widths of their 95% Monte Carlo bands."""
    return 100 * np.array([o.rate for o in outcomes]), 196 * np.array([o.se for o in outcomes])


def _nominal(outcomes: list[Outcome]) -> Iterator[dict]:
    for level in {outcome.test["level"] for outcome in outcomes}:
        yield {
            "at": 100 * level,
            "color": "0.3",
            "linewidth": 0.8,
            "linestyle": ":",
            "label": f"{100 * level:g}% level",
        }


def rates(inputs: Inputs) -> Figure:
    figure, panels = _panels(inputs, sharey=True)
    for ax, outcomes in panels:
        for index, label, line in _lines(inputs, outcomes):
            x, (rate, band), look = _along(inputs, ax, line), _percent(line), _look(index)
            ax.plot(x, rate, marker=MARKERS[index % 8], label=label or line[0].test["label"], **look)
            ax.fill_between(x, rate - band, rate + band, color=look["color"], alpha=0.15, linewidth=0)
            if len(x) == 1:
                ax.errorbar(x, rate, band, color=look["color"])
            if all(isinstance(value, int) for value in x):
                ax.locator_params("x", integer=True)
        for rule in _nominal(outcomes):
            ax.axhline(rule.pop("at"), **rule)
    panels[0][0].set_ylabel(f"{'size' if inputs.spec.get('size') else 'rejection rate'} (%), with 95% bands")
    panels[0][0].set_ylim(0, min(103, panels[0][0].get_ylim()[1]))
    plots.legend_below(figure)
    return figure


def rate_bars(inputs: Inputs) -> Figure:
    figure, panels = _panels(inputs, sharey=True)
    for ax, outcomes in panels:
        lines, rows = list(_lines(inputs, outcomes)), list(inputs.groups([inputs.spec["x"]], outcomes))
        height = 0.8 / len(lines)
        for index, label, line in lines:
            at = [
                rows.index(title) - 0.4 + (index + 0.5) * height
                for title in inputs.groups([inputs.spec["x"]], line)
            ]
            rate, band = _percent(line)
            ax.barh(at, rate, height, xerr=band, label=label or None, error_kw={"linewidth": 0.7})
        for rule in _nominal(outcomes):
            ax.axvline(rule.pop("at"), **rule)
        ax.set_yticks(range(len(rows)), [textwrap.fill(row, 32) for row in rows])
        ax.set(xlabel="rejection rate (%), with 95% bars", ylim=(len(rows) - 0.5, -0.5), xlim=(0, None))
    figure.set_figheight(
        min(
            12,
            (1.6 + 0.13 * len(panels[0][1]) + 0.15 * sum(len(row) // 32 for row in rows))
            * (1 + (len(panels) > 4) + (len(panels) > 3)),
        )
    )
    plots.legend_below(figure)
    return figure


def overview(inputs: Inputs) -> Figure:
    """Any experiment's rates, along the axis with the most values, and in panels if lines would crowd."""
    axes = inputs.varying(inputs.outcomes) or ["test"]
    counts = {axis: len(inputs.groups([axis])) for axis in axes}
    inputs.spec["x"] = x = min(axes, key=lambda axis: (axis == "test", -counts[axis]))
    others = inputs.varying(inputs.outcomes, [x])
    few = [axis for axis in others if len(inputs.groups([axis])) <= 9]
    if few and len(others) > 1 and len(inputs.groups(others)) > 5:
        inputs.spec["panel"] = few[0]
    if x == "T" and "N" in few:
        inputs.spec["panel"] = "N"  # in a list of pairs, each N has its own values of T
    named = any(isinstance(inputs.axes(outcome)[x], str) for outcome in inputs.outcomes)
    figure = rate_bars(inputs) if named else rates(inputs)
    figure.suptitle(inputs.name, fontsize=10)
    return figure


def _density(ax: Axes, values: np.ndarray, label: str, look: dict) -> None:
    """A frequency polygon, which shows the Monte Carlo noise that a kernel estimate would hide."""
    low, high = np.quantile(values, [0.0005, 0.9995])
    counts, bins = np.histogram(values, round(3.5 * len(values) ** (1 / 5)) + 3, (low, high))
    ax.plot((bins[1:] + bins[:-1]) / 2, counts / (len(values) * np.diff(bins)), label=label, **look)
    ax.set_ylabel("density")


def _limit(ax: Axes, r: int, shift: float = 0) -> None:
    x = np.linspace(airy_sum(r).ppf(1e-4), airy_sum(r).isf(1e-4), 300)
    ax.fill_between(x - shift, airy_sum(r).pdf(x), color="0.85", label="exact Airy₁ law", zorder=0)
    ax.set_ylim(bottom=0)


def densities(inputs: Inputs) -> Figure:
    if inputs.spec.get("centre"):
        figure, axes = plots.panels(2, sharey=True)
        panels = [(ax, inputs.select()) for ax in axes]
        axes[0].set_title("as they are")
        axes[1].set_title("means removed")
    else:
        figure, panels = _panels(inputs)
    for position, (ax, outcomes) in enumerate(panels):
        centred = bool(inputs.spec.get("centre") and position)
        for index, label, (outcome, *_) in _lines(inputs, outcomes):
            _density(ax, outcome.stat - centred * outcome.stat.mean(), label or "simulated", _look(index))
        for r in {outcome.test.get("r", 1) for outcome in outcomes}:
            _limit(ax, r, centred * airy_sum(r).mean())
        ax.set_xlabel("rescaled statistic")
    plots.legend_below(figure)
    return figure


def airy_densities(inputs: Inputs) -> Figure:
    figure, axes = plots.panels(len(inputs.spec["r"]), sharey=True)
    for ax, r in zip(axes, inputs.spec["r"], strict=True):
        _density(ax, inputs.airy_sums[:, r - 1], "simulated GOE", _look(0))
        _limit(ax, r)
        ax.set(title=f"r = {r}", xlabel="sum of the r largest points")
    axes[0].set_ylim(0, 1.15 * airy_sum(min(inputs.spec["r"])).pdf(np.linspace(-80, 0, 800)).max())
    plots.legend_below(figure)
    return figure


def spectra(inputs: Inputs) -> Figure:
    groups = inputs.groups(
        [inputs.spec.get("panel"), *inputs.varying(inputs.select(), [inputs.spec.get("panel")])]
    )
    found = {title: inputs.simulated_spectrum(outcomes[0]) for title, outcomes in groups.items()}
    return plots.spectra({title: (spectrum.eigenvalues, spectrum.law) for title, spectrum in found.items()})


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
    return plots.spectra(by_title, cdf=inputs.spec.get("cdf", False))


def series(inputs: Inputs) -> Figure:
    dataset, panel = next(iter(inputs.panels.items()))
    return plots.series(
        panel, "log price" if inputs.layout.config["datasets"][dataset].get("log") else "level"
    )


def mean_eigenvalue(inputs: Inputs) -> Figure:
    figure, panels = _panels(inputs, sharey=True)
    for ax, outcomes in panels:
        for index, (label, line) in enumerate(inputs.groups(["T"], outcomes).items()):
            x, means = _along(inputs, ax, line), [outcome.largest[:, 0].mean() for outcome in line]
            ax.plot(x, means, marker=MARKERS[index % 8], label=label, **_look(index))
        ax.set(ylabel="mean of λ₁", ylim=(0, 1.04))
        ax.legend(fontsize=7, ncols=2, loc="upper center", bbox_to_anchor=(0.5, -0.25), columnspacing=1)
    figure.set_figheight(1.15 * figure.get_figheight())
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
                _along(inputs, ax, outcomes),
                np.quantile(values, [0.05, 0.5, 0.95], axis=1),
            )
            ax.plot(x, median, marker=MARKERS[index], label=label, **_look(index))
            ax.fill_between(x, low, high, color=plots.COLOURS[index], alpha=0.15, linewidth=0)
    panels[0][0].set(ylabel="squared canonical correlation", ylim=(0, 1))
    plots.legend_below(figure)
    return figure


def rank_counts(inputs: Inputs) -> Figure:
    import seaborn  # slow to load, and only needed here

    figure, panels = _panels(inputs)
    for ax, outcomes in panels:
        ranks = [theory.true_rank(outcome) for outcome in outcomes]
        last = max(ranks) + 3
        shares = [
            np.bincount(np.minimum(o.stat, last), minlength=last + 1) * 100 / len(o.stat) for o in outcomes
        ]
        labels = {"xticklabels": [*range(last), f"≥{last}"], "yticklabels": ranks}
        seaborn.heatmap(
            shares, ax=ax, vmin=0, vmax=100, cmap="Blues", annot=True, fmt=".0f", cbar=False, **labels
        )
        ax.set(xlabel="selected rank", ylabel="true rank")
        ax.tick_params(labelrotation=0)
    return figure


def bartlett(inputs: Inputs) -> Figure:
    figure, (ax,) = plots.panels(1)
    c = np.linspace(0.001, 0.4999, 300)
    names = {
        "onatski_wang": "Onatski and Wang",
        "johansen_2002": "Johansen (2002)",
        "johansen_2005": "Johansen et al. (2005)",
    }
    for index, (correction, label) in enumerate(names.items()):
        ax.plot(
            c, [corrections.bartlett(correction, "trace", ratio) for ratio in c], label=label, **_look(index)
        )
    ax.set(xlabel="c = p/T", ylabel="correction factor", xlim=(0, 0.5))
    ax.legend()
    return figure


def factor_counts(inputs: Inputs) -> Figure:
    figure, (ax,) = plots.panels(1)
    for index, (dataset, panel) in enumerate(inputs.panels.items()):
        allowed = range(1, panel.shape[1] + 1)
        counts = [factors.ipc1(panel.to_numpy(), most) for most in allowed]
        ax.plot(allowed, counts, marker=MARKERS[index], label=inputs.title(dataset), **_look(index))
    ax.set(xlabel="largest number of factors allowed", ylabel="factors estimated by IPC₁")
    ax.locator_params(integer=True)
    ax.legend()
    return figure
