"""From what a user gives as vectors, as H or as names, to a matrix or to positions. Each refusal names its cause."""

from collections.abc import Iterable, Mapping
from numbers import Integral
from typing import Any

import numpy as np
import pandas as pd

from hdcoint.inference.johansen import alpha_beta
from hdcoint.panels.panel import Panel
from hdcoint.text import counted, listing, unknown

# A column depends on the earlier ones if they leave less than this share of it. A judgement.
LEAST_REMAINDER = 1e-10


def positions(names: Any, labels: pd.Index) -> list[int]:
    """Where one name, or each of several, is among the labels."""
    if isinstance(names, str) or not isinstance(names, Iterable):
        names = [names]
    known = [str(label) for label in labels]
    found: list[int] = []
    for name in names:
        place = _position(name, known)
        if place in found:
            raise ValueError(f"{name!r} is named twice.")
        found.append(place)
    return found


def _position(name: Any, known: list[str]) -> int:
    """A whole number counts the columns from 0, unless some series is called by a number."""
    if known.count(str(name)) > 1:  # a series may be called "constant" or "trend"
        raise ValueError(f"{name!r} is both a series and a term of the model. Rename the series.")
    if str(name) in known:
        return known.index(str(name))
    is_number = isinstance(name, Integral) and not isinstance(name, bool)
    if is_number and 0 <= name < len(known) and not any(label.isdecimal() for label in known):
        return int(name)
    raise ValueError(unknown("series", name, known).replace("unknown", "Unknown", 1))


def chosen(names: Any, labels: pd.Index, most: int) -> list[int]:
    """The named series for a plot. Without names, they are the first ones."""
    if names is None:
        return list(range(min(len(labels), most)))
    found = positions(names, labels)
    if not found:
        raise ValueError("Name at least one series to plot.")
    return found


def matrix(given: Any, what: str, panel: Panel, deterministic: str) -> np.ndarray:
    """Independent columns of weights, with a row for each series, and perhaps a last row for a restricted term."""
    rows = alpha_beta.row_labels(panel, deterministic)
    table = _as_table(given)
    if isinstance(table, pd.DataFrame) and _has_names(table.index, rows):
        weights = _by_name(table, what, rows, panel.n)
    else:
        weights = _numbers(table, what)
    if len(weights) not in (panel.n, len(rows)):
        raise ValueError(_wrong_shape(weights.shape, what, rows, panel.n))
    refuse_dependent(weights, what, panel)
    return weights


def refuse_dependent(weights: np.ndarray, what: str, panel: Panel) -> None:
    """Refuse the first column that is zero, or a combination of earlier ones."""
    moves = np.array(weights)
    moves[: panel.n] *= panel.scale[:, None]
    # A column beyond the number of rows has no pivot, and nothing is left of it.
    remainders = np.zeros(moves.shape[1])
    pivots = np.linalg.qr(moves).R.diagonal()
    remainders[: len(pivots)] = abs(pivots)
    for column, remainder in enumerate(remainders):
        size = np.linalg.norm(moves[:, column])
        if size == 0:
            raise ValueError(f"Column {column + 1} of {what} gives no series a weight. Drop it.")
        if remainder < LEAST_REMAINDER * size:
            raise ValueError(
                f"The columns of {what} are linearly dependent: column {column + 1} is a combination of those "
                "before it. Drop it."
            )


def _as_table(given: Any) -> Any:
    """A DataFrame for whatever has names: a Series, a mapping from names to weights, or a list of either."""
    if isinstance(given, pd.Series):
        return given.to_frame()
    if isinstance(given, Mapping):
        given = [given]
    named = isinstance(given, list | tuple) and all(isinstance(each, Mapping | pd.Series) for each in given)
    if not named or not given:
        return given
    names = list(dict.fromkeys(name for column in given for name, _ in column.items()))
    cells = [[column.get(name, 0) for column in given] for name in names]
    return pd.DataFrame(cells, pd.Index(names, tupleize_cols=False))


def _has_names(index: pd.Index, rows: pd.Index) -> bool:
    """An index of 0, 1, 2, … only counts the rows, unless the series have those names."""
    counts_rows = index.equals(pd.RangeIndex(len(index)))
    return not counts_rows or set(index) == set(rows[: len(index)])


def _by_name(table: pd.DataFrame, what: str, rows: pd.Index, n: int) -> np.ndarray:
    """A series that the table leaves out has the weight 0. A restricted term that it leaves out gets no row."""
    values = _numbers(table, what)
    if list(table.index) in (list(rows), list(rows[:n])):
        return values
    try:
        places = positions(table.index, rows)
    except ValueError as error:
        raise ValueError(f"Cannot match the rows of {what} to the series. {error}") from None
    weights = np.zeros((max(n, max(places, default=0) + 1), values.shape[1]))
    weights[places] = values
    return weights


def _numbers(given: Any, what: str) -> np.ndarray:
    try:
        values = np.array(given, dtype=float)
    except (TypeError, ValueError):
        raise ValueError(
            f"{what} must be a table of numbers, with a row for each series and a column for each vector."
        ) from None
    if values.ndim not in (1, 2):
        raise ValueError(f"{what} must have a row for each series, but it has the shape {values.shape}.")
    if not np.isfinite(values).all():
        raise ValueError(f"{what} has a missing or infinite weight. Give 0 to a series that is left out.")
    return values[:, None] if values.ndim == 1 else values


def _wrong_shape(shape: tuple[int, ...], what: str, rows: pd.Index, n: int) -> str:
    message = f"{what} has {counted(shape[0], 'row')}, but needs one for each of the {n} series"
    if len(rows) > n:
        message += f", and may have a last one for the {rows[-1]}"
    message += f". The series are {listing(rows[:n])}."
    if shape[1] in (n, len(rows)):
        message += " Each vector is a column, so try its transpose."
    return message
