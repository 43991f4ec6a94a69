"""Name the series that are at fault."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from hdcoint.text import listing


class SeriesError(ValueError):
    """Some series keep a panel from running. Whoever can offer a better remedy takes the ``reason`` alone."""

    def __init__(self, reason: str, remedy: str = "", series: Sequence[str] = ()) -> None:
        super().__init__(f"{reason} {remedy}".strip())
        self.reason, self.series = reason, list(series)


def row_name(dates: pd.Index, position: Any) -> str:
    return str(dates[position]).removesuffix(" 00:00:00")


def dropping(series: Sequence[str], rows: int, n: int) -> str:
    left = n - len(series)
    return f"Drop {listing(series, len(series))}, which leaves N = {left} and T = {rows - 1}." if left else ""


def refuse_cells(frame: pd.DataFrame, bad: np.ndarray, problem: str, remedy: str) -> None:
    if bad.any():
        first = row_name(frame.index, bad.any(axis=1).argmax())
        names = list(frame.columns[bad.any(axis=0)])
        raise SeriesError(f"{problem} in {listing(names, 40)}, first in row {first}.", remedy, names)


def dependent(factor: np.ndarray, bounds: np.ndarray, labels: Sequence[str]) -> list[list[str]]:
    """Each column of a triangular factor whose pivot is within bounds, after those that span it."""
    small = abs(factor.diagonal()) <= bounds
    groups: dict[str, list[str]] = {}
    for j in np.flatnonzero(small).tolist():
        if labels[j] not in groups:
            others = np.flatnonzero(~small[:j])
            shares = abs(np.linalg.solve(factor[np.ix_(others, others)], factor[others, j]))
            shares *= np.linalg.norm(factor[:, others], axis=0)
            involved = [labels[i] for i in others[shares > 30 * bounds[j]].tolist() if labels[i] != labels[j]]
            groups[labels[j]] = [*dict.fromkeys(involved), labels[j]]
    return list(groups.values())
