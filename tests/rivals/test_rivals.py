"""The rivals against other people's numbers. `from_r.json` has those of R 4.5.3 on `PANELS`, to 12 digits.

- hdtsa: the rank and least mean autocorrelation, and hdtsa_vector the last column of A, from the "acf" branch of
  HDTSA's `Coint(y)`. It was copied from the source, with R in place of its two C++ matrix products.
- determine_rank: the rank and the largest eigenvalue over μ, from the criterion's lines in Wilms and Croux's
  `determine_rank`, with no short-run part.
- bic, hq: the rank, the lags, and the best score at rank 0 less the best above, from tsDyn 11.0.5.2's
  `rank.select(y, lag.max=3)`. tsdyn_vector is from its `VECM(y[-(1:2), ], lag=1, r=1, estim="ML")`.
- urca: the statistics of urca 1.3.4's `ca.jo(y, type="trace", ecdet="trend", K=2, spec="transitory")`.
"""

import json
from functools import partial
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose
from statsmodels.stats.multitest import multipletests
from statsmodels.tsa.stattools import coint

from rivals.bai_ng import bai_ng, law
from rivals.cavaliere_rahbek_taylor import cavaliere_rahbek_taylor, regress
from rivals.engle_granger import engle_granger, t_ratios
from rivals.information_criterion import information_criterion
from rivals.wilms_croux import wilms_croux
from rivals.zhang_robinson_yao import zhang_robinson_yao

FROM_R = json.loads(Path(__file__).with_name("from_r.json").read_text())
PANELS = {
    "walks": (1, 5, 100, 0, 1, 0),
    "two": (2, 5, 100, 2, 0.3, 0),
    "lagged": (3, 4, 200, 2, 0.5, 0.5),
    "wide": (4, 12, 200, 5, 0.1, 0),
}


def panel(seed, n, t, rank, rho, gamma):
    """Mixtures of `rank` AR(1) series and n − rank random walks, with a drift and a starting level."""
    rng = np.random.default_rng(seed)
    shocks, latent = rng.standard_normal((t + 1, n)), np.zeros((t + 1, n))
    roots = np.where(np.arange(n) < rank, rho, 1)
    for date in range(1, t + 1):
        shocks[date] += gamma * shocks[date - 1]
        latent[date] = roots * latent[date - 1] + shocks[date]
    mixing = np.eye(n) + 0.3 * rng.standard_normal((n, n))
    return latent @ mixing + rng.normal(0, 5, n) + np.arange(t + 1)[:, None] * rng.normal(0, 0.02, n)


@pytest.fixture(params=PANELS)
def case(request):
    return panel(*PANELS[request.param]), FROM_R[request.param]


def test_eigenanalysis_matches_hdtsa(case):
    levels, theirs = case
    found, vector = zhang_robinson_yao(levels, None), np.array(theirs["hdtsa_vector"])
    assert_allclose([found["rank"], found["least_autocorrelation"]], theirs["hdtsa"])
    assert_allclose(found["vectors"][:, -1] / found["vectors"][0, -1], vector / vector[0])


@pytest.mark.parametrize("criterion", ["bic", "hq"])
def test_criteria_match_tsdyn(case, criterion):
    levels, theirs = case
    found = information_criterion(levels, None, criterion, min_lags=1, max_lags=3)
    assert_allclose([found["rank"], found["lags"], found["stat"]], theirs[criterion])
    if found["rank"]:
        assert_allclose(found["vectors"][:, 0] / found["vectors"][0, 0], theirs["tsdyn_vector"])


def test_criteria_can_choose_no_lags():
    found = [information_criterion(panel(*PANELS[name]), None) for name in ("two", "lagged")]
    assert [each["lags"] for each in found] == [0, 1]


def test_rank_selection_matches_determine_rank(case):
    levels, theirs = case
    found = wilms_croux(levels, None, constant=False)
    assert_allclose([found["rank"], found["stat"]], theirs["determine_rank"])


@pytest.mark.parametrize("lags", [0, 1, 3])
def test_pairs_match_statsmodels(case, lags):
    levels, _ = case
    tests = [coint(x, y, trend="ct", maxlag=lags, autolag=None)[:2] for x, y in combinations(levels.T, 2)]
    ratios, pvalues = np.transpose(tests)
    rejected, adjusted, *_ = multipletests(pvalues, method="holm")
    found = engle_granger(levels, None, lags)
    assert_allclose(t_ratios(levels, lags), ratios)
    assert_allclose([found["pvalue"], found["pairs"]], [adjusted.min(), rejected.sum()])


def test_traces_match_urca(case):
    levels, theirs = case
    assert_allclose(regress(levels, 2)[0], theirs["urca"])


@pytest.mark.parametrize(
    ("name", "k", "expected"),
    [
        ("walks", 1, [55.9470488689, 0.95, 0]),
        ("walks", 2, [51.1065536196, 1.0, 0]),
        ("two", 1, [134.588907038, 0.025, 2]),
        ("two", 2, [90.297060956, 0.05, 1]),
        ("lagged", 1, [82.9679252391, 0.025, 1]),
        ("lagged", 2, [93.8767143811, 0.025, 2]),
        ("wide", 1, [786.848976161, 0.025, 5]),
        ("wide", 2, [579.849018102, 0.025, 4]),
    ],
)
def test_bootstrap_matches_the_library(name, k, expected):
    # From hdcoint.johansen(levels, k=k, deterministic="restricted_trend", pvalue="cavaliere_rahbek_taylor", reps=39, seed=0),
    # which draws the same signs. They are stored, as its compiled code takes seconds to load.
    found = cavaliere_rahbek_taylor(panel(*PANELS[name]), np.random.default_rng(0), k, draws=39)
    assert_allclose([found["stat"], found["pvalue"], found["rank"]], expected)


def test_simulated_law_matches_the_table():
    # The 5% points with a trend, as `MQ_test` has them: six from Bai and Ng's Table I, and six of its own.
    table = [21.313, 31.356, 40.180, 48.421, 55.818, 64.393, 74.068, 82.333, 90.896, 98.475, 106.643, 114.876]
    sizes = [np.mean(law(1001, 12, trends) < -point) for trends, point in enumerate(table, 1)]
    assert_allclose(sizes, 0.05, atol=3 * np.sqrt(0.05 * 0.95 / len(law(1001, 12, 1))))


@pytest.mark.parametrize("statistic", ["c", "f"])
def test_mq_counts_plain_trends(statistic):
    assert bai_ng(panel(*PANELS["lagged"]), None, statistic)["rank"] == 2


@pytest.mark.parametrize(
    ("rival", "drift"),
    [
        (zhang_robinson_yao, 0),
        (information_criterion, 0),
        (partial(wilms_croux, k=2), 0),
        (engle_granger, 1),
        (bai_ng, 1),
        (partial(bai_ng, statistic="f"), 1),
        (partial(cavaliere_rahbek_taylor, draws=19), 1),
    ],
)
def test_units_level_and_drift_do_not_matter(rival, drift):
    levels = panel(*PANELS["lagged"])
    moved = 100 * (levels + np.arange(1, 5) * (50 + drift * np.arange(len(levels))[:, None]))
    before, after = (rival(x, np.random.default_rng(0)) for x in (levels, moved))
    for name in before.keys() - {"vectors"}:
        assert_allclose(after[name], before[name])
