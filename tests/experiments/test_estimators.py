"""Estimators, plain matrices, and the built-in methods against the functions that they stand for."""

import inspect

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import hdcoint
from hdcoint.experiments import methods
from hdcoint.experiments.summary import scores

RELATION = {"pi": {"family": "autoregressive", "rho": 0.3, "rank": 2}, "mix": True}


def run(*tests, reps=50, seed=0, grid=None, **keys):
    tests = [test if isinstance(test, dict) else {"function": test} for test in tests]
    spec = {"grid": grid or {"N": 4, "T": 100}, "tests": tests, "reps": reps} | keys
    return hdcoint.run_experiment(spec, seed=seed, progress=False)


def measures(result):
    return result.summary.set_index("measure")[["value", "se"]]


def drifting(n, t, rng):
    drift = rng.uniform()
    levels = (drift + rng.standard_normal((t + 1, n))).cumsum(axis=0)
    return {"levels": levels, "truth": {"drift": drift}}


def mean_step(levels, rng):
    """Biased by 0.05, with the standard deviation 0.1 at T = 100."""
    mean = np.diff(levels[:, 0]).mean() + 0.05
    return {"drift": mean, "drift_low": mean - 0.196, "drift_high": mean + 0.196}


def test_bias_rmse_and_coverage_against_their_exact_values():
    result = run(mean_step, process={"function": drifting}, reps=2000)
    found = measures(result)
    exact = {"drift_bias": 0.05, "drift_rmse": np.hypot(0.05, 0.1), "drift_coverage": 0.9209}
    for name, value in exact.items():
        assert abs(found["value"][name] - value) < 3 * found["se"][name]
    errors = result.draws["drift"] - result.draws["true drift"]
    assert found["value"]["drift_rmse"] == pytest.approx(np.sqrt(np.mean(errors**2)))
    # The variance of a squared N(μ, σ²) is 2σ⁴ + 4μ²σ².
    assert found["se"]["drift_rmse"] == pytest.approx(
        np.sqrt(3e-4 / 2000) / (2 * exact["drift_rmse"]), rel=0.1
    )
    labels = [ax.get_xlabel() for ax in result.plot().axes]
    assert labels == ["bias of drift", "RMSE of drift", "coverage of drift (%)"]


def test_draws_without_an_estimate_are_counted():
    def diverges(levels, rng):
        return mean_step(levels, rng) | ({"drift": np.nan} if rng.random() < 0.5 else {})

    result = run(diverges, process={"function": drifting})
    assert measures(result)["value"]["drift_missing"] == result.draws["drift"].isna().mean() > 0.3
    assert "drift_missing" not in measures(run(mean_step, process={"function": drifting})).index
    with pytest.raises(ValueError, match="drift_low above its drift_high"):
        measures(run(lambda levels, rng: {"drift_low": 1, "drift_high": 0}, process={"function": drifting}))


@pytest.mark.parametrize(
    ("axis", "tests"),
    [
        (
            {"test.pvalue": ["asymptotic", "simulated", "wild"]},
            [{"method": "johansen", "correction": "reinsel_ahn"}],
        ),
        ({"test.reps": [19, 39]}, [{"method": "white_noise", "pvalue": "simulated"}]),
        ({"test.reps": [19, 39]}, [{"method": "bykhovskaya_gorin", "pvalue": "simulated"}]),
    ],
)
def test_an_axis_that_is_meant_for_the_wild_test_leaves_the_others_as_they_were(axis, tests):
    wild = {"method": "bykhovskaya_gorin", "pvalue": "wild", "reps": 19, "label": "wild"}
    swept = run(wild, *tests, grid={"N": 4, "T": 40} | axis).draws.query("test != 'wild'")["pvalue"]
    alone = run(*tests, grid={"N": 4, "T": 40}).draws["pvalue"].tolist()
    assert swept.tolist() == alone * (len(swept) // len(alone))


@pytest.mark.parametrize(
    ("truth", "message"),
    [(0.8, "not a mapping"), ({"a": np.nan}, "not one finite number"), ({"rank": 1}, "beside the levels")],
)
def test_a_wrong_truth_is_refused(truth, message):
    def process(n, t, rng):
        return drifting(n, t, rng) | {"truth": truth}

    with pytest.raises(ValueError, match=message):
        run(mean_step, process={"function": process})


@given(st.integers(0, 2**32))
def test_the_forms_of_a_matrix_give_one_panel(seed):
    rng = np.random.default_rng(seed)
    beta = rng.standard_normal((3, 2))
    alpha = -0.2 * np.linalg.pinv(beta).T
    gamma = 0.05 * rng.uniform(-1, 1, (3, 3))

    def entries(matrix):
        return {"entries": [[row + 1, column + 1, value] for (row, column), value in np.ndenumerate(matrix)]}

    forms = [
        {"pi": entries(alpha @ beta.T), "gamma": [entries(gamma)]},
        {"pi": alpha @ beta.T, "gamma": [gamma]},
        {"pi": {"alpha": alpha, "beta": beta}, "gamma": [gamma.tolist()]},
    ]
    first, *others = (hdcoint.simulate_panel(3, 30, process, seed=1) for process in forms)
    for panel in others:
        np.testing.assert_allclose(panel, first, atol=1e-9)


def test_alpha_and_beta_state_the_true_relations():
    def knows(levels, rng):
        return {"rank": 1, "vectors": [1, -2, 0, 0]}

    found = measures(run(knows, process={"pi": {"alpha": [-0.3, 0.1, 0, 0], "beta": [1, -2, 0, 0]}}, reps=3))
    assert found["value"][["rank_right", "angle"]].tolist() == pytest.approx([1, 0], abs=1e-5)


@pytest.mark.parametrize(
    ("pi", "message"),
    [
        ([[0, 0], [0, 0]], "2 rows, but N = 4"),
        ([[0] * 4] * 3 + [[0]], "differ in length"),
        ([[0] * 3] * 4, "3 columns, but N = 4"),
        ({"alpha": [0] * 4}, "'beta' is a required"),
        ({"alpha": [0] * 4, "beta": [[0, 0]] * 4}, "alpha has 1 column and beta has 2"),
    ],
)
def test_a_wrong_matrix_is_refused(pi, message):
    with pytest.raises(ValueError, match=message):
        run(mean_step, process={"pi": pi})


@pytest.mark.parametrize("name", [name for name in methods.names() if name in hdcoint.__all__])
def test_a_method_takes_every_option_of_its_function(name):
    options = set(inspect.signature(getattr(hdcoint, name)).parameters) - {"data", "seed"}
    options.discard("keep")  # It only sets the length of a table, which an experiment does not store.
    assert options <= set(methods.named(name).schemas())


@pytest.mark.parametrize(
    "options",
    [
        {"k": 2, "deterministic": "restricted_trend", "level": 0.2},
        {"correction": "onatski_wang"},
        {"k": "bic", "seasons": 4},
        {"exog": np.sin(np.arange(101)).tolist()},
        {"pvalue": "wild", "reps": 19},
    ],
    ids=lambda options: next(iter(options)),
)
def test_johansen_gives_the_rank_of_its_function(options):
    def by_function(levels, rng):
        result = hdcoint.johansen(levels, seed=rng, **options)
        return {"stat": result.trace[0], "pvalue": result.trace_pvalues[0], "rank": result.rank}

    process = RELATION | {"pi": RELATION["pi"] | {"rho": 0.7}}
    draws = run({"method": "johansen", "label": "a"} | options, by_function, process=process, reps=20).draws
    ours, theirs = (part[["stat", "pvalue", "rank"]].to_numpy() for _, part in draws.groupby("test"))
    np.testing.assert_allclose(ours, theirs, rtol=1e-6)
    assert draws["rank"].nunique() > 1


@pytest.mark.parametrize(
    ("test", "function"),
    [
        ({"method": "bykhovskaya_gorin", "pvalue": "simulated", "reps": 19}, lambda result: result.pvalue),
        (
            {"method": "select_rank", "pvalue": "simulated", "reps": 19},
            lambda result: result.tests["pvalue"][0],
        ),
        ({"method": "scan_pairs", "control": "fdr", "reps": 19}, lambda result: result.pairs["qvalue"].min()),
    ],
)
def test_an_option_beyond_the_fast_path_calls_the_function(test, function):
    def by_function(levels, rng):
        options = {key: value for key, value in test.items() if key != "method"}
        return function(getattr(hdcoint, test["method"])(levels, seed=rng, **options))

    pvalues = run(test, by_function, reps=4).draws["pvalue"].tolist()
    assert pvalues[:4] == pvalues[4:]


def test_check_is_a_method():
    check = {"method": "check", "reps": 39}
    found = measures(run(check, process=RELATION, grid={"N": 4, "T": 200}, reps=6))["value"]
    assert (found["rejection_rate"], found["rank_right"] > 0.6, found["angle"] < 15) == (1, True, True)
    assert measures(run(check | {"fdr": True, "holdout": 0.3}, reps=6))["value"]["rejection_rate"] < 0.4


@pytest.mark.parametrize(("draws", "shift"), [(20, 10), (50, 10), (50, 2), (100, 2)])
def test_the_error_of_an_adjusted_rate_is_right_with_few_draws(draws, shift):
    rng = np.random.default_rng(0)
    tied = np.zeros(draws)
    found = []
    for _ in range(400):
        null, other = rng.standard_normal((2, draws))
        found.append(scores.adjusted(scores.evidence(tied, other + shift), scores.evidence(tied, null), 0.05))
    reported = np.sqrt(np.mean([score.se**2 for score in found]))
    assert reported == pytest.approx(np.std([score.mean for score in found]), rel=0.3)


def coarse(levels, rng):
    return {"stat": round(np.diff(levels[:, 0]).var() / levels[:, 0].var())}


ADJUSTED = {
    "process": {"pi": {"family": "autoregressive"}},
    "grid": {"N": 2, "T": 40, "pi.rho": [1, 0.6]},
    "size_adjust": {"pi.rho": 1},
}


def test_a_test_with_only_a_statistic_has_one_rate_or_none():
    found = measures(run(coarse, reps=100, **ADJUSTED))["value"]
    assert found["rejection_rate"].tolist() == found["adjusted_rate"].tolist()
    assert 0.3 < found["rejection_rate"].iloc[1] < 1
    assert run(coarse, reps=11, **ADJUSTED).rates["rejection_rate"].isna().all()

    def sometimes(levels, rng):
        return {"stat": None if rng.random() < 0.1 else 1.0, "lags": 2}

    with pytest.raises(ValueError, match="a statistic on some draws only"):
        run(sometimes, **ADJUSTED)


def test_only_as_many_vectors_count_as_the_rank_says():
    def guess(levels, rng):
        return {"rank": 1, "vectors": rng.standard_normal((4, 4))}

    def unranked(levels, rng):
        return {"reject": True, "vectors": rng.standard_normal((4, 4))}

    assert measures(run(guess, process=RELATION))["value"]["angle"] > 30
    assert "angle" not in measures(run(unranked, process=RELATION)).index


@pytest.mark.parametrize(
    "value", [np.ma.masked, {"pvalue": np.ma.array([0.0], mask=True)}, {"reject": np.ma.masked}]
)
def test_a_masked_answer_is_refused(value):
    with pytest.raises(ValueError, match="a masked value"):
        run(lambda levels, rng: value)
