import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, stats

from hdcoint import wachter
from hdcoint.distributions.wachter import statistic_limits
from hdcoint.inference import draws, resampling
from hdcoint.inference.johansen import corrections
from plain import jacobi


@given(p=st.floats(1.1, 30), q=st.floats(1.1, 300), share=st.floats(0.01, 0.99))
def test_the_closed_form_cdf_integrates_the_density(p, q, share):
    law = wachter(p, q)
    x = law.ppf(share)
    assert integrate.quad(law.pdf, law.support()[0], x)[0] == pytest.approx(share, abs=1e-6)


def test_outside_the_support():
    law = wachter(2, 4)
    assert (law.pdf([0, 1]).tolist(), law.cdf([0, 1]).tolist(), law.sf(1)) == ([0, 0], [0, 1], 0)
    assert tuple(law.ppf([0, 1])) == law.support()
    with pytest.raises(ValueError, match="q > 1"):
        wachter(2, 1)


@pytest.mark.parametrize(("tau", "k"), [(5, 1), (10, 2), (3, 1)])
def test_corollary_4_against_closed_forms(tau, k):
    limits = statistic_limits(wachter(2, tau - k))
    assert limits["Pillai–Bartlett"] == pytest.approx(2 / (tau + 2 - k))  # BG25, after Corollary 4
    assert limits["Hotelling–Lawley"] == pytest.approx(2 / (tau - k - 1))  # the mean of a matrix F
    c = 1 / (tau - k + 1)
    assert limits["likelihood ratio"] == pytest.approx(
        2 * c * corrections.bartlett("onatski_wang", "trace", c)
    )


def test_corollary_4_between_two_ranks():
    law = wachter(2, 6)
    expected = integrate.quad(lambda x: x * law.pdf(x), law.ppf(0.5), law.ppf(0.9))[0]
    assert statistic_limits(law, 0.1, 0.5)["Pillai–Bartlett"] == pytest.approx(expected)


def test_jacobi_of_size_one_is_beta():
    draws = jacobi(1, 2.5, 4, 5000, np.random.default_rng(0))[:, 0]
    assert stats.kstest(draws, stats.beta(2.5, 4).cdf).pvalue > 1e-3


def test_jacobi_is_the_law_of_independent_canonical_correlations():
    rng, n, m, t = np.random.default_rng(0), 3, 5, 14  # BG22 §4.1
    left, right = (np.linalg.qr(rng.standard_normal((4000, t, size)))[0] for size in (n, m))
    direct = np.linalg.svd(left.mT @ right, compute_uv=False) ** 2
    sampled = jacobi(n, (m - n + 1) / 2, (t - n - m + 1) / 2, 4000, rng)
    assert stats.ks_2samp(direct, sampled).pvalue.min() > 1e-3


@pytest.mark.parametrize(("white", "k"), [(False, 1), (False, 3), (True, 1)])
def test_null_eigenvalues_follow_jacobi(white, k):
    """BG22 Theorems 4 and 5, BG25 Theorem 8: each eigenvalue is within about 1/N of Jacobi's."""
    rng = np.random.default_rng(0)
    for n in (15, 60):
        t = 7 * n
        sampler = (resampling.gaussian_white_noise if white else resampling.gaussian)(n, t, rng)
        null = draws.spectra(sampler, n, t, {k: n}, 150)[k]
        p, q = (t - n - 1) / 2 if white else n / 2, (t - (k + 1) * n) / 2
        ensemble = jacobi(n, p, q, 150, rng)
        assert abs(null.mean(axis=0) - ensemble.mean(axis=0)).max() < 1 / n
        assert np.median(null.std(axis=0) / ensemble.std(axis=0)) == pytest.approx(1, abs=0.2)
    assert abs(null.mean(axis=0) - jacobi(n, p, q - n / 2, 150, rng).mean(axis=0)).max() > 1 / n
