"""Snakemake itself, in a copy of the checkout whose path has spaces, on a small config."""

import hashlib
import json
import os
import shutil
import signal
import time

import numpy as np
import pandas as pd
import pytest

import hdcoint
import loopback
import plain
from checkout import BG, SMALL, Checkout
from papers import catalogue, sources
from pipeline import files, selection
from pipeline.datasets import panels
from pipeline.jobs import finish
from pipeline.layout import Layout
from pipeline.simulation import schedule, shards
from shipped import SHIPPED, resolve


def test_reruns(tmp_path):
    checkout = Checkout(tmp_path / "my checkout", scale="paper", experiments={"first": SMALL})
    target = "results/paper/experiments/first/rates.csv"
    checkout.run(target)
    first = checkout.stamps("results/paper/*/first/*")
    simulated = checkout.stamps("results/paper/shards/first/*")
    rates = checkout.folder / target

    # Adding the documented example, from a second file, reruns no other experiment.
    (checkout.folder / "mine.yaml").write_text(
        "experiments:\n  heavy_tails:\n    grid: {N: [20, 40], T: [300]}\n"
        "    process: {errors: {law: student_t, df: 3}}\n    tests: [{method: bykhovskaya_gorin, k: 2}]\n    reps: 500\n"
    )
    added = "results/paper/experiments/heavy_tails/rates.csv"
    checkout.run(target, added, "--configfile", "mine.yaml")
    table = pd.read_csv(checkout.folder / added)
    assert list(table) == ["N", "T", "test", "reps", "rejection_rate", "se"]
    assert table["rejection_rate"].between(0.03, 0.2).all()
    assert checkout.stamps("results/paper/*/first/*") == first

    plot = rates.with_name("plot.png")
    before = plot.read_bytes()
    checkout.edit("src/hdcoint/plots/theme.py", '"font.size": 9', '"font.size": 11')
    checkout.run(target)
    assert plot.read_bytes() != before
    assert checkout.stamps("results/paper/shards/first/*") == simulated

    # Editing simulation code resimulates, and undoing the edit does not.
    before = rates.read_bytes()
    checkout.edit("src/hdcoint/experiments/engine/simulation.py", "SFC64", "PCG64")
    assert "rule simulate" in checkout.run(target)
    assert rates.read_bytes() != before
    checkout.edit("src/hdcoint/experiments/engine/simulation.py", "PCG64", "SFC64")
    assert "rule simulate" not in checkout.run(target)
    assert rates.read_bytes() == before

    (shard,) = simulated
    shard.write_bytes(shard.read_bytes()[:1000])
    checkout.run(target)
    assert rates.read_bytes() == before
    assert shards.read(shard)[0]["experiment"] == "first"


def test_a_quick_run_collects_a_small_experiment_in_one_job_that_can_be_forced(tmp_path):
    own = SMALL | {"tests": [{"function": "mine.py:mine"}]}
    large = SMALL | {"grid": {"N": 300, "T": 3000}, "quick_reps": 600}
    config = {"experiments": {"small": SMALL, "own": own, "large": large}}
    checkout = Checkout(tmp_path / "quick", experiments={"small": SMALL})
    layout = Layout(config | {"shard_seconds": 60}, "quick")
    assert [schedule.has_own_jobs(layout, name) for name in config["experiments"]] == [False, True, True]

    target = "results/quick/experiments/small/rates.csv"
    assert "rule simulate" not in checkout.run(target)
    before = checkout.stamps("results/quick/shards/small/*")
    checkout.run(target, "--forceall")
    after = checkout.stamps("results/quick/shards/small/*")
    assert [after[shard] > written for shard, written in before.items()] == [True]


def test_a_killed_run_resumes_and_cores_do_not_matter(tmp_path):
    config = {
        "experiments": {"long": {"grid": {"N": [30], "T": [300]}, "tests": BG, "reps": 12_000}},
        "shard_seconds": 1.5,
    }
    calm, killed = (Checkout(tmp_path / name, **config) for name in ("one core", "two cores"))
    target = "results/paper/experiments/long/rates.csv"
    calm.run(target, cores=1)

    process = killed.start(target)
    while len(killed.stamps("results/paper/logs/simulate/*")) < 2:  # the second shard has begun
        assert process.poll() is None
        time.sleep(0.02)
    os.killpg(process.pid, signal.SIGKILL)
    process.wait()
    done = killed.stamps("results/paper/shards/long/[!.]*")
    assert 0 < len(done) < len(calm.stamps("results/paper/shards/long/*"))

    killed.run(target)
    assert done.items() <= killed.stamps("results/paper/shards/long/*").items()
    assert (killed.folder / target).read_bytes() == (calm.folder / target).read_bytes()
    arrays = [
        shards.read(each.folder / "results/paper/experiments/long/draws.npz")[1] for each in (calm, killed)
    ]
    np.testing.assert_equal(*arrays)


def test_a_bad_config_stops_before_any_job(tmp_path):
    checkout = Checkout(
        tmp_path / "a b", experiments={"good": SMALL, "bad": SMALL | {"grid": {"N": [30], "T": [60]}}}
    )
    output = checkout.run(succeeds=False)
    assert "experiments.bad: cell N = 30, T = 60" in output
    assert "Traceback" not in output
    assert not (checkout.folder / "results").exists()


@pytest.fixture
def prices():
    x = plain.random_walks(4, 200)
    x[:, 0] = x[:, 1] + np.random.default_rng(1).standard_normal(201)
    return pd.DataFrame(
        np.exp(x / 50), pd.date_range("2020", periods=201, name="date"), ["<b>", "A&B_1", "=X", "$a$"]
    )


def test_no_network_and_then_the_data_arrives(tmp_path, prices):
    awkward = "it's $(my) {prices}.csv"
    checkout = Checkout(
        tmp_path / "off line",
        datasets={
            "crypto": {"source": "crypto", "log": True, "notebook": False},
            "mine": {"path": awkward, "log": True, "k": [1, 2], "reps": 39},
        },
        experiments={"crypto": {"grid": {"N": 4, "T": 200, "placebo": "crypto"}, "tests": BG, "reps": 20}},
        exhibits={name: SHIPPED["exhibits"][name] for name in ("bg25_fig11", "ow19_fig1")},
    )
    prices.to_csv(checkout.folder / awkward)
    body = prices.to_csv().encode()
    checkout.edit(
        "workflow/papers/catalogue.py", catalogue.DOWNLOADS["crypto"].sha256, hashlib.sha256(body).hexdigest()
    )
    # A kernel that the user registered must not be picked up.
    kernel = tmp_path / "jupyter/kernels/python3/kernel.json"
    kernel.parent.mkdir(parents=True)
    kernel.write_text(json.dumps({"argv": ["false"], "display_name": "broken", "language": "python"}))
    checkout.environment["JUPYTER_DATA_DIR"] = str(tmp_path / "jupyter")

    *_, advice, last_line = checkout.run().splitlines()
    assert last_line == "Open results/quick/index.html"
    for text in (advice, checkout.read("index.html"), checkout.read("notebooks/bg25.html")):
        assert "crypto is missing" in text
        assert "data/raw/price.csv" in text
    assert "could not be reached" in (checkout.folder / "results/logs/download/crypto.log").read_text()
    assert not checkout.stamps("results/quick/*/bg25_fig11*")
    assert not checkout.stamps("results/quick/experiments/crypto/*")
    assert "ow19_fig1" in checkout.read("scorecard.csv")
    assert pd.read_csv(checkout.folder / "results/quick/empirical/mine/tests.csv")["k"].tolist() == [1, 2]
    assert "'=X" in checkout.read("empirical/mine/vectors.csv")
    page = checkout.read("notebooks/mine.html")
    assert "&lt;b&gt;" in page
    assert "<b>" not in page
    assert "Quick run" in page
    assert str(tmp_path) not in checkout.read("notebooks/mine.ipynb")
    assert (
        "crypto is missing" in checkout.run("--config", "require_data=true", succeeds=False).splitlines()[-1]
    )

    with loopback.serving(body, checkout.port):
        checkout.run("--config", "require_data=true")
    assert (
        "missing"
        not in checkout.read("index.html") + checkout.read("notebooks/bg25.html").partition("bg25_fig1 ")[0]
    )
    assert checkout.stamps("results/quick/figures/bg25_fig11.pdf")
    assert checkout.stamps("results/quick/experiments/crypto/rates.csv")
    again = checkout.run()
    assert "Nothing to be done" in again
    assert again.splitlines()[-1] == "Open results/quick/index.html"

    # An added experiment gets its jobs and its page, and of the others only the front page runs again.
    (checkout.folder / "added.yaml").write_text(json.dumps({"experiments": {"added": SMALL}}))
    planned = checkout.planned("--configfile", "added.yaml")
    assert planned == {"collect", "write_up", "experiment_notebook", "front_page", "all"}

    checkout.run("--report", "report.html")
    report = (checkout.folder / "report.html").read_text(encoding="utf-8")
    for name in ("bg25_fig11.png", "rates.csv", "tests.csv", "mine.html", "scorecard.csv", "Three Bartlett"):
        assert name in report

    (checkout.folder / "data/raw/price.csv").touch()
    checkout.edit("config.yaml", "caption: Three", "caption: 3")
    assert checkout.planned(
        "results/quick/figures/bg25_fig11.pdf", "results/quick/figures/ow19_fig1.pdf"
    ) == {"figure"}
    checkout.edit("config.yaml", "caption: 3", "caption: Three")
    (checkout.folder / "data/raw/price.csv").write_bytes(body[:-20])
    assert "Wrong checksum" in checkout.run(succeeds=False)

    # As when the results are copied home from a cluster, to a machine that has no data and no network.
    for folder in (".snakemake", "data/raw"):
        shutil.rmtree(checkout.folder / folder)
    assert "Nothing to be done" in checkout.run()


def test_publish_replaces_the_snapshot_and_an_edit_of_the_library_outdates_its_notebooks(tmp_path):
    checkout = Checkout(tmp_path / "checkout", exhibits={"ow19_fig1": SHIPPED["exhibits"]["ow19_fig1"]})
    (snapshot := checkout.folder / "results/published").mkdir(parents=True)
    (snapshot / "old.csv").touch()
    checkout.run("publish")
    names = {path.relative_to(snapshot).as_posix() for path in snapshot.rglob("*.*")}
    assert {"index.html", "scorecard.csv", "figures/ow19_fig1.png", "notebooks/ow19.ipynb"} < names
    assert not [name for name in names if name.startswith(("old", "stamps", "logs"))]
    readme = (snapshot / "README.md").read_text(encoding="utf-8")
    assert "\n- **OW19.** 1 of 1 scored exhibits reproduce" in readme
    assert readme.endswith("](notebooks/ow19.ipynb)\n")

    checkout.edit("src/hdcoint/inference/white_noise.py", "White-noise test", "Test of white noise")
    shutil.rmtree(checkout.folder / ".snakemake")
    assert checkout.planned("results/paper/notebooks/ow19.html") == {"notebook"}


def test_the_snapshot_has_a_data_sets_analysis_and_no_copy_of_its_data(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("pipeline.pages.front_page.readme", lambda *arguments: "")
    exhibits = {"levels": {"kind": "series", "datasets": ["macro"], "caption": "."}}
    layout = Layout(resolve({"datasets": {"macro": {"source": "us_macro"}}, "exhibits": exhibits}), "paper")
    made = layout.front_files() + selection.files(layout, selection.of_run(layout))
    for file in (*made, layout.panel("macro")):
        files.write_text(file, "1,2,3")
    files.write_json(layout.analysis("macro"), {"names": ["é"], "rank": 1})

    finish.publish(layout)
    snapshot = tmp_path / "results/published"
    assert files.read_json(snapshot / "empirical/macro/analysis.json") == {"names": ["é"], "rank": 1}
    assert (snapshot / "empirical/macro/pairs.csv").read_text() == "1,2,3"
    assert (snapshot / "figures/levels.csv").read_text() == finish.WITHHELD
    assert list(snapshot.rglob("panel*")) == []


OWN = """
import numpy as np

def draw(n, t, rng, theta):
    with open("calls", "a") as calls:
        calls.write(".")
    shocks = rng.standard_normal((t + 2, n))
    return (shocks[1:] + theta * shocks[:-1]).cumsum(axis=0)

def my_test(levels, rng, bandwidth):
    return rng.random() ** bandwidth
"""


def test_own_functions_and_only(tmp_path, monkeypatch):
    mine = {
        "grid": {"N": [4], "T": [50], "options.theta": [0, 0.5], "test.bandwidth": [1, 4]},
        "process": {"function": "my code.py:draw"},
        "tests": [{"function": "my code.py:my_test", "label": "<b>$a$"}, *BG],
        "size_adjust": {"options.theta": 0},
        "latex": {
            "booktabs": True,
            "labels": {"bykhovskaya_gorin": r"$\lambda_1$"},
            "measures": ["rejection_rate"],
        },
        "reps": 120,
    }
    checkout = Checkout(
        tmp_path / "own",
        scale="paper",
        experiments={"mine": mine, "other": SMALL},
        datasets={"crypto": {"source": "crypto"}},
    )
    (checkout.folder / "my code.py").write_text(OWN)
    results, other = checkout.folder / "results/paper", "results/paper/experiments/other/rates.csv"
    assert checkout.run("--config", "only=mine").splitlines()[-1] == "Open results/paper/index.html"
    assert [path.name for path in results.glob("experiments/*")] == ["mine"]
    assert not (checkout.folder / "data/raw").exists()
    front, page = (
        (results / name).read_text(encoding="utf-8")
        for name in ("index.html", "experiments/mine/notebook.html")
    )
    assert "experiments/mine/notebook.html" in front
    assert "experiments/other" not in front
    assert "Experiments: other." in front  # It has not run.
    assert all(
        text in page
        for text in (
            "function: ",
            "my code.py:draw",
            "options.theta: [0, 0.5]",
            "read_parquet",
            "&lt;b&gt;$a$",
        )
    )
    assert "<b>" not in page

    monkeypatch.chdir(checkout.folder)
    result = hdcoint.run_experiment(mine)
    pd.testing.assert_frame_equal(result.rates, pd.read_csv(results / "experiments/mine/rates.csv"))
    pd.testing.assert_frame_equal(result.draws, pd.read_parquet(results / "experiments/mine/draws.parquet"))
    pd.testing.assert_frame_equal(result.summary, pd.read_csv(results / "experiments/mine/summary.csv"))
    tex = (results / "experiments/mine/table.tex").read_text(encoding="utf-8")
    assert r"$<$b$>$\$a\$ & $\lambda_1$ \\ \midrule" in tex
    rate, se = 100 * result.rates.loc[0, ["rejection_rate", "se"]]
    assert rf"${rate:.1f}$ {{\scriptsize({se:.1f})}}" in tex
    assert "Size-adjusted" not in tex

    target, calls = "results/paper/experiments/mine/rates.csv", checkout.folder / "calls"
    calls.unlink()
    checkout.edit("config.yaml", "reps: 120", "reps: 150")
    checkout.run(target, other)
    assert calls.read_text() == "." * 2 * 30
    pd.testing.assert_frame_equal(hdcoint.run_experiment(mine | {"reps": 150}).rates, pd.read_csv(target))
    untouched = checkout.stamps("results/paper/*/other/*")
    checkout.edit("my code.py", "** bandwidth", "* 0")
    checkout.run(target, other)
    assert pd.read_csv(target)["rejection_rate"][::2].tolist() == [1] * 4
    assert checkout.stamps("results/paper/*/other/*") == untouched

    checkout.edit("my code.py", "* 0", "* [][bandwidth]")
    output = checkout.run(target, succeeds=False)
    for text in ("my code.py:my_test raised IndexError", "cell N = 4, T = 50", "[][bandwidth]"):
        assert text in output.partition("Error in rule")[0]
    assert "cannot run with 'only'" in checkout.run("publish", "--config", "only=mine", succeeds=False)


def test_a_folder_is_a_data_set_and_its_refusal_speaks_of_the_config(tmp_path):
    checkout = Checkout(tmp_path / "checkout", datasets={"mine": {"path": "prices"}})
    levels = pd.DataFrame(
        plain.random_walks(3, 60), pd.date_range("2020", periods=61, name="date"), list("ABC")
    )
    (folder := checkout.folder / "prices").mkdir()
    for name, series in levels.items():
        series.to_csv(folder / f"{name}.csv")
    target = "results/quick/empirical/mine/panel.parquet"
    checkout.run(target)
    assert pd.read_parquet(checkout.folder / target).shape == (61, 3)
    levels["C"][5:].to_csv(folder / "C.csv")
    assert 'gaps: "trim"' in checkout.run(target, succeeds=False)


def test_a_part_of_a_shipped_source():
    part = {"source": "us_macro", "start": 1990, "end": "1999-06", "columns": ["realgdp", "m1"], "log": True}
    levels = panels.read(Layout(resolve({"datasets": {"part": part}}), "quick"), "part")
    expected = np.log(sources.prepare("us_macro").loc["1990":"1999-06", part["columns"]])
    assert levels.to_numpy().tolist() == expected.to_numpy().tolist()
