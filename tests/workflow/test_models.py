"""A data set's key ``fit``."""

import json

import numpy as np
import pytest

import hdcoint
from checkout import Checkout
from models import cointegrated
from pipeline.datasets import analyses, models
from pipeline.pages import model_section

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

# The spreads of a, b and c with d are stationary.
LEVELS = cointegrated(rank=3) / [1, 1, 1, 20]


def settings(fit):
    return analyses.settings({"fit": fit, "reps": 39}, seed=0, scale="paper")


def test_the_word_spreads_is_the_hypothesis_that_the_weights_sum_to_zero():
    spreads = [{name: 1, "d": -1} for name in "abc"]
    by_word = models.record(LEVELS, settings({"H": "spreads"}), counted=2)["tests"]["H"]
    by_name = models.record(LEVELS, settings({"H": spreads}), counted=2)["tests"]["H"]
    assert by_word["stat"] == pytest.approx(by_name["stat"])
    assert not by_word["reject"]
    assert models.record(LEVELS * [1, 1, 1, 2], settings({"H": "spreads"}), counted=3)["tests"]["H"]["reject"]


@pytest.mark.parametrize("counted", [0, 4])
def test_a_rank_that_leaves_no_test_is_an_error_only_if_the_config_gives_it(counted):
    asked = {"H": "spreads", "exogenous": "d"}
    found = json.loads(json.dumps(models.record(LEVELS, settings(asked), counted)))
    blocks = model_section.blocks(found, LEVELS, settings(asked))
    assert sum("This test was not run" in getattr(block, "text", "") for block in blocks) == 2
    with pytest.raises(ValueError, match="rank"):
        models.record(LEVELS, settings(asked | {"rank": counted}), counted=1)


def test_a_wrong_name_is_an_error_at_any_rank():
    with pytest.raises(ValueError, match="Unknown series 'dd'"):
        models.record(LEVELS, settings({"exogenous": ["dd"]}), counted=0)
    with pytest.raises(ValueError, match="give one"):
        models.record(LEVELS, settings(True), counted=None)


def test_the_page_has_the_model_and_its_calls_give_the_stored_numbers(tmp_path):
    # A series may be called by a number, and its name may look like HTML.
    levels = LEVELS.set_axis(["<b>a", "b", "2", "10"], axis=1)
    asked = {"rank": 1, "H": [{"<b>a": 1, 10: -1}, {"b": 1, 2: -1}], "exogenous": [10]}
    checkout = Checkout(tmp_path / "home", datasets={"mine": {"path": "a.csv", "reps": 39, "fit": asked}})
    levels.to_csv(checkout.folder / "a.csv")
    checkout.run("results/quick/notebooks/mine.html")

    page = checkout.read("notebooks/mine.html")
    assert "&lt;b&gt;a closes" in page
    assert "Do the given vectors fit?" in page
    assert "The tests ran again" not in page
    stored = json.loads(checkout.read("empirical/mine/analysis.json"))
    *setup, of_vectors, of_exogeneity = model_section.calls(stored["fit"], stored["settings"])
    names = {"hdcoint": hdcoint, "levels": levels}
    exec("\n".join(setup), names)
    np.testing.assert_allclose(names["fit"].alpha["relation 1"], stored["fit"]["alpha"]["relation 1"])
    assert eval(of_vectors, names).pvalue == stored["fit"]["tests"]["H"]["pvalue"]
    assert eval(of_exogeneity, names).pvalue == stored["fit"]["tests"]["exogenous"]["pvalue"]
