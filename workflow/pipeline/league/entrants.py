"""The league as experiments: one for each method, so that each has its own jobs, and all with the same draws."""

from dataclasses import replace
from pathlib import Path

from hdcoint.experiments import Spec
from hdcoint.experiments.spec import design
from hdcoint.experiments.spec.design import Datasets, Experiment
from papers.catalogue import DOWNLOADS
from pipeline.cache.digests import ROOT

# It seeds the draws, and names the page and the table.
NAME = "league"
# Ends the name of a method's experiment that goes without the placebos, because their data is missing.
SIMULATED = "/simulated"


def held(config: Spec) -> bool:
    """A config that is older than the league may use its name, and then takes its place."""
    return NAME in config and not any(
        NAME in config[part] for part in ("datasets", "experiments", "exhibits")
    )


def entries(config: Spec, section: str) -> dict[str, Spec]:
    """Its "methods" or "designs". One goes if it is set to null, and a placebo goes with a shipped data set."""
    found, removed = (
        config[NAME][section] if held(config) else {},
        [name for name in DOWNLOADS if name not in config["datasets"]],
    )
    return {
        name: entry
        for name, entry in found.items()
        if entry is not None and entry.get("placebo") not in removed
    }


def label(config: Spec, method: str) -> str:
    return config[NAME]["methods"][method].get("label") or method


def datasets(config: Spec) -> list[str]:
    return [entry["placebo"] for entry in entries(config, "designs").values() if "placebo" in entry]


def name_of(method: str, placebos: bool = True) -> str:
    """No experiment of a user's has a slash in its name."""
    return f"{NAME}/{method}" + ("" if placebos else SIMULATED)


def names(config: Spec) -> list[str]:
    return [name_of(method, placebos) for method in entries(config, "methods") for placebos in (True, False)]


def _bare(entry: Spec) -> Spec:
    """As an experiment takes it. The shipped rivals are found from any folder, as a module needs."""
    found = {key: value for key, value in entry.items() if key not in ("most_series", "about")}
    if str(found.get("function")).startswith("workflow/rivals/") and Path.cwd().resolve() != ROOT:
        found["function"] = f"{ROOT}/{found['function']}"
    return found


def spec(config: Spec, name: str) -> Spec:
    """The experiment of that name, as a user would write it."""
    method, league = name.split("/")[1], config[NAME]
    designs = {
        title: _bare(entry)
        for title, entry in entries(config, "designs").items()
        if "placebo" not in entry or name == name_of(method)
    }
    return {
        "grid": {"process": designs, "N,T": league["sizes"]},
        "tests": [_bare(league["methods"][method]) | {"label": label(config, method)}],
        "size_adjust": {"process": next(iter(designs))},
        "failures": "count",
        "reps": league["reps"],
    }


def null_of(config: Spec, title: str) -> str:
    """The design that is this one without its Π, if there is one. Otherwise the first."""
    designs = {name: _bare(entry) for name, entry in entries(config, "designs").items()}
    twin = {key: value for key, value in designs[title].items() if key != "pi"}
    return next(
        (name for name, process in designs.items() if name != title and process == twin), next(iter(designs))
    )


def fits(entry: Spec, n: int) -> bool:
    return n <= entry.get("most_series", n)


def _built(config: Spec, name: str, written: Spec, data: Datasets, check: bool) -> Experiment:
    method, designs = config[NAME]["methods"][name.split("/")[1]], config[NAME]["designs"]
    return design.on_points(
        NAME, written, lambda at: fits(method, at["N"]) and fits(designs[at["process"]], at["N"]), data, check
    )


def experiment(config: Spec, name: str, scale: str, data: Datasets) -> Experiment:
    whole, league = _built(config, name, spec(config, name), data, check=False), config[NAME]
    places = {tuple(test.point.values()): index for index, (_, test) in enumerate(whole.tests)}
    nulls = {
        index: places.get((null_of(config, title), *size), whole.nulls[index])
        for (title, *size), index in places.items()
    }
    reps = league["reps"] if scale == "paper" else min(league["reps"], league["quick_reps"])
    return replace(whole, nulls=nulls, reps=reps)


def check(config: Spec) -> None:
    """Each design with one plain test, and each method on the first design, as all pairs would be slow to check."""
    methods, designs = entries(config, "methods"), entries(config, "designs")
    if not methods or not designs or "placebo" in next(iter(designs.values())):
        raise ValueError("league: it needs a method, and a first design that is a simulated null")
    labels, sizes = [label(config, method) for method in methods], config[NAME]["sizes"]
    first = spec(config, name_of(next(iter(methods))))
    with design.at("league.designs"):
        for title, entry in designs.items():
            for n, t in (size for size in sizes if fits(entry, size[0])):
                with design.at(f"{title}, N = {n}"):
                    design.source(_bare(entry), n, t, config["datasets"].get)
    for method, entry in methods.items():
        with design.at(f"league.methods.{method}"):
            if labels.count(label(config, method)) > 1:
                raise ValueError("another method has the same label")
            if "level" in entry:
                raise ValueError("all methods race at the level 0.05, so it takes no level")
            if not any(fits(entry, n) for n, _ in sizes):
                raise ValueError("most_series leaves it no size to run at")
            null = first["size_adjust"]["process"]
            grid = first["grid"] | {"process": {null: _bare(designs[null])}}
            _built(
                config,
                name_of(method),
                spec(config, name_of(method)) | {"grid": grid},
                config["datasets"].get,
                True,
            )
