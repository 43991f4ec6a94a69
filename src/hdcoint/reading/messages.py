"""What the reader tells its user: refusals, notes and warnings."""

from collections.abc import Iterable

import pandas as pd

from hdcoint.text import MOST_LISTED
from hdcoint.text import listing as plain_listing

# A message cuts a cell or a name to this many characters. It is a judgement.
LONGEST_ITEM = 60
# A list to choose a name from is longer than other lists. Its length is a judgement.
MOST_CHOICES = 20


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
        self.cuts: list[str] = []  # the notes on dates that were left out
        self.guesses: list[str] = []  # the notes on how the file was opened

    def add(self, text: str, *, warn: bool = False) -> None:
        if text not in self.all:
            self.all.append(text)
            if warn:
                self.warnings.append(text)

    def warn(self, text: str) -> None:
        self.add(text, warn=True)

    def cut(self, text: str, *, warn: bool = False) -> None:
        """Note that some dates were left out. A test that finds the panel too short repeats this."""
        self.add(text, warn=warn)
        self.cuts.append(text)

    def guess(self, text: str, *, warn: bool) -> None:
        """Note a choice of the sheet or the encoding. It may be the cause of any refusal, which so repeats it."""
        self.add(text, warn=warn)
        self.guesses.append(text)

    def with_guesses(self, *reasons: object) -> str:
        """The reasons of a refusal, and then the guesses."""
        return " ".join(map(str, [*reasons, *self.guesses]))


def show(item: object) -> str:
    """A date without its midnight, or any other item cut to fit in a sentence."""
    text = str(item)
    if isinstance(item, pd.Timestamp):
        text = text.removesuffix(" 00:00:00")
    if len(text) > LONGEST_ITEM:
        return text[: LONGEST_ITEM - len("...")] + "..."
    return text


def listing(items: Iterable[object], most: int = MOST_LISTED, joint: str = "and") -> str:
    """A list of dates or cells, each as ``show`` gives it. The count of the rest comes on top of ``most`` items."""
    shown = [show(item) for item in items]
    if len(shown) > most:
        shown[most:] = [f"{len(shown) - most:,} more"]
    return plain_listing(shown, most=None, joint=joint)


def place(cells: pd.Series | pd.DataFrame, position: int) -> str:
    """Where a row is in the file, such as "line 12". A table's index holds these numbers."""
    return f"{cells.index.name} {cells.index[position]}"
