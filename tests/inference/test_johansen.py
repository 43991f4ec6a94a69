import json

import numpy as np
import pandas as pd
import pytest
import scipy
from statsmodels.tsa.vector_ar.vecm import VECM, coint_johansen

import plain
from hdcoint import johansen
from hdcoint.canonical.regressors import DETERMINISTIC
from hdcoint.inference.johansen import corrections
from hdcoint.inference.results import ReliabilityWarning
from hdcoint.panels import spacing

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


def related(n=4, t=300):
    x = plain.random_walks(n, t, seed=3) + 20
    x[:, 0] = 2 * x[:, 1] + 7 + np.random.default_rng(1).standard_normal(t + 1)
    return pd.DataFrame(x * 10.0 ** np.arange(n), columns=list("ABCD"))


@pytest.mark.parametrize("k", [2, 3])
@pytest.mark.parametrize(
    ("case", "theirs"),
    [
        ("none", "n"),
        ("restricted_constant", "ci"),
        ("constant", "co"),
        ("restricted_trend", "coli"),
        ("trend", "colo"),
    ],
)
@pytest.mark.parametrize("rank", [1, 2])
def test_vectors_and_loadings_against_statsmodels(k, case, theirs, rank):
    fit = VECM(related().to_numpy(), k_ar_diff=k - 1, coint_rank=rank, deterministic=theirs).fit()
    result = johansen(related(), k, case)
    beta, alpha = result.beta.to_numpy()[:, :rank], result.alpha.to_numpy()[:, :rank]
    assert beta @ np.linalg.inv(beta[:rank]) == pytest.approx(
        np.vstack([fit.beta, fit.det_coef_coint]), rel=1e-5, abs=1e-9
    )
    assert alpha @ beta[:rank].T == pytest.approx(fit.alpha, rel=1e-5, abs=1e-9)
    assert list(result.beta.index) == [*"ABCD", *[case[11:]] * case.startswith("restricted")]


def test_vectors_have_johansens_scale_and_signs_that_survive_order_and_units():
    result = johansen(related(), 2)
    assert abs(result.beta.to_numpy()) == pytest.approx(abs(coint_johansen(related(), 0, 1).evec), rel=1e-5)
    other = johansen(related()[list("CADB")] * [1, 1e3, 1, 1], 2)
    assert other.beta.loc[list("BCD")].to_numpy() == pytest.approx(result.beta.loc[list("BCD")].to_numpy())
    assert other.alpha.loc["A"].to_numpy() == pytest.approx(1e3 * result.alpha.loc["A"].to_numpy())


def test_full_rank_is_explained():
    assert "stationary by itself" in str(johansen(related().diff()[1:])).replace("\n", " ")
    assert "Full rank" not in str(johansen(related()))


def test_exog_that_wanders_is_warned_about():
    walks = plain.random_walks(200, 300, seed=9)

    def warned(exog):
        return any("exog" in text for text in johansen(related(), exog=exog).warnings)

    assert sum(warned(walk) for walk in walks.T[:40]) >= 38
    assert not any(warned(np.append(0, np.diff(walk))) for walk in walks.T[:40])
    assert not warned(1.0 * (np.arange(301) == 99))


def test_slow_seasonal_dummies_are_not_taken_for_exog(monkeypatch):
    monkeypatch.setattr(
        spacing, "seasonal_dummies", lambda places, _: plain.random_walks(1, len(places) - 1, 5)
    )
    exog = pd.DataFrame({"rate": plain.random_walks(1, 150, 6)[:, 0]})
    (warning,) = [text for text in johansen(WALKS, seasons=2, exog=exog).warnings if "stationary" in text]
    assert "stationary: exog rate. " in warning


@pytest.mark.parametrize("pvalue", ["asymptotic", "wild"])
def test_explosive_series_and_those_integrated_twice_are_named(pvalue):
    def doubted(levels):
        found = johansen(levels, 2, pvalue=pvalue, reps=19, seed=0).warnings
        return " ".join(text for text in found if "look explosive, or integrated twice" in text)

    walks = plain.random_walks(3, 200)
    explosive = scipy.signal.lfilter([1], [1, -1.03], np.diff(walks, axis=0), axis=0)
    assert "column 0, column 1 and column 2." in doubted(explosive)
    assert "twice: column 1." in doubted(np.column_stack([walks[:, 0], walks[:, 1].cumsum()]))
    assert not any(doubted(plain.random_walks(3, 200, seed)) for seed in range(20))


def test_a_few_series_are_not_sent_to_the_test_for_many():
    (few,), (many,) = (johansen(plain.random_walks(n, t), 2).warnings for n, t in ((4, 50), (12, 150)))
    assert ('pvalue="wild"' in few, "bykhovskaya_gorin" in few, "bykhovskaya_gorin" in many) == (
        True,
        False,
        True,
    )
