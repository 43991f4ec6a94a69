"""What the reader tells its user: refusals, notes and warnings."""

from collections.abc import Iterable

import pandas as pd


class ReadError(ValueError):
    """The file or an option cannot be used. The message names the cause and the remedy."""


class ReadWarning(UserWarning):
    """Data were dropped or filled, or the reader made a guess that could be wrong."""


class Notes:
    """A record of everything done to the data, and of which parts deserve a warning."""

    def __init__(self) -> None:
        self.all: list[str] = []
        self.warnings: list[str] = []
        self.faults: list[str] = []  # cells that are no numbers

    def add(self, text: str, *, warn: bool = False) -> None:
        if text not in self.all:
            self.all.append(text)
            if warn:
                self.warnings.append(text)

    def warn(self, text: str) -> None:
        self.add(text, warn=True)


def show(item: object) -> str:
    """A date without its midnight, or any other item cut to fit in a sentence."""
    text = str(item).removesuffix(" 00:00:00") if isinstance(item, pd.Timestamp) else str(item)
    return text if len(text) <= 60 else text[:57] + "..."


def listing(items: Iterable[object], most: int = 8) -> str:
    items = list(items)
    rest = f" and {len(items) - most:,} more" if len(items) > most else ""
    return ", ".join(map(show, items[:most])) + rest


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}" + ("" if number == 1 or noun.endswith("s") else "s")


def place(cells: pd.Series | pd.DataFrame, position: int) -> str:
    """Where a row is in the file, such as "line 12". A table's index holds these numbers."""
    return f"{cells.index.name} {cells.index[position]}"
