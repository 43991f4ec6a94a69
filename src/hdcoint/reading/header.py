"""Find, in the first rows of a sheet or text file, where the data begin and what the columns are called."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import takewhile, zip_longest

from hdcoint.reading.header_names import Row, is_distinct, name_columns, padded
from hdcoint.reading.messages import Notes, ReadError, listing, show
from hdcoint.reading.parts_of_year import YEARS_FROM, YEARS_UNTIL
from hdcoint.reading.table import kind, usual_kind
from hdcoint.reading.vocabulary import CALENDAR, normalised_name
from hdcoint.text import MOST_LISTED, counted
from hdcoint.text import listing as plain_listing

# Each of these numbers is a judgement.
# The kinds of the columns are judged from at most this many rows.
SAMPLED_ROWS = 15
# An export date or a row count among the titles can pass for data, but not this many times running.
SURE_RUN = 3
# A header of years has at least this many.
FEWEST_YEARS = 3
# A date is spread over at most this many columns: a year, a month and a day.
MOST_DATE_PARTS = 3
# A note quotes at most this many skipped rows.
MOST_QUOTED = 3

# The first cells of the rows of codes that FRED-MD and FRED-QD have under their headers.
_FRED_CODES = ("transform", "factors")


@dataclass
class Header:
    first: int  #: The number of the first line of data.
    names: Row
    fields: Row | None
    kinds: Row  #: What each column usually holds.


def find_header(head: dict[int, Row], unit: str, notes: Notes) -> Header:
    """``head`` maps the numbers of the first lines that are not empty to their cells."""
    numbers = list(head)
    rows = list(head.values())
    sample = _sample_of_data(rows)
    kinds = _usual_kinds(sample)
    first, labels = _find_start(rows, kinds)

    used, names, fields = name_columns(rows, labels, kinds)
    if not used:
        notes.add("The file has no header, so the columns are called V1, V2, ... by position.")
        names = [f"V{j + 1}" if usual != "blank" else "" for j, usual in enumerate(kinds)]
    elif fields is None:
        if _has_row_names(names, sample, kinds):
            names = ["", *names]
        if any(i not in used and is_distinct(rows[i], kinds) and _is_worded(rows, i) for i in labels):
            notes.warn(
                f"Took the series' names from {unit} {numbers[used[0]]}, one of several header {unit}s."
            )
    skipped = [i for i in range(first) if i not in used]
    if skipped:
        lines = [numbers[i] for i in skipped]
        notes.add(
            _skipped_note(lines, [rows[i] for i in skipped], unit),
            warn=any(_could_be_data(rows, i, used, kinds) for i in skipped),
        )

    width = len(kinds)
    if "number" in kinds[len(names) :]:
        raise ReadError(
            f"The header in {unit} {numbers[used[-1]]} has {counted(len(names), 'cell')}, but the data have "
            f"{width}. Name every column, and put quotes around numbers that contain the separator."
        )
    if fields is not None:
        fields = padded(fields, width)
    return Header(numbers[first], padded(names, width), fields, kinds)


def _skipped_note(lines: list[int], rows: list[Row], unit: str) -> str:
    quotes = plain_listing(map(quote, rows), MOST_QUOTED)
    if len(rows) == 1:
        return f"Skipped {unit} {lines[0]}, which is not an observation: {quote(rows[0])}."
    return f"Skipped {unit}s {listing(lines)}, which are not observations: {quotes}."


def is_observation(row: Row, kinds: Row) -> bool:
    """Whether a row has a date where the others do or, failing dates, starts with a number as they do."""
    if "date" in kinds:
        return _has_date(row, kinds)
    return _starts_with_number(row, kinds)


def quote(row: Row) -> str:
    """The start of a row for a message. It is a quotation, so no "and" comes between its cells."""
    cells = [show(cell) for cell in row if cell]
    text = listing(cells) if len(cells) > MOST_LISTED else ", ".join(cells)
    return repr(show(text))


def _has_date(row: Row, kinds: Row) -> bool:
    cells = [cell for cell, usual in zip(row, kinds, strict=False) if usual == "date"]
    if any(kind(cell) == "date" for cell in cells):
        return True
    # A file may have years among its quarters or months.
    has_year = any(re.fullmatch(r"(1[89]|20)\d\d", cell) for cell in cells)
    is_long = "text" in kinds and len(row) >= len(kinds) and any(kind(cell) == "text" for cell in row)
    is_wide = "text" not in kinds and kinds.count("date") == 1
    return has_year and (is_long or (is_wide and _starts_with_number(row, kinds)))


def _starts_with_number(row: Row, kinds: Row) -> bool:
    pairs = zip(row, kinds, strict=False)
    cells = [cell for cell, usual in pairs if usual == "number" and kind(cell) != "blank"]
    if not cells:
        return False
    if kind(cells[0]) == "text":
        # "Total" labels a row, whereas "about 12" is a spoilt observation, to be refused by name.
        spoilt = re.search(r"\d|^-?inf", cells[0].lower()) is not None
        return spoilt and usual_kind(cells[1:]) == "number"
    return kind(cells[0]) == "number"


def _sample_of_data(rows: list[Row]) -> list[Row]:
    """The last rows that hold a number or a date. The first half is left out, since titles can hold them too."""
    with_values = [row for row in rows if any(kind(cell) in ("number", "date") for cell in row)]
    second_half = with_values[len(with_values) // 2 :]
    return second_half[-SAMPLED_ROWS:]


def _usual_kinds(sample: list[Row]) -> Row:
    """What each column usually holds, as far as the commonest length of a row."""
    if not sample:
        return []
    width, _ = Counter(map(len, sample)).most_common(1)[0]
    kinds = [usual_kind(cells) for cells in zip_longest(*sample, fillvalue="")]
    return kinds[:width]


def _find_start(rows: list[Row], kinds: Row) -> tuple[int, list[int]]:
    """The position of the first row of data, and the positions of the rows above it that could name the columns."""
    observed = [is_observation(row, kinds) for row in rows]
    if not any(observed):
        raise ReadError(f"The file has no rows of numbers; it begins {quote(rows[0])}. Check the export.")
    runs = (i for i in range(len(rows)) if all(observed[i : i + SURE_RUN]))
    surely_data = next(runs, observed.index(True))
    labels = [i for i in range(surely_data) if not observed[i] and _is_wide(rows[i], kinds)]

    # The data begin with the first observation after the last label in words.
    last_worded = max((i for i in labels if _is_worded(rows, i)), default=0)
    first = observed.index(True, last_worded)
    if not labels and _is_numbering(rows[first]):
        labels = [first]
        first += 1
    if first == len(rows):
        raise ReadError("The file has a header and no data. Check the export.")
    return first, [i for i in labels if i < first]


def _is_worded(rows: list[Row], i: int) -> bool:
    """Whether a row is mostly text, and does not merely repeat an earlier one."""
    return usual_kind(rows[i]) == "text" and rows[i] not in rows[:i]


def _is_wide(row: Row, kinds: Row) -> bool:
    """Whether a row has enough cells to name the columns, unlike a title or a "key, value" remark."""
    # The first column often goes unnamed. So may the further ones of a date, if the row names the last columns.
    unnamed = 1
    if len(row) == len(kinds) and len(row) > MOST_DATE_PARTS and all(row[-2:]):
        leading_blanks = list(takewhile(lambda cell: not cell, row[:MOST_DATE_PARTS]))
        unnamed = max(1, len(leading_blanks))
    series = kinds[unnamed:].count("number")
    filled = len(row) - row.count("")
    return filled >= series or filled > max(2, series / 2)


def _is_numbering(row: Row) -> bool:
    """Whether a row is a header of years, or the 0, 1, 2, ... that pandas writes for unnamed columns."""
    cells = [cell for cell in row if kind(cell) == "number"]
    if len(cells) < 2 or not all(cell.isdecimal() for cell in cells):
        return False
    numbers = [int(cell) for cell in cells]
    if numbers == list(range(numbers[0], numbers[0] + len(numbers))):
        return True
    return (
        kind(row[0]) in ("text", "blank")
        and len(numbers) >= FEWEST_YEARS
        and all(YEARS_FROM <= number < YEARS_UNTIL for number in numbers)
    )


def _has_row_names(names: Row, sample: list[Row], kinds: Row) -> bool:
    """Whether the header lacks its first cell, as R's write.table leaves out the one above its row names."""
    if len(names) != len(kinds) - 1 or not any(row[-1] for row in sample):
        return False
    if kinds[0] == "date":
        return normalised_name(names[0]) not in CALENDAR
    if kinds[0] == "number":
        row_numbers = [int(row[0]) for row in sample if row[0].isdecimal()]
        return bool(row_numbers) and row_numbers == sorted(set(row_numbers))
    return True


def _could_be_data(rows: list[Row], i: int, used: list[int], kinds: Row) -> bool:
    """Whether a skipped row deserves a warning. Numbers right above the data may be an observation with a damaged date."""
    row = rows[i]
    if normalised_name(row[0]) in _FRED_CODES:
        return False
    if not used:
        return True
    has_numbers = any(kind(cell) == "number" for cell in row)
    return has_numbers and (i > max(used) or is_observation(row, kinds))
