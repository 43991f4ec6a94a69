import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, stats

from exhibits.values import published
from hdcoint import airy_sum
from hdcoint.distributions import airy_exact
from hdcoint.distributions.ensembles import airy_points
from hdcoint.inference.results import format_pvalue
from hdcoint.kernels.pfaffian import pfaffian


def test_tracy_widom_moments():
    # Bornemann (2010) gives these to 13 digits.
    assert airy_sum(1).mean() == pytest.approx(-1.2065335745820, abs=1e-6)
    assert airy_sum(1).var() == pytest.approx(1.607781034581, abs=1e-5)


@pytest.mark.parametrize("s", [-4.3, -2, 0.123, 3.7, 6.5])
def test_the_table_interpolates_the_fredholm_determinant(s):
    log_cdf, slope = airy_exact.tracy_widom(s)
    assert airy_sum(1).sf(s) == pytest.approx(-np.expm1(log_cdf), rel=1e-6)
    assert airy_sum(1).pdf(s) == pytest.approx(np.exp(log_cdf) * slope, rel=1e-5)


def by_expansion(matrix):
    """The Pfaffian, expanded along the first row."""
    if len(matrix) == 0:
        return 1
    minors = [np.delete(np.delete(matrix, [0, j], 0), [0, j], 1) for j in range(1, len(matrix))]
    return sum((-1) ** j * matrix[0, j + 1] * by_expansion(minor) for j, minor in enumerate(minors))


@given(half=st.integers(1, 4), zeros=st.floats(0, 0.8), seed=st.integers(0, 1000))
def test_the_pfaffian_equals_its_expansion(half, zeros, seed):
    rng = np.random.default_rng(seed)
    shape = (2 * half, 2 * half)
    entries = (rng.standard_normal(shape) + 1j * rng.standard_normal(shape)) * (rng.random(shape) > zeros)
    matrix = np.triu(entries, 1) - np.triu(entries, 1).T
    assert pfaffian(matrix.copy()) == pytest.approx(by_expansion(matrix), abs=1e-12)


def test_the_pfaffian_gives_the_gap_probability():
    counts = airy_exact.counting_transform(-2, np.array([0.0]), airy_exact.GRIDS["standard"])[0].real
    assert counts[0] == pytest.approx(0.274320198, abs=1e-9)
    assert counts.sum() == pytest.approx(1, abs=1e-9)


def test_the_printed_percentiles_agree_apart_from_two_misprints():
    misses = []
    for cell, row in published("bgk_quantiles").items():
        r, q = (float(part.partition("= ")[2]) for part in cell.split(", "))
        if abs(airy_sum(int(r)).ppf(q) - float(row["published"])) > 1.5 * float(row["stated_error"]):
            misses.append(cell)
    assert misses == ["r = 6, q = 0.9", "r = 7, q = 0.79"]


def test_simulated_points_follow_the_exact_laws():
    sums = airy_points(10_000, 450, 2000, np.random.default_rng(0)).cumsum(axis=1)
    for r in (1, 2, 5, 10):
        assert stats.kstest(sums[:, r - 1], airy_sum(r).cdf).pvalue > 1e-3


@pytest.mark.parametrize("r", range(1, 11))
def test_the_cdf_is_monotone_and_integrates_the_density(r):
    law = airy_sum(r)
    x = np.linspace(law.ppf(2e-8), law.isf(2e-8), 20_001)
    assert (np.diff(law.cdf(x)) > 0).all()
    assert integrate.cumulative_simpson(law.pdf(x), x=x, initial=2e-8) == pytest.approx(law.cdf(x), abs=1e-7)


@given(r=st.integers(1, 10), q=st.floats(0.001, 0.999))
def test_ppf_inverts_cdf(r, q):
    assert airy_sum(r).cdf(airy_sum(r).ppf(q)) == pytest.approx(q, abs=1e-7)


def test_the_far_tail_has_a_floor():
    assert airy_sum(3).sf([50, 1e300]).tolist() == [1e-8, 1e-8]
    assert format_pvalue(airy_sum(1).sf(19.35)) == "< 1e-8"
    assert airy_sum(1).cdf([-np.inf, np.inf]).tolist() == [0, 1]
    assert np.isnan([airy_sum(1).sf(np.nan), airy_sum(1).ppf(1.5)]).all()


def test_rvs_is_seeded_and_follows_the_law():
    draws = airy_sum(2).rvs(5000, random_state=1)
    assert (draws == airy_sum(2).rvs(5000, random_state=1)).all()
    assert stats.kstest(draws, airy_sum(2).cdf).pvalue > 1e-3


@pytest.mark.parametrize("r", [0, 11, 1.5, True, "1"])
def test_other_r_is_refused(r):
    with pytest.raises(ValueError, match="from 1 to 10"):
        airy_sum(r)
