"""Jobs that start from the warm process of `make quick` behave as the others do."""

import shutil

from checkout import SMALL, Checkout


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
