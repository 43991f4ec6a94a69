"""Jobs that start from the warm process of `make quick` behave as the others do."""

import os
import shutil
import subprocess
import sys

from checkout import SMALL, Checkout, warm


def test_the_same_files_and_a_failure_with_its_cause(tmp_path):
    faulty = SMALL | {"tests": [{"function": "mine.py:mine"}]}
    checkout = Checkout(tmp_path / "a b", experiments={"small": SMALL, "faulty": faulty})
    (checkout.folder / "mine.py").write_text("def mine(levels, rng):\n    raise KeyError('no luck')\n")
    target = "experiments/small/summary.csv"
    checkout.run(f"results/quick/{target}", cold=True)
    cold = checkout.read(target)
    shutil.rmtree(checkout.folder / "results")

    output = checkout.run(
        f"results/quick/{target}", "results/quick/experiments/faulty/rates.csv", succeeds=False
    )
    assert checkout.read(target) == cold
    assert "no luck" in output
    (log,) = checkout.folder.glob("results/quick/logs/time_functions/faulty*")
    assert "Cause: " in log.read_text()


def handed_over(folder, body, parent=0):
    (folder / "job.py").write_text(f"from pipeline import warm\nwarm.hand_over('job', {parent})\n{body}\n")
    command, environment = [sys.executable, "-m", "job"], os.environ | {"HDCOINT_WARM": warm()}
    # The output ends only when the fork has ended too.
    return subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True, timeout=60)


def test_each_job_has_a_global_random_state_of_its_own(tmp_path):
    first, second = (handed_over(tmp_path, "import numpy; print(numpy.random.random())") for _ in range(2))
    assert float(first.stdout) != float(second.stdout)


def test_a_job_ends_when_its_parent_is_gone(tmp_path):
    assert handed_over(tmp_path, "import time; time.sleep(120)", parent=-1).returncode == 1


def test_a_crash_leaves_its_traceback(tmp_path):
    done = handed_over(tmp_path, "1 / 0")
    assert (done.returncode, done.stderr.splitlines()[-1]) == (1, "ZeroDivisionError: division by zero")
