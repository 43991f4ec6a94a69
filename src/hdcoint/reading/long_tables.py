"""Read a long table, which has a row for each series and date.

Its keys are the columns that name the series. Dates across the header, and one file of a folder, are long tables in disguise.
"""

import re

import numpy as np
import pandas as pd

from hdcoint.reading.dates import are_annual, parse_dates
from hdcoint.reading.limits import check_shape
from hdcoint.reading.messages import Notes, ReadError, listing, place, show
from hdcoint.reading.numbers import SHEET_NUMBER, parse_numbers
from hdcoint.reading.options import Options, locate
from hdcoint.reading.parts_of_year import part_among
from hdcoint.reading.series_choice import choose_fields, select
from hdcoint.reading.table import TEXT, Table, kind
from hdcoint.reading.timeline import is_counter
from hdcoint.reading.vocabulary import IDENTIFIER, PART_OF_DATE, PRICE, SIGNED, normalised_name
from hdcoint.runtime.option_names import option
from hdcoint.text import counted
from hdcoint.text import listing as plain_listing

# Each of these thresholds is a judgement.
# A long table has at most this many distinct dates per row. A wide one with a date or two repeated by mistake has more.
MOST_DATES_PER_ROW = 0.75
# Dates run across the header if they are more than half its cells, and at least this many.
FEWEST_HEADER_DATES = 3

# The marks around a date in a header: R writes X1990, the World Bank 1990 [YR1990], and others 1990 (p).
_HEADER_MARKS = re.compile(r"^[A-Z]{1,2}(?=\d{4})| ?[\[(*].*$")
# A year, or a year and a month, as in 1990 or 199001.
_HEADER_YEAR = re.compile(r"(18|19|20)\d{2}(\d\d)?")


def find_keys(table: Table, columns: list[int], dates: pd.Index, options: Options, notes: Notes) -> list[int]:
    """The keys among these ``columns``. A table that is not long has none."""
    if options.id_column is None and dates.nunique() > MOST_DATES_PER_ROW * dates.notna().sum():
        return []
    named = [j for word in IDENTIFIER for j in columns if table.words[j] == word]
    texts = [j for j in columns if table.kinds[j] == "text" and j not in named]
    candidates = named + texts
    if options.id_column is not None:
        return _keys_asked_for(table, options.id_column, candidates, dates)
    cells = _as_integers(table, candidates, dates)
    fewest = _count_repeats(cells, candidates)
    single = next((j for j in candidates if _count_repeats(cells, [j]) == fewest), None)
    keys = _needed_keys(cells, candidates, fewest) if single is None else [single]
    _warn_of_other_keys(table, keys, candidates, notes)
    _warn_of_periods(table, keys, dates, notes)
    return keys


def _keys_asked_for(table: Table, id_column: str, candidates: list[int], dates: pd.Index) -> list[int]:
    """The named column. Where most of its rows repeat a date, the candidates with the fewest labels join it."""
    asked = locate(id_column, table.names, "id_column", "column")
    others = sorted((j for j in candidates if j != asked), key=lambda j: table.columns[j].nunique())
    cells = _as_integers(table, [asked, *others], dates)
    if _count_repeats(cells, [asked]) <= (1 - MOST_DATES_PER_ROW) * len(dates):
        return [asked]
    fewest = _count_repeats(cells, [asked, *others])
    return _needed_keys(cells, [asked, *others], fewest, kept=asked)


def _warn_of_periods(table: Table, keys: list[int], dates: pd.Index, notes: Notes) -> None:
    """Labels may be parts of the date in words that the reader does not know, or under a name that it does not."""
    annual = are_annual(dates)
    for j in keys:
        if table.words[j] in PART_OF_DATE or (annual and _could_divide_a_year(table, j)):
            labels = table.columns[j].dropna().unique()
            notes.warn(
                f"Took the {len(labels)} labels in {table.label(j)}, such as {show(labels[0])}, for the names of series. "
                "If they are parts of the date, number them from 1, in a column called Quarter, Month, Week or Hour."
            )


def _could_divide_a_year(table: Table, j: int) -> bool:
    if table.words[j] in IDENTIFIER:
        return False
    labels = table.columns[j].dropna().unique()
    if len(labels) in (12, 13):  # Twelve labels may be months, and a thirteenth their total.
        return True
    if len(labels) in (2, 4, 52, 53) and not table.names[j]:
        return True
    return part_among(labels) is not None


def _keys_of_turned(
    table: Table, named: list[int], codes: list[int], options: Options, notes: Notes
) -> list[int]:
    """The keys of a table with a row for each series: columns of names or, if those repeat, one column of codes."""
    same_date = pd.Index(np.zeros(len(table.columns[0])))
    if options.id_column is not None:
        return _keys_asked_for(table, options.id_column, named, same_date)
    cells = _as_integers(table, named + codes, same_date)
    fewest = _count_repeats(cells, named)
    code = None
    if fewest > 0:
        code = next((j for j in codes if _count_repeats(cells, [j]) == 0), None)
    keys = _needed_keys(cells, named, fewest) if code is None else [code]
    _warn_of_other_keys(table, keys, named, notes)
    return keys


def _as_integers(table: Table, columns: list[int], dates: pd.Index) -> pd.DataFrame:
    """The columns, with an integer for each distinct cell since those are fast to compare, and then the dates."""
    integers = {j: pd.factorize(table.columns[j])[0] for j in columns}
    return pd.DataFrame(integers, index=range(len(dates))).assign(date=dates)


def _count_repeats(cells: pd.DataFrame, keys: list[int]) -> int:
    """The number of rows that have the keys and the date of an earlier row."""
    return int(cells[[*keys, "date"]].duplicated().sum())


def _needed_keys(
    cells: pd.DataFrame, candidates: list[int], fewest: int, kept: int | None = None
) -> list[int]:
    """Do without each candidate in turn, from the last, if the others keep the repeats at their ``fewest``."""
    keys = candidates
    for j in reversed(candidates):
        fewer = [key for key in keys if key != j]
        if j != kept and fewer and _count_repeats(cells, fewer) == fewest:
            keys = fewer
    return keys


def _warn_of_other_keys(table: Table, keys: list[int], candidates: list[int], notes: Notes) -> None:
    others = [table.label(j) for j in candidates if j not in keys]
    if others:
        notes.warn(
            f"Took the series' names from {_key_names(table, keys)} and not {listing(others, joint='or')}. "
            f"To choose, set {option('id_column')}."
        )


def _key_names(table: Table, keys: list[int]) -> str:
    return plain_listing(map(table.label, keys), most=None)


def row_labels(table: Table, keys: list[int]) -> pd.Series:
    """The name of each row's series: its keys, joined by commas."""
    labels = _key_as_text(table.columns[keys[0]])
    for j in keys[1:]:
        labels = (labels + ", " + _key_as_text(table.columns[j])).str.strip(", ")
    # An accent can be stored in two ways that look alike.
    return labels.str.normalize("NFC")


def _key_as_text(column: pd.Series) -> pd.Series:
    cells = column.astype(TEXT).str.strip().fillna("")
    if column.dtype.kind == "f":
        return cells.str.removesuffix(".0")
    return cells.str.replace(SHEET_NUMBER, r"\1", regex=True)


def read_long(
    table: Table,
    columns: list[int],
    keys: list[int],
    labels: pd.Series,
    dates: pd.Index,
    options: Options,
    notes: Notes,
) -> pd.DataFrame:
    """The panel of a long table, whose values are among ``columns``. A file of a folder has ``labels`` but no ``keys``."""
    chosen = _value_columns(table, columns, labels, dates, options, notes)
    if len(chosen) == 1:
        values = chosen[0]
    else:
        # Each field becomes a series of its own, with a name like "Petrol, Aton".
        values = _stack(chosen)
        labels = pd.concat([labels + f", {column.name}" for column in chosen])
        dates = dates.append([dates] * (len(chosen) - 1))
    if keys:
        notes.add(f"Pivoted the long file to one series for each {_key_names(table, keys)}.")
    return _pivot(table, values, labels, dates, options, notes)


def _value_columns(
    table: Table, columns: list[int], labels: pd.Series, dates: pd.Index, options: Options, notes: Notes
) -> list[pd.Series]:
    """The columns that hold the values, each named after its field."""
    names = table.fields or table.names
    wants_all = options.value_column == "all" and "all" not in names
    if options.value_column is None or wants_all:
        columns = _possible_values(table, columns, names, labels)
    # The fields are judged by the first series, oldest date first.
    rows = np.flatnonzero(labels == labels.iloc[0])
    rows = rows[dates[rows].argsort()]
    samples = {names[j]: table.columns[j].iloc[rows] for j in columns}
    chosen = choose_fields(table, samples, options, notes)
    fields = [names[j] for j in columns]
    if fields.count(chosen[0]) > 1 and table.fields:
        raise ReadError(f"Several series have {chosen[0]}, and one is expected.")
    return [table.columns[columns[fields.index(field)]].rename(field) for field in chosen]


def _possible_values(table: Table, columns: list[int], names: list[str], labels: pd.Series) -> list[int]:
    numeric = [j for j in columns if table.kinds[j] == "number" and not is_counter(table.columns[j])]
    if len(numeric) < 2 or any(normalised_name(names[j]) in PRICE for j in numeric):
        return numeric
    # A series' code is a number too, but never changes.
    varying = [j for j in numeric if table.columns[j].groupby(labels).nunique().max() > 1]
    return varying if varying else numeric


def _stack(columns: list[pd.Series]) -> pd.Series:
    """The columns end to end. The name is what a message about one of the cells calls them."""
    return pd.concat([column.astype(TEXT) for column in columns]).rename("The table")


def read_turned(table: Table, dated: list[int], options: Options, notes: Notes) -> pd.DataFrame | None:
    """The panel of a table with a row for each series and the dates in its header; None for any other."""
    header = [_HEADER_MARKS.sub("", name) for name in table.names]
    across = [j for j, cell in enumerate(header) if kind(cell) == "date" or _HEADER_YEAR.fullmatch(cell)]
    rows = len(table.columns[0])
    if len(across) < FEWEST_HEADER_DATES or len(across) <= len(header) / 2:
        return None
    if dated and table.columns[dated[0]].nunique() > rows / 2:
        return None  # The dates run down a column.
    others = [j for j, usual in enumerate(table.kinds) if j not in across and usual != "blank"]
    named = [j for j in others if table.kinds[j] == "text" or table.words[j].endswith("name")]
    if not named and rows > len(across):
        return None  # Contracts can be named after their months.

    codes = [j for j in others if j not in named]
    keys = _keys_of_turned(table, named, codes, options, notes)
    unused = [j for j in codes if j not in keys]
    if unused:
        skipped = listing(table.names[j] for j in unused)
        # A column after the first date may be a period that was not recognised.
        notes.add(f"Skipped {skipped}, whose heading is no date.", warn=unused[-1] > across[0])
    labels = row_labels(table, keys) if keys else pd.Series([f"V{i + 1}" for i in range(rows)], dtype=TEXT)

    column_numbers = pd.Index([j + 1 for j in across], name="column")
    headings = pd.Series([header[j] for j in across], column_numbers, dtype=TEXT, name="the header")
    dates = parse_dates(headings, options.date_order, notes)
    notes.add("Turned the table, whose dates ran across the header.")
    values = _stack([table.columns[j] for j in across])
    return _pivot(table, values, pd.concat([labels] * len(across)), dates.repeat(rows), options, notes)


def _pivot(
    table: Table, values: pd.Series, labels: pd.Series, dates: pd.Index, options: Options, notes: Notes
) -> pd.DataFrame:
    """Put each value in the row of its date and the column of its label."""
    unplaced = np.flatnonzero((labels == "").to_numpy(bool) | dates.isna())
    if len(unplaced):
        raise ReadError(f"There is no date or no series' name in {place(values, unplaced[0])}. Add it.")
    label_numbers, all_names = pd.factorize(labels)
    chosen = select(list(all_names), options)
    names = list(all_names[chosen])
    columns = pd.Index(chosen).get_indexer(label_numbers)
    wanted = columns >= 0
    values = values[wanted]
    dates = dates[wanted]
    columns = columns[wanted]

    rows, index = pd.factorize(dates, sort=True)
    check_shape(len(index), len(names))
    numbers = _read_values(table, values, options, notes)
    filled = np.flatnonzero(~np.isnan(numbers))
    cells = rows * len(names) + columns
    conflicts = filled[_conflicts(cells[filled], numbers[filled], notes)]
    if len(conflicts):
        i = conflicts[0]
        remedy = f"Delete one, or leave out {option('id_column')}" if options.id_column else "Delete one"
        raise ReadError(
            f"{names[columns[i]]} has a second value for {show(dates[i])} in {place(values, i)}. {remedy}."
        )
    panel = np.full((len(index), len(names)), np.nan)
    panel[rows[filled], columns[filled]] = numbers[filled]
    return pd.DataFrame(panel, index=index, columns=names, copy=False)


def _read_values(table: Table, values: pd.Series, options: Options, notes: Notes) -> np.ndarray:
    numbers = parse_numbers([values], options, table.point_is_decimal, notes)[:, 0]
    if normalised_name(str(values.name)) in SIGNED and (numbers < 0).any():
        prices = counted((numbers < 0).sum(), "price")
        notes.warn(f"Dropped the minus, CRSP's mark of a bid-ask midpoint, from {prices}.")
        return abs(numbers)
    return numbers


def _conflicts(cells: np.ndarray, numbers: np.ndarray, notes: Notes) -> np.ndarray:
    """Mark the rows that give a cell of the panel another value. Rows that repeat its value only bring a warning."""
    entries = pd.DataFrame({"cell": cells, "value": numbers}, copy=False)
    same_cell = entries["cell"].duplicated().to_numpy()
    if not same_cell.any():
        return same_cell
    notes.warn(f"Skipped {counted(same_cell.sum(), 'row')} with an earlier one's series, date and value.")
    same_value = entries.duplicated().to_numpy()
    return same_cell & ~same_value
