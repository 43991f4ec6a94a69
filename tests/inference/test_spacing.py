"""The step between a panel's rows, and seasons that follow the dates."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import hdcoint
import plain
from hdcoint.panels import spacing


@pytest.mark.parametrize(
    ("freq", "unit"),
    [
        ("h", "hour"),
        ("D", "day"),
        ("B", "trading day"),
        ("W", "week"),
        ("4W", "row"),
        ("MS", "month"),
        ("BME", "month"),
        ("QS", "quarter"),
        ("YS", "year"),
    ],
)
def test_absent_dates_keep_their_places(freq, unit):
    kept = np.delete(np.arange(100), [7, 40, 41, 42])
    found = spacing.of(pd.date_range("1950", periods=100, freq=freq)[kept])
    assert (found.unit, found.places.tolist()) == (unit, kept.tolist())


def test_dates_as_text_or_objects_and_across_a_change_of_the_clocks():
    kept = np.delete(np.arange(60), 7)
    quarters = pd.date_range("1990", periods=60, freq="QS")[kept]
    hours = pd.date_range("2021-11-06", periods=60, freq="h", tz="America/New_York")[kept]
    for dates in (quarters.astype(str), quarters.to_period("Q").astype(str), pd.Index(quarters.date), hours):
        assert spacing.of(dates).places.tolist() == kept.tolist()


def test_rows_without_a_calendar_are_taken_as_they_come():
    hours = pd.date_range("2020", periods=240, freq="h")
    for dates in (pd.RangeIndex(5), pd.Index(list("abc")), hours[hours.hour < 7]):
        found = spacing.of(dates)
        assert (found.unit, found.places.tolist()) == ("row", list(range(len(dates))))
    assert spacing.of(pd.period_range("2020", periods=9, freq="Q")).unit == "quarter"


@given(seasons=st.integers(2, 12), absent=st.sets(st.integers(1, 58), max_size=20))
def test_the_dummies_span_the_changes_of_any_seasonal_pattern(seasons, absent):
    places = np.delete(np.arange(60), list(absent))
    changes = np.diff(np.random.default_rng(0).standard_normal(seasons)[places % seasons])
    dummies = spacing.seasonal_dummies(places, seasons)[1:]
    assert dummies @ np.linalg.lstsq(dummies, changes)[0] == pytest.approx(changes, abs=1e-9)


def quarterly(seed):
    """Unrelated walks, and their seasonal pattern, each without two of its quarters."""
    dates = pd.date_range("1980", periods=160, freq="QS")
    pattern = np.tile(4 * np.random.default_rng([seed, 1]).standard_normal((4, 3)), (40, 1))
    return (
        pd.DataFrame(each, dates).drop(dates[[50, 107]])
        for each in (plain.random_walks(3, 159, seed), pattern)
    )


def test_absent_quarters_do_not_put_the_seasons_out_of_step():
    found = [hdcoint.check(sum(quarterly(seed)), reps=39, seed=0) for seed in range(40)]
    assert sum(each.verdict == "evidence" for each in found) <= 5
    assert "Dates are absent after 1992-04-01 and 2006-07-01" in str(found[0])


def test_johansens_dummies_remove_a_pattern_across_absent_dates():
    walks, pattern = quarterly(0)
    without, dated, undated = (
        hdcoint.johansen(each, 1, seasons=4).trace[0]
        for each in (walks, walks + pattern, (walks + pattern).to_numpy())
    )
    assert dated == pytest.approx(without, rel=0.1)
    assert undated > 5 * without
