"""Spreads about a constant, and the test of one given spread."""

import numpy as np
import pandas as pd
import pytest
import scipy
from hypothesis import given
from hypothesis import strategies as st

import hdcoint
import plain
from hdcoint.robust.null import model

ROWS = np.arange(301)
OPTIONS = {"reps": 39, "seed": 0}


def reverting(seed, rho=0.5):
    return scipy.signal.lfilter([1], [1, -rho], np.random.default_rng([seed, 1]).standard_normal(len(ROWS)))


@given(seed=st.integers(0, 10**6), drift=st.floats(-3, 3))
def test_the_levels_keep_their_drift(seed, drift):
    levels = plain.random_walks(3, 300, seed) + drift * ROWS[:, None]
    fitted = model.fit(np.diff(levels, axis=0), deterministic="constant")
    weights = fitted.standardised.weights[:, None]
    expected = weights * levels / fitted.standardised.scale
    expected -= weights @ np.linalg.lstsq(weights, expected)[0]
    if fitted.standardised.period == 1:
        assert fitted.data.levels[0] == pytest.approx(expected, abs=1e-7)


@pytest.mark.parametrize("n", [2, 20])
def test_a_spread_that_trends_is_found_only_about_a_trend(n):
    x = plain.random_walks(n, 300)
    x[:, 1] = x[:, 0] + reverting(0, rho=0.2) + 0.2 * ROWS
    for deterministic, rank in (("trend", 1), ("constant", 0)):
        assert hdcoint.scan_pairs(x[:, :2], **OPTIONS, deterministic=deterministic).found == rank
    x[:, 1] -= 0.2 * ROWS
    found = hdcoint.check(x + 0.5 * ROWS[:, None], **OPTIONS, deterministic="constant")
    assert (found.verdict, found.rank, found.pairs[0]["trend"]) == ("evidence", 1, 0)
    assert found.pairs[0]["hedge_ratio"] == pytest.approx(1, abs=0.01)
    assert "with spreads about a constant" in str(found)


@pytest.mark.parametrize(("n", "drift"), [(1, 0), (2, 0.5), (15, 0.3)])
def test_drifting_walks_are_seldom_rejected(n, drift):
    tests = [{"method": "robust_test", "reps": 19, "deterministic": "constant"}]
    spec = {"grid": {"N": n, "T": 150}, "process": {"drift": drift}, "tests": tests, "reps": 100}
    assert hdcoint.run_experiment(spec, progress=False).rates["rejection_rate"][0] <= 0.12


def test_one_spread_is_tested_by_its_name():
    spread = pd.Series(reverting(0, rho=0.8), pd.date_range("1990", periods=301, freq="MS"), name="slope")
    found = hdcoint.robust_test(spread, **OPTIONS, deterministic="constant")
    assert (found.N, found.reject, found.unit) == (1, True, "month")
    assert "Evidence that slope reverts about a constant" in str(found)
    fast = hdcoint.robust_test(pd.Series(reverting(0, rho=0.1)), **OPTIONS)
    assert (fast.names, fast.warnings) == (("the spread",), ())
    assert hdcoint.robust_test(spread + ROWS, **OPTIONS, deterministic="constant").visible_half_life < 30
    assert not hdcoint.robust_test(spread + 0.1 * ROWS, **OPTIONS, deterministic="constant").reject
    assert hdcoint.robust_test(spread + 0.1 * ROWS, **OPTIONS).reject
