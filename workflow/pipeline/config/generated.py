"""The two files that are made from the config's sources. After a change of those, run: python -m pipeline.config.generated

config/schema.json gives editors their completion. data/published/designs.json holds the papers' designs, against which
an edited config is held. Write that one again only when a paper's design was wrong or is new.
"""

import json
from pathlib import Path
from typing import Any

from exhibits import kinds
from hdcoint.experiments import Spec, methods
from hdcoint.experiments.spec import schema
from hdcoint.experiments.user.own import OwnTest
from papers import designs, references
from pipeline.cache.digests import ROOT
from pipeline.config import layers, overrides, validation
from pipeline.config.sections import ENTRIES
from pipeline.files import write_text
from pipeline.layout import Layout

EDITOR_SCHEMA = ROOT / "config/schema.json"
# An editor sees one file, which may hold only a part of an entry. So its schema requires nothing, and has no conditions.
KEYWORDS = (
    "description",
    "type",
    "enum",
    "$ref",
    "minimum",
    "maximum",
    "exclusiveMinimum",
    "exclusiveMaximum",
)
NESTED = ("items", "additionalProperties")
# A reference to a definition of the library's schema gets this prefix, as both schemas have a "count".
LIBRARY = "library_"


def editor_schema() -> Spec:
    whole = schema.load(overrides.SCHEMA)
    definitions = {name: _lenient(rule, "") for name, rule in whole["$defs"].items()}
    for name, rule in schema.definition("experiment")["$defs"].items():
        definitions[LIBRARY + name] = _lenient(rule, LIBRARY)
    definitions["test"] = _test()
    definitions["exhibit"]["properties"]["kind"] = {"enum": sorted(kinds.FIGURES | kinds.TABLES)}
    experiment = definitions[f"{LIBRARY}experiment"]["properties"]
    experiment["process"] = _reference(f"{LIBRARY}process")
    experiment["tests"]["items"] = _reference("test")

    top = _lenient(whole, "")
    sections = top["properties"]
    sections["experiments"]["additionalProperties"] = _reference(f"{LIBRARY}experiment")
    for name in ENTRIES:
        sections[name]["additionalProperties"] = {
            "anyOf": [sections[name]["additionalProperties"], {"type": "null"}]
        }
    for name in (*ENTRIES, "league", "include", "only"):
        sections[name]["type"] = [sections[name]["type"], "null"]
    return {"$schema": "http://json-schema.org/draft-07/schema#", **top, "definitions": definitions}


def _reference(name: str) -> Spec:
    return {"$ref": f"#/definitions/{name}"}


def _lenient(rule: Any, prefix: str) -> Any:
    if not isinstance(rule, dict):
        return rule
    kept = {key: value for key, value in rule.items() if key in KEYWORDS}
    kept |= {key: _lenient(rule[key], prefix) for key in NESTED if key in rule}
    if "$ref" in rule:
        kept |= _reference(prefix + rule["$ref"].rpartition("/")[2])
    if "properties" in rule:
        kept["properties"] = {name: _lenient(each, prefix) for name, each in rule["properties"].items()}
    return kept


def _test() -> Spec:
    """An entry of ``tests``, with the options of its method."""

    def options(schemas: Spec) -> Spec:
        properties = {name: _lenient(rule, "") for name, rule in schemas.items()}
        return {"properties": properties, "additionalProperties": False}

    by_method = [
        {
            "if": {"required": ["method"], "properties": {"method": {"const": name}}},
            "then": options(methods.named(name).schemas() | {"method": {}}),
        }
        for name in methods.names()
    ]
    own = {"if": {"required": ["function"]}, "then": options(OwnTest.schemas())}
    choice = {
        "method": {"enum": methods.names()},
        "function": {"description": "Yours, as file.py:name.", "type": "string"},
    }
    return {"type": "object", "properties": choice, "allOf": [*by_method, own]}


def papers_designs() -> Spec:
    files = [ROOT / f"config/{paper}.yaml" for paper in references.PAPERS]
    config = validation.resolve(layers.of_sources(*files))
    layout = Layout(config, "paper")
    exhibits = [name for name in config["exhibits"] if references.label(name)]
    names = {section: layout.used(section, exhibits) for section in ("datasets", "experiments", "ensembles")}
    return {
        section: {name: designs.essence(section, config[section][name]) for name in used}
        for section, used in (names | {"exhibits": exhibits}).items()
    }


def texts() -> dict[Path, str]:
    return {EDITOR_SCHEMA: _by_entry(editor_schema()), designs.FILE: _by_entry(papers_designs())}


def _by_entry(value: Any, depth: int = 0) -> str:
    """JSON with a line for each entry of a section, so that a change shows as one line."""
    if depth == 2 or not isinstance(value, dict):
        return json.dumps(value, ensure_ascii=False)
    indent = " " * depth
    lines = [f"{indent} {json.dumps(key)}: {_by_entry(item, depth + 1)}" for key, item in value.items()]
    return "{\n" + ",\n".join(lines) + f"\n{indent}}}" + ("" if depth else "\n")


if __name__ == "__main__":
    for path, text in texts().items():
        write_text(path, text)
