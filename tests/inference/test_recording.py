"""Faults in how a series was recorded are named, and honest series are left alone."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import hdcoint
from hdcoint.reading.bars import find_bar

RNG, SEEDS = np.random.default_rng, st.integers(0, 999)


def prices(seed=0, rows=200):
    values = 50 * np.exp(RNG(seed).normal(0, 0.015, (rows, 4)).cumsum(axis=0))
    return pd.DataFrame(values.round(2), pd.date_range("2020", periods=rows), list("ABCD"))


def said(data):
    return " ".join(hdcoint.johansen(data).warnings)


@given(SEEDS, st.integers(0, 190), st.integers(1, 9))
def test_a_run_of_zeros(seed, start, length):
    (frame := prices(seed)).iloc[start : start + length, 1] = 0
    where = f"The zeros in B (from row {frame.index[start]:%Y-%m-%d}, {length} in all) are likely gaps"
    assert where in said(frame)


@given(SEEDS, st.sets(st.integers(0, 199), min_size=1, max_size=60))
def test_minus_signs_that_are_only_marks(seed, rows):
    (frame := prices(seed)).iloc[list(rows), 2] *= -1
    assert f"carries on in C (from row {frame.index[min(rows)]:%Y-%m-%d})" in said(frame)


@given(SEEDS, st.integers(1, 199), st.sampled_from([2, 3, 7, 1000, 1 / 2, 1 / 10]), st.booleans())
def test_a_split_names_the_series_and_the_date(seed, row, factor, logs):
    (frame := prices(seed)).iloc[row:, 3] /= factor
    text = said(np.log(frame) if logs else frame)
    assert "jump in D (" in text
    assert f"in row {frame.index[row]:%Y-%m-%d})" in text


@pytest.mark.parametrize(
    ("rows", "change", "text"),
    [
        (slice(50, 52), lambda x: 0 * x - 1, "The values of -1 in A (from row 2020-02-20, 2 in all)"),
        (slice(50, 52), lambda x: 0 * x + 9999, "to 9999 in row 2020-02-20; 9999 to"),
        (slice(50, None), lambda x: x / np.repeat([2, 4], [5, 145]), "in row 2020-02-25)"),
        (slice(None), lambda x: x * 1.15 ** np.arange(200) / np.repeat([1, 1e6], 100), "in row 2020-04-10)"),
    ],
)
def test_runs_of_wrong_values_two_splits_and_a_redenomination_in_inflation(rows, change, text):
    frame = prices()
    frame.iloc[rows, 0] = change(frame.iloc[rows, 0])
    assert text in said(frame)


def test_half_a_point_off_a_yield_is_no_split_and_a_start_at_zero_no_gap():
    yields = (8 + RNG(0).normal(0, 0.03, (200, 3)).cumsum(axis=0)).round(2)
    yields[100:] -= 0.5
    assert "jump in" not in said(yields)
    assert not any("zeros" in said(hdcoint.simulate_panel(6, 100, seed=seed)) for seed in range(35, 45))


@given(SEEDS)
def test_honest_zeros_signs_and_steps_pass(seed):
    walks = RNG(seed).normal(0, 1, (200, 4)).cumsum(axis=0)
    for data in (prices(seed), np.log(prices(seed)), walks, walks.round(), abs(walks).round()):
        assert not any(word in said(data) for word in ("zeros in", "sign flips", "jump in", "fields of"))


@pytest.mark.parametrize("name", ["sp100", "crypto"])
def test_real_prices_have_no_such_fault(real_data, name):
    text = " ".join(hdcoint.bykhovskaya_gorin(np.exp(real_data(name))).warnings)
    assert not any(word in text for word in ("zeros in", "sign flips", "jump in", "fields of"))


@given(SEEDS, st.permutations(range(7)))
def test_open_high_low_and_close_are_found_in_any_order(seed, order):
    ticks = 50 * np.exp(RNG(seed).normal(0, 0.003, 2000).cumsum()).reshape(100, 20)
    bars = np.column_stack(
        [ticks[:, 0], ticks.max(1), ticks.min(1), ticks[:, -1], prices(seed, 100).iloc[:, 1:]]
    )
    assert [order[j] for j in find_bar(bars[:, order])] == [0, 1, 2, 3]
    assert "are fields of one asset" in said(bars[:, order])


@given(SEEDS, st.floats(0.1, 3))
def test_a_yield_curve_is_no_such_bar(seed, noise):
    rng = RNG(seed)
    curve = rng.normal(0, 1, (300, 1)).cumsum(axis=0) + noise * (
        rng.normal(0, 1, (300, 6)) + 4 * np.arange(6)
    )
    assert find_bar(curve) == []


@pytest.mark.parametrize(("logs", "stored"), [(False, float), (True, float), (False, np.float32)])
@pytest.mark.parametrize("line", [lambda t: 20 + 0.0137 * t, lambda t: 90 - t / 300, lambda t: 9 * 1.002**t])
def test_a_line_rounded_to_cents_is_refused(line, logs, stored):
    frame = prices().assign(B=line(np.arange(200)).round(2).astype(stored).astype(float))
    with pytest.raises(ValueError, match=r"straight line, up to rounding\): B\."):
        hdcoint.robust_test(np.log(frame) if logs else frame, reps=19)


@given(SEEDS)
def test_a_series_that_only_rises_is_no_line(seed):
    frame = prices(seed).assign(B=20 + RNG(seed).integers(1, 4, 200).cumsum() / 100)
    assert hdcoint.johansen(frame).N == 4


def test_a_stray_cell_is_named():
    (frame := prices()).iloc[31, 1] = 1e300
    with pytest.raises(ValueError, match=r"B is 1e\+300 in row 2020-02-01"):
        hdcoint.scan_pairs(frame, reps=19)


def test_scales_far_apart_change_nothing_until_a_weight_would_overflow():
    frame = prices()
    found = [
        hdcoint.scan_pairs(frame * [far, 1 / far, 1, 1], reps=19, seed=1).pairs["stat"] for far in (1, 1e130)
    ]
    assert found[1].tolist() == pytest.approx(found[0].tolist())
    with pytest.raises(ValueError, match=r"A is near .*e\+301 and B is near .*e-299.*Rescale"):
        hdcoint.scan_pairs(frame * [1e300, 1e-300, 1, 1], reps=19)
