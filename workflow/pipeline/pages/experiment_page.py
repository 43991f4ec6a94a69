"""The tables of an experiment's notebook, from its summary."""

from pathlib import Path

import pandas as pd
import yaml

from hdcoint.experiments import Spec
from hdcoint.experiments.spec import schema
from hdcoint.experiments.summary.measure_labels import TENTH, label_of
from hdcoint.reports.blocks import Block, Text
from pipeline.pages import snippets

# Null p-values are remarked on if a tenth's share is this many errors above 10%. The number is a judgement.
UNEVEN = 5
# The page shows the differences of at most this many pairs of tests, which four tests make. The number is a judgement.
MOST_PAIRS = 6


def check_stored(name: str, spec: Spec, seed: int) -> None:
    """Stop if the notebook's parameters are not those that made the files beside it."""
    made_by = yaml.safe_load(Path("config.yaml").read_bytes())
    ((stored_name, stored_spec),) = made_by["experiments"].items()
    stored = {"name": stored_name, "seed": made_by["seed"]} | stored_spec
    given = {"name": name, "seed": seed} | schema.as_written(spec)
    edited = [key for key in stored | given if stored.get(key) != given.get(key)]
    if edited:
        was = "; ".join(f"{key} = {stored.get(key)}" for key in edited)
        raise ValueError(
            "The stored results (rates.csv, summary.csv, draws.parquet and the figures) no longer fit: "
            f"they were made with {was}. "
            "Edit the config and run the workflow again, or call hdcoint.run_experiment(spec, name, seed) in a new cell."
        )


def repeating_code(name: str, spec: Spec, seed: int) -> list[Block]:
    """Code to copy, which loads the stored draws or makes them again."""
    loading = snippets.code("import pandas as pd", "", 'draws = pd.read_parquet("draws.parquet")')
    running = snippets.code(
        "import hdcoint",
        "",
        snippets.assignment("spec", spec),
        "result = " + snippets.call("run_experiment", "spec", {"name": name, "seed": seed}),
        "print(result.rates)",
    )
    return [
        loading,
        Text("Elsewhere, the library makes the same tables from the experiment's entry:"),
        running,
    ]


def _wide(rows: pd.DataFrame, across: str, entries: list[str]) -> pd.DataFrame:
    """The entries with a column for each value of ``across``. Rows and columns are in the order of first appearance."""
    axes = [name for name in rows if name not in ("measure", "value", "se", across)]
    points = rows[axes].itertuples(index=False, name=None)
    table: dict[tuple, dict[str, str]] = {}
    for point, column, entry in zip(points, rows[across], entries, strict=True):
        # The space keeps a column apart from an axis of the same name.
        header = f"{column} " if column in axes else column
        table.setdefault(point, {})[header] = entry
    return pd.concat([pd.DataFrame(list(table), columns=axes), pd.DataFrame(table.values())], axis=1)


def _by_measure(rows: pd.DataFrame, across: str) -> list[Block]:
    blocks: list[Block] = []
    for measure, group in rows.groupby("measure", sort=False):
        label = label_of(measure, set(rows["measure"]))
        entries = list(map(label.estimate, group["value"], group["se"]))
        blocks += [Text(label.heading, "h3"), _wide(group, across, entries)]
    return blocks


def measures(summary: pd.DataFrame) -> list[Block]:
    return _by_measure(summary[~summary["measure"].str.startswith(TENTH)], "test")


def differences(table: pd.DataFrame) -> list[Block]:
    if table.empty:
        return [Text("This needs two tests with a measure in common.")]
    pairs = table["test"].astype(str) + " − " + table["less"].astype(str)
    if pairs.nunique() > MOST_PAIRS:
        return [Text("differences.csv has every pair of tests.")]
    rows = table.drop(columns="less").assign(test=pairs)
    return _by_measure(rows[rows["measure"] != "failed"], "test")


def tenths(summary: pd.DataFrame) -> list[Block]:
    rows = summary[summary["measure"].str.startswith(TENTH)]
    if rows.empty:
        return []
    upper_ends = rows["measure"].str.removeprefix(TENTH).astype(int) / 10
    percentages = [f"{100 * share:.0f}" for share in rows["value"]]
    table = _wide(rows.assign(end="to " + upper_ends.astype(str)), "end", percentages)
    blocks: list[Block] = [Text("Null p-values (%) in each tenth", "h3"), table]
    uneven = ", ".join(_uneven_tests(rows))
    if uneven:
        text = (
            f"The null p-values of {uneven} are far from even: the size is wrong, or they are not p-values."
        )
        blocks.append(Text(text, kind="warning"))
    return blocks


def _uneven_tests(rows: pd.DataFrame) -> list[str]:
    """The tests that have far more than 10% of their null p-values in one tenth."""
    share = rows["value"]
    # The error of a share p is √(p(1 − p)/reps), and that of an even tenth is 0.3/√reps.
    even_error = rows["se"] * 0.3 / (share * (1 - share)) ** 0.5
    # A share of 1 has no error from which to tell reps.
    crowded = (share - 0.1 > UNEVEN * even_error) | (share == 1)
    return list(rows.loc[crowded, "test"].astype(str).unique())


def failed(failures: pd.DataFrame) -> list[Block]:
    if failures.empty:
        return []
    first = failures.iloc[0]
    text = (
        f"Some draws raised, and are left out. failures.csv lists the first few of each cell. For {first['test']}, "
        f"draw {first['draw']} gave “{first['error']}”. This line replays it, from the folder in which the workflow ran:"
    )
    return [Text(text, kind="warning"), Text(first["replay"], "pre")]
