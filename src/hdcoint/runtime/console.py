"""The user's console: text that it can encode, and progress bars."""

import codecs
import sys
import unicodedata
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

# The command line turns this on. A bar then appears on stderr once a simulation has run a second.
show_progress = ContextVar("show_progress", default=False)
# What a legacy console gets for the symbols that it lacks.
_PLAINER = {"−": "-", "–": "-", "×": "x", "≤": "<=", "≥": ">=", "λ": "lambda", "ρ": "rho"}


def _plainer(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    symbol = error.object[error.start]
    plain = _PLAINER.get(symbol) or unicodedata.normalize("NFKD", symbol).encode("ascii", "ignore").decode()
    return plain or symbol.encode("ascii", "backslashreplace").decode(), error.start + 1


codecs.register_error(PLAINER := "hdcoint.plainer", _plainer)


def printable(text: str) -> str:
    """The text in what the standard output can encode."""
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    return text.encode(encoding, PLAINER).decode(encoding)


@contextmanager
def progress(reps: int | None, title: str, unit: str = "draw") -> Iterator[Callable[[int], object]]:
    """What it yields is told of finished draws, or other units."""
    if not show_progress.get():
        yield lambda count: None
        return
    from tqdm import tqdm

    with tqdm(total=reps, desc=title, unit=unit, delay=1, leave=False) as bar:
        yield bar.update
