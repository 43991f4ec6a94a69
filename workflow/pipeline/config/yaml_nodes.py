"""Read YAML with the line of each key, and refuse what PyYAML would drop or change in silence."""

import json
from typing import Any

import yaml

from pipeline.config.sections import ENTRIES

# The way to a value: the keys of mappings as text, and the places in lists from 0.
Keys = tuple[object, ...]

LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
TEXT = "tag:yaml.org,2002:str"
NULL = "tag:yaml.org,2002:null"
MERGE = "tag:yaml.org,2002:merge"
# The keys of a data set that hold the names of series, of sheets or of dates.
NAMES = ("columns", "exclude", "date_column", "id_column", "value_column", "sheet", "start", "end")
SYNTAX_HINT = "Indent with spaces, not tabs, and keys of one level alike. Put text with : or # in quotes."


class LineError(ValueError):
    def __init__(self, message: str, line: int) -> None:
        super().__init__(message)
        self.line = line


def read(content: bytes) -> tuple[Any, dict[Keys, int]]:
    """The values of a YAML file, and the line of each."""
    try:
        lines = lines_of(content)
        return yaml.load(content, LOADER), lines
    except yaml.MarkedYAMLError as error:
        raise _explained(error) from None
    except yaml.reader.ReaderError as error:
        line = content[: error.position].count(b"\n") + 1
        raise LineError("this is not text in UTF-8. Save the file in that encoding.", line) from None


def _explained(error: Any) -> LineError:
    line = error.problem_mark.line + 1
    message = f"this is not valid YAML: {error.problem}"
    if error.context_mark is not None and error.context_mark.line + 1 != line:
        message += f", {error.context} that begins on line {error.context_mark.line + 1}"
    return LineError(f"{message}. {SYNTAX_HINT}", line)


def lines_of(content: bytes) -> dict[Keys, int]:
    lines: dict[Keys, int] = {}
    _walk(yaml.compose(content, LOADER), (), lines, above=())
    return lines


def _walk(node: Any, keys: Keys, lines: dict[Keys, int], above: tuple[Any, ...]) -> None:
    """Add the lines of all that lies within a node. ``above`` has the nodes that hold it."""
    if node in above:
        raise LineError("this value contains itself, through an alias", _line(node))
    above = (*above, node)
    if isinstance(node, yaml.ScalarNode):
        _check_scalar(node, keys)
    elif isinstance(node, yaml.SequenceNode):
        for index, item in enumerate(node.value):
            lines.setdefault((*keys, index), _line(item))
            _walk(item, (*keys, index), lines, above)
    elif isinstance(node, yaml.MappingNode):
        _walk_mapping(node, keys, lines, above)


def _walk_mapping(node: Any, keys: Keys, lines: dict[Keys, int], above: tuple[Any, ...]) -> None:
    first_lines: dict[str, int] = {}
    merged: list[Any] = []
    for key, value in node.value:
        if key.tag == MERGE:
            merged += value.value if isinstance(value, yaml.SequenceNode) else [value]
            continue
        name = _key(key)
        if name in first_lines:
            raise LineError(
                f"the key {name!r} is repeated from line {first_lines[name]}, and YAML would drop the first. "
                "Join the two, or rename one.",
                _line(key),
            )
        first_lines[name] = _line(key)
        # Null removes an entry, and YAML also reads an entry whose keys are all comments as null.
        if len(keys) == 1 and keys[0] in ENTRIES and value.tag == NULL and value.value == "":
            raise LineError(
                f"{keys[0]}.{name} is empty. To remove the entry, write {name}: null.", _line(key)
            )
        lines.setdefault((*keys, name), _line(key))
        _walk(value, (*keys, name), lines, above)
    for mapping in merged:  # The mapping's own keys go over these, so their lines came first.
        _walk(mapping, keys, lines, above)


def _line(node: Any) -> int:
    return node.start_mark.line + 1


def _value(node: Any) -> Any:
    try:
        return node.value if node.tag == TEXT else yaml.load(node.value, LOADER)
    except ValueError as error:  # such as the date 2020-13-01
        raise LineError(f"YAML cannot read {node.value}: {error}", _line(node)) from None


def _key(node: Any) -> str:
    """A key as the checked config has it, which is as text."""
    if not isinstance(node, yaml.ScalarNode):
        raise LineError("a key must be a name. Put one with brackets or braces in quotes.", _line(node))
    key = _value(node)
    return key if isinstance(key, str) else json.dumps(key, default=str)


def _check_scalar(node: Any, keys: Keys) -> None:
    """YAML reads 0700 as 448 and ON as true, which would make them the names of other series."""
    value = _value(node)
    is_name = keys[:1] == ("datasets",) and len(keys) > 2 and keys[2] in NAMES
    if not is_name or node.value == "":
        return
    misread = isinstance(value, bool | float | None) or (isinstance(value, int) and str(value) != node.value)
    if misread:
        raise LineError(
            f'{keys[2]}: YAML reads {node.value} as {json.dumps(value)}, and not as text. Put it in quotes: "{node.value}".',
            _line(node),
        )
