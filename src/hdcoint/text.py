"""Lists, counts and choices, as every message of the project words them."""

import difflib
from collections.abc import Iterable

# A list in a sentence names at most so many items, and counts the rest.
MOST_LISTED = 8


def listing(items: Iterable[object], most: int | None = MOST_LISTED, joint: str = "and") -> str:
    """Such as "a, b and c", or "a, b and 7 more". With ``most=None``, it names every item."""
    names = [str(item) for item in items]
    if most is not None and len(names) > most:
        unnamed = len(names) - most + 1
        names[most - 1 :] = [f"{unnamed:,} more"]
    if len(names) < 2:
        return "".join(names)
    separator = "; " if any(", " in name for name in names) else ", "
    return f"{separator.join(names[:-1])} {joint} {names[-1]}"


def counted(count: int, noun: str) -> str:
    """Such as "no pair", "1 pair" or "2 pairs". A noun that ends in s, such as "series", is its own plural."""
    if count == 0:
        return f"no {noun}"
    ending = "" if count == 1 or noun.endswith("s") else "s"
    return f"{count:,} {noun}{ending}"


def percent(share: float) -> str:
    return f"{100 * share:g}%"


def unknown(what: str, given: object, known: Iterable[object]) -> str:
    """The refusal of a name, with the nearest known one, or else with all of them."""
    names = [str(name) for name in known]
    close = difflib.get_close_matches(str(given), names, 1)
    if close:
        hint = f"Did you mean {close[0]!r}?"
    elif names:
        hint = f"Use one of: {', '.join(names)}."
    else:
        hint = "There are none."
    return f"unknown {what} {given!r}. {hint}"
