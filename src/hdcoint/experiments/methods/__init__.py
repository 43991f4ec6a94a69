"""Stage 4: the built-in tests of an experiment. A module here is a ``method`` of the config, and defines ``Test``."""

import pkgutil
from importlib import import_module

from hdcoint.experiments.engine.method import Method


def names() -> list[str]:
    return [module.name for module in pkgutil.iter_modules(__path__)]


def named(name: str) -> type[Method]:
    return import_module(f"{__name__}.{name}").Test
