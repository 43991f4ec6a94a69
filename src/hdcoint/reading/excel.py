"""Read one sheet of a workbook. It is written out as text, since titles and footers need the same care."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import islice
from xml.etree import ElementTree

from hdcoint.reading.delimited import split
from hdcoint.reading.limits import check_shape
from hdcoint.reading.messages import Notes, listing
from hdcoint.reading.options import locate
from hdcoint.reading.table import Table, kind
from hdcoint.runtime.option_names import option

Sheets = dict[str, Callable[[], Iterator[Iterable[object]]]]
PREVIEW_ROWS = 50
_SS = "{urn:schemas-microsoft-com:office:spreadsheet}"


def read_workbook(data: bytes, sheet: str | None, notes: Notes) -> Table:
    sheets = _xlsx(data) if data.startswith(b"PK") else _xls(data) if data.startswith(b"\xd0") else _xml(data)
    names = list(sheets)
    sheet = _choose(sheets, notes) if sheet is None else names[locate(sheet, names, "sheet", "sheet")]
    rows = [list(map(_text, row)) for row in _bounded(sheets[sheet]())]
    width = max(map(len, rows), default=0)
    out = io.StringIO()
    csv.writer(out, lineterminator="\n").writerows(row + [""] * (width - len(row)) for row in rows)
    table = split(out.getvalue().encode(), ",", "row", notes)
    table.point_is_decimal = False
    return table


def _bounded(rows: Iterator[Iterable[object]]) -> Iterator[list[object]]:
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
    numbers = {
        name: sum(kind(_text(cell)) == "number" for row in islice(rows(), PREVIEW_ROWS) for cell in row)
        for name, rows in sheets.items()
    }
    chosen = next(name for name in sheets if numbers[name] >= min(max(numbers.values()) / 4, 30))
    others = [name for name in sheets if name != chosen]
    notes.add(
        f"Read the sheet {chosen} and not {listing(others, joint='or')}. To choose, set {option('sheet')}.",
        warn=any(numbers[name] for name in others),
    )
    return chosen


def _xlsx(data: bytes) -> Sheets:
    import openpyxl

    values, formulas = (
        openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=cached) for cached in (True, False)
    )

    def rows(name: str) -> Iterator[Iterable[object]]:
        for book in (values, formulas):
            book[name].reset_dimensions()  # Some programs declare a wrong size.
        typed = islice(formulas[name].iter_rows(values_only=True), PREVIEW_ROWS)
        for row in values[name].iter_rows(values_only=True):
            # A name like =X is stored as a formula without a value.
            if source := next(typed, None):
                row = [
                    raw if cell in (None, "#NAME?") else cell for cell, raw in zip(row, source, strict=True)
                ]
            yield row

    return {sheet.title: partial(rows, sheet.title) for sheet in values.worksheets}


def _xls(data: bytes) -> Sheets:
    import xlrd

    book = xlrd.open_workbook(file_contents=data, logfile=io.StringIO())

    def value(cell: xlrd.sheet.Cell) -> object:
        if cell.ctype == xlrd.XL_CELL_DATE:
            moment = xlrd.xldate_as_datetime(cell.value, book.datemode)
            return moment.time() if cell.value < 1 else moment
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return bool(cell.value)
        return "#N/A" if cell.ctype == xlrd.XL_CELL_ERROR else cell.value

    def rows(name: str) -> Iterator[Iterable[object]]:
        return (map(value, row) for row in book.sheet_by_name(name).get_rows())

    return {name: partial(rows, name) for name in book.sheet_names()}


def _xml(data: bytes) -> Sheets:
    """The XML of Excel 2003, which web sites still export as .xls. It leaves out empty cells."""

    def rows(sheet: ElementTree.Element) -> Iterator[Iterable[object]]:
        for row in sheet.iter(f"{_SS}Row"):
            cells, place = dict[int, object](), 0
            for cell in row.iter(f"{_SS}Cell"):
                place, value = int(cell.get(f"{_SS}Index", place + 1)), cell.find(f"{_SS}Data")
                cells[place] = text = "" if value is None else "".join(value.itertext())
                if (
                    value is not None
                    and value.get(f"{_SS}Type") == "Number"
                    and re.fullmatch(r"-?\d*\.\d+", text)
                ):
                    cells[place] = float(text)
                check_shape(1, place := place + int(cell.get(f"{_SS}MergeAcross", 0)))
            yield map(cells.get, range(1, place + 1))

    sheets = ElementTree.XML(data[data.index(b"<") :]).iter(f"{_SS}Worksheet")
    return {sheet.get(f"{_SS}Name", ""): partial(rows, sheet) for sheet in sheets}
