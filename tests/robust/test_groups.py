"""Pairs and baskets beside true relations, their groups, and the candidates that a user names."""

import numpy as np
import pandas as pd
import pytest
import scipy
from hypothesis import given
from hypothesis import strategies as st

import hdcoint
import plain
from hdcoint.robust import bootstrap, ratios
from hdcoint.robust.pairs import admit
from hdcoint.robust.searches import merging


def noise(t, n, seed, rho=0.5):
    shocks = np.random.default_rng([seed, 1]).standard_normal((t + 1, n))
    return scipy.signal.lfilter([1], [1, -rho], shocks, axis=0)


def grouped(n, t, groups, seed, size=1.5):
    """Walks. In each group, the later series are the first plus noise."""
    levels = plain.random_walks(n, t, seed)
    gaps = size * noise(t, n, seed)
    for first, *others in groups:
        levels[:, others] = levels[:, [first]] + gaps[:, others]
    return pd.DataFrame(levels)


def found_pairs(scan):
    found = scan.pairs.query("found")
    return {(int(first), int(second)) for first, second in zip(found["first"], found["second"], strict=True)}


@given(seed=st.integers(0, 10**6))
def test_cleaning_leaves_the_slowest_combination_of_a_group(seed):
    levels = grouped(4, 80, [[0, 1]], seed).to_numpy()
    changes = np.diff(levels, axis=0)
    cleaned = merging.Cleaned(ratios.Stack(changes[None], levels[None]))
    cleaned.take_out(np.array([0, 1]))
    slowest = scipy.linalg.eigh(changes[:, :2].T @ changes[:, :2], levels[:, :2].T @ levels[:, :2])[1][:, 0]
    assert cleaned.weights[:2, :2] / cleaned.weights[0, :2] == pytest.approx(
        np.outer(slowest / slowest[0], [1, 1])
    )
    assert cleaned.weights[:, 2:] == pytest.approx(np.eye(4)[:, 2:])

    # A third series joins, and the three then have one direction between them.
    cleaned.take_out(np.array([1, 2]))
    assert np.linalg.matrix_rank(cleaned.weights[:, :3], 1e-8) == 1


@pytest.mark.parametrize("control", ["fwer", "fdr"])
def test_noisy_pairs_bring_few_false_ones(control):
    true = {(first, first + 1) for first in range(0, 12, 2)}
    scans = [
        hdcoint.scan_pairs(grouped(20, 300, true, seed), reps=99, seed=0, control=control)
        for seed in range(12)
    ]
    assert sum(len(found_pairs(scan) & true) for scan in scans) >= 68
    assert sum(len(found_pairs(scan) - true) for scan in scans) <= 6
    assert sum("Left out" in str(scan) for scan in scans) >= 6
    for scan in scans:
        assert (
            scan.pairs["found"].tolist() == (scan.pairs.get("qvalue", scan.pairs["pvalue"]) <= 0.05).tolist()
        )


def test_groups_are_named_and_keep_all_their_pairs():
    scan = hdcoint.scan_pairs(grouped(12, 500, [[0, 5], [2, 3, 7, 9]], 0), reps=99, seed=0)
    assert (scan.groups, scan.found) == ([["2", "3", "7", "9"], ["0", "5"]], 1 + 6)
    assert "Series that share one trend: 2, 3, 7 and 9; 0 and 5." in str(scan)


def test_a_noisy_basket_brings_few_false_ones_and_one_that_shares_a_series_stays():
    def found(seed):
        x = plain.random_walks(10, 500, seed)
        x[:, 2] = x[:, 0] + x[:, 1] + 2 * noise(500, 1, seed)[:, 0]
        x[:, 4] = x[:, 0] - x[:, 3] + noise(500, 2, seed)[:, 1]
        table = hdcoint.scan_baskets(pd.DataFrame(x), reps=39, seed=0).baskets
        return {"".join(series) for series in table.query("found")["series"]}

    assert sum(found(seed) == {"012", "034"} for seed in range(12)) >= 9


def test_all_triples_of_two_trends_are_baskets():
    loadings = np.vander(np.linspace(-2, 2, 6), 2).T
    levels = plain.random_walks(2, 500) @ loadings + noise(500, 6, 0) / 10
    assert hdcoint.scan_baskets(levels, reps=39, seed=0).found == 20


@pytest.mark.parametrize("n", [10, 40])
def test_the_order_of_the_columns_changes_nothing(n):
    data = grouped(n, 60, [[0, 1]], 0, size=0.3)
    shuffled = data[np.random.default_rng(0).permutation(n)]
    first, second = (hdcoint.scan_pairs(each, reps=99, seed=0).pairs for each in (data, shuffled))
    assert first["stat"].tolist() == pytest.approx(second["stat"].tolist(), rel=1e-4)
    assert first["pvalue"].tolist() == second["pvalue"].tolist()


def test_a_named_pair_needs_less_evidence_and_keeps_its_order():
    data = pd.DataFrame(plain.random_walks(40, 300)).add_prefix("S")
    data["S1"] = 2 * data["S0"] + noise(300, 1, 0, rho=0.87)[:, 0]
    everything = hdcoint.scan_pairs(data, reps=99, seed=0, keep=3)
    named = hdcoint.scan_pairs(data, reps=99, seed=0, candidates=[("S1", "S0"), ["S4", "S9"], ("S0", "S4")])
    assert (everything.found, len(everything.pairs)) == (0, 3)
    assert (named.found, named.scanned, named.groups) == (1, 3, [["S0", "S1"]])
    assert {*zip(named.pairs["first"], named.pairs["second"], strict=True)} == {
        ("S1", "S0"),
        ("S4", "S9"),
        ("S0", "S4"),
    }
    assert named.pairs["hedge_ratio"][0] == pytest.approx(2, abs=0.2)


def test_a_candidate_with_a_stationary_series_is_named():
    levels = np.hstack([noise(200, 1, 0), plain.random_walks(2, 200)])
    scan = hdcoint.scan_pairs(levels, reps=39, seed=0, candidates=[(1, 0), (1, 2)])
    assert (scan.scanned, scan.notes[0].endswith("any other: (column 1, column 0).")) == (1, True)


def test_only_the_candidates_count_in_the_search():
    """All pairs of their twenty series would give p-values near 1."""
    candidates = [(first, first + 1) for first in range(0, 20, 2)]
    options = {"reps": 19, "seed": 0, "candidates": candidates}
    best = [
        hdcoint.scan_pairs(grouped(20, 100, [], seed), **options).pairs["pvalue"].min() for seed in range(40)
    ]
    assert 0.38 < np.mean(best) < 0.7


def test_an_experiment_takes_candidates():
    tests = [{"method": "scan_pairs", "reps": 19, "candidates": [pair]} for pair in ([1, 2], [3, 4])]
    spec = {
        "grid": {"N": 4, "T": 200},
        "process": {"pi": {"family": "pair", "rho": 0.5}},
        "tests": tests,
        "reps": 10,
    }
    related, unrelated = hdcoint.run_experiment(spec, progress=False).rates["rejection_rate"]
    assert related >= 0.8 > 0.4 > unrelated


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"candidates": [("S0", "S11")]}, "unknown series 'S11'. Did you mean 'S1'"),
        ({"candidates": ("S0", "S1")}, "a list of pairs of names.* but it has 'S0'"),
        ({"candidates": [("S0", "S1", "S2")]}, "a list of pairs of names"),
        ({"candidates": [("S0", "S0")]}, "pairs S0 with itself"),
        ({"candidates": []}, "it is empty"),
        ({"keep": -1}, "keep"),
    ],
)
def test_bad_candidates_are_named(options, message):
    with pytest.raises(ValueError, match=message):
        hdcoint.scan_pairs(pd.DataFrame(plain.random_walks(3, 50)).add_prefix("S"), **options)


@pytest.mark.parametrize("n", [2, 5])
def test_a_series_that_is_another_a_row_late_is_found(n):
    def verdict(seed):
        x = plain.random_walks(n, 201, seed)
        x[1:, 0] = x[:-1, 1]
        return hdcoint.check(x[1:], reps=39, seed=0).verdict

    assert [verdict(seed) for seed in range(15)].count("evidence") >= 14


def test_a_pair_that_adds_little_to_its_faster_series_is_discounted():
    draws = bootstrap.run(
        admit(grouped(6, 200, [[0, 1]], 0)), 0.05, 39, np.random.default_rng(0), "trend", pairs=True
    )
    scan, critical = draws.scanned.scan, draws.scanned.critical
    changes, levels = draws.fitted.data.changes[0], draws.fitted.data.levels[0]
    needed = scan._clear_gains(critical)

    def ratio(*columns):
        return plain.variance_ratio(changes[:, columns], levels[:, columns])

    table = ratios.table(scan.observed)
    shares = scan._discounted(table, critical, least=0)[table > 0] / table[table > 0]
    expected = [
        min(1, (ratio(i, j) - ratio(i)) / needed[j], (ratio(i, j) - ratio(j)) / needed[i])
        for i, j in np.argwhere(table > 0)
    ]
    assert shares == pytest.approx([1, *expected[1:]])
    assert np.median(shares) < 0.5
