import warnings

import numpy as np
import pandas as pd
import pytest

import hdcoint
import plain
from hdcoint.inference.results import ReliabilityWarning


def panel():
    return pd.DataFrame(plain.random_walks(5, 60), pd.date_range("2020-01-01", periods=61), list("ABCDE"))


def with_cell(value):
    frame = panel()
    frame.iloc[3, 2] = value
    return frame


@pytest.mark.parametrize(
    "test",
    [
        hdcoint.bykhovskaya_gorin,
        hdcoint.johansen,
        hdcoint.select_rank,
        hdcoint.white_noise,
        hdcoint.robust_test,
        hdcoint.scan_pairs,
    ],
)
@pytest.mark.parametrize(
    ("data", "message"),
    [
        (with_cell(np.nan), "NaN.* C, first in row 2020-01-04"),
        (with_cell(np.nan).astype("Float64"), "NaN.* C"),
        (with_cell(-np.inf), "Infinite values in C"),
        (with_cell(np.nan).to_numpy(), "column 2, first in row 3"),
        (np.ma.masked_greater(panel().to_numpy(), 5), "NaN"),
        (panel().assign(B=7.0), "Constant series: B"),
        (panel().assign(B=0.1 * np.arange(61)), "straight line.*B"),
        (panel().assign(E=lambda f: 2 * f.A - 1e6 * f.C + 3), "Collinear series: A, C and E"),
        (panel().assign(E=lambda f: f.B), "Collinear series: B and E"),
        (panel().assign(note="x"), "Not numeric: note"),
        (panel().T, "transposed"),
        (panel()[::-1], "oldest row first"),
        (panel().iloc[[0, 1, 1, *range(2, 61)]], "2020-01-02 is repeated"),
        (panel().iloc[:0], "empty"),
        (np.zeros((3, 3, 3)), "3-dimensional"),
        (panel().to_numpy() * 1j, "Not numeric"),
    ],
)
def test_bad_panels_are_refused_by_name(test, data, message):
    with pytest.raises(ValueError, match=message):
        test(data)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"k": 11}, "largest workable k is 10"),
        ({"k": 0}, "k must be"),
        ({"k": 1.5}, "k must be"),
        ({"r": 6}, "r = 6 exceeds the number of series, N = 5"),
        ({"level": 0.95}, "level must be"),
        ({"finite_sample": "no"}, "True or False"),
        ({"pvalue": "bootstrap"}, "'wild'"),
        ({"seed": -1}, "seed must be"),
        ({"reps": 0}, "reps must be"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(ValueError, match=message):
        hdcoint.bykhovskaya_gorin(panel(), **options)


def test_the_shortest_workable_sample():
    assert np.isfinite(hdcoint.bykhovskaya_gorin(panel()[:12]).stat)
    with pytest.raises(ValueError, match=r"No k works here: use at most 4 series or at least 12 dates"):
        hdcoint.bykhovskaya_gorin(panel()[:11])


def test_lists_and_integers_work():
    whole = (100 * panel()).round().astype(int)
    assert (
        hdcoint.bykhovskaya_gorin(whole.to_numpy().tolist()).stat
        == hdcoint.bykhovskaya_gorin(whole * 1.0).stat
    )


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (
            panel().assign(D=lambda f: f.D.where(f.index < "2020-02-20").ffill()),
            "D is flat for its last 12 rows",
        ),
        (
            panel().assign(D=lambda f: f.D.where(f.index > "2020-01-09").bfill()),
            "D is flat for its first 10 rows",
        ),
        (panel().diff().dropna(), "look like returns"),
        (panel().assign(E=lambda f: (f.A + f.B).round(4)), "A, B and E are almost exactly collinear"),
    ],
)
@pytest.mark.parametrize("test", [hdcoint.bykhovskaya_gorin, hdcoint.robust_test, hdcoint.scan_pairs])
def test_doubtful_panels_run_with_a_warning(test, data, message):
    with pytest.warns(ReliabilityWarning, match=message):
        result = test(data)
    assert any(message in text for text in result.warnings)


def test_clean_panels_give_no_warning():
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert not any(
            hdcoint.bykhovskaya_gorin(plain.random_walks(8, 100, seed)).warnings for seed in range(50)
        )


def test_johansen_and_white_noise_warn_about_volatility_too():
    shocks = np.random.default_rng(0).standard_normal((400, 5)) * np.repeat([3, 1], 200)[:, None]
    for test, data in ((hdcoint.johansen, shocks.cumsum(axis=0)), (hdcoint.white_noise, shocks)):
        with pytest.warns(ReliabilityWarning, match="Volatility changes"):
            test(data)
