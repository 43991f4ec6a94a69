"""Turn columns of text into floats. Arrow does the work per cell, and rounds correctly."""

import re
import unicodedata
from collections.abc import Sequence

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from hdcoint.reading.messages import Notes, ReadError, place, show
from hdcoint.reading.options import Options
from hdcoint.runtime.option_names import option

_BLANKS = (
    "|.|..|...|…|:|-|--|–|—|?|NA|N/A|N.A.|ND|NaN|NaT|<NA>|NULL|None|"
    "#N/A|#N/A N/A|#NA|#NV|#DIV/0!|#VALUE!|#REF!|#NUM!|#NAME?"
)
MISSING = frozenset(
    spelling for word in _BLANKS.split("|") for spelling in (word, word.lower(), word.upper())
)

_MISSING = pa.array(sorted(MISSING))

# These patterns go to both Python's and Arrow's regular expressions.
_UNIT = r"(?:US|[ACR])?\$|[€£¥₹₩₽₿%]|USD|EUR|GBP|JPY|CHF|zł|kr"
_EXPONENT = r"[+-]?(?:\d+[.,]?\d*|[.,]\d+)[eE][+-]?\d+"


def _grammar(decimal: str) -> str:
    group = "[ '’" + ("," if decimal == "." else ".") + "]"
    # Groups of two are the Indian 1,23,456.
    digits = rf"(?:\d+|[1-9]\d{{0,2}}(?:{group}\d{{3}})+|[1-9]\d?(?:{group}\d\d)+{group}\d{{3}})"
    return rf"[+-]?(?:{digits}(?:[{decimal}]\d*)?|[{decimal}]\d+)"


_GRAMMAR = {decimal: f"^(?:{_grammar(decimal)}|{_EXPONENT})$" for decimal in ".,"}
_EITHER = re.compile("|".join(_GRAMMAR.values()))
# Statistical offices mark a value or a gap with letters, such as "52.4 b" for a break and "(p)" for provisional.
_FLAG = r"(\d|^:)(?: +[bcdefimnprsuz]{1,4}| *@[A-Z]| *\([A-Za-z]\))$"
_TIDY = ((rf"\s*(?:{_UNIT})\s*", ""), (r"^\((.*)\)$", r"-\1"), ("−", "-"))


def is_number(cell: str) -> bool:
    if _EITHER.match(cell):
        return True
    cell = re.sub(_FLAG, r"\1", unicodedata.normalize("NFKC", cell))
    for pattern, replacement in _TIDY:
        cell = re.sub(pattern, replacement, cell)
    return cell == ":" or bool(_EITHER.match(cell))


def plain_floats(column: pd.Series) -> np.ndarray | None:
    """The column's values if it is typed, or written as programs write numbers; otherwise None."""
    if column.dtype.kind in "iufM":
        return None if column.dtype.kind == "M" else column.to_numpy(float, na_value=np.nan)
    try:
        # A cast that fails is slow, so try a few cells first.
        _floats(_cells(column.array[:20]))
        return _floats(_cells(column))
    except pa.ArrowInvalid:
        return None


def whole(column: pd.Series) -> np.ndarray | None:
    for part in (column.iloc[:5], column):
        x = plain_floats(part)
        if x is None or not np.isfinite(x).all() or (x % 1 != 0).any():
            return None
    return x


def parse_numbers(
    columns: Sequence[pd.Series], options: Options, point_is_decimal: bool, notes: Notes
) -> np.ndarray:
    """Read equally long columns, which share one decimal mark, into a matrix. What is no number becomes infinite."""
    values = np.empty((len(columns[0]), len(columns)), order="F")
    unread, decimal = set(), options.decimal
    for j, column in enumerate(columns):
        if (floats := plain_floats(column)) is None:
            unread.add(j)
        else:
            values[:, j] = floats
            for row in np.flatnonzero(np.isinf(floats))[:1]:
                notes.faults.append(f"{column.name} is infinite in {place(column, row)}.")

    text = {j: column for j, column in enumerate(columns) if column.dtype.kind not in "iuf"}
    if decimal is None and (unread or not point_is_decimal):
        decimal = _find_decimal(list(text.values()), point_is_decimal)
        if decimal == ",":
            notes.add("Read the comma as the decimal mark.")
    for j in text if decimal == "," else sorted(unread):
        values[:, j] = _parse(columns[j], decimal or ".", notes)

    if options.missing is not None and (coded := values == options.missing).any():
        values[coded] = np.nan
        notes.add(f"Treated each {options.missing:g} as a missing value.")
    for code in (-99.99, -999, -9999):
        for row, j in np.argwhere(values == code)[:1].tolist():
            notes.warn(
                f"Kept {code} as a number ({columns[j].name}, {place(columns[j], row)}). "
                f"If it stands for a missing value, set {option('missing', code)}."
            )
    return values


def _cells(column: object) -> pa.Array:
    cells = pc.utf8_trim_whitespace(pa.array(column))
    return pc.if_else(pc.is_in(cells, _MISSING), None, cells)


def _floats(cells: pa.Array) -> np.ndarray:
    return cells.cast(pa.float64()).to_numpy(zero_copy_only=False)


def _matches(cells: pa.Array, pattern: str) -> np.ndarray:
    return pc.match_substring_regex(cells, pattern).fill_null(False).to_numpy(zero_copy_only=False)


def _tidy(column: pd.Series) -> pa.Array:
    cells = _cells(column.astype("string[pyarrow]"))
    if _matches(cells, r"[^\d.,+-]").any():
        cells = _cells(pc.replace_substring_regex(pc.utf8_normalize(cells, "NFKC"), _FLAG, r"\1"))
        for pattern, replacement in _TIDY:
            cells = pc.replace_substring_regex(cells, pattern, replacement)
    return cells


def _find_decimal(columns: Sequence[pd.Series], point_is_decimal: bool) -> str:
    """Look for cells that only one mark explains: 1,5 or 0.125 settle it, 1,234 does not."""
    doubtful = None
    for column in columns:
        cells = _tidy(column)
        point, comma = (_matches(cells, _GRAMMAR[mark]) for mark in ".,")
        if (point != comma).any():
            return "." if point.sum() >= comma.sum() else ","
        marked = point & _matches(cells, "^[^eE]*,[^eE]*$" if point_is_decimal else "^[^eE]*[.,][^eE]*$")
        if doubtful is None and marked.any():
            doubtful = column, int(marked.argmax())
    if doubtful is None:
        return "."
    column, row = doubtful
    raise ReadError(
        f"The mark in {column.iloc[row]!r} ({column.name}, {place(column, row)}) could separate decimals or "
        f"thousands. Give the decimal mark: {option('decimal', '.')} or {option('decimal', ',')}."
    )


def _parse(column: pd.Series, decimal: str, notes: Notes) -> np.ndarray:
    cells = _tidy(column)
    valid = _matches(cells, _GRAMMAR[decimal])
    wrong = ~valid & cells.is_valid().to_numpy(zero_copy_only=False)
    if wrong.any():
        row = int(wrong.argmax())
        cell = str(column.iloc[row]).strip()
        found = f"{show(cell)!r} in {place(column, row)}"
        if is_number(cell):
            raise ReadError(
                f"{column.name} has {found}, but the decimal mark is taken to be {decimal!r}. "
                f"Use one mark throughout, or set {option('decimal', ',' if decimal == '.' else '.')}."
            )
        what = f"has {found}, which is not a number" if valid.any() else f"holds text, such as {found}"
        notes.faults.append(f"{column.name} {what}.")
        cells = pc.if_else(wrong, pa.scalar("inf", cells.type), cells)
    if _matches(pa.array(column), _UNIT).any():
        notes.add("Removed currency and percent signs from the numbers, without rescaling them.")
    if (flagged := _matches(_cells(column), _FLAG)).any():
        notes.warn(f"Removed the flags after some numbers, as in {column.iloc[flagged.argmax()].strip()!r}.")
    # The mark in 1.5e3 is a decimal mark whatever the rest of the file uses.
    thousands = "[ '’" + ("," if decimal == "." else ".") + "]"
    cells = pc.if_else(_matches(cells, "[eE]"), cells, pc.replace_substring_regex(cells, thousands, ""))
    return _floats(pc.replace_substring(cells, ",", "."))
