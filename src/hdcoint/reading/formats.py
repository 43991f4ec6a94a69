"""Open a file and recognise its format by content, since extensions are often wrong."""

import bz2
import gzip
import io
import lzma
import re
import warnings
import zipfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow as pa

from hdcoint.reading import limits
from hdcoint.reading.delimited import read_text
from hdcoint.reading.excel import read_workbook
from hdcoint.reading.messages import Notes, ReadError, listing
from hdcoint.reading.options import Options
from hdcoint.reading.rfiles import read_r
from hdcoint.reading.table import Table, from_frame
from hdcoint.runtime.option_names import option

# The patterns of the bytes with which each compression and each format begins.
_COMPRESSION: dict[bytes, Callable[[io.BytesIO], Any]] = {
    b"\x1f\x8b": gzip.open,
    rb"BZh\d1AY": bz2.open,
    b"\xfd7zXZ": lzma.open,
    rb"\(\xb5/\xfd": lambda file: pa.CompressedInputStream(file, "zstd"),
}
_SIGNATURES = {
    "Excel": (
        b"PK\x03\x04"  # .xlsx
        b"|\xd0\xcf\x11\xe0"  # .xls
        b"|(?s:[\xef\xbb\xbf\\s]*(<\\?xml.{0,300})?<(ss:)?Workbook)"  # the XML of Excel 2003
    ),
    "Parquet": b"PAR1",
    "Stata": b"<stata_dta>|[\x66-\x73][\x01\x02]\x01",
    "R": b"RD[XAB][23]\r?\n|X\n\x00\x00|A\r?\n[23]\r?\n\\d{6}\r?\n",
}
# The formats that are not read, each with its pattern and the way to export a table from it.
_UNREAD = {
    "MATLAB": (b"MATLAB", "writematrix or writetable"),
    "gretl": (b"(?s).{0,300}<gretldata|gretl-purebin", "gretl's command store"),
    "SPSS": (rb"\$FL[23]", "SPSS, or pandas.read_spss"),
    "SAS": (b"\x00{12}\xc2\xea\x81\x60|HEADER RECORD", "SAS, or pandas.read_sas"),
    "EViews": (b"New MicroTSP|EViews File", "EViews' command wfsave"),
    "Feather": (b"ARROW1|FEA1", "pandas.read_feather"),
}
# A refusal quotes at most this many characters of a library's error. It is a judgement.
LONGEST_CAUSE = 200
# A file is read in blocks of this many bytes, so that the limit stops a huge one early.
_BLOCK_BYTES = 2**24


def series_files(folder: Path) -> list[Path]:
    """The files of a folder, except hidden files, lock files and descriptions of the data."""
    about = re.compile(r"[.~]|(readme|licen[cs]e)\b|.*\.(md|ini|db)$", re.IGNORECASE)
    return sorted(file for file in folder.iterdir() if file.is_file() and not about.match(file.name))


def load(path: Path, options: Options, notes: Notes) -> Table:
    data = _read_file(path)
    file_format = "compressed"
    try:
        data = _unpack(data, notes)
        file_format = _recognise(data)
        return _read_format(data, file_format, options, notes)
    except ReadError:
        raise
    except Exception as error:  # Each library fails on a damaged file in its own ways.
        raise ReadError(
            f"Cannot read this {file_format} file, which may be truncated, damaged or protected by a password "
            f"({type(error).__name__}: {str(error)[:LONGEST_CAUSE]}). Fetch it again, or save it as CSV."
        ) from error


def _recognise(data: bytes) -> str:
    for name, (signature, way) in _UNREAD.items():
        if re.match(signature, data):
            raise ReadError(f"{name} files are not read. Export the panel as CSV, with {way}.")
    for file_format, signature in _SIGNATURES.items():
        if re.match(signature, data):
            return file_format
    return "text"


def _read_format(data: bytes, file_format: str, options: Options, notes: Notes) -> Table:
    if options.sheet is not None and file_format not in ("Excel", "R"):
        raise ReadError(
            f"{option('sheet')} is for Excel and R files, but this is a {file_format} file. Leave it out."
        )
    if file_format == "text":
        return read_text(data, options.encoding, notes)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # The libraries remark on styles that play no part here.
        if file_format == "Excel":
            return read_workbook(data, options.sheet, notes)
        if file_format == "R":
            return from_frame(read_r(data, options.sheet, options.encoding, notes))
        if file_format == "Parquet":
            return from_frame(_read_parquet(data))
        return from_frame(pd.read_stata(io.BytesIO(data)))


def _read_file(path: Path) -> bytes:
    try:
        limits.check_bytes(path.stat().st_size)
        with path.open("rb") as file:
            return _read_bounded(file)
    except OSError as error:
        raise ReadError(f"Cannot open {path}: {error.strerror}. Give the path of a data file.") from None


def _read_bounded(file: io.BufferedIOBase) -> bytes:
    out = io.BytesIO()
    while block := file.read(_BLOCK_BYTES):
        out.write(block)
        limits.check_bytes(out.tell())
    return out.getvalue()


def _unpack(data: bytes, notes: Notes) -> bytes:
    """The content of a zip archive or a compressed file. An .xlsx workbook, which is an archive too, stays whole."""
    if data.startswith(b"PK\x03\x04"):
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            limits.check_bytes(sum(member.file_size for member in archive.infolist()))
            names = [name for name in archive.namelist() if not name.endswith("/") and "__MACOSX" not in name]
            if "xl/workbook.xml" in names:
                return data
            if "content.xml" in names or "xl/workbook.bin" in names:
                raise ReadError("Workbooks in .ods or .xlsb format are not read. Save it as .xlsx or CSV.")
            if len(names) != 1:
                raise ReadError(
                    f"The archive holds several files: {listing(names)}. Unpack it, and give one file or the folder."
                )
            notes.add(f"Read {names[0]} from the archive.")
            data = archive.read(names[0])
    for start, opener in _COMPRESSION.items():
        if re.match(start, data):
            return _read_bounded(opener(io.BytesIO(data)))
    return data


def _read_parquet(data: bytes) -> pd.DataFrame:
    from pyarrow import parquet

    file = parquet.ParquetFile(pa.BufferReader(data))
    limits.check_shape(file.metadata.num_rows, file.metadata.num_columns)
    return file.read().to_pandas()
