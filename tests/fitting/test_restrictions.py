"""The tests of β = Hφ and of weak exogeneity."""

import numpy as np
import pytest
import scipy
from hypothesis import given
from hypothesis import strategies as st

import hdcoint
from hdcoint.inference import resampling
from models import CASES, DANISH, cointegrated

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

# Money moves one for one with income, and only the gap between the two rates matters.
HOMOGENEITY = np.array([[1, -1, 0, 0], [0, 0, 1, -1]]).T
# From urca 1.3.3, with K = 2 and season = 4: the statistic and the p-value of blrtest for HOMOGENEITY with a free
# restricted term, and those of alrtest for the hypothesis that only the first r series adjust.
URCA = {
    ("restricted_constant", 1): (0.928790667843, 0.628515032033, 6.66043582074, 0.0835455707967),
    ("restricted_constant", 2): (8.85044164719, 0.0649483967731, 6.66731723593, 0.154548628236),
    ("constant", 1): (0.907451847868, 0.635256818078, 6.35364141099, 0.0956167172662),
    ("constant", 2): (10.5102513216, 0.0326560733282, 6.37102341244, 0.173100532897),
    ("restricted_trend", 1): (1.40579605111, 0.495148270176, 3.53087679919, 0.316779528537),
    ("restricted_trend", 2): (13.6733679979, 0.00841391653717, 4.19381542812, 0.380410779282),
}


@pytest.mark.parametrize(("deterministic", "rank"), URCA)
def test_the_danish_tests_are_those_of_urca(deterministic, rank):
    fit = hdcoint.fit_vecm(DANISH, rank, 2, deterministic, 4)
    of_beta = fit.test_vectors(HOMOGENEITY, reps=19)
    of_alpha = fit.test_exogeneity(DANISH.columns[rank:], reps=19)
    ours = (of_beta.stat, of_beta.asymptotic_pvalue, of_alpha.stat, of_alpha.asymptotic_pvalue)
    np.testing.assert_allclose(ours, URCA[deterministic, rank], rtol=1e-7)
    assert not of_alpha.alpha.iloc[rank:].to_numpy().any()
    np.testing.assert_allclose(of_beta.beta.iloc[0], -of_beta.beta.iloc[1], atol=1e-12)


def log_det(fit):
    return np.linalg.slogdet(fit.residuals.T @ fit.residuals)[1]


@given(st.sampled_from(CASES), st.integers(0, 100))
def test_the_statistic_compares_the_likelihoods_of_two_fits(deterministic, seed):
    levels = cointegrated(rank=2, seed=seed)
    vectors = np.random.default_rng(seed).standard_normal((4, 2))
    free = hdcoint.fit_vecm(levels, 2, deterministic=deterministic)
    fixed = hdcoint.fit_vecm(levels, vectors=vectors, deterministic=deterministic)
    found = free.test_vectors(vectors, reps=1)
    assert found.stat == pytest.approx(299 * (log_det(fixed) - log_det(free)))
    assert found.df == 4
    # The alternative is any β, also where the fit was given its own.
    assert fixed.test_vectors(vectors, reps=1).stat == pytest.approx(found.stat)


def test_a_last_row_restricts_the_restricted_term():
    levels = cointegrated()
    levels["a"] += 3
    fit = hdcoint.fit_vecm(levels, 1, deterministic="restricted_constant")
    free = fit.test_vectors({"a": 1, "d": -0.05}, reps=99, seed=0)
    right = fit.test_vectors({"a": 1, "d": -0.05, "constant": -3}, reps=99, seed=0)
    wrong = fit.test_vectors([1, 0, 0, -0.05, 0], reps=99, seed=0)
    assert [each.df for each in (free, right, wrong)] == [3, 4, 4]
    assert [each.reject for each in (free, right, wrong)] == [False, False, True]


def test_with_given_vectors_exogeneity_is_the_likelihood_ratio_of_one_regression():
    levels = cointegrated()
    fit = hdcoint.fit_vecm(levels, vectors=[1, 0, 0, -0.05], k=1)
    correlation = np.corrcoef(fit.spreads.iloc[:-1, 0], np.diff(levels["b"]))[0, 1]
    assert fit.test_exogeneity("b", reps=1).stat == pytest.approx(-300 * np.log1p(-(correlation**2)))


@pytest.mark.parametrize("hypothesis", ["vectors", "exogeneity"])
def test_the_bootstrap_is_a_plain_loop_over_panels_from_the_restricted_model(hypothesis):
    levels = cointegrated(t=80, seed=1).to_numpy()

    def tested(panel, reps):
        fit = hdcoint.fit_vecm(panel, 1, k=2)
        if hypothesis == "vectors":
            return fit.test_vectors([[1, 0], [0, 1], [0, 0], [-0.05, 0]], reps, seed=5)
        return fit.test_exogeneity([1, 2], reps, seed=5)

    found = tested(levels, reps=59)
    beta = found.beta.to_numpy()
    changes = np.diff(levels, axis=0)
    known = np.column_stack([changes[:-1], np.ones(79)])

    def rest(pi):
        left = changes[1:] - levels[1:-1] @ pi
        slopes = np.linalg.lstsq(known, left)[0]
        return slopes, left - known @ slopes

    # The strength of one relation is the Wald statistic of α = 0. Its free parameters are 4 + 1, or 2 + 3.
    alpha = found.alpha.to_numpy()
    _, residuals = rest(beta @ alpha.T)
    regressors = np.column_stack([known, levels[1:-1] @ beta])
    inverse = np.linalg.inv(regressors.T @ regressors)
    wald = (alpha.T @ np.linalg.inv(residuals.T @ residuals / (79 - 6)) @ alpha).item() / inverse[-1, -1]
    pi = (1 - 5 / wald) * beta @ alpha.T
    slopes, residuals = rest(pi)
    residuals /= 1 - np.diag(regressors @ inverse @ regressors.T)[:, None]

    reached = 0
    for signs in resampling.signs(59, 79, np.random.default_rng(5)):
        panel = levels.copy()
        for date in range(2, 81):
            short_run = np.append(panel[date - 1] - panel[date - 2], 1) @ slopes
            shock = signs[date - 2] * residuals[date - 2]
            panel[date] = panel[date - 1] + panel[date - 1] @ pi + short_run + shock
        reached += tested(panel, reps=1).stat >= found.stat
    assert 3 < reached < 56
    assert found.pvalue == (1 + reached) / 60


@given(st.integers(0, 100))
def test_the_pvalue_does_not_depend_on_the_series_order_or_units(seed):
    levels = cointegrated(rank=2, t=80, seed=seed)
    changed = levels.iloc[:, ::-1] * [1e3, 1, 1e-2, 5]
    ours, theirs = (hdcoint.fit_vecm(each, 2).test_exogeneity("c", 39, seed) for each in (levels, changed))
    assert ours.pvalue == theirs.pvalue


def test_both_tests_tell_true_from_false():
    fit = hdcoint.fit_vecm(cointegrated(), 1)
    assert not fit.test_vectors({"a": 1, "d": -0.05}, seed=0).reject
    assert fit.test_vectors({"a": 1, "d": -0.06}, seed=0).pvalue == 0.001
    assert not fit.test_exogeneity(["b", "c", "d"], seed=0).reject
    assert fit.test_exogeneity(["a"], seed=0).pvalue == 0.001


def test_it_warns_only_where_the_size_is_not_known_to_hold():
    def warnings(n, t):
        levels = hdcoint.simulate_panel(n, t, {"pi": {"family": "pair", "rho": 0.5}}, seed=0)
        return hdcoint.fit_vecm(levels, 1).test_exogeneity([n - 1], reps=19).warnings

    assert warnings(12, 400) == ()
    assert "not known to hold" in warnings(13, 400)[0]
    assert "not known to hold" in warnings(12, 60)[0]


def test_an_explosive_model_has_only_the_asymptotic_pvalue():
    shocks = np.random.default_rng(0).standard_normal((300, 2))
    levels = scipy.signal.lfilter([1], [1, -1.04], shocks, axis=0) + shocks
    fit = hdcoint.fit_vecm(levels, 1, k=1)
    found = fit.test_vectors([1, 0])
    assert np.isnan(found.pvalue)
    assert not found.reject
    assert np.isfinite(found.asymptotic_pvalue)
    assert "explosive" in found.warnings[0]
    assert "no verdict" in str(found)
    assert any("explosive" in warning for warning in fit.forecast(2).warnings)


REFUSALS = [
    (2, "test_vectors", [1, -1, 0, 0], "H has 1 column.*the rank is 2"),
    (1, "test_vectors", np.eye(4), "restricts nothing"),
    (1, "test_vectors", np.eye(3, 2), "H has 3 rows, but needs one for each of the 4 series"),
    (1, "test_vectors", np.ones((4, 2)), "columns of H are linearly dependent"),
    (0, "test_vectors", [1, -1, 0, 0], "nothing to test"),
    (1, "test_exogeneity", ["aa"], "Unknown series 'aa'. Did you mean 'a'"),
    (1, "test_exogeneity", [], "at least one"),
    (1, "test_exogeneity", ["a", "a"], "named twice"),
    (2, "test_exogeneity", ["a", "b", "c"], "at most 2 can be weakly exogenous"),
]


@pytest.mark.parametrize(("rank", "test", "argument", "cause"), REFUSALS)
def test_a_refusal_names_its_cause(rank, test, argument, cause):
    with pytest.raises(ValueError, match=cause):
        getattr(hdcoint.fit_vecm(cointegrated(), rank), test)(argument)


def test_a_relation_that_the_data_hardly_show_gets_a_warning():
    fit = hdcoint.fit_vecm(cointegrated(), 2)
    assert "A relation is weak" in fit.warnings[0]
    assert "A relation is weak" in fit.test_exogeneity("c", reps=19).warnings[0]
    assert hdcoint.fit_vecm(cointegrated(), 1).warnings == ()


def test_too_few_lags_get_a_warning():
    process = {"pi": {"family": "pair", "rho": 0.7}, "gamma": [0, -0.5]}
    levels = hdcoint.simulate_panel(4, 400, process, seed=0)
    short, enough = (hdcoint.fit_vecm(levels, 1, k) for k in (2, 3))
    assert "beyond what k = 2 allows" in short.warnings[0]
    assert "beyond what k = 2 allows" in short.test_exogeneity(3, reps=19).warnings[0]
    assert enough.warnings == ()
