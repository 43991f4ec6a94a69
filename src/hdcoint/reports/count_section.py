"""A report's section on what the count of trends rests on, and how far it depends on the dates."""

from typing import cast

import pandas as pd
from matplotlib.figure import Figure

from hdcoint.analysis import Analysis, on_all_dates
from hdcoint.plots.counts import FLOOR, plot_profile, plot_windows
from hdcoint.reports.blocks import Block, Picture, Text
from hdcoint.robust.phrases import trends_at_most


def applies(analysis: Analysis) -> bool:
    return analysis.get("count") is not None


def blocks(analysis: Analysis, levels: pd.DataFrame) -> list[Block]:
    found = on_all_dates(analysis)
    trends = found["N"] - found["panel"]["rank"]
    text = f"The count gives {trends_at_most(trends)}. A relation that is too slow for these dates counts as a trend."
    if found["rank"] > found["panel"]["rank"]:
        text += " The verdict has fewer, as it also counts stationary series and what the scans find."
    profile = plot_profile(pd.DataFrame(analysis["count"]["profile"]), trends, found["unit"])
    caption = (
        "The half-life of each combination of the series. Unrelated random walks have fast combinations too, and the "
        "band shows theirs. Points below it revert faster than chance gives, though short-run dynamics move them a "
        "little. If there are many relations, even the trends lie below the band, since it is drawn for more walks than "
        "the panel has. These half-lives are those of an AR(1) fitted to the slow waves, so they can differ from those "
        f"in the tables. Any under {FLOOR:g} are drawn at {FLOOR:g}."
    )
    return [
        Text(text),
        Picture.of(
            cast(Figure, profile.figure), "The half-life of each combination, against those of random walks"
        ),
        Text(caption, kind="caption"),
        *_windows(analysis["count"]["windows"], levels, trends),
    ]


def _windows(windows: list[dict], levels: pd.DataFrame, trends: int) -> list[Block]:
    counts = [window["trends"] for window in windows if window["trends"] is not None]
    if not counts:
        return [
            Text(
                "The sample does not allow a count on rolling windows: they would be too short, or collinear."
            )
        ]
    rows = windows[0]["last_row"] + 1
    spread = f"always {counts[0]}" if min(counts) == max(counts) else f"from {min(counts)} to {max(counts)}"
    text = (
        f"On {len(counts)} rolling windows of {rows:,} dates, the count is {spread}. "
        "A window has fewer dates, so it sees fewer slow relations and tends to count more trends."
    )
    figure = plot_windows(windows, levels.index, trends, levels.shape[1])
    return [Text(text), Picture.of(figure, "The count of trends on rolling windows")]
