"""Check the config before any job starts, and name what is wrong."""

import difflib
import json
import re
from functools import cache
from typing import Any

import yaml
from jsonschema import Draft202012Validator, ValidationError, validators

from hdcoint.experiments import design, feasibility
from papers import kinds
from pipeline.digests import ROOT

Spec = dict[str, Any]

# The notebooks that show exhibits. Every other notebook belongs to a data set.
NOTEBOOKS = ("bg22", "bg25", "ow19", "bgk", "robustness")


class ConfigError(ValueError):
    pass


@cache
def _validator(definition: str | None) -> Any:
    loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
    schema = yaml.load((ROOT / "workflow/config.schema.yaml").read_bytes(), loader)
    # JSON Schema takes 20.0 for an integer, and NumPy does not.
    types = Draft202012Validator.TYPE_CHECKER.redefine("integer", lambda _, value: type(value) is int)
    strict = validators.extend(Draft202012Validator, type_checker=types)
    return strict(
        schema if definition is None else {"$defs": schema["$defs"], "$ref": f"#/$defs/{definition}"}
    )


@cache
def _conform(text: str, definition: str | None = None) -> None:
    """Raise on the first departure from the schema. A misspelt key comes before the key that it lacks."""
    found = _validator(definition).iter_errors(json.loads(text))
    if errors := sorted(found, key=lambda error: error.validator == "required"):
        path = [*([definition] if definition == "process" else []), *errors[0].absolute_path]
        raise ValueError(": ".join(filter(None, [".".join(map(str, path)), _explain(errors[0])])))


def _explain(error: ValidationError) -> str:
    instance: Any = error.instance
    schema: Any = error.schema
    if error.validator == "additionalProperties":
        known = list(schema["properties"])
        return _unknown("key", next(key for key in instance if key not in known), known)
    if error.validator == "enum":
        return _unknown("key" if "propertyNames" in error.schema_path else "value", instance, schema["enum"])
    if error.validator == "pattern":
        return f"the name {instance!r} becomes a file name, so use letters, digits, '_', '-' and '.' only"
    if error.validator == "type" and re.fullmatch(r"[\d.]+e[-+]?\d+", str(instance)):
        return f"YAML reads {instance} as text. Write it out in digits."
    return error.message


def _unknown(what: str, given: object, known: Any) -> str:
    names = [str(name) for name in known]
    close = difflib.get_close_matches(str(given), names, 1)
    return f"unknown {what} {given!r}. " + (
        f"Did you mean {close[0]!r}?" if close else f"Use one of: {', '.join(names)}."
    )


def _refuse_constant(name: str) -> None:
    raise ValueError(f"{name} is not a usable number")


def resolve(raw: Spec, overrides: Spec | None = None) -> Spec:
    """The config as plain JSON data, checked. ``overrides`` is the part that came from the command line."""
    # Snakemake merges entries of the same name key by key. A whole experiment must not inherit a process that way.
    added = (overrides or {}).get("experiments")
    for name, experiment in added.items() if isinstance(added, dict) else ():
        if isinstance(experiment, dict) and experiment.keys() >= {"grid", "tests", "reps"}:
            raw = raw | {"experiments": raw["experiments"] | {name: experiment}}
    try:
        config = json.loads(json.dumps(raw, default=str), parse_constant=_refuse_constant)
        config = dict(sorted(config.items()))  # --config moves a key to the front, which changes nothing
        # On the command line, require_data=true arrives as text.
        flag = config.get("require_data")
        config["require_data"] = {"true": True, "false": False}.get(str(flag).lower(), flag)
        _conform(json.dumps(config))
    except ValueError as error:
        raise ConfigError(f"Invalid config: {error}") from None
    checks = {"experiments": _experiment, "datasets": _dataset, "ensembles": _ensemble, "exhibits": _exhibit}
    for section, check in checks.items():
        for name, spec in config[section].items():
            try:
                check(name, spec, config)
            except ValueError as error:
                raise ConfigError(f"Invalid config: {section}.{name}: {error}") from None
    return config


def _experiment(name: str, experiment: Spec, config: Spec) -> None:
    labels = [design.label(test) for test in experiment["tests"]]
    if len(set(labels)) < len(labels):
        raise ValueError("two tests have the same label")
    if options := [axis for axis in ("k", "r", "level", "pvalue") if axis in experiment["grid"]]:
        raise ValueError(
            f"{options[0]} is an option of a test, so list one test for each value instead of a grid axis"
        )
    keys = set()
    for key, process in design.points(experiment):
        where = ", ".join(f"{name} = {value}" for name, value in key.items())
        try:
            if where in keys:
                raise ValueError("the grid lists it twice")
            keys.add(where)
            _conform(json.dumps(process), "process")
            _conform(json.dumps({name: key[name] for name in ("N", "T", "T/N") if name in key}), "sizes")
            feasibility.check(
                design.cell_at(key, process, experiment), experiment["tests"], experiment["reps"]
            )
        except ValueError as error:
            raise ValueError(f"cell {where}: {error}") from None


def _dataset(name: str, dataset: Spec, config: Spec) -> None:
    if name in NOTEBOOKS:
        raise ValueError("this name belongs to a notebook. Choose another.")
    if "source" in dataset and "path" in dataset:
        raise ValueError("this name belongs to a built-in data set, which takes no path. Choose another.")
    if "source" in dataset and (options := reading_options(dataset)):
        raise ValueError(f"{', '.join(options)} applies only to a data set with a path")


def reading_options(dataset: Spec) -> Spec:
    others = ("path", "source", "title", "published", "log", "k", "r", "finite_sample", "level", "reps")
    return {key: value for key, value in dataset.items() if key not in others}


def _ensemble(name: str, ensemble: Spec, config: Spec) -> None:
    if ensemble["corner"] > ensemble["size"]:
        raise ValueError("corner exceeds size")


def _exhibit(name: str, exhibit: Spec, config: Spec) -> None:
    known, kind = kinds.FIGURES | kinds.TABLES, exhibit["kind"]
    if kind not in known:
        raise ValueError(_unknown("kind", kind, known))
    if missing := [key for key in known[kind] if key not in exhibit]:
        raise ValueError(f"a {kind} exhibit needs {', '.join(missing)}")
    for section in ("experiments", "datasets", "ensembles"):
        for used in uses(exhibit, section):
            if used not in config[section]:
                raise ValueError(_unknown(section[:-1], used, config[section]))
    for used in uses(exhibit, "experiments"):
        _shown_experiment(exhibit, used, config["experiments"][used])


def _shown_experiment(exhibit: Spec, name: str, experiment: Spec) -> None:
    kind = exhibit["kind"]
    if kind in kinds.KEEPS and kinds.KEEPS[kind] not in experiment.get("keep", []):
        raise ValueError(f"the experiment {name} needs keep: [{kinds.KEEPS[kind]}]")
    axes = [
        *next(design.points(experiment))[0],
        "test",
        "T",
        *(["p"] if exhibit.get("ow19_notation") else []),
    ]
    for axis in [*exhibit.get("rows", []), *filter(None, map(exhibit.get, ("x", "hue", "panel", "columns")))]:
        if axis not in axes:
            raise ValueError(_unknown(f"axis of {name}:", axis, axes))
    tests = {design.label(test): test["method"] for test in experiment["tests"]}
    if "test" in exhibit and exhibit["test"] not in tests:
        raise ValueError(_unknown("test", exhibit["test"], tests))
    for label, method in tests.items():
        if exhibit.get("test", label) == label and method not in kinds.METHODS.get(kind, [method]):
            raise ValueError(
                f"a {kind} exhibit cannot show the {method} test of {name}. Choose one with the key 'test'."
            )


def uses(exhibit: Spec, section: str) -> list[str]:
    """The names in a section of the config that an exhibit draws on."""
    if section == "ensembles":
        return [exhibit["ensemble"]] if "ensemble" in exhibit else []
    return exhibit.get(section, [])
