"""Files in the shapes of CRSP, Eurostat, the IMF, JMulTi, exchanges and R. The numbers in them are invented."""

import re

import numpy as np
import pandas as pd
import pytest

from hdcoint import cli

MONTHS = pd.date_range("2015-01", "2018-04", freq="MS")


@pytest.fixture
def files(inputs):
    return inputs / "providers"


@pytest.fixture
def towns(files):
    """Most of the files hold these same numbers."""
    table = pd.read_csv(files / "wide_with_group.csv", index_col="Date", parse_dates=True)
    return pd.concat(
        [
            part.drop(columns="Fuel").add_prefix(f"{fuel}, ")
            for fuel, part in table.groupby("Fuel", sort=False)
        ],
        axis=1,
    )


@pytest.mark.parametrize(
    ("name", "dates", "names", "said"),
    [
        ("xts_local_midnight.rds", MONTHS, None, ""),
        ("jmulti.dat", pd.date_range("1990", "1999-10", freq="QS"), ["fish", "salt"], ""),
        ("eurostat_flags.tsv", MONTHS, ["M,IDX,XA", "M,IDX,XB", "M,IDX,XC"], "'52.4 b'"),
        ("r_list.rda", None, ["near", "mid", "far"], ""),
        ("spreadsheetml.xls", MONTHS, None, ""),
        (
            "klines",
            pd.date_range("2022-04-15 05:00", periods=40, freq="h"),
            ["AAAUSDT-1h", "BBBUSDT-1h"],
            "V5",
        ),
    ],
)
def test_dates_names_and_values(read, files, towns, name, dates, names, said):
    found = read(files / name)
    assert found.to_numpy().tolist() == towns.iloc[:, : len(names or "ab")].to_numpy().tolist()
    assert dates is None or list(found.index) == list(dates)
    assert names is None or list(found.columns) == names
    assert said in found.attrs["warned"]


@pytest.mark.parametrize("name", ["crsp_negative.csv", "crsp_two_payouts.csv"])
def test_crsp(read, same, files, name):
    rows = pd.read_csv(files / name, parse_dates=["date"]).drop_duplicates(["date", "TICKER"])
    found = read(files / name)
    same(found, rows.pivot(index="date", columns="TICKER", values="PRC").abs())
    assert ("bid-ask midpoint" in found.attrs["warned"]) == (rows["PRC"] < 0).any()


def test_a_minus_stays_in_other_columns_and_a_second_value_that_differs_is_refused(read, files):
    text = (files / "crsp_negative.csv").read_text()
    assert (read(text.replace("PRC", "value")) < 0).sum().sum() == 3
    with pytest.raises(ValueError, match="QQA has a second value for 2015-01-30"):
        read(text + "90001,20150130,QQA,,,50.5,1000\n")


def test_a_header_of_stacked_rows(read, files):
    found = read(files / "imf_stacked_header.xlsx")
    assert (found.shape, found.columns[0], list(found.index)) == ((40, 6), "Aland, Index", list(MONTHS))
    assert found.columns.is_unique
    assert found.iloc[:2, 0].tolist() == [50, 50.06]


def test_a_wide_table_for_each_group(read, same, files, towns):
    found = read(files / "wide_with_group.csv")
    same(found[towns.columns], towns)
    same(read(files / "wide_with_group.csv", columns=list(towns.columns[:3])), towns.iloc[:, :3])


def test_a_folder_of_files_with_several_series(read, same, files):
    parts = [
        pd.read_csv(files / f"metals/{metal}.csv", index_col=0, parse_dates=True).add_prefix(f"{metal}, ")
        for metal in ("LEAD", "TIN")
    ]
    same(read(files / "metals"), both := pd.concat(parts, axis=1))
    same(read(files / "metals", columns=(two := ["LEAD, USD", "TIN, USD (AM)"])), both[two])
    same(read(files / "metals", exclude=two), both.drop(columns=two))


def test_unlike_fields_are_series_only_on_request(read, files):
    text = (files / "crsp_two_payouts.csv").read_text().replace("PRC", "Kurs")
    rows = [",".join(line.split(",")[i] for i in (1, 2, 5, 6)) for line in text.splitlines()]
    with pytest.raises(ValueError, match=re.escape('value_column="all"')):
        read("\n".join(rows))
    assert read("\n".join(rows), value_column="all").shape == (40, 6)


@pytest.mark.parametrize(
    "name", ["auckland_date", "tokyo_named", "berlin_unnamed", "frame_named", "frame_unnamed"]
)
def test_local_midnights_of_r_keep_their_day(read, same, inputs, clean, name):
    same(found := read(inputs / "zones.RData", sheet=f"zones${name}"), clean)
    assert ("local midnights" in found.attrs["warned"]) == name.endswith("unnamed")


def test_flags_in_every_cell_or_at_the_start_lose_no_series(read, files):
    text = (files / "eurostat_flags.tsv").read_text()
    head, *rows = text.splitlines()
    flagged = [re.sub(r"(\.\d+) (?=\t|$)", r"\1 bdep", row) for row in rows]
    flagged[-1] = flagged[-1].replace("49.73 bdep", ": c")
    assert read("\n".join([head, *flagged]), gaps="trim").equals(read(text)[1:])


def test_a_row_of_nan_keeps_its_date_in_a_jmulti_file(read):
    found = read("<1960 Q2>\na b\nNaN NaN\n1.5 2.5\n\n1.7 2.1\nNaN NaN\n1.2 2.9\n")
    assert list(found.index.to_period("Q").astype(str)) == ["1960Q3", "1960Q4", "1961Q2"]


@pytest.mark.parametrize("columns", [[0, 1, 2, 3, 4, 5], [0, 2, 3, 4]])
def test_the_close_is_found_with_the_newest_row_first_or_no_open(read, files, towns, tmp_path, columns):
    for file in (files / "klines").iterdir():
        pd.read_csv(file, header=None)[::-1][columns].to_csv(tmp_path / file.name, header=False, index=False)
    assert read(tmp_path).to_numpy().tolist() == towns.iloc[:, :2].to_numpy().tolist()


def test_a_bid_and_an_ask_are_not_both_taken_and_a_word_picks_one(read, towns, tmp_path):
    for name in "AB":
        bid = towns.iloc[:, "AB".index(name)]
        pd.DataFrame({f"Geld {name}": bid, f"Brief {name}": bid + 0.02}).to_csv(tmp_path / f"{name}.csv")
    with pytest.raises(ValueError, match="not clear which column"):
        read(tmp_path)
    assert read(tmp_path, value_column="geld").to_numpy().tolist() == towns.iloc[:, :2].to_numpy().tolist()


@pytest.mark.parametrize(("name", "hour"), [("last_second", 23), ("new_york_close", 21)])
def test_other_times_of_r_stay(read, inputs, clean, name, hour):
    found = read(inputs / "zones.RData", sheet=f"zones${name}")
    assert (list(found.index.normalize()), found.index[0].hour) == (
        list(clean.index + pd.DateOffset(days=-3)),
        hour,
    )


def test_a_code_for_missing_values(read, files):
    found = read(files / "zeros_for_missing.csv", missing=0, gaps="drop_dates")
    assert (found.shape, np.all(found > 0)) == ((37, 4), True)
    with pytest.raises(ValueError, match="missing must be a number"):
        read(files / "zeros_for_missing.csv", missing="none")


def test_no_remedy_leads_to_a_test_of_one_assets_fields(files, capsys):
    assert cli.main(["check", str(files / "klines/AAAUSDT-1h.csv"), "--reps", "19"]) == 2
    refusal = capsys.readouterr().err
    assert "V2, V3, V4 and V5 are fields of one asset" in refusal
    assert "--exclude" not in refusal
