"""Code for a reader to copy, with the values of a run written out. The page shows it, and does not run it."""

import pprint
import re
from collections.abc import Mapping

from hdcoint.reports.blocks import Text

# A long value is wrapped at this many characters.
WIDTH = 90


def code(*lines: str) -> Text:
    return Text("\n".join(lines), "pre", "copy")


def call(function: str, data: str, options: Mapping[str, object]) -> str:
    arguments = [data, *(f"{name}={value!r}" for name, value in options.items())]
    return f"hdcoint.{function}({', '.join(arguments)})"


def assignment(name: str, value: object) -> str:
    """Python that gives the name this plain data."""
    literal = pprint.pformat(value, width=WIDTH, compact=True, sort_dicts=False)
    indent = " " * len(f"{name} = ")
    text = f"{name} = " + literal.replace("\n", f"\n{indent}")
    if re.search(r"\b(inf|nan)\b", literal):  # Python prints these floats as names.
        return f"from math import inf, nan\n\n{text}"
    return text
