"""What the robust test and the scan share: one fitted null model, one set of its draws, and the doubts about both."""

from functools import partial

import numpy as np

from hdcoint.inference import pvalues, resampling
from hdcoint.panels import symptoms
from hdcoint.panels.faults import listing, row_name
from hdcoint.panels.panel import Panel
from hdcoint.robust import bad_ticks, model, scan
from hdcoint.robust.model import NullModel
from hdcoint.runtime import parallel
from hdcoint.runtime.console import progress


class Bootstrap:
    """With ``whole``, the draws give the whole-panel ``ratios``; with ``pairs``, the scan's ``maxima``."""

    def __init__(
        self, panel: Panel, level: float, reps: int, rng: np.random.Generator, *, whole: bool, pairs: bool
    ) -> None:
        self.panel, self.level, self.reps = panel, level, reps
        near = identities(panel)
        self.fitted = fitted = NullModel(panel.differences)
        self.warnings = (*near, *_doubts(panel, fitted), *pvalues.too_few("bootstrap", reps, level))
        # The pilot comes last in the stream, so the test's draws are the same with the scan as without.
        signs = resampling.signs(reps + scan.pilot(reps) if pairs else reps, fitted.t, rng)
        with progress(len(signs), "Bootstrap") as done:
            if pairs:
                self.scan = scan.Scan(fitted, signs[reps:], done)
            found: list[tuple[np.ndarray, np.ndarray]] = []

            def measure(stack: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
                drawn, none = fitted.draw(stack), np.empty((len(stack), 0))
                return fitted.ratio(drawn) if whole else none, self.scan.maxima(drawn) if pairs else none

            def take(measured: tuple[np.ndarray, np.ndarray]) -> None:
                found.append(measured)
                done(len(measured[0]))

            parallel.spread(
                (partial(measure, stack) for stack in fitted.stacks(signs[:reps])), take, fitted.bytes
            )
        self.ratios, self.maxima = map(np.concatenate, zip(*found, strict=True))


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


def _doubts(panel: Panel, fitted: NullModel) -> list[str]:
    found = panel.not_prices + _bad_ticks(panel) + symptoms.growing_steps(panel.values)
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
