"""What our own tests share: one fitted null model, one set of its draws, and the doubts about both."""

import math
from functools import cached_property
from typing import Any

import numpy as np

from hdcoint.canonical import regressors
from hdcoint.inference import pvalues, resampling
from hdcoint.panels.faults import row_name
from hdcoint.panels.panel import Panel
from hdcoint.panels.symptoms import growing_steps
from hdcoint.robust.null import bad_ticks, model
from hdcoint.robust.null.model import NullModel
from hdcoint.robust.null.standardise import seasons
from hdcoint.robust.ratios import Stack
from hdcoint.robust.searches import largest_score as panel_test
from hdcoint.robust.searches import scan
from hdcoint.robust.searches.discoveries import Tally
from hdcoint.runtime.console import progress
from hdcoint.text import listing

# From this N²T on, draws are dear. The pilot is then the least, and the draws stop once every search is far from
# significant. That only ever takes a rejection away, so every p-value up to the level stays valid.
COSTLY = 1e8


def costly(panel: Panel) -> bool:
    return panel.n**2 * panel.t >= COSTLY


class Bootstrap:
    """The same draws serve every search that is asked for.

    With ``whole``, ``logs`` has those of the panel's statistics: the data's, and then a row for each draw.
    With ``pairs``, the draws give the scan's ``maxima``, to which ``baskets`` adds a column.
    With ``fdr``, they also count their pairs above each of the data's best.
    """

    def __init__(
        self,
        panel: Panel,
        level: float,
        reps: int,
        rng: np.random.Generator,
        *,
        whole: bool = False,
        pairs: bool = False,
        baskets: bool = False,
        fdr: bool = False,
    ) -> None:
        self.panel, self.level = panel, level
        _check_units(panel)
        near = identities(panel)
        self.fitted = fitted = NullModel(panel.differences)
        self.warnings = (*near, *_doubts(panel, fitted), *pvalues.too_few("bootstrap", reps, level))
        # The pilot comes last in the stream, so the test's draws are the same with the scan as without.
        pilot = scan.pilot(0 if costly(panel) else reps) if pairs else 0
        signs = resampling.packed_signs(reps + pilot, fitted.t, rng)
        self.signs = signs[:reps]
        statistics, maxima = [fitted.whole(fitted.data)] if whole else [], []

        def measure(drawn: Stack) -> dict[str, np.ndarray]:
            found = {}
            if whole:
                found["whole"] = fitted.whole(drawn)
            if pairs:
                found["maxima"] = self.scan.maxima(drawn, multiples := self.scan.pairs(drawn))
            if fdr:
                found["counts"] = self.tally.count(multiples)
            return found

        def take(found: dict[str, np.ndarray]) -> None:
            if whole:
                statistics.append(found["whole"])
            if pairs:
                maxima.append(found["maxima"])
            if fdr:
                self.tally.counts += found["counts"]
            done(len(found["whole" if whole else "maxima"]))

        def hopeless() -> bool:
            found = [panel_test.pvalue(np.log(np.concatenate(statistics)))] if whole else []
            if pairs:
                best = self.scan.maxima(fitted.data, self.scan.observed[None])
                found += list(resampling.pvalue((np.concatenate(maxima) >= best).sum(axis=0), self.reps))
            return min(found) > level + panel_test.margin(level, self.reps + 1)

        with progress(len(signs), "Bootstrap") as done:
            if pairs:
                self.scan = scan.Scan(fitted, signs[reps:], done, baskets)
            if fdr:
                self.tally = Tally(self.scan.observed)
            self.reps = 0
            least = max(59, math.ceil(3 / level) - 1)  # so that the level has a critical value
            for part in panel_test.parts(self.signs, least) if costly(panel) and not fdr else [self.signs]:
                fitted.measure_draws(measure, part, take)
                self.reps += len(part)
                if self.reps < reps and hopeless():
                    break
        self.notes = fitted.standardised.notes()
        if self.reps < reps:
            self.notes.append(
                f"It stopped after {self.reps} of {reps:,} draws, as nothing was near significance."
            )
        if whole:
            self.logs = np.log(np.concatenate(statistics))
        if pairs:
            self.maxima = np.concatenate(maxima)
            self.critical = resampling.critical_values(self.maxima, level)
            self.findings = self.scan.findings(self.critical, level)

    def familywise(self, multiples: np.ndarray, column: int) -> np.ndarray:
        """The p-values of some of the data's multiples, against a column of ``maxima``."""
        below = np.searchsorted(np.sort(self.maxima[:, column]), multiples)
        return resampling.pvalue(self.reps - below, self.reps)

    def common(self, *notes: str) -> dict[str, Any]:
        """The fields that all our results have."""
        panel = self.panel
        return {
            "N": panel.n,
            "T": panel.t,
            "level": self.level,
            "reps": self.reps,
            "names": panel.names,
            "notes": (*self.notes, *notes),
            "warnings": self.warnings,
        }

    @cached_property
    def detrended(self) -> tuple[np.ndarray, np.ndarray]:
        """The changes and the levels less seasons and trend. The null model's weights and filters would blur a spread."""
        differences, period = self.fitted.differences, self.fitted.standardised.period
        changes = regressors.less(seasons(np.ones(len(differences)), period), differences)
        return changes, regressors.detrend(np.pad(changes.cumsum(axis=0), ((1, 0), (0, 0))))


def _check_units(panel: Panel) -> None:
    """A hedge ratio must be a number that a float can hold."""
    if np.ptp(np.log10(panel.scale)) > 280:
        large, small = (
            f"{panel.names[j]} is near {panel.scale[j]:.0e}"
            for j in (panel.scale.argmax(), panel.scale.argmin())
        )
        raise ValueError(f"{large} and {small}, so their weights in a spread would overflow. Rescale them.")


def identities(panel: Panel) -> list[str]:
    """Refuse an exact identity, and warn of a near one. In a wide panel, only those within a pair can be told."""
    if panel.n > model.most_series(panel.t):
        return panel.near_identical_pairs
    panel.decomposed(1)
    return panel.near_identity


def _bad_ticks(panel: Panel) -> list[str]:
    found = [
        f"{panel.names[column]} (row {row_name(panel.dates, row)})"
        for row, column in zip(*bad_ticks.find(panel.differences), strict=True)
    ]
    advice = "It would pass for mean reversion, so the robust test and the scan interpolate that row."
    return [f"One value jumps far away and straight back in {listing(found)}. {advice}"] if found else []


def symptoms(panel: Panel) -> list[str]:
    """The doubts that need no model."""
    return panel.not_prices + _bad_ticks(panel) + growing_steps(panel.values)


def _doubts(panel: Panel, fitted: NullModel) -> list[str]:
    found = symptoms(panel)
    if fitted.standardised.period == 1:
        found += panel.like_returns
    if fitted.root <= model.PERSISTENT:
        return found
    return [
        *found,
        f"The differences of some series are themselves close to a random walk, or explosive: their fitted filter has a root of "
        f"{fitted.root:.3f}, and is held below 1. The p-values are rough. If the series grow exponentially, take "
        "logarithms; if they are integrated twice, pass their differences.",
    ]
