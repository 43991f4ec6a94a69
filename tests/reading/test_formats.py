import bz2
import contextlib
import gzip
import io
import lzma
import subprocess
import sys
import zipfile

import openpyxl
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hdcoint.reading import ReadError, limits, read_panel


def written(write):
    file = io.BytesIO()
    write(file)
    return file.getvalue()


def zipped(**members):
    def write(file):
        with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
            for name, content in members.items():
                archive.writestr(name, content)

    return written(write)


FORMATS = {
    "xlsx": lambda f: written(f.to_excel),
    "xlsx with margins": lambda f: written(lambda file: f.to_excel(file, startrow=3, startcol=2)),
    "xlsx with merged fields": lambda f: written(pd.concat({"Open": f + 1, "Close": f}, axis=1).to_excel),
    "parquet": lambda f: written(f.to_parquet),
    "parquet with a zone": lambda f: written(f.tz_localize("Europe/Berlin").to_parquet),
    "parquet with periods": lambda f: written(f.to_period("D").to_parquet),
    "parquet with date objects": lambda f: written(f.set_axis(f.index.date).to_parquet),
    "parquet with fields": lambda f: written(pd.concat({"Open": f + 1, "Close": f}, axis=1).to_parquet),
    "parquet, long": lambda f: written(f.rename_axis(columns="firm").stack().to_frame("p").to_parquet),
    "stata": lambda f: written(lambda file: f.to_stata(file, convert_dates={"date": "td"})),
    "stata 118": lambda f: written(lambda file: f.reset_index().to_stata(file, version=118)),
    "gzip": lambda f: gzip.compress(f.to_csv().encode()),
    "bzip2": lambda f: bz2.compress(f.to_csv().encode()),
    "xz": lambda f: lzma.compress(f.to_csv().encode()),
    "zip": lambda f: zipped(prices=f.to_csv()),
}


@pytest.mark.parametrize("name", FORMATS)
def test_formats_are_recognised_by_content(read, same, clean, name):
    same(read(FORMATS[name](clean)), clean)


@pytest.mark.parametrize("name", ["xlsx", "parquet", "stata", "stata 118", "gzip", "zip"])
def test_truncated_files(read, clean, name):
    content = FORMATS[name](clean)
    with pytest.raises(ReadError, match="truncated"):
        read(content[: len(content) * 3 // 4])


@pytest.mark.parametrize("name", ["legacy.xls", "frame.rds", "matrix.rds", "zoo.rds", "xts.rds"])
def test_files_from_other_programs(read, same, inputs, clean, name):
    same(read(inputs / name), clean)


def test_r_time_series_are_dated_by_the_start_of_the_period(read, same, inputs, clean):
    same(read(inputs / "ts.rds"), clean.to_period("M").to_timestamp())


def test_r_workspace(read, same, inputs, clean):
    with pytest.raises(ValueError, match=r"prices and long.*sheet"):
        read(inputs / "workspace.RData")
    for name in ("prices", "long"):
        same(read(inputs / "workspace.RData", sheet=name), clean)


def test_sheets(read, same, clean, tmp_path):
    path = tmp_path / "book.xlsx"
    with pd.ExcelWriter(path) as book:
        pd.DataFrame({"About": ["Invented prices", 2023]}).to_excel(book, sheet_name="Cover", index=False)
        clean.to_excel(book, sheet_name="Prices")
        clean.round().to_excel(book, sheet_name="2020")
    frame = read(path)
    same(frame, clean)
    assert "Prices and not Cover or 2020" in frame.attrs["warned"]
    same(read(path, sheet=2020), clean.round())
    with pytest.raises(ValueError, match="Cover, Prices and 2020"):
        read(path, sheet="Volumes")


def test_numbers_stored_as_text_do_not_change_true_numbers(read):
    book = openpyxl.Workbook()
    for row in [("date", "A", "B"), ("2020-01-01", 1.234, "2,5"), ("2020-01-02", "1.234,5", 3.125)]:
        book.active.append(row)
    assert read(written(book.save)).to_dict("list") == {"A": [1.234, 1234.5], "B": [2.5, 3.125]}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "empty"),
        (b" \n,,\n", "empty"),
        (b"date,A,B\n", "no rows of numbers"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", "binary"),
        (b"<!DOCTYPE html><p>404</p>", "web page"),
        (zipped(a="1", b="2"), "several files: a and b"),
        (written(pd.DataFrame({"A": []}).to_parquet), "no data"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_files_without_a_table(read, content, message):
    with pytest.raises(ValueError, match=message):
        read(content)


def test_paths_that_are_not_files(tmp_path):
    for path, message in ((tmp_path, "no data files"), (tmp_path / "absent.csv", "Cannot open")):
        with pytest.raises(ValueError, match=message):
            read_panel(path)
    with pytest.raises(ValueError, match="path of a file"):
        read_panel(None)


@pytest.mark.parametrize("limit", [("MAX_CELLS", 100), ("MAX_COLUMNS", 2), ("MAX_BYTES", 1000)])
@pytest.mark.parametrize("name", ["xlsx", "parquet", "stata", "gzip", "zip"])
def test_size_limits(read, clean, monkeypatch, name, limit):
    monkeypatch.setattr(limits, *limit)
    with pytest.raises(ValueError, match="limit"):
        read(FORMATS[name](clean))


def test_a_small_long_file_cannot_pivot_into_a_huge_table(read, monkeypatch):
    monkeypatch.setattr(limits, "MAX_CELLS", 200)
    content = "year,id,v\n" + "".join(f"{1990 + i},S{i},1.5\n" for i in range(20))
    with pytest.raises(ValueError, match="20 rows by 20 columns"):
        read(content, id_column="id")


@settings(derandomize=True, max_examples=70, deadline=None, database=None)
@given(
    name=st.sampled_from(["clean", "long", "yfinance", "date_per_series", "german_excel", "r_row_numbers"]),
    start=st.integers(0, 400),
    length=st.integers(0, 60),
    patch=st.text(',;"\n\t 019-/.:eQ', max_size=4),
)
def test_damage_gives_a_panel_or_a_message(read, inputs, name, start, length, patch):
    content = (inputs / f"{name}.csv").read_bytes()[:500]
    with contextlib.suppress(ReadError):
        frame = read(
            content[:start] + patch.encode() + content[start + length :].rpartition(b"\n")[0],
            gaps="drop_dates",
        )
        assert frame.notna().all(axis=None)
        assert frame.index.is_monotonic_increasing


def test_a_csv_file_loads_no_other_formats_library(inputs):
    code = "import sys; from hdcoint.reading import read_panel; read_panel(sys.argv[1]); print(*sys.modules)"
    run = subprocess.run(
        [sys.executable, "-c", code, inputs / "clean.csv"], capture_output=True, text=True, check=True
    )
    assert not {"openpyxl", "xlrd", "rdata"} & set(run.stdout.split())


def test_fractions_in_a_sheet_name_series_as_they_are_shown(read, clean, tmp_path):
    wide = clean.iloc[:, :3].set_axis([0.5, 1, 1.25], axis=1)
    wide.to_excel(tmp_path / "wide.xlsx")
    wide.reset_index().melt("date", var_name="years").to_excel(tmp_path / "long.xlsx", index=False)
    assert list(read(tmp_path / "wide.xlsx")) == ["0.5", "1", "1.25"]
    assert list(read(tmp_path / "long.xlsx", id_column="years")) == ["0.5", "1", "1.25"]


def test_a_refusal_repeats_the_choice_of_the_sheet_and_of_the_encoding(read, clean, tmp_path):
    with pd.ExcelWriter(tmp_path / "a.xlsx") as book:
        clean.mask(clean == clean.iloc[3, 0]).to_excel(book, sheet_name="Ask")
        clean.to_excel(book, sheet_name="Settle")
    with pytest.raises(ValueError, match=r"no value.*Read the sheet Ask and not Settle"):
        read(tmp_path / "a.xlsx")
    with pytest.raises(ValueError, match=r"no such series.*set encoding"):
        read(clean.add_prefix("Цена ").to_csv().encode("cp1251"), columns=["Цена"])


@pytest.mark.parametrize(
    ("start", "name"), [(b'<?xml version="1.0"?>\n<gretldata name="a">', "gretl"), (b"$FL2@(#)", "SPSS")]
)
def test_a_format_that_is_not_read_is_named(read, start, name):
    with pytest.raises(ValueError, match=f"{name} files are not read. Export"):
        read(start)
