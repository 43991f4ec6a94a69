"""Arrange a table as dates by series.

There are two layouts. A wide table has a column for each series, and a long one a row for each series and
date. Dates across the header, and one file of a folder, are long tables in disguise.
"""

import re
from collections import Counter
from collections.abc import Sequence
from functools import reduce
from itertools import chain

import numpy as np
import pandas as pd

from hdcoint.reading.bars import find_bar
from hdcoint.reading.dates import parse_dates
from hdcoint.reading.limits import check_shape
from hdcoint.reading.messages import Notes, ReadError, listing, place, show
from hdcoint.reading.numbers import parse_numbers
from hdcoint.reading.options import Options, locate
from hdcoint.reading.table import TEXT, Table, kind
from hdcoint.reading.timeline import assemble, find_date_columns, is_counter, tells_time
from hdcoint.reading.vocabulary import COUNTER, IDENTIFIER, PRICE, QUOTE, SIGNED, normalised_name
from hdcoint.runtime.option_names import option
from hdcoint.text import counted
from hdcoint.text import listing as plain_listing

Codes = list[int] | None
# Two header levels flattened into one, such as AAPL.Close.
_FLATTENED = re.compile(r"(.+?)[ ,._]+(adj[ ._]?close|adjusted|close|open|high|low|volume)", re.IGNORECASE)


def arrange(table: Table, options: Options, notes: Notes, name: str | None = None) -> pd.DataFrame:
    """The chosen series as floats, oldest date first, with their gaps. With a ``name``, the table is one series."""
    if not table.columns or table.columns[0].empty:
        raise ReadError("The file has no data. Check the export.")
    if options.date_column is not None:
        dated = [locate(options.date_column, table.names, "date_column", "column")]
    else:
        dated = find_date_columns(table)
    rest = [j for j, name in enumerate(table.names) if j not in dated and (name or table.kinds[j] != "blank")]
    if (turned := _across(table, dated, options, notes)) is not None:
        return turned
    if not dated:
        if options.id_column is not None or name:
            raise ReadError(
                f"A long file or a folder needs dates, but none were found. Set {option('date_column')}."
            )
        notes.add("Found no dates, so the rows keep the file's order, which must be oldest first.")
        return _wide(table, _series(table, rest, options, notes), options, notes)

    column, used = assemble(table, dated[0])
    rest = [j for j in rest if j not in used]
    if len(used) > 1:
        notes.add(f"Built the dates from the columns {column.name}.")
    dates = parse_dates(column, options.date_order, notes)
    keys = []
    # A wide file with a date or two repeated by mistake is not long.
    if not name and (options.id_column is not None or dates.nunique() <= 0.75 * dates.notna().sum()):
        named = [j for word in IDENTIFIER for j in rest if table.words[j] == word]
        keys = _keys(table, [*named, *(j for j in rest if table.kinds[j] == "text")], dates, options, notes)
    if not name and not keys and any(dated[0] < j < dated[-1] for j in rest):
        series = _series(table, rest, options, notes)
        if min(series) < dated[0]:
            raise ReadError(
                "There are several date columns, and it is not clear which belongs to which series. Put each "
                f"to the left of its series, or name the one for all series in {option('date_column')}."
            )
        if max(rest) > dated[-1]:
            return _own_dates(table, dated, series, options, notes)

    if spare := dated[1:] + [j for j in rest if j not in keys and tells_time(table, j, dates)]:
        notes.warn(
            f"Took the dates from {column.name} and not {listing((table.names[j] for j in spare), joint='or')}. "
            f"To choose, set {option('date_column')}."
        )
    rest = [j for j in rest if j not in spare + keys]
    if keys or name:
        labels = _labels(table, keys) if keys else pd.Series(name, column.index, TEXT)
        values, *more = chosen = _values(table, rest, labels, dates, options, notes)
        if more:
            values = pd.concat([each.astype(TEXT) for each in chosen]).rename("The table")
            labels = pd.concat([labels + f", {each.name}" for each in chosen])
            dates = dates.append([dates] * len(more))
        if keys:
            notes.add(f"Pivoted the long file to one series for each {_names_of(table, keys)}.")
        return _long(table, values, labels, dates, options, notes)
    text = [j for j in rest if table.kinds[j] == "text"]
    asked = [*options.exclude, *(options.columns or [])]
    if len(text) == 1 < len(rest) and (label := table.names[text[0]]) not in asked:
        notes.warn(f"Skipped {label or f'column {text[0] + 1}'}, which holds text.")
        rest.remove(text[0])
    return _by_date(_wide(table, _series(table, rest, options, notes), options, notes), dates, column, notes)


def select(names: list[str], options: Options, others: frozenset[str] = frozenset()) -> list[int]:
    """The positions of the series that ``columns`` and ``exclude`` leave. To exclude ``others`` does no harm."""
    excluded = {
        names[locate(name, names, "exclude", "series")] for name in options.exclude if name not in others
    }
    wanted = [names[locate(name, names, "columns", "series")] for name in options.columns or []] or names
    wanted = [name for name in dict.fromkeys(wanted) if name not in excluded]
    if not wanted:
        raise ReadError(f"No series is left to read. Check the file and {option('exclude')}.")
    counts, positions = Counter(names), {name: j for j, name in enumerate(names)}
    if repeated := [name for name in wanted if counts[name] > 1]:
        raise ReadError(
            f"More than one column is called {listing(repeated)}. Rename them, or use "
            f"{option('exclude', [*options.exclude, *repeated])}."
        )
    return [positions[name] for name in wanted]


def join(parts: list[pd.DataFrame]) -> pd.DataFrame:
    dates = set(chain(*(part.index.to_numpy().tolist() for part in parts)))
    check_shape(len(dates), sum(part.shape[1] for part in parts))
    return pd.concat(parts, axis=1, sort=True)


def _choose_fields(table: Table, samples: dict[str, pd.Series], options: Options, notes: Notes) -> list[str]:
    """One, or all where they are alike, as the prices in several towns are. ``samples`` has a series of each."""
    fields, how = list(samples), option("value_column")
    if options.value_column == "all" and "all" not in fields:
        return fields
    if (asked := options.value_column) is not None:
        within = [field for field in fields if re.search(rf"(?i)(?<!\w){re.escape(asked)}(?!\w)", field)]
        return (
            within if len(within) == 1 else [fields[locate(asked, fields, "value_column", "column or field")]]
        )
    if len(fields) == 1:
        notes.add(f"Took the values from {fields[0]}.")
        return fields
    if fields and not (
        prices := [field for price in PRICE for field in fields if normalised_name(field) == price]
    ):
        values = parse_numbers(list(samples.values()), options, table.point_is_decimal, Notes())
        prices = [fields[j] for j in find_bar(values)[-1:]]
        frame = pd.DataFrame(values).replace(np.inf, np.nan)
        sizes = frame.abs().median()
        twins = np.triu(frame.diff().corr(), 1).max() > 0.99  # as are a bid and an ask
        if (
            not (prices or twins)
            and sizes.max() < 5 * sizes.min()
            and set(QUOTE).isdisjoint(map(normalised_name, fields))
        ):
            notes.warn(f"Took each of {listing(fields)} as series. To take fewer, set {option('columns')}.")
            return fields
    if not fields or not prices:
        raise ReadError(
            f"It is not clear which column holds the values ({listing(fields, joint='or') or 'none has numbers'}). "
            f"Name it in {how}, or set {option('value_column', 'all')} if each is another asset's price."
        )
    others = listing((other for other in fields if other != prices[0]), joint="or")
    notes.warn(f"Took the values from {prices[0]} and not {others}. To choose, set {how}.")
    return prices[:1]


def _values(
    table: Table, rest: list[int], labels: pd.Series, dates: pd.Index, options: Options, notes: Notes
) -> list[pd.Series]:
    """The columns of a long table that hold them."""
    names = table.fields or table.names
    if options.value_column in (None, "all") and options.value_column not in names:
        rest = [j for j in rest if table.kinds[j] == "number" and not is_counter(table.columns[j])]
        if len(rest) > 1 and not any(normalised_name(names[j]) in PRICE for j in rest):
            # A series' code is a number too, but never changes.
            rest = [j for j in rest if table.columns[j].groupby(labels).nunique().max() > 1] or rest
    fields, first = [names[j] for j in rest], np.flatnonzero(labels == labels.iloc[0])
    first = first[dates[first].argsort()]
    chosen = _choose_fields(table, {names[j]: table.columns[j].iloc[first] for j in rest}, options, notes)
    if fields.count(chosen[0]) > 1 and table.fields:
        raise ReadError(f"Several series have {chosen[0]}, and one is expected.")
    return [table.columns[rest[fields.index(field)]].rename(field) for field in chosen]


def _series(table: Table, rest: list[int], options: Options, notes: Notes) -> dict[int, str]:
    """The positions and names of the columns to read from a wide table."""
    names = {}
    for j in rest:
        name, label = table.names[j], table.names[j] or f"column {j + 1}"
        row_names = j == 0 and not name and table.kinds[j] == "text"
        if row_names or is_counter(table.columns[j]):
            doubt = (
                row_names or j > 0 or normalised_name(name) not in COUNTER or not table.columns[j].is_unique
            )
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
        chosen = _choose_fields(table, {fields[j]: table.columns[j] for j in fields}, options, notes)
        if lost := set(names.values()) - {name for j, name in names.items() if fields[j] in chosen}:
            notes.warn(
                f"Dropped {counted(len(lost), 'series')} without {chosen[0]}: {listing(sorted(lost))}."
            )
        names = {j: names[j] + (f", {fields[j]}" if chosen[1:] else "") for j in names if fields[j] in chosen}
    elif fields:
        notes.add(f"Took the values from {listing(dict.fromkeys(fields.values()))}.")
    elif options.value_column is not None:
        raise ReadError(
            f"{option('value_column')} is for long files and two-level headers, but this file has one column "
            f"per series. Use {option('columns')}, or set {option('id_column')} if the file is long."
        )

    positions, others = list(names), frozenset(table.names) - set(names.values())
    return {positions[i]: names[positions[i]] for i in select(list(names.values()), options, others)}


def _wide(table: Table, series: dict[int, str], options: Options, notes: Notes) -> pd.DataFrame:
    columns = [table.columns[j].rename(name) for j, name in series.items()]
    values = parse_numbers(columns, options, table.point_is_decimal, notes)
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
    frame = frame[~undated] if undated.any() else frame
    if frame.index.is_monotonic_increasing:
        return frame
    if frame.index.is_monotonic_decreasing:
        notes.add("Reversed the rows, which ran from newest to oldest.")
    else:
        notes.warn("Sorted the rows by date; they were out of order.")
    return frame.sort_index()


def _own_dates(
    table: Table, dated: list[int], series: dict[int, str], options: Options, notes: Notes
) -> pd.DataFrame:
    """Each series takes its dates from the nearest date column on its left."""
    values = _wide(table, series, options, notes)
    left = {name: max((k for k in dated if k < j), default=dated[0]) for j, name in series.items()}
    parts = []
    for j, block in values.T.groupby(left, sort=False):
        dates = parse_dates(table.columns[j], options.date_order, notes)
        parts.append(_by_date(block.T, dates, table.columns[j], notes))
    notes.add(f"Joined {counted(len(series), 'series')} on their own date columns.")
    return join(parts)[values.columns]


def _across(table: Table, dated: list[int], options: Options, notes: Notes) -> pd.DataFrame | None:
    """The panel of a table with a row for each series and the dates in its header; None for any other."""
    # R writes X1990, the World Bank 1990 [YR1990], and others 1990 (p).
    bare = [re.sub(r"^[A-Z]{1,2}(?=\d{4})| ?[\[(*].*$", "", name) for name in table.names]
    header, year = pd.Series(bare, dtype=TEXT), r"(18|19|20)\d{2}(\d\d)?"
    across = [j for j, name in enumerate(bare) if kind(name) == "date" or re.fullmatch(year, name)]
    rows = len(table.columns[0])
    if len(across) <= max(2, len(header) / 2) or (dated and 2 * table.columns[dated[0]].nunique() > rows):
        return None
    others = [j for j, usual in enumerate(table.kinds) if j not in across and usual != "blank"]
    named = [j for j in others if table.kinds[j] == "text" or table.words[j].endswith("name")]
    if not named and rows > len(across):
        return None  # Contracts can be named after their months.
    codes = [j for j in others if j not in named]
    keys = _keys(table, named, pd.Index(np.zeros(rows)), options, notes, codes)
    if unused := [j for j in codes if j not in keys]:
        skipped = listing(table.names[j] for j in unused)
        notes.add(f"Skipped {skipped}, whose heading is no date.", warn=unused[-1] > across[0])
    labels = _labels(table, keys) if keys else pd.Series([f"V{i + 1}" for i in range(rows)], dtype=TEXT)
    cells = header[across].set_axis(pd.Index(across, name="column") + 1).rename("the header")
    dates = parse_dates(cells, options.date_order, notes).repeat(rows)
    notes.add("Turned the table, whose dates ran across the header.")
    values = pd.concat([table.columns[j].astype(TEXT) for j in across]).rename("The table")
    return _long(table, values, pd.concat([labels] * len(across)), dates, options, notes)


def _keys(
    table: Table, candidates: list[int], dates: pd.Index, options: Options, notes: Notes, codes: Codes = None
) -> list[int]:
    """The candidates that tell a date's rows apart, or failing them one of the ``codes``, which a turned table has."""
    if options.id_column is not None:
        return [locate(options.id_column, table.names, "id_column", "column")]
    candidates = list(dict.fromkeys(candidates))
    coded = {j: pd.factorize(table.columns[j])[0] for j in candidates + (codes or [])}
    cells = pd.DataFrame(coded, range(len(dates)))

    def repeats(keys: Sequence[int]) -> int:
        return int(cells[list(keys)].assign(date=dates).duplicated().sum())

    least = repeats(candidates)
    singles = candidates if codes is None else codes if least else []
    keys = next(([j] for j in singles if repeats([j]) <= (least if codes is None else 0)), candidates)
    for j in reversed(keys):  # Do without each in turn, from the last.
        if (fewer := [key for key in keys if key != j]) and repeats(fewer) == least:
            keys = fewer
    if others := [table.names[j] for j in candidates if j not in keys]:
        notes.warn(
            f"Took the series' names from {_names_of(table, keys)} and not {listing(others, joint='or')}. "
            f"To choose, set {option('id_column')}."
        )
    return keys


def _names_of(table: Table, keys: list[int]) -> str:
    return plain_listing((table.names[j] for j in keys), most=None)


def _labels(table: Table, keys: list[int]) -> pd.Series:
    """Each row's name. An accent can be stored in two ways that look alike."""
    codes = [
        (table.columns[j].astype(TEXT).str.strip().fillna(""), table.columns[j].dtype.kind) for j in keys
    ]
    texts = [text.str.removesuffix(".0") if stored == "f" else text for text, stored in codes]
    return reduce(lambda left, right: (left + ", " + right).str.strip(", "), texts).str.normalize("NFC")


def _long(
    table: Table, values: pd.Series, labels: pd.Series, dates: pd.Index, options: Options, notes: Notes
) -> pd.DataFrame:
    for row in np.flatnonzero((labels == "").to_numpy(bool) | dates.isna())[:1]:
        raise ReadError(f"There is no date or no series' name in {place(values, row)}. Add it.")
    codes, found = pd.factorize(labels)
    chosen = select(list(found), options)
    series = pd.Index(chosen).get_indexer(codes)
    values, dates, series = values[series >= 0], dates[series >= 0], series[series >= 0]

    rows, index = pd.factorize(dates, sort=True)
    check_shape(len(index), len(chosen))
    numbers = parse_numbers([values], options, table.point_is_decimal, notes)[:, 0]
    if normalised_name(str(values.name)) in SIGNED and (marked := (numbers < 0).sum()):
        notes.warn(f"Dropped the minus, CRSP's mark of a bid-ask midpoint, from {counted(marked, 'price')}.")
        numbers = abs(numbers)
    filled = np.flatnonzero(~np.isnan(numbers))
    cells = pd.DataFrame({"cell": rows * len(chosen) + series, "value": numbers}).iloc[filled]
    if (repeats := cells["cell"].duplicated()).any():
        notes.warn(f"Skipped {counted(repeats.sum(), 'row')} with an earlier one's series, date and value.")
        repeats &= ~cells.duplicated()
    for row in filled[repeats][:1]:
        raise ReadError(
            f"{found[chosen[series[row]]]} has a second value for {show(dates[row])} in {place(values, row)}. Delete one"
            + (f", or leave out {option('id_column')}." if options.id_column else ".")
        )
    panel = np.full((len(index), len(chosen)), np.nan)
    panel[rows[filled], series[filled]] = numbers[filled]
    return pd.DataFrame(panel, index=index, columns=list(found[chosen]), copy=False)
