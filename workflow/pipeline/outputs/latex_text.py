"""Text and numbers as LaTeX, in which users' text stays text."""

import re
import unicodedata

from pipeline.outputs import marked_maths
from pipeline.outputs.export import NUMBER

# The Greek letters that LaTeX has a command for. The other capitals look like Latin ones.
GREEK = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ"
# The characters that LaTeX sets only in mathematics.
MATHS = {
    "−": "-",
    "×": r"\times",
    "·": r"\cdot",
    "≤": r"\le",
    "≥": r"\ge",
    "±": r"\pm",
    "′": "'",
    "≈": r"\approx",
    "≠": r"\ne",
    "→": r"\to",
    "∞": r"\infty",
}
# The letters that are no other letter with an accent, each with its command.
LETTERS = {
    "Ł": "L",
    "ł": "l",
    "Ø": "O",
    "ø": "o",
    "ß": "ss",
    "Æ": "AE",
    "æ": "ae",
    "Œ": "OE",
    "œ": "oe",
    "ı": "i",
}
SYMBOLS = {
    **{character: "\\" + character for character in "&%$#_{}"},
    **{character: f"{{{character}}}" for character in "[]*"},  # a row's \\ would take them as options
    **{character: f"${character}$" for character in "<>|"},
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "–": "--",
    "—": "---",
    "‘": "`",
    "’": "'",
    "“": "``",
    "”": "'" * 2,
    **{character: rf"\{command}{{}}" for character, command in LETTERS.items()},
    "½": "$1/2$",
    "§": r"\S{}",
    "…": r"\dots{}",
}
ACCENTS = {
    "\u0300": "`",
    "\u0301": "'",
    "\u0302": "^",
    "\u0303": "~",
    "\u0308": '"',
    "\u0327": "c",
    "\u0304": "=",
    "\u0306": "u",
    "\u0307": ".",
    "\u030a": "r",
    "\u030b": "H",
    "\u030c": "v",
}
# A number with its error, in brackets or after a sign.
ESTIMATE = re.compile(
    rf"(?P<value>{NUMBER.pattern}) (\((?P<in_brackets>{NUMBER.pattern})\)|± (?P<after_sign>{NUMBER.pattern}))"
)


def entry(text: str) -> str:
    """A table's entry. Numbers are set as mathematics, and errors are small."""
    text = " ".join(text.split())
    estimate = ESTIMATE.fullmatch(text)
    if estimate is None:
        return f"${text}$" if NUMBER.fullmatch(text) and "e" not in text else escaped(text)
    value = _number(estimate["value"])
    if estimate["after_sign"]:
        return rf"${value}$ {{\scriptsize$\pm{_number(estimate['after_sign'])}$}}"
    error = _number(estimate["in_brackets"])
    if not NUMBER.fullmatch(error):
        error = f"${error}$"
    return rf"${value}$ {{\scriptsize({error})}}"


def _number(text: str) -> str:
    digits, _, exponent = text.partition("e")
    return rf"{digits}\times10^{{{int(exponent)}}}" if exponent else digits


def caption(text: str) -> str:
    """A caption, whose marked mathematics stays as it is."""
    pieces = marked_maths.parts(" ".join(text.split()))
    return "".join(f"${_formula(piece)}$" if is_maths else escaped(piece) for piece, is_maths in pieces)


def _formula(text: str) -> str:
    """A user's formula, with a command for each symbol that was typed as a character."""
    commands = [(_in_maths(character), character) for character in text]
    return "".join(f"{command} " if command else character for command, character in commands)


def _in_maths(character: str) -> str | None:
    if character not in GREEK:
        return MATHS.get(character)
    name = unicodedata.name(character).split()[-1].replace("LAMDA", "LAMBDA")
    return "\\" + (name.capitalize() if character.isupper() else name.lower())


def escaped(text: str) -> str:
    return "".join(map(_character, text))


def _character(character: str) -> str:
    if character in SYMBOLS:
        return SYMBOLS[character]
    if _in_maths(character):
        return f"${_in_maths(character)}$"
    if character.isascii() and character.isprintable():
        return character
    form = unicodedata.decomposition(character)
    parts = unicodedata.normalize("NFKD", character)
    if form.startswith("<sub>"):
        return rf"\textsubscript{{{escaped(parts)}}}"
    if form.startswith("<super>"):
        return rf"\textsuperscript{{{escaped(parts)}}}"
    if len(parts) == 2 and parts[0].isascii() and parts[1] in ACCENTS:
        return f"\\{ACCENTS[parts[1]]}{{{parts[0]}}}"
    return f"{{[}}U+{ord(character):04X}{{]}}"  # plain pdfLaTeX has no glyph for it
