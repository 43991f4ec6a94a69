"""A date that is spread over several columns, and a file with several frequencies."""

import calendar
import unicodedata

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import plain

GERMAN = "Januar Februar März April Mai Juni Juli August September Oktober November Dezember".split()  # noqa: SIM905
LABELS = {
    "MS": [
        calendar.month_name[1:],
        [name.upper() for name in calendar.month_abbr[1:]],
        GERMAN,
        [unicodedata.normalize("NFD", name) for name in GERMAN],
        [f"M{month:02}" for month in range(1, 13)],
    ],
    "QS": [
        ["Q1", "Q2", "Q3", "Q4"],
        ["I", "II", "III", "IV"],
        ["1. Quartal", "2. Quartal", "3. Quartal", "4. Quartal"],
        ["Jan", "Apr", "Jul", "Oct"],
        ["Jan-Mar", "Apr-Jun", "Jul-Sep", "Oct-Dec"],
        ["T1", "T2", "T3", "T4"],
    ],
}
SPELLINGS = [(frequency, labels) for frequency, choices in LABELS.items() for labels in choices]


def panel(dates, n=2):
    values = (50 + plain.random_walks(n, len(dates) - 1)).round(2)
    return pd.DataFrame(values, dates, list("ABC")[:n])


def as_text(parts, values, names=None):
    table = pd.concat([pd.DataFrame(dict(enumerate(parts))), values.reset_index(drop=True)], axis=1)
    return table.to_csv(index=False, header=[*(names or [""] * len(parts)), *values.columns])


@given(
    spelling=st.sampled_from(SPELLINGS),
    start=st.integers(0, 3),
    rows=st.integers(20, 320),
    year_first=st.booleans(),
    year_once=st.booleans(),
    newest_first=st.booleans(),
)
def test_years_beside_their_parts_need_no_names(
    read, same, spelling, start, rows, year_first, year_once, newest_first
):
    frequency, labels = spelling
    expected = panel(pd.date_range("1990", periods=start + rows, freq=frequency)[start:])
    shown = expected[::-1] if newest_first else expected
    years = pd.Series(shown.index.year.astype(str))
    if year_once:
        years = years.mask(years.duplicated(), "")
    parts = [years, [labels[(month - 1) * len(labels) // 12] for month in shown.index.month]]
    same(read(as_text(parts if year_first else parts[::-1], shown)), expected)


@pytest.mark.parametrize("order", ["ymd", "dmy", "mdy"])
def test_days_stand_beside_their_months(read, same, order):
    expected = panel(days := pd.date_range("2020-11-20", periods=60))
    parts = {"y": days.year, "m": days.month_name(), "d": days.day}
    same(read(as_text([parts[letter] for letter in order], expected)), expected)


def test_weeks_are_those_of_the_iso(read, same):
    expected = panel(mondays := pd.date_range("2015-01-05", periods=120, freq="7D"))
    iso = mondays.isocalendar().reset_index()
    same(read(as_text([iso["year"], iso["week"]], expected, ["Year", "Week"])), expected)


def test_a_series_name_may_stand_between_the_year_and_its_quarter(read, same):
    expected = panel(dates := pd.date_range("1990", periods=40, freq="QS"))
    long = expected.assign(Year=dates.year, Period=[f"Q{each}" for each in dates.quarter]).melt(
        ["Year", "Period"]
    )
    same(read(long[["Year", "variable", "Period", "value"]].to_csv(index=False)), expected)


@pytest.mark.parametrize(
    ("name", "labels"),
    [
        ("quartile", ["Q1", "Q2", "Q3", "Q4"]),
        ("class", ["I", "II", "III", "IV"]),
        ("contract", ["Mar", "May", "Jul", "Sep", "Dec"]),
        ("tenor", [f"M{month}" for month in range(1, 13)]),
    ],
)
def test_under_another_name_the_labels_name_series_with_a_warning(read, name, labels):
    parts = [np.repeat(range(1970, 2000), len(labels)), labels * 30]
    found = read(as_text(parts, panel(range(30 * len(labels)), 1), ["year", name]))
    assert list(found) == labels
    assert f"labels in {name}" in found.attrs["warned"]


def test_a_column_for_each_month_gets_a_warning(read):
    grid = pd.DataFrame(
        plain.random_walks(12, 39), pd.RangeIndex(1980, 2020, name="Year"), calendar.month_abbr[1:]
    )
    assert "give each month or quarter a row" in read(grid.to_csv()).attrs["warned"]


@pytest.mark.parametrize("step", [1, -1])
def test_fiscal_years_are_refused(read, step):
    months = pd.date_range("1995-04", periods=48, freq="MS")[::step]
    with pytest.raises(ValueError, match="fiscal years"):
        read(as_text([months.year - (months.month < 4), months.month_name()], panel(months)))


def test_months_without_years_are_not_a_series_to_do_without(read):
    months = pd.date_range("1995", periods=48, freq="MS")
    with pytest.raises(ValueError, match="column 2 have no years") as refusal:
        read(as_text([months.strftime("%y"), months.month_name()], panel(months)))
    assert "exclude" not in str(refusal.value)


def test_the_codes_of_firms_are_no_count_within_the_year(read):
    text = as_text(
        [[*range(1970, 2000)] * 5, np.repeat(range(1, 6), 30)], panel(range(150)), ["year", "firm"]
    )
    with pytest.raises(ValueError, match="set id_column"):
        read(text)
    assert read(text, id_column="firm").shape == (30, 10)


def test_a_day_of_25_hours_moves_no_other_days_times(read):
    days = pd.date_range("2021-10-29", periods=5).repeat([24, 24, 25, 24, 24])
    hours = days.to_series().groupby(level=0).cumcount().to_numpy() + 1
    times = read(as_text([days, hours], panel(days), ["Date", "Hour"])).index
    assert times.is_unique
    assert list(times[times.day != 31]) == list((days + pd.to_timedelta(hours - 1, "h"))[days.day != 31])


def test_a_few_years_of_months_win_over_a_century_of_years(read, same):
    expected = panel(months := pd.date_range("2015", periods=60, freq="MS"))
    tables = [panel(range(1900, 2020)), expected.set_axis(months.strftime("%Y %b"))]
    same(read("Date,A,B\n" + "".join(table.to_csv(header=False) for table in tables)), expected)


def test_a_long_file_keeps_its_series_beside_the_years(read):
    def long(names, header):
        rows = [f"{2000 + row // len(names)},{names[row % len(names)]},{row**2}.5" for row in range(120)]
        return "\n".join([header, *rows])

    assert list(read(long(["M1", "M2", "M3"], "year,money,v"))) == ["M1", "M2", "M3"]
    assert list(read(long("1234", "year,id,v"))) == list("1234")
    assert list(read(long(["Mar", "Sep"], "year,contract,v"), id_column="contract")) == ["Mar", "Sep"]
    unknown = read(long([f"kuu{letter}" for letter in "abcdefghijkl"], ",,v"))
    assert "12 labels in column 2" in unknown.attrs["warned"]


def test_a_total_among_the_months_is_refused_by_name(read):
    months = [*calendar.month_abbr[1:], "Total"] * 3
    with pytest.raises(ValueError, match="'Total' in line 14 of column 2 is no month"):
        read(as_text([np.repeat([2001, 2002, 2003], 13), months], panel(range(39))))


@pytest.mark.parametrize(("step", "first"), [("h", 0), ("h", 1), ("30min", 1)])
def test_a_count_within_each_day_gives_the_times(read, same, step, first):
    expected = panel(times := pd.date_range("2021-06-01", "2021-06-04", freq=step, inclusive="left"))
    slots = (times - times.normalize()) // pd.Timedelta(times.freq) + first
    found = read(as_text([times.date, slots], expected, ["Day", "Slot"]))
    same(found, expected)
    assert "Slot to count the rows" in found.attrs["warned"]

    long = expected.assign(Day=times.date, Slot=slots).melt(["Day", "Slot"], var_name="zone")
    same(read(long.to_csv(index=False)), expected)


@pytest.mark.parametrize("names", [["yield"], ["price", "volume"]])
def test_a_count_beside_one_assets_numbers_is_no_time(read, names):
    values = panel(range(60), len(names)).set_axis(names, axis=1)
    parts = [pd.date_range("2020", periods=20).repeat(3), [1, 2, 3] * 20]
    with pytest.raises(ValueError, match="set id_column"):
        read(as_text(parts, values, ["date", "maturity"]))


@pytest.mark.parametrize("years", [4, 60, 120])
def test_years_and_quarters_above_the_months_are_skipped_in_one_note(read, same, years):
    expected = panel(months := pd.date_range("1900", periods=12 * years, freq="MS"))
    blocks = [
        months[::12].strftime("%Y"),
        months[::3].to_period("Q").strftime("%Y Q%q"),
        months.strftime("%Y %b").str.upper(),
    ]
    tables = [panel(dates).to_csv(header=False) for dates in blocks]
    found = read("".join(["Title,A,B\n", *tables]))
    same(found, expected)
    (note,) = found.attrs["notes"]
    assert f"{4 * years} quarterly rows and {years} annual rows" in note


def test_dates_in_an_unknown_form_are_not_a_series_to_do_without(read):
    text = as_text([[f"FY{year}/{year + 1}" for year in range(10, 50)]], panel(range(40)), ["When"])
    with pytest.raises(ValueError, match=r"'FY10/11' in line 2 of column When is not a date") as refusal:
        read(text)
    assert "exclude" not in str(refusal.value)
    assert read(text, exclude=["When"]).shape == (40, 2)


def test_japanese_eras(read):
    found = read("日,A\nS64.1.6,1.5\nH31.4.30,2.5\nR1.5.1,2.25\n")
    assert list(found.index.strftime("%F")) == ["1989-01-06", "2019-04-30", "2019-05-01"]
