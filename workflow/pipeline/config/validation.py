"""Check the config before any job starts, and name what is wrong."""

import json
import keyword
import re
from collections.abc import Iterable, Sequence
from difflib import get_close_matches
from pathlib import Path

from hdcoint.experiments import Spec
from hdcoint.experiments.spec import design, schema
from hdcoint.experiments.spec.schema import SpecError
from hdcoint.text import unknown
from pipeline.config import exhibit_checks, layers, overrides, removals
from pipeline.config.layers import ConfigError, Layer
from pipeline.config.overrides import SCHEMA
from pipeline.config.sections import ENTRIES
from pipeline.datasets import analyses
from pipeline.league import entrants

# The sections whose entries a notebook of the user's can need.
NEEDED = ("experiments", "datasets", "exhibits", "targets")
# The reading options that take a part of a shipped source.
PARTS = ("start", "end", "frequency", "columns", "exclude")
# The keys of a data set that say where it is, how its page is titled, and how it is tested.
NOT_FOR_READING = ("path", "source", "title", "published", "notebook", "log", *analyses.DEFAULTS)
# The notebooks that show exhibits or the league, with their names in the navigation.
# Every other notebook is a data set's or the user's.
NOTEBOOKS = {
    "tutorial": "Tutorial",
    "bg22": "BG22",
    "bg25": "BG25",
    "ow19": "OW19",
    "bgk": "BGK",
    "robustness": "Robustness",
    "league": "League",
}


def resolve(sources: Sequence[Layer]) -> Spec:
    """The layers as one config of plain JSON data, checked. It leaves out ``own``, which is only for the user's rules."""
    raw = overrides.merge(sources)
    raw.pop("own", None)
    try:
        return _checked(schema.as_written(json.loads(json.dumps(raw, default=str))))
    except ValueError as error:
        mistake = _misspelt_entry(raw) or error
        raise ConfigError(mistake, layers.place(sources, schema.keys_of(mistake))) from None


def _misspelt_entry(raw: Spec) -> SpecError | None:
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
                message = (
                    f"{section}.{name}: a new {what} needs {key!r}. Did you mean to change {close[0]!r}?"
                )
                return SpecError(message, [section, name])
    return None


def _schema_of(what: str) -> Spec:
    if what == "experiment":
        return schema.definition(what)
    return {"$defs": schema.load(SCHEMA)["$defs"], "$ref": f"#/$defs/{what}"}


def check_paths(sources: Sequence[Layer], section: str, paths: dict[str, Path]) -> None:
    """``paths`` has the files of the user's that the run reads, by their entries in a section of the config."""
    for name, path in paths.items():
        if not path.exists():
            hint = layers.nearest(path) or "It starts where Snakemake runs, or beside the file that names it."
            message = f"{section}.{name}.path: there is no file or folder {str(path)!r}. {hint}"
            raise ConfigError(message, layers.place(sources, (section, name, "path")))


def _checked(config: Spec) -> Spec:
    config = _normalised(config)
    removed = removals.take_nulls(config)
    schema.conform(config, schema.load(SCHEMA))
    experiments = {
        name: design.experiment(name, spec, config["datasets"].get)
        for name, spec in config["experiments"].items()
    }
    removals.take_dependents(config, removed, experiments)

    for name in config["experiments"]:
        with design.under("experiments", name):
            _check_placebos(experiments[name].datasets, config)
    with design.under("league", "designs"):
        _check_placebos(entrants.datasets(config), config)
    if entrants.held(config):
        entrants.check(config)
    for name, dataset in config["datasets"].items():
        with design.under("datasets", name):
            _check_dataset(name, dataset)
    for name, ensemble in config["ensembles"].items():
        with design.under("ensembles", name):
            if ensemble["corner"] > ensemble["size"]:
                raise ValueError("corner exceeds size")
    for name, exhibit in config["exhibits"].items():
        with design.under("exhibits", name):
            exhibit_checks.check(exhibit, config, experiments)
    for name, notebook in config["notebooks"].items():
        with design.under("notebooks", name):
            _check_notebook(name, notebook, config)
    for name, target in config["targets"].items():
        with design.under("targets", name):
            _check_target(target)
    with design.under("only"):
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


def _check_placebos(datasets: Iterable[str], config: Spec) -> None:
    for dataset in datasets:
        if dataset not in config["datasets"]:
            raise ValueError(f"placebo: {unknown('data set', dataset, config['datasets'])}")


def _check_only(config: Spec) -> None:
    with_exhibits = {notebook_of(name) for name in config["exhibits"]}
    # The league's notebook has a section of the config in place of exhibits.
    notebooks = [name for name in NOTEBOOKS if name in with_exhibits or name in config]
    known = dict.fromkeys([*notebooks, *config["notebooks"], *_needable(config)])
    for name in config.get("only", []):
        if name not in known:
            raise ValueError(unknown("name", name, known))


def _needable(config: Spec) -> list[str]:
    league = [entrants.NAME] if entrants.held(config) else []
    return [name for section in NEEDED for name in config[section]] + league


def _check_notebook(name: str, notebook: Spec, config: Spec) -> None:
    if name in NOTEBOOKS or name in config["datasets"]:
        raise ValueError("this name belongs to a shipped notebook, or to that of a data set. Choose another.")
    for index, needed in enumerate(notebook.get("needs", [])):
        if needed not in _needable(config):
            raise SpecError(f"needs: {unknown('name', needed, _needable(config))}", ["needs", index])
    for parameter in notebook.get("parameters", {}):
        if parameter == "results" or not parameter.isidentifier() or keyword.iskeyword(parameter):
            raise SpecError(
                f"a parameter needs a name that a Python variable can have, and 'results' is taken. Rename {parameter!r}.",
                ["parameters", parameter],
            )


def _check_target(target: str) -> None:
    if re.search("[{}]", target.replace("{scale}", "")):
        raise ValueError("a target is one file, and {scale} is its only wildcard")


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
