"""Split delimited text into a table. Python reads the first lines; Arrow reads the rest."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from itertools import dropwhile, islice

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from hdcoint.reading.header import Header, Row, find_header, is_observation, quote, starts_again
from hdcoint.reading.limits import check_shape
from hdcoint.reading.messages import Notes, ReadError, listing
from hdcoint.reading.table import Table, kind
from hdcoint.runtime.option_names import option
from hdcoint.text import counted

HEAD_ROWS = 200
# A file for JMulTi opens with a comment and its first period, as in /* … */ <1990 Q1>.
_OPENING = re.compile(
    rb"\s*(?:/\*.*?\*/\s*)?< *(\d{4}) *(?:([QMqm]) *(\d\d?))? *>(?:\s*/\*.*?\*/)?|\s*/\*.*?\*/", re.DOTALL
)
# UTF-32 comes first because its mark begins like that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def read_text(data: bytes, encoding: str | None, notes: Notes) -> Table:
    data = _to_utf8(data, encoding, notes).removeprefix(codecs.BOM_UTF8).removesuffix(b"\x1a")
    if re.search(rb"[\x00-\x08\x0e-\x19]", data[:100_000]) or b"\x00" in data:
        raise ReadError(
            "The file is binary or damaged: it is not text, nor an Excel, Parquet, Stata or R file. "
            f"Save it as CSV, or set {option('encoding')} if it is text."
        )
    if re.match(rb'\s*(<(!doctype|html|\?xml|table)|\{\s*"|\[\s*[\[{]|%PDF)', data, re.IGNORECASE):
        raise ReadError("The file is a web page, XML, JSON or PDF, not a table. Download or save it as CSV.")
    if b"\r" in data:
        data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if opening := _OPENING.match(data):
        data = b"\n" * opening[0].count(b"\n") + data[opening.end() :]
        data = data.replace(b"\t", b" ") if opening[1] else data
    separator = _find_separator(data)
    table = split(data, separator, "line", notes)
    if opening and opening[1]:
        months, rows = {b"Q": 3, b"M": 1}.get((opening[2] or b"").upper(), 12), table.columns[0].index
        places = np.cumsum([bool(line.strip()) for line in data.split(b"\n")])[rows - 1]
        since = months * (
            int(opening[3] or 1) - 1 + places - min(places[0], 2)
        )  # a row of NaN has its date too
        dates = np.datetime64(opening[1].decode(), "M") + since
        table = Table([pd.Series(dates.astype("M8[us]"), rows, name="date"), *table.columns])
    # Where commas are decimal marks, files are separated by semicolons or tabs.
    table.point_is_decimal = separator in ", "
    return table


def _to_utf8(data: bytes, encoding: str | None, notes: Notes) -> bytes:
    encoding = encoding or next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    for name, zeros in {"utf-16-le": data[1:200:2], "utf-16-be": data[:200:2]}.items():
        if encoding is None and zeros.count(0) > 0.8 * len(zeros) and data[:200].count(0) <= len(zeros):
            encoding = name
    if encoding is None and data.isascii():
        return data
    try:
        return data.decode(encoding or "utf-8").encode()
    except UnicodeError as error:
        if encoding is not None:
            raise ReadError(
                f"The file is not valid {encoding} ({error}). Set {option('encoding')}."
            ) from None
    notes.warn(
        f"The file is not UTF-8, so it was read as cp1252. If names look wrong, set {option('encoding')}."
    )
    return data.decode("cp1252", errors="replace").encode()


def _find_separator(data: bytes) -> str:
    """The separator that yields the most numbers and dates."""
    if declared := re.match(rb'"?sep=([,;|\t ])', data):
        return declared[1].decode()
    lines = [
        line[:400].decode(errors="ignore")
        for line in islice(filter(bytes.strip, io.BytesIO(data)), HEAD_ROWS)
    ]
    lines = lines[len(lines) // 2 :][:20]

    def score(separator: str) -> float:
        rows = (next(csv.reader([line], delimiter=separator, skipinitialspace=True)) for line in lines)
        values = sum(kind(cell) in ("number", "date") for row in rows for cell in row)
        # Spaces also occur inside dates and numbers, so they must win clearly.
        return values * (0.6 if separator == " " else 1)

    present = [mark for mark in "\t;|, " if any(mark in line for line in lines)]
    return max(present, key=score, default=",")


def _rows(data: bytes, separator: str) -> Iterator[tuple[int, Row]]:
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


def split(data: bytes, separator: str, unit: str, notes: Notes) -> Table:
    """``data`` is UTF-8 with Unix line ends; ``unit`` is what its author would call a line."""
    lines = data.count(b"\n") + 1
    head = {}
    for number, row in _rows(data, separator):
        if any(map(str.strip, row)):
            check_shape(1, len(row))
            head[number] = [" ".join(cell.split()) if "\n" in cell else cell.strip() for cell in row]
        if len(head) == HEAD_ROWS:
            break
    if not head:
        raise ReadError("The file is empty. Check the export or download.")
    header = find_header(head, unit, notes)
    check_shape(lines, len(header.names))

    regular = _read_regular(data, separator, header)
    cells, misfits = (regular, {}) if regular else _read_ragged(data, separator, header)
    numbers = np.arange(header.first, header.first + len(cells))
    keep = _observations(cells, numbers, header, unit, notes)
    _judge_lengths(
        {line: size for line, size in misfits.items() if keep[line - header.first :].any()},
        header,
        unit,
        notes,
    )
    if not keep.any():
        raise ReadError("The file has no rows of numbers. Check the export.")
    if not keep.all():
        cells = cells.filter(keep) if not keep[: keep.sum()].all() else cells.slice(0, keep.sum())
    index = pd.Index(numbers[keep], name=unit)
    columns = [
        pd.Series(pd.arrays.ArrowStringArray(column), index=index, name=name, copy=False)
        for column, name in zip(cells.columns, header.names, strict=True)
    ]
    return Table(columns, header.fields)


def _arrow(data: bytes | memoryview, separator: str, width: int) -> pa.Table:
    from pyarrow import csv as arrow

    names = [str(j) for j in range(width)]
    return arrow.read_csv(
        pa.BufferReader(data),
        arrow.ReadOptions(column_names=names, block_size=1 << 25, use_threads=False),
        arrow.ParseOptions(delimiter=separator, ignore_empty_lines=False, newlines_in_values=True),
        arrow.ConvertOptions(column_types=dict.fromkeys(names, pa.large_string())),
    )


def _read_regular(data: bytes, separator: str, header: Header) -> pa.Table | None:
    if separator == " " or f'{separator} "'.encode() in data or data.count(b'"') % 2:
        return None
    start = sum(map(len, islice(io.BytesIO(data), header.first - 1)))
    try:
        return _arrow(memoryview(data)[start:], separator, len(header.names))
    except pa.ArrowInvalid:
        return None


def _read_ragged(data: bytes, separator: str, header: Header) -> tuple[pa.Table, dict[int, int]]:
    """Bring every line to the header's width. Also give the lengths of the observations that do not fit, by line."""
    width = len(header.names)
    needed = max((j + 1 for j, name in enumerate(header.names) if name), default=0)
    out, misfits, unclosed = io.StringIO(), {}, data.count(b'"') % 2
    writer = csv.writer(out)
    for index, (number, row) in enumerate(
        dropwhile(lambda each: each[0] < header.first, _rows(data, separator))
    ):
        if row and "\n" in row[-1] and unclosed:
            raise ReadError(f"Line {number} opens a quote that is never closed. Correct it.")
        if (len(row) < needed or any(map(str.strip, row[width:]))) and is_observation(row, header.kinds):
            misfits[header.first + index] = len(row)
        writer.writerow(row[:width] + [""] * (width - len(row)))
    begun = len(row) < needed and (header.first + index in misfits or "".join(row)[:1].isdigit())
    if (begun or unclosed) and not data.endswith(b"\n"):
        raise ReadError(f"The file seems truncated: it stops in the middle of line {number}. Fetch it again.")
    return _arrow(out.getvalue().encode(), ",", width), misfits


def _judge_lengths(misfits: dict[int, int], header: Header, unit: str, notes: Notes) -> None:
    for number, size in misfits.items():
        if size > len(header.names):
            raise ReadError(
                f"{unit.capitalize()} {number} has {size} cells, but the table has {len(header.names)} columns. "
                "Remove the extra cells, or put quotes around numbers that contain the separator."
            )
    if misfits and unit == "line":
        notes.warn(
            f"Took the last cells to be missing in {counted(len(misfits), 'short line')}: {listing(misfits)}."
        )


def _observations(
    cells: pa.Table, numbers: np.ndarray, header: Header, unit: str, notes: Notes
) -> np.ndarray:
    """Mark the rows to keep: all but empty rows, comments, repeated headers, later tables, and footers such as totals."""

    def row(i: int) -> Row:
        return [column[i].as_py().strip() for column in cells.columns]

    def without(pattern: str, rows: np.ndarray) -> np.ndarray:
        for column in cells.columns:
            if len(rows):
                rows = rows[~pc.match_substring_regex(column.take(rows), pattern).to_numpy()]
        return rows

    wordy = without(r"^\PL*\d", np.arange(len(cells)))
    empty = without(r"[^\s\p{Z}]", wordy)
    comments = np.flatnonzero(pc.match_substring_regex(cells.column(0), r"^\s*#( |$)").to_numpy())
    j = next((j for j, name in enumerate(header.names) if name), 0)
    repeats = np.flatnonzero(pc.equal(pc.utf8_trim_whitespace(cells.column(j)), header.names[j]).to_numpy())
    headings = {i for i in np.setdiff1d(wordy, empty).tolist() if not is_observation(row(i), header.kinds)}
    headings |= {i for i in repeats.tolist() if row(i) == header.names}
    keep = np.ones(len(cells), bool)
    keep[[*empty, *comments, *headings]] = False
    kept = np.flatnonzero(keep)
    for i in sorted(i for i in headings if len(kept) and kept[0] < i < kept[-1]):
        if starts_again(header, row(i), row(kept[0]), row(kept[np.searchsorted(kept, i)])):
            notes.warn(
                f"Read only the first table: another begins in {unit} {numbers[i]}, with {quote(row(i))}."
            )
            keep = keep[:i]
            break
    for i in map(int, np.flatnonzero(keep)[::-1]):
        last = row(i)
        # A last row that starts with a digit is more likely a mistyped observation, to be refused by name.
        if is_observation(last, header.kinds) or (last[0][:1].isdigit() and any(last[1:])):
            break
        keep[i] = False

    if inside := [numbers[i] for i in empty if keep[i:].any()]:
        notes.add(f"Skipped {counted(len(inside), 'empty ' + unit)}: {listing(inside)}.")
    if len(skipped := np.setdiff1d(np.flatnonzero(~keep), empty)):
        notes.warn(
            f"Skipped {counted(len(skipped), unit)} without an observation ({listing(numbers[skipped])}), "
            f"beginning {quote(row(skipped[0]))}."
        )
    return np.pad(keep, (0, len(cells) - len(keep)))
