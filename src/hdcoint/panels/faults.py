"""Name the series that are at fault."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from hdcoint.text import listing

# A message names at most this many faulty series, and counts the rest. A judgement.
MOST_NAMED = 40
# A column is part of a linear combination when its term is this many times the size of the residual's bound.
# A judgement.
LEAST_TERM = 30


class SeriesError(ValueError):
    """Some series keep a panel from running. Whoever can offer a better remedy takes the ``reason`` alone."""

    def __init__(self, reason: str, remedy: str = "", series: Sequence[str] = ()) -> None:
        super().__init__(f"{reason} {remedy}".strip())
        self.reason = reason
        self.series = list(series)


class ShortenedSampleError(ValueError):
    """A panel has too few dates, and the message already says how the reading shortened it."""


def row_name(dates: pd.Index, position: Any) -> str:
    return str(dates[position]).removesuffix(" 00:00:00")


def dropping(series: Sequence[str], rows: int, n: int) -> str:
    """The advice to drop these series, or nothing if that would leave none."""
    left = n - len(series)
    if not left:
        return ""
    return f"Drop {listing(series, most=None)}, which leaves N = {left} and T = {rows - 1}."


def refuse_cells(frame: pd.DataFrame, bad: np.ndarray, problem: str, remedy: str) -> None:
    if bad.any():
        first = row_name(frame.index, bad.any(axis=1).argmax())
        names = list(frame.columns[bad.any(axis=0)])
        raise SeriesError(f"{problem} in {listing(names, MOST_NAMED)}, first in row {first}.", remedy, names)


def dependent(factor: np.ndarray, bounds: np.ndarray, labels: Sequence[str]) -> list[list[str]]:
    """The groups of collinear columns of a triangular factor, by their labels, which may repeat.

    A group ends with a column whose pivot is within its bound. Before it come the columns that span it.
    """
    small = abs(factor.diagonal()) <= bounds
    groups: dict[str, list[str]] = {}
    for column in np.flatnonzero(small).tolist():
        label = labels[column]
        if label in groups:
            continue
        earlier = np.flatnonzero(~small[:column])
        weights = np.linalg.solve(factor[np.ix_(earlier, earlier)], factor[earlier, column])
        terms = abs(weights) * np.linalg.norm(factor[:, earlier], axis=0)
        spanning = earlier[terms > LEAST_TERM * bounds[column]].tolist()
        others = dict.fromkeys(labels[other] for other in spanning if labels[other] != label)
        groups[label] = [*others, label]
    return list(groups.values())
