import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from statsmodels.tsa.coint_tables import c_sja, c_sjt

from hdcoint.canonical import gram, regressors
from hdcoint.distributions import johansen_surface
from hdcoint.distributions.johansen_limit import critical_value, pvalue

CASES = list(regressors.DETERMINISTIC)


@pytest.mark.parametrize(("case", "order"), [("none", -1), ("constant", 0), ("trend", 1)])
@pytest.mark.parametrize(("statistic", "table"), [("trace", c_sjt), ("max_eig", c_sja)])
def test_against_mackinnon_haug_michelis(case, order, statistic, table):
    for n in range(1, 13):
        assert critical_value(statistic, case, n, 0.05) == pytest.approx(table(n, order)[1], rel=0.003)
        assert critical_value(statistic, case, n, 0.01) == pytest.approx(table(n, order)[2], rel=0.01)


def test_the_restricted_trend_against_mhm_and_ow19():
    printed = {
        "trace": {2: 25.872, 3: 42.915, 4: 63.876, 5: 88.804, 17: 698.69},
        "max_eig": {2: 19.387, 3: 25.823, 4: 32.118, 5: 38.331, 17: 110.77},
    }
    for statistic, values in printed.items():
        for n, value in values.items():
            found = critical_value(statistic, "restricted_trend", n, 0.05)
            assert found == pytest.approx(value, rel=0.003 if n <= 12 else 0.005)


@pytest.mark.parametrize("case", CASES)
def test_long_random_walks_follow_the_limit(case):
    # Each limit assumes the largest trend that its case allows in the data.
    t, time = 1000, np.arange(1001)[:, None]
    trend = {"constant": 10.0 * time, "trend": 0.1 * time**2}.get(case, 0)
    x = np.random.default_rng(0).standard_normal((1000, t + 1, 2)).cumsum(axis=1) + trend
    logs = -t * np.log1p(-gram.general(regressors.classical(x, 1, case), 2))
    for statistic, values in (("trace", logs.sum(axis=1)), ("max_eig", logs[:, 0])):
        assert stats.kstest(pvalue(values, statistic, case, 2), "uniform").pvalue > 1e-3


def test_the_surface_fits_fresh_draws_at_a_size_that_was_not_simulated():
    draws = johansen_surface.simulate(25, 1000, np.random.default_rng(1))
    for index, case in enumerate(johansen_surface.CASES):
        for column, statistic in enumerate(("trace", "max_eig")):
            assert stats.kstest(pvalue(draws[:, index, column], statistic, case, 25), "uniform").pvalue > 1e-3


@given(
    n=st.integers(1, 3000),
    case=st.sampled_from(CASES),
    statistic=st.sampled_from(["trace", "max_eig"]),
    level=st.floats(1e-5, 0.9),
)
def test_pvalues_invert_critical_values_which_grow_with_n(n, case, statistic, level):
    value = critical_value(statistic, case, n, level)
    assert pvalue(value, statistic, case, n) == pytest.approx(level, rel=1e-6)
    assert critical_value(statistic, case, n + 1, level) > value
