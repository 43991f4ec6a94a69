"""Hold a piece of config against a JSON schema, and say in words what is wrong."""

import json
import math
import os
import re
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from hdcoint.experiments import Spec
from hdcoint.text import unknown

if TYPE_CHECKING:
    from jsonschema import ValidationError


@cache
def _strict() -> Any:
    """JSON Schema takes 20.0 for an integer, and NumPy does not."""
    from jsonschema import (  # slow to load, and no job checks its config again
        Draft202012Validator,
        validators,
    )

    integers = Draft202012Validator.TYPE_CHECKER.redefine("integer", lambda _, value: type(value) is int)
    return validators.extend(Draft202012Validator, type_checker=integers)


@cache
def load(path: Path) -> Spec:
    import yaml

    return yaml.load(path.read_bytes(), getattr(yaml, "CSafeLoader", yaml.SafeLoader))


def definition(name: str) -> Spec:
    """The schema of an ``experiment``, a ``process`` or a cell's ``sizes``."""
    return {"$defs": load(Path(__file__).with_suffix(".yaml"))["$defs"], "$ref": f"#/$defs/{name}"}


def as_written(value: Any) -> Any:
    """What a config file would hold for these Python values. A function's ``options`` stay as they are."""
    if isinstance(value, Mapping):
        own = "function" in value
        return {
            key if isinstance(key, str) else json.dumps(as_written(key)): (
                item if own and key == "options" and isinstance(item, dict) else as_written(item)
            )
            for key, item in value.items()
        }
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, list | tuple | range):
        return list(map(as_written, value))
    if isinstance(value, float) and not math.isfinite(value):
        raise ValueError(f"{json.dumps(value)} is not a usable number")
    return os.fspath(value) if isinstance(value, os.PathLike) else value


def conform(value: object, schema: Spec, *path: object) -> None:
    """Raise on the first departure from the schema. A misspelt key comes before the key that it lacks."""
    if errors := sorted(
        _strict()(schema).iter_errors(value), key=lambda error: error.validator == "required"
    ):
        where = ".".join(map(str, [*path, *errors[0].absolute_path]))
        raise ValueError(": ".join(filter(None, [where, _explain(errors[0])])))


def _explain(error: "ValidationError") -> str:
    instance: Any = error.instance
    schema: Any = error.schema
    if error.validator == "additionalProperties":
        known = list(schema["properties"])
        return unknown("key", next(key for key in instance if key not in known), known)
    if error.validator == "enum":
        return unknown("key" if "propertyNames" in error.schema_path else "value", instance, schema["enum"])
    if error.validator == "pattern":
        return f"the name {instance!r} becomes a file name, so use letters, digits, '_', '-' and '.' only"
    if error.validator == "type" and isinstance(instance, str) and re.fullmatch(r"[\d.]+e[-+]?\d+", instance):
        return f"YAML reads {instance} as text. Write it out in digits."
    if error.validator == "type" and callable(instance):
        return 'write a function as {"function": …}'
    return error.message
