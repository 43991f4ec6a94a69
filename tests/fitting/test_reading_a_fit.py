"""What a user reads and sees of a model: its words, the command, the dates of its forecasts, and its figures."""

import io
import json
import re

import numpy as np
import pandas as pd
import pytest

import hdcoint
from hdcoint.cli import main
from hdcoint.inference.johansen import table_text
from models import CASES, DANISH, cointegrated

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def words(result):
    return " ".join(str(result).split())


def test_the_danish_fit_reads_as_in_a_textbook():
    text = words(hdcoint.fit_vecm(DANISH, 1, 2, "restricted_constant", 4))
    assert "lrm = 1.033 × lry - 5.207 × ibo + 4.216 × ide + 6.06 + gap" in text
    assert "In one quarter, lrm closes 21% of it." in text
    assert "lrm adjusts to the gaps. lry, ibo and ide show no clear sign" in text
    text.encode("cp1252")


@pytest.mark.parametrize("deterministic", CASES)
@pytest.mark.parametrize("options", [{"rank": 2}, {"vectors": [-2, 0, 0, 0.1]}])
def test_a_printed_equation_holds_with_the_gap_that_the_fields_give(deterministic, options):
    levels = cointegrated(rank=2) + 5 * (deterministic != "none")
    fit = hdcoint.fit_vecm(levels, deterministic=deterministic, **options)
    rows = np.arange(len(levels))
    gap = fit.spreads.iloc[:, 0] - fit.intercept.iloc[0] - fit.trend.iloc[0] * rows
    left, right = re.search(r"Relation 1: (.*?) = (.*? gap)", words(fit)).groups()
    difference = levels.assign(row=rows, gap=gap).eval(f"{left} - ({right})".replace("×", "*"))
    assert abs(difference).max() < 0.02
    assert abs(gap.mean()) < 0.5 * gap.std()


def test_the_speed_is_that_of_the_process():
    fit = hdcoint.fit_vecm(cointegrated(rank=2, t=5000), 2, k=1)
    np.testing.assert_allclose(fit.half_lives, np.log(0.5) / np.log([0.4, 0.9]), rtol=0.15)
    shares = [int(share) for share in re.findall(r"[ab] closes (\d+)", words(fit))]
    np.testing.assert_allclose(shares, [60, 10], atol=2)


def test_a_long_equation_counts_the_terms_that_it_leaves_out():
    levels = hdcoint.simulate_panel(30, 600, {"pi": {"family": "pair", "rho": 0.3}}, seed=0)
    text = words(hdcoint.fit_vecm(levels, 1))
    assert "+ 22 smaller terms" in text
    assert "a corner of 30 rows" in text


def test_only_a_forecast_from_many_coefficients_warns():
    assert hdcoint.fit_vecm(cointegrated(), 1).forecast(2).warnings == ()
    with pytest.warns(UserWarning, match="worse than a random walk"):
        hdcoint.fit_vecm(cointegrated(), 1, k=6).forecast(2)


INDEXES = {
    "month ends": (pd.date_range("2000-01-31", periods=63, freq="ME"), True),
    "periods": (pd.period_range("2000Q1", periods=63, freq="Q"), True),
    "weekdays in a time zone": (pd.bdate_range("2020-01-01", periods=63, tz="Europe/Paris"), True),
    "weekdays with a holiday": (pd.bdate_range("2020-01-01", periods=64).delete(30), False),
    "labels": (pd.Index([f"row {chr(200 + row)}" for row in range(63)]), False),
    "row numbers": (pd.RangeIndex(63), False),
}


@pytest.mark.parametrize("kind", INDEXES)
def test_a_forecast_has_dates_where_the_calendar_gives_them(kind):
    index, regular = INDEXES[kind]
    fit = hdcoint.fit_vecm(cointegrated(t=60).set_axis(index[:-2]), 1)
    forecast = fit.forecast(2)
    assert list(forecast.mean.index) == (list(index[-2:]) if regular else [1, 2])
    for figure in (forecast.plot(), fit.plot()):
        figure.savefig(io.BytesIO(), dpi=20)


def test_the_seasons_of_a_forecast_follow_the_calendar_across_an_absent_date():
    levels = cointegrated() / 100
    levels["a"] += 10 * (levels.index.quarter == 3)
    forecast = hdcoint.fit_vecm(levels.drop(levels.index[100]), 1, k=1, seasons=4).forecast(4)
    assert levels.index[-1].quarter == 1
    assert (forecast.mean["a"] > 5).tolist() == [False, True, False, False]


def test_the_figures_show_the_series_that_were_named():
    fit = hdcoint.fit_vecm(cointegrated(), 1)
    (ax,) = fit.forecast(3).plot("c").axes
    assert ax.get_title() == "c"
    np.testing.assert_array_equal(ax.lines[1].get_ydata()[1:], fit.forecast(3).mean["c"])

    responses = fit.impulse_responses(5)
    (ax,) = responses.plot(shocks="d", series=["a"]).axes
    np.testing.assert_array_equal(ax.lines[1].get_ydata(), responses.to_shock("d")["a"])
    assert responses.to_shock("d")["a"].iloc[-1] == pytest.approx(0.05, abs=0.01)


@pytest.fixture
def danish_file(tmp_path):
    path = tmp_path / "denmark.csv"
    DANISH.to_csv(path)
    return str(path)


def test_the_command_gives_the_librarys_fit(danish_file, capsys):
    assert main(["fit", danish_file, "--rank", "1", "--forecast", "3", "--seasons", "4", "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    fit = hdcoint.fit_vecm(DANISH, 1, "aic", seasons=4)
    np.testing.assert_allclose(found["beta"]["relation 1"], fit.beta["relation 1"])
    np.testing.assert_allclose(found["forecast"]["upper"]["lrm"], fit.forecast(3).upper["lrm"])
    assert found["forecast"]["dates"] == ["1987-10-01", "1988-01-01", "1988-04-01"]


def test_the_command_says_when_it_took_logarithms(danish_file, capsys):
    assert (
        main(["fit", danish_file, "--rank", "1", "--log", "--columns", "ibo", "ide", "--forecast", "1"]) == 0
    )
    text = capsys.readouterr().out
    assert re.search(r"log\(ibo\) = [\d.]+ × log\(ide\)", text)
    assert "forecasts of the logarithms" in text


@pytest.mark.parametrize(
    ("flags", "cause"),
    [(["--rank", "9"], "--rank 9 exceeds"), (["--rank", "1", "--forecast", "0"], "forecast must be")],
)
def test_the_command_refuses_with_the_cause(danish_file, capsys, flags, cause):
    assert main(["fit", danish_file, *flags]) == 2
    assert cause in capsys.readouterr().err


def test_johansen_prints_the_estimates_of_the_fit_at_its_rank():
    levels = cointegrated(rank=2)
    found = hdcoint.johansen(levels, 2, "restricted_constant")
    fit = hdcoint.fit_vecm(levels, 2, 2, "restricted_constant")
    assert found.rank == 2
    for row in (fit.beta.loc["d"], fit.alpha.loc["a"], -fit.intercept):
        assert f"{row.iloc[0]:.4g} {row.iloc[1]:.4g}" in words(found)


@pytest.mark.parametrize(
    ("trace", "max_eig", "said"),
    [
        ([0.01, 0.3, 0.5], [0.01, 0.2, 0.5], []),
        ([0.01, 0.3, 0.5], [np.nan] * 3, []),
        ([0.01, 0.04, 0.5], [0.01, 0.2, 0.5], ["would select rank 1, and not 2. The trace adds up"]),
        ([0.06, 0.3, 0.5], [0.01, 0.2, 0.5], ["would select rank 1, and not 0. They look at one"]),
        ([0.01, 0.3, 0.04], [0.01, 0.2, 0.04], ["also rejects rank <= 2, which does not count"]),
    ],
)
def test_johansen_explains_where_its_table_seems_to_disagree(trace, max_eig, said):
    sentences = table_text.disagreements(np.array(trace), np.array(max_eig), 0.05)
    for sentence, part in zip(sentences, said, strict=True):
        assert part in sentence


@pytest.mark.parametrize("seasons", [None, 4])
def test_seasons_do_not_lengthen_a_half_life(seasons):
    levels = cointegrated()
    plain = hdcoint.fit_vecm(levels, 1).half_lives.item()
    levels["a"] += np.resize([6, -2, 0, -4], len(levels))
    seasonal = hdcoint.fit_vecm(levels, 1, k=4, seasons=seasons).half_lives.item()
    assert seasonal == pytest.approx(plain, abs=0.3)


def test_a_given_spread_that_wanders_and_a_bad_tick_get_warnings():
    levels = cointegrated()
    assert hdcoint.fit_vecm(levels, vectors={"a": 1, "d": -0.05}).warnings == ()
    (wanders,) = hdcoint.fit_vecm(levels, vectors={"b": 1, "c": -1}).warnings
    assert "does not clearly revert" in wanders
    levels.iloc[150, 0] += 30
    assert any("straight back in a (row 1987" in each for each in hdcoint.fit_vecm(levels, 1).warnings)


def test_names_that_are_numbers_do_not_pass_for_terms():
    text = words(hdcoint.fit_vecm(cointegrated().set_axis(range(4), axis=1), 1))
    assert "Relation 1: series 0 = " in text
    assert "series 0 closes" in text
