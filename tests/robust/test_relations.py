"""The rank and the relations, the baskets, and what is said of a spread."""

from itertools import combinations

import numpy as np
import pandas as pd
import pytest
import scipy
from hypothesis import given
from hypothesis import strategies as st

import hdcoint
import plain
from hdcoint.kernels import subsets
from hdcoint.robust import ratios, spreads
from hdcoint.robust.searches.discoveries import Tally

RNG = np.random.default_rng


def filtered(ar, t, seed, n=1):
    return scipy.signal.lfilter([1], [1, *-np.array(ar)], RNG(seed).standard_normal((t + 1, n)), axis=0)


def curve(n, count, t, seed, rho=0.5):
    """So many trends with smooth loadings, and an AR(1) on each series."""
    loadings = np.vander(np.linspace(-1, 1, n), count).T
    levels = 3 * plain.random_walks(count, t, seed) @ loadings + filtered([rho], t, seed + 1000, n)
    return pd.DataFrame(levels).add_prefix("S"), loadings


def test_a_curve_has_its_trends_and_relations_that_cancel_them():
    results = [
        (hdcoint.find_relations(data, reps=99, seed=0), data, loadings)
        for data, loadings in (curve(12, 3, 400, seed) for seed in range(10))
    ]
    assert sum((found.rank, found.trends) == (9, 3) for found, *_ in results) >= 8
    found, data, loadings = next(each for each in results if each[0].rank == 9)
    assert abs(loadings @ found.vectors.to_numpy()).max() < 0.15
    assert ((found.vectors != 0).sum() == 4).all()
    assert ((found.vectors == 1).sum(axis=1) == 1).sum() == 9
    pd.testing.assert_frame_equal(found.spreads, data @ found.vectors)
    assert found.half_lives.is_monotonic_increasing
    assert found.half_lives.tolist() == pytest.approx([1] * 9, abs=0.4)


@given(seed=st.integers(0, 10**6))
def test_the_rank_is_zero_unless_the_robust_test_rejects(seed):
    levels = hdcoint.simulate_panel(4, 100, {"pi": {"family": "pair", "rho": 0.65}}, seed)
    found, test = (each(levels, reps=39, seed=seed) for each in (hdcoint.find_relations, hdcoint.robust_test))
    assert (found.rank > 0, found.pvalue) == (test.reject, test.pvalue)
    assert found.vectors.shape == (4, found.rank) == (found.rank + found.trends, found.spreads.shape[1])
    assert f"Rank {found.rank}" in str(found)
    assert found.to_dict()["half_lives"] == found.half_lives.tolist()


def test_relations_follow_the_units():
    data, units = curve(5, 2, 300, 0)[0], np.array([1e-4, 1, -2, 1e6, 3])
    first, second = (hdcoint.find_relations(each, reps=39, seed=0) for each in (data, data * units))
    assert abs(np.diag(np.corrcoef(first.spreads.T, second.spreads.T), first.rank)) == pytest.approx([1] * 3)


def test_a_slow_relation_that_predicts_well_gets_its_own_vector():
    pi = {"entries": [[2, 1, 0.25], [3, 1, 0.25], [1, 1, -0.1]]}
    found = hdcoint.find_relations(
        levels := hdcoint.simulate_panel(15, 400, {"pi": pi}, seed=0), reps=99, seed=0
    )
    assert found.rank == 1
    assert found.spreads["relation 1"].corr(levels["X1"]) > 0.8


def test_a_series_that_lags_another_is_one_relation():
    def rank(seed):
        x = plain.random_walks(4, 301, seed)
        x[1:, 1] = x[:-1, 0]
        return hdcoint.find_relations(x[1:], reps=99, seed=0).rank

    assert [rank(seed) for seed in range(10)].count(1) >= 8


def test_the_smooth_slowest_of_many_walks_are_no_relations():
    x = plain.random_walks(50, 400)
    x[:, 1] = x[:, 0] + filtered([-0.3], 400, 1)[:, 0]
    assert hdcoint.find_relations(x, reps=39, seed=0).rank in (1, 2)


def test_full_rank_is_explained():
    found = hdcoint.find_relations(filtered([0.6], 300, 0, 4), reps=99, seed=0)
    assert (found.rank, found.trends) == (4, 0)
    assert "not cointegration" in " ".join(str(found).split())


def test_the_rank_is_a_method_of_experiments():
    spec = {
        "grid": {"N": 6, "T": 300},
        "process": {"pi": {"family": "autoregressive", "rho": 0.4, "rank": 4}, "mix": True},
        "tests": [{"method": "find_relations", "reps": 39}],
        "reps": 20,
    }
    assert (hdcoint.run_experiment(spec, progress=False).draws["stat"] == 4).mean() > 0.7


@given(seed=st.integers(0, 10**6), n=st.integers(3, 9))
def test_the_triples_against_explicit_inverses(seed, n):
    levels = plain.random_walks(n, 40, seed) @ (np.eye(n) + 0.3 * RNG(seed).standard_normal((n, n)))
    changes, typical = np.diff(levels, axis=0), RNG(seed).uniform(0.5, 2, (n, n))
    stack, members = ratios.Stack(changes[None], levels[None]), np.array(list(combinations(range(n), 3)))
    expected = [
        plain.variance_ratio(changes[:, each], levels[:, each])
        / np.prod([typical[pair] for pair in combinations(each, 2)])
        for each in members
    ]
    assert subsets.triple_multiples(stack.dd[0], stack.xx[0], typical, members) == pytest.approx(expected)
    assert subsets.best_triples(stack.dd, stack.xx, typical)[0] == pytest.approx(max(expected))


def test_a_basket_is_found_with_its_weights_and_pairs_are_left_out():
    x = pd.DataFrame(plain.random_walks(12, 500), columns=list("abcdefghijkl"))
    x["c"] = 100 * (0.6 * x["a"] + 0.5 * x["b"] + filtered([0.5], 500, 1)[:, 0] / 2)
    x["e"] = x["d"] + filtered([0.5], 500, 2)[:, 0]
    result = hdcoint.scan_baskets(x, reps=99, seed=0)
    best = result.baskets.iloc[0]
    assert (best["series"], best["pvalue"], best["found"]) == (("a", "b", "c"), 0.01, True)
    assert np.divide(best["weights"], best["weights"][2]) == pytest.approx([-60, -50, 1], rel=0.05)
    assert best["half_life"] == pytest.approx(1, abs=0.3)
    assert result.scanned == 220 - 10
    assert len(result.baskets) == result.found + 10


def test_false_baskets_are_rare():
    tests = [{"method": "scan_baskets", "reps": 19}]
    spec = {"grid": {"N": 10, "T": 150}, "process": {"gamma": [0.4]}, "tests": tests, "reps": 80}
    assert (
        hdcoint.run_experiment(spec, progress=False).rates["rejection_rate"][0]
        < 0.05 + 4 * (0.05 * 0.95 / 80) ** 0.5
    )


@pytest.mark.parametrize("n", [2, 301])
def test_the_baskets_name_their_limit(n):
    with pytest.raises(ValueError, match="3 to 300 series"):
        hdcoint.scan_baskets(plain.random_walks(n, 50))


@pytest.mark.parametrize("ar", [[0.3], [0.9], [1.4, -0.45], [0.6, 0.1, 0.1, 0.17]])
def test_the_half_life_is_that_of_the_impulse_response(ar):
    response = scipy.signal.lfilter([1], [1, *-np.array(ar)], np.eye(500)[0])
    last = np.flatnonzero(response >= 0.5)[-1]
    expected = last + np.log(0.5 / response[last]) / np.log(response[last + 1] / response[last])
    exact = spreads.Autoregressions(np.array(ar)[:, None], np.ones(1), 1000)
    assert exact.half_lives[0] == pytest.approx(expected)
    assert np.median(spreads.half_lives(filtered(ar, 20_000, 0, 9))) == pytest.approx(expected, rel=0.15)


def test_a_pair_comes_with_its_line_its_size_and_an_interval():
    covered = 0
    for seed in range(40):
        second, spread = 50 * plain.random_walks(1, 400, seed)[:, 0], filtered([0.6], 400, seed + 100)[:, 0]
        first = 0.04 * second + 7 + 0.01 * np.arange(401) + spread
        if not (scan := hdcoint.scan_pairs(np.column_stack([first, second]), reps=19, seed=0)).found:
            continue
        pair = scan.pairs.iloc[0]
        left = first - pair["hedge_ratio"] * second - pair["intercept"] - pair["trend"] * np.arange(401)
        assert [*np.polyfit(np.arange(401), left, 1), left.std()] == pytest.approx(
            [0, 0, pair["spread_std"]], abs=1e-8
        )
        covered += pair["hedge_low"] < 0.04 < pair["hedge_high"]
        assert pair["hedge_high"] - pair["hedge_low"] < 0.01
    assert covered >= 33


@given(seed=st.integers(0, 10**6))
def test_qvalues_are_benjamini_and_hochbergs_on_pooled_draws(seed):
    observed, draws = np.sort(RNG(seed).exponential(3, 12))[::-1], RNG(seed + 1).exponential(1, (30, 12))
    tally = Tally(observed)
    for part in np.split(draws, 3):
        tally.counts += tally.count(part)
    pooled = np.minimum((1 + (draws.ravel() >= observed[:, None]).sum(axis=1)) / 31 / 12, 1)
    assert tally.qvalues(observed, 30) == pytest.approx(scipy.stats.false_discovery_control(pooled))


def test_the_false_discovery_rate_finds_more_pairs():
    data = curve(10, 1, 300, 0, rho=0.86)[0]
    strict, loose = (hdcoint.scan_pairs(data, reps=199, seed=0, control=each) for each in ("fwer", "fdr"))
    assert (
        0 < strict.found < loose.found == loose.pairs["found"].sum() == (loose.pairs["qvalue"] <= 0.05).sum()
    )
    assert "qvalue" not in strict.pairs
    assert strict.visible_half_life <= strict.pairs.query("not found")["half_life"].min()
    with pytest.raises(ValueError, match="control must be one of 'fwer', 'fdr'"):
        hdcoint.scan_pairs(data, control="holm")


def test_plain_pairs_are_not_lost_among_many_relations():
    levels = 6 * plain.random_walks(1, 370) + filtered([0.75], 370, 1, 8).cumsum(axis=1)
    found = hdcoint.scan_pairs(levels, reps=99, seed=0).pairs.query("found")
    assert {(f"column {i}", f"column {i + 1}") for i in range(7)} <= {
        *zip(found["first"], found["second"], strict=True)
    }


def test_a_level_shift_is_named_with_its_date():
    x = pd.DataFrame(plain.random_walks(8, 400), pd.date_range("2020", periods=401)).add_prefix("S")
    x["S1"] = x["S0"] + filtered([0.5], 400, 1)[:, 0]
    assert not hdcoint.scan_pairs(x, reps=19, seed=0).notes
    x.loc["2020-09-01":, "S1"] += 20
    (note,) = hdcoint.scan_pairs(x, reps=19, seed=0).notes
    assert "level shift in the spread of S0 and S1 (at row 2020-09-01)." in note
