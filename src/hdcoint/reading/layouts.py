"""Arrange a table as dates by series, whether it is wide, long, or has a date column for each series."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from .dates import parse_dates
from .limits import check_shape
from .messages import Notes, ReadError, count, listing, option, place, show
from .numbers import parse_numbers
from .options import Options, locate
from .table import TEXT, Table, kind
from .timeline import assemble, find_date_columns, is_counter
from .vocabulary import COUNTER, IDENTIFIER, PRICE, plain

# Two header levels flattened into one, such as AAPL.Close.
_FLATTENED = re.compile(r"(.+?)[ ,._]+(adj[ ._]?close|adjusted|close|open|high|low|volume)", re.IGNORECASE)


def arrange(table: Table, options: Options, notes: Notes) -> pd.DataFrame:
    """The chosen series as floats, oldest date first, still with their gaps."""
    if not table.columns or table.columns[0].empty:
        raise ReadError("The file has no data. Check the export.")
    if options.date_column is not None:
        dated = [locate(options.date_column, table.names, "date_column", "column")]
    else:
        dated = find_date_columns(table)
    rest = [j for j, name in enumerate(table.names) if j not in dated and (name or table.kinds[j] != "blank")]

    if not dated:
        _refuse_transposed(table.names)
        if options.id_column is not None:
            raise ReadError(f"A long file needs dates, but none were found. Set {option('date_column')}.")
        notes.add("Found no dates, so the rows keep the file's order, which must be oldest first.")
        return _wide(table, _series(table, rest, options, notes), options, notes)

    column, used = assemble(table, dated[0])
    rest = [j for j in rest if j not in used]
    if len(used) > 1:
        notes.add(f"Built the dates from the columns {column.name}.")
    dates = parse_dates(column, options.date_order, notes)
    identifier = _find_identifier(table, rest, dates, options, notes)
    if identifier is None and any(dated[0] < j < dated[-1] for j in rest):
        series = _series(table, rest, options, notes)
        if min(series) < dated[0]:
            raise ReadError(
                "There are several date columns, and it is not clear which belongs to which series. Put each "
                f"to the left of its series, or name the one for all series in {option('date_column')}."
            )
        if max(rest) > dated[-1]:
            return _join(table, dated, series, options, notes)

    spare = dated[1:] + [j for j in rest if table.kinds[j] == "date" and j != identifier]
    if spare:
        notes.warn(
            f"Took the dates from {column.name} and not {listing(table.names[j] for j in spare)}. "
            f"To choose, set {option('date_column')}."
        )
    rest = [j for j in rest if j not in spare and j != identifier]
    if identifier is not None:
        return _long(table, identifier, rest, dates, options, notes)
    return _by_date(_wide(table, _series(table, rest, options, notes), options, notes), dates, column, notes)


def _refuse_transposed(names: Sequence[str]) -> None:
    dates = [
        n for n in names if kind(n.removeprefix("X")) == "date" or re.match(r"[A-Z]{0,2}(19|20)\d\d\b", n)
    ]
    if len(dates) > max(2, len(names) / 2):
        raise ReadError(
            f"The file is transposed: its dates run across the header ({listing(dates, 3)}). "
            "Transpose it, so that each row is a date and each column a series."
        )


def _select(names: list[str], options: Options) -> list[int]:
    """The positions of the series that ``columns`` and ``exclude`` leave, in the order of ``columns``."""
    excluded = {names[locate(name, names, "exclude", "series")] for name in options.exclude}
    wanted = [names[locate(name, names, "columns", "series")] for name in options.columns or []] or names
    wanted = [name for name in dict.fromkeys(wanted) if name not in excluded]
    if not wanted:
        raise ReadError(f"No series is left to read. Check the file and {option('exclude')}.")
    counts = Counter(names)
    if repeated := [name for name in wanted if counts[name] > 1]:
        raise ReadError(
            f"More than one column is called {listing(repeated)}. Rename them, or use {option('exclude')}."
        )
    positions = {name: j for j, name in enumerate(names)}
    return [positions[name] for name in wanted]


def _choose_field(fields: list[str], options: Options, notes: Notes) -> str:
    fields = list(dict.fromkeys(fields))
    if options.value_column is not None:
        return fields[locate(options.value_column, fields, "value_column", "column or field")]
    if len(fields) == 1:
        notes.add(f"Took the values from {fields[0]}.")
        return fields[0]
    for field in (field for price in PRICE for field in fields if plain(field) == price):
        others = listing(other for other in fields if other != field)
        notes.warn(f"Took the values from {field} and not {others}. To choose, set {option('value_column')}.")
        return field
    raise ReadError(
        f"It is not clear which column holds the values ({listing(fields) or 'none has numbers'}). "
        f"Name it in {option('value_column')}."
    )


def _series(table: Table, rest: list[int], options: Options, notes: Notes) -> dict[int, str]:
    """The positions and names of the columns to read from a wide table."""
    names, ignored = {}, []
    for j in rest:
        name, label = table.names[j], table.names[j] or f"column {j + 1}"
        row_names = j == 0 and not name and table.kinds[j] == "text"
        if row_names or is_counter(table.columns[j]):
            ignored.append(name)
            doubt = row_names or j > 0 or plain(name) not in COUNTER
            notes.add(
                f"Ignored {label}, which only numbers or labels the rows.",
                warn=doubt and name not in options.exclude,
            )
        else:
            names[j] = name or f"V{j + 1}"
            if not name:
                notes.warn(f"Column {j + 1} has no name, so it is called {names[j]}.")

    fields = {j: table.fields[j] for j in names} if table.fields else {}
    flattened = {j: match for j, name in names.items() if (match := _FLATTENED.fullmatch(name))}
    if not fields and len(flattened) == len(names) and len({m[2] for m in flattened.values()}) > 1:
        names, fields = ({j: match[part] for j, match in flattened.items()} for part in (1, 2))
    if fields and (options.value_column is not None or len(set(names.values())) < len(names)):
        field = _choose_field(list(fields.values()), options, notes)
        if lost := set(names.values()) - {name for j, name in names.items() if fields[j] == field}:
            notes.warn(f"Dropped {count(len(lost), 'series')} without {field}: {listing(sorted(lost))}.")
        names = {j: name for j, name in names.items() if fields[j] == field}
    elif fields:
        notes.add(f"Took the values from {listing(dict.fromkeys(fields.values()))}.")
    elif options.value_column is not None:
        raise ReadError(
            f"{option('value_column')} is for long files and two-level headers, but this file has one column "
            f"per series. Use {option('columns')}, or set {option('id_column')} if the file is long."
        )

    # Excluding a column that is not a series anyway does no harm.
    harmless = set(table.names) - set(names.values())
    options = replace(options, exclude=[name for name in options.exclude if name not in harmless])
    positions = list(names)
    return {positions[i]: names[positions[i]] for i in _select(list(names.values()), options)}


def _wide(table: Table, series: dict[int, str], options: Options, notes: Notes) -> pd.DataFrame:
    columns = [table.columns[j].rename(name) for j, name in series.items()]
    values = parse_numbers(columns, options.decimal, table.point_is_decimal, notes)
    return pd.DataFrame(values, index=columns[0].index, columns=list(series.values()), copy=False)


def _by_date(frame: pd.DataFrame, dates: pd.Index, column: pd.Series, notes: Notes) -> pd.DataFrame:
    """Index the rows by their dates, oldest first."""
    undated = dates.isna()
    for row in np.flatnonzero(undated)[frame[undated].notna().any(axis=1).to_numpy()][:1]:
        raise ReadError(
            f"There are values but no date in {place(column, row)}. Add the date, or delete the row."
        )
    for row in np.flatnonzero(dates.duplicated() & ~undated)[:1]:
        twin = int(np.argmax(dates == dates[row]))
        raise ReadError(
            f"The date {show(dates[row])} appears more than once, in "
            f"{place(column, twin)} and {place(column, row)}. Delete one of the rows; or set "
            f"{option('id_column')} for a long file, or {option('date_column')} if the dates are elsewhere."
        )
    frame.index = dates
    if undated.any():
        frame = frame[~undated]
    if frame.index.is_monotonic_increasing:
        return frame
    if frame.index.is_monotonic_decreasing:
        notes.add("Reversed the rows, which ran from newest to oldest.")
    else:
        notes.warn("Sorted the rows by date; they were out of order.")
    return frame.sort_index()


def _join(
    table: Table, dated: list[int], series: dict[int, str], options: Options, notes: Notes
) -> pd.DataFrame:
    """Each series takes its dates from the nearest date column on its left."""
    values = _wide(table, series, options, notes)
    blocks: dict[int, list[str]] = {}
    for j, name in series.items():
        blocks.setdefault(max((k for k in dated if k < j), default=dated[0]), []).append(name)
    parts = [
        _by_date(
            values[names], parse_dates(table.columns[j], options.date_order, notes), table.columns[j], notes
        )
        for j, names in blocks.items()
    ]
    check_shape(len(set().union(*(part.index.to_numpy().tolist() for part in parts))), len(series))
    notes.add(f"Joined {count(len(series), 'series')} on their own date columns.")
    return pd.concat(parts, axis=1, sort=True)[values.columns]


def _find_identifier(
    table: Table, rest: list[int], dates: pd.Index, options: Options, notes: Notes
) -> int | None:
    """The column that names the series, if the table is long."""
    if options.id_column is not None:
        return locate(options.id_column, table.names, "id_column", "column")
    # A wide file with a date or two repeated by mistake is not long.
    if dates.nunique() > 0.75 * dates.notna().sum():
        return None
    named = [j for word in IDENTIFIER for j in rest if plain(table.names[j]) == word]
    candidates = list(dict.fromkeys(named + [j for j in rest if table.kinds[j] == "text"]))
    if len(candidates) <= 1:
        return next(iter(candidates), None)
    unique = (j for j in candidates if pd.MultiIndex.from_arrays([dates, table.columns[j]]).is_unique)
    chosen = next(unique, candidates[0])
    others = listing(table.names[j] for j in candidates if j != chosen)
    notes.warn(
        f"Took the series' names from {table.names[chosen]} and not {others}. "
        f"To choose, set {option('id_column')}."
    )
    return chosen


def _long(
    table: Table, identifier: int, rest: list[int], dates: pd.Index, options: Options, notes: Notes
) -> pd.DataFrame:
    if options.value_column is None:
        rest = [j for j in rest if table.kinds[j] == "number" and not is_counter(table.columns[j])]
    fields = [table.names[j] for j in rest]
    column = table.columns[rest[fields.index(_choose_field(fields, options, notes))]]

    labels = table.columns[identifier]
    text = labels.astype(TEXT).str.strip().fillna("")
    codes, found = pd.factorize(text.str.removesuffix(".0") if labels.dtype.kind == "f" else text)
    # An accent can be stored in two ways that look alike.
    merged, found = pd.factorize(found.str.normalize("NFC"))
    codes = merged[codes]
    for row in np.flatnonzero((text == "").to_numpy(bool) | dates.isna())[:1]:
        raise ReadError(f"There is no date or no {labels.name} in {place(column, row)}. Add it.")
    chosen = _select(list(found), options)
    series = pd.Index(chosen).get_indexer(codes)
    column, dates, series = column[series >= 0], dates[series >= 0], series[series >= 0]

    rows, index = pd.factorize(dates, sort=True)
    check_shape(len(index), len(chosen))
    for row in np.flatnonzero(pd.Index(rows * len(chosen) + series).duplicated())[:1]:
        name = found[chosen[series[row]]]
        raise ReadError(
            f"{name} has a second value for {show(dates[row])} in {place(column, row)}. "
            f"Delete one, or set {option('id_column')} to a column that tells them apart."
        )
    values = np.full((len(index), len(chosen)), np.nan)
    values[rows, series] = parse_numbers([column], options.decimal, table.point_is_decimal, notes)[:, 0]
    notes.add(f"Pivoted the long file to one series for each {labels.name}.")
    return pd.DataFrame(values, index=index, columns=list(found[chosen]), copy=False)
