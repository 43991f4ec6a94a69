"""Check the config before any job starts, and name what is wrong."""

import json
import re
from collections.abc import Callable
from difflib import get_close_matches
from pathlib import Path

from exhibits import kinds
from hdcoint.experiments import Spec
from hdcoint.experiments.engine.method import SpectralMethod
from hdcoint.experiments.spec import design, schema
from hdcoint.experiments.spec.design import Experiment
from hdcoint.text import unknown
from pipeline.cache.digests import ROOT
from pipeline.league import entrants

SCHEMA = ROOT / "workflow/config.schema.yaml"
# The reading options that take a part of a shipped source.
PARTS = ("start", "end", "frequency", "columns", "exclude")
# The notebooks that show exhibits or the league, with their names in the navigation. Every other notebook belongs to a data set.
NOTEBOOKS = {
    "tutorial": "Tutorial",
    "bg22": "BG22",
    "bg25": "BG25",
    "ow19": "OW19",
    "bgk": "BGK",
    "robustness": "Robustness",
    "league": "League",
}


class ConfigError(ValueError):
    pass


def resolve(raw: Spec) -> Spec:
    """The config as plain JSON data, checked."""
    try:
        return _checked(schema.as_written(json.loads(json.dumps(raw, default=str))))
    except ValueError as error:
        raise ConfigError(f"Invalid config: {_misspelt_entry(str(error), raw) or error}") from None


def _misspelt_entry(message: str, raw: Spec) -> str | None:
    """An entry that lacks a key, and has nearly the name of another, was probably meant to change that one."""
    found = re.fullmatch(
        r"(experiment|dataset|ensemble|exhibit)s\.(.+): ('\w+') is a required property", message
    )
    if not found:
        return None
    what, name, key = found.groups()
    names = list(map(str, raw[f"{what}s"]))
    close = name in names and get_close_matches(name, [other for other in names if other != name], 1)
    return (
        f"{what}s.{name}: a new {what} needs {key}. Did you mean to change {close[0]!r}?" if close else None
    )


def check_paths(paths: dict[str, Path]) -> None:
    """``paths`` has the files of the user's that the run reads, by data set."""
    for name, path in paths.items():
        if not path.exists():
            close = get_close_matches(str(path), list(map(str, path.parent.glob("*"))), 1)
            hint = f"Did you mean {close[0]!r}?" if close else "A relative path starts where Snakemake runs."
            raise ConfigError(
                f"Invalid config: datasets.{name}.path: there is no file or folder {str(path)!r}. {hint}"
            )


def _checked(config: Spec) -> Spec:
    config = dict(sorted(config.items()))  # --config moves a key to the front, which changes nothing
    # On the command line, require_data=true and only=a,b arrive as text.
    flag, only = config.get("require_data"), config.pop("only", None)
    config["require_data"] = {"true": True, "false": False}.get(str(flag).lower(), flag)
    if only is not None:
        config["only"] = list(map(str, only)) if isinstance(only, list) else re.findall(r"[^\s,]+", str(only))
    schema.conform(config, schema.load(SCHEMA))
    experiments = {
        name: design.experiment(name, spec, config["datasets"].get)
        for name, spec in config["experiments"].items()
    }
    placebos = {f"experiments.{name}": experiment.datasets for name, experiment in experiments.items()}
    for where, datasets in (placebos | {"league.designs": entrants.datasets(config)}).items():
        for dataset in datasets:
            if dataset not in config["datasets"]:
                raise ValueError(f"{where}: placebo: {unknown('data set', dataset, config['datasets'])}")
    if entrants.held(config):
        entrants.check(config)
    checks: dict[str, Callable[[str, Spec], None]] = {
        "datasets": _dataset,
        "ensembles": _ensemble,
        "exhibits": lambda name, spec: _exhibit(spec, config, experiments),
    }
    for section, check in checks.items():
        for name, spec in config[section].items():
            try:
                check(name, spec)
            except ValueError as error:
                raise ValueError(f"{section}.{name}: {error}") from None
    notebooks = [name for name in NOTEBOOKS if name in [*map(notebook_of, config["exhibits"]), *config]]
    known = dict.fromkeys([*notebooks, *config["datasets"], *experiments, *config["exhibits"]])
    for name in config.get("only", []):
        if name not in known:
            raise ValueError(f"only: {unknown('name', name, known)}")
    return config


def notebook_of(exhibit: str) -> str:
    return exhibit.partition("_")[0]


def _dataset(name: str, dataset: Spec) -> None:
    # Configs older than these two may use their names, and then take their places.
    if name in NOTEBOOKS and name not in ("tutorial", "league"):
        raise ValueError("this name belongs to a notebook. Choose another.")
    if "source" in dataset and "path" in dataset:
        raise ValueError("this name belongs to a built-in data set, which takes no path. Choose another.")
    if "source" in dataset and (options := [key for key in reading_options(dataset) if key not in PARTS]):
        raise ValueError(
            f"{', '.join(options)} applies only to a data set with a path. A source takes {', '.join(PARTS)}."
        )


def reading_options(dataset: Spec) -> Spec:
    others = ("path", "source", "title", "published", "log", "k", "r", "finite_sample", "level", "reps")
    return {key: value for key, value in dataset.items() if key not in (*others, "fdr", "holdout")}


def _ensemble(name: str, ensemble: Spec) -> None:
    if ensemble["corner"] > ensemble["size"]:
        raise ValueError("corner exceeds size")


def _exhibit(exhibit: Spec, config: Spec, experiments: dict[str, Experiment]) -> None:
    known, kind = kinds.FIGURES | kinds.TABLES, exhibit["kind"]
    if kind not in known:
        raise ValueError(unknown("kind", kind, known))
    if missing := [key for key in known[kind] if key not in exhibit]:
        raise ValueError(f"a {kind} exhibit needs {', '.join(missing)}")
    for section in ("experiments", "datasets", "ensembles"):
        for used in uses(exhibit, section):
            if used not in config[section]:
                raise ValueError(unknown(section[:-1], used, config[section]))
    for used in uses(exhibit, "experiments"):
        _shown_experiment(exhibit, experiments[used], config["experiments"][used].get("keep", []))


def _shown_experiment(exhibit: Spec, experiment: Experiment, keep: list[str]) -> None:
    kind, name = exhibit["kind"], experiment.name
    if kind in kinds.KEEPS and kinds.KEEPS[kind] not in keep:
        raise ValueError(f"the experiment {name} needs keep: [{kinds.KEEPS[kind]}]")
    if kind in kinds.READ_PI and any(
        cell.process.order is None or cell.process.rank is None for cell in experiment.cells
    ):
        raise ValueError(f"a {kind} exhibit needs the true Π, which the process of {name} does not state")
    axes = [
        *experiment.tests[0][1].point,
        "test",
        "T",
        *(["p"] if exhibit.get("ow19_notation") else []),
    ]
    for axis in [*exhibit.get("rows", []), *filter(None, map(exhibit.get, ("x", "hue", "panel", "columns")))]:
        if axis not in axes:
            raise ValueError(unknown(f"axis of {name}:", axis, axes))
    tests = {test.label: test for _, test in experiment.tests}
    if "test" in exhibit and exhibit["test"] not in tests:
        raise ValueError(unknown("test", exhibit["test"], tests))
    shown = [
        (index, test) for index, test in experiment.tests if exhibit.get("test", test.label) == test.label
    ]
    for _, test in shown:
        if kind in kinds.NEEDS and kinds.NEEDS[kind] not in test.shows:
            raise ValueError(
                f"a {kind} exhibit cannot show the test {test.label!r} of {name}. Choose one with the key 'test'."
            )
    if kind in kinds.READ_TOTALS and not all(
        test.stored(experiment.cells[index]).gives_totals(test.n)
        for index, test in shown
        if isinstance(test, SpectralMethod)
    ):
        raise ValueError(f"the experiment {name} needs keep: [totals]")


def uses(exhibit: Spec, section: str) -> list[str]:
    """The names in a section of the config that an exhibit draws on."""
    if section == "ensembles":
        return [exhibit["ensemble"]] if "ensemble" in exhibit else []
    return exhibit.get(section, [])
