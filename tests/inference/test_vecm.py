"""Johansen's test with a chosen k and a bootstrap, against statsmodels and against the algorithm written out."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from statsmodels.tsa.api import VAR
from statsmodels.tsa.vector_ar.vecm import VECM

import hdcoint
import plain
from hdcoint.inference import resampling
from hdcoint.inference.johansen import vecm
from hdcoint.inference.results import ReliabilityWarning

CRT = "cavaliere_rahbek_taylor"
PAIR = {"pi": {"family": "pair", "rho": 0.6}, "gamma": [0.3]}


@pytest.mark.parametrize(("ours", "theirs"), [("aic", "aic"), ("bic", "bic"), ("hq", "hqic")])
@given(seed=st.integers(0, 10**6))
def test_the_choice_of_k_is_that_of_statsmodels(ours, theirs, seed):
    levels = hdcoint.simulate_panel(3, 150, {"gamma": [0.2, 0.15, 0.15]}, seed).to_numpy()
    result = hdcoint.johansen(levels, ours)
    assert result.k == VAR(levels).select_order(vecm.most_lags(3, 150)).selected_orders[theirs]
    assert result.trace == pytest.approx(hdcoint.johansen(levels, result.k).trace)


@pytest.mark.parametrize(
    ("deterministic", "code"), [("none", "n"), ("restricted_constant", "ci"), ("restricted_trend", "coli")]
)
def test_the_rank_sequence_is_cavaliere_rahbek_and_taylors(deterministic, code):
    """Their algorithm: fit at rank r, flip the residuals' signs, rebuild the levels date by date, and test r again."""
    levels, k, reps = hdcoint.simulate_panel(3, 90, PAIR, seed=1).to_numpy(), 3, 39
    result, rng = (
        hdcoint.johansen(levels, k, deterministic, pvalue=CRT, reps=reps, seed=5),
        np.random.default_rng(5),
    )
    assert result.trace == pytest.approx(hdcoint.johansen(levels, k, deterministic).trace)
    for rank in range(3):
        # statsmodels cannot fit rank 0 with a restricted term, which then drops out anyway.
        fit = VECM(
            levels, k_ar_diff=k - 1, coint_rank=rank, deterministic=code if rank else code[:-2] or "n"
        ).fit()

        def lagged(x, date, fit=fit):
            return sum(matrix @ x[date - 1 - j] for j, matrix in enumerate(fit.var_rep))

        terms, traces = (
            [levels[date] - lagged(levels, date) - fit.resid[date - k] for date in range(k, 91)],
            [],
        )
        for signs in resampling.signs(reps, 91 - k, rng):
            x = levels.copy()
            for date in range(k, 91):
                x[date] = lagged(x, date) + terms[date - k] + signs[date - k] * fit.resid[date - k]
            traces.append(hdcoint.johansen(x, k, deterministic).trace[rank])
        assert result.trace_pvalues[rank] == (1 + sum(traces >= result.trace[rank])) / (1 + reps)
        assert result.trace_critical_values[0.05][rank] == pytest.approx(np.sort(traces)[-2])
    assert result.rank == np.argmax(result.trace_pvalues > 0.05)
    assert "Cavaliere, Rahbek and Taylor" in str(result)


def test_the_wild_bootstrap_holds_under_a_variance_break_and_finds_a_rank():
    def ranks(process, **options):
        process = process | {"volatility": {"model": "break", "ratio": 0.2}}
        panels = (hdcoint.simulate_panel(4, 200, process, seed) for seed in range(40))
        return np.array(
            [hdcoint.johansen(each, "aic", "restricted_trend", **options).rank for each in panels]
        )

    wild = {"pvalue": "wild", "reps": 19, "seed": 0}
    assert (ranks({}) > 0).mean() > 0.4
    assert (ranks({}, **wild) > 0).mean() < 0.05 + 4 * (0.05 * 0.95 / 40) ** 0.5
    assert (ranks(PAIR, **wild) == 1).mean() > 0.75


def test_an_explosive_model_has_no_pvalue():
    levels = plain.random_walks(2, 300) + np.outer(1.06 ** np.arange(301), [1, 0])
    with pytest.warns(ReliabilityWarning, match="explosive at rank"):
        result = hdcoint.johansen(levels, 2, pvalue=CRT, reps=19)
    assert (result.rank, result.to_dict()["trace_pvalues"][0]) == (0, None)
    assert "nan" not in str(result).lower()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"k": "fpe"}, "one of aic, bic, hq, not 'fpe'"),
        ({"pvalue": "simulated"}, "pvalue must be one of"),
        ({"pvalue": "wild", "correction": "reinsel_ahn"}, "takes no correction"),
        ({"pvalue": "wild", "reps": 0}, "reps must be"),
    ],
)
def test_bad_options_are_named(options, message):
    with pytest.raises(ValueError, match=message):
        hdcoint.johansen(plain.random_walks(3, 100), **options)
