"""What a run prints, and the workflow as a module of another."""

import os
import pty
import re
import subprocess
import termios
from contextlib import suppress

import pandas as pd

import hdcoint
from checkout import BG, SMALL, SNAKEMAKE, Checkout
from pipeline.cache.digests import ROOT

QUIET = ("--logger", "hdcoint")
OPEN = "Open results/quick/index.html"


def on_a_terminal(checkout, *arguments):
    ours, theirs = pty.openpty()
    termios.tcsetwinsize(theirs, (24, 100))
    command, output = [*SNAKEMAKE, *arguments, "--cores", "2"], b""
    with subprocess.Popen(
        command, cwd=checkout.folder, env=checkout.environment, stdout=theirs, stderr=theirs
    ):
        os.close(theirs)
        with suppress(OSError):
            while chunk := os.read(ours, 4096):
                output += chunk
    os.close(ours)
    return output.decode()


def test_a_quiet_run_has_a_bar_on_a_terminal_and_a_few_lines_in_a_log(tmp_path):
    assert " ".join(QUIET) in (ROOT / "Makefile").read_text()
    checkout = Checkout(tmp_path / "quiet", experiments={"a": SMALL})
    lines = checkout.run(*QUIET).splitlines()
    assert (len(lines) <= 8, lines[-2:]) == (True, ["5 of 5 jobs done", OPEN])
    (checkout.folder / "results/quick/index.html").unlink()
    shown = on_a_terminal(checkout, *QUIET)
    shares = list(map(int, re.findall(r"(\d+)%\|", shown)))
    assert (shares == sorted(shares), shares[0] < 100, shares[-1]) == (True, True, 100)
    assert shown.splitlines()[-1] == OPEN
    assert shown.count("\n") == 3


def test_a_failed_job_shows_its_cause_and_its_log_first(tmp_path):
    checkout = Checkout(tmp_path / "failing", experiments={"a": SMALL}, shard_seconds=0.01)
    checkout.edit(
        "workflow/pipeline/jobs/simulations.py",
        "    shards.write(output, *",
        '    int("x")\n    shards.write(output, *',
    )
    _, cause, log, summary = checkout.run(*QUIET, succeeds=False).splitlines()
    assert cause == "Error: invalid literal for int() with base 10: 'x'"
    assert summary.startswith("Failed jobs: ")
    text = (checkout.folder / log.removeprefix("Log: ")).read_text()
    assert ("Traceback" in text, 'int("x")' in text) == (True, True)
    plain = checkout.run(succeeds=False)
    assert plain.index(f"{cause}\nLog: ") < plain.index("Error in rule")
    assert "Open " not in plain


PARENT = """
module plain:
    snakefile: "../hdcoint/Snakefile"
    config: {"only": ["a"]}

use rule * from plain as plain_*

module prefixed:
    snakefile: "../hdcoint/Snakefile"
    config: {"only": ["b", "crypto"], "experiments": {"b": PLACEBO}}
    prefix: "sub"

use rule * from prefixed as prefixed_*

rule mine:
    default_target: True
    input: "results/quick/experiments/a/rates.csv", "sub/results/quick/index.html"
    output: "mine.csv"
    shell: "cp {input[0]} {output}"
"""


def test_the_workflow_is_a_module_with_and_without_a_prefix(tmp_path):
    datasets = {"crypto": {"source": "crypto"}, "macro": {"source": "us_macro"}}
    checkout = Checkout(tmp_path / "hdcoint", datasets=datasets, experiments={"a": SMALL})
    placebo = {"grid": {"N": 3, "T": 100, "placebo": "macro"}, "tests": BG, "reps": 50}
    (parent := tmp_path / "parent").mkdir()
    (parent / "Snakefile").write_text(PARENT.replace("PLACEBO", str(placebo)))
    checkout.folder = parent
    assert "crypto is missing" in checkout.run()
    pd.testing.assert_frame_equal(pd.read_csv(parent / "mine.csv"), hdcoint.run_experiment(SMALL, "a").rates)
    names = {path.name for path in parent.iterdir()}
    assert names == {".snakemake", "Snakefile", "mine.csv", "data", "results", "sub"}
    assert [path for path in parent.glob("results/**/*") if path.stem in ("b", "macro")] == []
    assert "Nothing to be done" in checkout.run("sub/results/quick/experiments/b/notebook.html")


def test_a_killed_job_is_reported_before_the_run_goes_on(tmp_path):
    checkout = Checkout(tmp_path / "killed", experiments={"a": SMALL})
    rules = (
        'rule killed:\n priority: 9\n output: "killed"\n shell: "kill -9 $$"\n'
        'rule later:\n output: "later"\n shell: "sleep 2; echo the later job >&2; touch later"\n'
    )
    with (checkout.folder / "Snakefile").open("a") as snakefile:
        snakefile.write(rules)
    shown = checkout.run("killed", "later", *QUIET, cores=1, succeeds=False)
    assert shown.index("Error in rule killed") < shown.index("the later job")
