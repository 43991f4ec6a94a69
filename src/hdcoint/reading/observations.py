"""Tell the observations under a header from empty rows, comments, repeated headers, later tables and footers."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from hdcoint.reading.header import Header, is_observation, quote
from hdcoint.reading.header_names import Row, over_values
from hdcoint.reading.messages import Notes, listing
from hdcoint.reading.table import kind
from hdcoint.text import counted

# These patterns go to Arrow's regular expressions.
_DIGIT_BEFORE_ANY_LETTER = r"^\PL*\d"
_NOT_A_SPACE = r"[^\s\p{Z}]"
_COMMENT = r"^\s*#( |$)"


def mark_observations(
    cells: pa.Table, numbers: np.ndarray, header: Header, unit: str, notes: Notes
) -> np.ndarray:
    """Mark the rows to keep. ``numbers`` has the number of each row's line."""
    # Only a row in which no cell begins like a number or a date needs a closer look.
    wordy = _rows_without(cells, _DIGIT_BEFORE_ANY_LETTER, np.arange(len(cells)))
    empty = _rows_without(cells, _NOT_A_SPACE, wordy)
    comments = np.flatnonzero(pc.match_substring_regex(cells.column(0), _COMMENT).to_numpy())
    headings = _find_headings(cells, header, np.setdiff1d(wordy, empty))
    keep = np.ones(len(cells), bool)
    keep[[*empty, *comments, *headings]] = False

    end = _end_of_first_table(cells, header, headings, np.flatnonzero(keep))
    if end < len(cells):
        notes.warn(
            f"Read only the first table: another begins in {unit} {numbers[end]}, with {quote(_row(cells, end))}."
        )
        keep[end:] = False
    keep[_footers(cells, header, np.flatnonzero(keep))] = False

    amid_data = [numbers[i] for i in empty if keep[i:].any()]
    if amid_data:
        notes.add(f"Skipped {counted(len(amid_data), 'empty ' + unit)}: {listing(amid_data)}.")
    skipped = np.setdiff1d(np.flatnonzero(~keep[:end]), empty)
    if len(skipped):
        notes.warn(
            f"Skipped {counted(len(skipped), unit)} without an observation ({listing(numbers[skipped])}), "
            f"beginning {quote(_row(cells, skipped[0]))}."
        )
    return keep


def _row(cells: pa.Table, i: int) -> Row:
    return [column[i].as_py().strip() for column in cells.columns]


def _rows_without(cells: pa.Table, pattern: str, rows: np.ndarray) -> np.ndarray:
    """The ``rows`` in which no cell matches the pattern."""
    for column in cells.columns:
        if len(rows) == 0:
            break
        matches = pc.match_substring_regex(column.take(rows), pattern).to_numpy()
        rows = rows[~matches]
    return rows


def _find_headings(cells: pa.Table, header: Header, wordy: np.ndarray) -> list[int]:
    """The ``wordy`` rows that are no observations, and the rows that repeat the header."""
    headings = {i for i in wordy.tolist() if not is_observation(_row(cells, i), header.kinds)}
    # Only a row that repeats the first name is compared in full.
    named = next((j for j, name in enumerate(header.names) if name), 0)
    repeats_name = pc.equal(pc.utf8_trim_whitespace(cells.column(named)), header.names[named]).to_numpy()
    repeats = {i for i in np.flatnonzero(repeats_name).tolist() if _row(cells, i) == header.names}
    return sorted(headings | repeats)


def _end_of_first_table(cells: pa.Table, header: Header, headings: list[int], kept: np.ndarray) -> int:
    """The position of the heading that opens a second table, or else the number of rows."""
    for i in headings:
        if len(kept) and kept[0] < i < kept[-1]:
            following = kept[np.searchsorted(kept, i)]
            if _starts_again(header, _row(cells, i), _row(cells, kept[0]), _row(cells, following)):
                return i
    return len(cells)


def _starts_again(header: Header, heading: Row, first: Row, following: Row) -> bool:
    """Whether a heading amid the data opens another table: with other names, other dates, or the first ones again."""
    if _renames(header, heading):
        return True
    forms = {_form(first[0]), _form(following[0])} - {"blank"}
    if len(forms) > 1:
        return True
    keys = [j for j, usual in enumerate(header.kinds) if j == 0 or usual in ("date", "text")]
    return all(first[j] == following[j] for j in keys)


def _renames(header: Header, heading: Row) -> bool:
    """Whether a heading gives the series new and distinct names. The first column of numbers may hold the dates."""
    old = [cell.casefold() for cell in over_values(header.names, header.kinds)[1:]]
    new = [cell.casefold() for cell in over_values(heading, header.kinds)[1:]]
    distinct = len(set(new)) == len(new)
    return new != old and len(new) > 1 and distinct and all(kind(cell) == "text" for cell in new)


def _form(cell: str) -> int | str:
    """The kind of a cell, or its number of digits, which tells 1927 from 192701. Row numbers count as one form."""
    if cell.isdecimal():
        return max(len(cell), len("1927"))
    return kind(cell)


def _footers(cells: pa.Table, header: Header, kept: np.ndarray) -> list[int]:
    """The ``kept`` rows after the last observation, such as totals."""
    footers = []
    for i in kept[::-1]:
        row = _row(cells, i)
        # A last row that starts with a digit is more likely a mistyped observation, to be refused by name.
        mistyped = row[0][:1].isdigit() and any(row[1:])
        if is_observation(row, header.kinds) or mistyped:
            break
        footers.append(i)
    return footers
