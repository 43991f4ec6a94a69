import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

HEADER = "date,ALFA,BRAV,CHAR\n"
THIRD = "2020-03-31,"
CHANGES = {
    "windows": lambda t: t.replace("\n", "\r\n"),
    "old mac": lambda t: t.replace("\n", "\r"),
    "no final newline": str.rstrip,
    "tabs": lambda t: t.replace(",", "\t"),
    "pipes": lambda t: t.replace(",", " | "),
    "aligned": lambda t: t.replace(",", "    "),
    "declared separator": lambda t: "sep=;\n" + t.replace(",", ";"),
    "spaced quotes": lambda t: "".join('"' + line.replace(",", '", "') + '"\n' for line in t.split()),
    "trailing separator": lambda t: t.replace("\n", ",\n"),
    "trailing separator below the header": lambda t: t.replace("\n", ",\n").replace("CHAR,", "CHAR"),
    "titles": lambda t: "Prices, in dollars\nJanuary 2020\n\n" + t,
    "export details": lambda t: "Exported,2024-01-05\n2024-01-05,by me\nRows,36\n\n" + t,
    "groups": lambda t: ",Tech,,Energy\n" + t,
    "units": lambda t: t.replace(HEADER, HEADER + ",USD,EUR,JPY\n"),
    "units beside the word date": lambda t: t.replace(HEADER, "Ticker,ALFA,BRAV,CHAR\nDate,USD,USD,USD\n"),
    "empty rows": lambda t: t.replace(THIRD, "\n,,,\n  \n" + THIRD) + "\n\n",
    "comment": lambda t: t.replace(THIRD, "# revised in 2021\n" + THIRD),
    "repeated header": lambda t: t.replace(THIRD, HEADER + THIRD),
    "footers": lambda t: t + "Total,1,2,3\n\nSource: exchange, 2023\n",
    "shuffled": lambda t: HEADER + "\n".join(sorted(t.split()[1:], key=lambda line: line[::-1])),
    "markdown": lambda t: "".join(
        f"| {line} |\n" for line in t.replace(HEADER, HEADER + "---,---,---,---\n").split()
    ).replace(",", " | "),
}


@pytest.mark.parametrize("change", CHANGES)
def test_ways_of_writing_the_same_table(read, same, text, clean, change):
    same(read(CHANGES[change](text)), clean)


def test_skipped_numbers_are_warned_about(read, text):
    assert "(38), beginning 'Total, 1, 2, 3'" in read(text + "Total,1,2,3\n").attrs["warned"]
    assert "line 2" in read(text.replace("2020-01-31", "start")).attrs["warned"]


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings(read, text, encoding):
    frame = read(text.replace("ALFA", "Nestlé €").encode(encoding))
    assert frame.columns[0] == "Nestlé €"
    assert ("encoding" in frame.attrs["warned"]) == (encoding == "cp1252")


def test_a_named_encoding(read, text):
    content = text.replace("ALFA", "Газпром").encode("cp1251")
    assert read(content, encoding="cp1251").columns[0] == "Газпром"
    with pytest.raises(ValueError, match="not valid utf-8"):
        read(content, encoding="utf-8")


def column(*cells):
    return "date;A;B\n" + "".join(f"2020-01-{day:02};{cell};7\n" for day, cell in enumerate(cells, 1))


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        (["1,234", "2,5"], [1.234, 2.5]),
        (["1,234", "2.5"], [1234, 2.5]),
        (["1.234", "2,5"], [1234, 2.5]),
        (["1.234", "0.125"], [1.234, 0.125]),
        (["1.234", "1.234.567"], [1234, 1234567]),
        (["1\u202f234,5 €", "−2,5 €"], [1234.5, -2.5]),
        (["1'234.5", "CHF 3"], [1234.5, 3]),
        (["($1,234.50)", "-$3"], [-1234.5, -3]),
        (["1,23,456.5", "+.5"], [123456.5, 0.5]),
        (["5.25%", "１２"], [5.25, 12]),
        (["1,5E+03", "2,5"], [1500, 2.5]),
    ],
)
def test_number_spellings(read, cells, values):
    assert read(column(*cells))["A"].tolist() == values


@pytest.mark.parametrize(("mark", "other"), [".,", ",."])
def test_an_ambiguous_mark_needs_the_option(read, mark, other):
    content = column(f"1{mark}234", f"12{mark}500")
    with pytest.raises(ValueError, match=r"line 2.*decimal"):
        read(content)
    assert read(content, decimal=mark)["A"].tolist() == [1.234, 12.5]
    assert read(content, decimal=other)["A"].tolist() == [1234, 12500]


def test_the_point_is_decimal_between_commas(read):
    assert read(column("1.234", "1.235").replace(";", ","))["A"].tolist() == [1.234, 1.235]


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        ("about 5", "ALFA has 'about 5' in line 4"),
        ("inf", "ALFA is infinite in line 4"),
        ('"1209,22"', r"line 4.*decimal"),
        ("1,209.22", "Line 4 has 5 cells"),
        ('"1209.22', "Line 4 opens a quote"),
        *(
            (blank, r"ALFA has no value on 1 date \(2020-03-31\)")
            for blank in ["", "NA", ".", "#DIV/0!", "null"]
        ),
    ],
)
def test_a_bad_cell_is_located(read, text, cell, message):
    with pytest.raises(ValueError, match=message):
        read(text.replace("1209.22", cell))


def test_a_bad_first_cell_is_not_taken_for_a_header(read):
    with pytest.raises(ValueError, match="A has 'about 1' in line 2"):
        read("A,B\nabout 1,2\n3,5\n4,9\n7,1\n")


def test_a_cut_off_file_is_refused_even_if_gaps_are_allowed(read, text):
    for end in (-9, -25):
        with pytest.raises(ValueError, match=r"truncated.*line 37"):
            read(text[:end], gaps="fill")


@settings(derandomize=True, max_examples=60, deadline=None, database=None)
@given(
    rows=st.lists(st.tuples(*[st.floats(allow_nan=False, allow_infinity=False)] * 2), min_size=2, max_size=8),
    names=st.lists(st.text("Ab1é<&=,;\"'ß", min_size=1, max_size=5), min_size=2, max_size=2, unique=True),
    dialect=st.sampled_from([",.", ";,", ";.", "\t.", "\t,", "|.", ",,"]),
    encoding=st.sampled_from(["utf-8", "utf-16", "cp1252"]),
    step=st.sampled_from([1, -1]),
)
def test_any_floats_come_back_exactly(read, same, rows, names, dialect, encoding, step):
    frame = pd.DataFrame(rows, pd.date_range("2020-01-01", periods=len(rows), name="date"), names)
    frame.iloc[0, 0] = 0.5  # Settles the decimal mark, and keeps the column from counting the rows.
    frame.iloc[0, 1] = 0.25
    same(read(frame[::step].to_csv(sep=dialect[0], decimal=dialect[1]).encode(encoding)), frame)


def test_a_code_for_missing_values_is_pointed_out(read, text):
    assert "-999 as a number (BRAV, line 2)" in read(text.replace("48.58", "-999")).attrs["warned"]


def test_unquoted_decimal_commas_are_not_taken_for_row_names(read):
    with pytest.raises(ValueError, match="has 1 cell, but the data have 2"):
        read("A\n12,5\n11,25\n14,5\n13,75\n")
