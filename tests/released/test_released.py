"""The same seed gives the same draws in every release."""

import json
from pathlib import Path

import pytest

import hdcoint
from hdcoint.experiments.spec import design
from pipeline.simulation import plan
from released import cases
from shipped import SHIPPED

VALUES = json.loads(Path(__file__).with_name("values.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("name", cases.EXPERIMENTS)
def test_rates_and_mean_statistics(name):
    result = hdcoint.run_experiment(cases.EXPERIMENTS[name], name, cases.SEED)
    means = result.draws["stat"].to_numpy().reshape(len(result.rates), -1).mean(axis=1)
    rows = result.rates[["test", "rejection_rate", "se"]].assign(mean=means).to_numpy().tolist()
    for (label, *found), (old_label, *old) in zip(rows, VALUES["experiments"][name], strict=True):
        assert (label, found) == (old_label, pytest.approx(old, rel=1e-8, abs=1e-9))


def test_quick_scale_keeps_its_numbers_of_draws():
    specs = SHIPPED["experiments"]
    for name, reps in VALUES["quick replications"].items():
        assert plan.replications(design.experiment(name, specs[name], check=False), "quick") == reps, name


def test_library_results():
    assert cases.library() == {name: pytest.approx(row, rel=1e-7) for name, row in VALUES["library"].items()}
