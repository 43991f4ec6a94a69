import numpy as np
import pandas as pd
import pytest
from scipy.io import savemat


@pytest.mark.parametrize(
    ("name", "note", "warned"),
    [
        ("r_row_numbers", "Ignored column 1", False),
        ("yfinance", "from Close and not Open or Volume", True),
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
    with pytest.raises(ValueError, match=r"ask or bid.*value_column"):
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


def test_a_lone_text_column_is_skipped_and_several_are_named_together(read, same, clean):
    content = clean.assign(remark="checked").to_csv()
    same(frame := read(content), clean)
    assert "Skipped remark" in frame.attrs["warned"]
    assert not read(content, exclude=["remark"]).attrs["warned"]
    content = clean.assign(remark="checked", by="me").to_csv()
    with pytest.raises(ValueError, match=r'(?s)remark holds text.*by holds.*exclude=\["remark", "by"\]'):
        read(content)
    same(read(content, exclude=["remark", "by"]), clean)


def test_repeated_names_are_refused(read, text):
    with pytest.raises(ValueError, match="More than one column is called ALFA"):
        read(text.replace("BRAV", "ALFA"))


YEARS = range(1980, 2016)


@pytest.mark.parametrize(
    "labels", [None, YEARS, *([form.format(y) for y in YEARS] for form in ("X{}", "{0} [YR{0}]"))]
)
@pytest.mark.parametrize("step", [1, -1])
def test_dates_across_the_header(read, same, clean, labels, step):
    turned = (clean if labels is None else clean.set_axis(labels))[::step].T.rename_axis("place")
    described = turned.reset_index().assign(id=[7, 31, 12], code=["A", "B", "C"], unit="index")
    described = described[["id", "place", "code", "unit", *turned.columns]]
    expected = clean if labels is None else clean.set_axis(pd.to_datetime(list(map(str, YEARS)), format="%Y"))
    for content in (
        turned.to_csv(),
        '"Source","made up",\n\n' + described.to_csv(index=False, lineterminator=",\n"),
    ):
        same(read(content), expected)
    same(
        read(described.to_csv(index=False), id_column="code", exclude="A"),
        expected.iloc[:, 1:].set_axis(["B", "C"], axis=1),
    )


def test_uneven_years_across_the_header_and_places_that_share_a_name(read):
    frame = read("town,state,1990,2000,2005\nAsh,N,1.5,2,4\nAsh,S,3,5,6\nElm,S,7,9,8\n")
    assert frame.to_dict("list") == {"Ash, N": [1.5, 2, 4], "Ash, S": [3, 5, 6], "Elm, S": [7, 9, 8]}
    assert list(frame.index.year) == [1990, 2000, 2005]


def test_series_named_like_dates_stay_series(read, same, clean):
    for names in (["1801", "1802", "1803"], ["2024-03-15", "2024-06-21", "2024-09-20"]):
        same(read(clean.set_axis(names, axis=1).to_csv()), clean.set_axis(names, axis=1))


@pytest.mark.parametrize("header", [",ALFA,BRAV,CHAR", ",Lo 10,ME1 BM2,Hi 10"])
@pytest.mark.parametrize("second", ["months", "years", "wider", "other names"])
@pytest.mark.parametrize("padded", [False, True])
def test_only_the_first_of_stacked_tables_is_read(read, same, clean, header, second, padded):
    months = clean.set_axis(clean.index.strftime("%Y%m"))
    later = {
        "months": header + "\n" + (months + 1).to_csv(header=False),
        "years": header + "\n2020,1,2,3\n2021,4,5,7\n",
        "wider": months[:3].assign(more=2.5).to_csv(index_label=""),
        "other names": ",P,Q,R\n202301,1,2,3\n202302,4,5,7\n",
    }[second]
    pad = ",,," * padded
    content = f"Made up{pad}\n{header}\n{months.to_csv(header=False)}{pad}\n  Annual from 1927{pad}\n{later}\nThe end\n"
    frame = read(content)
    same(frame, clean.set_axis(header.split(",")[1:], axis=1).set_axis(clean.index.to_period("M").start_time))
    assert "Read only the first table" in frame.attrs["warned"]


def test_a_header_repeated_for_each_series_of_a_long_file_is_no_new_table(read, same, clean):
    same(
        read(
            "".join(clean[[name]].set_axis(["close"], axis=1).assign(ticker=name).to_csv() for name in clean)
        ),
        clean,
    )


@pytest.mark.parametrize(
    "times",
    [
        lambda index: (index - pd.Timestamp("1970")).total_seconds().astype(int),
        lambda index: [f"{1000 * seconds:.5E}" for seconds in (index - pd.Timestamp("1970")).total_seconds()],
        lambda index: index.strftime("%Y%m%d"),
        lambda index: (index - pd.Timestamp("1899-12-30")).days,
        lambda index: (index.year + (index.month - 0.5) / 12).round(2),
    ],
)
def test_the_same_dates_as_numbers_are_no_series(read, same, clean, times):
    frame = read(clean.assign(other=times(clean.index)).to_csv())
    same(frame, clean)
    assert "and not other" in frame.attrs["warned"]


def test_a_series_that_rises_steadily_stays_a_series(read, same, clean):
    more = clean.assign(
        people=1_300_000_000 + 1e6 * np.arange(36) ** 1.1 // 1, level=2020.5 + np.arange(36) ** 0.5 / 99
    )
    same(read(more.to_csv()), more)


@pytest.mark.parametrize("per_year", [4, 12])
@pytest.mark.parametrize("header", ["", "state,yr,period,index\n"])
def test_years_beside_quarters_or_months_need_no_names(read, clean, per_year, header):
    rows = (
        f"{name},{2001 + i // per_year},{1 + i % per_year},{x}\n"
        for name in clean
        for i, x in enumerate(clean[name])
    )
    frame = read(header + "".join(rows))
    assert frame.to_dict("list") == clean.to_dict("list")
    assert list(frame.index) == list(pd.date_range("2001", periods=36, freq=f"{12 // per_year}MS"))


def test_several_columns_name_a_series(read, same, clean):
    both = pd.concat({"P": clean, "R": clean + 1}, axis=1, names=["kind", "place"]).swaplevel(axis=1)
    long = both.melt(ignore_index=False).reset_index()
    long = long.assign(unit="index", flag=np.where(long.index % 7, "", "E"))[
        ["place", "unit", "kind", "date", "value", "flag"]
    ]
    same(read(long.to_csv(index=False)), both.set_axis(map(", ".join, both.columns), axis=1))


def test_a_folder_with_a_file_for_each_series(read, same, clean, tmp_path):
    clean = clean.rename(columns={"BRAV": "BRK.B"})
    for name, suffix, rows in zip(
        clean, (".csv", ".csv.gz", ".txt"), (clean, clean[::-1], clean[2:]), strict=True
    ):
        pd.DataFrame({"Open": rows[name] + 1, "Close": rows[name], "Name": name}).to_csv(
            tmp_path / f"{name}{suffix}"
        )
    for other in ("README.txt", ".DS_Store", "broken.csv"):
        (tmp_path / other).write_text("no table")
    with pytest.raises(ValueError, match=r'broken.csv: .*exclude=\["broken"\]'):
        read(tmp_path)
    same(read(tmp_path, exclude="broken", gaps="trim"), clean[2:])
    same(read(tmp_path, columns=["BRK.B"], value_column="open"), clean[["BRK.B"]] + 1)


def test_dots_are_gaps(read, same, clean, text):
    for dots in ("…", "..."):
        same(read(text.replace("48.58", dots), gaps="trim"), clean[1:])


@pytest.mark.parametrize("frequency", ["MS", "QS-MAR"])
@pytest.mark.parametrize("layout", ["%m/%d/%Y", "%d/%m/%Y", "%m/%d/%y"])
def test_even_spacing_tells_months_from_days(read, same, clean, frequency, layout):
    clean = clean.set_axis(pd.date_range("1991-03", periods=36, freq=frequency))
    same(frame := read(clean.to_csv(date_format=layout)), clean)
    assert "evenly" in frame.attrs["warned"]


def test_a_matlab_file_is_told_how_to_become_readable(read, clean, tmp_path):
    savemat(tmp_path / "x.mat", {"x": clean.to_numpy()})
    with pytest.raises(ValueError, match=r"MATLAB.*writematrix"):
        read(tmp_path / "x.mat")


def test_a_code_beside_the_values_and_years_among_the_quarters(read):
    rows = [
        ("A", 7, "2001", 1.5),
        ("A", 7, "2002", 2),
        *(("Q", 9, f"2001-Q{i}", i**2 / 2) for i in range(1, 5)),
    ]
    rows += [("Q", 9, "2002-Q1", 3)]
    content = "".join(f"{place},{','.join(map(str, row))}\n" for place in "XY" for row in rows)
    assert read(content, gaps="drop_series").to_dict("list") == dict.fromkeys(
        ["X, Q", "Y, Q"], pytest.approx([0.5, 2, 4.5, 8, 3])
    )


def test_each_file_of_a_folder_gives_its_close_and_says_where_it_differs(read, same, clean, tmp_path):
    clean = clean.assign(CHAR=1.5)
    for name in clean:
        fields = pd.concat(
            {
                "Open": clean[[name]] + 1,
                "Close": clean[[name]],
                "Volume": clean[[name]] + clean[["ALFA"]].to_numpy(),
            },
            axis=1,
            names=["Price", "Ticker"],
        )
        (fields.rename(columns={"Close": "Adj Close"}) if name == "BRAV" else fields).to_csv(
            tmp_path / f"{name}.csv"
        )
    same(frame := read(tmp_path), clean)
    assert "BRAV: Took the values from Adj Close" in frame.attrs["warned"]


def test_marked_years_across_the_header_are_kept_and_other_numbers_are_reported(read):
    frame = read(
        "RegionID,RegionName,State,2001,2002*,2003,2004,2005 (p),mean\n7,77494,TX,1.5,2,4,3,9,4\n3,60629,IL,3,5,6,8,7,6\n"
    )
    assert frame.to_dict("list") == {"77494": [1.5, 2, 4, 3, 9], "60629": [3, 5, 6, 8, 7]}
    assert "Skipped RegionID and mean" in frame.attrs["warned"]


@pytest.mark.parametrize(
    "remark", ["Holiday,closed,closed,closed", "DATE,Alfa,Brav,Char", "Break,new base,,"]
)
def test_a_remark_amid_the_data_does_not_end_the_table(read, same, clean, text, remark):
    same(read(text.replace("2021-03-31,", f"{remark}\n2021-03-31,")), clean)


def test_a_column_of_frequencies_tells_quarters_from_months(read):
    rows = [
        (kind, 2001 + i // count, 1 + i % count, i**2 / 7)
        for kind, count in (("monthly", 12), ("quarterly", 4), ("Q", 4))
        for i in range(24)
    ]
    content = pd.DataFrame(rows, columns=["frequency", "yr", "period", "value"]).to_csv(index=False)
    assert list(read(content, columns="quarterly").index.month[:5]) == [1, 4, 7, 10, 1]


def test_the_time_of_the_last_update_is_not_the_date(read, same, inputs, clean):
    long = clean.melt(ignore_index=False).reset_index()
    long.insert(0, "LAST UPDATE", "01/02/24 23:00:00")
    same(read(long.to_csv(index=False)), clean)


def test_a_bad_cell_outside_the_range_does_not_matter(read, same, clean, text):
    same(read(text.replace("48.58", "48.58 p"), start="2020-02"), clean[1:])


def test_an_id_column_that_does_not_tell_the_series_apart_is_joined_by_another(read, same, clean):
    towns = {name: f"T{place % 2}" for place, name in enumerate(clean)}
    fuels = {name: f"F{place // 2}" for place, name in enumerate(clean)}
    long = clean.reset_index().melt("date", var_name="key")
    text = long.assign(town=long["key"].map(towns), fuel=long["key"].map(fuels)).to_csv(index=False)
    same(read(text), clean)
    same(read(text, id_column="town"), clean.rename(columns=lambda name: f"{towns[name]}, {fuels[name]}"))
