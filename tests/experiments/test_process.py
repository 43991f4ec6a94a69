import numpy as np
import pytest
import scipy
from scipy import stats

import hdcoint
import plain
from hdcoint.experiments.engine.simulation import Panels
from hdcoint.experiments.processes import errors, matrices
from hdcoint.experiments.processes.dynamics import Dynamics
from hdcoint.experiments.processes.process import Process
from hdcoint.kernels.box_muller import box_muller

RNG = np.random.default_rng
COUPLED = {"entries": [[i, i % 60 + 1, 0.3] for i in range(1, 61)]}


def dense(spec, n, rng=None):
    left, right = matrices.factors(spec, n, rng)
    return left @ right.T


@pytest.mark.parametrize(
    ("n", "pi", "gammas"),
    [
        (6, 0, []),
        (6, {"family": "autoregressive", "rho": 0.3}, []),
        (6, {"entries": [[1, 1, -0.95]]}, [0]),
        (6, 0, [0.95]),
        (6, {"sum": [-1, {"entries": [[1, 1, 0.5]]}]}, []),
        (6, 0, [0, 0, 0, {"entries": [[1, 1, 0.9]]}]),
        (6, {"family": "column", "value": -0.1}, [{"entries": [[1, 2, 0.95]]}]),
        (6, {"family": "random_rank_one"}, [{"family": "random_symmetric", "lambda": 0.2}, 0.1]),
        (60, {"family": "diagonal", "value": -0.4, "rank": 50}, [COUPLED]),  # solved in several chunks
    ],
)
def test_the_subspace_filter_equals_the_recursion(n, pi, gammas):
    rng = RNG(0)
    built = [matrices.factors(spec, n, rng) for spec in (pi, *gammas)]
    shocks, initial = rng.standard_normal((2, 210, n)), rng.standard_normal((2, len(built), n))
    differences = shocks.copy()
    Dynamics(built[0], built[1:]).add_feedback(differences, initial)
    full = [left @ right.T for left, right in built]
    for i in range(2):
        expected = plain.error_correction(full[0], full[1:], initial[i], shocks[i])
        assert Panels(initial[:, -1:], differences).levels[i] == pytest.approx(expected, abs=1e-9)


def test_named_matrices():
    assert dense({"family": "column", "value": 2, "column": 2}, 2).tolist() == [[0, 2], [0, 2]]
    assert dense({"entries": [[1, 2, 3]]}, 2).tolist() == [[0, 3], [0, 0]]
    assert dense({"family": "autoregressive", "rho": 0.25}, 2).tolist() == [[-0.75, 0], [0, 0]]
    assert not dense({"family": "autoregressive", "rho": 0.25, "rank": 0}, 2).any()
    symmetric = dense({"family": "random_symmetric", "lambda": 0.7}, 5, RNG(0))
    assert np.linalg.eigvalsh(symmetric) == pytest.approx([-0.7, 0, 0, 0, 0])
    for seed in range(10):
        matrix = dense({"family": "random_rank_one"}, 5, RNG(seed))
        assert np.trace(matrix) < 0
        assert np.linalg.norm(matrix, 2) == pytest.approx(1)


@pytest.mark.parametrize(
    ("spec", "law"),
    [
        ({}, stats.norm()),
        ({"law": "student_t", "df": 3}, stats.t(3, scale=3**-0.5)),
        ({"law": "chi2", "df": 1}, stats.chi2(1, loc=-(0.5**0.5), scale=0.5**0.5)),
        ({"law": "chi2", "df": 8}, stats.chi2(8, loc=-2, scale=0.25)),
        ({"law": "uniform"}, stats.uniform(-(3**0.5), 12**0.5)),
        ({"law": "cauchy"}, stats.cauchy()),
    ],
)
def test_error_laws(spec, law):
    assert stats.kstest(errors.shocks(spec, (200_001,), RNG(1)), law.cdf).pvalue > 1e-3


@pytest.mark.parametrize(("law", "kurtosis"), [("three_point", 1.5), ("normal_product", 9), ("gaussian", 3)])
def test_moments_of_error_laws(law, kurtosis):
    draws = errors.shocks({"law": law}, (1_000_000,), RNG(1))
    assert [(draws**power).mean() for power in (1, 2, 4)] == pytest.approx(
        [0, 1, kurtosis], rel=0.04, abs=0.01
    )


def test_the_compiled_normals_against_the_formula():
    ends = [0, 2.0**-53, 0.25, 0.5, 1 - np.sqrt(0.5), 0.75, 1 - 2.0**-53]
    u, v = pairs = np.hstack([RNG(0).random((2, 10_001)), np.reshape(np.meshgrid(ends, ends), (2, -1))])
    expected = np.sqrt(-2 * np.log1p(-u)) * np.exp(2j * np.pi * v)
    box_muller(*pairs)
    assert abs(pairs[0] + 1j * pairs[1] - expected).max() < 2e-14


def test_few_normals_are_those_that_the_compiled_code_would_give(monkeypatch):
    plain = errors.shocks({}, (3, 333), RNG(0))
    monkeypatch.setattr("hdcoint.distributions.normal.FEW", 0)
    assert errors.shocks({}, (3, 333), RNG(0)) == pytest.approx(plain, abs=1e-14)


def test_the_two_halves_of_a_box_muller_pair_are_independent():
    first, second = errors.shocks({}, (2, 200_000), RNG(2))
    table = np.histogram2d(stats.norm.cdf(first), stats.norm.cdf(second), bins=10)[0]
    assert stats.chisquare(table.ravel()).pvalue > 1e-3


def test_drift_start_and_covariance():
    spec = {"drift": [1, 2, 3], "x0": 7, "covariance": {"family": "toeplitz", "rho": 0.5}}
    panels = Process(spec, 3, 50_000).draw(1, RNG(0))
    differences = panels.differences
    assert panels.start.tolist() == [[[7, 7, 7]]]
    assert differences[0].mean(axis=0) == pytest.approx([1, 2, 3], abs=0.02)
    assert np.cov(differences[0].T)[0] == pytest.approx([1, 0.5, 0.25], abs=0.03)
    assert Process({"x0": {"std": 5}}, 100, 2).draw(100, RNG(0)).start.std() == pytest.approx(5, rel=0.03)


def test_volatility_models():
    def draw(spec):
        return Process({"volatility": spec}, 2, 2000).draw(100, RNG(0)).differences

    broken = draw({"model": "break", "at": 0.25, "ratio": 3})
    assert (broken[:, :500].std(), broken[:, 500:].std()) == pytest.approx((1, 3), rel=0.01)
    squares = draw({"model": "garch", "alpha": 0.1, "beta": 0.7, "common": False}) ** 2
    assert squares.mean() == pytest.approx(1, rel=0.02)
    # The first autocorrelation of squares is α(1 − αβ − β²)/(1 − 2αβ − β²).
    assert np.corrcoef(squares[:, 1:].ravel(), squares[:, :-1].ravel())[0, 1] == pytest.approx(
        0.119, abs=0.015
    )
    logs = np.log(abs(draw({"model": "stochastic", "persistence": 0.9, "std": 0.5})))
    assert np.cov(logs[:, 1:, 0].ravel(), logs[:, :-1, 1].ravel())[0, 1] == pytest.approx(0.225, abs=0.02)


def changes(process, n=3, t=100_000):
    return np.diff(hdcoint.simulate_panel(n, t, process, seed=0), axis=0)


def autocorrelations(d, lag=1):
    return (d[lag:] * d[:-lag]).mean(axis=0) / d.var(axis=0)


def test_moving_average_errors():
    d = changes({"ma": [-0.3, 0.5]})
    expected = np.array([-0.3 - 0.15, 0.5, 0]) / 1.34
    assert [autocorrelations(d, lag).mean() for lag in (1, 2, 3)] == pytest.approx(expected, abs=0.01)
    d = changes({"ma": [{"entries": [[1, 2, 0.7]]}]})
    assert d[1:].T @ d[:-1] / len(d) == pytest.approx(dense({"entries": [[1, 2, 0.7]]}, 3), abs=0.02)


@pytest.mark.parametrize("value", [[-0.2, 0.3, 0.8], {"from": -0.2, "to": 0.8}])
def test_a_coefficient_for_each_series(value):
    d = changes({"gamma": [{"family": "diagonal", "value": value}]})
    assert autocorrelations(d) == pytest.approx([-0.2, 0.3, 0.8], abs=0.01)
    assert dense({"family": "autoregressive", "rho": value}, 3).diagonal() == pytest.approx(
        [-1.2, -0.7, -0.2]
    )


def test_factors():
    d = changes({"factors": {"count": 2, "rho": 0.6, "std": 3}}, n=20, t=20_000)
    variances, vectors = np.linalg.eigh(np.cov(d.T))
    assert variances[:-2] == pytest.approx(1, abs=0.1)
    assert variances[-2] > 50
    assert autocorrelations(d @ vectors[:, -2:]) == pytest.approx(0.6, abs=0.03)


def test_time_averaging_has_workings_autocorrelation():
    m = 5
    d = changes({"average": m})
    assert autocorrelations(d) == pytest.approx((m * m - 1) / (2 * (2 * m * m + 1)), abs=0.01)
    assert d.var(axis=0) == pytest.approx((2 * m * m + 1) / (3 * m), rel=0.02)


def test_simulate_panel():
    panel = hdcoint.simulate_panel(2, 5, seed=1)
    assert (panel.shape, list(panel)) == ((6, 2), ["X1", "X2"])
    assert panel.equals(hdcoint.simulate_panel(np.int64(2), 5, {}, np.random.default_rng(1)))
    own = {"function": lambda n, t, rng, value: np.full((t + 1, n), value), "options": {"value": 0.1}}
    assert (hdcoint.simulate_panel(2, 5, own) == 0.1).all(axis=None)
    for process, message in (({"erors": {}}, "Did you mean 'errors'"), ({"gamma": [1.1]}, "explosive")):
        with pytest.raises(ValueError, match=message):
            hdcoint.simulate_panel(2, 5, process)


def test_a_pair_and_a_dense_matrix():
    assert dense({"family": "pair", "rho": 0.75}, 2).tolist() == [[-0.25, 0.25], [0, 0]]
    matrix = dense({"family": "random_dense", "radius": 0.4}, 200, RNG(0))
    assert abs(np.linalg.eigvals(matrix)).max() == pytest.approx(0.4, rel=0.1)


def test_what_is_done_to_the_levels():
    def panel(**process):
        return hdcoint.simulate_panel(4, 2000, process, seed=0).to_numpy()

    walks = panel()
    pattern = panel(seasonal={"period": 7, "std": 2}) - walks
    assert pattern[7:] == pytest.approx(pattern[:-7])
    assert pattern.std() == pytest.approx(2, rel=0.4)
    struck = (panel(outliers={"share": 0.1, "std": 9}) - walks).ravel()
    assert ((struck != 0).mean(), struck[struck != 0].std()) == pytest.approx((0.1, 9), rel=0.1)
    mixing = np.linalg.lstsq(walks, panel(mix=True))[0]
    assert walks @ mixing == pytest.approx(panel(mix=True))
    assert abs(mixing).min() > 0


def test_a_placebo_flips_each_series_in_blocks():
    data = plain.random_walks(6, 400)
    flips = np.diff(hdcoint.simulate_panel(5, 300, {"placebo": data}, seed=0), axis=0)
    flips /= (changes := np.diff(data[:301, :5], axis=0)) - changes.mean(axis=0)
    blocks = flips.round(6).reshape(20, 15, 5)
    assert set(blocks.flat) == {-1, 1}
    assert (blocks == blocks[:, :1]).all()
    assert np.linalg.matrix_rank(blocks[:, 0]) == 5
    for n, source, message in ((7, data, "at most N = 6 and T = 400"), (2, "sp100", "the levels themselves")):
        with pytest.raises(ValueError, match=message):
            hdcoint.simulate_panel(n, 300, {"placebo": source})


@pytest.mark.parametrize(
    ("spec", "rank"),
    [
        ({}, 0),
        ({"pi": {"family": "autoregressive", "rho": 1}}, 0),
        ({"pi": {"family": "autoregressive", "rho": 0.5, "rank": "N-1"}, "mix": True}, 3),
        ({"pi": {"family": "pair", "rho": 0.5}, "gamma": [0.3], "mix": True}, 1),
        ({"pi": {"family": "column", "value": -0.5}}, 1),
        ({"pi": {"family": "random_symmetric", "lambda": 0.5}, "mix": True}, 1),
        ({"pi": {"sum": [-1, {"entries": [[1, 1, 1]]}]}}, 3),
        ({"fractional": {"d": 0.1, "rank": 2}, "gamma": [{"entries": [[1, 4, 0.5]]}], "mix": True}, 2),
    ],
)
def test_the_true_vectors_are_the_stationary_combinations(spec, rank):
    process = Process(spec, 4, 5000)
    panels = process.draw(2, np.random.default_rng(0))
    for draw, levels in enumerate(panels.levels):
        changes = np.diff(levels, axis=0)
        ratios, vectors = scipy.linalg.eigh(np.cov(levels.T), np.cov(changes.T))
        assert process.rank == panels.vectors(draw).shape[1] == (ratios < 10).sum() == rank
        assert not rank or scipy.linalg.subspace_angles(vectors[:, :rank], panels.vectors(draw)).max() < 0.05


@pytest.mark.parametrize(
    "spec", [{"ma": [-1]}, {"pi": {"family": "pair", "rho": 0.5}, "fractional": {"d": 0.2, "rank": 1}}]
)
def test_a_process_does_not_guess_its_rank(spec):
    assert Process(spec, 3, 50).rank is None


def test_fractional_integration_is_the_binomial_filter():
    orders = [0, 0.4, 1, 1.3]
    walks, found = (
        hdcoint.simulate_panel(4, 60, spec, 0).to_numpy() for spec in ({}, {"fractional": {"d": orders}})
    )
    for shocks, levels, d in zip(np.diff(walks, axis=0).T, found.T, orders, strict=True):
        weights = scipy.special.poch(d, np.arange(60)) / scipy.special.factorial(np.arange(60))
        assert levels[1:] == pytest.approx(np.convolve(shocks, weights)[:60], abs=1e-10)


def test_breaks_add_a_step_and_a_kink():
    breaks = {"at": 0.6, "level": [5, 0], "trend": 2}
    walks, broken = (hdcoint.simulate_panel(2, 5, spec, 0) for spec in ({}, {"breaks": breaks}))
    assert (broken - walks).round(9).T.to_numpy().tolist() == [[0, 0, 0, 0, 7, 9], [0, 0, 0, 0, 2, 4]]
