"""`fit_vecm` as a method of an experiment."""

import pytest

import hdcoint

PAIR = {"pi": {"family": "pair", "rho": 0.5}}


def run(*tests, n=(3, 5)):
    tests = [{"method": "fit_vecm"} | test for test in tests]
    spec = {"grid": {"N": list(n), "T": 200}, "process": PAIR, "tests": tests, "reps": 20}
    return hdcoint.run_experiment(spec, seed=0, progress=False)


def test_true_hypotheses_are_seldom_rejected_and_false_ones_always():
    result = run(
        {"label": "true", "H": [1, -1], "reps": 19},
        {"label": "false", "H": [1, -2], "reps": 19},
        {"label": "leads", "exogenous": [3], "pvalue": "asymptotic"},
        {"label": "follows", "vectors": [1, -1], "exogenous": [1], "pvalue": "asymptotic"},
    )
    rates = result.rates.groupby("test")["rejection_rate"].mean()
    assert rates["false"] == rates["follows"] == 1
    assert max(rates["true"], rates["leads"]) < 0.3


REFUSALS = [
    ({}, "either H"),
    ({"H": [1, -1], "exogenous": [1]}, "either H"),
    ({"H": [1, -1, 0, 0]}, "at most N = 3 rows"),
    ({"H": [1, -1], "rank": 2}, "at least rank = 2"),
    ({"exogenous": [3], "vectors": [[1, 0], [0, 1]]}, "vectors must have.*at most 1"),
    ({"exogenous": [4]}, "from 1 to N = 3"),
]


@pytest.mark.parametrize(("test", "cause"), REFUSALS)
def test_a_refusal_names_its_cause(test, cause):
    with pytest.raises(ValueError, match=cause):
        run(test, n=[3])
