"""R's stream and BGK's seeded numbers, the inferred readings, and the coupling with the Jacobi ensemble."""

import numpy as np
import pytest

import hdcoint
import plain
from exhibits import factors, kinds, r_stream
from exhibits.inputs import Spectrum
from exhibits.values import Value, published
from papers import coupling, findings, scorecard, scoring, sources
from papers.claims import CLAIMS, common
from pipeline.files import write_json
from shipped import SHIPPED

# What R 4.2.2 prints after set.seed: runif(2), and then from the seed again rnorm(150200)[c(1, 2, 3, 1000, 150200)].
FROM_R = {
    333: (
        [0.467000662814825773, 0.084598145913332701],
        [
            -0.082811640778121615,
            1.934680993109267666,
            -2.051289792454211725,
            0.880079011300697656,
            -1.925899168359816560,
        ],
    ),
    42: (
        [0.91480604349635541, 0.93707541329786181],
        [
            1.37095844714666848,
            -0.56469817139608869,
            0.36312841133733920,
            -0.43321434861111391,
            -1.09261470337797251,
        ],
    ),
}


@pytest.mark.parametrize("seed", FROM_R)
def test_the_stream_is_rs(seed):
    uniforms, normals = FROM_R[seed]
    assert r_stream.RStream(seed).runif(2) == pytest.approx(uniforms, rel=1e-15)
    assert r_stream.RStream(seed).rnorm(150200)[[0, 1, 2, 999, -1]] == pytest.approx(normals, rel=1e-14)


def test_bgks_seeded_numbers_come_out_to_the_last_digit():
    levels = sources.prepare("bgk_example")
    for r, row in enumerate(published("bgk_fig2").values(), start=1):
        assert f"{hdcoint.bykhovskaya_gorin(levels, 2, r).stat:.6f}" == row["published"]
    printed = published("bgk_sp100")
    stat = float(printed["r = 1, statistic"]["published"])
    assert (
        str(r_stream.simulated_pvalue(stat, 92, 521, 1, 333))
        == printed["r = 1, simulated p-value"]["published"]
    )


@pytest.mark.parametrize(
    ("name", "of"),
    [
        ("bg22_table2_inferred", "bg22_table2"),
        ("ow19_table3_inferred", "ow19_table3"),
        ("ow19_table4_inferred", "ow19_table4"),
        ("ow19_fx_inferred", "ow19_fx_tests"),
    ],
)
def test_an_inferred_table_has_the_papers_numbers_and_says_what_it_is(name, of):
    entry = SHIPPED["exhibits"][name]
    assert entry["kind"] in kinds.INFERRED
    assert all(words in entry["caption"] for words in ("inferred", " tried", "Against it"))
    for cell, row in published(name).items():
        assert (row["published"], row["reading"]) == (published(of)[cell]["published"], "inferred")


def test_no_headline_counts_an_inferred_row(tmp_path):
    def scores(**values):
        for name, value in values.items():
            rows = scoring.score_numbers(
                published(name), dict.fromkeys(published(name), Value(value, 1, 10_000, 100))
            )
            write_json(tmp_path / f"{name}.json", {"rows": rows})
        return scorecard.gather(tmp_path / f"{name}.json" for name in values)

    alone = scores(ow19_table4=100)
    both = scores(ow19_table4=100, ow19_table4_inferred=100)
    assert (findings.of_paper(both), findings.in_all(both)) == (
        findings.of_paper(alone),
        findings.in_all(alone),
    )
    inferred = both[both["reading"] == "inferred"]
    assert scorecard.verdict(inferred) == "inferred, and not counted"
    assert scorecard.inferred(both) == "3 of 16 match under an inferred reading"


def test_a_claim_shows_its_statement_its_bound_and_why_it_matches(tmp_path):
    assert all(statement.says.endswith(".") for statements in CLAIMS.values() for statement in statements)
    claims = [scoring.Claim("gap", Value(value, 0.01, 100), "≤", 0.1) for value in (0.09, 0.103, 0.105)]
    write_json(
        tmp_path / "a.json", {"rows": [scoring.score_claim(claim, "§1", "It fits.") for claim in claims]}
    )
    statement, table, _ = scorecard.shown(scorecard.gather([tmp_path / "a.json"]))
    assert statement.text.endswith("§1, in our words: It fits.")
    assert table["verdict"].tolist() == ["match", "match, within the tolerance", "differs"]
    assert table.iloc[0][["the bound", "tolerance"]].tolist() == ["at most 0.1 (ours)", "0.004"]


def test_the_scorecard_has_the_distance_of_a_data_sets_page():
    levels = hdcoint.simulate_panel(
        25, 500, {"pi": {"family": "autoregressive", "rho": 0, "rank": 3}}, seed=0
    )
    spectrum = Spectrum(hdcoint.bykhovskaya_gorin(levels).eigenvalues, 500, 1)
    distance, n, _ = common.bulk_distance(spectrum)
    assert (distance, n) == (pytest.approx(hdcoint.diagnose(levels, reps=99, seed=0).wachter_distance), 22)


def test_ic1_counts_the_factors_of_a_factor_model():
    rng = np.random.default_rng(0)
    differences = rng.standard_normal((300, 3)) @ rng.standard_normal((3, 80)) + rng.standard_normal(
        (300, 80)
    )
    assert factors.ic1(differences, 8) == 3


def test_the_coupling_joins_the_tests_spectrum_to_a_jacobi_one():
    rng = np.random.default_rng(0)
    n, t = 4, 21
    walks = rng.standard_normal((1500, t + 1, n)).cumsum(axis=1)
    of_test, twins = np.transpose([coupling.spectra(levels, rng) for levels in walks], (1, 0, 2))
    np.testing.assert_allclose(of_test[0], plain.procedure_2(walks[0], 1), atol=1e-10)
    jacobi = plain.jacobi(n, n / 2, (t - 2 * n) / 2, 6000, rng)
    assert twins.mean(axis=0) == pytest.approx(jacobi.mean(axis=0), abs=0.012)
    assert np.corrcoef(of_test[:, 0], twins[:, 0])[0, 1] > 0.7  # Without the coupling, it would be 0.
