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
    """Key by key, as Snakemake does. But a whole experiment replaces its namesake, and so inherits no process."""
    config: Spec = {}
    for layer in deepcopy(layers):
        added, known = layer.get("experiments"), config.get("experiments")
        if isinstance(added, dict) and isinstance(known, dict):
            for name, experiment in added.items():
                if (
                    name in known
                    and isinstance(experiment, dict)
                    and experiment.keys() >= {"grid", "tests", "reps"}
                ):
                    known[name] = {}
        update_config(config, layer)
    return config


def typed(given: Spec) -> Spec:
    """Snakemake leaves all within braces on the command line as text. Read numbers and flags, where a key takes no text."""
    definitions = schema.load(SCHEMA)["$defs"]
    words = {"only", "label", "function", "placebo", "about"} | {
        key
        for entry in ("dataset", "exhibit")
        for key, rule in definitions[entry]["properties"].items()
        if rule.get("type") == "string" or rule.get("$ref", "").endswith(("word", "words", "strings"))
    }

    def read(value: Any, text: set[str]) -> Any:
        if isinstance(value, dict):
            return {
                key: item
                if key in text and not isinstance(item, dict)
                else read(item, set() if key in ("options", "colours") else text)
                for key, item in value.items()
            }
        if isinstance(value, list):
            return [read(item, text) for item in value]
        if not isinstance(value, str):
            return value
        for load in (json.loads, yaml.safe_load):  # YAML takes 1e-3 for text
            with suppress(ValueError, yaml.YAMLError):
                if isinstance(found := load(value), int | float):
                    return found
        return value

    return read(dict(given), words)
