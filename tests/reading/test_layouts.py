import numpy as np
import pandas as pd
import pytest


@pytest.mark.parametrize(
    ("name", "note", "warned"),
    [
        ("r_row_numbers", "Ignored column 1", False),
        ("yfinance", "from Close and not Open, Volume", True),
        ("newest_first_dollars", "Reversed", False),
        ("german_excel", "cp1252", True),
        ("fred_md", "Transform:", False),
        ("fred_holiday", "Dropped 1 date (2020-12-25)", True),
        ("long", "Pivoted", False),
        ("date_per_series", "Joined 3 series", False),
    ],
)
def test_each_kind_of_file_gives_the_reference_panel(read, same, inputs, clean, name, note, warned):
    frame = read(inputs / f"{name}.csv")
    same(frame, clean)
    assert note in " ".join(frame.attrs["notes"])
    assert bool(frame.attrs["warned"]) == warned


def test_a_clean_file_has_no_notes(read, same, inputs, clean):
    frame = read(inputs / "clean.csv")
    same(frame, clean)
    assert isinstance(frame.index, pd.DatetimeIndex)
    assert frame.attrs["notes"] == []


@pytest.mark.parametrize("name", ["bad_collinear", "warn_delisted", "warn_returns"])
def test_statistical_faults_are_not_the_readers_business(read, same, inputs, name):
    path = inputs / f"{name}.csv"
    same(read(path), pd.read_csv(path, index_col=0, parse_dates=True))


def test_a_duplicate_date_is_named(read, inputs):
    with pytest.raises(ValueError, match=r"2021-08-31 .* line 21 and line 22"):
        read(inputs / "bad_duplicate_date.csv")


@pytest.mark.parametrize("tickers_on_top", [False, True])
def test_adjusted_close_is_preferred_and_can_be_overruled(read, same, clean, tickers_on_top):
    both = pd.concat({"Close": clean + 1, "Adj Close": clean, "Open": clean + 2}, axis=1)
    content = (both.swaplevel(axis=1).sort_index(axis=1) if tickers_on_top else both).to_csv()
    same(read(content), clean)
    same(read(content, value_column="open", columns=["BRAV"]), clean[["BRAV"]] + 2)


def test_flattened_fields(read, same, clean):
    same(
        read(pd.concat([(clean + 1).add_suffix(".Open"), clean.add_suffix(".Close")], axis=1).to_csv()), clean
    )
    single = clean.add_suffix(", Adj Close")
    same(read(single.to_csv()), single)


def test_one_ticker_under_a_two_level_header(read):
    frame = read("Price,Close,Open\nTicker,A,A\nDate,,\n2020-01-01,1.5,2\n2020-01-02,2.5,3\n")
    assert frame.to_dict("list") == {"A": [1.5, 2.5]}


@pytest.mark.parametrize("days", [["2020-01-01", "2020-01-02", "2020-01-03"], [43831, 43832, 43833]])
@pytest.mark.parametrize("header", ["A,,,B,\nDate,PX_LAST,,Date,PX_LAST", "Date,A,,Date,B"])
def test_series_are_joined_on_their_dates_not_their_rows(read, header, days):
    content = f"{header}\n{days[0]},1,,{days[1]},20\n{days[1]},2,,{days[2]},30\n{days[2]},3,,,\n"
    frame = read(content, gaps="trim")
    assert frame.to_dict("list") == {"A": [2, 3], "B": [20, 30]}
    assert frame.index[0] == pd.Timestamp("2020-01-02")


def test_date_columns_to_the_right_of_their_series_are_refused(read):
    with pytest.raises(ValueError, match="several date columns"):
        read("A,Date,B,Date\n1,2020-01-01,5,2020-01-02\n2,2020-01-02,6,2020-01-03\n")


def test_a_second_date_column_is_not_a_series(read, same, clean):
    content = clean.assign(updated=clean.index + pd.Timedelta(days=1)).to_csv()
    same(read(content), clean)
    same(read(content, date_column="updated"), clean.shift(1, freq="D"))


def test_long_file_with_other_columns(read, same, clean):
    long = clean.melt(var_name="firm", value_name="bid", ignore_index=False).reset_index()
    content = long.assign(ask=long.bid + 1, sector="energy").iloc[:, ::-1].to_csv()
    with pytest.raises(ValueError, match=r"ask, bid.*--value-column"):
        read(content)
    same(read(content, value_column="bid"), clean)
    same(read(content, id_column="firm", value_column="ask", exclude=["ALFA"]), clean.iloc[:, 1:] + 1)


def test_long_file_with_numbers_for_names_and_periods(read):
    frame = read("id,t,y\n" + "".join(f"{i},{t},{i + t / 2}\n" for i in (10, 20) for t in (1, 2, 3)))
    assert frame.to_dict("list") == {"10": [10.5, 11, 11.5], "20": [20.5, 21, 21.5]}


def test_na_is_a_ticker(read):
    frame = read("date,ticker,close\n2020-01-01,NA,1\n2020-01-01,B,2\n2020-01-02,NA,3\n2020-01-02,B,4\n")
    assert frame.to_dict("list") == {"NA": [1, 3], "B": [2, 4]}


def test_long_file_with_two_values_for_a_date(read, inputs):
    with pytest.raises(ValueError, match="BRAV has a second value for 2020-01-31 in line 110"):
        read((inputs / "long.csv").read_text() + "20200131,BRAV,1\n")


@pytest.mark.parametrize(
    "write",
    [
        lambda f: f.to_csv(index=False),
        lambda f: f.to_csv(),
        lambda f: f.rename_axis("t").to_csv(),
        lambda f: f.rename_axis("observation").to_csv(),
        lambda f: f.to_csv(sep=" ", index_label=False),
        lambda f: f.set_axis(f.index * 3).to_csv(),
    ],
)
def test_without_dates_the_order_is_kept_and_counters_are_left_out(read, same, clean, write):
    undated = clean.reset_index(drop=True)
    frame = read(write(undated))
    same(frame, undated)
    assert "no dates" in frame.attrs["notes"][0]


def test_headerless_files(read, same, clean, tmp_path):
    same(read(clean.to_csv(header=False)), clean.set_axis(["V2", "V3", "V4"], axis=1))
    np.savetxt(tmp_path / "x", clean)
    same(read(tmp_path / "x"), pd.DataFrame(clean.to_numpy(), columns=["V1", "V2", "V3"]))
    np.savetxt(tmp_path / "x", clean, header="ALFA BRAV CHAR")
    same(read(tmp_path / "x"), clean.reset_index(drop=True))


@pytest.mark.parametrize("index", [False, True])
def test_column_numbers_are_not_an_observation(read, same, clean, index):
    numbered = pd.DataFrame(clean.to_numpy())
    same(read(numbered.to_csv(index=index)), numbered.rename(columns=str))


@pytest.mark.parametrize(
    "names",
    [
        ["<b>", "A&B_1", "=X"],
        ["7203", "6758", "9984"],
        ["T", "DAY", "NA"],
        ["a,b", 'q"', "日経"],
        ["X", "Time", "Mar"],
    ],
)
def test_names_stay_text(read, same, clean, names, tmp_path):
    named = clean.set_axis(names, axis=1)
    same(read(named.to_csv()), named)
    named.to_excel(tmp_path / "x.xlsx")
    same(read(tmp_path / "x.xlsx"), named)


def test_large_whole_numbers_are_not_taken_for_dates(read, same):
    frame = pd.DataFrame({"pop": 40_000 + np.arange(20) ** 2, "gdp": 1900 + np.arange(20) * 7})
    same(read(frame.to_csv(index=False)), frame)


def test_a_text_column_is_refused_until_excluded(read, same, clean):
    content = clean.assign(remark="checked").to_csv()
    with pytest.raises(ValueError, match=r"remark holds text.*--exclude"):
        read(content)
    same(read(content, exclude=["remark"]), clean)


def test_repeated_names_are_refused(read, text):
    with pytest.raises(ValueError, match="More than one column is called ALFA"):
        read(text.replace("BRAV", "ALFA"))


@pytest.mark.parametrize("labels", [None, range(1980, 2016), [f"X{year}" for year in range(1980, 2016)]])
def test_a_transposed_file_is_refused(read, clean, labels):
    with pytest.raises(ValueError, match="transposed"):
        read((clean if labels is None else clean.set_axis(labels)).T.to_csv(index_label="country"))
