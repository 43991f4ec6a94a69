"""Join the config's layers, so that the later overrides the earlier."""

import json
from collections.abc import Sequence
from contextlib import suppress
from copy import deepcopy
from typing import Any

import yaml

from hdcoint.experiments import Spec
from hdcoint.experiments.spec import schema
from hdcoint.text import unknown
from pipeline.cache.digests import ROOT
from pipeline.config.layers import ConfigError, Layer
from pipeline.config.sections import ENTRIES

SCHEMA = ROOT / "workflow/config.schema.yaml"
# The keys within these are the user's, and mean nothing to the schema.
USERS_KEYS = ("options", "colours", "parameters", "own")
DEFAULTS = {"scale": "paper", "seed": 0, "require_data": False, "shard_seconds": 60}


def merge(layers: Sequence[Layer]) -> Spec:
    """Join the layers key by key, as Snakemake does. But a whole experiment replaces its namesake, and so inherits no process.

    An entry that a layer sets to null stays None here, so that the check can remove what needs it.
    """
    config: Spec = DEFAULTS | {section: {} for section in ENTRIES}
    for layer in layers:
        values = _unshared(layer.values)
        for section in ENTRIES:
            if values.get(section) is None:  # A section may hold nothing but comments.
                values.pop(section, None)
            elif isinstance(values[section], dict) and isinstance(config[section], dict):
                _prepare(config[section], values[section], section, layer)
        _update(config, values)
    return config


def _unshared(value: Any) -> Any:
    """A copy in which no two places are one object, as an alias makes them. Overriding one then leaves the other."""
    if isinstance(value, dict):
        return {key: _unshared(item) for key, item in value.items()}
    return deepcopy(value)


def _prepare(known: Spec, added: Spec, section: str, layer: Layer) -> None:
    """Refuse a null that removes nothing, and clear the experiments that are about to be replaced."""
    for name, entry in added.items():
        if entry is None and name not in known:
            hint = unknown(ENTRIES[section], name, known)
            message = f"{section}.{name}: null removes an earlier entry, but this is an {hint}"
            raise ConfigError(message, layer.place((section, name)))
        if section == "experiments" and name in known and _is_whole(entry):
            known[name] = {}


def _update(known: Spec, added: Spec) -> None:
    for key, value in added.items():
        if isinstance(value, dict) and isinstance(known.get(key), dict):
            _update(known[key], value)
        else:
            known[key] = value


def _is_whole(experiment: object) -> bool:
    return isinstance(experiment, dict) and experiment.keys() >= {"grid", "tests", "reps"}


def typed(given: Spec) -> Spec:
    """Read the numbers and flags of --config, except where a key takes text. Snakemake leaves all within braces as text."""
    config = _typed(dict(given), _text_keys())
    for section in ENTRIES:
        entries = config.get(section)
        if isinstance(entries, dict):
            config[section] = {name: None if entry == "null" else entry for name, entry in entries.items()}
    if config.get("league") == "null":
        config["league"] = None
    return config


def _text_keys() -> set[str]:
    keys = {"include", "needs", "only", "label", "function", "placebo", "about"}
    definitions = schema.load(SCHEMA)["$defs"]
    for entry in ("dataset", "exhibit", "notebook"):
        for key, rule in definitions[entry]["properties"].items():
            if rule.get("type") == "string" or rule.get("$ref", "").endswith(("word", "words", "strings")):
                keys.add(key)
    return keys


def _typed(value: Any, text_keys: set[str]) -> Any:
    if isinstance(value, str):
        return _number_or_text(value)
    if isinstance(value, list):
        return [_typed(item, text_keys) for item in value]
    if not isinstance(value, dict):
        return value
    entries = {}
    for key, item in value.items():
        if key in USERS_KEYS:
            entries[key] = _typed(item, set())
        elif key in text_keys and not isinstance(item, dict):
            entries[key] = item
        else:
            entries[key] = _typed(item, text_keys)
    return entries


def _number_or_text(text: str) -> Any:
    for load in (json.loads, yaml.safe_load):  # JSON comes first, as YAML takes 1e-3 for text.
        with suppress(ValueError, yaml.YAMLError):
            value = load(text)
            if isinstance(value, int | float):
                return value
    return text
