"""Notes on spreads that revert about one level up to some date, and about another after it."""

from collections.abc import Sequence

import numpy as np

from hdcoint.panels.faults import row_name
from hdcoint.robust import spreads
from hdcoint.robust.bootstrap import Bootstrap

# A step is named if it multiplies the variance ratio by GAIN, and brings it to CLEAR times what a pair needs.
GAIN, CLEAR = 2.0, 3.0
# The best pairs are searched, up to so many values in all.
MOST_VALUES = 10**6


def in_pairs(bootstrap: Bootstrap, best: np.ndarray) -> list[str]:
    """``best`` are positions in the table of pairs, best first."""
    panel, findings = bootstrap.panel, bootstrap.findings
    members = np.column_stack(np.divmod(best[: 10 + MOST_VALUES // panel.t], panel.n))
    names = [f"{panel.names[i]} and {panel.names[j]}" for i, j in members]
    return notes(
        bootstrap, bootstrap.detrended[1].T[members].mT, names, CLEAR * bootstrap.scan.reach(findings)
    )


def notes(bootstrap: Bootstrap, levels: np.ndarray, names: Sequence[str], least: float = 0) -> list[str]:
    """``levels`` is a stack of the detrended series behind each spread. ``least`` is the ratio that it must reach."""
    if not len(levels):
        return []
    rows, plain, shifted = spreads.shifts(levels)
    found = [
        f"{names[i]} (at row {row_name(bootstrap.panel.dates, rows[i])})"
        for i in np.argsort(-shifted)
        if shifted[i] > max(GAIN * plain[i], least)
    ]
    advice = "A shift hides a relation and lengthens its half-life, so test the dates on each side apart."
    more = f", and in {len(found) - 2:,} more" if found[2:] else ""
    return (
        [f"There is a level shift in the spread of {', and of '.join(found[:2])}{more}. {advice}"]
        if found
        else []
    )
