"""What methods may return, and the measures that follow, against plain formulas on the table of draws."""

import re
import shutil
import subprocess

import numpy as np
import pandas as pd
import pytest
import scipy
from hypothesis import given
from hypothesis import strategies as st

import hdcoint
from hdcoint.experiments.summary import scores
from hdcoint.experiments.summary.measure_labels import label_of
from hdcoint.inference import resampling
from pipeline.cache.digests import ROOT

BG = {"method": "bykhovskaya_gorin", "label": "BG"}
RELATION = {"pi": {"family": "autoregressive"}}
ADJUSTED = {"process": RELATION, "size_adjust": {"pi.rho": 1}, "axes": {"pi.rho": [1, 0.7]}}


def run(*tests, reps=200, axes=None, seed=0, **keys):
    tests = [test if isinstance(test, dict) else {"function": test} for test in tests]
    spec = {"grid": {"N": 3, "T": 40} | (axes or {}), "tests": tests, "reps": reps} | keys
    return hdcoint.run_experiment(spec, seed=seed, progress=False)


def by_measure(result, **where):
    rows = result.summary
    for column, value in where.items():
        rows = rows[rows[column.replace("_", ".")] == value]
    return rows.set_index("measure")[["value", "se"]]


def ratio(levels, rng):
    return {"stat": np.diff(levels[:, 0]).var() / levels[:, 0].var()}


@pytest.mark.parametrize(
    "form",
    [
        bool,
        np.bool_,
        lambda reject: {"reject": int(reject)},
        lambda reject: {"pvalue": 1.0 - reject, "stat": None},
        lambda reject: {"reject": reject, "pvalue": 0.5, "rank": 1},
        lambda reject: {"rank": 2.0 * reject},
        lambda reject: 0.0 if reject else 1,
    ],
)
def test_every_way_to_say_a_decision_gives_the_same_rate(form):
    result = run(lambda levels, rng: form(levels[-1, 0] > 5), last)
    expected = result.draws.query("test == 'last'")["stat"] > 5
    assert 0 < result.rates["rejection_rate"][0] == pytest.approx(expected.mean())


def last(levels, rng):
    return {"stat": levels[-1, 0], "reject": False}


@pytest.mark.parametrize(("cut", "calls"), [(0, 30), (1e9, 200), (-1e9, 200)])
@pytest.mark.parametrize("kind", [int, np.int64, lambda reject: {"pvalue": int(reject)}])
def test_a_decision_as_an_integer_stops_the_run(kind, cut, calls):
    seen = []

    def mine(levels, rng):
        seen.append(1)
        return kind(levels[-1, 0] > cut)

    with pytest.raises(ValueError, match=r"mine only ever returned the integers 0 and 1.*True or False"):
        run(mine, failures="count")
    assert len(seen) == calls


@pytest.mark.parametrize(
    ("value", "message"),
    [
        ({"pvalue": 1.5}, r"pvalue = 1.5, not a p-value in \[0, 1\]"),
        ({"pvalue": np.nan}, "pvalue = nan"),
        ({"pvalue": True}, "pvalue = True"),
        ({"stat": np.nan, "pvalue": 0.5}, "stat = nan, not a number"),
        ({"reject": 0.3}, "reject = 0.3, not True or False"),
        ({"rank": 4}, "rank = 4, not a whole number from 0 to N = 3"),
        ({"rank": 1.5}, "rank = 1.5"),
        ({"rank": 1, "vectors": np.ones((1, 3))}, r"vectors that are an array of shape \(1, 3\)"),
        ({"p_value": 0.1, "stat": 2}, "the key 'p_value'. Did you mean 'pvalue'"),
        ({"pvalue": 0.1, "kernel": "flat"}, "kernel = 'flat', not one number"),
        ({"pvalue": 0.1, "failed": 0}, "the key 'failed'"),
        ({"stat": 1.0}, "only a statistic.*size_adjust"),
        ({"p": 0.1}, ".*A mapping takes"),
        ({}, ".*A mapping takes"),
    ],
)
def test_a_wrong_mapping_stops_the_run_even_where_failures_count(value, message):
    def odd(levels, rng):
        return value

    with pytest.raises(ValueError, match=f"draw 0: odd returned {message}"):
        run(odd, failures="count")


def test_a_decision_on_some_draws_only_is_refused():
    with pytest.raises(ValueError, match="on some draws only"):
        run(lambda levels, rng: {"pvalue": 0.5 if levels[-1, 0] > 0 else None, "mine": 1})


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"size_adjust": {"pi.roh": 1}}, "size_adjust: unknown axis 'pi.roh'. Did you mean 'pi.rho'"),
        ({"size_adjust": {"pi.rho": 0.9}}, "size_adjust: pi.rho: unknown value 0.9"),
        (
            {"axes": {"pi.rho,drift": [[1, 0], [0.5, 1]]}},
            "size_adjust: the grid has no cell .*pi.rho = 1, drift = 1",
        ),
        ({"failures": "skip"}, "failures: unknown value 'skip'"),
        ({"latex": {"labels": {"GB": "$x$"}}}, "latex.labels: unknown label 'GB'"),
        ({"axes": {"pi.rho": [1], "pi.rank": ["N-4"]}}, "rank N-4 is outside 0 … N = 3"),
        ({"axes": {"pi.rho": [1], "pi.rank": [-1]}}, "rank -1 is outside"),
        ({"axes": {"pi.rho": [1], "pi.rank": ["N/2"]}}, "rank must be a number, 'all', or of the form N-3"),
    ],
)
def test_a_wrong_key_is_named(keys, message):
    with pytest.raises(ValueError, match=message):
        run(BG, **ADJUSTED | keys)


def test_size_adjustment_is_the_test_against_the_null_cells_quantile():
    def reckless(levels, rng):
        return ratio(levels, rng) | {"pvalue": 0.0}

    result = run(ratio, reckless, BG, reps=399, **ADJUSTED)
    for test in ("ratio", "reckless", "BG"):
        null, other = (
            result.draws.query(f"test == '{test}' and `pi.rho` == {rho}")["stat"] for rho in (1, 0.7)
        )
        found = by_measure(result, test=test, pi_rho=0.7)["value"]
        assert 0.1 < found["adjusted_rate"] == pytest.approx((other > null.nlargest(20).min()).mean())
    rates = result.rates.set_index(["test", "pi.rho"])["rejection_rate"]
    assert rates["ratio"].tolist() == pytest.approx(
        [19 / 399, by_measure(result, test="ratio", pi_rho=0.7)["value"].iloc[1]]
    )
    assert rates["reckless"].tolist() == [1, 1]
    same = result.differences.query("test == 'ratio' and less == 'reckless' and measure == 'adjusted_rate'")
    assert same[["value", "se"]].to_numpy().tolist() == [[0, 0], [0, 0]]
    assert [
        len(result.plot(kind).axes[0].get_legend_handles_labels()[1]) for kind in ("pvalues", "size_power")
    ] == [3, 3]


def test_errors_are_the_spread_over_repeated_experiments():
    rng, found = np.random.default_rng(0), []
    for _ in range(400):
        null, other = rng.standard_normal((2, 2, 500))
        first, second = (
            scores.adjusted(other[0] + noise * other[1] + 1.5, null[0] + noise * null[1], 0.05)
            for noise in (0, 0.5)
        )
        found.append([(each.mean, each.se) for each in (first, first - second)])
    means, errors = np.transpose(found, (2, 0, 1))
    assert means[:, 0].mean() == pytest.approx(scipy.stats.norm.sf(1.645 - 1.5), abs=0.01)
    assert errors.mean(axis=0) == pytest.approx(means.std(axis=0), rel=0.2)
    assert errors[:, 0].mean() > 1.5 * np.sqrt(0.25 / 500)  # the critical value's error is most of it


@given(st.lists(st.integers(0, 5), min_size=20, max_size=80), st.sampled_from([0.05, 0.1, 0.25]))
def test_ties_share_the_level(values, level):
    null = np.array(values, float)
    assert scores.chances(null, null, level).sum() == pytest.approx(np.floor(level * len(null) + 1e-9))
    assert (np.diff(scores.chances(np.arange(-1, 7, 0.5), null, level)) >= 0).all()


def test_a_statistic_alone_has_no_rate_until_the_null_gives_a_critical_value():
    for reps in (18, 19):
        result = run(lambda levels, rng: {"stat": levels.std()}, reps=reps, **ADJUSTED)
        assert ("rejection_rate" in set(result.summary["measure"])) == (reps == 19)


def test_select_rank_is_adjusted_through_its_first_test():
    summary = run(BG, {"method": "select_rank"}, **ADJUSTED).summary.query("measure == 'adjusted_rate'")
    first, second = (part["value"].tolist() for _, part in summary.groupby("test"))
    assert first == second


def test_a_difference_has_a_paired_error():
    result = run(BG, BG | {"k": 2, "label": "two"}, process={"pi": {"family": "autoregressive", "rho": 0.4}})
    gaps = result.draws.pivot(index="draw", columns="test", values="reject").astype(float).diff(axis=1)["two"]
    (row,) = result.differences.itertuples()
    assert (row.test, row.less, row.measure) == ("BG", "two", "rejection_rate")
    assert [row.value, row.se] == pytest.approx([-gaps.mean(), gaps.std(ddof=0) / 200**0.5])
    assert row.se < np.hypot(*result.rates["se"])


def test_the_tenths_show_a_statistic_that_poses_as_a_pvalue():
    def posing(levels, rng):
        return abs(np.corrcoef(np.diff(levels, axis=0).T)[0, 1])

    wild = BG | {"pvalue": "wild", "reps": 39, "label": "wild"}
    result = run(posing, wild, reps=1000, **ADJUSTED)
    tenths = result.summary[result.summary["measure"].str.startswith("pvalue_tenth_")]
    assert set(tenths["pi.rho"]) == {1}
    assert tenths.query("test == 'wild'")["value"].tolist() == pytest.approx([0.1] * 10, abs=0.035)
    assert tenths.query("test == 'posing'")["value"].iloc[0] > 0.4


@given(st.integers(0, 10**6), st.integers(19, 120), st.sampled_from([0.05, 0.1, 0.33]), st.floats(0.5, 1))
def test_a_bootstrap_that_stops_early_has_the_verdict_of_all_its_draws(seed, reps, level, observed):
    draws = (rng := np.random.default_rng(seed)).random(reps)
    whole, state = (1 + (draws >= observed).sum()) / (1 + reps), rng.bit_generator.state
    found = resampling.settled_pvalue(observed, np.array_split(draws, 7), reps, level, rng)
    assert found == whole if whole <= level else level < found <= 1
    assert rng.bit_generator.state == state


def test_ranks_angles_and_own_numbers_against_a_stated_truth():
    def process(n, t, rng):
        levels = np.ones((t + 1, n)) * (rank := rng.integers(1, 3))
        return {"levels": levels, "vectors": np.eye(n)[:, :rank]}

    def guess(levels, rng):
        turned = [np.cos(np.pi / 6), 0, np.sin(np.pi / 6)]
        return {"rank": 1, "vectors": turned, "T": levels[0, 0], "rare": 7 if levels[0, 0] == 2 else None}

    result = run(guess, process={"function": process})
    found, true = by_measure(result), result.draws["returned T"]
    assert found["value"].to_dict() == pytest.approx(
        {
            "rejection_rate": 1,
            "rank_right": (true == 1).mean(),
            "rank_over": 0,
            "rank_under": (true == 2).mean(),
        }
        | {"rank": 1, "angle": 30, "T": true.mean(), "rare": 7}
    )
    assert found["se"]["T"] == pytest.approx(true.sem())
    assert list(result.summary) == ["N", "T", "test", "measure", "value", "se"]


def test_our_methods_report_their_rank_and_vectors():
    process = {"pi": {"family": "autoregressive", "rho": 0.2, "rank": "N-2"}, "mix": True}
    tests = [{"method": "find_relations", "reps": 39, "label": "ours"}, {"method": "select_rank"}]
    result = run(*tests, reps=10, axes={"N": 5, "T": 300}, process=process)
    assert by_measure(result, test="ours")["value"]["angle"] < 10
    right = (result.draws["stat"] == 3).groupby(result.draws["test"], sort=False).mean().tolist()
    assert result.summary.query("measure == 'rank_right'")["value"].tolist() == right
    assert right[0] > 0.7
    assert result.timing["seconds_per_draw"].gt(0).all()


@pytest.mark.parametrize(
    ("measure", "value", "se", "printed"),
    [
        ("rejection_rate", 0.085, 0.0197, "8.5 (2.0)"),
        ("failed", 0.25, 0.125, "25 (12)"),
        ("rank_right", 0.051234, 0.00022, "5.12 (0.02)"),
        ("slope_coverage", 0.9312, 0.008, "93.1 (0.8)"),
        ("data_coverage", 37.51, 0.8, "37.5 (0.8)"),
        ("slope_bias", 0.0004069, 9.9e-05, "0.00041 (0.00010)"),
        ("slope_bias", -0.0001, 0.04, "0.00 (0.04)"),
        ("mine", 123456.0, 4321.0, "123000 (4000)"),
        ("mine", 4.069e-12, 1.2e-13, "4.07e-12 (1.2e-13)"),
        ("mine", 2.0, 0.0, "2 (0)"),
        ("mine", 2.0, np.nan, "2"),
    ],
)
def test_a_measure_has_no_more_digits_than_its_error_allows(measure, value, se, printed):
    assert label_of(measure, ["slope_low"]).estimate(value, se) == printed


def fragile(levels, rng):
    if rng.random() < 0.1:
        raise ZeroDivisionError(f"at {levels[-1, 0]:.9f}")
    return 0.01


def brittle(n, t, rng):
    if (chance := rng.random()) < 0.1:
        raise ZeroDivisionError(f"at {chance:.9f}")
    return rng.standard_normal((t + 1, n)).cumsum(axis=0)


@pytest.mark.parametrize(
    "process", [{"ma": [0.3]}, {"function": brittle}, {"placebo": np.random.default_rng(0).random((50, 3))}]
)
def test_draws_that_raise_are_counted_left_out_and_replayed(process):
    tests = [
        {"function": fragile},
        {"function": lambda levels, rng: fragile(levels, rng), "label": "nameless"},
        BG,
    ]
    spec = {
        "grid": {"N": 3, "T/N": 10, "test.level": [0.02]},
        "process": process,
        "tests": tests,
        "reps": 300,
    }
    with pytest.raises(ValueError, match="raised ZeroDivisionError"):
        hdcoint.run_experiment(spec)
    result = hdcoint.run_experiment(spec | {"failures": "count"}, "a name", 3)
    failed = result.summary.query("measure == 'failed'")["value"].to_numpy()
    own = 0.1 * ("function" in process)
    assert failed == pytest.approx([0.1 + own, 0.1 + own, own], abs=0.06)
    assert result.rates["reps"].tolist() == pytest.approx(300 * (1 - failed))
    assert result.rates["rejection_rate"][0] == 1
    assert len(result.draws) == result.rates["reps"].sum()
    assert len(result.failures) == 3 * (failed > 0).sum()
    for row in result.failures.itertuples():
        with pytest.raises(ZeroDivisionError, match=re.escape(row.error.partition(": ")[2])):
            exec(row.replay, {"spec": spec, "fragile": fragile, "brittle": brittle})


def test_a_file_that_cannot_load_is_no_failed_draw(tmp_path):
    (tmp_path / "own.py").write_text("import not_installed\ndef f(levels, rng): ...")
    with pytest.raises(ValueError, match="No module named"):
        run({"function": f"{tmp_path}/own.py:f"}, failures="count")


def test_a_test_that_always_raises_has_no_rate():
    result = run(lambda levels, rng: 1 / 0, BG, reps=20, failures="count", **ADJUSTED)
    assert by_measure(result, test="<lambda>", pi_rho=1)["value"].to_dict() == {"failed": 1}
    assert pd.isna(result.rates["rejection_rate"][0])
    assert result.plot().axes


def has_urca():
    return (
        shutil.which("Rscript")
        and not subprocess.run(["Rscript", "-e", "library(urca)"], capture_output=True).returncode
    )


def test_the_rival_in_r():
    if not has_urca():
        pytest.skip("R or its package urca is missing")
    ours = {"method": "johansen", "k": 2, "deterministic": "restricted_trend"}
    stats = run({"function": f"{ROOT}/docs/example/urca.py:trace"}, ours, reps=2).draws["stat"].tolist()
    assert stats[:2] == pytest.approx(stats[2:])
