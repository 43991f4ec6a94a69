"""Join config.yaml, each --configfile and --config, so that the later overrides the earlier."""

import json
from collections.abc import Sequence
from contextlib import suppress
from copy import deepcopy
from typing import Any

import yaml
from snakemake.utils import update_config

from hdcoint.experiments import Spec
from hdcoint.experiments.spec import schema
from pipeline.config.validation import SCHEMA


def merge(layers: Sequence[Spec]) -> Spec:
    """Join the layers key by key, as Snakemake does. But a whole experiment replaces its namesake, and so inherits no process."""
    config: Spec = {}
    for layer in deepcopy(layers):
        added = layer.get("experiments")
        known = config.get("experiments")
        if isinstance(added, dict) and isinstance(known, dict):
            for name, experiment in added.items():
                if name in known and _is_whole(experiment):
                    known[name] = {}
        update_config(config, layer)
    return config


def _is_whole(experiment: object) -> bool:
    return isinstance(experiment, dict) and experiment.keys() >= {"grid", "tests", "reps"}


def typed(given: Spec) -> Spec:
    """Read the numbers and flags of --config, except where a key takes text. Snakemake leaves all within braces as text."""
    return _typed(dict(given), _text_keys())


def _text_keys() -> set[str]:
    keys = {"only", "label", "function", "placebo", "about"}
    definitions = schema.load(SCHEMA)["$defs"]
    for entry in ("dataset", "exhibit"):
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
        if key in (
            "options",
            "colours",
        ):  # The keys within these are the user's, and mean nothing to the schema.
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
