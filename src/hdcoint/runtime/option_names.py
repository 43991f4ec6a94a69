"""Name an option or a method as the user would type it: in Python, on the command line or in the config."""

import json
import shlex
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Literal

Place = Literal["python", "command", "config"]
_place: ContextVar[Place] = ContextVar("place", default="python")


@contextmanager
def written_for(place: Place) -> Iterator[None]:
    token = _place.set(place)
    try:
        yield
    finally:
        _place.reset(token)


def in_python() -> bool:
    return _place.get() == "python"


def option(name: str, value: str | float | Sequence[str] | None = None) -> str:
    """An option as the user would type it, with or without its value."""
    if _place.get() == "command":
        return _flag(name, value)
    if value is None:
        return name
    joint = "=" if in_python() else ": "
    return name + joint + json.dumps(value, ensure_ascii=False)


def _flag(name: str, value: str | float | Sequence[str] | None) -> str:
    flag = "--" + name.replace("_", "-")
    if value is None:
        return flag
    words = [str(value)] if isinstance(value, str | float | int) else value
    if any(word.startswith("-") for word in words):  # alone, such a word would pass for a flag
        return " ".join(f"{flag}={shlex.quote(word)}" for word in words)
    return " ".join([flag, *map(shlex.quote, words)])


def options(values: Mapping[str, str | float | Sequence[str]]) -> str:
    separator = " " if _place.get() == "command" else ", "
    return separator.join(option(name, value) for name, value in values.items())


def scan_name() -> str:
    return {"python": "scan_pairs", "command": "hdcoint check", "config": "the scan of pairs"}[_place.get()]


def robust_test_name() -> str:
    return "hdcoint check" if _place.get() == "command" else "robust_test"
