import numpy as np
import pandas as pd
import pytest

import plain
from hdcoint import diagnose, select_rank
from hdcoint.experiments.processes.process import Process
from hdcoint.inference.results import ReliabilityWarning
from hdcoint.panels.volatility import volatility

BREAK = {"volatility": {"model": "break", "ratio": 1 / 3}}


def draw(process, seed=0, n=20, t=400):
    return Process(process, n, t).draw(1, np.random.default_rng(seed)).levels[0]


def relations(rank):
    return {"pi": {"family": "autoregressive", "rho": 0, "rank": rank}}


@pytest.mark.parametrize("rank", [0, 1, 3, 5])
def test_strong_relations_are_counted(rank):
    assert np.mean([select_rank(draw(relations(rank), seed)).rank == rank for seed in range(60)]) >= 0.8


def test_each_step_shrinks_n_and_t():
    x = draw(relations(2))
    result, values = select_rank(x, k=2), plain.procedure_2(x, 2)
    expected = [plain.rescaled(values[j:], 20 - j, 400 - j, 2, 1) for j in range(result.rank + 1)]
    assert result.tests["stat"].tolist() == pytest.approx(expected, abs=1e-7)
    assert result.tests["reject"].tolist() == [True] * result.rank + [False]
    assert result.vectors.shape == (20, result.rank)


def test_vectors_are_labelled_scaled_and_in_the_data_units():
    frame = pd.DataFrame(plain.random_walks(8, 1000), columns=["<b>", *"ABCDEFG"])
    frame["C"] = 4 * frame["<b>"] + np.random.default_rng(1).standard_normal(1001)
    for changed in (frame, -frame, frame.assign(E=frame["E"] / 1e6)):
        result = select_rank(changed)
        vector = result.vectors["relation 1"]
        assert (vector["C"], vector["<b>"], vector["A"]) == (
            1,
            pytest.approx(-4, abs=0.05),
            pytest.approx(0, abs=0.05),
        )
        assert result.relations[0].startswith("relation 1: +1 C -")
    assert "<b>" not in result._repr_html_()
    assert "heuristic" in str(result)


def test_a_variance_break_needs_the_wild_option():
    panels = [draw(relations(2) | BREAK, seed) for seed in range(12)]
    with pytest.warns(ReliabilityWarning, match="Volatility changes"):
        assert np.mean([select_rank(x).rank > 2 for x in panels]) > 0.5
    assert np.mean([select_rank(x, pvalue="wild", reps=39, seed=0).rank == 2 for x in panels]) > 0.7


def test_the_volatility_check_is_calibrated_even_with_heavy_tails():
    rng = np.random.default_rng(0)
    pvalues = np.array([volatility(rng.standard_t(3, (200, 10))).pvalue for _ in range(1000)])
    assert 0.02 < np.mean(pvalues < 0.05) < 0.075


@pytest.mark.parametrize("process", [BREAK, {"volatility": {"model": "garch", "alpha": 0.1, "beta": 0.85}}])
def test_changing_volatility_is_found(process):
    result = diagnose(draw(process), reps=19, seed=0)
    assert result.volatility_changes
    assert result.volatility_ratio > 1.5


@pytest.mark.parametrize(
    ("process", "pattern"),
    [({}, "none"), (relations(1), "persists"), ({"gamma": [0, {"entries": [[1, 1, 0.9]]}]}, "vanishes")],
)
def test_the_scan_tells_a_short_lag_from_cointegration(process, pattern):
    found = [diagnose(draw(process, seed, t=1500), reps=1).lag_pattern for seed in range(15)]
    assert found.count(pattern) >= 10


def test_a_relation_that_loses_its_power_at_once_is_not_called_a_short_lag():
    found = [diagnose(draw(relations(1), seed, 30, 200), reps=1).lag_pattern for seed in range(15)]
    assert "vanishes" not in found
    assert "fades" in found


def test_the_wachter_fit_is_calibrated_and_has_power():
    pvalues = [
        diagnose(draw({}, seed, 10, 100), max_k=1, reps=99, seed=1000 + seed).wachter_pvalue
        for seed in range(150)
    ]
    assert np.mean(pvalues) == pytest.approx(0.5, abs=0.1)
    assert diagnose(draw(relations(2)), reps=199, seed=0).wachter_pvalue > 0.01
    assert "does not fit" in diagnose(draw({"gamma": [0.6]}), reps=199, seed=0).findings["Wachter fit"]
