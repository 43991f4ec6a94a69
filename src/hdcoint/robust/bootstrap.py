"""What our own tests share: one fitted null model, and one set of its draws for every search that is asked for."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from hdcoint.canonical import regressors
from hdcoint.inference import pvalues, resampling
from hdcoint.panels.panel import Panel
from hdcoint.robust import doubts
from hdcoint.robust.constants import COSTLY, LEAST_BEFORE_STOP, LEAST_PILOT, TAIL_BEFORE_STOP
from hdcoint.robust.null import seasons
from hdcoint.robust.null.model import NullModel
from hdcoint.robust.ratios import Stack
from hdcoint.robust.searches import largest_score
from hdcoint.robust.searches.discoveries import Tally
from hdcoint.robust.searches.scan import Findings, Scan, pilot_size
from hdcoint.runtime.console import progress


@dataclass(frozen=True, kw_only=True)
class Scanned:
    """What the draws say of the scan."""

    scan: Scan
    maxima: np.ndarray  # a row of `Scan.maxima` for each draw
    critical: np.ndarray  # the critical value of each of those columns
    findings: Findings
    tally: Tally | None  # for the false discovery rate, if that is controlled

    def familywise(self, multiples: np.ndarray, column: int) -> np.ndarray:
        """The p-values of some of the data's multiples, against a column of ``maxima``."""
        reps = len(self.maxima)
        below = np.searchsorted(np.sort(self.maxima[:, column]), multiples)
        return resampling.pvalue(reps - below, reps)


@dataclass(frozen=True, kw_only=True)
class Bootstrap:
    """The outcome of `run`, from which each of our tests makes its result."""

    panel: Panel
    level: float
    fitted: NullModel
    signs: np.ndarray  # of the draws that were asked for
    reps: int  # how many of them were made
    logs: (
        np.ndarray
    )  # of the panel test's statistics, as `largest_score` takes them. It is empty without that test
    scanned: Scanned | None
    notes: tuple[str, ...]
    warnings: tuple[str, ...]

    def result_fields(self, *notes: str) -> dict[str, Any]:
        """The fields that all our results have."""
        return {
            "N": self.panel.n,
            "T": self.panel.t,
            "level": self.level,
            "reps": self.reps,
            "names": self.panel.names,
            "notes": (*self.notes, *notes),
            "warnings": self.warnings,
        }

    @cached_property
    def detrended(self) -> tuple[np.ndarray, np.ndarray]:
        """The changes and the levels less seasons and trend. The null model's weights and filters would blur a spread."""
        differences = self.fitted.differences
        dummies = seasons.dummies(np.ones(len(differences)), self.fitted.standardised.period)
        changes = regressors.less(dummies, differences)
        levels = np.pad(changes.cumsum(axis=0), ((1, 0), (0, 0)))
        return changes, regressors.detrend(levels)


def costly(panel: Panel) -> bool:
    return panel.n**2 * panel.t >= COSTLY


def run(
    panel: Panel,
    level: float,
    reps: int,
    rng: np.random.Generator,
    *,
    panel_test: bool = False,
    pairs: bool = False,
    baskets: bool = False,
    fdr: bool = False,
) -> Bootstrap:
    """Fit the null model, and measure its draws for the panel test, for the scan of pairs, or for both.

    ``baskets`` adds the triples to that scan, and ``fdr`` the tally for its false discovery rate.
    """
    doubts.check_units(panel)
    warnings = [*doubts.identities(panel)]
    fitted = NullModel(panel.differences)
    warnings += doubts.of_data(panel)
    warnings += doubts.of_model(panel, fitted)
    warnings += pvalues.too_few("bootstrap", reps, level)

    pilot = 0
    if pairs:
        pilot = LEAST_PILOT if costly(panel) else pilot_size(reps)
    # The pilot comes last in the stream, so the panel test's draws are the same with the scan as without.
    signs, pilot_signs = np.split(resampling.packed_signs(reps + pilot, fitted.t, rng), [reps])

    with progress(reps + pilot, "Bootstrap") as done:
        scan = Scan(fitted, pilot_signs, done, baskets) if pairs else None
        draws = _Draws(fitted, panel_test, scan, fdr, done)
        if costly(panel) and not fdr:
            draws.make_until_hopeless(signs, level)
        else:
            draws.make(signs)

    notes = fitted.standardised.notes()
    if draws.count < reps:
        notes.append(f"It stopped after {draws.count} of {reps:,} draws, as nothing was near significance.")
    return Bootstrap(
        panel=panel,
        level=level,
        fitted=fitted,
        signs=signs,
        reps=draws.count,
        logs=draws.logs(),
        scanned=draws.scanned(level),
        notes=tuple(notes),
        warnings=tuple(warnings),
    )


class _Draws:
    """The draws that have been made so far, as each search measures them."""

    def __init__(
        self, fitted: NullModel, panel_test: bool, scan: Scan | None, fdr: bool, done: Callable[[int], object]
    ) -> None:
        self.count = 0
        self._fitted = fitted
        self._panel_test = panel_test
        self._scan = scan
        self._tally = Tally(scan.observed) if scan is not None and fdr else None
        self._done = done
        self._statistics = [fitted.statistics(fitted.data)] if panel_test else []
        self._maxima: list[np.ndarray] = []

    def make(self, signs: np.ndarray) -> None:
        self._fitted.measure_draws(self._measure, signs, self._add)

    def make_until_hopeless(self, signs: np.ndarray, level: float) -> None:
        """Stop once every search is far from significant.

        Stopping only ever takes a rejection away, so every p-value up to the level stays valid.
        """
        least = max(LEAST_BEFORE_STOP, math.ceil(TAIL_BEFORE_STOP / level) - 1)
        *early_parts, last_part = largest_score.between_looks(signs, least)
        for part in early_parts:
            self.make(part)
            if self._least_pvalue() > level + largest_score.margin(level, self.count + 1):
                return
        self.make(last_part)

    def _measure(self, drawn: Stack) -> tuple[int, dict[str, np.ndarray]]:
        """This runs on any thread, so it changes nothing."""
        measured = {}
        if self._panel_test:
            measured["statistics"] = self._fitted.statistics(drawn)
        if self._scan is not None:
            multiples = self._scan.pairs(drawn)
            measured["maxima"] = self._scan.maxima(drawn, multiples)
            if self._tally is not None:
                measured["counts"] = self._tally.count(multiples)
        return len(drawn.changes), measured

    def _add(self, stack: tuple[int, dict[str, np.ndarray]]) -> None:
        count, measured = stack
        if self._panel_test:
            self._statistics.append(measured["statistics"])
        if self._scan is not None:
            self._maxima.append(measured["maxima"])
        if self._tally is not None:
            self._tally.counts += measured["counts"]
        self.count += count
        self._done(count)

    def _least_pvalue(self) -> float:
        found = []
        if self._panel_test:
            found.append(largest_score.pvalue(self.logs()))
        if self._scan is not None:
            reached = np.concatenate(self._maxima) >= self._scan.observed_maxima()
            found.extend(resampling.pvalue(reached.sum(axis=0), self.count))
        return min(found)

    def logs(self) -> np.ndarray:
        if not self._panel_test:
            return np.empty((0, 0))
        return np.log(np.concatenate(self._statistics))

    def scanned(self, level: float) -> Scanned | None:
        if self._scan is None:
            return None
        maxima = np.concatenate(self._maxima)
        critical = resampling.critical_values(maxima, level)
        findings = self._scan.findings(critical, level)
        return Scanned(
            scan=self._scan, maxima=maxima, critical=critical, findings=findings, tally=self._tally
        )
