"""The seeded calls of our own tests whose results `results.json` pins.

A change that is meant to move no number must leave them as they are. After one that corrects a miss or a false alarm,
write them anew, and read the diff: PYTHONPATH=tests python -m pinned.calls
"""

import contextlib
import io
import json
import tempfile
import warnings
from functools import partial
from pathlib import Path

import hdcoint
from hdcoint import cli
from pinned import panels

RESULTS = Path(__file__).with_name("results.json")
REPS = 99
SEED = 3
# Of a table of pairs or baskets, so many of the best rows are pinned.
ROWS = 4


def _function(function, panel, **options):
    found = function(panels.as_frame(panel()), reps=REPS, seed=SEED, **options).to_dict()
    del found["names"]
    found.pop("spreads", None)  # they are the data times the vectors
    for table in found.keys() & {"pairs", "baskets"}:
        found[table] = {name: column[:ROWS] for name, column in found[table].items()}
    return found


def _check(panel, *flags):
    printed = io.StringIO()
    with tempfile.TemporaryDirectory() as folder, contextlib.redirect_stdout(printed):
        path = Path(folder, "panel.csv")
        panels.as_frame(panel()).to_csv(path)
        status = cli.main(["check", str(path), "--json", "--reps", str(REPS), "--seed", str(SEED), *flags])
    assert status == 0
    found = json.loads(printed.getvalue())
    return found | {table: found[table][:ROWS] for table in ("pairs", "baskets")}


def _experiment():
    methods = ("robust_test", "find_relations", "scan_pairs", "scan_baskets")
    spec = {
        "grid": {"N": [5], "T": [120], "pi.rho": [1, 0.3]},
        "process": {"pi": {"family": "pair", "rho": 0.3}, "gamma": [0.3]},
        "tests": [{"method": method, "reps": 39} for method in methods],
        "reps": 4,
    }
    draws = hdcoint.run_experiment(spec, "pinned", SEED, progress=False).draws
    return draws[["stat", "pvalue"]].to_dict("list")


def _calls():
    calls = {f"check, {panel.__name__}": partial(_check, panel) for panel in panels.ALL}
    calls["check --fdr"] = partial(_check, panels.echoes, "--fdr")
    calls["check --deterministic"] = partial(_check, panels.curve, "--deterministic", "constant")
    calls["check --holdout"] = partial(_check, panels.pair_and_basket, "--holdout", "0.3")
    calls["check --holdout, seasons"] = partial(_check, panels.seasons, "--holdout", "0.4")
    for function in (hdcoint.robust_test, hdcoint.find_relations, hdcoint.scan_pairs, hdcoint.scan_baskets):
        for panel in (panels.walks, panels.pair_and_basket, panels.moving_average_in_a_storm):
            calls[f"{function.__name__}, {panel.__name__}"] = partial(_function, function, panel)
    calls["scan_pairs, fdr"] = partial(_function, hdcoint.scan_pairs, panels.wide, control="fdr")
    calls["experiment"] = _experiment
    return calls


CALLS = _calls()

if __name__ == "__main__":
    warnings.simplefilter("ignore")
    lines = [f"{json.dumps(name)}: {json.dumps(call(), ensure_ascii=False)}" for name, call in CALLS.items()]
    RESULTS.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")
