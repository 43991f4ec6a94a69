"""What all results share: they are frozen, print as a summary, and convert to plain data."""

import html
import math
import textwrap
import warnings
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from hdcoint.distributions.airy import FLOOR
from hdcoint.runtime.console import printable
from hdcoint.runtime.option_names import in_python, option
from hdcoint.text import percent

R = TypeVar("R", bound="Result")

# The levels at which results give critical values.
LEVELS = (0.10, 0.05, 0.01)
# A summary's lines have at most this many characters.
WIDTH = 100
# A printed table has at most this many columns. It continues below where it is wider than a line.
MOST_COLUMNS = 12
# A smaller p-value is printed with an exponent, since three decimals would not show it.
LEAST_DECIMAL = 0.001


class ReliabilityWarning(UserWarning):
    """The test ran, but its verdict may not mean what it seems to."""


def warned(result: R) -> R:
    """Issue a result's warnings at the caller of the public function."""
    for message in result.warnings:
        warnings.warn(message, ReliabilityWarning, stacklevel=3)
    return result


def reported_levels(level: float) -> list[float]:
    """The usual levels and the test's own, largest first."""
    return sorted({*LEVELS, level}, reverse=True)


def wrapped(lines: list[str]) -> str:
    """The lines as one text, wrapped. An entry that already has line breaks is a table, and stays as it is."""
    wrapper = textwrap.TextWrapper(WIDTH, break_long_words=False, break_on_hyphens=False)
    return printable("\n".join(line if "\n" in line else wrapper.fill(line) for line in lines))


def with_cautions(lines: list[str], doubts: Sequence[str], notes: Sequence[str]) -> str:
    """A summary: the lines, and below them the warnings and the notes."""
    if doubts or notes:
        lines = [*lines, ""]
        lines += [f"Warning: {text}" for text in doubts]
        lines += [f"Note: {text}" for text in notes]
    return wrapped(lines)


def printed_table(cells: pd.DataFrame, most_rows: int | None = None) -> list[str]:
    """A table for a summary, and a line that says so if it was cut."""
    shown = cells.iloc[:most_rows, :MOST_COLUMNS].rename_axis(index=None, columns=None)
    lines = [shown.to_string(line_width=WIDTH)]
    if shown.shape != cells.shape:
        whole = "the result" if in_python() else option("json")
        lines.append(
            f"… This is a corner of {len(cells)} rows and {cells.shape[1]} columns. All are in {whole}."
        )
    return lines


def format_pvalue(pvalue: float) -> str:
    """Such as "0.042", "3e-5", "< 1e-8", or "none" for NaN."""
    if math.isnan(pvalue):
        return "none"
    if pvalue <= FLOOR:
        return "< 1e-8"
    if pvalue >= LEAST_DECIMAL:
        return f"{pvalue:.3f}"
    return f"{pvalue:.0e}".replace("e-0", "e-")


def p_equals(pvalue: float) -> str:
    """Such as "p = 0.042", or "p < 1e-8" at the floor."""
    if pvalue <= FLOOR:
        return f"p {format_pvalue(pvalue)}"
    return f"p = {format_pvalue(pvalue)}"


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
    if isinstance(value, float) and not math.isfinite(value):
        return None
    return value


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Result(ABC):
    """The base of all results.

    Our own words in a summary stay within cp1252, so that it can be written to any file on Windows.
    """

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
        return with_cautions(self._lines(), self.warnings, self.notes)

    def to_dict(self) -> dict[str, Any]:
        public = [field.name for field in fields(self) if not field.name.startswith("_")]
        return {name: to_json(getattr(self, name)) for name in public}

    def __repr__(self) -> str:
        return self.summary()

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(self.summary())}</pre>"
