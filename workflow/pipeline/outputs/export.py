"""Tables as CSV, in which users' text stays text."""

import re
from pathlib import Path

import pandas as pd

from pipeline.files import write_text

# The first characters that make a spreadsheet run a cell as a formula.
FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?")


def write_csv(path: str | Path, table: pd.DataFrame) -> None:
    guarded = table.astype(object).map(_guarded).rename(columns=_guarded)
    write_text(path, guarded.to_csv(index=False, lineterminator="\n"))


def _guarded(value: object) -> object:
    """A spreadsheet would run a cell such as ``=X`` as a formula; a leading apostrophe stops it."""
    if isinstance(value, str) and value.startswith(FORMULA_STARTS) and not NUMBER.fullmatch(value):
        return f"'{value}"
    return value
