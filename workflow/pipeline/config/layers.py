"""Read the config's files, each after those that it includes, and remember the line of every key."""

import json
import os
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from difflib import get_close_matches
from pathlib import Path
from typing import Any

import yaml

from hdcoint.experiments import Spec
from pipeline.config import yaml_nodes
from pipeline.config.yaml_nodes import Keys, LineError

# An included file with this ending holds Snakemake rules.
RULES = ".smk"


class ConfigError(ValueError):
    """A mistake in the config. Its message is all that the user needs to see."""

    def __init__(self, message: object, place: str = "") -> None:
        super().__init__(f"Invalid config: {place}: {message}" if place else f"Invalid config: {message}")


@dataclass(frozen=True)
class Layer:
    """One source of the config: a file, --config, or a module's config."""

    values: Spec
    name: str = ""
    lines: dict[Keys, int] = field(default_factory=dict)
    folder: Path = Path()  # where the files that it includes start
    rule_files: tuple[Path, ...] = ()

    def depth(self, keys: Keys) -> int:
        """How many of these keys, from the first on, lead to something in this layer."""
        node: Any = self.values
        for count, key in enumerate(keys):
            in_list = isinstance(node, list) and isinstance(key, int) and key < len(node)
            if not in_list and not (isinstance(node, dict) and key in node):
                return count
            node = node[key]
        return len(keys)

    def place(self, keys: Keys) -> str:
        """The file, with the line of the deepest of these keys that it has."""
        line = self.lines.get(keys[: self.depth(keys)])
        return f"{self.name}, line {line}" if line else self.name


def place(layers: Sequence[Layer], keys: Keys) -> str:
    """Where a mistake stands: in the last layer that has its entry, and in any earlier one that has more of its keys."""
    entry = keys[:2]
    having = [layer for layer in reversed(layers) if keys and layer.depth(entry) == len(entry)]
    if not having:
        return ""
    last = having[0]
    deepest = max(having, key=lambda layer: layer.depth(keys))
    if deepest is last:
        return last.place(keys)
    return f"{last.place(keys)} (over {deepest.place(keys)})"


def of_sources(*sources: Path | Layer) -> list[Layer]:
    """The layers of some files and other sources, earliest first. A file that is included twice counts the first time."""
    found: list[Layer] = []
    seen: set[Path] = set()
    for source in sources:
        if isinstance(source, Layer):
            found += _with_includes(source, (), seen)
        else:
            seen.add(source.resolve())
            found += _with_includes(_read(source, included=False), (source.resolve(),), seen)
    return found


def _with_includes(layer: Layer, above: tuple[Path, ...], seen: set[Path]) -> Iterator[Layer]:
    """``above`` has the files through which this one is included, and ``seen`` all that were read so far."""
    rule_files = []
    for index, file in enumerate(_included_files(layer)):
        path = file.resolve()
        if path in above:
            raise ConfigError(f"include: {_shown(file)} includes itself", layer.place(("include", index)))
        if path in seen:
            continue
        seen.add(path)
        if file.suffix == RULES:
            rule_files.append(path)
        else:
            yield from _with_includes(_read(file, included=True), (*above, path), seen)
    values = {key: value for key, value in layer.values.items() if key != "include"}
    yield Layer(values, layer.name, layer.lines, layer.folder, tuple(rule_files))


def _included_files(layer: Layer) -> list[Path]:
    names = layer.values.get("include") or []
    if isinstance(names, str):
        names = [names]
    if not isinstance(names, list) or not all(isinstance(name, str) for name in names):
        raise ConfigError("include takes a list of files", layer.place(("include",)))
    files = [layer.folder / Path(name).expanduser() for name in names]
    for index, file in enumerate(files):
        if not file.is_file():
            hint = nearest(file) or "The path starts beside the file that names it."
            raise ConfigError(
                f"include: there is no file {_shown(file)!r}. {hint}", layer.place(("include", index))
            )
    return files


def nearest(path: Path) -> str:
    """A hint at a file with nearly this name, if there is one."""
    close = get_close_matches(path.name, [other.name for other in path.parent.glob("*")], 1)
    return f"Did you mean {_shown(path.with_name(close[0]))!r}?" if close else ""


def _shown(path: Path) -> str:
    """The path from where Snakemake runs, if it lies below there."""
    relative = os.path.relpath(path)
    return str(path) if relative.startswith(os.pardir) else relative


def _read(file: Path, included: bool) -> Layer:
    name = _shown(file)
    try:
        values, lines = _parsed(file.read_bytes())
    except LineError as error:
        raise ConfigError(error, f"{name}, line {error.line}") from None
    except OSError as error:
        raise ConfigError(f"it cannot be read: {error.strerror}", name) from None
    if not isinstance(values, dict):
        raise ConfigError("a config is a mapping, with keys such as experiments", name)
    _find_files(values, file.parent, included)
    return Layer(values, name, lines, file.parent)


def _parsed(content: bytes) -> tuple[Any, dict[Keys, int]]:
    """A file's values and lines. Snakemake takes JSON, YAML, and YAML as a template of yte, and so does this."""
    try:
        values = json.loads(content)
    except ValueError:
        values, lines = yaml_nodes.read(content)
        if isinstance(values, dict) and values.get("__use_yte__"):
            import yte

            values = yte.process_yaml(content.decode("utf-8-sig"), require_use_yte=True)
        return {} if values is None else values, lines
    with suppress(yaml.YAMLError):  # Nearly all JSON is YAML too.
        return values, yaml_nodes.lines_of(content)
    return values, {}


def _find_files(values: Spec, folder: Path, included: bool) -> None:
    """Make the paths of data, notebooks and functions start where Snakemake runs, in place.

    A path may start there, or beside the file that names it. Where both exist, only an included file means the second.
    """

    def found(written: str) -> str:
        here = Path(written).expanduser()
        beside = folder / here
        if not beside.exists() or (here.exists() and (not included or here.samefile(beside))):
            return written
        return os.path.relpath(beside)

    for section in ("datasets", "notebooks"):
        for entry in _mappings(values.get(section), below="path"):
            entry["path"] = found(entry["path"])
    for entry in _mappings([values.get("experiments"), values.get("league")], below="function"):
        file, colon, function = entry["function"].rpartition(":")
        entry["function"] = (file and found(file)) + colon + function


def _mappings(node: Any, below: str) -> list[Spec]:
    """Each mapping within the node that has text under this key, once. What lies within such a mapping is not searched."""
    found: dict[int, Spec] = {}
    waiting = [node]
    while waiting:
        node = waiting.pop()
        if isinstance(node, list):
            waiting += node
        elif isinstance(node, dict):
            if isinstance(node.get(below), str):
                found[id(node)] = node
            else:
                waiting += node.values()
    return list(found.values())
