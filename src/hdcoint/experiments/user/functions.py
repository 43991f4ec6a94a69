"""Find and call a user's function, given as a callable or as "file.py:name"."""

import ast
import importlib
import inspect
import symtable
import sys
import traceback
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from pathlib import Path
from types import ModuleType
from typing import Any

from hdcoint.experiments import Spec
from hdcoint.experiments.engine.simulation import RaisedError
from hdcoint.text import unknown

ANY = inspect.signature(lambda *arguments, **options: None)


@dataclass(frozen=True, eq=False)
class Function:
    """A file is only read until the first call, so checking a config runs none of the user's code."""

    reference: Any

    def __post_init__(self) -> None:
        if not callable(self.reference) and not str(self.reference).rpartition(":")[0].endswith(".py"):
            raise ValueError(f'function must be written as "file.py:name", not {self.reference!r}.')

    @property
    def path(self) -> Path | None:
        return None if callable(self.reference) else Path(self.reference.rpartition(":")[0]).expanduser()

    @property
    def name(self) -> str:
        """The same for a function and for the text that names it."""
        if callable(self.reference):
            inner = getattr(self.reference, "func", self.reference)  # a functools.partial
            return getattr(inner, "__name__", type(inner).__name__)
        return self.reference.rpartition(":")[2]

    def __str__(self) -> str:
        return self.name if callable(self.reference) else self.reference

    @cached_property
    def signature(self) -> inspect.Signature:
        """Where it cannot be told, one that takes anything."""
        if self.path:
            return _signature(self.path, _source(self.path), self.name)
        try:
            return inspect.signature(self.reference)
        except ValueError:
            return ANY

    def takes(self, option: str, after: int) -> bool:
        """Whether it has this option, beyond its first few arguments."""
        try:
            self.signature.bind_partial(*[None] * after, **{option: None})
        except TypeError:
            return False
        return True

    def options(self, after: int) -> list[str]:
        return [name for name in list(self.signature.parameters)[after:] if self.takes(name, after)]

    def check(self, arguments: tuple[str, ...], options: Spec) -> None:
        for name in options:
            if not self.takes(name, len(arguments)) and len(self.signature.parameters) >= len(arguments):
                raise ValueError(f"{self}: {unknown('option', name, self.options(len(arguments)))}")
        try:
            self.signature.bind(*arguments, **options)
        except TypeError as error:
            call = f"{self.name}({', '.join([*arguments, *(f'{name}=…' for name in options)])})"
            raise ValueError(f"{self} cannot be called as {call}: {error}.") from None

    @cached_property
    def loaded(self) -> Callable[..., Any]:
        return getattr(_module(self.path.resolve()), self.name) if self.path else self.reference

    def __call__(self, *arguments: Any, **options: Any) -> Any:
        # A file that cannot be loaded is no fault of the draw.
        kind = ValueError
        try:
            function, kind = self.loaded, RaisedError
            return function(*arguments, **options)
        except (Exception, SystemExit) as error:
            frames = error.__traceback__
            while frames and frames.tb_frame.f_globals["__name__"] in (__name__, "functools"):
                frames = frames.tb_next
            shown = "".join(traceback.format_exception(type(error), error, frames)).rstrip()
            raise kind(f"{self} raised {type(error).__name__}.\n{shown}") from error


def _source(path: Path) -> bytes:
    if not path.is_file():
        raise ValueError(f"There is no file {path}. A relative path starts at {Path.cwd()}.")
    return path.read_bytes()


@dataclass
class _Run:
    module: ModuleType
    sources: dict[Path, bytes]  # of the file, and of those beside it that it imported


_runs: dict[Path, _Run] = {}
_helpers: set[str] = set()


def _module(path: Path) -> ModuleType:
    """Run the file, unless it has run as it stands. As for a script, it can import the files beside it."""
    if (run := _runs.get(path)) and all(_source(file) == source for file, source in run.sources.items()):
        return run.module
    # An earlier file's helpers may have been edited since, or have the names of this one's.
    while _helpers:
        sys.modules.pop(_helpers.pop(), None)
    module, folder = ModuleType(f"hdcoint_user_{abs(hash(path))}"), str(path.parent)
    module.__file__, sys.modules[module.__name__] = str(path), module
    sys.path[:] = [folder, *(entry for entry in sys.path if entry != folder)]
    importlib.invalidate_caches()
    before, sources = set(sys.modules), {path: _source(path)}
    # Cached bytecode would hide an edit that keeps a file's size and its time in seconds.
    caching, sys.dont_write_bytecode = sys.dont_write_bytecode, True
    try:
        exec(compile(sources[path], path, "exec"), vars(module))
    finally:
        sys.dont_write_bytecode = caching
        for name in sys.modules.keys() - before:
            stem, file = path.parent.joinpath(*name.split(".")), getattr(sys.modules[name], "__file__", None)
            if file and Path(file) in (stem.with_suffix(".py"), stem / "__init__.py"):
                _helpers.add(name)
                sources[Path(file)] = _source(Path(file))
    _runs[path] = _Run(module, sources)
    return module


@lru_cache(maxsize=32)
def _signature(path: Path, source: bytes, name: str) -> inspect.Signature:
    try:
        tree = ast.parse(source, path)
        names = symtable.symtable(ast.unparse(tree), str(path), "exec").get_identifiers()
    except SyntaxError as error:
        shown = "".join(traceback.format_exception_only(error)).rstrip()
        raise ValueError(f"{path} is not valid Python.\n{shown}") from None
    functions = {node.name: node for node in tree.body if isinstance(node, ast.FunctionDef)}
    starred = any(isinstance(node, ast.alias) and node.name == "*" for node in ast.walk(tree))
    if name not in names and not starred:
        raise ValueError(f"{path}: {unknown('function', name, functions)}")
    if name not in functions or functions[name].decorator_list:
        return ANY
    # An empty function with the same parameters, less the defaults and annotations, which could run code.
    given = functions[name].args
    given.defaults = [ast.Constant(None) for _ in given.defaults]
    given.kw_defaults = [default and ast.Constant(None) for default in given.kw_defaults]
    for node in ast.walk(given):
        if isinstance(node, ast.arg):
            node.annotation = None
    return inspect.signature(eval(f"lambda {ast.unparse(given)}: None"))
