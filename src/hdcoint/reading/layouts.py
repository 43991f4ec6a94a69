"""Arrange a table as dates by series: find its dates, and tell which layout it has.

A wide table has a column for each series, and a long one a row for each series and date.
"""

import re

import pandas as pd

from hdcoint.reading import date_parts, long_tables, parts_of_year, wide_tables
from hdcoint.reading.dates import are_annual, frequencies, parse_dates
from hdcoint.reading.messages import Notes, ReadError, listing
from hdcoint.reading.options import Options, locate
from hdcoint.reading.table import TEXT, Table
from hdcoint.reading.timeline import FEWEST_ROWS, find_date_columns, tells_time
from hdcoint.reading.vocabulary import QUOTE
from hdcoint.runtime.option_names import option
from hdcoint.text import counted


def arrange(table: Table, options: Options, notes: Notes, name: str | None = None) -> pd.DataFrame:
    """The chosen series as floats, oldest date first, with their gaps. With a ``name``, the table is one series."""
    if not table.columns or table.columns[0].empty:
        raise ReadError("The file has no data. Check the export.")
    if options.date_column is not None:
        dated = [locate(options.date_column, table.names, "date_column", "column")]
    else:
        dated = find_date_columns(table)
    turned = long_tables.read_turned(table, dated, options, notes)
    if turned is not None:
        return turned

    in_use = [j for j in range(len(table.columns)) if table.names[j] or table.kinds[j] != "blank"]
    rest = [j for j in in_use if j not in dated]
    if len(dated) == 1 and not any(table.kinds[j] == "text" for j in rest):
        table = _at_one_frequency(table, dated[0], notes)
    if dated:
        return _arrange_by_date(table, dated, rest, options, notes, name)
    if options.id_column is not None or name:
        raise ReadError(
            f"A long file or a folder needs dates, but none were found. Set {option('date_column')}."
        )
    notes.add("Found no dates, so the rows keep the file's order, which must be oldest first.")
    series = wide_tables.find_series(table, rest, options, notes)
    first = table.columns[0]
    if 0 in series and table.kinds[0] == "text" and re.search(r"\d\D+\d", str(first.iloc[0])):
        # These are dates in an unknown form. They are refused as such, and not as a series to do without.
        parse_dates(first, options.date_order, notes)
    for j in series:
        if table.kinds[j] == "text" and parts_of_year.part_among(table.columns[j].dropna().unique()):
            raise ReadError(
                f"The months or quarters in {table.label(j)} have no years that can be read. "
                "Give each row its year, in four digits and in a column of its own."
            )
    return wide_tables.read_series(table, series, options, notes)


def _at_one_frequency(table: Table, dated: int, notes: Notes) -> Table:
    """The rows of one frequency, where a wide table has its years and quarters among finer dates."""
    if table.columns[dated].dtype.kind in "Miuf":
        return table
    kinds = frequencies(table.columns[dated])
    counts = kinds.value_counts()
    finer = counts.drop("annual", errors="ignore")
    if len(counts) < 2 or finer.iloc[0] < FEWEST_ROWS:
        return table
    kept = finer.index[0]
    skipped = listing(counted(count, f"{kind} row") for kind, count in counts.drop(kept).items())
    notes.warn(f"The file has several frequencies. Kept the {kept} rows, and skipped {skipped}.")
    return table.rows((kinds.isna() | (kinds == kept)).to_numpy())


def _arrange_by_date(
    table: Table, dated: list[int], rest: list[int], options: Options, notes: Notes, name: str | None
) -> pd.DataFrame:
    """``dated`` has the positions of the date columns, and ``rest`` those of the columns that are yet to get a role."""
    free = [j for j in rest if table.names[j] != options.id_column]
    column, used = date_parts.assemble(table, dated[0], free, notes)
    rest = [j for j in rest if j not in used]
    dates = parse_dates(column, options.date_order, notes)
    if len(used) > 1:
        notes.add(f"Built the dates from {column.name}.")
        date_parts.refuse_fiscal_years(dates, column.name)
    if are_annual(dates) and _are_months_or_quarters([table.names[j] for j in rest]):
        notes.warn(
            "Took the columns of months or quarters for separate series, with a date for each year. "
            "If they are one series, give each month or quarter a row."
        )
    keys = [] if name else long_tables.find_keys(table, rest, dates, options, notes)
    rest = [j for j in rest if j not in keys]
    is_long = bool(keys or name)
    count = date_parts.find_count(table, rest, keys, dates)
    if count is not None and (is_long or _has_several_series(table, rest, count)):
        dates = date_parts.with_count(table, count, dates, notes)
        rest.remove(count)
    if not is_long:
        panel = _read_with_own_dates(table, dated, rest, options, notes)
        if panel is not None:
            return panel

    spare = dated[1:] + [j for j in rest if tells_time(table, j, dates)]
    if spare:
        others = listing((table.names[j] for j in spare), joint="or")
        notes.warn(
            f"Took the dates from {column.name} and not {others}. To choose, set {option('date_column')}."
        )
    rest = [j for j in rest if j not in spare]
    if is_long:
        labels = long_tables.row_labels(table, keys) if keys else pd.Series(name, column.index, TEXT)
        return long_tables.read_long(table, rest, keys, labels, dates, options, notes)
    rest = wide_tables.without_lone_text(table, rest, options, notes)
    series = wide_tables.find_series(table, rest, options, notes)
    frame = wide_tables.read_series(table, series, options, notes)
    return wide_tables.by_date(frame, dates, column, notes)


def _are_months_or_quarters(names: list[str]) -> bool:
    """Series are often numbered, so only the names of months and Q1 to Q4 count."""
    quarters = [name for name in names if re.fullmatch(r"[Qq](tr)? ?\d+", name)]
    return parts_of_year.has_all_months(names) or len(quarters) == 4


def _has_several_series(table: Table, columns: list[int], count: int) -> bool:
    """Beside one column of values, or beside a price and a volume, a count is rather the series' code."""
    words = [table.words[j] for j in columns if j != count and table.kinds[j] == "number"]
    return len(words) > 1 and not any(word in QUOTE for word in words)


def _read_with_own_dates(
    table: Table, dated: list[int], rest: list[int], options: Options, notes: Notes
) -> pd.DataFrame | None:
    """The panel of a wide table in which date columns alternate with series; None for any other."""
    if not any(dated[0] < j < dated[-1] for j in rest):
        return None
    series = wide_tables.find_series(table, rest, options, notes)
    if min(series) < dated[0]:
        raise ReadError(
            "There are several date columns, and it is not clear which belongs to which series. Put each "
            f"to the left of its series, or name the one for all series in {option('date_column')}."
        )
    if max(rest) < dated[-1]:
        return None  # No series follows the last date column.
    return wide_tables.with_own_dates(table, dated, series, options, notes)
