import datetime as dt

import numpy as np
import pandas as pd
import pytest

# B starts late and C has a hole.
GAPPY = "date,A,B,C\n2020-01-01,1,,7\n2020-01-02,2,5,8\n2020-01-03,4,6,\n2020-01-06,3,4,9\n"


def test_columns_and_exclude(read, same, text, clean):
    same(read(text, columns=["CHAR", "alfa"]), clean[["CHAR", "ALFA"]])
    same(read(text, exclude=["BRAV", "date"]), clean[["ALFA", "CHAR"]])


@pytest.mark.parametrize(
    ("start", "end", "rows"),
    [
        ("2021", "2021", slice(12, 24)),
        (2021, None, slice(12, None)),
        ("2020-03", "2020-05", slice(2, 5)),
        ("2020-03-31", dt.date(2020, 5, 31), slice(2, 5)),
        (pd.Timestamp("2020-04-01"), "2020Q3", slice(3, 9)),
    ],
)
def test_the_range_is_inclusive(read, same, text, clean, start, end, rows):
    same(read(text, start=start, end=end), clean.iloc[rows])


def test_the_last_day_includes_its_hours(read):
    content = "time,A\n2020-01-01 09:00,1\n2020-01-01 17:00,5\n2020-01-02 09:00,3\n"
    assert read(content, end="2020-01-01")["A"].tolist() == [1, 5]
    assert read(content, frequency="daily")["A"].tolist() == [5, 3]


@pytest.mark.parametrize(("frequency", "step"), [("monthly", 1), ("quarterly", 3), ("annual", 12)])
def test_lower_frequencies(read, same, text, clean, frequency, step):
    same(read(text, frequency=frequency), clean.iloc[step - 1 :: step])


def test_a_week_takes_each_series_last_value_and_says_so(read):
    frame = read(GAPPY, frequency="weekly")
    assert frame.to_numpy().tolist() == [[4, 6, 8], [3, 4, 9]]
    assert list(frame.index.day) == [3, 6]
    assert "1 value of C" in frame.attrs["warned"]


def test_an_empty_period_is_reported(read, clean):
    frame = read(clean.drop(clean.index[3]).to_csv(), frequency="monthly")
    assert "1 period without any observation, the first after 2020-03-31" in frame.attrs["warned"]


def test_a_late_listing_is_refused_with_its_remedies(read, same, inputs, clean):
    path = inputs / "bad_late_listing.csv"
    with pytest.raises(ValueError, match=r"(?s)BRAV.*2020-01-31.*2020-09-30.*gaps=.trim.*gaps=.drop_series"):
        read(path)
    same(read(path, gaps="trim"), clean.iloc[9:])
    same(read(path, start="2020-10"), clean.iloc[9:])
    same(read(path, exclude=["BRAV"]), clean[["ALFA", "CHAR"]])


@pytest.mark.parametrize(
    ("options", "values", "warning"),
    [
        ({"gaps": "drop_series"}, [[1], [2], [4], [3]], "Dropped 2 series with gaps: B and C"),
        ({"gaps": "drop_dates"}, [[2, 5, 8], [3, 4, 9]], "2 dates (2020-01-01 and 2020-01-03)"),
        ({"gaps": "trim", "end": "2020-01-03"}, [[2, 5, 8]], "Trimmed 2 dates"),
        ({"gaps": "fill", "exclude": ["B"]}, [[1, 7], [2, 8], [4, 8], [3, 9]], "Filled 1 gap"),
    ],
)
def test_gaps(read, options, values, warning):
    frame = read(GAPPY, **options)
    assert frame.to_numpy().tolist() == values
    assert warning in frame.attrs["warned"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"gaps": "trim"}, "does not remove every gap"),
        ({"gaps": "fill"}, "no earlier value to carry forward for B"),
        ({"gaps": "drop_series", "exclude": ["A"]}, "would leave none"),
        ({"gaps": "ffill"}, "gaps.*'fill'"),
        ({"gaps": None}, "gaps"),
        ({"frequency": ["weekly"]}, "frequency"),
        ({"date_order": "ydm"}, "date_order"),
        ({"decimal": ";"}, "decimal"),
        ({"encoding": "klingon"}, "encoding"),
        ({"start": "01/02/2020"}, "start"),
        ({"end": "2020-02-30"}, "end"),
        ({"start": 2021, "end": 2020}, "later than"),
        ({"start": 2021}, "runs from 2020-01-01 to 2020-01-06"),
        ({"columns": ["Z"]}, "'Z'.*A, B and C"),
        ({"columns": []}, "columns"),
        ({"columns": [np.nan]}, "columns"),
        ({"exclude": ["Z"]}, "exclude"),
        ({"exclude": ["A", "B", "C"]}, "No series is left"),
        ({"sheet": "x"}, "sheet"),
        ({"date_column": "when"}, "date_column"),
        ({"id_column": "who"}, "id_column"),
        ({"value_column": "A"}, "value_column"),
    ],
)
def test_options_that_cannot_be_met(read, options, message):
    with pytest.raises(ValueError, match=message):
        read(GAPPY, **options)


def test_the_frequency_cannot_be_raised(read, text):
    with pytest.raises(ValueError, match="only be lowered"):
        read(text, frequency="weekly")


def test_without_dates_lines_are_named_and_a_range_is_refused(read):
    content = "A,B\n1.5,2\n,3\n4,9\n"
    with pytest.raises(ValueError, match=r"A has no value on 1 line \(3\)"):
        read(content)
    with pytest.raises(ValueError, match="needs dates"):
        read(content, start=2020)
