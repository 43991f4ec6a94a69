"""The whole panel's test: its two statistics on the data and on the draws, and the larger of them."""

from collections.abc import Callable

import numpy as np

from hdcoint.robust.null.model import NullModel
from hdcoint.robust.ratios import Stack

# A test that may stop early looks at its p-value after these many draws.
LOOKS = (8, 19, 59, 199, 399)


def scores(logs: np.ndarray) -> np.ndarray:
    """Each column in standard deviations. The first row is the data's, and counts like any draw's."""
    return (logs - logs.mean(axis=0)) / (logs.std(axis=0) + 1e-300)


def pvalue(logs: np.ndarray) -> float:
    """That of the largest score in the first row, which allows for the choice among the columns."""
    largest = scores(logs).max(axis=1)
    return float((largest >= largest[0]).mean())


def margin(level: float, draws: int) -> float:
    """How far from the level a p-value must be for more draws to be unlikely to change its verdict."""
    return 3 * (level * (1 - level) / draws) ** 0.5 + 1 / draws


def parts(signs: np.ndarray, least: int = 0) -> list[np.ndarray]:
    """The draws between the looks."""
    return np.split(signs, [look for look in LOOKS if least <= look < len(signs)])


def until_settled(
    fitted: NullModel, signs: np.ndarray, level: float, measure: Callable[[Stack], np.ndarray]
) -> np.ndarray:
    """The logs of the data's statistics and the draws', until `pvalue` is 3 standard errors from the level."""
    found = [measure(fitted.data)]
    for part in parts(signs):
        fitted.measure_draws(measure, part, found.append)
        logs = np.log(np.concatenate(found))
        if abs(pvalue(logs) - level) > margin(level, len(logs)):
            break
    return logs
