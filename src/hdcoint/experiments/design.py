"""From an experiment as written in the config to the cells that the engine draws."""

import copy
import itertools
from collections.abc import Iterator
from typing import Any

Spec = dict[str, Any]

DEFAULTS: dict[str, Spec] = {
    "bykhovskaya_gorin": {
        "k": 1,
        "r": 1,
        "finite_sample": False,
        "detrend": True,
        "demean": True,
        "pvalue": "asymptotic",
        "reps": 199,
    },
    "johansen": {"k": 1, "deterministic": "constant", "statistic": "trace", "correction": None},
    "white_noise": {"pvalue": "asymptotic"},
    "select_rank": {"k": 1, "pvalue": "asymptotic", "reps": 199},
}


def label(test: Spec) -> str:
    """The test's name in rates.csv: its ``label``, or else its method and what was set."""
    options = ", ".join(f"{key}={value}" for key, value in test.items() if key != "method")
    return test.get("label") or (f"{test['method']}({options})" if options else test["method"])


def resolve(test: Spec, cell: Spec) -> Spec:
    """Fill in the defaults, and the options that depend on the cell."""
    test = {"level": 0.05, **DEFAULTS[test["method"]], **test, "label": label(test)}
    if test.get("k") == "process":
        test["k"] = len(cell["process"].get("gamma", [])) + 1
    if test.get("finite_sample") == "auto":
        test["finite_sample"] = cell["T"] < 6 * cell["N"]  # BG22 §5.1
    return test


def measures_of(test: Spec, n: int) -> dict[str, Spec]:
    """What a resolved test needs of each draw: ``eigenvalues``, and maybe ``reference`` or ``verdict``."""
    method, pvalue, k = test["method"], test.get("pvalue"), test.get("k", 1)
    if method == "johansen":
        own = {"of": "classical", "k": k, "deterministic": test["deterministic"], "top": 1}
        own["totals"] = test["statistic"] == "trace"
    elif method == "white_noise":
        own = {"of": "white_noise", "k": 1, "top": 1, "totals": True}
    elif method == "select_rank":
        own = {"of": "modified", "k": k, "top": n, "totals": False}
    else:
        own = {"of": "modified", "k": k, "top": test["r"], "totals": False}
        if not test["detrend"]:
            own |= {"of": "classical", "deterministic": "constant" if test["demean"] else "none"}
    needs = {"eigenvalues": own}
    if pvalue == "simulated":
        needs["reference"] = own | {"of": "white_noise_reference" if method == "white_noise" else "reference"}
    if pvalue == "wild":
        kind = {"of": "wild_rank"} if method == "select_rank" else {"of": "wild", "r": test["r"]}
        needs["verdict"] = kind | {"k": k, "reps": test["reps"], "level": test["level"]}
    return needs


def measure_name(measure: Spec) -> str:
    """Tests that differ only in how many eigenvalues they read share one measure."""
    return ",".join(f"{key}={value}" for key, value in measure.items() if key not in ("top", "totals"))


def points(experiment: Spec) -> Iterator[tuple[Spec, Spec]]:
    """The grid's points in the order written: the values that name each, and its process."""
    for point in itertools.product(*itertools.starmap(_axis, experiment["grid"].items())):
        settings = [setting for axis in point for setting in axis]
        process = copy.deepcopy(experiment.get("process", {}))
        for name, _, value in sorted(settings, key=lambda setting: setting[0] != "process"):
            if name not in ("N", "T", "T/N"):
                _assign(process, name, copy.deepcopy(value))
        yield {name: shown for name, shown, _ in settings}, process


def cell_at(key: Spec, process: Spec, experiment: Spec) -> Spec:
    if "N" not in key or ("T" in key) == ("T/N" in key):
        raise ValueError("the grid needs N, and one of T and T/N")
    cell = {"key": key, "N": key["N"], "T": key.get("T") or round(key["T/N"] * key["N"]), "process": process}
    return cell | {"measures": _measures(experiment, cell)}


def cells(experiment: Spec) -> list[Spec]:
    return [cell_at(key, process, experiment) for key, process in points(experiment)]


def _axis(names: str, values: Any) -> Iterator[list[tuple[str, Any, Any]]]:
    """For each point of an axis, the (name, value shown, value used) of each of its parameters."""
    if isinstance(values, dict):
        yield from ([(names, shown, value)] for shown, value in values.items())
        return
    parts = [name.strip() for name in names.split(",")]
    for value in values if isinstance(values, list) else [values]:
        row = value if len(parts) > 1 else [value]
        if not isinstance(row, list) or len(row) != len(parts):
            raise ValueError(f"each value of the grid's {names!r} must list {len(parts)} numbers")
        if any(isinstance(item, list | dict) for item in row):
            raise ValueError(
                f"the values of the grid's {names!r} need names: write them as {{name: value, …}}"
            )
        yield [(name, item, item) for name, item in zip(parts, row, strict=True)]


def _assign(process: Spec, path: str, value: Any) -> None:
    """Set a dotted path such as ``errors.df`` or ``gamma.1.value``. Lists count from 1."""
    if path == "process":
        if not isinstance(value, dict):
            raise ValueError("the grid's 'process' must map names to processes")
        process.update(value)
        return
    node: Any = process
    *parents, last = path.removeprefix("process.").split(".")
    try:
        for part in parents:
            node = node[_index(part)] if isinstance(node, list) else node.setdefault(part, {})
        node[_index(last) if isinstance(node, list) else last] = value
    except (AttributeError, IndexError, TypeError, ValueError):
        raise ValueError(f"the grid's {path!r} is not a parameter of the process") from None


def _index(part: str) -> int:
    if int(part) < 1:
        raise IndexError(part)
    return int(part) - 1


def _measures(experiment: Spec, cell: Spec) -> dict[str, Spec]:
    keep = experiment.get("keep", [])
    merged: dict[str, Spec] = {"of=change": {"of": "change"}} if "change" in keep else {}
    for test in experiment["tests"]:
        for role, measure in measures_of(resolve(test, cell), cell["N"]).items():
            known = merged.setdefault(measure_name(measure), measure)
            if role != "verdict":
                own = role == "eigenvalues"
                known["top"] = cell["N"] if own and "spectrum" in keep else max(known["top"], measure["top"])
                known["totals"] = known["totals"] or measure["totals"] or (own and "totals" in keep)
    return merged
