"""The QR path against the papers' formulas, and the Gram path against the QR path."""

from unittest import mock

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import plain
from hdcoint.canonical import gram, qr, regressors
from hdcoint.canonical.qr import Angles


def by_qr(differences, k):
    return np.array([Angles(regressors.modified(draw, k)).eigenvalues for draw in differences])


@given(n=st.integers(1, 8), k=st.integers(1, 4), spare=st.integers(5, 40), seed=st.integers(0, 999))
def test_qr_follows_procedure_2(n, k, spare, seed):
    x = plain.random_walks(n, (k + 1) * n + spare, seed)
    assert by_qr([np.diff(x, axis=0)], k)[0] == pytest.approx(plain.procedure_2(x, k), abs=1e-9)


@pytest.mark.parametrize(("condition", "fast"), [(1, True), (1e3, False), (1e6, False)])
def test_a_large_panel_takes_cholesky_only_if_it_is_well_conditioned(condition, fast):
    rng = np.random.default_rng(0)
    steps, turn = rng.standard_normal((1500, 100)), np.linalg.qr(rng.standard_normal((100, 100)))[0]
    blocks = regressors.modified(steps * np.geomspace(1, condition, 100) @ turn, 1)
    assert (qr._by_cholesky(blocks) is not None) == fast
    expected = plain.procedure_2(np.pad(steps, ((1, 0), (0, 0))).cumsum(axis=0), 1)
    assert Angles(blocks).eigenvalues == pytest.approx(expected, abs=1e-11 + 1e-15 * condition)


def test_large_panels_take_the_in_place_factorisation(monkeypatch):
    monkeypatch.setattr(qr, "MOST_CONDITION", 0)
    x = plain.random_walks(100, 7000)
    assert by_qr([np.diff(x, axis=0)], 2)[0] == pytest.approx(plain.procedure_2(x, 2), abs=1e-9)


@pytest.fixture
def no_fallback(monkeypatch):
    monkeypatch.setattr(gram, "Angles", None)


@pytest.mark.parametrize(("n", "top"), [(1, 1), (5, 5), (12, 2), (13, 3), (31, 1), (40, 4), (40, 40)])
def test_gram_agrees_with_qr_at_every_order(n, top, no_fallback):
    differences = np.random.default_rng(n).standard_normal((3, 6 * n + 20, n)) + 3
    found = gram.modified(differences, dict.fromkeys([1, 2, 4], top))
    assert list(found) == [1, 2, 4]
    for k, values in found.items():
        assert values == pytest.approx(by_qr(differences, k)[:, :top], abs=1e-10)


@pytest.mark.parametrize("deterministic", regressors.DETERMINISTIC)
@pytest.mark.parametrize(("n", "k"), [(3, 1), (12, 2), (30, 3)])
def test_gram_follows_procedure_1(deterministic, n, k, no_fallback):
    x = np.array([plain.random_walks(n, 200, seed) for seed in range(2)])
    expected = np.array([plain.procedure_1(draw, k, deterministic) for draw in x])
    assert gram.general(regressors.classical(x, k, deterministic), n) == pytest.approx(expected, abs=1e-9)


@pytest.mark.parametrize("n", [4, 30])
@pytest.mark.parametrize("gap", [1e-5, 1e-9])
def test_ill_conditioned_draws_fall_back_to_qr(n, gap):
    differences = np.random.default_rng(0).standard_normal((3, 200, n))
    expected = by_qr(differences, 2)
    differences[1, :, 1] = differences[1, :, 0] + gap * differences[1, :, 1]
    assert gram.modified(differences, {2: 2})[2] == pytest.approx(expected[:, :2], abs=1e-14 / gap)


def test_cauchy_errors_and_a_large_drift():
    differences = np.random.default_rng(0).standard_cauchy((20, 150, 30))
    assert gram.modified(differences, {2: 1})[2] == pytest.approx(by_qr(differences, 2)[:, :1], abs=1e-8)
    blocks = regressors.classical(
        plain.random_walks(20, 200)[None] + 1e5 * np.arange(201)[:, None], 1, "constant"
    )
    assert gram.general(blocks, 20)[0] == pytest.approx(Angles([b[0] for b in blocks]).eigenvalues, abs=1e-9)


@given(
    n=st.sampled_from([1, 2, 7, 39, 40, 41, 57]),
    tops=st.dictionaries(st.integers(1, 9), st.sampled_from([1, 1, 2, 99]), min_size=1, max_size=3),
    spare=st.integers(8, 19),
    seed=st.integers(0, 999),
)
def test_gram_agrees_with_qr_for_any_set_of_orders_and_any_length(n, tops, spare, seed):
    differences = np.random.default_rng(seed).standard_normal((1, (max(tops) + 1) * (n + 3) + spare, n)) + 1
    tops = {k: min(top, n) for k, top in tops.items()}
    with mock.patch.object(gram, "Angles", None):
        found = gram.modified(differences, tops)
    for k, top in tops.items():
        assert found[k] == pytest.approx(by_qr(differences, k)[:, :top], abs=1e-9)


def test_long_draws_are_summed_in_parts(no_fallback):
    differences = np.random.default_rng(0).standard_normal((1, 6001, 130))
    for k, values in gram.modified(differences, {1: 1, 5: 1}).items():
        assert values == pytest.approx(by_qr(differences, k)[:, :1], abs=1e-10)


@pytest.mark.parametrize("n", [1, 5, 60])
@pytest.mark.parametrize("gap", [0.1, 1e-4, 1e-7, 0])
def test_the_largest_ratio_is_found_however_close_the_next(n, gap):
    vectors = np.linalg.qr(np.random.default_rng(n).standard_normal((n, n)))[0]
    values = np.append(3, np.linspace(3 - gap, 1, n - 1))
    above = (vectors * values) @ vectors.T
    assert gram.largest_ratio(above[None], np.eye(n)[None]) == pytest.approx(
        3, abs=max(1e-10, 1e-6 * (gap == 1e-7))
    )
