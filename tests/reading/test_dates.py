import datetime as dt

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st


def dated(*cells, name="date"):
    return f"{name};A;B\n" + "".join(f"{cell};{i}.5;{i * i}.25\n" for i, cell in enumerate(cells))


@pytest.mark.parametrize(
    ("cells", "first", "last"),
    [
        ("1999|2000", "1999", "2000"),
        ("1999Q4|2000-q1|Q2 2000|3Q2000", "1999-10", "2000-07"),
        ("1999M01|1999m2|1999-03|04/1999|May 1999|1999 Jun", "1999-01", "1999-06"),
        ("1999:1|1999:2|1999:3|1999:4|2000:1", "1999-01", "2000-01"),
        ("1999:04|1999:05", "1999-04", "1999-05"),
        ("199912|200001", "1999-12", "2000-01"),
        ("19991|19992|19993|19994", "1999-01", "1999-10"),
        ("1999.75|2000|2000.25", "1999-10", "2000-04"),
        ("1999.1|1999.2|1999.3|1999.4", "1999-01", "1999-10"),
        ("1871.09|1871.1", "1871-09", "1871-10"),
        ("2020-W01|2020-W02", "2019-12-30", "2020-01-06"),
        ("Dec-99|Jan-00", "1999-12", "2000-01"),
        ("1/31/59|2/28/59", "1959-01-31", "1959-02-28"),
        ("30/01/20|31/01/20|03/02/20", "2020-01-30", "2020-02-03"),
        (
            "31jan2020|Feb 1st, 2020|Monday, 2 March 2020|3. März 2020|4 de abril de 2020",
            "2020-01-31",
            "2020-04-04",
        ),
        ("2020年1月31日|2020/2/1", "2020-01-31", "2020-02-01"),
        ("43861|43861.5", "2020-01-31", "2020-01-31 12:00"),
        ("14610|14617", "2010-01-01", "2010-01-08"),
        ("1577836800|1577836860", "2020-01-01", "2020-01-01 00:01"),
        ("1577836800000|1577923200000", "2020-01-01", "2020-01-02"),
        ("1/31/2020 12:30 AM|1/31/2020 1:05:30 PM", "2020-01-31 00:30", "2020-01-31 13:05:30"),
        ("2020-01-31T09:30:00.25Z|2020-01-31T09:31:00Z", "2020-01-31 09:30:00.25", "2020-01-31 09:31"),
        ("2020-03-27 00:00:00+01:00|2020-03-30 00:00:00+02:00", "2020-03-27", "2020-03-30"),
        ("2020-11-01 01:30-04:00|2020-11-01 01:00-05:00", "2020-11-01 05:30", "2020-11-01 06:00"),
        ("2020-11-01 01:30-04:00|2020-11-01 01:30-05:00", "2020-11-01 05:30", "2020-11-01 06:30"),
    ],
)
def test_date_spellings(read, cells, first, last):
    frame = read(dated(*cells.split("|")))
    assert (frame.index[0], frame.index[-1]) == (pd.Timestamp(first), pd.Timestamp(last))
    assert frame["A"].tolist() == [i + 0.5 for i in range(cells.count("|") + 1)]


@pytest.mark.parametrize("name", ["", "when"])
@pytest.mark.parametrize(
    ("numbers", "first"),
    [(range(1990, 1996), "1990"), (range(199001, 199007), "1990-01"), (range(43861, 43900, 7), "2020-01-31")],
)
def test_numbers_that_run_like_dates_need_no_telling_name(read, name, numbers, first):
    frame = read(dated(*numbers, name=name))
    assert (frame.index[0], list(frame)) == (pd.Timestamp(first), ["A", "B"])


@pytest.mark.parametrize(
    ("name", "cells", "last"),
    [
        ("year;quarter", ["1999;4", "2000;1", "2000;2"], "2000-04"),
        ("Month;Year", ["Dec;1999", "Jan;2000"], "2000-01"),
        ("year;month;day", ["1999;12;31", "2000;1;2"], "2000-01-02"),
        ("Date;Time", ["2020-01-31;09:30", "2020-01-31;09:35"], "2020-01-31 09:35"),
        ("date;year;month", ["1999-12-31;1999;12", "2000-01-31;2000;1"], "2000-01-31"),
    ],
)
def test_dates_spread_over_columns(read, name, cells, last):
    frame = read(dated(*cells, name=name))
    assert (frame.index[-1], list(frame)) == (pd.Timestamp(last), ["A", "B"])


def test_day_and_month_are_never_guessed(read):
    content = dated("01/02/2020", "01/03/2020")
    with pytest.raises(ValueError, match=r"line 2.*date_order=.dmy.*2020-02-01.*date_order=.mdy.*2020-01-02"):
        read(content)
    assert read(content, date_order="dmy").index[1] == pd.Timestamp("2020-03-01")
    assert read(content, date_order="mdy").index[1] == pd.Timestamp("2020-01-03")


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        (["2020-01-31", "2020-02-30", "2020-03-31"], "'2020-02-30' in line 3"),
        (["20200131", "20200230", "20200331"], "'20200230' in line 3"),
        (["2020-01-31", "soon", "2020-03-31", "2020-04-30"], "'soon' in line 3"),
        (["2020-01-31", "2020-02-29", "2020-03-3l"], "'2020-03-3l' in line 4"),
        (["2020-01-31", "", "2020-03-31"], "no date in line 3"),
        (["31/01/2020", "02/29/2020", "31/03/2020"], r"'02/29/2020' in line 3.*date_order"),
    ],
)
def test_a_bad_date_is_located(read, cells, message):
    with pytest.raises(ValueError, match=message):
        read(dated(*cells))


@settings(derandomize=True, max_examples=60, deadline=None, database=None)
@given(
    days=st.lists(st.dates(dt.date(1940, 1, 1), dt.date(2039, 12, 31)), min_size=2, max_size=6, unique=True),
    layout=st.sampled_from(
        ["%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y", "%m-%d-%y", "%y/%m/%d", "%Y%m%d", "%d-%b-%y"]
    ),
)
def test_dates_are_read_rightly_or_the_option_is_asked_for(read, days, layout):
    content = dated(*(day.strftime(layout) for day in sorted(days)))
    try:
        frame = read(content)
    except ValueError as error:
        assert "date_order" in str(error)
        frame = read(content, date_order="".join(filter(str.isalpha, layout)).lower())
    assert list(frame.index.date) == sorted(days)


def test_months_written_like_decimals(read):
    assert list(read(dated("11.1999", "12.1999", "01.2000")).index.month) == [11, 12, 1]


def test_numbers_that_are_not_dates_order_the_rows_only_if_they_count_periods(read):
    assert read(dated(0.3, 0.2, 0.1, name="t")).to_dict("list") == {
        "A": [2.5, 1.5, 0.5],
        "B": [4.25, 1.25, 0.25],
    }
    with pytest.raises(ValueError, match="31012020, are neither dates"):
        read(dated(31012020, 29022020, 31032020))
