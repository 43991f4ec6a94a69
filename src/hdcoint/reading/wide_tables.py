"""Read a wide table, which has a column for each series."""

import re
from itertools import chain

import numpy as np
import pandas as pd

from hdcoint.reading.dates import parse_dates
from hdcoint.reading.limits import check_shape
from hdcoint.reading.messages import Notes, ReadError, listing, place, show
from hdcoint.reading.numbers import parse_numbers
from hdcoint.reading.options import Options
from hdcoint.reading.series_choice import choose_fields, select
from hdcoint.reading.table import Table
from hdcoint.reading.timeline import is_counter
from hdcoint.reading.vocabulary import COUNTER, normalised_name
from hdcoint.runtime.option_names import option
from hdcoint.text import counted

# The name or the field of each column, by its position in the table.
ByColumn = dict[int, str]
# Two header levels flattened into one, such as AAPL.Close.
_FLATTENED = re.compile(
    r"(?P<name>.+?)[ ,._]+(?P<field>adj[ ._]?close|adjusted|close|open|high|low|volume)", re.IGNORECASE
)


def without_lone_text(table: Table, columns: list[int], options: Options, notes: Notes) -> list[int]:
    """The columns without the only one that holds text, unless an option names it."""
    texts = [j for j in columns if table.kinds[j] == "text"]
    if len(texts) != 1 or len(columns) == 1:
        return columns
    lone = texts[0]
    if table.names[lone] in options.exclude or table.names[lone] in (options.columns or []):
        return columns
    notes.warn(f"Skipped {table.label(lone)}, which holds text.")
    return [j for j in columns if j != lone]


def find_series(table: Table, columns: list[int], options: Options, notes: Notes) -> ByColumn:
    """The positions and names of the series to read, among these ``columns``."""
    names = _series_names(table, columns, options, notes)
    names, fields = _names_and_fields(table, names)
    if fields:
        names = _keep_chosen_fields(table, names, fields, options, notes)
    elif options.value_column is not None:
        raise ReadError(
            f"{option('value_column')} is for long files and two-level headers, but this file has one column "
            f"per series. Use {option('columns')}, or set {option('id_column')} if the file is long."
        )
    others = {name or f"V{j + 1}" for j, name in enumerate(table.names)} - set(names.values())
    candidates = list(names.items())
    return dict(candidates[i] for i in select(list(names.values()), options, others))


def _series_names(table: Table, columns: list[int], options: Options, notes: Notes) -> ByColumn:
    """A name for each column that does more than number or label the rows."""
    names = {}
    for j in columns:
        name = table.names[j]
        holds_row_names = j == 0 and not name and table.kinds[j] == "text"
        if holds_row_names or is_counter(table.columns[j]):
            doubtful = holds_row_names or not _is_usual_counter(table, j)
            notes.add(
                f"Ignored {table.label(j)}, which only numbers or labels the rows.",
                warn=doubtful and name not in options.exclude,
            )
        elif name:
            names[j] = name
        else:
            names[j] = f"V{j + 1}"
            notes.warn(f"Column {j + 1} has no name, so it is called {names[j]}.")
    return names


def _is_usual_counter(table: Table, j: int) -> bool:
    """Whether a counter has the place, the name and the distinct values of row numbers."""
    return j == 0 and normalised_name(table.names[j]) in COUNTER and table.columns[j].is_unique


def _names_and_fields(table: Table, names: ByColumn) -> tuple[ByColumn, ByColumn]:
    """The two levels of the header, which may be flattened into the names. With one level, there are no fields."""
    if table.fields:
        return names, {j: table.fields[j] for j in names}
    assets = {}
    fields = {}
    for j, name in names.items():
        match = _FLATTENED.fullmatch(name)
        if match is None:
            return names, {}
        assets[j] = match["name"]
        fields[j] = match["field"]
    if len(set(fields.values())) > 1:
        return assets, fields
    return names, {}


def _keep_chosen_fields(
    table: Table, names: ByColumn, fields: ByColumn, options: Options, notes: Notes
) -> ByColumn:
    """The columns of the field that holds the values. If several fields do, each name gains its field."""
    one_field_each = len(set(names.values())) == len(names)
    if one_field_each and options.value_column is None:
        notes.add(f"Took the values from {listing(dict.fromkeys(fields.values()))}.")
        return names
    samples = {field: table.columns[j] for j, field in fields.items()}
    chosen = choose_fields(table, samples, options, notes)
    kept = {j: name for j, name in names.items() if fields[j] in chosen}
    lost = set(names.values()) - set(kept.values())
    if lost:
        notes.warn(f"Dropped {counted(len(lost), 'series')} without {chosen[0]}: {listing(sorted(lost))}.")
    if len(chosen) > 1:
        return {j: f"{name}, {fields[j]}" for j, name in kept.items()}
    return kept


def read_series(table: Table, series: ByColumn, options: Options, notes: Notes) -> pd.DataFrame:
    """The series as floats, indexed by their lines or rows in the file."""
    columns = [table.columns[j].rename(name) for j, name in series.items()]
    values = parse_numbers(columns, options, table.point_is_decimal, notes)
    return pd.DataFrame(values, index=columns[0].index, columns=list(series.values()), copy=False)


def by_date(frame: pd.DataFrame, dates: pd.Index, column: pd.Series, notes: Notes) -> pd.DataFrame:
    """Index the rows by their ``dates``, which come from ``column``, oldest first."""
    _refuse_undated_values(frame, dates, column)
    _refuse_repeated_dates(dates, column)
    frame.index = dates  # This changes the caller's frame, to spare a copy of the panel.
    if dates.hasnans:
        frame = frame[dates.notna()]
    if frame.index.is_monotonic_increasing:
        return frame
    if frame.index.is_monotonic_decreasing:
        notes.add("Reversed the rows, which ran from newest to oldest.")
    else:
        notes.warn("Sorted the rows by date; they were out of order.")
    return frame.sort_index()


def _refuse_undated_values(frame: pd.DataFrame, dates: pd.Index, column: pd.Series) -> None:
    undated = dates.isna()
    has_values = frame[undated].notna().any(axis=1).to_numpy()
    rows = np.flatnonzero(undated)[has_values]
    if len(rows):
        raise ReadError(
            f"There are values but no date in {place(column, rows[0])}. Add the date, or delete the row."
        )


def _refuse_repeated_dates(dates: pd.Index, column: pd.Series) -> None:
    repeats = np.flatnonzero(dates.duplicated() & dates.notna())
    if len(repeats):
        second = repeats[0]
        first = int(np.argmax(dates == dates[second]))
        remedy = (
            "Delete one of the rows"
            if len(repeats) == 1
            else f"Delete the {len(repeats):,} rows that repeat a date"
        )
        if 2 * len(repeats) >= len(dates):
            remedy = "If another column has the rest of the date, such as the hour, join the two into one"
        raise ReadError(
            f"The date {show(dates[second])} appears more than once, in "
            f"{place(column, first)} and {place(column, second)}. {remedy}; or set "
            f"{option('id_column')} for a long file, or {option('date_column')} if the dates are elsewhere."
        )


def with_own_dates(
    table: Table, dated: list[int], series: ByColumn, options: Options, notes: Notes
) -> pd.DataFrame:
    """The panel in which each series takes its dates from the nearest date column on its left."""
    values = read_series(table, series, options, notes)
    date_columns = {name: max((k for k in dated if k < j), default=dated[0]) for j, name in series.items()}
    parts = []
    for j, block in values.T.groupby(date_columns, sort=False):
        dates = parse_dates(table.columns[j], options.date_order, notes)
        parts.append(by_date(block.T, dates, table.columns[j], notes))
    notes.add(f"Joined {counted(len(series), 'series')} on their own date columns.")
    return join(parts)[values.columns]


def join(parts: list[pd.DataFrame]) -> pd.DataFrame:
    """The parts side by side, on all the dates that any has."""
    dates = set(chain.from_iterable(part.index.to_numpy().tolist() for part in parts))
    check_shape(len(dates), sum(part.shape[1] for part in parts))
    return pd.concat(parts, axis=1, sort=True)
