"""What all results share: they are frozen, print as a summary, and convert to plain data."""

import html
import math
import textwrap
import warnings
from abc import ABC, abstractmethod
from dataclasses import dataclass, fields
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from hdcoint.distributions.airy import FLOOR
from hdcoint.runtime.console import printable
from hdcoint.text import percent

R = TypeVar("R", bound="Result")

# The levels at which results give critical values.
LEVELS = (0.10, 0.05, 0.01)


class ReliabilityWarning(UserWarning):
    """The test ran, but its verdict may not mean what it seems to."""


def warned(result: R) -> R:
    """Issue a result's warnings at the caller of the public function."""
    for message in result.warnings:
        warnings.warn(message, ReliabilityWarning, stacklevel=3)
    return result


def wrapped(lines: list[str]) -> str:
    """One that already has line breaks is a table, and stays as it is."""
    wrapper = textwrap.TextWrapper(100, break_long_words=False, break_on_hyphens=False)
    return printable("\n".join(line if "\n" in line else wrapper.fill(line) for line in lines))


def format_pvalue(pvalue: float) -> str:
    if math.isnan(pvalue):
        return "none"
    if pvalue <= FLOOR:
        return "< 1e-8"
    return f"{pvalue:.3f}" if pvalue >= 0.001 else f"{pvalue:.0e}".replace("e-0", "e-")


def p_equals(pvalue: float) -> str:
    return f"p = {format_pvalue(pvalue)}".replace("= <", "<")


def decision(reject: bool, level: float) -> str:
    verdict = "Evidence of cointegration: reject" if reject else "No evidence of cointegration: do not reject"
    return f"{verdict} the null of no cointegration at the {percent(level)} level."


def to_json(value: Any) -> Any:
    """Plain Python data that JSON accepts. What is not finite becomes None."""
    if isinstance(value, pd.DataFrame):
        value = value.to_dict("list")
    if isinstance(value, np.ndarray | np.generic | pd.Series):
        value = value.tolist()
    if isinstance(value, dict):
        return {str(key): to_json(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [to_json(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Result(ABC):
    """Our own words in a summary stay within cp1252, so that it can be written to any file on Windows."""

    N: int
    T: int
    names: tuple[str, ...]
    level: float
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        for value in vars(self).values():
            if isinstance(value, np.ndarray):
                value.flags.writeable = False

    @abstractmethod
    def _lines(self) -> list[str]: ...

    def summary(self) -> str:
        remarks = [f"Warning: {text}" for text in self.warnings] + [f"Note: {text}" for text in self.notes]
        lines = self._lines() + ([""] if remarks else []) + remarks
        return wrapped(lines)

    def to_dict(self) -> dict[str, Any]:
        return {field.name: to_json(getattr(self, field.name)) for field in fields(self)}

    def __repr__(self) -> str:
        return self.summary()

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(self.summary())}</pre>"
