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

# The signature that accepts every call.
ANY = inspect.signature(lambda *arguments, **options: None)


@dataclass(frozen=True, eq=False)
class Function:
    """A user's function. Its file is read but not run until the first call, so checking a config runs no user's code."""

    reference: Any

    def __post_init__(self) -> None:
        if callable(self.reference):
            return
        file, _, _ = str(self.reference).rpartition(":")
        if not file.endswith(".py"):
            raise ValueError(f'function must be written as "file.py:name", not {self.reference!r}.')

    @property
    def path(self) -> Path | None:
        """The function's file, or None for a callable."""
        if callable(self.reference):
            return None
        file, _, _ = self.reference.rpartition(":")
        return Path(file).expanduser()

    @property
    def name(self) -> str:
        """The bare name, which is the same for a function and for the text that names it."""
        if callable(self.reference):
            inner = getattr(self.reference, "func", self.reference)  # a functools.partial
            return getattr(inner, "__name__", type(inner).__name__)
        _, _, name = self.reference.rpartition(":")
        return name

    def __str__(self) -> str:
        return self.name if callable(self.reference) else self.reference

    @cached_property
    def signature(self) -> inspect.Signature:
        """The function's signature, or `ANY` where that cannot be told."""
        if self.path:
            return _signature(self.path, _source(self.path), self.name)
        try:
            return inspect.signature(self.reference)
        except ValueError:
            return ANY

    def takes(self, option: str, after: int) -> bool:
        """Whether the function has this option, beyond its first ``after`` arguments."""
        placeholders = [None] * after
        try:
            self.signature.bind_partial(*placeholders, **{option: None})
        except TypeError:
            return False
        return True

    def options(self, after: int) -> list[str]:
        """The names of the function's options, beyond its first ``after`` arguments."""
        later = list(self.signature.parameters)[after:]
        return [name for name in later if self.takes(name, after)]

    def check(self, arguments: tuple[str, ...], options: Spec) -> None:
        """Raise ValueError if the function cannot be called with arguments of these names, and these options."""
        after = len(arguments)
        for name in options:
            # A function with too few arguments takes no option at all, and gets the message below.
            if not self.takes(name, after) and len(self.signature.parameters) >= after:
                raise ValueError(f"{self}: {unknown('option', name, self.options(after))}")
        try:
            self.signature.bind(*arguments, **options)
        except TypeError as error:
            listed = ", ".join([*arguments, *(f"{name}=…" for name in options)])
            raise ValueError(f"{self} cannot be called as {self.name}({listed}): {error}.") from None

    @cached_property
    def loaded(self) -> Callable[..., Any]:
        if self.path is None:
            return self.reference
        return getattr(_module(self.path.resolve()), self.name)

    def __call__(self, *arguments: Any, **options: Any) -> Any:
        try:
            function = self.loaded
        except (Exception, SystemExit) as error:
            # A file that cannot be loaded is no fault of the draw, so this error is never counted as one.
            raise ValueError(self._report(error)) from error
        try:
            return function(*arguments, **options)
        except (Exception, SystemExit) as error:
            raise RaisedError(self._report(error)) from error

    def _report(self, error: BaseException) -> str:
        """The error with its traceback, from the first frame of the user's own code."""
        frames = error.__traceback__
        while frames and frames.tb_frame.f_globals["__name__"] in (__name__, "functools"):
            frames = frames.tb_next
        shown = "".join(traceback.format_exception(type(error), error, frames)).rstrip()
        return f"{self} raised {type(error).__name__}.\n{shown}"


def _source(path: Path) -> bytes:
    if not path.is_file():
        raise ValueError(f"There is no file {path}. A relative path starts at {Path.cwd()}.")
    return path.read_bytes()


@dataclass
class _Run:
    """A user's file as it last ran."""

    module: ModuleType
    sources: dict[Path, bytes]  # of the file, and of those beside it that it imported


_runs: dict[Path, _Run] = {}
# The names in sys.modules of the files that the latest file imported from beside it.
_helpers: set[str] = set()


def _module(path: Path) -> ModuleType:
    """Run the file, unless it has run as it stands. As for a script, it can import the files beside it."""
    run = _runs.get(path)
    if run and all(_source(file) == source for file, source in run.sources.items()):
        return run.module
    module = ModuleType(f"hdcoint_user_{abs(hash(path))}")
    module.__file__ = str(path)
    sys.modules[module.__name__] = module
    _import_afresh_from(path.parent)

    loaded_before = set(sys.modules)
    sources = {path: _source(path)}
    # Cached bytecode would hide an edit that keeps a file's size and its time in seconds.
    earlier_setting = sys.dont_write_bytecode
    sys.dont_write_bytecode = True
    try:
        exec(compile(sources[path], path, "exec"), vars(module))
    finally:
        sys.dont_write_bytecode = earlier_setting
        for name in sys.modules.keys() - loaded_before:
            file = _file_in(path.parent, name)
            if file:
                _helpers.add(name)
                sources[file] = _source(file)
    _runs[path] = _Run(module, sources)
    return module


def _import_afresh_from(folder: Path) -> None:
    """Put the folder first on the import path, and forget an earlier file's helpers.

    Those may have been edited since, or have the names of this file's.
    """
    while _helpers:
        sys.modules.pop(_helpers.pop(), None)
    others = [entry for entry in sys.path if entry != str(folder)]
    sys.path[:] = [str(folder), *others]
    importlib.invalidate_caches()


def _file_in(folder: Path, name: str) -> Path | None:
    """The file of the loaded module with this name, if it was imported from the folder."""
    stem = folder.joinpath(*name.split("."))
    file = getattr(sys.modules[name], "__file__", None)
    if file and Path(file) in (stem.with_suffix(".py"), stem / "__init__.py"):
        return Path(file)
    return None


@lru_cache(maxsize=32)
def _signature(path: Path, source: bytes, name: str) -> inspect.Signature:
    """The signature of a function in a file, found without running the file."""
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
    return _without_code(functions[name].args)


def _without_code(parameters: ast.arguments) -> inspect.Signature:
    """The signature of an empty function with these parameters.

    Defaults and annotations could run code, so they are blanked in the tree first.
    """
    blank = ast.Constant(None)
    parameters.defaults = [blank for _ in parameters.defaults]
    # A keyword without a default has None in this list.
    parameters.kw_defaults = [None if default is None else blank for default in parameters.kw_defaults]
    for node in ast.walk(parameters):
        if isinstance(node, ast.arg):
            node.annotation = None
    return inspect.signature(eval(f"lambda {ast.unparse(parameters)}: None"))
