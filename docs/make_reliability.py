"""Write the tables of reliability.md from results: python docs/make_reliability.py [FOLDER…]

A table follows a line such as <!-- table: size -->. It comes from the function of that name here, or else from that file
in benchmarks/results. An experiment is read from the first folder that has it, by default of results/paper and results/published.
"""

import re
import sys
from collections.abc import Callable, Sequence
from pathlib import Path

import pandas as pd

ROOT = Path(__file__).parent.parent
PAGE = ROOT / "docs/reliability.md"
FOLDERS = (ROOT / "results/paper", ROOT / "results/published")
TABLE = re.compile(r"^<!-- table: (\w+) -->\n(?:\|.*\n)*", re.MULTILINE)


class Results:
    def __init__(self, folders: Sequence[Path]) -> None:
        self._folders = folders

    def file(self, name: str) -> Path:
        for folder in self._folders:
            if (folder / name).exists():
                return folder / name
        raise FileNotFoundError(
            f"There is no {name} in {' or '.join(map(str, self._folders))}. Run the workflow first."
        )

    def rates(
        self, experiment: str, rows: str | list[str], columns: str | list[str], where: str = ""
    ) -> pd.DataFrame:
        return self.measure(experiment, "rejection_rate", rows, columns, where)

    def measure(
        self, experiment: str, measure: str, rows: str | list[str], columns: str | list[str], where: str = ""
    ) -> pd.DataFrame:
        """A measure in %, for the rows of the experiment's summary that the query ``where`` selects."""
        summary = pd.read_csv(self.file(f"experiments/{experiment}/summary.csv"))
        summary = summary.rename(columns={"pi.rho": "ρ", "pi.rank": "rank", "test.r": "r"})
        chosen = summary[summary["measure"] == measure].query(where or "measure == measure")
        table = 100 * chosen.pivot_table("value", rows, columns, sort=False)
        table.columns = [_heading(table.columns.names, values) for values in table.columns]
        return table.round(1)


def _heading(names: Sequence[str], values: object) -> str:
    """Such as "robust, N = 25"."""
    pairs = zip(names, values if isinstance(values, tuple) else [values], strict=True)
    return ", ".join(value if isinstance(value, str) else f"{name} = {value:g}" for name, value in pairs)


def benchmark(name: str) -> pd.DataFrame:
    """As the benchmark wrote it, with its first column as the index."""
    return pd.read_csv(ROOT / f"benchmarks/results/{name}.csv", index_col=0, dtype=str)


def size(results: Results) -> pd.DataFrame:
    parts = [
        results.rates("verdict_nulls", "process", ["test", "N"], "test == 'robust'"),
        results.rates("verdict_pair_nulls", "process", ["test", "N"]),
        results.rates("verdict_basket_nulls", "process", ["test", "N"]),
    ]
    return pd.concat(parts, axis=1)


def placebos(results: Results) -> pd.DataFrame:
    return results.rates("verdict_placebos", "placebo", "test")


def hard(results: Results) -> pd.DataFrame:
    return results.rates(
        "verdict_hard", "process", ["test", "N"], "test in ['robust', 'any pair']"
    ).sort_index(axis=1, key=lambda names: names.str.startswith("any"), kind="stable")


def power(results: Results) -> pd.DataFrame:
    designs = {
        "all of 25 series, T = 250": "verdict_power",
        "one pair of 50, T = 500": "verdict_one_pair",
        "two series, T = 200": "verdict_only_two",
    }
    parts = {
        name: results.rates(each, "test", "ρ", "test != 'wild' and ρ < 1") for name, each in designs.items()
    }
    return pd.concat(parts, names=["relation"]).sort_index(axis=1)


def figure4(results: Results) -> pd.DataFrame:
    return results.rates("verdict_figure4", ["T/N", "test"], "N", "test != 'wild'").sort_index()


def applications(results: Results) -> pd.DataFrame:
    return pd.read_csv(results.file("tables/robustness_applications.csv"), index_col=0, dtype=str)


def model_size(results: Results) -> pd.DataFrame:
    return results.rates("model_size", ["process", "N"], "test").sort_index()


def many_eigenvalues(results: Results) -> pd.DataFrame:
    return results.rates("bg25_sums", "test", "r", "process == 'no relation'")


def volatility(results: Results) -> pd.DataFrame:
    sizes = results.rates("robustness", "process", "test", "ρ == 1").add_prefix("size: ")
    return sizes.join(
        results.rates("robustness", "process", "test", "ρ < 1 and test == 'wild'").add_prefix("power: ")
    )


def wild_limits(results: Results) -> pd.DataFrame:
    return results.rates("robustness_limits", "process", "test")


def dynamics(results: Results) -> pd.DataFrame:
    first_order = results.rates("verdict_nulls", "process", "test", "N == 25 and test != 'robust'")
    return first_order.add_suffix(", k = 1").join(
        results.rates("verdict_nulls_lags", "process", "test", "N == 25")
    )


def rank_selection(results: Results) -> pd.DataFrame:
    return results.measure("rank_selection", "rank_right", ["N", "T", "ρ"], "rank")


FROM_EXPERIMENTS: dict[str, Callable[[Results], pd.DataFrame]] = {
    function.__name__: function
    for function in (
        size,
        placebos,
        hard,
        power,
        figure4,
        applications,
        model_size,
        many_eigenvalues,
        volatility,
        wild_limits,
        dynamics,
        rank_selection,
    )
}


def markdown(table: pd.DataFrame) -> str:
    table = table.reset_index().astype(object).fillna("")
    rows = [table.columns, ["---"] * table.shape[1], *table.to_numpy()]
    return "".join(f"| {' | '.join(map(str, row))} |\n" for row in rows)


def page(text: str, results: Results) -> str:
    def filled(match: re.Match[str]) -> str:
        name = match[1]
        table = FROM_EXPERIMENTS[name](results) if name in FROM_EXPERIMENTS else benchmark(name)
        return f"<!-- table: {name} -->\n{markdown(table)}"

    return TABLE.sub(filled, text)


if __name__ == "__main__":
    folders = [Path(name) for name in sys.argv[1:]] or FOLDERS
    PAGE.write_text(page(PAGE.read_text(encoding="utf-8"), Results(folders)), encoding="utf-8")
