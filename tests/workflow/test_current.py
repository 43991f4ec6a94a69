"""What is current follows from the results alone, and looking at the workflow changes nothing."""

import os
import re
import shutil
import subprocess
import sys
import time

import pandas as pd
import pytest
import yaml

from checkout import BG, SMALL, Checkout
from pipeline import files, locks, recipes, stamps
from pipeline.digests import PACKAGES, ROOT
from pipeline.layout import Layout

SHIPPED = yaml.safe_load((ROOT / "config.yaml").read_text(encoding="utf-8"))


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

    # A panel that is remade, or newer, leaves its shards alone and hides no stale result.
    (checkout.folder / "results/quick/stamps/empirical/macro/panel.parquet.json").unlink()
    assert checkout.planned(table, other) == {"panel", "collect"}


def test_a_job_whose_sources_changed_during_the_run_gets_no_stamp(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    config, output = {"datasets": {"mine": {"path": "mine.csv"}}}, "results/quick/a.csv"
    for name in ("config.json", "mine.csv", output):
        files.write_json(name, config)
    command = [sys.executable, "-m", "pipeline.stamps", "config.json", stamps.sources(config), "one", output]
    monkeypatch.setenv("PYTHONPATH", os.pathsep.join(map(str, PACKAGES)))
    for edited in (False, True):
        subprocess.run(command, check=True)
        assert stamps.stale("one", output) == edited
        os.utime("mine.csv", (0, 0))


def test_a_stamp_holds_for_one_recipe_and_one_content(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (folder := tmp_path / "results/quick").mkdir(parents=True)
    outputs = ["results/quick/a.ipynb", "results/quick/a.html"]
    assert not stamps.stale("one", *outputs)
    for output in outputs:
        (tmp_path / output).write_text("made")
    assert stamps.stale("one", *outputs)
    stamps.write("one", *outputs)
    (folder / "a.ipynb").write_text("saved by Jupyter")
    assert (stamps.stale("one", *outputs), stamps.stale("two", *outputs)) == (False, True)
    shutil.copytree(folder, folder.with_name("paper"))
    assert stamps.stale("one", *(output.replace("quick", "paper") for output in outputs))
    (folder / "a.html").write_text("from another run")
    assert stamps.stale("one", *outputs)


@pytest.mark.parametrize(
    ("path", "value", "changed"),
    [
        ("experiments.bg22_size.reps", 7, {"bg22_fig2", "bg22_fig3", "bg22"}),
        ("ensembles.goe.reps", 7, {"bg22_fig1", "bg22"}),
        ("exhibits.ow19_panic.reps", 7, {"ow19_panic", "ow19"}),
        (
            "datasets.us_macro.log",
            False,
            {"robustness_placebos", "robustness", "us_macro"},
        ),
        ("shard_seconds", 7, set()),
    ],
)
def test_a_setting_reaches_the_recipes_of_all_that_shows_it(path, value, changed):
    def all_recipes(config):
        layout = Layout(config, "paper")
        found = {name: recipes.exhibit(layout, name) for name in layout.exhibits()}
        return found | {name: recipes.notebook(layout, name, ()) for name in layout.notebooks(())}

    before = all_recipes(SHIPPED)
    edited = part = yaml.safe_load(yaml.safe_dump(SHIPPED, sort_keys=False))
    *parents, key = path.split(".")
    for parent in parents:
        part = part[parent]
    part[key] = value
    assert {name for name, recipe in all_recipes(edited).items() if recipe != before[name]} == changed


def test_every_rule_has_a_recipe_or_a_digest_in_its_name():
    text = "".join(path.read_text(encoding="utf-8") for path in ROOT.glob("workflow/rules/*.smk"))
    rules = re.findall(r"^(?:rule|checkpoint) (\w+):\n((?: .*\n)+)", text, re.M)
    bare = {name for name, body in rules if "{digest}" not in body and "{STAMP} {params.recipe}" not in body}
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
            if path.is_file() and not {"log", "__pycache__", "iocache"} & set(path.parts)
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
    for name in ("live", "dead", "foreign"):
        (tmp_path / f"{name}.lock").write_text("results/a\n")
    locks.hold([tmp_path / "live.lock"])
    shutil.copy(tmp_path / "live.lock", tmp_path / "dead.lock")
    locks.clear_abandoned(tmp_path)
    assert sorted(path.stem for path in tmp_path.iterdir()) == ["foreign", "live"]


def test_the_docs_picture_is_the_rule_graph_of_a_fresh_clone(tmp_path):
    def edges(text):
        names = dict(re.findall(r"(\w+)\[(\w+)\]", text))
        return {f"{names.get(a, a)} --> {names.get(b, b)}" for a, b in re.findall(r"(\w+) --> (\w+)", text)}

    real = edges(Checkout(tmp_path / "fresh", **SHIPPED).run("--rulegraph", "mermaid-js"))
    page = (ROOT / "docs/code-map.md").read_text(encoding="utf-8")
    assert edges(page) == {edge for edge in real if not edge.endswith(" all")}
    assert {"download --> panel", "notebook --> front_page"} <= real


def test_config_files_and_the_command_line_are_layers(tmp_path):
    checkout = Checkout(tmp_path / "layers")
    for name, experiment in {"a": SMALL | {"process": {"ma": [0.9]}}, "b": SMALL}.items():
        (checkout.folder / f"{name}.yaml").write_text(yaml.safe_dump({"experiments": {"mine": experiment}}))
    target = "results/quick/experiments/mine/rates.csv"
    checkout.run(target, "--configfile", "a.yaml", "b.yaml", "--config", "experiments={mine: {reps: 100}}")
    (resolved,) = checkout.folder.glob(".snakemake/hdcoint/*.json")
    assert yaml.safe_load(resolved.read_bytes())["experiments"]["mine"] == SMALL | {"reps": 100}
    assert "there is no file" in checkout.run("-n", "--config", "datasets={a: {path: a.csv}}", succeeds=False)


@pytest.mark.parametrize(("minor", "refused"), [(10, True), (13, False), (14, True)])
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
