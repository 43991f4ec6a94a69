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

# The ways to write a gap, between bars. The first is the empty cell.
_BLANKS = (
    "|.|..|...|…|:|-|--|–|—|?|NA|N/A|N.A.|ND|NaN|NaT|<NA>|NULL|None|"
    "#N/A|#N/A N/A|#NA|#NV|#DIV/0!|#VALUE!|#REF!|#NUM!|#NAME?"
)
MISSING = frozenset(
    spelling for word in _BLANKS.split("|") for spelling in (word, word.lower(), word.upper())
)

_MISSING = pa.array(sorted(MISSING))

# Numbers that providers often write for a gap. They bring a warning.
USUAL_MISSING_CODES = (-99.99, -999, -9999)
# A cast of a whole column is slow, above all one that fails, so this many cells are tried first. Neither changes a result.
_TRIAL_FLOATS = 20
_TRIAL_WHOLE = 5

# These patterns go to both Python's and Arrow's regular expressions.
_UNIT = r"(?:US|[ACR])?\$|[€£¥₹₩₽₿%]|USD|EUR|GBP|JPY|CHF|zł|kr"
_EXPONENT = r"[+-]?(?:\d+[.,]?\d*|[.,]\d+)[eE][+-]?\d+"
# A fraction in a sheet is written out with an exponent, as in 0.5e0. A name does without that mark.
SHEET_NUMBER = r"(\d\.\d+)e0\b"
# The marks that can separate thousands, for each decimal mark.
_THOUSANDS = {".": "[ '’,]", ",": "[ '’.]"}


def _grammar(decimal: str) -> str:
    """The pattern of a number with this decimal mark and no exponent."""
    mark = _THOUSANDS[decimal]
    western = rf"[1-9]\d{{0,2}}(?:{mark}\d{{3}})+"  # 123,456
    indian = rf"[1-9]\d?(?:{mark}\d\d)+{mark}\d{{3}}"  # 1,23,456
    digits = rf"(?:\d+|{western}|{indian})"
    return rf"[+-]?(?:{digits}(?:[{decimal}]\d*)?|[{decimal}]\d+)"


_GRAMMAR = {decimal: f"^(?:{_grammar(decimal)}|{_EXPONENT})$" for decimal in ".,"}
_EITHER = re.compile("|".join(_GRAMMAR.values()))
# Statistical offices mark a value or a gap with letters, such as "52.4 b" for a break and "(p)" for provisional.
_FLAG = r"(\d|^:)(?: +[bcdefimnprsuz]{1,4}| *@[A-Z]| *\([A-Za-z]\))$"
# Patterns and their replacements, which make a number plain.
_TIDY = (
    (rf"\s*(?:{_UNIT})\s*", ""),
    (r"^\((.*)\)$", r"-\1"),  # Accountants write (12.5) for -12.5.
    ("−", "-"),
)


def is_number(cell: str) -> bool:
    if _EITHER.match(cell):
        return True
    cell = re.sub(_FLAG, r"\1", unicodedata.normalize("NFKC", cell))
    for pattern, replacement in _TIDY:
        cell = re.sub(pattern, replacement, cell)
    # A colon is what remains of a flagged gap, which belongs among numbers.
    return cell == ":" or bool(_EITHER.match(cell))


def plain_floats(column: pd.Series) -> np.ndarray | None:
    """The column's values if it is typed, or written as programs write numbers; otherwise None."""
    if column.dtype.kind == "M":
        return None
    if column.dtype.kind in "iuf":
        return column.to_numpy(float, na_value=np.nan)
    try:
        _floats(_cells(column.array[:_TRIAL_FLOATS]))
        return _floats(_cells(column))
    except pa.ArrowInvalid:
        return None


def are_whole(numbers: np.ndarray) -> bool:
    return bool(np.isfinite(numbers).all() and (numbers % 1 == 0).all())


def whole(column: pd.Series) -> np.ndarray | None:
    """The column's values if all are whole numbers; otherwise None."""
    for part in (column.iloc[:_TRIAL_WHOLE], column):
        numbers = plain_floats(part)
        if numbers is None or not are_whole(numbers):
            return None
    return numbers


def parse_numbers(
    columns: Sequence[pd.Series], options: Options, point_is_decimal: bool, notes: Notes
) -> np.ndarray:
    """Read equally long columns, which share one decimal mark, into a matrix. What is no number becomes infinite."""
    values = np.empty((len(columns[0]), len(columns)), order="F")
    unread = []
    for j, column in enumerate(columns):
        floats = plain_floats(column)
        if floats is None:
            unread.append(j)
            continue
        values[:, j] = floats
        infinite = np.flatnonzero(np.isinf(floats))
        if len(infinite):
            notes.faults.append(f"{column.name} is infinite in {place(column, infinite[0])}.")

    textual = [j for j, column in enumerate(columns) if column.dtype.kind not in "iuf"]
    decimal = options.decimal
    if decimal is None and (unread or not point_is_decimal):
        decimal = _find_decimal([columns[j] for j in textual], point_is_decimal)
        if decimal == ",":
            notes.add("Read the comma as the decimal mark.")
    if decimal == ",":
        unread = textual  # Even a plain 1.234 was misread, as its point separates thousands.
    for j in unread:
        values[:, j] = _parse(columns[j], decimal or ".", notes)

    if options.missing is not None:
        coded = values == options.missing
        if coded.any():
            values[coded] = np.nan
            notes.add(f"Treated each {options.missing:g} as a missing value.")
    _warn_of_missing_codes(values, columns, notes)
    return values


def _warn_of_missing_codes(values: np.ndarray, columns: Sequence[pd.Series], notes: Notes) -> None:
    for code in USUAL_MISSING_CODES:
        found = np.argwhere(values == code)
        if len(found):
            row, j = found[0]
            notes.warn(
                f"Kept {code} as a number ({columns[j].name}, {place(columns[j], row)}). "
                f"If it stands for a missing value, set {option('missing', code)}."
            )


def _cells(column: object) -> pa.Array:
    """The cells without the spaces around them, and with null for a gap."""
    cells = pc.utf8_trim_whitespace(pa.array(column))
    return pc.if_else(pc.is_in(cells, _MISSING), None, cells)


def _floats(cells: pa.Array) -> np.ndarray:
    return cells.cast(pa.float64()).to_numpy(zero_copy_only=False)


def _matches(cells: pa.Array, pattern: str) -> np.ndarray:
    return pc.match_substring_regex(cells, pattern).fill_null(False).to_numpy(zero_copy_only=False)


def _tidy(column: pd.Series) -> pa.Array:
    """The cells without their flags and units, and with a plain minus."""
    cells = _cells(column.astype("string[pyarrow]"))
    if _matches(cells, r"[^\d.,+-]").any():
        cells = _cells(pc.replace_substring_regex(pc.utf8_normalize(cells, "NFKC"), _FLAG, r"\1"))
        for pattern, replacement in _TIDY:
            cells = pc.replace_substring_regex(cells, pattern, replacement)
    return cells


def _find_decimal(columns: Sequence[pd.Series], point_is_decimal: bool) -> str:
    """Look for cells that only one mark explains: 1,5 or 0.125 settle it, 1,234 does not."""
    doubtful_mark = "," if point_is_decimal else "[.,]"
    doubtful = None
    for column in columns:
        cells = _tidy(column)
        fits_point = _matches(cells, _GRAMMAR["."])
        fits_comma = _matches(cells, _GRAMMAR[","])
        if (fits_point != fits_comma).any():
            return "." if fits_point.sum() >= fits_comma.sum() else ","
        # A number with an exponent leaves no doubt.
        marked = fits_point & _matches(cells, f"^[^eE]*{doubtful_mark}[^eE]*$")
        if doubtful is None and marked.any():
            doubtful = (column, int(marked.argmax()))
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
        notes.faults.append(_fault(column, int(wrong.argmax()), decimal, has_numbers=bool(valid.any())))
        cells = pc.if_else(wrong, pa.scalar("inf", cells.type), cells)
    if _matches(pa.array(column), _UNIT).any():
        notes.add("Removed currency and percent signs from the numbers, without rescaling them.")
    flagged = _matches(_cells(column), _FLAG)
    if flagged.any():
        notes.warn(f"Removed the flags after some numbers, as in {column.iloc[flagged.argmax()].strip()!r}.")
    # The mark in 1.5e3 is a decimal mark whatever the rest of the file uses.
    ungrouped = pc.replace_substring_regex(cells, _THOUSANDS[decimal], "")
    cells = pc.if_else(_matches(cells, "[eE]"), cells, ungrouped)
    return _floats(pc.replace_substring(cells, ",", "."))


def _fault(column: pd.Series, row: int, decimal: str, has_numbers: bool) -> str:
    """The sentence on a cell that cannot be read. A number with the other decimal mark is refused at once."""
    cell = str(column.iloc[row]).strip()
    found = f"{show(cell)!r} in {place(column, row)}"
    if is_number(cell):
        other_mark = "," if decimal == "." else "."
        raise ReadError(
            f"{column.name} has {found}, but the decimal mark is taken to be {decimal!r}. "
            f"Use one mark throughout, or set {option('decimal', other_mark)}."
        )
    if has_numbers:
        return f"{column.name} has {found}, which is not a number."
    return f"{column.name} holds text, such as {found}."
