"""Read a text file: find its encoding and its separator, and the dates that a file for JMulTi declares."""

import codecs
import csv
import io
import re
from itertools import islice

import numpy as np
import pandas as pd

from hdcoint.reading.messages import Notes, ReadError
from hdcoint.reading.records import HEAD_ROWS, split
from hdcoint.reading.table import Table, kind
from hdcoint.runtime.option_names import option

# Each of these numbers is a judgement.
# Control characters within this many bytes of the start make a file binary.
BINARY_SAMPLE_BYTES = 100_000
# UTF-16 without a byte-order mark is recognised from this many bytes, ...
UTF16_SAMPLE_BYTES = 200
# ... if more than this share of the characters have a high byte of zero, as Latin ones do.
UTF16_ZERO_SHARE = 0.8
# The separator is judged from this many lines, ...
SEPARATOR_SAMPLE_LINES = 20
# ... and from this many bytes of each.
SEPARATOR_SAMPLE_BYTES = 400
# Spaces also occur inside dates and numbers, so the values that they yield count for only this much.
SPACE_WEIGHT = 0.6

# In a tie, the earlier separator wins.
_SEPARATORS = ("\t", ";", "|", ",", " ")
_CONTROL_CHARACTER = re.compile(rb"[\x00-\x08\x0e-\x19]")
_DOS_END_OF_FILE = b"\x1a"
_DOCUMENT = re.compile(rb'\s*(<(!doctype|html|\?xml|table)|\{\s*"|\[\s*[\[{]|%PDF)', re.IGNORECASE)
# A file for JMulTi opens with a comment, its first period, or both, as in /* … */ <1990 Q1>.
_OPENING = re.compile(
    rb"\s*(?:/\*.*?\*/\s*)?< *(?P<year>\d{4}) *(?:(?P<unit>[QMqm]) *(?P<period>\d\d?))? *>(?:\s*/\*.*?\*/)?"
    rb"|\s*/\*.*?\*/",
    re.DOTALL,
)
_MONTHS_PER_PERIOD = {None: 12, b"Q": 3, b"q": 3, b"M": 1, b"m": 1}
# UTF-32 comes first because its mark begins like that of UTF-16.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def read_text(data: bytes, encoding: str | None, notes: Notes) -> Table:
    data, guessed = _to_utf8(data, encoding)
    data = data.removeprefix(codecs.BOM_UTF8).removesuffix(_DOS_END_OF_FILE)
    _refuse_other_content(data)
    if guessed:
        hint = f"If names look wrong, set {option('encoding')}."
        notes.guess(f"The file is not UTF-8, so it was read as cp1252. {hint}", warn=True)
    if b"\r" in data:
        data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    opening = _OPENING.match(data)
    if opening:
        data = _without_opening(data, opening)
    separator = _find_separator(data)
    table = split(data, separator, "line", notes)
    if opening and opening["year"]:
        dates = _declared_dates(opening, data, table.columns[0].index)
        table = Table([dates, *table.columns])
    # Where commas are decimal marks, files are separated by semicolons or tabs.
    table.point_is_decimal = separator in (",", " ")
    return table


def _to_utf8(data: bytes, encoding: str | None) -> tuple[bytes, bool]:
    """The text in UTF-8, and whether its encoding had to be guessed."""
    encoding = encoding or _wide_encoding(data)
    if encoding is None and data.isascii():
        return data, False
    try:
        return data.decode(encoding or "utf-8").encode(), False
    except UnicodeError as error:
        if encoding is not None:
            raise ReadError(
                f"The file is not valid {encoding} ({error}). Set {option('encoding')}."
            ) from None
    return data.decode("cp1252", errors="replace").encode(), True


def _wide_encoding(data: bytes) -> str | None:
    """The form of UTF-16 or UTF-32 that the first bytes show, if any."""
    for mark, name in _BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return name
    sample = data[:UTF16_SAMPLE_BYTES]
    for name, high_bytes in (("utf-16-le", sample[1::2]), ("utf-16-be", sample[::2])):
        mostly_latin = high_bytes.count(0) > UTF16_ZERO_SHARE * len(high_bytes)
        # Text has at most one zero byte for each character.
        if mostly_latin and sample.count(0) <= len(high_bytes):
            return name
    return None


def _refuse_other_content(data: bytes) -> None:
    if _CONTROL_CHARACTER.search(data[:BINARY_SAMPLE_BYTES]) or b"\x00" in data:
        raise ReadError(
            "The file is binary or damaged: it is not text, nor an Excel, Parquet, Stata or R file. "
            f"Save it as CSV, or set {option('encoding')} if it is text."
        )
    if _DOCUMENT.match(data):
        raise ReadError("The file is a web page, XML, JSON or PDF, not a table. Download or save it as CSV.")


def _without_opening(data: bytes, opening: re.Match[bytes]) -> bytes:
    """Empty lines replace JMulTi's opening, so that the other lines keep their numbers."""
    data = b"\n" * opening[0].count(b"\n") + data[opening.end() :]
    if opening["year"]:
        return data.replace(b"\t", b" ")  # Such a file may mix tabs and spaces.
    return data


def _declared_dates(opening: re.Match[bytes], data: bytes, lines: pd.Index) -> pd.Series:
    """The dates of the observations in these ``lines``, counted from the period that JMulTi's opening declares."""
    # All lines that are not empty are counted, since a skipped row of NaN has its date too.
    filled = [bool(line.strip()) for line in data.split(b"\n")]
    ranks = np.cumsum(filled)[lines - 1]
    # The declared period is that of the second such line if a header comes first.
    first_rank = min(ranks[0], 2)
    periods_into_year = int(opening["period"] or 1) - 1
    months = _MONTHS_PER_PERIOD[opening["unit"]] * (periods_into_year + ranks - first_rank)
    dates = np.datetime64(opening["year"].decode(), "M") + months
    return pd.Series(dates.astype("M8[us]"), lines, name="date")


def _find_separator(data: bytes) -> str:
    """The separator that the first line declares for Excel, or else the one that yields the most numbers and dates."""
    declared = re.match(rb'"?sep=([,;|\t ])', data)
    if declared:
        return declared[1].decode()
    filled = filter(bytes.strip, io.BytesIO(data))
    head = [line[:SEPARATOR_SAMPLE_BYTES].decode(errors="ignore") for line in islice(filled, HEAD_ROWS)]
    middle = len(head) // 2  # Titles come earlier.
    lines = head[middle : middle + SEPARATOR_SAMPLE_LINES]
    present = [separator for separator in _SEPARATORS if any(separator in line for line in lines)]
    return max(present, key=lambda separator: _separator_score(lines, separator), default=",")


def _separator_score(lines: list[str], separator: str) -> float:
    rows = (next(csv.reader([line], delimiter=separator, skipinitialspace=True)) for line in lines)
    values = [cell for row in rows for cell in row if kind(cell) in ("number", "date")]
    weight = SPACE_WEIGHT if separator == " " else 1
    return weight * len(values)
