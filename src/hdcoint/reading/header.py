"""Find, in the first rows of a sheet or text file, where the data begin and what the columns are called."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import accumulate, zip_longest

from hdcoint.reading.messages import Notes, ReadError, listing, show
from hdcoint.reading.table import kind, two_levels, usual_kind
from hdcoint.reading.vocabulary import CALENDAR, FIELD, IDENTIFIER, normalised_name
from hdcoint.text import MOST_LISTED, counted

Row = list[str]


@dataclass
class Header:
    first: int  #: The number of the first line of data.
    names: Row
    fields: Row | None
    kinds: Row  #: What each column usually holds.


def is_observation(row: Row, kinds: Row) -> bool:
    """Whether a row has a date where the others do or, failing dates, starts with a number as they do."""
    pairs = list(zip(row, kinds, strict=False))
    if "date" in kinds:
        # A long file may have years among its quarters or months.
        years = "text" in kinds and len(row) >= len(kinds) and any(kind(cell) == "text" for cell in row)
        dates = [cell for cell, usual in pairs if usual == "date"]
        return any(
            kind(cell) == "date" or (years and bool(re.fullmatch(r"(19|20)\d\d", cell))) for cell in dates
        )
    cells = [cell for cell, usual in pairs if usual == "number" and kind(cell) != "blank"]
    if not cells or kind(cells[0]) != "text":
        return bool(cells) and kind(cells[0]) == "number"
    # "Total" labels a row, whereas "about 12" is a spoilt observation, to be refused by name.
    return bool(re.search(r"\d|^-?inf", cells[0].lower())) and usual_kind(cells[1:]) == "number"


def starts_again(header: Header, heading: Row, first: Row, following: Row) -> bool:
    """Whether a heading amid the data opens another table: with other names, other dates, or the first ones again."""
    names, old = (
        [cell.casefold() for cell in _over_values(row, header.kinds)[1:]] for row in (heading, header.names)
    )
    if names != old and len(set(names)) == len(names) > 1 and all(kind(cell) == "text" for cell in names):
        return True
    keys = [j for j, usual in enumerate(header.kinds) if j == 0 or usual in ("date", "text")]
    forms = {max(len(cell), 4) if cell.isdecimal() else kind(cell) for cell in (first[0], following[0])}
    return len(forms - {"blank"}) > 1 or all(first[j] == following[j] for j in keys)


def find_header(head: dict[int, Row], unit: str, notes: Notes) -> Header:
    """``head`` maps the numbers of the first lines that are not empty to their cells."""
    numbers, rows = list(head), list(head.values())
    sample = [row for row in rows if any(kind(cell) in ("number", "date") for cell in row)]
    sample = sample[len(sample) // 2 :][-15:]
    width = Counter(map(len, sample)).most_common(1)[0][0] if sample else 0
    kinds = [usual_kind(cells) for cells in zip_longest(*sample, fillvalue="")][:width]
    observed = [is_observation(row, kinds) for row in rows]
    if not any(observed):
        raise ReadError(f"The file has no rows of numbers; it begins {quote(rows[0])}. Check the export.")

    # An export date or a row count among the titles can pass for data, but not three times running.
    run = next((i for i in range(len(rows)) if all(observed[i : i + 3])), observed.index(True))
    labels = [i for i in range(run) if not observed[i] and _is_wide(rows[i], kinds)]
    worded = [i for i in labels if usual_kind(rows[i]) == "text" and rows[i] not in rows[:i]]
    first = observed.index(True, worded[-1] if worded else 0)
    if not labels and _is_numbering(rows[first]):
        labels, first = [first], first + 1
    if first == len(rows):
        raise ReadError("The file has a header and no data. Check the export.")
    labels = [i for i in labels if i < first]

    used, names, fields = _names(rows, labels, kinds)
    if not used:
        notes.add("The file has no header, so the columns are called V1, V2, ... by position.")
    elif fields is None and _has_row_names(names, sample, kinds):
        names = ["", *names]
    rivals = [i for i in labels if i not in used and _is_distinct(rows[i], kinds) and i in worded]
    if rivals and fields is None and used:
        notes.warn(f"Took the series' names from {unit} {numbers[used[0]]}, one of several header {unit}s.")
    for i in range(first):
        if i not in used:
            # Numbers right above the data may be an observation with a damaged date. FRED-MD's codes are not.
            below = i > max(used, default=-1) or observed[i]
            doubt = not used or (below and any(kind(cell) == "number" for cell in rows[i]))
            notes.add(
                f"Skipped {unit} {numbers[i]}, which is not an observation: {quote(rows[i])}.",
                warn=doubt and normalised_name(rows[i][0]) not in ("transform", "factors"),
            )
    if not used:
        names = [f"V{j + 1}" if usual != "blank" else "" for j, usual in enumerate(kinds)]
    elif "number" in kinds[len(names) :]:
        raise ReadError(
            f"The header in {unit} {numbers[used[-1]]} has {counted(len(names), 'cell')}, but the data have "
            f"{width}. Name every column, and put quotes around numbers that contain the separator."
        )
    padding = [""] * (width - len(names))
    return Header(numbers[first], names + padding, fields and fields + padding, kinds)


def quote(row: Row) -> str:
    """The start of a row for a message. It is a quotation, so no "and" comes between its cells."""
    cells = [show(cell) for cell in row if cell]
    return repr(show(listing(cells) if len(cells) > MOST_LISTED else ", ".join(cells)))


def _is_wide(row: Row, kinds: Row) -> bool:
    """Whether a row has enough cells to name the columns, unlike a title or a "key, value" remark."""
    series = kinds[1:].count("number")  # The first column often goes unnamed.
    filled = sum(map(bool, row))
    return filled >= series or filled > max(2, series / 2)


def _is_numbering(row: Row) -> bool:
    """A header of years, or the 0, 1, 2, ... that pandas writes for unnamed columns."""
    cells = [int(cell) if cell.isdecimal() else -1 for cell in row if kind(cell) == "number"]
    years = (
        kind(row[0]) in ("text", "blank") and len(cells) > 2 and all(1800 <= cell < 2100 for cell in cells)
    )
    return (
        len(cells) > 1 and cells[0] >= 0 and (years or cells == list(range(cells[0], cells[0] + len(cells))))
    )


def _has_row_names(names: Row, sample: list[Row], kinds: Row) -> bool:
    """R's write.table has no header cell above its row names."""
    if len(names) != len(kinds) - 1 or not any(row[-1] for row in sample):
        return False
    if kinds[0] != "number":
        return not (kinds[0] == "date" and normalised_name(names[0]) in CALENDAR)
    labels = [int(row[0]) for row in sample if row[0].isdecimal()]
    return bool(labels) and labels == sorted(set(labels))


def _over_values(row: Row, kinds: Row) -> Row:
    return [cell for cell, usual in zip_longest(row, kinds, fillvalue="") if usual == "number"]


def _is_distinct(row: Row, kinds: Row) -> bool:
    cells = _over_values(row, kinds)
    return len(set(cells)) == len(cells) and all(cells[1:])


def _names(rows: list[Row], labels: list[int], kinds: Row) -> tuple[list[int], Row, Row | None]:
    """Which rows form the header, the names they give, and the fields if there are two levels."""
    if not labels:
        return [], [], None
    distinct = [i for i in labels if _is_distinct(rows[i], kinds)]
    for lower in reversed(labels):
        # A row of tickers can be sparse, as each spans several columns, so the upper row need not be wide.
        for upper in range(lower - 1, max(lower - 3, -1), -1):
            if found := _pair(rows[upper], rows[lower], kinds, needed=not distinct):
                return [upper, lower], *found

    if not distinct and (stacked := _stacked(rows[: labels[-1] + 1], kinds)):
        return *stacked, None

    def merit(i: int) -> tuple[bool, bool, int]:
        dated = any(normalised_name(cell) in CALENDAR for cell in rows[i])
        return i in distinct and (dated or usual_kind(rows[i]) == "text"), dated, sum(map(bool, rows[i]))

    best = max(labels, key=merit)
    return [best], rows[best], None


def _stacked(rows: list[Row], kinds: Row) -> tuple[list[int], Row] | None:
    """The rows that together tell the columns apart, and the names that they join to. A cell spans the empty ones after it."""
    used, names = list[int](), [""] * len(kinds)
    for i, row in reversed(list(enumerate(rows))):
        spread = accumulate((row + [""] * len(kinds))[: len(kinds)], lambda left, cell: str(cell or left))
        joined = [f"{cell}, {name}".strip(", ") for name, cell in zip(names, spread, strict=True)]
        if len(set(_over_values(joined, kinds))) > len(set(_over_values(names, kinds))):
            used, names = [i, *used], joined
    return (used, names) if len(used) > 1 and _is_distinct(names, kinds) else None


def _pair(upper: Row, lower: Row, kinds: Row, *, needed: bool) -> tuple[Row, Row] | None:
    """Names and fields, if two rows are a two-level header rather than a header with a title or units."""
    if any(
        usual == "text" and normalised_name(cell) in IDENTIFIER
        for cell, usual in zip(lower, kinds, strict=False)
    ):
        return None  # A long file.
    width = max(len(upper), len(lower))
    names, fields = two_levels(*(row + [""] * (width - len(row)) for row in (upper, lower)))
    pairs = zip(_over_values(names, kinds), _over_values(fields, kinds), strict=True)
    values = [(name, field) for name, field in pairs if normalised_name(field) not in CALENDAR]
    known = sum(normalised_name(field) in FIELD for _, field in values) > len(values) / 2
    several = len({name for name, _ in values}) > 1 or normalised_name(lower[0]) == "ticker"
    dates_repeat = kinds.count("date") > 1 and len({field for _, field in values}) < len(values)
    if several and len(set(values)) == len(values) and (needed or known or dates_repeat):
        return names, fields
    return None
