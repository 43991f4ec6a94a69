"""A table's row on a phone. Only its first cell stays in view there, so that cell shows all the row's names."""

import re
from collections.abc import Sequence

# A row's names get a wider column if they have more characters than this. It is a judgement.
SHORT_NAME = 20


def first_cell(names: Sequence[str], header: Sequence[str] = ()) -> dict[str, str | None]:
    """The cell's attributes. The header may be off the screen, so a number takes its column's name along."""
    columns = header or [""] * len(names)
    # The header goes on beyond the columns that name the row.
    labels = [_label(name, column) for name, column in zip(names, columns, strict=False)]
    others = [label + name for label, name in zip(labels[1:], names[1:], strict=True) if name]
    also = ", ".join(others)
    return {
        "class": "long-name" if len(names[0] + also) > SHORT_NAME else None,
        "data-label": labels[0] or None,
        "data-also": also or None,
    }


def _label(name: str, column: str) -> str:
    """What stands before a number, as in "N = 20". A word needs nothing."""
    if column and re.fullmatch(r"[-−]?[\d.,]+", name):
        return f"{column}\N{NO-BREAK SPACE}=\N{NO-BREAK SPACE}"
    return ""
