"""Read one sheet of a workbook. It is written out as text, since titles and footers need the same care."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import islice
from xml.etree import ElementTree

from hdcoint.reading.header_names import padded
from hdcoint.reading.limits import check_shape
from hdcoint.reading.messages import Notes, listing
from hdcoint.reading.numbers import SHEET_NUMBER
from hdcoint.reading.options import locate
from hdcoint.reading.records import split
from hdcoint.reading.table import Table, kind
from hdcoint.runtime.option_names import option

Rows = Iterator[Iterable[object]]
# Each sheet's name, with a function that reads its rows.
Sheets = dict[str, Callable[[], Rows]]

# Each of these numbers is a judgement.
# A sheet is judged, and its formulas are searched for names, within this many rows.
PREVIEW_ROWS = 50
# A sheet holds a table if its preview has this many numbers, ...
PLENTY_OF_NUMBERS = 30
# ... or this share of the most that any sheet's preview has.
SHARE_OF_FULLEST = 0.25

# The namespace of Excel 2003's XML.
_SS = "{urn:schemas-microsoft-com:office:spreadsheet}"


def read_workbook(data: bytes, sheet: str | None, notes: Notes) -> Table:
    sheets = _open(data)
    if sheet is None:
        sheet = _choose(sheets, notes)
    else:
        names = list(sheets)
        sheet = names[locate(sheet, names, "sheet", "sheet")]
    rows = [list(map(_text, row)) for row in _bounded(sheets[sheet]())]
    width = max(map(len, rows), default=0)
    out = io.StringIO()
    csv.writer(out, lineterminator="\n").writerows(padded(row, width) for row in rows)
    table = split(out.getvalue().encode(), ",", "row", notes)
    columns = [column.rename(_unmarked(str(column.name))) for column in table.columns]
    fields = table.fields and list(map(_unmarked, table.fields))
    return Table(columns, fields, point_is_decimal=False)


def _unmarked(name: str) -> str:
    return re.sub(SHEET_NUMBER, r"\1", name)


def _open(data: bytes) -> Sheets:
    if data.startswith(b"PK"):  # a zip archive
        return _xlsx(data)
    if data.startswith(b"\xd0"):  # a compound file
        return _xls(data)
    return _xml(data)


def _bounded(rows: Rows) -> Iterator[list[object]]:
    """The rows without their empty ends, for as long as the sheet stays within the limits."""
    width = 0
    for number, cells in enumerate(rows, 1):
        row = list(cells)
        # Formatting alone makes a sheet report empty cells.
        while row and row[-1] is None:
            row.pop()
        width = max(width, len(row))
        if row:
            check_shape(number, width)
        yield row


def _text(value: object) -> str:
    if isinstance(value, float):
        if value.is_integer():
            return str(int(value))
        # The exponent marks a true number, whose point is a decimal mark whatever the text cells use.
        return repr(value) if "e" in repr(value) else f"{value!r}e0"
    return "" if value is None else " ".join(str(value).splitlines())


def _choose(sheets: Sheets, notes: Notes) -> str:
    """The first sheet with plenty of numbers, which passes over a cover sheet."""
    if len(sheets) == 1:
        return next(iter(sheets))
    numbers = {name: _count_numbers(rows()) for name, rows in sheets.items()}
    enough = min(SHARE_OF_FULLEST * max(numbers.values()), PLENTY_OF_NUMBERS)
    chosen = next(name for name in sheets if numbers[name] >= enough)
    others = [name for name in sheets if name != chosen]
    notes.guess(
        f"Read the sheet {chosen} and not {listing(others, joint='or')}. To choose, set {option('sheet')}.",
        warn=any(numbers[name] for name in others),
    )
    return chosen


def _count_numbers(rows: Rows) -> int:
    kinds = [kind(_text(cell)) for row in islice(rows, PREVIEW_ROWS) for cell in row]
    return kinds.count("number")


def _xlsx(data: bytes) -> Sheets:
    import openpyxl

    values = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    formulas = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=False)

    def rows(name: str) -> Rows:
        for book in (values, formulas):
            book[name].reset_dimensions()  # Some programs declare a wrong size.
        typed_rows = islice(formulas[name].iter_rows(values_only=True), PREVIEW_ROWS)
        for row in values[name].iter_rows(values_only=True):
            typed_row = next(typed_rows, None)
            if typed_row:
                # A name like =X is stored as a formula without a value.
                pairs = zip(row, typed_row, strict=True)
                row = [typed if cell in (None, "#NAME?") else cell for cell, typed in pairs]
            yield row

    return {sheet.title: partial(rows, sheet.title) for sheet in values.worksheets}


def _xls(data: bytes) -> Sheets:
    import xlrd

    book = xlrd.open_workbook(file_contents=data, logfile=io.StringIO())

    def value(cell: xlrd.sheet.Cell) -> object:
        if cell.ctype == xlrd.XL_CELL_DATE:
            moment = xlrd.xldate_as_datetime(cell.value, book.datemode)
            # A date below 1 is a time of day.
            return moment.time() if cell.value < 1 else moment
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return bool(cell.value)
        return "#N/A" if cell.ctype == xlrd.XL_CELL_ERROR else cell.value

    def rows(name: str) -> Rows:
        return (map(value, row) for row in book.sheet_by_name(name).get_rows())

    return {name: partial(rows, name) for name in book.sheet_names()}


def _xml(data: bytes) -> Sheets:
    """The XML of Excel 2003, which web sites still export as .xls."""
    workbook = ElementTree.XML(data[data.index(b"<") :])
    return {
        sheet.get(f"{_SS}Name", ""): partial(_xml_rows, sheet) for sheet in workbook.iter(f"{_SS}Worksheet")
    }


def _xml_rows(sheet: ElementTree.Element) -> Rows:
    """The format leaves out empty cells, and gives the next cell the number of its column."""
    for row in sheet.iter(f"{_SS}Row"):
        cells = {}
        column = 0
        for cell in row.iter(f"{_SS}Cell"):
            column = int(cell.get(f"{_SS}Index", column + 1))
            cells[column] = _xml_value(cell)
            column += int(cell.get(f"{_SS}MergeAcross", 0))
            check_shape(1, column)
        yield [cells.get(j) for j in range(1, column + 1)]


def _xml_value(cell: ElementTree.Element) -> str | float:
    content = cell.find(f"{_SS}Data")
    if content is None:
        return ""
    text = "".join(content.itertext())
    if content.get(f"{_SS}Type") == "Number" and re.fullmatch(r"-?\d*\.\d+", text):
        return float(text)
    return text
