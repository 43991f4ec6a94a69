"""The robust test and the scan. Their size and power are measured in the workflow; here, only gross failure."""

import tracemalloc
from itertools import combinations

import numpy as np
import pandas as pd
import pytest
import scipy.linalg
from hypothesis import given
from hypothesis import strategies as st

import hdcoint
import plain
from hdcoint.inference import resampling
from hdcoint.inference.results import ReliabilityWarning
from hdcoint.robust import ratios
from hdcoint.robust.null.lags import Lags
from hdcoint.robust.null.model import fit
from hdcoint.robust.searches import scan

RNG = np.random.default_rng
BOTH = [hdcoint.robust_test, hdcoint.scan_pairs]
ROBUST = {"method": "robust_test", "reps": 19}


def model(process, n=6, t=300, seed=0):
    return fit(np.diff(hdcoint.simulate_panel(n, t, process, seed), axis=0))


def rates(process, tests, n=12, t=200, reps=60):
    spec = {"grid": {"N": n, "T": t}, "process": process, "tests": tests, "reps": reps}
    return hdcoint.run_experiment(spec, progress=False).rates["rejection_rate"].tolist()


@given(seed=st.integers(0, 10**6), n=st.integers(2, 6))
def test_ratios_against_explicit_inverses(seed, n):
    levels = plain.random_walks(n, 40, seed) @ RNG(seed).standard_normal((n, n))
    changes = np.diff(levels, axis=0)
    stack = ratios.Stack(changes[None], levels[None])
    found = ratios.table(stack.pair_ratios()[0])
    for i in range(n):
        for j in range(i + 1, n):
            expected = plain.variance_ratio(changes[:, [i, j]], levels[:, [i, j]])
            (weights,) = ratios.best_weights(changes, levels, np.array([[i, j]]))
            spread = levels[:, [i, j]] @ weights
            assert [
                found[i, j],
                np.diff(spread) @ np.diff(spread) / (spread @ spread),
            ] == pytest.approx([expected] * 2)
    assert not np.tril(found).any()
    assert stack.variance_ratio()[0] == pytest.approx(plain.variance_ratio(changes, levels), rel=1e-4)


def padded(changes, levels):
    """The lagged changes, the changes and the levels, with changes of 0 beyond the sample."""
    return np.pad(changes, ((1, 0), (0, 0))), np.pad(changes, ((0, 1), (0, 0))), levels


def canonical(left, right, given):
    """The squared correlations and the right block's vectors, smallest first."""
    left, right = (each - given @ np.linalg.lstsq(given, each)[0] for each in (left, right))
    fitted = left @ np.linalg.lstsq(left, right)[0]
    return scipy.linalg.eigh(fitted.T @ fitted, right.T @ right)


@given(seed=st.integers(0, 10**6), n=st.integers(2, 7))
def test_likelihood_ratios_against_plain_regressions(seed, n):
    levels = plain.random_walks(n, 60, seed) @ (np.eye(n) + 0.3 * RNG(seed).standard_normal((n, n)))
    stack = ratios.Stack(np.diff(levels, axis=0)[None], levels[None])
    lagged, changes, levels = padded(np.diff(levels, axis=0), levels)
    best = lagged @ canonical(changes, lagged, levels)[1][:, -3:]
    assert stack.likelihood_ratio()[0] == pytest.approx(
        -np.log(1 - canonical(changes, levels, best)[0][-1]), rel=1e-3
    )
    pairs = [
        canonical(changes[:, ij], levels[:, ij], lagged[:, ij])[0][-1] for ij in combinations(range(n), 2)
    ]
    assert stack.pair_likelihoods()[0] == pytest.approx(-np.log(1 - np.array(pairs)))


def test_the_weighted_levels_keep_a_relation_stationary():
    """Summing the weighted changes instead would turn a slow spread into a random walk."""
    stormy = {
        "pi": {"family": "autoregressive", "rho": 0.97},
        "volatility": {"model": "stochastic", "persistence": 0.95, "std": 0.5},
    }
    assert rates(stormy, [ROBUST], n=3, t=1500, reps=30)[0] > 0.65


def test_it_sees_a_slow_spread_that_predicts_well():
    assert (
        rates({"pi": {"family": "random_rank_one"}}, [ROBUST | {"reps": 39}], n=25, t=250, reps=30)[0] > 0.65
    )


@given(seed=st.integers(0, 10**6))
def test_the_statistic_exceeds_its_critical_value_when_the_test_rejects(seed):
    levels = hdcoint.simulate_panel(3, 100, {"pi": {"family": "pair", "rho": 0.75}}, seed)
    result = hdcoint.robust_test(levels, reps=39, seed=seed)
    assert result.reject == (result.stat > result.critical_values[0.05])


def test_mean_reversion_is_not_taken_for_a_season():
    periods = [model({"ma": [-0.7]}, seed=seed).standardised.period for seed in range(20)]
    assert periods.count(1) >= 19
    assert model({"ma": [-0.7], "seasonal": {"period": 4, "std": 1}}).standardised.period == 4


def test_the_filtered_ratio_against_one_stacked_regression():
    fitted = model({"gamma": [0.3, 0.1]})
    changes, levels = fitted.data.changes[0], fitted.data.levels[0]
    white = np.linalg.inv(np.linalg.cholesky(changes.T @ changes)).T
    d, x = changes @ white, levels @ white
    lags = np.column_stack([d[1:-1].T.ravel(), d[:-2].T.ravel()])
    a, b = np.linalg.lstsq(np.hstack([lags, np.kron(np.eye(6), x[2:-1])]), d[2:].T.ravel())[0][:2]
    d, x = (z[2:] - a * z[1:-1] - b * z[:-2] for z in (d, x))
    x -= (trend := fitted.standardised.trend[2:]) @ np.linalg.lstsq(trend, x)[0]
    fitted.data.filter([1, 2], fitted.data.shared_coefficients([1, 2]), fitted.standardised.trend)
    assert fitted.data.filtered.variance_ratio()[0] == pytest.approx(plain.variance_ratio(d, x))


@pytest.mark.parametrize(
    "process",
    [
        {"gamma": [{"family": "diagonal", "value": {"from": -0.4, "to": 0.7}}]},
        {"gamma": [{"family": "random_dense", "radius": 0.5}]},
        {"ma": [-0.4, 0.2]},
    ],
)
def test_draws_have_the_autocovariances_of_the_data(process):
    fitted = model(process, t=5000)
    data, draws = fitted.data.changes[0], fitted.draw(resampling.packed_signs(10, fitted.t, RNG(0))).changes
    for lag in (1, 2):
        expected, found = (d[..., lag:, :].mT @ d[..., :-lag, :] / 5000 for d in (data, draws))
        assert found.mean(axis=0) == pytest.approx(expected, abs=0.06)
    assert abs(data[1:].T @ data[:-1] / 5000).max() > 0.25


@pytest.mark.parametrize("test", BOTH)
@given(seed=st.integers(0, 10**6), n=st.sampled_from([4, 16]))
def test_units_and_order_do_not_matter_nor_do_the_trends_of_many_series(test, seed, n):
    x = hdcoint.simulate_panel(n, 80, {"gamma": [0.4]}, seed)
    trends = np.outer(np.arange(81), np.resize([1e-7, 1, -2, 0], n)) * (n > 12)
    moved = (x * np.resize([1e-6, -3, 1, 1e9], n) + 5 + trends).iloc[:, ::-1]
    first, second = (test(data, reps=19, seed=1) for data in (x, moved))
    if test is hdcoint.scan_pairs:
        first, second = first.pairs.iloc[0], second.pairs.iloc[0]
    assert (first.stat, first.pvalue) == pytest.approx((second.stat, second.pvalue), rel=1e-4, abs=1e-6)


@pytest.mark.parametrize(
    "process",
    [
        {"gamma": [0.8], "volatility": {"model": "break", "ratio": 0.3}},
        {"gamma": [{"family": "random_dense", "radius": 0.6}]},
        {"ma": [-0.4]},
        {"seasonal": {"period": 12, "std": 1.5}},
    ],
)
def test_it_holds_where_the_published_test_fails(process):
    published, robust, pairs = rates(
        process, [{"method": "bykhovskaya_gorin"}, ROBUST, ROBUST | {"method": "scan_pairs"}]
    )
    assert published > 0.5
    assert max(robust, pairs) < 0.05 + 4 * (0.05 * 0.95 / 60) ** 0.5


@pytest.mark.parametrize(
    "process",
    [
        {"pi": {"family": "autoregressive", "rho": 0.2}},
        {"pi": {"family": "pair", "rho": 0.2}},
        {"pi": {"family": "autoregressive", "rho": 0.5, "rank": 11}, "mix": True},
    ],
)
def test_its_lags_do_not_swallow_a_relation(process):
    assert rates(process, [ROBUST], reps=20)[0] >= 0.9


def test_the_visible_half_lives_are_found_about_half_the_time():
    """They are those of a spread that predicts no more than its own reversal."""
    for test in BOTH:
        lives = [
            test(plain.random_walks(13, 200, seed), reps=199, seed=0).visible_half_life for seed in range(5)
        ]
        step = 1 - 0.5 ** (1 / np.median(lives))
        entries = [[i, j, step / 2 * (-1 if i == j else 1)] for i in (1, 2) for j in (1, 2)]
        assert (
            0.25 < rates({"pi": {"entries": entries}}, [{"method": test.__name__, "reps": 39}], n=13)[0] < 0.8
        )


@pytest.mark.parametrize("test", BOTH)
def test_an_experiment_gives_the_functions_verdict(test):
    def own(levels, rng):
        result = test(levels, reps=39, seed=rng)
        return result.pvalue if test is hdcoint.robust_test else result.pairs["pvalue"][0]

    tests = [{"method": test.__name__, "reps": 39}, {"function": own}]
    spec = {
        "grid": {"N": 6, "T": 100},
        "process": {"pi": {"family": "pair", "rho": 0.6}},
        "tests": tests,
        "reps": 30,
    }
    built_in, by_hand = hdcoint.run_experiment(spec).draws["reject"].to_numpy().reshape(2, -1)
    assert (built_in == by_hand).all()
    assert 0 < built_in.mean() < 1


@pytest.mark.parametrize("n", [6, 700])
def test_the_scan_gives_hedge_ratio_half_life_and_stationary_series(n):
    x = hdcoint.simulate_panel(
        n, 600, {"pi": {"entries": [[1, 1, -0.3], [1, 2, 0.75], [4, 4, -0.4]]}}, seed=0
    )
    result = hdcoint.scan_pairs(x.assign(X2=100 * x["X2"]), reps=19, seed=0)
    best = result.pairs.iloc[0]
    assert (best["first"], best["second"], best["pvalue"], result.stationary) == ("X1", "X2", 0.05, ["X4"])
    assert best["hedge_ratio"] == pytest.approx(0.025, rel=0.03)
    assert best["half_life"] == pytest.approx(np.log(0.5) / np.log(0.7), rel=0.2)
    assert "X4" not in {*result.pairs["first"], *result.pairs["second"]}
    assert result.pairs["stat"].is_monotonic_decreasing
    assert result.pairs["pvalue"].is_monotonic_increasing
    assert (result.pairs["pvalue"] <= 0.05).sum() == result.found < len(result.pairs)


def test_a_series_that_corrects_towards_a_walk_is_not_taken_for_stationary():
    assert rates({"pi": {"family": "pair", "rho": 0.5}}, [ROBUST | {"method": "scan_pairs"}], n=2)[0] > 0.95


def test_the_scan_of_stationary_series_has_no_pairs():
    result = hdcoint.scan_pairs(RNG(0).standard_normal((200, 3)), reps=39, seed=0)
    assert (len(result.stationary), len(result.pairs), result.found) == (3, 0, 0)
    assert "column 0" in str(result)


def test_memory_does_not_grow_with_the_draws():
    def peak(reps):
        tracemalloc.start()
        hdcoint.scan_pairs(plain.random_walks(150, 30), reps=reps, seed=0)
        found = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return found

    peak(20)  # imports
    assert peak(240) - peak(40) < 0.02 * 200 * 150 * 149 / 2 * 8


def test_a_shared_bend_in_the_trend_is_no_relation():
    def bent(n, t, rng):
        return (rng.standard_normal((t + 1, n)) + (np.arange(t + 1) < t / 2)[:, None]).cumsum(axis=0)

    assert (
        max(rates({"function": bent}, [ROBUST, ROBUST | {"method": "scan_pairs"}], t=300))
        < 0.05 + 4 * (0.05 * 0.95 / 60) ** 0.5
    )


def test_a_very_persistent_factor_makes_few_false_pairs():
    process = {"factors": {"count": 1, "rho": 0.99, "std": 0.5}}
    (rate,) = rates(process, [ROBUST | {"method": "scan_pairs"}], n=25, t=250, reps=100)
    assert rate < 0.05 + 3 * (0.05 * 0.95 / 100) ** 0.5


def test_a_series_that_lags_another_makes_no_walk_stationary():
    found = 0
    for seed in range(15):
        x = plain.random_walks(5, 480, seed)
        x[1:, 0] = x[:-1, 1] + 0.01 * RNG(seed + 100).standard_normal(480)
        found += bool(hdcoint.scan_pairs(x[1:], reps=39, seed=0).stationary)
    assert found <= 3


@pytest.mark.parametrize("test", BOTH)
def test_forgotten_logarithms_are_named(test):
    logs = 0.01 * np.arange(301)[:, None] + 0.02 * plain.random_walks(4, 300)
    assert not test(logs + 1, reps=39).warnings
    with pytest.warns(ReliabilityWarning, match="Take logarithms"):
        test(np.exp(logs), reps=39)


def test_limits_are_named():
    with pytest.raises(ValueError, match=r"T/N > 3.*at most 19 series or at least 62 dates, or scan_pairs"):
        hdcoint.robust_test(plain.random_walks(20, 60))
    with pytest.raises(ValueError, match="2 to 5,000 series"):
        hdcoint.scan_pairs(plain.random_walks(scan.MOST_SERIES + 1, 21))
    wide = pd.DataFrame(plain.random_walks(80, 40)).add_prefix("S")
    with pytest.raises(ValueError, match="Collinear series: S3 and copy"):
        hdcoint.scan_pairs(wide.assign(copy=2 * wide["S3"]))


@pytest.mark.parametrize("test", BOTH)
@pytest.mark.parametrize("rates", [[1.03] * 3, [1.05, 1, 1]])
def test_an_unstable_filter_is_held_and_named(test, rates):
    changes = RNG(0).standard_normal((200, 3))
    for date in range(1, 200):
        changes[date] += np.where(np.equal(rates, 1), 0, rates) * changes[date - 1]
    with pytest.warns(ReliabilityWarning, match="close to a random walk, or explosive"):
        result = test(changes.cumsum(axis=0), reps=39, seed=0)
    assert np.isfinite(result.stat if test is hdcoint.robust_test else result.pairs["stat"]).all()


@pytest.mark.parametrize("test", BOTH)
def test_a_bad_tick_is_named_and_its_size_does_not_matter(test):
    x = plain.random_walks(3, 200)
    x[50, 1] += 40
    with pytest.warns(ReliabilityWarning, match=r"straight back in column 1 \(row 50\)"):
        small = test(x, reps=19, seed=0)
    x[50, 1] += 4000
    large = test(x, reps=19, seed=0)
    if test is hdcoint.scan_pairs:
        small, large = small.pairs.iloc[0], large.pairs.iloc[0]
    assert (small.stat, small.pvalue) == pytest.approx((large.stat, large.pvalue))


@pytest.mark.parametrize(
    ("process", "k", "reasons"),
    [
        ({}, 1, 0),
        ({"pi": {"family": "pair", "rho": 0}}, 1, 0),
        ({"pi": {"family": "autoregressive", "rho": 0, "rank": 6}}, 1, 0),
        ({"pi": {"family": "random_symmetric", "lambda": 1.8}}, 1, 0),
        ({"gamma": [0.4]}, 2, 0),
        ({"gamma": [0.4]}, 1, 1),
        ({"gamma": [{"entries": [[1, 1, 0.9]]}]}, 1, 1),
        ({"ma": [-0.5], "volatility": {"model": "break", "ratio": 3}}, 1, 2),
    ],
)
def test_the_published_headline_says_when_its_assumptions_fail(process, k, reasons):
    result = hdcoint.bykhovskaya_gorin(hdcoint.simulate_panel(10, 400, process, seed=0), k)
    headline = " ".join(str(result).split("Statistic")[0].split())
    assert len(result.assumptions_failed) == reasons
    assert ("use robust_test" in headline) == bool(reasons)
    assert ("vidence of cointegration" not in headline) == bool(
        reasons or (result.warnings and result.reject)
    )


def test_a_slow_relation_does_not_make_the_published_test_unreliable():
    panels = (
        hdcoint.simulate_panel(25, 250, {"pi": {"family": "random_rank_one"}}, seed) for seed in range(40)
    )
    assert sum(bool(hdcoint.bykhovskaya_gorin(each).assumptions_failed) for each in panels) < 4


def test_the_papers_applications(real_data):
    """The schilling was pegged to the mark, and no relation among the stocks is known."""
    peg = hdcoint.scan_pairs(real_data("fx_weekly"), reps=99, seed=0).pairs.iloc[0]
    assert (peg["first"], peg["second"], peg["pvalue"], peg["hedge_ratio"]) == (
        "AT",
        "DE",
        0.01,
        pytest.approx(1, abs=0.01),
    )
    assert not hdcoint.robust_test(real_data("sp100"), reps=39, seed=0).reject


@given(
    draws=st.integers(1, 3),
    n=st.integers(1, 5),
    seed=st.integers(0, 999),
    dense=st.sets(st.sampled_from([1, 4])),
)
def test_the_compiled_filter_against_a_plain_loop(draws, n, seed, dense):
    rng = RNG(seed)
    lags = Lags({lag: rng.uniform(-0.2, 0.2, (n, n) if lag in dense else n) for lag in (1, 2, 4)}, [])
    shocks = rng.standard_normal((draws, 30, n))
    expected = shocks.copy()
    for date in range(4, 30):
        expected[:, date] += sum(lags.predicted(lag, expected[:, date - lag]) for lag in (1, 2, 4))
    lags.filter(n)(shocks[0][None] if draws == 1 else shocks)  # a new axis has no stride
    assert shocks == pytest.approx(expected)


def test_a_costly_bootstrap_stops_early_only_where_nothing_is_near_significance(monkeypatch):
    null, related = (
        hdcoint.simulate_panel(6, 200, {"pi": {"family": "pair", "rho": rho}}, seed=0) for rho in (1, 0.3)
    )
    full = hdcoint.robust_test(related, reps=299, seed=0)
    monkeypatch.setattr("hdcoint.robust.bootstrap.COSTLY", 0)
    assert hdcoint.robust_test(related, reps=299, seed=0).to_dict() == full.to_dict()
    assert hdcoint.scan_pairs(related, reps=299, seed=0).reps == 299
    early, plain = (hdcoint.robust_test(null, reps=reps, seed=0) for reps in (299, 59))
    assert (early.reps, early.pvalue) == (59, plain.pvalue)
    assert "stopped after 59 of 299" in early.notes[-1]
    assert hdcoint.scan_pairs(null, reps=299, seed=0).reps < 299
    strict = hdcoint.robust_test(null, level=0.01, seed=0)
    assert strict.reps == 399
    assert np.isfinite(strict.critical_values[0.01])


def test_draws_in_single_precision_have_the_same_statistics_to_four_digits(monkeypatch):
    differences = np.diff(hdcoint.simulate_panel(15, 300, {"gamma": [0.3]}, seed=0), axis=0)
    signs = resampling.packed_signs(5, 300, RNG(0))
    found = {}
    for least in (15, 16):
        monkeypatch.setattr("hdcoint.robust.null.model.LEAST_FOR_ROUGH", least)
        fitted = fit(differences)
        drawn = fitted.draw(signs)
        found[drawn.rough] = np.hstack([fitted.statistics(drawn), drawn.filtered.pair_likelihoods()])
    assert fitted.shared_lags
    assert found[True] == pytest.approx(found[False], rel=1e-4)
