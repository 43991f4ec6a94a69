"""Hold a piece of config against a JSON schema, and say in words what is wrong."""

import json
import math
import os
import re
from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from hdcoint.experiments import MOST_DRAWS, Spec
from hdcoint.text import unknown

if TYPE_CHECKING:
    from jsonschema import ValidationError

# YAML 1.1 reads a number such as 1e5 as text: it wants a point, and a sign in the exponent.
WITH_EXPONENT = r"[\d.]+e[-+]?\d+"


class SpecError(ValueError):
    """A mistake in a config. ``keys`` lead to its place, and count the items of a list from 0."""

    def __init__(self, message: str, keys: Sequence[object] = ()) -> None:
        super().__init__(message)
        self.keys = tuple(keys)


def keys_of(error: ValueError) -> tuple[object, ...]:
    """The keys that lead to an error's place. Only a `SpecError` has any."""
    return error.keys if isinstance(error, SpecError) else ()


def dotted(keys: Sequence[object]) -> str:
    """A place as the docs write it, such as tests.1.k. There, the items of a list count from 1."""
    return ".".join(str(key + 1) if isinstance(key, int) else str(key) for key in keys)


@cache
def _strict() -> Any:
    """A validator that refuses 20.0 for an integer. JSON Schema takes it, and NumPy does not."""
    # The import is slow, and no job checks its config again.
    from jsonschema import Draft202012Validator, validators

    integers = Draft202012Validator.TYPE_CHECKER.redefine("integer", lambda _, value: type(value) is int)
    return validators.extend(Draft202012Validator, type_checker=integers)


@cache
def load(path: Path) -> Spec:
    import yaml

    loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
    return yaml.load(path.read_bytes(), loader)


def definition(name: str) -> Spec:
    """The schema of an ``experiment``, a ``process`` or a cell's ``sizes``."""
    definitions = load(Path(__file__).with_suffix(".yaml"))["$defs"]
    return {"$defs": definitions, "$ref": f"#/$defs/{name}"}


def as_written(value: Any) -> Any:
    """What a config file would hold for these Python values. A function's ``options`` stay as they are."""
    if isinstance(value, Mapping):
        return _mapping_as_written(value)
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, list | tuple | range):
        return list(map(as_written, value))
    if isinstance(value, float) and not math.isfinite(value):
        raise ValueError(f"{json.dumps(value)} is not a usable number")
    return os.fspath(value) if isinstance(value, os.PathLike) else value


def _mapping_as_written(mapping: Mapping[Any, Any]) -> Spec:
    written = {}
    for key, item in mapping.items():
        name = key if isinstance(key, str) else json.dumps(as_written(key))
        for_function = "function" in mapping and key == "options" and isinstance(item, dict)
        written[name] = item if for_function else as_written(item)
    return written


def conform(value: object, schema: Spec, *path: object) -> None:
    """Raise on the first departure from the schema. ``path`` is the value's place in the config."""
    error = _first_error(value, schema)
    if error is None:
        return
    keys = [*path, *error.absolute_path]
    explanation = _explain(error)
    message = f"{dotted(keys)}: {explanation}" if keys else explanation
    if error.validator == "additionalProperties":
        keys.append(_stray_key(error))
    raise SpecError(message, keys)


def missing_key(value: Spec, schema: Spec) -> str | None:
    """The key that the mapping lacks, if that is what `conform` would refuse it for."""
    error: Any = _first_error(value, schema)
    if error is None or error.validator != "required" or error.absolute_path:
        return None
    return next(key for key in error.validator_value if key not in value)


def _first_error(value: object, schema: Spec) -> "ValidationError | None":
    errors = list(_strict()(schema).iter_errors(value))
    if not errors:
        return None
    # A misspelt key also leaves a required one missing, and the misspelling is the better thing to name.
    return next((error for error in errors if error.validator != "required"), errors[0])


def _stray_key(error: Any) -> str:
    return next(key for key in error.instance if key not in error.schema["properties"])


def _explain(error: "ValidationError") -> str:
    instance: Any = error.instance
    schema: Any = error.schema
    if error.validator == "additionalProperties":
        stray = _stray_key(error)
        if instance[stray] is None and " " in stray:
            return f"unknown key {stray!r}. Between braces, text with a comma needs quotes."
        return unknown("key", stray, schema["properties"])
    if error.validator == "maximum" and schema["maximum"] == MOST_DRAWS:
        return f"{instance:,} draws would not fit into memory. The most is {MOST_DRAWS:,}."
    if error.validator == "enum":
        what = "key" if "propertyNames" in error.schema_path else "value"
        return unknown(what, instance, schema["enum"])
    if error.validator == "pattern":
        return f"the name {instance!r} becomes a file name, so use letters, digits, '_', '-' and '.' only"
    if error.validator == "type" and isinstance(instance, str) and re.fullmatch(WITH_EXPONENT, instance):
        return f"YAML reads {instance} as text. Write it out in digits."
    if error.validator == "type" and callable(instance):
        return 'write a function as {"function": …}'
    return error.message
