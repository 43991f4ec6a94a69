"""The other forms of the published statistic, and the warning on a large r."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import hdcoint
import plain
from hdcoint import cli
from hdcoint.distributions import edges
from hdcoint.inference import large_sums

WALKS = plain.random_walks(10, 120)
TERMS = {
    "lr": lambda x: -np.log(1 - x),
    "pillai_bartlett": lambda x: x,
    "hotelling_lawley": lambda x: x / (1 - x),
}


@pytest.mark.parametrize("form", TERMS)
def test_a_form_is_the_papers_statistic_with_another_term(form):
    """Near the edge all terms are linear, so each is scaled as the likelihood ratio is, by the ratio of their slopes."""
    eigenvalues = plain.procedure_2(WALKS, 2)[:3]
    edge = hdcoint.wachter(2, 10).support()[1]
    step = 1e-6
    per_unit = plain.rescaled(np.array([edge + step]), 10, 120, 2, 1) / (
        TERMS[form](edge + step) - TERMS[form](edge)
    )
    expected = per_unit * (TERMS[form](eigenvalues) - TERMS[form](edge)).sum()
    assert hdcoint.bykhovskaya_gorin(WALKS, 2, 3, statistic=form).stat == pytest.approx(expected, rel=1e-4)


@given(st.lists(st.floats(0.01, 0.99), min_size=1, max_size=5))
def test_the_forms_are_ordered_by_their_curvature(eigenvalues):
    forms = ("pillai_bartlett", "lr", "hotelling_lawley")
    first, second, third = (edges.statistic(np.array(eigenvalues), 20, 200, 1, form=form) for form in forms)
    assert first <= second + 1e-9 <= third + 2e-9


@pytest.mark.parametrize("method", ["simulated", "wild"])
def test_with_one_eigenvalue_the_forms_are_one_test(method):
    found = {
        hdcoint.bykhovskaya_gorin(WALKS, pvalue=method, reps=99, seed=1, statistic=form).pvalue
        for form in TERMS
    }
    assert len(found) == 1


@pytest.mark.parametrize("form", TERMS)
def test_an_experiment_has_the_functions_statistic_and_a_wild_test_of_the_right_size(form):
    def by_function(levels, rng):
        result = hdcoint.bykhovskaya_gorin(levels, r=6, statistic=form)
        return {"stat": result.stat, "pvalue": result.pvalue}

    test = {
        "method": "bykhovskaya_gorin",
        "r": "all",
        "statistic": form,
        "pvalue": "wild",
        "reps": 19,
        "level": 0.25,
    }
    spec = {"grid": {"N": 6, "T": 60}, "tests": [test, {"function": by_function}], "reps": 100}
    result = hdcoint.run_experiment(spec, progress=False)
    stat = result.draws["stat"].to_numpy()
    np.testing.assert_allclose(stat[:100], stat[100:], atol=1e-7)
    assert result.rates["rejection_rate"][0] == pytest.approx(0.25, abs=0.13)


@pytest.mark.parametrize(
    ("n", "t", "r", "form"),
    [
        (30, 170, 2, "lr"),
        (30, 170, 6, "lr"),
        (60, 340, 10, "lr"),
        (30, 300, 5, "pillai_bartlett"),
        (40, 200, 4, "hotelling_lawley"),
    ],
)
def test_the_approximate_size_is_near_the_simulated_one(n, t, r, form):
    size = np.mean(
        hdcoint.simulate_null(n, t, r=r, reps=2000, seed=3, statistic=form) > hdcoint.airy_sum(r).isf(0.05)
    )
    assert large_sums.approximate_size(n, t, 1, r, False, form) == pytest.approx(
        size, rel=0.4, abs=0.015
    )  # docs/methods.md has this range.


def test_a_large_r_is_warned_of_and_the_remedy_works():
    walks = plain.random_walks(92, 521)

    def warned(**options):
        return [text for text in hdcoint.bykhovskaya_gorin(walks, **options).warnings if "With r =" in text]

    assert warned(r=1) == warned(r=3) == warned(r=10, pvalue="simulated", reps=19) == []
    assert "far off" in str(hdcoint.bykhovskaya_gorin(plain.random_walks(10, 21), r=10).warnings)
    (warning,) = warned(r=10)
    assert "too small" in warning and "simulated" in warning


def test_a_bad_choice_names_the_good_ones(tmp_path, capsys):
    with pytest.raises(ValueError, match="'lr', 'pillai_bartlett', 'hotelling_lawley', not 'pillai'"):
        hdcoint.bykhovskaya_gorin(WALKS, statistic="pillai")
    with pytest.raises(ValueError, match="from 1 to the number of series"):
        hdcoint.bykhovskaya_gorin(WALKS, r=0)
    np.savetxt(tmp_path / "a.csv", WALKS, delimiter=",")
    assert cli.main(["test", str(tmp_path / "a.csv"), "--statistic", "hotelling_lawley"]) == 0
    assert "Hotelling–Lawley form" in capsys.readouterr().out
