import json

import numpy as np
import pytest
from statsmodels.tsa.vector_ar.vecm import coint_johansen

import plain
from hdcoint import johansen
from hdcoint.canonical.regressors import DETERMINISTIC
from hdcoint.inference import corrections
from hdcoint.inference.results import ReliabilityWarning

WALKS = plain.random_walks(4, 150)


@pytest.mark.parametrize("deterministic", DETERMINISTIC)
@pytest.mark.parametrize("k", [1, 3])
def test_statistics_with_seasons_and_exog(deterministic, k):
    exog = np.random.default_rng(1).standard_normal((151, 2))
    dummies = np.eye(4)[np.arange(151) % 4][:, 1:] - 1 / 4
    values = plain.procedure_1(WALKS, k, deterministic, np.hstack([dummies, exog]))
    result, size = johansen(WALKS, k, deterministic, seasons=4, exog=exog), 151 - k
    assert result.eigenvalues == pytest.approx(values, abs=1e-9)
    for j in range(4):
        assert result.trace[j] == pytest.approx(-size * np.log(1 - values[j:]).sum(), abs=1e-6)
        assert result.max_eig[j] == pytest.approx(-size * np.log(1 - values[j]), abs=1e-6)
        assert result.pillai_bartlett[j] == pytest.approx(size * values[j:].sum(), abs=1e-6)
        assert result.hotelling_lawley[j] == pytest.approx(size * (values / (1 - values))[j:].sum(), abs=1e-6)


@pytest.mark.filterwarnings("ignore:Casting complex")
def test_against_statsmodels_at_k_above_one():
    theirs, ours = coint_johansen(WALKS, 0, 2), johansen(WALKS, k=3)
    assert ours.trace == pytest.approx(theirs.lr1)
    assert ours.trace_critical_values[0.05] == pytest.approx(theirs.cvt[:, 1], rel=0.003)


def test_against_urca(real_data):
    coins = real_data("crypto").iloc[:, :6]
    assert johansen(coins, 2, "constant").trace[0] == pytest.approx(114.3264429, abs=1e-6)
    assert johansen(coins, 2, "restricted_trend").trace[0] == pytest.approx(176.3640468, abs=1e-6)


def test_exchange_rates(real_data):
    for name, expected in (("fx_quarterly", (111.18, 742.98)), ("fx_weekly", (212.36, 925.92))):
        result = johansen(real_data(name), 1, "restricted_trend")
        assert (result.max_eig[0], result.trace[0]) == pytest.approx(expected, abs=0.005)


def test_the_factors_that_ow19_apply_to_the_quarterly_data():
    # §6 takes T = 103, the number of differences, even in the paper's own factors.
    for correction, statistic, raw, corrected in [
        ("onatski_wang", "max_eig", 110.89, 99.16),
        ("onatski_wang", "trace", 742.71, 672.08),
        ("johansen_2002", "trace", 742.71, 677.39),
    ]:
        assert raw / corrections.bartlett(correction, statistic, 17 / 103, 103) == pytest.approx(
            corrected, abs=0.015
        )


def test_corrections_divide_the_statistics():
    raw = johansen(WALKS, 2)
    assert johansen(WALKS, 2, correction="reinsel_ahn").trace == pytest.approx(raw.trace * (149 - 8) / 149)
    raw, c = johansen(WALKS, 1, "restricted_trend"), 4 / 150
    result = johansen(WALKS, 1, "restricted_trend", correction="johansen_2005")
    assert raw.trace[0] / result.trace[0] == pytest.approx(
        np.exp(0.523 * c + 0.569 * c**2 + (15.712 * c**2 - 0.238) / 150)
    )
    assert np.isnan([*result.max_eig, *result.max_eig_pvalues]).all()
    assert json.loads(json.dumps(result.to_dict(), allow_nan=False))["max_eig"] == [None] * 4


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"k": 2, "correction": "onatski_wang"}, "k = 1 only"),
        ({"correction": "johansen_2002"}, "restricted_trend"),
        ({"correction": "bartlett"}, "correction must be one of"),
        ({"deterministic": "linear"}, "deterministic must be one of"),
        ({"k": 40}, "largest workable k is 29"),
        ({"seasons": 1}, "seasons must be"),
        ({"exog": np.ones(151)}, "exog column 0 and the constant"),
        ({"exog": np.ones(150)}, "150 rows"),
    ],
)
def test_refusals(options, message):
    with pytest.raises(ValueError, match=message):
        johansen(WALKS, **options)


def test_the_sequential_verdict():
    x = plain.random_walks(4, 600, seed=2)
    x[:, :2] = x[:, 2:] + np.random.default_rng(3).standard_normal((601, 2))
    result = johansen(x, deterministic="restricted_trend")
    assert result.rank == 2
    assert "selects rank 2" in str(result)
    assert not result.warnings


def test_it_warns_when_n_is_large():
    with pytest.warns(ReliabilityWarning, match="over-rejects"):
        assert johansen(plain.random_walks(30, 200)).rank > 0
    with pytest.warns(ReliabilityWarning, match="simulated up to N = 200"):
        johansen(plain.random_walks(201, 900), correction="onatski_wang")
