"""Say things in the words of where the user is: Python, the command line or the config."""

import codecs
import json
import shlex
import sys
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Literal

Place = Literal["python", "command", "config"]
_place: ContextVar[Place] = ContextVar("place", default="python")
# What a legacy console gets for the symbols that it lacks.
_PLAINER = {"−": "-", "–": "-", "×": "x", "≤": "<=", "≥": ">=", "λ": "lambda", "ρ": "rho"}


@contextmanager
def at(place: Place) -> Iterator[None]:
    token = _place.set(place)
    try:
        yield
    finally:
        _place.reset(token)


def in_python() -> bool:
    return _place.get() == "python"


def option(name: str, value: str | Sequence[str] | None = None) -> str:
    """An option as the user would type it, with or without its value."""
    if _place.get() != "command":
        joint = "=" if in_python() else ": "
        return name if value is None else name + joint + json.dumps(value, ensure_ascii=False)
    flag, values = "--" + name.replace("_", "-"), [value] if isinstance(value, str) else value or []
    if any(each.startswith("-") for each in values):  # alone, it would pass for a flag
        return " ".join(f"{flag}={shlex.quote(each)}" for each in values)
    return " ".join([flag, *map(shlex.quote, values)])


def options(values: Mapping[str, str | Sequence[str]]) -> str:
    return (" " if _place.get() == "command" else ", ").join(option(*item) for item in values.items())


def scan() -> str:
    return {"python": "scan_pairs", "command": "hdcoint check", "config": "the scan of pairs"}[_place.get()]


def robust_test() -> str:
    return "hdcoint check" if _place.get() == "command" else "robust_test"


def _plainer(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    symbol = error.object[error.start]
    plain = _PLAINER.get(symbol) or unicodedata.normalize("NFKD", symbol).encode("ascii", "ignore").decode()
    return plain or symbol.encode("ascii", "backslashreplace").decode(), error.start + 1


codecs.register_error(PLAINER := "hdcoint.plainer", _plainer)


def printable(text: str) -> str:
    """The text in what the standard output can encode."""
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    return text.encode(encoding, PLAINER).decode(encoding)
