"""The table in docs/methods.md, from the papers' equations to the code, names only what exists."""

import ast
import re
from importlib import import_module
from pathlib import Path

import pytest

import plain

TESTS = Path(__file__).parent
PAGE = TESTS.parent / "docs/methods.md"


def rows():
    """The table's rows, as lists of cells without their backticks."""
    section = PAGE.read_text(encoding="utf-8").split("## From the papers to the code\n")[1].split("\n## ")[0]
    _header, _rule, *lines = re.findall(r"^\|(.*)\|$", section, re.M)
    return [[cell.strip(" `") for cell in line.split("|")] for line in lines]


def test_the_table_has_every_equation_of_the_published_statistic():
    places = " ".join(row[0] for row in rows())
    for equation in ("(13)", "(14)–(17)", "(18)", "(25)", "(26)", "(27)"):
        assert equation in places


@pytest.mark.parametrize("row", rows(), ids=lambda row: row[2])
def test_a_row_names_a_function_and_a_test_that_exist(row):
    _place, _meaning, function, plain_version, test = row
    module, _, name = function.rpartition(".")
    assert getattr(import_module(f"hdcoint.{module}"), name).__module__ == f"hdcoint.{module}"
    if plain_version:
        assert hasattr(plain, plain_version.removeprefix("plain."))
    file, test_name = test.split("::")
    tree = ast.parse((TESTS / file).read_text(encoding="utf-8"))
    assert test_name in [node.name for node in tree.body if isinstance(node, ast.FunctionDef)]
