"""Content digests of code and settings, which decide what reruns."""

import ast
import hashlib
import json
import re
from contextlib import suppress
from functools import cache
from importlib.util import resolve_name
from pathlib import Path

import hdcoint
from pipeline.files import read_json, write_json

ROOT = Path(__file__).resolve().parents[3]
PACKAGES = (ROOT / "src", ROOT / "workflow")
# The library's results import their plots on demand. Following that import would tie numbers to styling.
NOT_FOLLOWED_ON_DEMAND = "hdcoint.plots"
# The shipped notebooks, in notebooks/.
TEMPLATES = ("bg22", "bg25", "bgk", "dataset", "experiment", "league", "ow19", "robustness", "tutorial")
PUBLIC = {f"hdcoint.{name}": f"hdcoint.{home}" for name, home in hdcoint._HOMES.items()}


def of_data(*values: object) -> str:
    return hashlib.sha256(json.dumps(values, default=str).encode()).hexdigest()[:16]


def of_files(*paths: Path) -> str:
    """A digest of some files. A path that is no file is left out, so that the job that needs it can say so."""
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
    """``version`` only keys the cache, so that a file that has changed is read again."""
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
        if module in seen:
            continue
        parsed = _parse(module)
        if parsed is not None:
            seen[module], imports = parsed
            waiting += imports
    missing = set(modules) - set(seen)
    if missing:
        raise ValueError(f"no such module: {missing}")
    return of_data(sorted(seen.items()))


def _file_of(module: str) -> Path | None:
    for folder in PACKAGES:
        stem = folder.joinpath(*module.split("."))
        for path in (stem.with_suffix(".py"), stem / "__init__.py"):
            if path.is_file():
                return path
    return None


@cache
def _parse(module: str) -> tuple[str, list[str]] | None:
    """A digest of one module of this project and of the files beside it, and what it imports. Other names give None."""
    path = _file_of(module)
    if path is None or module == "hdcoint":  # The top level only lists names.
        return None
    package = module if path.stem == "__init__" else module.rpartition(".")[0]
    code, imports = _outline(path, package)
    beside = [path.with_suffix(".csv"), path.with_suffix(".yaml")]
    if "jinja2" in imports:
        beside += sorted(path.parent.glob("templates/*"))
    return of_data(code, of_files(*beside)), imports


def _outline(path: Path, package: str) -> tuple[str, list[str]]:
    """A digest of a file's code, and its imports. They are kept under its content, or every job would parse it again."""
    source = path.read_bytes()
    kept = path.parent / "__pycache__" / f"{path.stem}.outline.json"
    key = of_data(source, package, of_file(Path(__file__)), PUBLIC)
    with suppress(OSError, ValueError):
        stored_key, code, imports = read_json(kept)
        if stored_key == key:
            return code, imports

    tree = ast.parse(source)
    imports = _imports(tree, package)
    for node in ast.walk(tree):
        if isinstance(node, ast.Module | ast.ClassDef | ast.FunctionDef) and ast.get_docstring(node):
            node.body = node.body[1:]
    code = of_data(_as_data(tree))
    with suppress(OSError):
        write_json(kept, [key, code, imports])
    return code, imports


def _as_data(node: object) -> object:
    """A syntax tree as plain data. Unlike ``ast.dump``, it leaves out the empty fields, which differ between Pythons."""
    if isinstance(node, ast.Constant):
        return ascii(node.value)
    if isinstance(node, ast.AST):
        fields = {name: _as_data(value) for name, value in ast.iter_fields(node) if value}
        return type(node).__name__, fields
    if isinstance(node, list):
        return [_as_data(item) for item in node]
    return node


def _imports(tree: ast.Module, package: str) -> list[str]:
    """Every name that might be a module which the code uses."""
    imports = []
    library_names = {"hdcoint"}
    for node in ast.walk(tree):
        if isinstance(node, ast.ImportFrom):
            imports += _imported_from(node, package, on_demand=node not in tree.body)
        elif isinstance(node, ast.Import):
            imports += [alias.name for alias in node.names]
            library_names |= {alias.asname or alias.name for alias in node.names if alias.name == "hdcoint"}
        elif isinstance(node, ast.Attribute) and getattr(node.value, "id", None) in library_names:
            imports.append(f"hdcoint.{node.attr}")
    return [PUBLIC.get(name, name) for name in imports]


def _imported_from(node: ast.ImportFrom, package: str, on_demand: bool) -> list[str]:
    if node.level and not package:  # A relative import outside a package leads nowhere.
        return []
    base = resolve_name("." * node.level + (node.module or ""), package)
    names = [base, *(f"{base}.{alias.name}" for alias in node.names)]
    if on_demand and package.startswith("hdcoint"):
        return [name for name in names if not name.startswith(NOT_FOLLOWED_ON_DEMAND)]
    return names


@cache
def of_user_code(path: Path) -> str:
    """A digest of a user's file as it stands, of the files beside it that it imports, and of ours that they use."""
    seen: dict[Path, str] = {}
    ours = set()
    waiting = [(path, "")]
    while waiting:
        file, package = waiting.pop()
        if file in seen or not file.is_file():
            continue
        seen[file] = of_file(file)
        with suppress(SyntaxError, ImportError):  # The job that runs the file will report these.
            for name in _imports(ast.parse(file.read_bytes()), package):
                if name.startswith("hdcoint.") and _parse(name):
                    ours.add(name)
                waiting += _candidates(name, path.parent)
    return of_data(list(seen.values()), of_code(*sorted(ours)))


def parsed_cell(source: str) -> ast.Module:
    """The code of a notebook's cell, without the lines of IPython's own, such as %matplotlib."""
    return ast.parse(re.sub(r"(?m)^(\s*)[%!].*", r"\1pass", source))


def of_notebook(path: Path) -> str:
    """A digest of what a user's notebook says and of the code that it imports. Its outputs do not count."""
    try:
        cells = read_json(path)["cells"]
        written = [
            (
                cell["cell_type"],
                "".join(cell["source"]),
                cell.get("metadata", {}).get("tags", []),
                cell.get("attachments"),
            )
            for cell in cells
        ]
    except (OSError, ValueError, LookupError, TypeError):  # The job that runs it will say what is wrong.
        return of_input(path)
    imports = []
    for kind, source, *_ in written:
        with suppress(SyntaxError, ImportError):
            imports += _imports(parsed_cell(source), "") if kind == "code" else []
    ours = {name for name in imports if name.startswith("hdcoint.") and _parse(name)}
    beside = [file for name in imports for file, _ in _candidates(name, path.parent) if file.is_file()]
    return of_data(written, of_code(*sorted(ours)), list(map(of_user_code, beside)))


def _candidates(name: str, folder: Path) -> list[tuple[Path, str]]:
    """The files in a folder that importing this name might run, each with its package."""
    parts = name.split(".")
    files = []
    for depth in range(1, len(parts) + 1):
        stem = folder.joinpath(*parts[:depth])
        files.append((stem.with_suffix(".py"), ".".join(parts[: depth - 1])))
        files.append((stem / "__init__.py", ".".join(parts[:depth])))
    return files


def project_files() -> list[Path]:
    """Everything of ours that a result can depend on, apart from the config and the data."""
    patterns = ("Snakefile", "src/**/*.*", "workflow/**/*.*", "data/published/*.csv")
    suffixes = ("", ".py", ".smk", ".csv", ".html", ".md")
    files = [path for pattern in patterns for path in ROOT.glob(pattern) if path.suffix in suffixes]
    # A user's notebooks may lie beside the templates, and Jupyter saves those all the time.
    files += [ROOT / f"notebooks/{name}.ipynb" for name in TEMPLATES]
    return sorted([*files, ROOT / "data/published/designs.json"])


def of_project() -> str:
    return of_files(*project_files())
