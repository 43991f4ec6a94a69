"""The user's console: text that it can encode, and progress bars."""

import codecs
import re
import sys
import unicodedata
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

# The command line turns this on for a terminal. A bar then appears on stderr once a simulation has run a second.
show_progress = ContextVar("show_progress", default=False)
# The name of our handler of encoding errors, for ``errors=``.
PLAINER = "hdcoint.plainer"
# What a legacy console gets for the symbols that it lacks.
_PLAIN_SYMBOLS = {"−": "-", "–": "-", "×": "x", "≤": "<=", "≥": ">=", "λ": "lambda", "ρ": "rho"}
# The characters that a terminal would obey, and not show: all control characters but the tab and the line break.
_CONTROLS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def _in_ascii(symbol: str) -> str:
    """A symbol's plain spelling, or else its letter without the accent, or else its escape code."""
    if symbol in _PLAIN_SYMBOLS:
        return _PLAIN_SYMBOLS[symbol]
    letter = unicodedata.normalize("NFKD", symbol).encode("ascii", "ignore").decode()
    if letter:
        return letter
    return symbol.encode("ascii", "backslashreplace").decode()


def _plainer(error: UnicodeError) -> tuple[str, int]:
    """The replacement for the first symbol that cannot be encoded, and the position at which to go on."""
    assert isinstance(error, UnicodeEncodeError)
    return _in_ascii(error.object[error.start]), error.start + 1


codecs.register_error(PLAINER, _plainer)


def inert(text: str) -> str:
    """The text with its control characters spelled out, so that a name from a file cannot steer the terminal."""
    return _CONTROLS.sub(lambda control: f"\\x{ord(control[0]):02x}", text)


def printable(text: str) -> str:
    """The inert text, in what the standard output can encode."""
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    return inert(text).encode(encoding, PLAINER).decode(encoding)


@contextmanager
def progress(reps: int | None, title: str, unit: str = "draw") -> Iterator[Callable[[int], object]]:
    """Yield a function to call with each count of finished draws, or of other units."""
    if not show_progress.get():
        yield lambda count: None
        return
    from tqdm import tqdm

    with tqdm(total=reps, desc=title, unit=unit, delay=1, leave=False) as bar:
        yield bar.update
