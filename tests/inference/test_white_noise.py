import numpy as np
import pytest
from scipy import stats

import plain
from hdcoint import white_noise


def noise(seed, t=100, n=20):
    return np.random.default_rng(seed).standard_normal((t, n)) + 5


def test_eigenvalues_follow_bg22():
    x = noise(0)
    expected = plain.canonical(np.vstack([x[1:], x[:1]]) - x, x, np.ones((100, 1)))
    assert white_noise(x).eigenvalues == pytest.approx(expected, abs=1e-10)


def test_the_asymptotic_test_is_conservative_but_not_idle():
    pvalues = np.array([white_noise(noise(seed)).pvalue for seed in range(600)])
    assert np.mean(pvalues <= 0.05) == pytest.approx(0.017, abs=4 * (0.017 / 600) ** 0.5)
    assert np.mean(pvalues <= 0.5) > 0.15


def test_simulated_pvalues_are_uniform():
    found = [
        white_noise(noise(seed, 30, 4), pvalue="simulated", reps=9, seed=1000 + seed).pvalue
        for seed in range(300)
    ]
    assert stats.chisquare(np.bincount(np.rint(np.array(found) * 10).astype(int))[1:]).pvalue > 1e-3


def test_one_hidden_random_walk_is_found():
    x = noise(1, 300)
    x[:, 0] = (x[:, 0] - 5).cumsum()
    result = white_noise(x @ np.random.default_rng(2).standard_normal((20, 20)))
    assert result.reject
    assert "Reject the null" in str(result)


def test_too_few_dates():
    with pytest.raises(ValueError, match="T > 2N"):
        white_noise(noise(0, 40))
