"""The Slurm profile, against a stand-in for Slurm's commands. tests/slurm/run has a real Slurm."""

import os
import re

import pytest

from checkout import SMALL, Checkout

pytest.importorskip("snakemake_executor_plugin_slurm")

PROFILE = ("--profile", "workflow/profiles/slurm")
RATES = "results/quick/experiments/a/rates.csv"


def test_a_refusal_by_sbatch_is_shown_and_not_an_earlier_runs_cause(tmp_path):
    checkout = Checkout(tmp_path / "home", experiments={"a": SMALL})
    checkout.run(RATES)
    (checkout.folder / RATES).unlink()
    for log in checkout.folder.glob("results/quick/logs/**/*.log"):
        log.write_text("\nCause: an earlier failure")

    (commands := tmp_path / "bin").mkdir()
    for name in ("sbatch", "sinfo", "squeue", "sacct", "sacctmgr", "scancel", "scontrol"):
        refusal = "echo 'invalid partition specified' >&2; exit 1" if name == "sbatch" else ""
        (commands / name).write_text(f"#!/bin/sh\n{refusal}\n")
        (commands / name).chmod(0o755)
    checkout.environment["PATH"] = f"{commands}{os.pathsep}{os.environ['PATH']}"
    options = ("--logger", "hdcoint", "--slurm-no-account", "--slurm-init-seconds-before-status-checks", "1")
    shown = checkout.run(RATES, *PROFILE, *options, succeeds=False)
    assert "invalid partition specified" in shown
    assert "an earlier failure" not in shown


def test_a_users_resources_leave_those_of_other_rules(tmp_path):
    checkout = Checkout(tmp_path / "home", datasets={"macro": {"source": "us_macro"}})
    target = "results/quick/empirical/macro/analysis.json"
    planned = checkout.run(target, "-n", *PROFILE, "--set-resources", "analyse:mem_mb=16000")
    resources = dict(re.findall(r"(?s)^(?:rule|checkpoint) (\w+):.*?resources: ([^\n]*)", planned, re.M))
    assert "mem_mb=16000" in resources["analyse"]
    assert "runtime=60" in resources["analyse"]
    assert "mem_mb=2500" in resources["panel"]
