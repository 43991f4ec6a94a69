"""Write api.md from the docstrings of the public functions: python docs/make_api.py"""

import inspect
import re
from pathlib import Path

import hdcoint

PAGE = Path(__file__).with_name("api.md")
INTRODUCTION = """# API reference

These functions are the public interface. `python docs/make_api.py` writes this page from their docstrings.
N is the number of series, T the number of dates less one, and k the order of the VAR in levels.
BG22 and BG25 are Bykhovskaya and Gorin's papers of 2022 and 2025.
"""


def markdown(docstring: str) -> str:
    """From NumPy's style: underlined headings, terms above their indented meanings, and examples."""
    text = re.sub(r"^(.+)\n-{3,}$", r"### \1\n", docstring.replace("``", "`"), flags=re.M)
    text = re.sub(r"^>>> (.+\n)+", r"```pycon\n\g<0>```\n", text, flags=re.M)
    term = r"^`?(\w[\w, ]*?)`?(?: : (.+))?\n    "
    return re.sub(term, lambda m: f"- `{m[1]}` ({m[2]}): " if m[2] else f"- `{m[1]}`: ", text, flags=re.M)


def section(name: str) -> str:
    function = getattr(hdcoint, name)
    parameters = inspect.signature(function).parameters.values()
    signature = inspect.Signature([each.replace(annotation=each.empty) for each in parameters])
    return f"## {name}\n\n`hdcoint.{name}{signature}`\n\n{markdown(inspect.getdoc(function))}\n"


def page() -> str:
    contents = " · ".join(f"[{name}](#{name})" for name in hdcoint.__all__)
    return "\n".join([INTRODUCTION, f"{contents}\n", *map(section, hdcoint.__all__)])


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
