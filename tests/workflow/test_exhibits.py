"""Tables and claims on small experiments, as a user's edits of the config would make them."""

import copy

import numpy as np
import pytest
import yaml

import hdcoint
from exhibits import tables
from exhibits.inputs import Inputs
from papers import records
from papers.claims import CLAIMS
from pipeline.cache.digests import ROOT
from pipeline.config import validation

SHIPPED = yaml.safe_load((ROOT / "config.yaml").read_text(encoding="utf-8"))
LIMITS = {"kind": "limits", "experiments": ["a"], "caption": "."}


def inputs(name, spec, experiments):
    found = [hdcoint.run_experiment(each, progress=False)._outcomes for each in experiments]
    empty = {key: {} for key in ("datasets", "panels", "analyses", "panic_counts")}
    simulated = [outcome for each in found for outcome in each]
    return Inputs(name=name, spec=spec, quick=True, simulated=simulated, airy_sums=np.empty(0), **empty)


def experiment(*keep):
    return {
        "grid": {"N": [60], "T": [600]},
        "tests": [{"method": "bykhovskaya_gorin"}],
        "keep": list(keep),
        "reps": 50,
    }


def test_a_limits_table_is_the_same_from_the_spectrum_as_from_the_totals():
    spectrum, totals = (
        tables.limits(inputs("a", LIMITS, [experiment(keep)]))[0] for keep in ("spectrum", "totals")
    )
    assert spectrum.equals(totals)
    assert spectrum["simulated"].astype(float).tolist() == pytest.approx(
        spectrum["limit"].astype(float).tolist(), rel=0.05
    )


@pytest.mark.parametrize(
    ("spec", "message"),
    [
        (experiment("change"), r"needs keep: \[totals\]"),
        (experiment() | {"tests": [{"method": "white_noise"}]}, "cannot show"),
    ],
)
def test_a_limits_table_is_refused_without_its_numbers(spec, message):
    with pytest.raises(validation.ConfigError, match=message):
        validation.resolve(SHIPPED | {"experiments": {"a": spec}, "exhibits": {"t": LIMITS}})


@pytest.mark.parametrize("error", [KeyError, IndexError, ValueError])
def test_a_coding_error_in_a_claim_is_not_scored(monkeypatch, error):
    def faulty(inputs):
        raise error("a slip")

    monkeypatch.setitem(CLAIMS, "a", ("§1", "limits", faulty))
    with pytest.raises(error, match="a slip"):
        records.record(inputs("a", LIMITS, []), {})


@pytest.mark.parametrize("name", [name for name in CLAIMS if "experiments" in SHIPPED["exhibits"][name]])
@pytest.mark.parametrize("edit", ["fewer cells", "another test"])
def test_claims_survive_an_edited_design(name, edit):
    spec = SHIPPED["exhibits"][name]
    experiments = [copy.deepcopy(SHIPPED["experiments"][used]) | {"reps": 10} for used in spec["experiments"]]
    for each in experiments:
        each["grid"] = {
            axis: values[:1] if isinstance(values, list) else values for axis, values in each["grid"].items()
        }
        if edit == "another test":
            each["tests"] = [*each["tests"], each["tests"][0] | {"label": "mine", "level": 0.1}]
    rows = [
        row for row in records.record(inputs(name, spec, experiments), {})["rows"] if row["kind"] == "claim"
    ]
    assert all(row["verdict"] == "not comparable" for row in rows if "no longer has" in row["cell"])
    if name == "bg22_fig2":
        assert ["no longer has" in row["cell"] for row in rows] == [True]
