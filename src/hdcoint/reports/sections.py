"""A report's sections on what our searches found: a table each, and the spreads over time."""

import numpy as np
import pandas as pd

from hdcoint.inference.results import format_pvalue, p_equals
from hdcoint.plots.series import plot_spreads
from hdcoint.reports import check_text
from hdcoint.reports.blocks import Block, Picture, Text
from hdcoint.robust import holdout
from hdcoint.robust.check import Check
from hdcoint.text import percent

# Beyond these, a table and a figure show the best and say so. Runners-up fill a figure up to LEAST_DRAWN.
MOST_ROWS, MOST_DRAWN, LEAST_DRAWN = 60, 9, 2
CHANCE = "The best of many looks stationary even by chance, so go by the p-value."


def relations(found: Check, levels: pd.DataFrame) -> list[Block]:
    sentence = check_text.relations(found, named=0)[0]
    if found["rank"] in (None, 0, found["N"]):
        return [Text(sentence)]
    items = found["relations"]
    table = pd.DataFrame({"relation": [check_text.spread(item) for item in items[:MOST_ROWS]]})
    advice = (
        "Each relation gives one series in terms of the same few anchors, one for each trend. "
        "Any combination of these relations is a relation too, and a slow one may be counted as a "
        "trend. They were fitted to look stationary, so judge them on new dates."
    )
    return [Text(sentence), *_exhibits(found, items, len(items), table, levels, "relation", advice)]


def pairs(found: Check, levels: pd.DataFrame) -> list[Block]:
    if not found["pairs"]:
        return [Text(check_text.pairs(found)[0])]
    best = pd.DataFrame(found["pairs"][:MOST_ROWS])
    table = best[["first", "second"]].join(best.filter(["pvalue", "qvalue"]).map(format_pvalue))
    table["hedge ratio"] = best["hedge_ratio"].map("{:.4g}".format)
    text = (
        f"{check_text.pairs(found, named=0)[0]} A pair counts when its {'q' if 'qvalue' in best else 'p'}-value is at "
        f"most {found['level']:g}."
    )
    if not found["holdout"]:  # whose columns take the room
        table[f"{percent(1 - found['level'])} interval"] = [
            f"{low:.4g} to {high:.4g}"
            for low, high in zip(best["hedge_low"], best["hedge_high"], strict=True)
        ]
        table[["intercept", "trend", "std"]] = best[["intercept", "trend", "spread_std"]].map("{:.4g}".format)
        text += (
            " Its spread is first − hedge ratio × second − intercept − trend × row, and has the standard deviation "
            "std, less any seasons. The interval holds for a true pair only."
        )
    return [
        Text(text),
        *_exhibits(found, found["pairs"], found["pairs_found"], table, levels, "pair", CHANCE),
    ]


def baskets(found: Check, levels: pd.DataFrame) -> list[Block]:
    sentence = (check_text.baskets(found, named=0) or ["A basket needs three series."])[0]
    if not (items := found["baskets"]):
        return [Text(sentence)]
    rows = [(check_text.spread(item), format_pvalue(item["pvalue"])) for item in items[:MOST_ROWS]]
    table = pd.DataFrame(rows, columns=["basket", "pvalue"])
    text = f"{sentence} Each p-value allows for the search. A triple that holds a family-wise significant pair is left out."
    return [Text(text), *_exhibits(found, items, found["baskets_found"], table, levels, "basket", CHANCE)]


def out_of_sample(early: Check, levels: pd.DataFrame) -> list[Block]:
    """What the early dates show, and how each such spread fares later."""
    finds = check_text.finds(early)
    blocks: list[Block] = [Text(text, kind="warning") for text in early["warnings"]]
    if any(finds.values()):
        text = (
            "These spreads were chosen and fitted on the early dates alone, so they can differ from those above. "
            "Each keeps its weights and its trend, and is confirmed if it still reverts on the later dates. A short "
            "hold-out can miss a slow spread that lasts."
        )
        blocks.append(Text(text))
    for kind, section in (("relations", relations), ("pairs", pairs), ("baskets", baskets)):
        if early[kind] is not None:
            shown = section(early, levels)[: None if finds[kind] else 1]
            blocks += [Text(f"{kind.capitalize()} of the early dates", "h3"), *shown]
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
    """``count`` of the items are significant, and the table has a row for the first ones."""
    listed, drawn, held = (
        items[: len(table)],
        items[: min(max(count, LEAST_DRAWN), MOST_DRAWN)],
        found["holdout"],
    )
    table["half-life (rows)"] = np.array([item["half_life"] for item in listed], float).round(1)
    if held:
        table["hold-out pvalue"] = [format_pvalue(item["holdout"]["pvalue"]) for item in listed]
        table["hold-out distance"] = np.array([item["holdout"]["size"] for item in listed], float).round(1)
    start, column = (
        held["first_row"] if held else len(levels),
        {str(name): each for name, each in levels.items()},
    )
    spreads = [
        holdout.about_early_trend(
            np.sum([weight * column[name] for name, weight in holdout.weights_of(item).items()], axis=0),
            start,
        )
        for item in drawn
    ]
    titles = [
        check_text.spread(item) + (f", {p_equals(item['pvalue'])}" if "pvalue" in item else "")
        for item in drawn
    ]
    figure = plot_spreads(pd.DataFrame(np.transpose(spreads), levels.index, titles), start if held else None)
    which = f"spreads of the first {len(drawn)} {noun}s" if drawn[1:] else f"spread of the first {noun}"
    caption = f"The {which}, less a linear trend. {advice}"
    if held:
        caption += (
            f" The hold-out is shaded, from {held['start']} on. "
            "A spread's distance there is from its earlier trend, in its earlier standard deviations."
        )
    if count > len(table):
        caption += f" The table has {len(table)} of the {count:,}; hdcoint check --json lists more."
    return [table, Picture.of(figure, f"The spreads of the {noun}s over time"), Text(caption, kind="caption")]
