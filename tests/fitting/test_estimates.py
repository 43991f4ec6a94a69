"""The estimates of `fit_vecm`, against statsmodels, urca and their own definitions."""

import json

import numpy as np
import pandas as pd
import pytest
import scipy
from hypothesis import given
from hypothesis import strategies as st
from statsmodels.tsa.vector_ar.vecm import VECM

import hdcoint
from models import CASES, DANISH, IN_STATSMODELS, cointegrated

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def close(ours, theirs):
    np.testing.assert_allclose(ours, theirs, rtol=1e-7, atol=1e-9)


@pytest.mark.parametrize("deterministic", CASES)
@pytest.mark.parametrize(("rank", "k", "seasons"), [(1, 1, None), (1, 2, 4), (2, 3, None), (3, 2, 4)])
def test_the_estimates_are_those_of_statsmodels(deterministic, rank, k, seasons):
    levels = cointegrated(rank=rank)
    fit = hdcoint.fit_vecm(levels, rank, k, deterministic, seasons)
    options = {"deterministic": IN_STATSMODELS[deterministic], "seasons": seasons or 0}
    theirs = VECM(levels.to_numpy(), k_ar_diff=k - 1, coint_rank=rank, **options).fit()

    close(fit.beta, theirs.beta)
    close(fit.alpha, theirs.alpha)
    close(fit.alpha_se, theirs.stderr_alpha)
    close(np.hstack([np.empty((4, 0)), *fit.gamma]), theirs.gamma)
    close(fit.residuals, theirs.resid)
    close(fit.impulse_responses(6), theirs.ma_rep(6))
    close(fit.impulse_responses(6, orthogonal=True), theirs.orth_ma_rep(6))
    forecast = fit.forecast(7, level=0.1)
    close([forecast.mean, forecast.lower, forecast.upper], theirs.predict(7, alpha=0.1))

    # Statsmodels computes the errors of β row by row, and then fills its table column by column.
    ours = fit.beta_se.to_numpy()[rank:]
    if fit.restricted_se is not None:
        ours = np.vstack([ours, fit.restricted_se])
        close(-(fit.intercept if "constant" in deterministic else fit.trend), theirs.det_coef_coint[0])
    close(ours.ravel(), theirs.stderr_coint[rank:].ravel(order="F"))
    assert not fit.beta_se.to_numpy()[:rank].any()


def test_the_standard_errors_of_beta_are_in_the_right_cells():
    """One relation reverts much faster than the other, and one series is in other units."""
    fits = [hdcoint.fit_vecm(cointegrated(rank=2, t=1000, seed=seed), 2, k=1) for seed in range(150)]
    spread = np.std([fit.beta.to_numpy()[2:] for fit in fits], axis=0)
    stated = np.sqrt(np.mean([fit.beta_se.to_numpy()[2:] ** 2 for fit in fits], axis=0))
    assert stated.max() > 10 * stated.min()
    np.testing.assert_allclose(spread, stated, rtol=0.3)


def test_the_danish_money_demand_is_that_of_urca():
    """The numbers are those of ca.jo in urca 1.3.3, with K = 2, season = 4 and spec = "transitory"."""
    fit = hdcoint.fit_vecm(DANISH, 1, 2, "restricted_constant", 4)
    close(fit.beta.iloc[:, 0], [1, -1.03294882565, 5.20691866215, -4.21587939007])
    close(fit.intercept, 6.05993169965)
    close(fit.alpha.iloc[:, 0], [-0.2129549437172, 0.1150220418170, 0.0231772402218, 0.0294110883589])

    fit = hdcoint.fit_vecm(DANISH, 2, 2, "restricted_trend", 4)
    close(fit.beta.iloc[2:], [[3.12598396398, -2.22258260883], [3.28020442579, 7.84720375014]])
    close(fit.trend, [0.00434986752796, 0.00412025516442])
    # The regression of cajorls has 43 degrees of freedom, where maximum likelihood divides by all 53 observations.
    close(fit.alpha_se.iloc[0] * np.sqrt(53 / 43), [0.0661152562943, 0.0720225389620])


@pytest.mark.parametrize("deterministic", CASES)
def test_a_fit_to_its_own_vectors_in_another_basis_is_the_same_model(deterministic):
    levels = cointegrated(rank=2)
    fit = hdcoint.fit_vecm(levels, 2, deterministic=deterministic)
    vectors = fit.beta @ np.array([[1, 2], [-3, 0.5]])
    again = hdcoint.fit_vecm(levels, vectors=vectors.iloc[::-1], deterministic=deterministic)
    np.testing.assert_array_equal(again.beta, vectors)
    assert not again.beta_se.to_numpy().any()
    close(again.alpha @ again.beta.T, fit.alpha @ fit.beta.T)
    close(again.residuals, fit.residuals)
    close(again.common_trends, fit.common_trends)


@pytest.mark.parametrize("deterministic", ["restricted_constant", "restricted_trend"])
def test_johansens_vectors_may_bring_their_restricted_term(deterministic):
    levels = cointegrated()
    found = hdcoint.johansen(levels, 2, deterministic)
    fit = hdcoint.fit_vecm(levels, vectors=found.beta.iloc[:, :1], deterministic=deterministic)
    close(fit.alpha, found.alpha.iloc[:, :1])
    close(-(fit.intercept if "constant" in deterministic else fit.trend), found.beta.iloc[-1, 0])
    assert not fit.restricted_se.any()


def test_given_vectors_make_it_least_squares():
    levels = cointegrated()
    fit = hdcoint.fit_vecm(levels, vectors={"a": 1, "d": -0.05}, k=2)
    x = levels.to_numpy()
    changes = np.diff(x, axis=0)
    regressors = np.column_stack([x[1:-1] @ [1, 0, 0, -0.05], changes[:-1], np.ones(len(x) - 2)])
    slopes = np.linalg.lstsq(regressors, changes[1:])[0]
    close(fit.alpha.iloc[:, 0], slopes[0])
    close(fit.gamma[0], slopes[1:5].T)


def test_it_takes_the_vectors_of_find_relations():
    levels = cointegrated(rank=2)
    found = hdcoint.find_relations(levels, reps=99, seed=0)
    fit = hdcoint.fit_vecm(levels, vectors=found.vectors)
    assert fit.rank == found.rank > 0
    close(fit.spreads, found.spreads)


@given(st.integers(0, 4), st.sampled_from(CASES), st.integers(0, 100))
def test_the_data_is_its_permanent_part_and_a_combination_of_the_spreads(rank, deterministic, seed):
    levels = cointegrated(rank=min(rank, 3), seed=seed)
    fit = hdcoint.fit_vecm(levels, rank, deterministic=deterministic)
    alpha, beta, weights = fit.alpha.to_numpy(), fit.beta.to_numpy(), fit.trend_weights.to_numpy()
    assert weights.shape == (4, 4 - rank)
    np.testing.assert_allclose(weights.T @ alpha, 0, atol=1e-9)

    transitory = fit.spreads.to_numpy() @ np.linalg.solve(alpha.T @ beta, alpha.T)
    anchors = [name.removeprefix("trend of ") for name in fit.common_trends]
    np.testing.assert_allclose(fit.common_trends, (levels - transitory)[anchors], atol=1e-6)


@given(st.lists(st.integers(-6, 6), min_size=4, max_size=4), st.sampled_from(CASES[1:]))
def test_units_and_origins_change_nothing(exponents, deterministic):
    levels = cointegrated(rank=2)
    units = 10.0 ** np.array(exponents)
    fit = hdcoint.fit_vecm(levels, 2, deterministic=deterministic)
    other = hdcoint.fit_vecm((levels + 1000) * units, 2, deterministic=deterministic)
    weights = units[:, None] / units[:2]
    np.testing.assert_allclose(other.beta * weights, fit.beta, rtol=1e-6)
    np.testing.assert_allclose(other.beta_se * weights, fit.beta_se, rtol=1e-6)
    np.testing.assert_allclose(other.alpha / weights, fit.alpha, rtol=1e-6)
    np.testing.assert_allclose(other.adjustment["pvalue"], fit.adjustment["pvalue"], rtol=1e-5)
    np.testing.assert_allclose(other.forecast(3).upper / units - 1000, fit.forecast(3).upper, rtol=1e-6)


def test_a_relation_is_not_solved_for_a_series_that_it_hardly_involves():
    levels = cointegrated(t=2000)[["b", "a", "c", "d"]]
    fit = hdcoint.fit_vecm(levels, 1)
    assert abs(fit.beta.loc["b"].item()) < 0.05
    assert 1 in fit.beta.loc[["a", "d"]].to_numpy()
    assert "Other programs" in fit.notes[0]


def test_who_adjusts_is_the_likelihood_ratio_with_a_correction_for_volatility():
    levels = cointegrated(rank=2)
    fit = hdcoint.fit_vecm(levels, 2, k=1)
    gaps = (fit.spreads[:-1] - fit.spreads[:-1].mean()).to_numpy()
    for name in levels:
        changes = np.diff(levels[name]) - np.diff(levels[name]).mean()
        # Wooldridge's statistic is the number of dates, less the squared residuals of ones on the scores.
        squares = np.linalg.lstsq(gaps * changes[:, None], np.ones(len(gaps)))[1].item()
        explained = 1 - np.linalg.lstsq(gaps, changes)[1].item() / (changes @ changes)
        correction = (300 - squares) / (300 * explained)
        stat = fit.test_exogeneity(name, reps=1).stat * (300 - 3) / 300 * correction
        close(
            fit.adjustment.loc[name, ["explained", "pvalue"]].tolist(),
            [max(1 - (1 - explained) * 299 / 297, 0), scipy.stats.chi2(2).sf(stat)],
        )
    assert fit.adjustment["adjusts"].tolist() == [True, True, False, False]


@pytest.mark.parametrize("rank", [0, 4])
def test_the_ends_of_the_range_of_ranks(rank):
    fit = hdcoint.fit_vecm(cointegrated(), rank, k=1, deterministic="none")
    assert fit.beta.shape == (4, rank)
    assert fit.common_trends.shape == (301, 4 - rank)
    assert ("VAR in differences" if rank == 0 else "not cointegration") in " ".join(str(fit).split())
    assert json.loads(json.dumps(fit.to_dict(), allow_nan=False))["rank"] == rank
    fit.plot()


def test_a_criterion_chooses_the_order_as_johansen_does():
    assert hdcoint.fit_vecm(DANISH, 1, "aic").k == hdcoint.johansen(DANISH, "aic").k == 2


REFUSALS = [
    ({}, "Give the rank"),
    ({"rank": 5}, "rank=5 exceeds the number of series"),
    ({"rank": -1}, "rank must be a whole number"),
    ({"rank": 1.5}, "rank must be a whole number"),
    ({"rank": 1, "k": 70}, "needs at least 355 dates, but there are 301"),
    ({"rank": 2, "vectors": [1, -1, 0, 0]}, "The rank is 2, but vectors has 1 column"),
    ({"vectors": [[1, 2], [-1, -2], [0, 0], [0, 0]]}, "column 2 is a combination"),
    ({"vectors": np.eye(4, 5) + 1}, "column 5 is a combination"),
    ({"vectors": [0, 0, 0, 0]}, "gives no series a weight"),
    ({"vectors": [0, 0, 0, 0, 1], "deterministic": "restricted_constant"}, "gives no series a weight"),
    ({"vectors": [[1, -1, 0, 0]]}, "has 1 row, but needs one for each of the 4 series.*transpose"),
    ({"vectors": {"a": 1, "dd": -1}}, "Unknown series 'dd'. Did you mean 'd'"),
    ({"vectors": pd.Series([1, -1], ["a", "a"])}, "'a' is named twice"),
    ({"vectors": [1, np.nan, 0, 0]}, "missing or infinite"),
    ({"vectors": "a - b"}, "must be a table of numbers"),
]


@pytest.mark.parametrize(("options", "cause"), REFUSALS)
def test_a_refusal_names_its_cause(options, cause):
    with pytest.raises(ValueError, match=cause):
        hdcoint.fit_vecm(cointegrated(), **options)


def test_series_of_one_name_are_refused():
    with pytest.raises(ValueError, match="More than one series is called a"):
        hdcoint.fit_vecm(cointegrated().set_axis(list("abac"), axis=1), 1)
