"""One p-value for several statistics: each is standardised, and the largest score decides (docs/robust.md, "The panel test").

``logs`` has the logarithms of the statistics, a column each. Its first row is the data's, and each other row a draw's.
"""

from collections.abc import Callable

import numpy as np

from hdcoint.robust.constants import FAR_BEYOND, LOOKS, SETTLED_ERRORS
from hdcoint.robust.null.model import NullModel
from hdcoint.robust.ratios import Stack


def scores(logs: np.ndarray) -> np.ndarray:
    """Each column in standard deviations from its mean. The data's row counts like any draw's."""
    return (logs - logs.mean(axis=0)) / (logs.std(axis=0) + 1e-300)


def pvalue(logs: np.ndarray) -> float:
    """The share of the rows whose largest score reaches the data's. It allows for the choice among the columns."""
    largest = scores(logs).max(axis=1)
    return float((largest >= largest[0]).mean())


def margin(level: float, rows: int) -> float:
    """How far from the level a p-value must be for more draws to be unlikely to change its verdict."""
    standard_error = (level * (1 - level) / rows) ** 0.5
    return SETTLED_ERRORS * standard_error + 1 / rows


def far_beyond(logs: np.ndarray) -> bool:
    """Whether some statistic of the data is so far above the draws that no further one is likely to reach it."""
    drawn = logs[1:]
    return bool((logs[0] > drawn.mean(axis=0) + FAR_BEYOND * drawn.std(axis=0)).any())


def until_settled(
    fitted: NullModel,
    signs: np.ndarray,
    level: float,
    measure: Callable[[Stack], np.ndarray],
    *,
    hurried: bool = False,
) -> np.ndarray:
    """The ``logs`` of the measure, with only as many draws as it takes to tell the p-value from the level.

    With ``hurried``, a clear rejection ends them too, which leaves the p-value coarse.
    """
    statistics = [measure(fitted.data)]
    for part in np.split(signs, [look for look in LOOKS if look < len(signs)]):
        fitted.measure_draws(measure, part, statistics.append)
        logs = np.log(np.concatenate(statistics))
        found = pvalue(logs)
        if abs(found - level) > margin(level, len(logs)):
            break
        if hurried and found <= level and far_beyond(logs):
            break
    return logs
