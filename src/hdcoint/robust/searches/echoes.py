"""False finds that a true relation causes.

A series that is tied to another is a random walk plus that spread. The spread makes it look like mean reversion
beside any third series, and no draw has it. So a find that shares a series with a better one must pass one more test.
"""

import numpy as np
import scipy

from hdcoint.robust import ratios
from hdcoint.robust.null.stationary import dickey_fuller
from hdcoint.robust.ratios import Stack

# Only so many of the best finds are tested.
MOST_TESTED = 1000


def among(data: Stack, finds: np.ndarray, level: float, pairs: np.ndarray | None = None) -> np.ndarray:
    """Which of the finds are echoes. They are rows of columns, best first, and any ``pairs`` count as better still."""
    changes, levels = data.changes[0], data.levels[0]
    (t, n), groups = changes.shape, [finds[:MOST_TESTED]] if pairs is None else [pairs, finds[:MOST_TESTED]]

    def spread(members: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        weights = ratios.spreads(changes, levels, members[None])[0]
        return changes[:, members] @ weights[:, None], levels[:, members] @ weights[:, None]

    # Near Engle and Granger's critical value, and a little above it for the search.
    bound = 2.05 + 0.35 * finds.shape[1] + 0.75 * scipy.special.ndtri(1 - level)
    rows, order = [row for group in groups for row in group], min(int(8 * (t / 100) ** 0.25), t // 8)
    echo, best, first = np.zeros(len(finds), bool), np.full(n, len(rows)), len(rows) - len(groups[-1])
    for at, members in enumerate(rows):
        if at >= first and (better := best[members].min()) < at:
            own = spread(members)
            # Many lags take up the better spread's noise, and so does that spread itself.
            if (
                dickey_fuller(*own, order)[0] < bound + 0.5
                and dickey_fuller(*own, 1, spread(rows[better])[1])[0] < bound
            ):
                echo[at - first] = True
                continue
        best[members] = np.minimum(best[members], at)
    return echo
