"""The candidates that a user names for the scan of pairs."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd

from hdcoint.panels.frames import only_series
from hdcoint.reading.table import as_data_frame
from hdcoint.text import listing, unknown

FORM = 'candidates must be a list of pairs of names, such as [("a", "b")]'


def select(data: Any, candidates: Any) -> tuple[pd.DataFrame, np.ndarray]:
    """The series that the candidates name, and the columns of each pair among those."""
    frame = only_series(as_data_frame(data, "data"))
    names = [str(label) for label in frame.columns]
    # A series may be called by its label, which need not be text, or by the name that results give it.
    columns: dict[Any, int] = {name: column for column, name in enumerate(names)}
    columns |= {label: column for column, label in enumerate(frame.columns)}
    if isinstance(data, np.ndarray):  # An array has no labels but the positions of its columns.
        columns |= {column: column for column in range(len(names))}

    pairs = np.array([[_column(name, columns, names) for name in pair] for pair in _pairs(candidates)])
    for first, second in pairs:
        if first == second:
            raise ValueError(f"A candidate pairs {names[first]} with itself.")
    for column in np.unique(pairs):
        if names.count(names[column]) > 1:
            raise ValueError(f"A candidate names {names[column]}, but several series have that name.")
    used, among_used = np.unique(pairs, return_inverse=True)
    return frame.iloc[:, used], among_used.reshape(-1, 2)


def _pairs(candidates: Any) -> list[tuple[Any, ...]]:
    def items(value: Any) -> tuple[Any, ...]:
        if isinstance(value, str) or not isinstance(value, Iterable):
            raise ValueError(f"{FORM}, but it has {value!r}.")
        return tuple(value)

    if isinstance(candidates, pd.DataFrame):
        candidates = candidates.itertuples(index=False)
    pairs = [items(pair) for pair in items(candidates)]
    if not pairs:
        raise ValueError(f"{FORM}, but it is empty.")
    for pair in pairs:
        if len(pair) != 2:
            raise ValueError(f"{FORM}, but it has {pair!r}.")
    return pairs


def _column(name: Any, columns: dict[Any, int], names: list[str]) -> int:
    try:
        return columns[name]
    except (KeyError, TypeError):
        raise ValueError(f"The candidates have an {unknown('series', name, names)}") from None


def as_named(members: np.ndarray, named: np.ndarray) -> np.ndarray:
    """The pairs, each with its series in the order that the user gave."""
    given = set(map(tuple, named.tolist()))
    turned = np.array([tuple(pair) not in given for pair in members.tolist()], bool)
    return np.where(turned[:, None], members[:, ::-1], members)


def left_out_notes(named: np.ndarray, stationary: np.ndarray, names: tuple[str, ...]) -> list[str]:
    """A note on the candidates that have a stationary series, which no scan tests."""
    lost = [f"({names[first]}, {names[second]})" for first, second in named[stationary[named].any(axis=1)]]
    if not lost:
        return []
    return [f"Not tested, as a series that is stationary alone would pair with any other: {listing(lost)}."]
