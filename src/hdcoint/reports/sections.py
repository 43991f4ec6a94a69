"""A report's sections on what our searches found: a table each, and the spreads over time."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from hdcoint.inference.results import format_pvalue, p_equals
from hdcoint.plots.series import plot_spreads
from hdcoint.reports.blocks import Block, Picture, Text, warning_blocks
from hdcoint.robust import check_text, holdout
from hdcoint.robust.check_text import Check
from hdcoint.robust.phrases import shared_trends, weights_of
from hdcoint.text import percent

# Of more finds than this, a table shows the best and says so.
MOST_ROWS = 20
# A figure shows at most this many spreads.
MOST_DRAWN = 4
# Runners-up fill a figure up to this many.
LEAST_DRAWN = 2
CHANCE = "The best of many looks stationary even by chance, so go by the p-value."


def relations(found: Check, levels: pd.DataFrame) -> list[Block]:
    sentence = check_text.relations(found, named=0)[0]
    if found["rank"] in (None, 0, found["N"]):
        return [Text(sentence)]
    items = found["relations"]
    table = pd.DataFrame({"relation": [check_text.spread(found, item) for item in items[:MOST_ROWS]]})
    advice = (
        "Each relation gives one series in terms of some anchors, of which there is one for each trend. "
        "Any combination of these relations is a relation too, and a slow one may be counted as a "
        "trend. They were fitted to look stationary, so judge them on new dates."
    )
    return [Text(sentence), *_exhibits(found, items, len(items), table, levels, "relation", advice)]


def pairs(found: Check, levels: pd.DataFrame) -> list[Block]:
    sentence = check_text.pairs(found, named=0)[0]
    items = found["pairs"]
    if not items:
        return [Text(sentence)]
    best = pd.DataFrame(items[:MOST_ROWS])
    table = best.filter(["pvalue", "qvalue"]).map(format_pvalue)
    table.insert(0, "first, second", best["first"] + ", " + best["second"])
    table["hedge ratio"] = best["hedge_ratio"].map("{:.4g}".format)
    measure = "q-value" if "qvalue" in best else "p-value"
    text = f"{sentence} A pair counts when its {measure} is at most {found['level']:g}."
    if not found["holdout"]:  # the columns of a hold-out leave no room for these
        table[f"{percent(1 - found['level'])} interval"] = [
            f"{low:.4g} to {high:.4g}"
            for low, high in zip(best["hedge_low"], best["hedge_high"], strict=True)
        ]
        table[["intercept", "trend", "std"]] = best[["intercept", "trend", "spread_std"]].map("{:.4g}".format)
        first, second = ("log(first)", "log(second)") if found.get("log") else ("first", "second")
        text += (
            f" Its spread is {first} − hedge ratio × {second} − intercept − trend × row, and has the standard deviation "
            "std, less any seasons. The interval holds for a true pair only."
        )
    groups = [Text(shared_trends(found["groups"]))] if found["groups"] else []
    return [
        Text(text),
        *groups,
        *_exhibits(found, items, found["pairs_found"], table, levels, "pair", CHANCE),
    ]


def baskets(found: Check, levels: pd.DataFrame) -> list[Block]:
    lines = check_text.baskets(found, named=0)
    sentence = lines[0] if lines else "A basket needs three series."
    items = found["baskets"]
    if not items:
        return [Text(sentence)]
    rows = [(check_text.spread(found, item), format_pvalue(item["pvalue"])) for item in items[:MOST_ROWS]]
    table = pd.DataFrame(rows, columns=["basket", "pvalue"])
    text = f"{sentence} Each p-value allows for the search. A triple with two series that share a trend is left out."
    return [Text(text), *_exhibits(found, items, found["baskets_found"], table, levels, "basket", CHANCE)]


def out_of_sample(early: Check, levels: pd.DataFrame) -> list[Block]:
    """What the early dates show, and how each such spread fares later."""
    finds = check_text.finds(early)
    blocks: list[Block] = [*warning_blocks(early["warnings"])]
    if any(finds.values()):
        text = (
            "These spreads were chosen and fitted on the early dates alone, so they can differ from those above. "
            "Each keeps its weights and its trend, and is confirmed if it still reverts on the later dates. A short "
            "hold-out can miss a slow spread that lasts."
        )
        blocks.append(Text(text))
    for kind, section in (("relations", relations), ("pairs", pairs), ("baskets", baskets)):
        if early[kind] is None:
            continue
        summary, *exhibits = section(early, levels)
        blocks += [Text(f"{kind.capitalize()} of the early dates", "h3"), summary]
        if finds[kind]:
            blocks += exhibits
    return blocks


def _exhibits(
    found: Check,
    items: list[Check],
    count: int,
    table: pd.DataFrame,
    levels: pd.DataFrame,
    noun: str,
    advice: str,
) -> list[Block]:
    """The table with its last columns, a figure of the best spreads, and a caption.

    ``count`` of the items are significant, and the table has a row for the first ones.
    """
    held = found["holdout"]
    table = _with_reversion(table, items[: len(table)], found["unit"], held=bool(held))
    drawn = items[: min(max(count, LEAST_DRAWN), MOST_DRAWN)]
    figure = _figure(found, drawn, levels, held["first_row"] if held else None)

    which = f"spreads of the first {len(drawn)} {noun}s" if len(drawn) > 1 else f"spread of the first {noun}"
    terms = "a linear trend" if found["deterministic"] == "trend" else "a constant"
    caption = f"The {which}, less {terms}. {advice}"
    if held:
        caption += (
            f" The hold-out is shaded, from {held['start']} on. "
            "A spread's drift is how far its line there gets from its earlier one, in its earlier standard deviations."
        )
    if count > len(table):
        caption += f" The table has {len(table)} of the {count:,}; hdcoint check --json lists more."
    return [table, Picture.of(figure, f"The spreads of the {noun}s over time"), Text(caption, kind="caption")]


def _with_reversion(table: pd.DataFrame, items: list[Check], unit: str, *, held: bool) -> pd.DataFrame:
    """The table with each item's half-life, and with how it fares in the hold-out if there is one."""
    table = table.copy()
    # As a float, a missing value becomes NaN, which the page leaves blank.
    table[f"half-life ({unit}s)"] = np.array([item["half_life"] for item in items], float).round(1)
    if held:
        table["hold-out pvalue"] = [format_pvalue(item["holdout"]["pvalue"]) for item in items]
        drifts = [item["holdout"].get("drift") for item in items]
        table["hold-out drift"] = np.array(drifts, float).round(1)
    return table


def _figure(found: Check, items: list[Check], levels: pd.DataFrame, first_held: int | None) -> Figure:
    """Each item's spread, about the trend that it has before the row ``first_held``, or else on all dates."""
    fitted_rows = len(levels) if first_held is None else first_held
    series = {str(name): column for name, column in levels.items()}
    spreads = []
    titles = []
    for item in items:
        terms = [weight * series[name] for name, weight in weights_of(item).items()]
        spreads.append(holdout.about_early_trend(np.sum(terms, axis=0), fitted_rows, found["deterministic"]))
        title = check_text.spread(found, item)
        if "pvalue" in item:
            title += f", {p_equals(item['pvalue'])}"
        titles.append(title)
    return plot_spreads(
        pd.DataFrame(np.transpose(spreads), levels.index, titles), first_held, found["deterministic"]
    )
