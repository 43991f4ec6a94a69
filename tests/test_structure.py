"""The rules on the code's shape that neither ruff nor import-linter can check."""

import ast
import re
from collections import Counter

import pytest

from pipeline.cache.digests import ROOT

PACKAGES = ("src/hdcoint", "workflow/pipeline", "workflow/exhibits", "workflow/papers")
# A file here is a `method` of the config, so it has the name of the public function that it runs.
METHODS = ROOT / "src/hdcoint/experiments/methods"


@pytest.mark.parametrize("package", PACKAGES)
def test_no_two_modules_of_a_package_have_one_name(package):
    files = [path for path in (ROOT / package).rglob("*.py") if path.parent != METHODS]
    names = Counter(path.parent.name if path.stem == "__init__" else path.stem for path in files)
    assert [name for name, count in names.items() if count > 1] == []


@pytest.mark.parametrize("package", PACKAGES)
def test_no_module_sets_a_constant_twice(package):
    for path in (ROOT / package).rglob("*.py"):
        assignments = [node for node in ast.parse(path.read_bytes()).body if isinstance(node, ast.Assign)]
        names = Counter(ast.unparse(target) for node in assignments for target in node.targets)
        assert [name for name, count in names.items() if name.isupper() and count > 1] == [], path


def test_the_code_map_names_only_files_that_exist():
    page = (ROOT / "docs/code-map.md").read_text(encoding="utf-8")
    paths = re.findall(r"`(\w+/[\w/]+\.(?:py|smk))`", page)
    starts = [ROOT, ROOT / "src/hdcoint", ROOT / "workflow"]
    assert len(paths) > 20
    assert [path for path in paths if not any((start / path).exists() for start in starts)] == []
