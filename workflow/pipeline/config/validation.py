"""Check the config before any job starts, and name what is wrong."""

import json
import re
from collections.abc import Iterable
from difflib import get_close_matches
from pathlib import Path

from hdcoint.experiments import Spec
from hdcoint.experiments.spec import design, schema
from hdcoint.text import unknown
from pipeline.cache.digests import ROOT
from pipeline.config import exhibit_checks
from pipeline.league import entrants

SCHEMA = ROOT / "workflow/config.schema.yaml"
# The sections of the config that hold named entries, each with the word for one of them.
ENTRIES = exhibit_checks.SECTIONS | {"exhibits": "exhibit"}
# The reading options that take a part of a shipped source.
PARTS = ("start", "end", "frequency", "columns", "exclude")
# The keys of a data set that say where it is, how its page is titled, and how it is tested.
NOT_FOR_READING = (
    "path",
    "source",
    "title",
    "published",
    "log",
    "k",
    "r",
    "finite_sample",
    "level",
    "reps",
    "fdr",
    "holdout",
)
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
        raise ConfigError(f"Invalid config: {_misspelt_entry(raw) or error}") from None


def _misspelt_entry(raw: Spec) -> str | None:
    """An entry that lacks a key, and has nearly the name of another, was probably meant to change that one."""
    for section, what in ENTRIES.items():
        entries = raw.get(section)
        if not isinstance(entries, dict):
            continue
        for name, entry in entries.items():
            key = schema.missing_key(entry, _schema_of(what))
            others = [str(other) for other in entries if other != name]
            close = get_close_matches(str(name), others, 1) if key else []
            if close:
                return f"{section}.{name}: a new {what} needs {key!r}. Did you mean to change {close[0]!r}?"
    return None


def _schema_of(what: str) -> Spec:
    if what == "experiment":
        return schema.definition(what)
    return {"$defs": schema.load(SCHEMA)["$defs"], "$ref": f"#/$defs/{what}"}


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
    config = _normalised(config)
    schema.conform(config, schema.load(SCHEMA))
    experiments = {
        name: design.experiment(name, spec, config["datasets"].get)
        for name, spec in config["experiments"].items()
    }
    for name, experiment in experiments.items():
        _check_placebos(f"experiments.{name}", experiment.datasets, config)
    _check_placebos("league.designs", entrants.datasets(config), config)
    if entrants.held(config):
        entrants.check(config)
    for name, dataset in config["datasets"].items():
        with design.at(f"datasets.{name}"):
            _check_dataset(name, dataset)
    for name, ensemble in config["ensembles"].items():
        if ensemble["corner"] > ensemble["size"]:
            raise ValueError(f"ensembles.{name}: corner exceeds size")
    for name, exhibit in config["exhibits"].items():
        with design.at(f"exhibits.{name}"):
            exhibit_checks.check(exhibit, config, experiments)
    _check_only(config)
    return config


def _normalised(config: Spec) -> Spec:
    """The config as a file would give it. On the command line, require_data=true and only=a,b arrive as text."""
    config = dict(sorted(config.items()))  # --config moves a key to the front, which must change nothing.
    flag = config.get("require_data")
    config["require_data"] = {"true": True, "false": False}.get(str(flag).lower(), flag)
    only = config.pop("only", None)
    if isinstance(only, list):
        config["only"] = [str(name) for name in only]
    elif only is not None:
        config["only"] = re.findall(r"[^\s,]+", str(only))
    return config


def _check_placebos(where: str, datasets: Iterable[str], config: Spec) -> None:
    for dataset in datasets:
        if dataset not in config["datasets"]:
            raise ValueError(f"{where}: placebo: {unknown('data set', dataset, config['datasets'])}")


def _check_only(config: Spec) -> None:
    with_exhibits = {notebook_of(name) for name in config["exhibits"]}
    # The league's notebook has a section of the config in place of exhibits.
    notebooks = [name for name in NOTEBOOKS if name in with_exhibits or name in config]
    known = dict.fromkeys([*notebooks, *config["datasets"], *config["experiments"], *config["exhibits"]])
    for name in config.get("only", []):
        if name not in known:
            raise ValueError(f"only: {unknown('name', name, known)}")


def notebook_of(exhibit: str) -> str:
    return exhibit.partition("_")[0]


def _check_dataset(name: str, dataset: Spec) -> None:
    # A config that is older than these two notebooks may use their names, and then takes their places.
    if name in NOTEBOOKS and name not in ("tutorial", "league"):
        raise ValueError("this name belongs to a notebook. Choose another.")
    if "source" not in dataset:
        return
    if "path" in dataset:
        raise ValueError("this name belongs to a built-in data set, which takes no path. Choose another.")
    refused = [key for key in reading_options(dataset) if key not in PARTS]
    if refused:
        raise ValueError(
            f"{', '.join(refused)} applies only to a data set with a path. A source takes {', '.join(PARTS)}."
        )


def reading_options(dataset: Spec) -> Spec:
    """The keys of a data set that go to `read_panel`."""
    return {key: value for key, value in dataset.items() if key not in NOT_FOR_READING}
