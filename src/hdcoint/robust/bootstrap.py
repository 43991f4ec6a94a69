"""What our own tests share: one fitted null model, and one set of its draws for every search that is asked for."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from hdcoint.canonical import regressors
from hdcoint.inference import arguments, pvalues, resampling
from hdcoint.inference.results import Result
from hdcoint.panels import spacing
from hdcoint.panels.panel import Panel
from hdcoint.robust import doubts
from hdcoint.robust.constants import (
    COSTLY,
    LEAST_BEFORE_REJECTION,
    LEAST_BEFORE_STOP,
    LEAST_PILOT,
    LOOKS,
    TAIL_BEFORE_REJECTION,
    TAIL_BEFORE_STOP,
)
from hdcoint.robust.null import bad_ticks, model
from hdcoint.robust.null.model import NullModel
from hdcoint.robust.null.standardise import DETERMINISTIC
from hdcoint.robust.ratios import Stack
from hdcoint.robust.searches import largest_score
from hdcoint.robust.searches.discoveries import Tally
from hdcoint.robust.searches.scan import PAIR, Findings, Scan, pilot_size
from hdcoint.runtime.console import progress
from hdcoint.runtime.option_names import option


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class BootstrapResult(Result):
    """The base of our results."""

    reps: int
    deterministic: str
    unit: str  # the step between two rows, in which half-lives are given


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
    deterministic: str
    fitted: NullModel
    # The signs of the draws that were made.
    signs: np.ndarray
    # The logs of the panel test's statistics, as `largest_score` takes them. They are empty without that test.
    logs: np.ndarray
    scanned: Scanned | None
    notes: tuple[str, ...]
    warnings: tuple[str, ...]

    @property
    def reps(self) -> int:
        return len(self.signs)

    def result_fields(self, *notes: str) -> dict[str, Any]:
        """The fields that all our results have."""
        return {
            "N": self.panel.n,
            "T": self.panel.t,
            "level": self.level,
            "reps": self.reps,
            "deterministic": self.deterministic,
            "unit": self.panel.spacing.unit,
            "names": self.panel.names,
            "notes": tuple(dict.fromkeys((*self.notes, *notes))),
            "warnings": self.warnings,
        }

    def refit(self, vectors: np.ndarray) -> NullModel:
        """A null model of some combinations of the panel's series, which are the columns."""
        return model.fit(self._bridged @ vectors, self.panel.spacing.places, self.deterministic)

    @cached_property
    def of_slow_waves(self) -> NullModel:
        """The model, with any momentum left in the data. A filter of it would distort the slow waves."""
        if not self.fitted.standardised.momentum:
            return self.fitted
        return model.fit(
            self.panel.differences, self.panel.spacing.places, self.deterministic, keep_momentum=True
        )

    @cached_property
    def _bridged(self) -> np.ndarray:
        return bad_ticks.bridged(self.panel.differences)

    @cached_property
    def detrended(self) -> tuple[np.ndarray, np.ndarray]:
        """The changes and the levels, less seasons and less their trend or mean.

        Spreads are described from these, as the null model's weights and filters would blur them.
        """
        dummies = spacing.seasonal_dummies(self.panel.spacing.places, self.fitted.standardised.period)[1:]
        patterns = np.linalg.lstsq(regressors.demean(dummies), self._bridged)[0]
        changes = self._bridged - dummies @ patterns
        levels = np.pad(changes.cumsum(axis=0), ((1, 0), (0, 0)))
        about = regressors.detrend if self.deterministic == "trend" else regressors.demean
        return regressors.demean(changes), about(levels)

    @cached_property
    def lines(self) -> np.ndarray:
        """Each series' intercept, and below it its slope by the row. About a constant, the slopes are 0."""
        levels = np.vstack([self.panel.values[0], self._bridged]).cumsum(axis=0)
        if self.deterministic == "constant":
            return np.vstack([levels.mean(axis=0), np.zeros(self.panel.n)])
        return np.polyfit(np.arange(len(levels)), levels, 1)[::-1]


def checked(level: Any, reps: Any, seed: Any, deterministic: Any) -> dict[str, Any]:
    """The arguments of `run` that all our public functions take, or a refusal of the one that is wrong."""
    arguments.choice("deterministic", deterministic, DETERMINISTIC)
    return {
        "level": arguments.level(level),
        "reps": arguments.count("reps", reps),
        "rng": arguments.generator(seed),
        "deterministic": deterministic,
    }


def costly(n: int, t: int) -> bool:
    return n**2 * t >= COSTLY


def run(
    panel: Panel,
    level: float,
    reps: int,
    rng: np.random.Generator,
    deterministic: str,
    *,
    panel_test: bool = False,
    pairs: bool = False,
    baskets: bool = False,
    fdr: bool = False,
    candidates: np.ndarray | None = None,
    hurried: bool = False,
) -> Bootstrap:
    """Fit the null model, and measure its draws for the panel test, for the scan of pairs, or for both.

    ``baskets`` adds the triples to that scan, and ``fdr`` the tally for its false discovery rate. ``candidates`` has the
    columns of a pair in each row, if only those count. With ``hurried``, costly draws also stop at a clear rejection.
    """
    doubts.check_units(panel)
    warnings = [*doubts.identities(panel)]
    fitted = model.fit(panel.differences, panel.spacing.places, deterministic)
    warnings += doubts.of_data(panel)
    warnings += doubts.of_model(panel, fitted)
    warnings += pvalues.too_few("bootstrap", reps, level)

    pilot = 0
    if pairs:
        pilot = LEAST_PILOT if costly(panel.n, panel.t) else pilot_size(reps)
    # The pilot comes last in the stream, so the panel test's draws are the same with the scan as without.
    signs, pilot_signs = np.split(resampling.packed_signs(reps + pilot, fitted.t, rng), [reps])

    with progress(reps + pilot, "Bootstrap") as done:
        scan = Scan(fitted, pilot_signs, done, baskets, candidates) if pairs else None
        draws = _Draws(fitted, panel_test, scan, fdr, done)
        reason = ""
        if costly(panel.n, panel.t) and not fdr:
            reason = draws.make_until_settled(signs, level, hurried)
        else:
            draws.make(signs)

    notes = fitted.standardised.notes()
    if fitted.standardised.period > 1:
        notes += spacing.gap_notes(panel.dates, panel.spacing.places)
    if reason:
        notes.append(f"The bootstrap stopped after {draws.count} of {reps:,} draws, as {reason}.")
    return Bootstrap(
        panel=panel,
        level=level,
        deterministic=deterministic,
        fitted=fitted,
        signs=signs[: draws.count],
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

    def make_until_settled(self, signs: np.ndarray, level: float, hurried: bool) -> str:
        """Make draws until more would not change the verdict. Return the reason for an early stop, or no text.

        docs/robust.md, "The verdict of check", says why the p-values stay valid.
        """
        least = max(LEAST_BEFORE_STOP, math.ceil(TAIL_BEFORE_STOP / level) - 1)
        looks = {look for look in LOOKS if look >= least}
        if hurried:
            looks.add(max(LEAST_BEFORE_REJECTION, math.ceil(TAIL_BEFORE_REJECTION / level) - 1))
        for look in sorted(look for look in looks if look < len(signs)):
            self.make(signs[self.count : look])
            if hurried and self._clearly_rejects(level):
                return (
                    f"the best find lay far beyond them all. So no p-value is below 1/{look + 1}. "
                    f"For finer ones, set {option('reps')}"
                )
            if look >= least and self._least_pvalue() > level + largest_score.margin(level, look + 1):
                return "nothing was near significance"
        self.make(signs[self.count :])
        return ""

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

    def _clearly_rejects(self, level: float) -> bool:
        """Whether the panel test, or the best pair that is left without the stationary series, is far beyond the draws."""
        if self._panel_test and largest_score.far_beyond(self.logs()):
            return True
        scanned = self.scanned(level)
        if scanned is None or not scanned.findings.table.any():
            return False
        best_pairs = np.append(scanned.findings.table.max(), scanned.maxima[:, PAIR])
        return largest_score.far_beyond(np.log(best_pairs)[:, None])

    def logs(self) -> np.ndarray:
        if not self._panel_test:
            return np.empty((0, 0))
        return np.log(np.concatenate(self._statistics))

    def scanned(self, level: float) -> Scanned | None:
        if self._scan is None:
            return None
        maxima = np.concatenate(self._maxima)
        critical = resampling.critical_values(maxima, level)
        least = critical[PAIR]
        if self._tally is not None:
            least = min(least, self._tally.bound(self.count, level))
        findings = self._scan.findings(critical, least)
        return Scanned(
            scan=self._scan, maxima=maxima, critical=critical, findings=findings, tally=self._tally
        )
