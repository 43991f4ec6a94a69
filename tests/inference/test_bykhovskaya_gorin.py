import dataclasses
import json
import pickle

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.figure import Figure
from scipy import stats

import plain
from exhibits.values import published
from hdcoint import airy_sum, bykhovskaya_gorin, simulate_null

WALKS = plain.random_walks(10, 120)


@pytest.mark.parametrize(
    ("k", "r", "finite_sample"), [(1, 1, False), (1, 3, True), (3, 2, False), (2, 10, True)]
)
def test_the_statistic_follows_the_paper(k, r, finite_sample):
    result = bykhovskaya_gorin(WALKS, k, r, finite_sample)
    expected = plain.rescaled(plain.procedure_2(WALKS, k), 10, 120, k, r, 0.2 * finite_sample)
    assert result.stat == pytest.approx(expected, abs=1e-8)
    assert result.pvalue == pytest.approx(airy_sum(r).sf(expected))
    assert result.reject == (result.stat > result.critical_values[0.05])


def test_sp100(real_data):
    prices, printed = real_data("sp100"), published("bgk_sp100")
    for r in range(1, 11):
        expected = float(printed[f"r = {r}, statistic"]["published"])
        assert bykhovskaya_gorin(prices, r=r).stat == pytest.approx(expected, abs=5e-8)
    assert [round(bykhovskaya_gorin(prices, k).stat, 2) for k in (2, 3, 4)] == [-0.71, -1.07, -3.84]
    assert bykhovskaya_gorin(prices, finite_sample=True).stat == pytest.approx(-0.2711, abs=5e-5)


def test_crypto(real_data):
    result = bykhovskaya_gorin(real_data("crypto"))
    assert result.stat == pytest.approx(19.3518, abs=5e-5)
    assert "p < 1e-8" in str(result)
    assert "Volatility changes" in result.warnings[0]
    assert bykhovskaya_gorin(real_data("crypto"), k=3, pvalue="wild", reps=199, seed=0).pvalue > 0.5


@given(seed=st.integers(0, 10_000), k=st.integers(1, 3), power=st.sampled_from([-200, -12, 0, 12, 200]))
def test_invariance_to_scale_mixing_trend_and_time_reversal(seed, k, power):
    rng, x = np.random.default_rng(seed), plain.random_walks(6, 80, seed)
    expected = bykhovskaya_gorin(x, k, 2).stat
    trend = 1e3 * rng.standard_normal(6) * np.arange(81)[:, None] + 1e4
    for changed in (x * [10.0**power, 1, 1, 1, 1, 1], x @ rng.standard_normal((6, 6)), x + trend, x[::-1]):
        assert bykhovskaya_gorin(changed, k, 2).stat == pytest.approx(expected, abs=1e-6)


def test_simulate_null_has_the_law_of_the_plain_statistic():
    slow = [
        plain.rescaled(plain.procedure_2(plain.random_walks(4, 30, seed), 2), 4, 30, 2, 2)
        for seed in range(800)
    ]
    assert stats.ks_2samp(slow, simulate_null(4, 30, k=2, r=2, reps=5000, seed=0)).pvalue > 1e-3
    assert (simulate_null(4, 30, reps=7, seed=3) == simulate_null(4, 30, reps=7, seed=3)).all()


def test_the_size_in_bg22_table_2():
    size = np.mean(simulate_null(10, 30, reps=40_000, seed=0, finite_sample=True) > airy_sum(1).ppf(0.95))
    assert size == pytest.approx(0.026, abs=4 * (0.026 * 0.974 / 40_000) ** 0.5)


def test_a_simulated_pvalue_counts_the_observed_statistic():
    result = bykhovskaya_gorin(WALKS, pvalue="simulated", reps=99, seed=5)
    assert result.pvalue == (1 + (simulate_null(10, 120, reps=99, seed=5) >= result.stat).sum()) / 100
    stationary = np.column_stack([WALKS, np.random.default_rng(1).standard_normal(121)])
    assert bykhovskaya_gorin(stationary, pvalue="simulated", reps=19, seed=0).pvalue == 0.05


@given(seed=st.integers(0, 999), reps=st.integers(1, 60), level=st.sampled_from([0.05, 0.1, 0.3, 0.5]))
def test_simulated_critical_values_agree_with_the_verdict(seed, reps, level):
    result = bykhovskaya_gorin(
        plain.random_walks(3, 30, seed), level=level, pvalue="wild", reps=reps, seed=seed
    )
    assert result.reject == (result.stat > result.critical_values[level])


def test_the_wild_bootstrap_against_a_plain_one():
    rng, steps = np.random.default_rng(0), np.diff(WALKS, axis=0) * np.repeat([3, 1], 60)[:, None]
    x = np.vstack([np.zeros(10), steps.cumsum(axis=0)])
    result = bykhovskaya_gorin(x, k=2, pvalue="wild", reps=4000, seed=1)
    flips = (rng.choice([-1, 1], (120, 1)) * (steps - steps.mean(axis=0)) for _ in range(600))
    largest = np.array([plain.procedure_2(np.vstack([np.zeros(10), d.cumsum(axis=0)]), 2)[0] for d in flips])
    assert result.pvalue == pytest.approx(np.mean(largest >= result.eigenvalues[0]), abs=0.08)


def test_the_wild_bootstrap_holds_its_size_under_a_variance_break():
    scale = np.repeat([3, 1], [100, 101])[:, None]
    panels = [
        (np.random.default_rng(seed).standard_normal((201, 12)) * scale).cumsum(axis=0) for seed in range(150)
    ]
    assert np.mean([bykhovskaya_gorin(x).reject for x in panels]) > 0.5
    assert (
        np.mean([bykhovskaya_gorin(x, pvalue="wild", reps=19, seed=i).reject for i, x in enumerate(panels)])
        < 0.12
    )


def test_large_r_is_simulated_and_says_so():
    result = bykhovskaya_gorin(plain.random_walks(15, 100), r=12, reps=99, seed=0)
    assert (result.pvalue_method, result.reps) == ("simulated", 99)
    assert "this p-value is simulated" in str(result)


def test_results_are_frozen_named_and_portable():
    result = bykhovskaya_gorin(pd.DataFrame(WALKS, columns=["<b>", *"ABCDEFGHI"]))
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.stat = 0
    with pytest.raises(ValueError, match="read-only"):
        result.eigenvalues[0] = 0
    plain_data = json.loads(json.dumps(result.to_dict(), allow_nan=False))
    assert [plain_data[key] for key in ("N", "T", "k", "r")] == [10, 120, 1, 1]
    assert plain_data["names"][0] == "<b>"
    assert pickle.loads(pickle.dumps(result)).stat == result.stat


def test_the_plot_shows_every_eigenvalue_and_the_density():
    ax = bykhovskaya_gorin(WALKS).plot(Figure().subplots())
    assert sum(bar.get_width() * bar.get_height() for bar in ax.patches) == pytest.approx(1)
    x, y = ax.lines[0].get_data()
    assert np.trapezoid(y, x) == pytest.approx(1, abs=1e-3)
