"""A frame gives the clean panel's result or a refusal, and `read_panel` turns a refused one into the clean panel."""

import io
from contextlib import redirect_stdout

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import hdcoint
import plain

pytestmark = pytest.mark.filterwarnings("ignore::hdcoint.reading.ReadWarning")
DATES = pd.bdate_range("2021-03-01", periods=70, name="Date")
CLEAN = pd.DataFrame(50 + plain.random_walks(3, 69), DATES, ["A", "B", "C"])
SECONDS = (DATES - pd.Timestamp("1970")).total_seconds().astype(int)
BARE = CLEAN.reset_index(drop=True)
ACCEPTED = {
    "text dates": CLEAN.set_axis(DATES.strftime("%d/%m/%Y")),
    "a column of dates": CLEAN.reset_index(),
    "a column of text dates": BARE.assign(when=DATES.strftime("%b %d, %Y")),
    "polars": pl.from_pandas(CLEAN.reset_index()).cast({"Date": pl.Date}),
    "Arrow": pa.Table.from_pandas(CLEAN.reset_index()),
    "row numbers put right": CLEAN.set_axis(np.arange(3000, 2930, -1)),
    "a reversed range": CLEAN.set_axis(pd.RangeIndex(1500, 1430, -1)),
    "two-digit years across 1940": CLEAN.set_axis(
        pd.date_range("1937", periods=70, freq="MS").strftime("%b-%y")
    ),
    "labels": CLEAN.set_axis([f"day {70 - i}" for i in range(70)]),
}
REFUSED = {
    "text dates, newest first": CLEAN.set_axis(DATES.strftime("%Y-%m-%d"))[::-1],
    "date objects, newest first": CLEAN.set_axis(DATES.date)[::-1],
    "years, newest first": CLEAN.set_axis(np.arange(1950, 2020))[::-1],
    "a range of years, newest first": CLEAN.set_axis(range(1950, 2020))[::-1],
    "YYYYMMDD, newest first": CLEAN.set_axis(DATES.strftime("%Y%m%d").astype(int))[::-1],
    "polars, newest first": pl.from_pandas(CLEAN[::-1].reset_index()),
    "fields above": pd.concat({"Open": CLEAN + 1, "Close": CLEAN}, axis=1),
    "fields below": pd.concat({"Volume": CLEAN**2, "Close": CLEAN}, axis=1).swaplevel(axis=1),
    "an epoch beside the index": CLEAN.assign(unix=SECONDS),
    "an epoch alone": BARE.assign(stamp=SECONDS * 1000.0),
    "a rounded epoch": BARE.assign(stamp=[float(f"{1000 * each:.5E}") for each in SECONDS]),
    "YYYYMMDD": BARE.assign(stamp=DATES.strftime("%Y%m%d").astype(int)),
    "year and month": BARE.assign(year=2001 + np.arange(70) // 12, month=1 + np.arange(70) % 12),
    "long": CLEAN.melt(ignore_index=False).reset_index(),
}


def trace(data):
    return hdcoint.johansen(data, 2).trace.tolist()


@pytest.mark.parametrize("name", ACCEPTED)
def test_frames_that_are_plain_panels(name):
    assert trace(ACCEPTED[name]) == pytest.approx(trace(CLEAN))
    assert list(hdcoint.select_rank(ACCEPTED[name]).vectors.index) == ["A", "B", "C"]


@pytest.mark.parametrize("name", REFUSED)
def test_frames_that_need_the_reader(name):
    with pytest.raises(ValueError, match=r"hdcoint.read_panel\(data\)"):
        trace(REFUSED[name])
    assert trace(hdcoint.read_panel(REFUSED[name])) == pytest.approx(trace(CLEAN))


@pytest.mark.parametrize("frame", [CLEAN, BARE])
def test_whole_numbers_under_short_names_are_series(frame):
    whole = frame.mul(9).round().astype(int).assign(A=np.arange(70) ** 2 // 3 + np.arange(70))
    assert trace(whole.set_axis(["N", "MON", "DT"], axis=1)) == trace(whole)


def test_exog_in_another_order_is_refused():
    frame = CLEAN.set_axis(DATES.strftime("%Y-%m-%d"))
    with pytest.raises(ValueError, match="different dates"):
        hdcoint.johansen(frame[["A", "B"]], exog=frame[["C"]][::-1])


def test_an_epoch_in_an_array_is_refused():
    with pytest.raises(ValueError, match="no series: column 3"):
        trace(CLEAN.assign(unix=SECONDS).to_numpy())


def test_two_levels_that_are_no_price_fields_are_all_series():
    frame = pd.concat({"BM": CLEAN.set_axis(["Low", "Mid", "High"], axis=1)}, axis=1)
    assert trace(frame) == pytest.approx(trace(CLEAN))
    assert hdcoint.johansen(frame).beta.index.equals(frame.columns)


@pytest.mark.parametrize(
    ("frame", "message"),
    [
        (CLEAN.set_axis(["Open", "High", "Low"], axis=1), "Open, High and Low are fields of one asset"),
        (CLEAN.set_axis(["X.Open", "X.Close", "Y"], axis=1), "X.Open and X.Close are fields"),
        (CLEAN.set_axis(["A", "A_VOL", "Volume BTC"], axis=1), "volumes among prices: A_VOL and Volume BTC"),
        (
            CLEAN.assign(Peg=np.where(np.arange(70) % 30 == 9, 2.4, 2.3)),
            "Peg has one value on 67 of 70 dates",
        ),
    ],
)
@pytest.mark.parametrize("test", [hdcoint.bykhovskaya_gorin, hdcoint.johansen, hdcoint.robust_test])
def test_columns_that_mislead_are_named(frame, message, test):
    assert message in " ".join(test(frame).warnings)


def test_a_doubtful_rejection_is_not_called_evidence():
    pegged = CLEAN.assign(Peg=np.where(np.arange(70) % 30 == 9, 2.4, 2.3))
    result = hdcoint.bykhovskaya_gorin(pegged)
    assert result.reject
    assert "Evidence" not in str(result)


def test_innocent_names_bring_no_warning():
    assert not hdcoint.bykhovskaya_gorin(CLEAN.set_axis(["High yield", "Low yield", "VOLV"], axis=1)).warnings


@pytest.mark.parametrize(
    "test",
    [
        hdcoint.bykhovskaya_gorin,
        hdcoint.johansen,
        hdcoint.select_rank,
        hdcoint.white_noise,
        hdcoint.diagnose,
        hdcoint.robust_test,
        hdcoint.scan_pairs,
    ],
)
def test_results_print_on_any_stream(test):
    related = CLEAN.assign(C=CLEAN.A + np.random.default_rng(0).standard_normal(70))
    assert str(test(related)).encode("cp1252")
    result = test(related.rename(columns={"A": "日経", "C": "Société"}))
    with redirect_stdout(stream := io.TextIOWrapper(io.BytesIO(), "ascii")):
        print(result, result.summary())
    assert stream.tell() > 100
