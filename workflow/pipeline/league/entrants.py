"""The league as experiments: one for each method, so that each has its own jobs, and all with the same draws."""

from dataclasses import replace
from pathlib import Path

from hdcoint.experiments import Spec
from hdcoint.experiments.spec import design
from hdcoint.experiments.spec.design import Datasets, Experiment
from papers.catalogue import DOWNLOADS
from pipeline.cache.digests import ROOT

# The league's name seeds the draws, and names the page and the table.
NAME = "league"
# The ending of the name of a method's experiment that goes without the placebos, because their data is missing.
SIMULATED = "/simulated"
# The keys of a method or a design that only the league reads.
LEAGUE_KEYS = ("most_series", "about")


def held(config: Spec) -> bool:
    """Whether the config has a league. A user's own entry may have the league's name, and then takes its place."""
    if NAME not in config:
        return False
    return not any(NAME in config[part] for part in ("datasets", "experiments", "exhibits"))


def entries(config: Spec, section: str) -> dict[str, Spec]:
    """The league's "methods" or "designs", without those set to null and the placebos of removed shipped data sets."""
    if not held(config):
        return {}
    removed = [name for name in DOWNLOADS if name not in config["datasets"]]
    return {
        name: entry
        for name, entry in config[NAME][section].items()
        if entry is not None and entry.get("placebo") not in removed
    }


def label(config: Spec, method: str) -> str:
    return config[NAME]["methods"][method].get("label") or method


def datasets(config: Spec) -> list[str]:
    return [entry["placebo"] for entry in entries(config, "designs").values() if "placebo" in entry]


def name_of(method: str, placebos: bool = True) -> str:
    """The name of a method's experiment. No experiment of a user's has a slash in its name."""
    return f"{NAME}/{method}" + ("" if placebos else SIMULATED)


def names(config: Spec) -> list[str]:
    return [name_of(method, placebos) for method in entries(config, "methods") for placebos in (True, False)]


def _method_of(name: str) -> str:
    return name.split("/")[1]


def _bare(entry: Spec) -> Spec:
    """The entry as an experiment takes it. The shipped rivals are found from any folder, as a Snakemake module needs."""
    bare = {key: value for key, value in entry.items() if key not in LEAGUE_KEYS}
    is_shipped_rival = str(bare.get("function")).startswith("workflow/rivals/")
    if is_shipped_rival and Path.cwd().resolve() != ROOT:
        bare["function"] = f"{ROOT}/{bare['function']}"
    return bare


def _processes(config: Spec) -> dict[str, Spec]:
    return {title: _bare(entry) for title, entry in entries(config, "designs").items()}


def spec(config: Spec, name: str) -> Spec:
    """The experiment of that name, as a user would write it."""
    league = config[NAME]
    method = _method_of(name)
    processes = _processes(config)
    if name == name_of(method, placebos=False):
        processes = {title: process for title, process in processes.items() if "placebo" not in process}
    return {
        "grid": {"process": processes, "N,T": league["sizes"]},
        "tests": [_bare(league["methods"][method]) | {"label": label(config, method)}],
        "size_adjust": {"process": next(iter(processes))},
        "failures": "count",
        "reps": league["reps"],
    }


def null_of(config: Spec, title: str) -> str:
    """The design that is this one without its Π, if there is one, and otherwise the first design."""
    processes = _processes(config)
    without_pi = {key: value for key, value in processes[title].items() if key != "pi"}
    for other, process in processes.items():
        if other != title and process == without_pi:
            return other
    return next(iter(processes))


def fits(entry: Spec, n: int) -> bool:
    """Whether a method or a design runs with N series."""
    return n <= entry.get("most_series", n)


def _built(config: Spec, method: str, written: Spec, data: Datasets, check: bool) -> Experiment:
    """A method's experiment, on the points of its grid at which both the method and the design run."""
    league = config[NAME]

    def runs_at(point: Spec) -> bool:
        n = point["N"]
        return fits(league["methods"][method], n) and fits(league["designs"][point["process"]], n)

    return design.on_points(NAME, written, runs_at, data, check)


def experiment(config: Spec, name: str, scale: str, data: Datasets) -> Experiment:
    """The experiment of that name, with each design's own null and as many draws as the scale makes."""
    league = config[NAME]
    whole = _built(config, _method_of(name), spec(config, name), data, check=False)
    places = {tuple(test.point.values()): index for index, (_, test) in enumerate(whole.tests)}
    nulls = {}
    for (title, *size), index in places.items():
        # Where a design's own null does not run at this size, the first design stays its null.
        own_null = (null_of(config, title), *size)
        nulls[index] = places.get(own_null, whole.nulls[index])
    reps = league["reps"] if scale == "paper" else min(league["reps"], league["quick_reps"])
    # One method's bad answer on one draw must not stop the others' race.
    cells = [replace(cell, counts_wrong_returns=True) for cell in whole.cells]
    return replace(whole, cells=cells, nulls=nulls, reps=reps)


def check(config: Spec) -> None:
    """Check each design alone, and each method on the first design, as all pairs would be slow to check."""
    methods = entries(config, "methods")
    designs = entries(config, "designs")
    with design.under("league"):
        if not methods or not designs or "placebo" in next(iter(designs.values())):
            raise ValueError("it needs a method, and a first design that is a simulated null")
    for title, entry in designs.items():
        with design.at("league.designs", "league", "designs", title):
            _check_design(config, title, entry, is_first=title == next(iter(designs)))
    for method, entry in methods.items():
        with design.under("league", "methods", method):
            _check_method(config, method, entry)
    for situation, listed in config[NAME].get("situations", {}).items():
        unknown = [title for title in listed or [] if title not in config[NAME]["designs"]]
        if unknown:
            with design.under("league", "situations", situation):
                raise ValueError(f"the league has no design {unknown[0]!r}")


def _check_design(config: Spec, title: str, entry: Spec, is_first: bool) -> None:
    for n, t in config[NAME]["sizes"]:
        with design.at(f"{title}, N = {n}"):
            if not fits(entry, n) and is_first:
                raise ValueError("the first design is the null of the others, so it must run at every size")
            if not fits(entry, n):
                continue
            process = design.source(_bare(entry), n, t, config["datasets"].get)
            if is_first and process.rank:
                raise ValueError("the first design is the null of the others, so it can have no relation")


def _check_method(config: Spec, method: str, entry: Spec) -> None:
    labels = [label(config, other) for other in entries(config, "methods")]
    if labels.count(label(config, method)) > 1:
        raise ValueError("another method has the same label")
    if "level" in entry:
        raise ValueError("all methods race at the level 0.05, so it takes no level")
    if not any(fits(entry, n) for n, _ in config[NAME]["sizes"]):
        raise ValueError("most_series leaves it no size to run at")
    written = spec(config, name_of(method))
    title, process = next(iter(written["grid"]["process"].items()))
    written["grid"]["process"] = {title: process}
    _built(config, method, written, config["datasets"].get, check=True)
