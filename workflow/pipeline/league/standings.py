"""Who holds size in the league, who has power, and where our own tests lose, from the league's tables."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from hdcoint.experiments import Spec

# A method breaks its size where its false alarms are this many Monte Carlo errors above its level.
# Among some 500 cells, two errors would accuse a dozen in vain.
SIZE_ERRORS = 3
# The next three numbers are judgements.
# A method breaks its size, or has no power, where a larger share of its draws raised, as nobody knows what it would have said.
MOST_FAILED = 0.05
# One method beats another if it is ahead by more than this many errors of their paired difference.
LEAD_ERRORS = 2
# A test that never rejects would hold every size, so a safe choice must have this share of the best mean power.
LEAST_POWER_SHARE = 0.5

# Two measures beside those of league.csv. The second gives no credit for a cautious critical value.
POWER = "power"
USABLE_POWER = "usable power"
# The values of an entry's ``method`` that are our own tests.
OUR_TESTS = ("robust_test", "find_relations", "scan_pairs", "scan_baskets")


def is_our_test(entry: Spec) -> bool:
    return entry.get("method") in OUR_TESTS


def is_rival(entry: Spec) -> bool:
    """Whether a method is neither one of our own tests nor one of our variants of the published test.

    The variants rest on the published statistic, so their wins must not hide our own tests' losses to it.
    """
    method = entry.get("method")
    is_variant = method == "bykhovskaya_gorin" and (entry.get("pvalue") == "wild" or entry.get("r") == "all")
    return not (is_our_test(entry) or is_variant or method == "select_rank")


@dataclass(frozen=True)
class Loss:
    """A design on which a rival beats each of our own tests that holds its size."""

    design: str
    measure: str
    winner: str | None  # the best such rival that holds its size
    oversized_winner: str | None  # for the rank only, a still better one that does not
    our_best: str | None


@dataclass(frozen=True, eq=False)
class Standings:
    """The league at one N and T. The tables here have a row for each method and a column for each design."""

    n: int
    t: int
    rows: pd.DataFrame  # of league.csv
    differences: pd.DataFrame
    record: Spec

    @classmethod
    def by_size(cls, table: pd.DataFrame, differences: pd.DataFrame, record: Spec) -> "list[Standings]":
        standings = []
        for (n, t), rows in table.groupby(["N", "T"]):
            at_size = (differences["N"] == n) & (differences["T"] == t)
            standings.append(cls(n, t, rows, differences[at_size], record))
        return standings

    @property
    def title(self) -> str:
        return f"N = {self.n}, T = {self.t}"

    @cached_property
    def _null_of(self) -> dict[str, str | None]:
        """For each design that ran at this size, its null. A null has None."""
        ran = set(self.rows["design"])
        return {design: null for design, null in self.record["designs"].items() if design in ran}

    @property
    def nulls(self) -> list[str]:
        return [design for design, null in self._null_of.items() if null is None]

    @property
    def alternatives(self) -> list[str]:
        return [design for design, null in self._null_of.items() if null]

    def situations(self) -> dict[str, list[str]]:
        """The designs of each of the config's situations that ran at this size, if one of them has a relation."""
        listed = self.record.get("config", {}).get("situations", {})
        ran = {
            name: [each for each in designs or [] if each in self._null_of]
            for name, designs in listed.items()
        }
        return {name: designs for name, designs in ran.items() if self.with_relations(designs)}

    def with_relations(self, designs: Iterable[str]) -> list[str]:
        return [design for design in designs if design in self.alternatives]

    def of(self, measure: str) -> pd.DataFrame:
        """A measure of league.csv on all designs, with NaN where a method lacks it."""
        rows = self.rows[self.rows["measure"] == measure]
        table = rows.pivot(index="method", columns="design", values="value")
        return table.reindex(index=list(self.record["methods"]), columns=list(self._null_of)).astype(float)

    @property
    def enough(self) -> bool:
        """Whether the draws give a critical value."""
        return self.record["reps"] * self.record["level"] >= 1

    @property
    def ceiling(self) -> float:
        """The highest rate of false alarms at which a method holds its size."""
        level = self.record["level"]
        return level + SIZE_ERRORS * np.sqrt(level * (1 - level) / self.record["reps"])

    @cached_property
    def fails(self) -> pd.DataFrame:
        """For each design, whether the method raised so often that its other draws say nothing."""
        return self.of("failed") > MOST_FAILED

    @cached_property
    def breaks(self) -> pd.DataFrame:
        """For each null, whether the method breaks its size."""
        rejects_too_often = self.of("rejection_rate") > self.ceiling
        return (rejects_too_often | self.fails)[self.nulls]

    @cached_property
    def usable(self) -> pd.DataFrame:
        """For each alternative, whether the method holds its size on that design's null, and runs on the design itself."""
        holds = self.of("rejection_rate")[self.nulls].notna() & ~self.breaks
        columns = {}
        for design in self.alternatives:
            null = self._null_of[design]
            # The first null stands in for one that does not run at this size.
            columns[design] = holds[null] if null in holds else holds.iloc[:, 0]
        return pd.DataFrame(columns, holds.index, dtype=bool) & ~self.fails[self.alternatives]

    @cached_property
    def power(self) -> pd.DataFrame:
        """The size-adjusted power. A method that gives no statistic has its raw power, and only where it holds its size.

        If the draws are too few for a critical value, that goes for every method.
        """
        raw = self.of("rejection_rate")[self.alternatives].where(self.usable)
        if not self.enough:
            return raw
        return self._where_it_ran("adjusted_rate").fillna(raw)

    def _where_it_ran(self, measure: str) -> pd.DataFrame:
        return self.of(measure).mask(self.fails)[self.alternatives]

    @cached_property
    def mean_power(self) -> pd.Series:
        """The mean of the usable power over all alternatives."""
        return self.values(USABLE_POWER).mean(axis=1, skipna=False)

    def values(self, measure: str) -> pd.DataFrame:
        """`POWER`, `USABLE_POWER` or a measure of league.csv, on the alternatives."""
        if measure == POWER:
            return self.power
        if measure == USABLE_POWER:
            return np.minimum(self.power, self.values("rejection_rate"))
        return self._where_it_ran(measure)

    @cached_property
    def _errors(self) -> dict[tuple[str, str, frozenset[str]], float]:
        rows = self.differences.itertuples()
        return {(row.design, row.measure, frozenset((row.method, row.less))): row.se for row in rows}

    def _error(self, design: str, measure: str, method: str, other: str) -> float:
        """The error of two methods' paired difference, or 0 if the table has none."""
        # Power is an adjusted rate if both methods have one, and otherwise a raw rate.
        candidates = ["adjusted_rate", "rejection_rate"] if measure in (POWER, USABLE_POWER) else [measure]
        for candidate in candidates:
            key = (design, candidate, frozenset((method, other)))
            if key in self._errors:
                return self._errors[key]
        return 0

    def _usable_means(self, designs: list[str], measure: str) -> pd.Series:
        """The mean over these designs, for each method that has a value and holds its size on all of them."""
        values = self.values(measure).where(self.usable)[designs]
        return values.mean(axis=1, skipna=False).dropna()

    def leaders(self, designs: list[str], measure: str, among: Iterable[str] | None = None) -> pd.Series:
        """The mean on these designs of the best method that holds its size, and of those that keep up with it."""
        means = self._usable_means(designs, measure)
        if among is not None:
            means = means[means.index.isin(list(among))]
        ranked = means[means > 0].sort_values(ascending=False, kind="stable")
        ranked = self._keeping_up(ranked, designs, measure)
        if measure == USABLE_POWER:
            # An adjusted rate has a wide error, so a method's raw rate must keep up too.
            ranked = self._keeping_up(ranked, designs, "rejection_rate")
        return ranked

    def _keeping_up(self, ranked: pd.Series, designs: list[str], measure: str) -> pd.Series:
        """The part of ``ranked`` whose mean in this measure is at most `LEAD_ERRORS` errors behind the top of ``ranked``.

        Designs share their nulls' draws, so the error of a mean is taken as the mean of their errors, which bounds it.
        """
        if ranked.empty:
            return ranked
        best = ranked.index[0]
        behind = ranked[best] - self.values(measure).loc[ranked.index, designs].mean(axis=1)
        errors = [
            np.mean([self._error(design, measure, best, method) for design in designs])
            for method in ranked.index
        ]
        return ranked[behind <= LEAD_ERRORS * np.array(errors)]

    def safest(self, designs: list[str]) -> pd.Series:
        """The leaders on these designs, among the powerful methods that break their size on the fewest of them."""
        alternatives = self.with_relations(designs)
        power = self._usable_means(alternatives, USABLE_POWER)
        powerful = power.index[power >= LEAST_POWER_SHARE * power.max()]
        broken = pd.Series(
            {method: len(self.broken_nulls(method, designs)) for method in powerful}, dtype=int
        )
        steadiest = broken.index[broken == broken.min()]
        return self.leaders(alternatives, USABLE_POWER, among=steadiest)

    def broken_nulls(self, method: str, designs: list[str]) -> list[str]:
        return [null for null in self.nulls if null in designs and self.breaks.loc[method, null]]

    def losses(self) -> list[Loss]:
        """Our own tests' losses: first in adjusted power or else in raw, and then in the rank."""
        if not self.enough:
            return []
        losses = []
        for design in self.alternatives:
            loss = self._loss(design, POWER)
            if loss is None:
                loss = self._loss(design, "rejection_rate")
            losses.append(loss)
        losses += [self._loss(design, "rank_right") for design in self.alternatives]
        return [loss for loss in losses if loss is not None]

    def _loss(self, design: str, measure: str) -> Loss | None:
        values = self.values(measure)[design]
        usable = self.usable[design]
        entries = self.record["methods"]
        ours = values.loc[[name for name in entries if is_our_test(entries[name]) and usable[name]]].dropna()
        rivals = values.loc[[name for name in entries if is_rival(entries[name]) and values[name] > 0]]

        def beats(rival: str, our_test: str) -> bool:
            lead = values[rival] - values[our_test]
            return lead > LEAD_ERRORS * self._error(design, measure, rival, our_test)

        best_first = rivals.sort_values(ascending=False, kind="stable").index
        winners = [rival for rival in best_first if all(beats(rival, our_test) for our_test in ours.index)]
        winner = next((rival for rival in winners if usable[rival]), None)
        oversized_winner = None
        if measure == "rank_right" and winners and not usable[winners[0]]:
            oversized_winner = winners[0]
        if winner is None and oversized_winner is None:
            return None
        our_best = None if ours.empty else ours.idxmax()
        return Loss(design, measure, winner, oversized_winner, our_best)
