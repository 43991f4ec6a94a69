"""What the notebook templates call. They hold the prose, and these show the results."""

from pathlib import Path

import pandas as pd

from hdcoint.inference.results import format_pvalue
from hdcoint.pages import Block, Picture, Text, show
from papers import scorecard
from pipeline.files import read_json

QUICK = "Quick run: these results rest on few draws. They show that the workflow runs; do not cite them."
# A longer table, or a longer list of scores, is cut to this many rows.
MOST_ROWS = 40


def say(text: str) -> None:
    show([Text(text)])


def scale_notice(results: Path) -> list[Block]:
    return [Text(QUICK, kind="warning")] if results.name == "quick" else []


class Paper:
    def __init__(self, results: str, exhibits: list[str], missing: list[str]) -> None:
        self.results = Path(results)
        self.records = {
            name: next(
                path
                for folder in ("figures", "tables")
                if (path := self.results / folder / f"{name}.json").exists()
            )
            for name in exhibits
        }
        self.scores = scorecard.gather(self.records.values())
        show([*scale_notice(self.results), *(Text(text, kind="warning") for text in missing)])

    def table(self, name: str) -> pd.DataFrame:
        return pd.read_csv(self.records[name].with_suffix(".csv"))

    def show(self, *names: str) -> None:
        for name in names:
            show(
                self._exhibit(name)
                if name in self.records
                else [
                    Text(
                        f"{name} did not run: its data is missing, or the config leaves it out.",
                        kind="warning",
                    )
                ]
            )

    def _exhibit(self, name: str) -> list[Block]:
        record = self.records[name]
        caption = f"{name}. {read_json(record)['caption']}"
        if record.parent.name == "figures":
            blocks: list[Block] = [Picture(record.with_suffix(".png").read_bytes(), caption)]
        else:
            table = pd.read_csv(record.with_suffix(".csv"), dtype=str)
            if (step := -(-len(table) // MOST_ROWS)) > 1:
                table, caption = (
                    table.iloc[step - 1 :: step],
                    f"{caption} One row in {step} is shown; the CSV file has all.",
                )
            blocks = [table]
        blocks.append(Text(caption, kind="caption"))
        rows = self.scores[self.scores["exhibit"] == name]
        if len(rows):
            misses = rows[rows["verdict"] != "match"]
            listed = rows if len(rows) <= 12 else misses.head(MOST_ROWS)
            blocks.append(
                Text(f"Of the numbers and claims checked against the paper, {scorecard.totals(rows)}.")
            )
            blocks += [scorecard.shown(listed)] if len(listed) else []
            blocks += [list(dict.fromkeys(misses["reason"]))] if len(misses) else []
        return blocks

    def conclude(self) -> None:
        differing = list(dict.fromkeys(self.scores["exhibit"][self.scores["verdict"] == "differs"]))
        where = f" The differences are in {', '.join(differing)}." if differing else ""
        say(f"Across {len(self.records)} exhibits, {scorecard.totals(self.scores)}.{where}")


class Dataset:
    def __init__(self, results: str, name: str) -> None:
        self.results = Path(results)
        self.analysis = read_json(self.results / "empirical" / name / "analysis.json")
        self.levels = pd.read_parquet(self.results / "empirical" / name / "panel.parquet")

    def introduce(self, title: str, credit: str, published: str) -> None:
        """A paper's own result comes first, and any caveat after it."""
        show([Text(title, "h1"), *scale_notice(self.results), *([Text(credit)] if credit else [])])
        tests, verdict = self.analysis["tests"], self.analysis["verdict"]
        if not published or not verdict:
            return
        orders = ", ".join(str(row["k"]) for row in tests)
        asymptotic, wild = (
            ", ".join(format_pvalue(row[key]) for row in tests) for key in ("pvalue", "pvalue_wild")
        )
        show([Text("The published result", "h2"), Text(published)])
        say(
            f"Here the same test gives p-values of {asymptotic} at k = {orders}. The first statistic is {tests[0]['stat']:.4f}."
        )
        if verdict["pvalue_method"] == "wild":
            kept = sum(row["pvalue_wild"] <= verdict["level"] for row in tests)
            say(
                "One caveat applies. The test's theory assumes constant volatility, and these series do not have it. "
                f"A wild bootstrap, which keeps each date's volatility, gives {wild}, and rejects in {kept} of these "
                f"{len(tests)} cases. The bootstrap also has less power, so where it does not reject, the data cannot "
                "tell cointegration from changing volatility; that is no proof that the relations are absent. "
                "The robustness notebook measures both effects."
            )

    def show(self, section: str) -> None:
        from hdcoint import report  # it loads matplotlib

        show(report.section(section, self.analysis, self.levels))
