"""Content digests of code and settings, which decide what reruns."""

import ast
import hashlib
import json
from contextlib import suppress
from functools import cache
from importlib.util import resolve_name
from pathlib import Path

import hdcoint
from pipeline.files import read_json, write_json

ROOT = Path(__file__).resolve().parents[3]
PACKAGES = (ROOT / "src", ROOT / "workflow")
# Results import their plots on demand. Following that import would tie numbers to styling.
NOT_FOLLOWED_ON_DEMAND = "hdcoint.plots"
PUBLIC = {f"hdcoint.{name}": f"hdcoint.{home}" for name, home in hdcoint._HOMES.items()}


def of_data(*values: object) -> str:
    return hashlib.sha256(json.dumps(values, default=str).encode()).hexdigest()[:16]


def of_files(*paths: Path) -> str:
    """What is not a file is left out, so that the job that needs it can say so."""
    return of_data([of_file(path) for path in paths if path.is_file()])


def of_input(path: Path) -> str:
    """The SHA-256 of a user's file, or a digest of a folder, whose files' names are those of the series."""
    if not path.is_dir():
        return of_file(path) if path.is_file() else ""
    return of_data([(file.name, of_file(file)) for file in sorted(path.iterdir()) if file.is_file()])


def of_file(path: Path) -> str:
    status = path.stat()
    return _checksum(path.absolute(), status.st_ino, status.st_size, status.st_ctime_ns)


@cache
def _checksum(path: Path, *version: int) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


@cache
def of_code(*modules: str) -> str:
    """A digest of the modules, all that they import from this project, and the tables and templates beside them.

    Comments, docstrings, layout, modification times and the version of Python do not count.
    """
    seen: dict[str, str] = {}
    waiting = list(modules)
    while waiting:
        module = waiting.pop()
        if module not in seen and (parsed := _parse(module)):
            seen[module], imports = parsed
            waiting += imports
    if missing := set(modules) - set(seen):
        raise ValueError(f"no such module: {missing}")
    return of_data(sorted(seen.items()))


@cache
def _parse(module: str) -> tuple[str, list[str]] | None:
    stems = [folder.joinpath(*module.split(".")) for folder in PACKAGES]
    paths = [
        path for stem in stems for path in (stem.with_suffix(".py"), stem / "__init__.py") if path.is_file()
    ]
    if not paths or module == "hdcoint":  # the top level only lists names
        return None
    code, imports = _outline(paths[0], module if paths[0].stem == "__init__" else module.rpartition(".")[0])
    beside = [paths[0].with_suffix(suffix) for suffix in (".csv", ".yaml")]
    if "jinja2" in imports:
        beside += sorted(paths[0].parent.glob("templates/*"))
    return of_data(code, of_files(*beside)), imports


def _outline(path: Path, package: str) -> tuple[str, list[str]]:
    """A digest of a file's code, and its imports. They are kept under its content, or every job would parse it again."""
    source, kept = path.read_bytes(), path.parent / "__pycache__" / f"{path.stem}.outline.json"
    key = of_data(source, package, of_file(Path(__file__)), PUBLIC)
    with suppress(OSError, ValueError):
        stored, code, imports = read_json(kept)
        if stored == key:
            return code, imports
    imports = _imports(tree := ast.parse(source), package)
    for node in ast.walk(tree):
        if isinstance(node, ast.Module | ast.ClassDef | ast.FunctionDef) and ast.get_docstring(node):
            node.body = node.body[1:]
    code = of_data(_plain(tree))
    with suppress(OSError):
        write_json(kept, [key, code, imports])
    return code, imports


def _plain(node: object) -> object:
    """Unlike ``ast.dump``, this leaves out the empty fields, which differ between versions of Python."""
    if isinstance(node, ast.Constant):
        return ascii(node.value)
    if isinstance(node, ast.AST):
        return type(node).__name__, {name: _plain(value) for name, value in ast.iter_fields(node) if value}
    return list(map(_plain, node)) if isinstance(node, list) else node


def _imports(tree: ast.Module, package: str) -> list[str]:
    """Every name that might be a module which the code uses."""
    imports, aliases = [], {"hdcoint"}
    for node in ast.walk(tree):
        if isinstance(node, ast.ImportFrom) and (package or not node.level):
            base = resolve_name("." * node.level + (node.module or ""), package)
            names = [base, *(f"{base}.{alias.name}" for alias in node.names)]
            imports += [
                name for name in names if node in tree.body or not name.startswith(NOT_FOLLOWED_ON_DEMAND)
            ]
        elif isinstance(node, ast.Import):
            imports += [alias.name for alias in node.names]
            aliases |= {alias.asname or alias.name for alias in node.names if alias.name == "hdcoint"}
        elif isinstance(node, ast.Attribute) and getattr(node.value, "id", None) in aliases:
            imports.append(f"hdcoint.{node.attr}")
    return [PUBLIC.get(name, name) for name in imports]


@cache
def of_user_code(path: Path) -> str:
    """A digest of a user's file as it stands, of the files beside it that it imports, and of ours that they use."""
    seen: dict[Path, str] = {}
    waiting, ours = [(path, "")], set()
    while waiting:
        file, package = waiting.pop()
        if file in seen or not file.is_file():
            continue
        seen[file] = of_file(file)
        with suppress(SyntaxError, ImportError):  # the job that runs it will say so
            for name in _imports(ast.parse(file.read_bytes()), package):
                parts = name.split(".")
                if parts[0] == "hdcoint" and _parse(name):
                    ours.add(name)
                for depth in range(1, len(parts) + 1):
                    stem = path.parent.joinpath(*parts[:depth])
                    waiting.append((stem.with_suffix(".py"), ".".join(parts[: depth - 1])))
                    waiting.append((stem / "__init__.py", ".".join(parts[:depth])))
    return of_data(list(seen.values()), of_code(*sorted(ours)))


def project_files() -> list[Path]:
    """Everything that a result can depend on, apart from the config and the data."""
    patterns = ("Snakefile", "src/**/*.*", "workflow/**/*.*", "notebooks/*.ipynb", "data/published/*.csv")
    suffixes = ("", ".py", ".smk", ".csv", ".html", ".md", ".ipynb")
    return sorted(path for pattern in patterns for path in ROOT.glob(pattern) if path.suffix in suffixes)


def of_project() -> str:
    return of_files(*project_files())
