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
# Our variants of these rest on the published statistic, so their wins must not hide our own tests' losses to it.
PUBLISHED = ("bykhovskaya_gorin", "select_rank")
# A method also breaks its size where a larger share of its draws raised, as nobody knows what it would have said.
MOST_FAILED = 0.05


def listed(names: Iterable[str], joint: str = "and") -> str:
    *others, last = names
    return f"{', '.join(others)} {joint} {last}" if others else last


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

    @property
    def enough(self) -> bool:
        """Whether the draws give a critical value."""
        return self.record["reps"] * self.record["level"] >= 1

    @property
    def ceiling(self) -> float:
        level = self.record["level"]
        return level + ERRORS * np.sqrt(level * (1 - level) / self.record["reps"])

    @cached_property
    def breaks(self) -> pd.DataFrame:
        return (self.of("rejection_rate").gt(self.ceiling) | self.of("failed").gt(MOST_FAILED))[self.nulls]

    @cached_property
    def usable(self) -> pd.DataFrame:
        """For each alternative, whether the method holds its size on that design's null."""
        holds = self.of("rejection_rate")[self.nulls].notna() & ~self.breaks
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
        return self.of("adjusted_rate")[self.alternatives].fillna(raw) if self.enough else raw

    @cached_property
    def mean_power(self) -> pd.Series:
        return self.power.mean(axis=1, skipna=False)

    def values(self, measure: str) -> pd.DataFrame:
        """Beside those of the table, "power"; and "usable power", which gives no credit for a cautious critical value."""
        if measure == "usable power":
            return np.minimum(self.power, self.values("rejection_rate"))
        return self.power if measure == "power" else self.of(measure)[self.alternatives]

    @cached_property
    def _errors(self) -> dict[tuple[str, str, frozenset[str]], float]:
        rows = self.differences.itertuples()
        return {(row.design, row.measure, frozenset((row.method, row.less))): row.se for row in rows}

    def _error(self, design: str, measure: str, *methods: str) -> float:
        tried = ("adjusted_rate", "rejection_rate") if measure.endswith("power") else (measure,)
        keys = ((design, each, frozenset(methods)) for each in tried)
        return next((self._errors[key] for key in keys if key in self._errors), 0)

    def leaders(self, designs: list[str], measure: str, among: Iterable[str] | None = None) -> pd.Series:
        """Of the methods that hold their size, the best in the mean of these designs, and those within two paired errors.

        Designs share their nulls' draws, so the error of a mean is taken as the mean of their errors, which bounds it.
        An adjusted rate has a wide error, so for usable power a method's raw rate must keep up too.
        """
        means = self.values(measure).where(self.usable)[designs].mean(axis=1, skipna=False)
        ranked = (means if among is None else means[list(among)]).dropna()
        ranked = ranked[ranked > 0].sort_values(ascending=False, kind="stable")
        for each in (measure, "rejection_rate") if measure == "usable power" else (measure,):
            behind = ranked.max() - self.values(each).loc[ranked.index, designs].mean(axis=1)
            errors = [
                np.mean([self._error(d, each, ranked.index[0], name) for d in designs])
                for name in ranked.index
            ]
            ranked = ranked[behind <= 2 * np.array(errors)]
        return ranked

    def _record(self, method: str) -> str:
        if broken := [name for name in self.nulls if self.breaks.loc[method, name]]:
            return f"{method} breaks its size on {listed(broken)}."
        return f"{method} holds its size on all {len(self.nulls)} nulls."

    def advice(self) -> list[str]:
        """Which method to use when."""
        if not self.enough:
            return ["There are too few draws to say."]
        found, first = [], self.nulls[0]
        plain = [name for name in self.alternatives if self._designs[name] == first]
        if plain and len(tame := self.leaders(plain, "usable power")):
            found.append(
                f"If the series are as tame as the {first} design, use {_either(tame)}. "
                f"The mean power on {listed(plain)} is {_span(tame)}. {self._record(tame.index[0])}"
            )
        # A test that never rejects would hold every size.
        power = self.values("usable power").where(self.usable).mean(axis=1, skipna=False).dropna()
        broken = self.breaks.sum(axis=1)[power.index[power >= power.max() / 2]]
        if len(safe := self.leaders(self.alternatives, "usable power", broken.index[broken == broken.min()])):
            text = f"If you cannot be sure of that, use {_either(safe)}. The mean power on all designs is {_span(safe)}. "
            text += self._record(safe.index[0])
            if broken.min():
                text += " Any method that breaks on fewer has under half the best power, or is not ranked on some design."
            found.append(text)
        if len(right := self.leaders(self.alternatives, "rank_right")):
            found.append(
                f"To count the relations, use {_either(right)}. The rank is right in {_span(right)} of the panels "
                "with relations, and no method that holds its size on their nulls does better."
            )
        if unfit := list(self.breaks.index[self.breaks[first]]):
            found.append(f"These break their size even on the {first} design: {listed(unfit)}.")
        return found

    def losses(self) -> list[str]:
        """The designs on which a rival beats all our own tests: in adjusted power or else in raw, and in the rank."""
        if not self.enough:
            return []
        power = [
            self._loss(design, "power", "rejects")
            or self._loss(design, "rejection_rate", "rejects, before adjustment,")
            for design in self.alternatives
        ]
        ranks = [self._loss(design, "rank_right", "has the right rank") for design in self.alternatives]
        return [text for text in (*power, *ranks) if text]

    def _loss(self, design: str, measure: str, what: str) -> str:
        """To the best rival that holds its size. For the rank, also to a better one that does not."""
        values, usable = self.values(measure)[design], self.usable[design]
        is_ours = values.index.str.contains(OURS, regex=False)
        borrows = np.array([entry.get("method") in PUBLISHED for entry in self.record["methods"].values()])
        ours = values[is_ours & ~borrows & usable].dropna()
        rivals = values[~is_ours & (values > 0)].sort_values(ascending=False, kind="stable")
        winners = [
            rival
            for rival, value in rivals.items()
            if all(value - ours[name] > 2 * self._error(design, measure, rival, name) for name in ours.index)
        ]
        wins = [f"{name} {what} in {rivals[name]:.0%}." for name in winners if usable[name]][:1]
        if winners and not usable[best := winners[0]] and measure == "rank_right":
            wins.append(f"{best} {what} in {rivals[best]:.0%}, but breaks its size on the null.")
        versus = "None of ours can be ranked."
        if len(ours):
            ours_best = str(ours.idxmax()).replace(OURS, "").strip()
            versus = f"Of ours that hold their size, the best is {ours_best}, with {ours.max():.0%}."
        return f"{design}: {' '.join(wins)} {versus}" if wins else ""


def _either(shares: pd.Series) -> str:
    return listed(shares.index, "or")


def _span(shares: pd.Series) -> str:
    return " to ".join(dict.fromkeys(f"{share:.0%}" for share in (shares.min(), shares.max())))
