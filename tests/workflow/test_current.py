"""What is current follows from the results alone, and looking at the workflow changes nothing."""

import copy
import fcntl
import os
import re
import shutil
import subprocess
import time
from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest
import yaml

import plain
from checkout import BG, SMALL, Checkout
from pipeline import files, selection
from pipeline.cache import digests, fingerprints, recipes
from pipeline.cache.digests import ROOT
from pipeline.cache.fingerprints import Fingerprint
from pipeline.layout import Layout
from shipped import SHIPPED


def test_old_numbers_never_pass_as_current(tmp_path):
    placebo = {"grid": {"N": 3, "T": 100, "placebo": "macro"}, "tests": BG, "reps": 50}
    checkout = Checkout(
        tmp_path / "home",
        datasets={"macro": {"source": "us_macro"}},
        experiments={"a": SMALL, "placebo": placebo},
        exhibits={
            "t": {
                "kind": "rate_table",
                "experiments": ["a"],
                "rows": ["N"],
                "columns": "test",
                "caption": ".",
            }
        },
    )
    table, rates, other = (
        f"results/quick/{name}"
        for name in ("tables/t.csv", "experiments/a/rates.csv", "experiments/placebo/rates.csv")
    )

    def copy_home(*oldest_first):
        shutil.rmtree(checkout.folder / ".snakemake")
        for age, folder in enumerate(oldest_first):
            for path in checkout.folder.glob(f"results/quick/{folder}/**/*"):
                os.utime(path, (1e9 + age, 1e9 + age))

    checkout.run(table, other)
    first = checkout.read("tables/t.csv")
    # A dry run with other settings leaves no trace.
    assert checkout.planned(table, "--config", "seed=1") == {"collect", "table"}
    assert "Nothing to be done" in checkout.run(table, other)
    copy_home()
    assert "Nothing to be done" in checkout.run(table, other)

    # The table is now older than its draws, though its date says otherwise.
    checkout.run(rates, "--config", "seed=1")
    copy_home("shards", "empirical", "experiments", "tables")
    assert checkout.planned(table, "--config", "seed=1") == {"table"}

    assert "is not current" in checkout.run(table, "--report", "report.html", succeeds=False)

    checkout.run(table, other, "--rerun-triggers", "mtime", "--config", "experiments={placebo: {reps: 20}}")
    assert checkout.read("tables/t.csv") == first
    assert pd.read_csv(checkout.folder / other)["reps"].tolist() == [20]

    # A panel that is remade with the same numbers hides no stale result below it.
    (checkout.folder / "results/quick/empirical/macro/panel.parquet").unlink()
    ran = checkout.run(other, "--config", "experiments={placebo: {reps: 30}}")
    assert "checkpoint panel" in ran
    assert pd.read_csv(checkout.folder / other)["reps"].tolist() == [30]


def test_neither_a_deleted_input_nor_a_future_date_hides_a_change(tmp_path):
    checkout = Checkout(tmp_path / "home", experiments={"a": SMALL})
    draws, rates, table = (
        f"results/quick/experiments/a/{name}" for name in ("draws.npz", "rates.csv", "draws.parquet")
    )
    checkout.run(table)
    checkout.run(rates, "--config", "seed=1")
    (checkout.folder / draws).unlink()
    assert checkout.planned(table, "--config", "seed=1") == {"collect", "write_up"}

    before = checkout.read("experiments/a/rates.csv")
    shutil.rmtree(checkout.folder / ".snakemake")
    for path in checkout.folder.glob("results/**/*"):
        os.utime(path, (time.time() + 3600,) * 2)
    checkout.run(rates, "--config", "seed=2")
    assert checkout.read("experiments/a/rates.csv") != before


def test_a_fresh_clone_plans_several_jobs_of_one_rule(tmp_path):
    checkout = Checkout(tmp_path / "fresh", experiments={"a": SMALL, "b": SMALL})
    assert checkout.planned(*(f"results/paper/experiments/{name}/rates.csv" for name in "ab")) == {
        "simulate",
        "collect",
    }


def test_an_exhibits_recipe_follows_the_code_of_its_ensemble(monkeypatch):
    def recipe():
        return recipes.fingerprint(Layout(SHIPPED, "quick"), "figures.figure", "bg22_fig1").recipe

    before, of_code = recipe(), digests.of_code
    monkeypatch.setattr(
        digests,
        "of_code",
        lambda *names: "edited" if "hdcoint.distributions.ensembles" in names else of_code(*names),
    )
    assert recipe() != before


def test_placebo_shards_are_named_by_the_panels_numbers(tmp_path):
    placebo = {"grid": {"N": 3, "T": 50, "placebo": "mine"}, "tests": BG, "reps": 50}
    checkout = Checkout(
        tmp_path / "home",
        scale="paper",
        datasets={"mine": {"path": "a.csv"}},
        experiments={"placebo": placebo},
    )
    levels, target = (
        pd.DataFrame(plain.random_walks(3, 60)).add_prefix("S"),
        "results/paper/experiments/placebo/rates.csv",
    )
    levels.to_csv(checkout.folder / "a.csv", index=False)
    checkout.run(target)
    simulated = checkout.stamps("results/paper/shards/placebo/*")
    checkout.edit("src/hdcoint/reading/limits.py", "50_000", "50_001")
    assert "checkpoint panel" in checkout.run(target)
    assert checkout.stamps("results/paper/shards/placebo/*") == simulated
    levels[::-1].to_csv(checkout.folder / "a.csv", index=False)
    checkout.run(target)
    assert len(checkout.stamps("results/paper/shards/placebo/*")) == 2 * len(simulated)


@pytest.fixture
def job(tmp_path, monkeypatch):
    """A finished job: its fingerprint, and a function that stamps it."""
    monkeypatch.chdir(tmp_path)
    layout = Layout({"datasets": {"mine": {"path": "mine.csv"}}}, "quick")
    for name in ("mine.csv", *(layout.root / name for name in ("in.csv", "a.ipynb", "a.html"))):
        files.write_text(name, "made")
    fingerprint, at_start = (
        Fingerprint(layout.root, f"job/{tmp_path.name}", "one"),
        fingerprints.sources(layout),
    )
    inputs = [fingerprint.file(renew=True), "results/quick/in.csv"]
    return fingerprint, lambda: fingerprints.stamp(
        layout, inputs, ["results/quick/a.ipynb", "results/quick/a.html"], at_start
    )


def test_a_job_whose_sources_changed_during_the_run_gets_no_stamp(job):
    fingerprint, stamp = job
    assert (fingerprint.current(), stamp(), fingerprint.current()) == (False, True, True)
    os.utime("mine.csv", (0, 0))
    assert (stamp(), fingerprint.current()) == (False, False)


@pytest.mark.parametrize(("edited", "current"), [("a.ipynb", True), ("a.html", False), ("in.csv", False)])
def test_a_stamp_holds_for_one_recipe_and_one_content(job, edited, current):
    fingerprint, stamp = job
    stamp()
    assert not replace(fingerprint, recipe="two").current()
    shutil.copytree("results/quick", "results/paper")
    assert not replace(fingerprint, root=Path("results/paper")).current()
    files.write_text(fingerprint.root / edited, "from another run")
    assert fingerprint.current() == current


@pytest.mark.parametrize(
    ("path", "value", "changed"),
    [
        ("experiments.bg22_size.reps", 7, {"bg22_fig2", "bg22_fig3"}),
        ("ensembles.goe.reps", 7, {"bg22_fig1"}),
        ("exhibits.ow19_panic.reps", 7, {"ow19_panic"}),
        (
            "datasets.us_macro.log",
            False,
            {"robustness_placebos", "us_macro"},
        ),
        ("shard_seconds", 7, set()),
    ],
)
def test_a_setting_reaches_the_recipes_of_all_that_shows_it(path, value, changed):
    def all_recipes(config):
        layout = Layout(config, "paper")
        jobs = {"tables": "tables.table", "figures": "figures.figure"}
        found = {
            name: recipes.fingerprint(layout, jobs[layout.folder(name)], name)
            for name in selection.of_run(layout).exhibits
        }
        return found | {
            name: recipes.fingerprint(layout, "notebooks.notebook", name) for name in config["datasets"]
        }

    before = all_recipes(SHIPPED)
    edited = part = yaml.safe_load(yaml.safe_dump(SHIPPED, sort_keys=False))
    *parents, key = path.split(".")
    for parent in parents:
        part = part[parent]
    part[key] = value
    assert {name for name, recipe in all_recipes(edited).items() if recipe != before[name]} == changed


def test_every_rule_has_a_fingerprint_or_a_digest_in_its_name():
    text = "".join(path.read_text(encoding="utf-8") for path in ROOT.glob("workflow/rules/*.smk"))
    rules = re.findall(r"^(?:rule|checkpoint) (\w+):\n((?: .*\n)+)", text, re.M)
    stamped = r'(?s)fingerprint\("([\w.]+)".*RUN \+ "\1 .* -i {input:q} -o {output:q}'
    bare = {name for name, body in rules if "{digest}" not in body and not re.search(stamped, body)}
    assert bare == {"download", "require_data", "publish"}


def test_looking_changes_nothing_and_no_run_takes_anothers_lock(tmp_path):
    checkout = Checkout(tmp_path / "shared", datasets={"crypto": {"source": "crypto"}})
    (receipt := checkout.folder / "data/raw/receipts/crypto.json").parent.mkdir(parents=True)
    receipt.write_text('{"stamp": null, "error": "answered 404 Not Found"}')
    (checkout.folder / "other.smk").write_text(
        'rule wait:\n input: "data/raw/receipts/crypto.json"\n output: "copy"\n'
        ' shell: "touch begun; until [ -e end ]; do sleep 0.1; done; touch {output}"\n'
    )
    other = checkout.start("--snakefile", "other.smk")

    def files():
        found = checkout.stamps("**/*").items()
        return {
            path: at
            for path, at in found
            if path.is_file()
            and not {"log", "__pycache__", "iocache"} & set(path.parts)
            and "/.snakemake/hdcoint/" not in str(path)
        }

    try:
        while not (checkout.folder / "begun").exists():
            assert other.poll() is None
            time.sleep(0.05)
        before = files()
        assert "download" in checkout.planned()
        for flag in ("--summary", "--list-target-rules"):
            checkout.run(flag)
        assert files() == before
        assert "cannot be locked" in checkout.run(succeeds=False)
    finally:
        (checkout.folder / "end").touch()
    assert other.wait() == 0


def test_only_an_abandoned_lock_of_ours_is_cleared(tmp_path):
    checkout = Checkout(tmp_path / "locks")
    (folder := checkout.folder / ".snakemake/locks").mkdir(parents=True)
    for name, mark in {
        "live": ".snakemake/hdcoint/held\n",
        "dead": ".snakemake/hdcoint/held\n",
        "foreign": "",
    }.items():
        (folder / f"{name}.output.lock").write_text(f"results/a\n{mark}")
    with (folder / "live.output.lock").open() as live:
        fcntl.flock(live, fcntl.LOCK_SH)
        checkout.run("--list-target-rules")
    assert sorted(path.name for path in folder.iterdir()) == ["foreign.output.lock", "live.output.lock"]


def test_the_docs_picture_is_the_rule_graph(tmp_path):
    def edges(text):
        names = dict(re.findall(r"(\w+)\[(\w+)\]", text))
        return {(names.get(a, a), names.get(b, b)) for a, b in re.findall(r"(\w+) -\.?-> (\w+)", text)}

    # The graph ends at a checkpoint, so here the data needs no download, and no experiment has a placebo.
    config = copy.deepcopy(SHIPPED)
    config["notebooks"] = {"mine": {"path": "notebooks/restyled.ipynb", "needs": ["tutorial_size"]}}
    for spec in config["datasets"].values():
        spec["source"] = "us_macro"
    config["experiments"]["verdict_placebos"]["grid"] = {"N": 3, "T": 99}
    del config["exhibits"]["robustness_placebos"]["rows"][0]
    real = edges(Checkout(tmp_path / "fresh", **config).run("--rulegraph", "mermaid-js"))
    drawn = edges((ROOT / "docs/code-map.md").read_text(encoding="utf-8"))
    assert drawn == {edge for edge in real if edge[1] != "all"} | {
        ("download", "panel"),
        ("panel", "simulate"),
    }


def test_config_files_and_the_command_line_are_layers(tmp_path):
    checkout = Checkout(tmp_path / "layers")
    for name, experiment in {"a": SMALL | {"process": {"ma": [0.9]}}, "b": SMALL}.items():
        (checkout.folder / f"{name}.yaml").write_text(yaml.safe_dump({"experiments": {"mine": experiment}}))
    target = "results/quick/experiments/mine/rates.csv"
    checkout.run(target, "--configfile", "a.yaml", "b.yaml", "--config", "experiments={mine: {reps: 100}}")
    (resolved,) = checkout.folder.glob(".snakemake/hdcoint/*.json")
    assert yaml.safe_load(resolved.read_bytes())["config"]["experiments"]["mine"] == SMALL | {"reps": 100}
    assert "there is no file" in checkout.run("-n", "--config", "datasets={a: {path: a.csv}}", succeeds=False)


@pytest.mark.parametrize(("minor", "refused"), [(10, True), (14, False), (15, True)])
def test_make_refuses_a_python_without_wheels_at_once(tmp_path, minor, refused):
    python = tmp_path / "python"
    python.write_text(
        f'#!/bin/sh\n[ "$1" = -c ] || {{ echo installing; exit 1; }}\n'
        f'exec python3 -c "import sys; sys.version_info = (3, {minor}, 0); $2"\n'
    )
    python.chmod(0o755)
    done = subprocess.run(
        ["make", "-f", ROOT / "Makefile", ".install", "PYTHON=./python"],
        cwd=tmp_path,
        capture_output=True,
        text=True,
    )
    assert (f"and this is 3.{minor}" in done.stderr, "installing" in done.stdout) == (refused, not refused)
