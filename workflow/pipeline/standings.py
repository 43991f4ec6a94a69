"""Who holds size in the league and who has power, from its table, and the sentences that follow."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from hdcoint.experiments import Spec

# A method breaks its size where its false alarms are this many Monte Carlo errors above its level.
# Among some 500 cells, two errors would accuse a dozen in vain.
ERRORS = 3
# Our own methods have this in their label.
OURS = "(ours)"


def listed(names: Iterable[str]) -> str:
    *others, last = names
    return f"{'; '.join(others)} and {last}" if others else last


@dataclass(frozen=True, eq=False)
class Standings:
    """At one N and T. Its tables have a row for each method and a column for each design."""

    n: int
    t: int
    rows: pd.DataFrame  # of league.csv
    differences: pd.DataFrame
    record: Spec

    @classmethod
    def by_size(cls, table: pd.DataFrame, differences: pd.DataFrame, record: Spec) -> "list[Standings]":
        return [
            cls(n, t, rows, differences[(differences["N"] == n) & (differences["T"] == t)], record)
            for (n, t), rows in table.groupby(["N", "T"])
        ]

    @property
    def title(self) -> str:
        return f"N = {self.n}, T = {self.t}"

    @cached_property
    def _designs(self) -> dict[str, str | None]:
        return {
            name: null for name, null in self.record["designs"].items() if name in set(self.rows["design"])
        }

    @property
    def nulls(self) -> list[str]:
        return [name for name, null in self._designs.items() if null is None]

    @property
    def alternatives(self) -> list[str]:
        return [name for name, null in self._designs.items() if null]

    def of(self, measure: str, column: str = "value") -> pd.DataFrame:
        found = self.rows[self.rows["measure"] == measure].pivot(
            index="method", columns="design", values=column
        )
        return found.reindex(index=list(self.record["methods"]), columns=list(self._designs)).astype(float)

    @cached_property
    def _ceilings(self) -> pd.Series:
        levels = pd.Series({name: entry["level"] for name, entry in self.record["methods"].items()})
        return levels + ERRORS * np.sqrt(levels * (1 - levels) / self.record["reps"])

    @cached_property
    def breaks(self) -> pd.DataFrame:
        return self.of("rejection_rate")[self.nulls].gt(self._ceilings, axis=0)

    @cached_property
    def usable(self) -> pd.DataFrame:
        """For each alternative, whether the method holds its size on that design's null."""
        holds = self.of("rejection_rate").le(self._ceilings, axis=0)
        nulls = {name: self._designs[name] for name in self.alternatives}
        return pd.DataFrame(
            {name: holds.get(null, holds.iloc[:, 0]) for name, null in nulls.items()}, holds.index, dtype=bool
        )

    @cached_property
    def power(self) -> pd.DataFrame:
        """Size-adjusted. A method that gives no statistic has its raw power, and only where it holds its size.

        So has every method if the draws are too few for a critical value.
        """
        raw = self.of("rejection_rate")[self.alternatives].where(self.usable)
        enough = all(self.record["reps"] * entry["level"] >= 1 for entry in self.record["methods"].values())
        return self.of("adjusted_rate")[self.alternatives].fillna(raw) if enough else raw

    @cached_property
    def mean_power(self) -> pd.Series:
        return self.power.mean(axis=1, skipna=False)

    def leaders(self, design: str, measure: str) -> tuple[list[str], float]:
        """Of the methods that hold their size, the best and those within two paired errors of it; and its value."""
        values = (self.power if measure == "power" else self.of(measure))[design][
            self.usable[design]
        ].dropna()
        if values.empty or not values.max():
            return [], 0
        ranked = values.sort_values(ascending=False, kind="stable")
        best, paired = ranked.index[0], self.differences[self.differences["design"] == design]
        errors = {(row.measure, frozenset((row.method, row.less))): row.se for row in paired.itertuples()}

        def error(other: str) -> float:
            tried = ("adjusted_rate", "rejection_rate") if measure == "power" else (measure,)
            return next(
                (errors[key] for each in tried if (key := (each, frozenset((best, other)))) in errors), 0
            )

        return [name for name, value in ranked.items() if ranked[best] - value <= 2 * error(name)], ranked[
            best
        ]

    def _best(self, among: pd.Series) -> str | None:
        power = self.mean_power[among].dropna()
        return None if power.empty else power.idxmax()

    def _with_record(self, method: str) -> str:
        broken = [name for name in self.nulls if self.breaks.loc[method, name]]
        failings = (
            f"breaks its size on {listed(broken)}"
            if broken
            else f"holds its size on all {len(self.nulls)} nulls"
        )
        return f"{method}. Its mean power is {self.mean_power[method]:.0%}, and it {failings}."

    def advice(self) -> list[str]:
        """Which method to use when."""
        found, usable = [], self.usable.all(axis=1)
        broken = self.breaks.sum(axis=1)[usable & self.mean_power.notna()]
        plain = [name for name in self.alternatives if self._designs[name] == self.nulls[0]]
        if tame := self._best(self.usable[plain].all(axis=1)):
            found.append(
                f"If the series are as tame as the {self.nulls[0]} design, use {self._with_record(tame)}"
            )
        # A test that never rejects would hold every size.
        able = broken[self.mean_power[broken.index] >= self.mean_power[broken.index].max() / 2]
        if len(able) and (safe := self._best(self.mean_power.index.isin(able.index[able == able.min()]))):
            found.append(
                f"If you cannot be sure of that, {'keep to it' if safe == tame else 'use ' + self._with_record(safe)[:-1]}. "
                "Of the methods with at least half the best power, none breaks on fewer nulls."
            )
        right = (
            self.of("rank_right")[self.alternatives].where(self.usable).mean(axis=1, skipna=False).dropna()
        )
        if len(right):
            found.append(
                f"To count the relations, use {right.idxmax()}. Of the methods that hold their size, it is right "
                f"most often: in {right.max():.0%} of the panels that have any."
            )
        if unfit := list(self.breaks.index[self.breaks[self.nulls[0]]]):
            found.append(f"These break their size even on the {self.nulls[0]} design: {listed(unfit)}.")
        return found

    def losses(self) -> list[str]:
        """The designs on which none of our methods is among the leaders."""
        found = []
        for measure, what in (("power", "finds it"), ("rank_right", "has the right rank")):
            values = (self.power if measure == "power" else self.of(measure))[self.alternatives].where(
                self.usable
            )
            ours = values[[OURS in name for name in values.index]].max().fillna(0)
            for design in self.alternatives:
                leaders, value = self.leaders(design, measure)
                if leaders and not any(OURS in name for name in leaders):
                    found.append(
                        f"{design}: {leaders[0]} {what} in {value:.0%}, and our best in {ours[design]:.0%}."
                    )
        return found
