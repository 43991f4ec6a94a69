"""The count of trends on rolling windows, which shows how far it depends on the dates."""

from typing import Any

import numpy as np

from hdcoint.inference import arguments
from hdcoint.panels.faults import row_name
from hdcoint.panels.panel import Panel
from hdcoint.robust import bootstrap, rank
from hdcoint.robust.pairs import admit

# The numbers here only shape a picture, and are judgements.
WINDOWS = 7
# A window has half the rows, or else at least this many for each series, and this many in all.
ROWS_PER_SERIES = 5
LEAST_ROWS = 60
# There are no windows if one would have over this share of the rows.
MOST_SHARE = 0.9
# The test of a window makes a fifth of the whole panel's draws, which is 199 of 999. But at least LEAST_TAIL of
# them lie beyond its critical value, and at most MOST_TAIL.
DRAWS_SHARE = 1 / 5
LEAST_TAIL = 2
MOST_TAIL = 10


def counts(panel: Panel, level: float, reps: int, seed: int, deterministic: str) -> list[dict[str, Any]]:
    """Each window's first and last row, by number and by name, and its count. That is None if the window is refused."""
    rows = panel.t + 1
    length = max(rows // 2, ROWS_PER_SERIES * panel.n, LEAST_ROWS)
    if length > MOST_SHARE * rows:
        return []
    tail = np.clip(DRAWS_SHARE * (reps + 1) * level, LEAST_TAIL, MOST_TAIL)
    reps = min(reps, round(tail / level) - 1)
    found = []
    for first in np.linspace(0, rows - length, WINDOWS).round().astype(int).tolist():
        last = first + length - 1
        window: dict[str, Any] = {"first_row": first, "last_row": last}
        window |= {"start": row_name(panel.dates, first), "end": row_name(panel.dates, last)}
        found.append(
            window | {"trends": _count(panel, slice(first, last + 1), level, reps, seed, deterministic)}
        )
    return found


def _count(panel: Panel, rows: slice, level: float, reps: int, seed: int, deterministic: str) -> int | None:
    try:
        window = admit(panel.frame().iloc[rows])
    except ValueError:  # A series may stand still in a window, or copy another.
        return None
    draws = bootstrap.run(window, level, reps, arguments.generator(seed), deterministic, panel_test=True)
    return window.n - rank.counted_span(draws).shape[1]
