"""Split delimited text into a table. Python reads the first lines; Arrow reads the rest."""

import csv
import io
from collections.abc import Iterator
from itertools import islice

import numpy as np
import pandas as pd
import pyarrow as pa

from hdcoint.reading.header import Header, find_header, is_observation
from hdcoint.reading.header_names import Row, padded
from hdcoint.reading.limits import check_shape
from hdcoint.reading.messages import Notes, ReadError, listing
from hdcoint.reading.observations import mark_observations
from hdcoint.reading.table import Table
from hdcoint.text import counted

# The data must begin within this many rows that are not empty. It is a judgement, which docs/files.md states.
HEAD_ROWS = 200
# Arrow reads blocks of this many bytes, and a line must fit in one.
_BLOCK_BYTES = 2**25


def split(data: bytes, separator: str, unit: str, notes: Notes) -> Table:
    """``data`` is UTF-8 with Unix line ends; ``unit`` is what its author would call a line."""
    header = find_header(_read_head(data, separator), unit, notes)
    check_shape(data.count(b"\n") + 1, len(header.names))

    misfits: dict[int, int] = {}
    cells = _read_regular(data, separator, header)
    if not cells:
        cells, misfits = _read_ragged(data, separator, header)
    numbers = np.arange(header.first, header.first + len(cells))
    keep = mark_observations(cells, numbers, header, unit, notes)
    # The length of a line after the last observation does not matter.
    misfits = {line: size for line, size in misfits.items() if keep[line - header.first :].any()}
    _judge_lengths(misfits, header, unit, notes)
    if not keep.any():
        raise ReadError("The file has no rows of numbers. Check the export.")

    cells = _take_rows(cells, keep)
    index = pd.Index(numbers[keep], name=unit)
    columns = [
        pd.Series(pd.arrays.ArrowStringArray(column), index=index, name=name, copy=False)
        for column, name in zip(cells.columns, header.names, strict=True)
    ]
    return Table(columns, header.fields)


def _records(data: bytes, separator: str) -> Iterator[tuple[int, Row]]:
    """The cells of each record, with the number of the line where it starts."""
    lines: Iterator[str] = map(bytes.decode, io.BytesIO(data))
    if separator == " ":
        lines = (line.strip().removeprefix("# ") + "\n" for line in lines)
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    number = 1
    try:
        for row in reader:
            yield number, row
            number = reader.line_num + 1
    except csv.Error:
        raise ReadError(f"Line {number} has an unclosed quote or a huge cell. Correct it.") from None


def _has_content(cells: Row) -> bool:
    return any(map(str.strip, cells))


def _read_head(data: bytes, separator: str) -> dict[int, Row]:
    """The first records that are not empty, by the numbers of their lines."""
    head = {}
    for number, row in _records(data, separator):
        if _has_content(row):
            check_shape(1, len(row))
            head[number] = [" ".join(cell.split()) if "\n" in cell else cell.strip() for cell in row]
        if len(head) == HEAD_ROWS:
            break
    if not head:
        raise ReadError("The file is empty. Check the export or download.")
    return head


def _read_with_arrow(data: bytes | memoryview, separator: str, width: int) -> pa.Table:
    from pyarrow import csv as arrow

    names = [str(j) for j in range(width)]
    return arrow.read_csv(
        pa.BufferReader(data),
        arrow.ReadOptions(column_names=names, block_size=_BLOCK_BYTES, use_threads=False),
        arrow.ParseOptions(delimiter=separator, ignore_empty_lines=False, newlines_in_values=True),
        arrow.ConvertOptions(column_types=dict.fromkeys(names, pa.large_string())),
    )


def _has_unclosed_quote(data: bytes) -> bool:
    return data.count(b'"') % 2 == 1


def _read_regular(data: bytes, separator: str, header: Header) -> pa.Table | None:
    """The rows under the header, or None if Arrow cannot read them as they stand."""
    # Arrow neither merges runs of spaces, nor sees a quote that follows a space.
    if separator == " " or f'{separator} "'.encode() in data or _has_unclosed_quote(data):
        return None
    lines_above = islice(io.BytesIO(data), header.first - 1)
    start = sum(map(len, lines_above))
    try:
        return _read_with_arrow(memoryview(data)[start:], separator, len(header.names))
    except pa.ArrowInvalid:
        return None


def _read_ragged(data: bytes, separator: str, header: Header) -> tuple[pa.Table, dict[int, int]]:
    """Bring every line to the header's width. Also give the lengths of the observations that do not fit, by line."""
    width = len(header.names)
    named_width = max((j + 1 for j, name in enumerate(header.names) if name), default=0)
    unclosed = _has_unclosed_quote(data)
    misfits = {}
    out = io.StringIO()
    writer = csv.writer(out)
    body = ((line, row) for line, row in _records(data, separator) if line >= header.first)
    # A record's number falls behind its line's after a cell with a line break.
    for number, (line, row) in enumerate(body, header.first):
        if unclosed and row and "\n" in row[-1]:
            raise ReadError(f"Line {line} opens a quote that is never closed. Correct it.")
        too_short = len(row) < named_width
        if (too_short or _has_content(row[width:])) and is_observation(row, header.kinds):
            misfits[number] = len(row)
        writer.writerow(padded(row[:width], width))

    # The loop's names hold the last record.
    half_written = too_short and (number in misfits or "".join(row)[:1].isdigit())
    if (half_written or unclosed) and not data.endswith(b"\n"):
        raise ReadError(f"The file seems truncated: it stops in the middle of line {line}. Fetch it again.")
    return _read_with_arrow(out.getvalue().encode(), ",", width), misfits


def _judge_lengths(misfits: dict[int, int], header: Header, unit: str, notes: Notes) -> None:
    """Refuse a line that is too long, and warn of short ones. The rows of a sheet all have one length."""
    for number, size in misfits.items():
        if size > len(header.names):
            raise ReadError(
                f"{unit.capitalize()} {number} has {size} cells, but the table has {len(header.names)} columns. "
                "Remove the extra cells, or put quotes around numbers that contain the separator."
            )
    if misfits:
        notes.warn(
            f"Took the last cells to be missing in {counted(len(misfits), 'short line')}: {listing(misfits)}."
        )


def _take_rows(cells: pa.Table, keep: np.ndarray) -> pa.Table:
    kept = keep.sum()
    if keep[:kept].all():
        return cells.slice(0, kept)  # Unlike a filter, a slice copies nothing.
    return cells.filter(keep)
