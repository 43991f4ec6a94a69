r"""Mathematics in a caption. It stands between \( and \), and all else is text."""

import html
import re
from xml.etree import ElementTree

# A dollar sign is no mark, as captions of financial data are full of them.
MARKED = re.compile(r"\\\((.+?)\\\)", re.DOTALL)
# In a formula, these signs are meant as they look. LaTeX would take % for a comment.
BARE = re.compile(r"(?<!\\)[%#$]")


def parts(caption: str) -> list[tuple[str, bool]]:
    """The caption in pieces, each with whether it is mathematics."""
    # Splitting on a pattern with a group leaves what the group caught at the odd places.
    pieces = [(piece, place % 2 == 1) for place, piece in enumerate(MARKED.split(caption)) if piece]
    return [(BARE.sub(r"\\\g<0>", piece) if is_maths else piece, is_maths) for piece, is_maths in pieces]


def check(caption: str) -> None:
    """Raise ValueError on marks that do not pair, and on a formula that cannot be read."""
    for piece, is_maths in parts(caption):
        if is_maths:
            mathml(piece)
        elif r"\(" in piece:
            raise ValueError(r"\( opens mathematics, and no \) closes it")


def mathml(formula: str, display: str = "inline") -> str:
    import latex2mathml.converter

    if formula.replace(r"\{", "").count("{") != formula.replace(r"\}", "").count("}"):
        raise ValueError(f"the braces of {formula} do not pair")
    try:
        element = latex2mathml.converter.convert_to_element(formula, display=display)
    except Exception as error:  # The library has a class for each mistake, and no common one.
        raise ValueError(f"the mathematics {formula} cannot be read ({type(error).__name__})") from None
    for node in element.iter():
        # The library writes symbols as entities. Writing the tree out escapes all text, so they become characters first.
        node.text = node.text and html.unescape(node.text)
        node.attrib.pop("href", None)
    return ElementTree.tostring(element, encoding="unicode")


def as_html(caption: str) -> str:
    return "".join(mathml(piece) if is_maths else html.escape(piece) for piece, is_maths in parts(caption))
