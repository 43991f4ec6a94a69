"""The tables of an experiment's notebook, from its summary."""

import pandas as pd

from hdcoint.experiments.summary.tables import TENTH, estimate, heading
from hdcoint.reports.blocks import Block, Text

# Null p-values are remarked on if a tenth's share is this many errors above 10%.
UNEVEN = 5


def _wide(rows: pd.DataFrame, across: str, entries: list[str]) -> pd.DataFrame:
    """A column for each value of ``across``, all in their first order."""
    axes = [name for name in rows if name not in ("measure", "value", "se", across)]
    table: dict[tuple, dict[str, str]] = {}
    for point, column, entry in zip(rows[axes].itertuples(False, None), rows[across], entries, strict=True):
        table.setdefault(point, {})[f"{column} " if column in axes else column] = entry
    return pd.concat([pd.DataFrame(list(table), columns=axes), pd.DataFrame(table.values())], axis=1)


def _by_measure(rows: pd.DataFrame, across: str) -> list[Block]:
    blocks: list[Block] = []
    for measure, group in rows.groupby("measure", sort=False):
        entries = [estimate(measure, *pair) for pair in zip(group["value"], group["se"], strict=True)]
        blocks += [Text(heading(measure), "h3"), _wide(group, across, entries)]
    return blocks


def measures(summary: pd.DataFrame) -> list[Block]:
    return _by_measure(summary[~summary["measure"].str.startswith(TENTH)], "test")


def differences(table: pd.DataFrame) -> list[Block]:
    if table.empty:
        return [Text("This needs two tests with a measure in common.")]
    pairs = table["test"].astype(str) + " − " + table["less"].astype(str)
    rows = table.drop(columns="less").assign(test=pairs)[table["measure"] != "failed"]
    return (
        _by_measure(rows, "test")
        if pairs.nunique() <= 6
        else [Text("differences.csv has every pair of tests.")]
    )


def tenths(summary: pd.DataFrame) -> list[Block]:
    rows = summary[summary["measure"].str.startswith(TENTH)]
    if rows.empty:
        return []
    ends = "to " + (rows["measure"].str.removeprefix(TENTH).astype(int) / 10).astype(str)
    table = _wide(rows.assign(end=ends), "end", [f"{100 * share:.0f}" for share in rows["value"]])
    # The error of a share p is √(p(1 − p)/reps), and that of an even tenth is 0.3/√reps.
    even = rows["se"] * 0.3 / (rows["value"] * (1 - rows["value"])) ** 0.5
    uneven = rows["test"][(rows["value"] - 0.1 > UNEVEN * even) | (rows["value"] == 1)].astype(str).unique()
    text = f"The null p-values of {', '.join(uneven)} are far from even: the size is wrong, or they are not p-values."
    return [
        Text("Null p-values (%) in each tenth", "h3"),
        table,
        *([Text(text, kind="warning")] if len(uneven) else []),
    ]


def failed(failures: pd.DataFrame) -> list[Block]:
    if failures.empty:
        return []
    first = failures.iloc[0]
    text = (
        f"Some draws raised, and are left out. failures.csv lists the first few of each cell. For {first['test']}, "
        f"draw {first['draw']} gave “{first['error']}”. This line replays it, from the folder in which the workflow ran:"
    )
    return [Text(text, kind="warning"), Text(first["replay"], "pre")]
