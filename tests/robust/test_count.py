"""The count of trends, its profile and its windows. The benchmarks measure its rates; here, only gross failure."""

import numpy as np
import pandas as pd
import pytest
import scipy
from hypothesis import given
from hypothesis import strategies as st

import hdcoint
import plain
from hdcoint.robust import profile, ratios, trends, windows
from hdcoint.robust.pairs import admit


def related(n, t, rank, rho, seed, **dynamics):
    process = {"pi": {"family": "autoregressive", "rho": rho, "rank": rank}, "mix": True} | dynamics
    return hdcoint.simulate_panel(n, t, process, seed)


def ranks(panels):
    return np.array([hdcoint.find_relations(panel, reps=39, seed=0).rank for panel in panels])


@given(seed=st.integers(0, 10**6), n=st.integers(1, 5), t=st.integers(40, 120))
def test_the_slow_moments_are_those_of_the_levels_fitted_by_cosines(seed, n, t):
    levels = plain.random_walks(n, t, seed)
    count = min(4 * n + (t + 1) // 12, (t + 1) // 2)
    cosines = np.cos(np.pi * np.outer(np.arange(t + 1) + 0.5, np.arange(1, count + 1)) / (t + 1))
    slow = cosines @ np.linalg.lstsq(cosines, levels)[0]
    steps = np.diff(slow, axis=0)

    changes, squares = ratios.Stack(np.diff(levels, axis=0)[None], levels[None]).slow_moments()
    assert changes[0] == pytest.approx(steps.T @ steps)
    assert squares[0] == pytest.approx(slow.T @ slow)
    eigenvalues = scipy.linalg.eigvalsh(steps.T @ steps, slow.T @ slow)
    assert ratios.mean_ratio(changes, squares)[0] == pytest.approx(scipy.stats.gmean(eigenvalues))


def test_many_slow_relations_are_seen_and_counted():
    panels = [related(20, 200, 18, 0.7, seed) for seed in range(8)]
    tests = [hdcoint.robust_test(panel, reps=39, seed=0) for panel in panels]
    assert [test.statistic.split(",")[0] for test in tests if test.reject] == ["the mean variance ratio"] * 8
    assert abs(ranks(panels) - 18).mean() < 3.5


def test_a_strong_moving_average_is_not_counted_as_relations():
    found = ranks(related(8, 250, 2, 0.5, seed, ma=[-0.6]) for seed in range(20))
    assert (found > 2).sum() <= 4
    assert (found == 2).sum() >= 14


def test_smoothing_all_series_adds_no_relation():
    def smoothed(levels):
        return scipy.signal.lfilter([1, 1, 1], [1, -0.8], levels, axis=0)[100:]

    assert ranks(smoothed(related(20, 500, 2, 0.3, seed)) for seed in range(5)).max() <= 3
    assert np.count_nonzero(ranks(smoothed(plain.random_walks(20, 300, seed)) for seed in range(20))) <= 5


def test_the_count_of_a_curve_stays_put_when_a_few_dates_go():
    """Its combinations revert at all speeds, so no count is the true one."""
    speeds = 1 - np.geomspace(0.002, 0.9, 24)
    shocks = np.random.default_rng(0).standard_normal((24, 701))
    levels = np.transpose(
        [scipy.signal.lfilter([1], [1, -rho], each) for rho, each in zip(speeds, shocks, strict=True)]
    )
    found = ranks([levels, levels[21:], levels[:-21]])
    assert 6 <= found.min() <= found.max() <= found.min() + 2


@pytest.mark.parametrize("half_life", [2, 10, 50])
def test_a_ratio_of_slow_waves_gives_back_the_half_life(half_life):
    shocks = np.random.default_rng(0).standard_normal((200_001, 1))
    levels = scipy.signal.lfilter([1], [1, -(0.5 ** (1 / half_life))], shocks, axis=0)
    changes, squares = ratios.Stack(np.diff(levels, axis=0)[None], levels[None]).slow_moments()
    assert profile.half_lives((changes / squares).ravel(), 1, len(levels)) == pytest.approx(
        [half_life], rel=0.1
    )


def test_the_profile_has_the_relations_below_the_band_of_walks():
    found = hdcoint.find_relations(related(10, 600, 7, 0.7, 0), reps=39, seed=0)
    table = found.profile
    assert (found.trends, len(table), table["half_life"].is_monotonic_decreasing) == (3, 10, True)
    assert (table["half_life"] < table["walks_low"]).iloc[3:].all()
    assert table["half_life"].iloc[3:].median() == pytest.approx(np.log(0.5) / np.log(0.7), rel=0.4)
    trends, relations = found.plot().lines[1:]
    assert (len(trends.get_xdata()), len(relations.get_xdata())) == (3, 7)


def test_the_band_holds_the_fastest_combination_of_walks():
    last_rows = [
        hdcoint.find_relations(plain.random_walks(6, 200, seed), reps=19).profile.iloc[-1]
        for seed in range(60)
    ]
    inside = [row["walks_low"] < row["half_life"] < row["walks_high"] for row in last_rows]
    assert 0.75 < np.mean(inside) < 1


def test_rolling_windows_show_when_the_relations_ended():
    levels = related(5, 800, 3, 0.3, 0).to_numpy().copy()
    levels[400:] = levels[400] + plain.random_walks(5, 400, 1)
    dated = pd.DataFrame(levels, pd.date_range("2000", periods=801))
    found = windows.counts(admit(dated), 0.05, 39, 0, "trend")
    assert [(each["start"], each["end"], each["trends"]) for each in (found[0], found[-1])] == [
        ("2000-01-01", "2001-02-03", 2),
        ("2001-02-05", "2002-03-11", 5),
    ]


def test_a_window_that_is_refused_has_no_count():
    levels = plain.random_walks(3, 200)
    levels[:120, 0] = 1
    counts = [each["trends"] for each in windows.counts(admit(levels), 0.05, 19, 0, "trend")]
    assert counts[0] is None
    assert counts[-1] is not None
    assert windows.counts(admit(plain.random_walks(10, 50)), 0.05, 19, 0, "trend") == []


@given(n=st.integers(1, 400), share=st.floats(0, 1), from_top=st.booleans())
def test_either_search_finds_the_last_size_without_a_relation(n, share, from_top):
    last = round(share * (n - 1))
    tried = []

    def sees_relation(size):
        tried.append(size)
        return size > last

    assert trends._last_without(sees_relation, n, from_top) == last
    assert all(0 < size < n for size in tried)
    if from_top and last == n - 1:
        assert len(tried) <= 1
