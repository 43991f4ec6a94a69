"""Recognise one date written as text. Which of its numbers is the day is decided in ``dates``."""

import datetime as dt
import re
import unicodedata
from typing import NamedTuple

# English, German, French, Spanish, Italian, Portuguese and Dutch; three letters or more identify a month.
_MONTHS = (
    "january januar janvier enero gennaio janeiro januari jänner",
    "february februar février fevrier febrero febbraio fevereiro februari",
    "march märz maerz mrz mars marzo março maart mrt",
    "april avril abril aprile",
    "may mai mayo maggio maio mei",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august août aout agosto augustus",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember décembre decembre diciembre dicembre dezembro",
)
_MONTH = {
    name[:length]: number
    for number, names in enumerate(_MONTHS, 1)
    for name in names.split()
    for length in range(3, len(name) + 1)
}
_FILLER = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? |(?<=\d)(?:st|nd|rd|th)\b| (?:de|of)(?= )")
_CLOCK = re.compile(
    r"(?:t|,? +)(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))? ?([ap]m)?"
    r" ?(?:z|utc|gmt|[a-z]{1,3}t)? ?(?:([+-])(\d\d):?(\d\d)?)?$"
)
_THREE = re.compile(r"(\d{1,4})(?:[-/ 年]|\. ?)(\d\d?)(?:[-/ 月]|\. ?)(\d{1,4})[.日]?")
_COMPACT = re.compile(r"([12]\d{3})(\d\d)(\d\d)")
_PERIOD = re.compile(r"(?P<year>[12]\d{3})(?:[-/:_ ]*(?P<unit>[qmwhs])|[-/:年])(?P<number>\d\d?)月?")
_PERIOD_FIRST = re.compile(r"(?P<unit>[qh])?(?P<number>\d\d?)[-/ q]+(?P<year>[12]\d{3})")


class Spelling(NamedTuple):
    """Three numbers, their order if the spelling fixes it, the time of day and the offset from UTC."""

    numbers: tuple[int, int, int]
    order: str | None = "ymd"
    seconds: float = 0
    offset: int | None = None


def spell(text: str) -> Spelling | None:
    """Split a date into its parts, which may still be out of range. None if it is not shaped like a date."""
    text = _FILLER.sub("", unicodedata.normalize("NFKC", text).lower().strip())
    clock = _CLOCK.search(text)
    if clock is None:
        return _day(text)
    day = _day(text[: clock.start()])
    hour, minute, second, half, sign, offset_hours, offset_minutes = clock.groups()
    if day is None or int(hour) > 24 or int(minute) > 59:
        return None
    hours = int(hour) % 12 + 12 * (half == "pm") if half else int(hour)
    seconds = 3600 * hours + 60 * int(minute) + float((second or "0").replace(",", "."))
    offset = int(sign + "60") * (60 * int(offset_hours) + int(offset_minutes or 0)) if sign else None
    return Spelling(day.numbers, day.order, seconds, offset)


def _day(text: str) -> Spelling | None:
    if match := _THREE.fullmatch(text) or _COMPACT.fullmatch(text):
        first, second, third = match.groups()
        return Spelling((int(first), int(second), int(third)), "ymd" if len(first) == 4 else None)
    if match := _PERIOD.fullmatch(text) or _PERIOD_FIRST.fullmatch(text):
        unit = "q" if "q" in text else match["unit"] or "m"
        year, number = int(match["year"]), int(match["number"])
        if unit != "w":
            return Spelling((year, {"m": 1, "q": 3, "h": 6, "s": 6}[unit] * (number - 1) + 1, 1))
        monday = dt.date.fromisocalendar(year, 1, 1) + dt.timedelta(weeks=number - 1)
        return Spelling((monday.year, monday.month, monday.day))

    # What is left is a date with its month in letters.
    parts = re.findall(r"\d+|[^\W\d_]+", text)
    digits = [part for part in parts if part.isdecimal() and len(part) <= 4]
    months = [_MONTH[part] for part in parts if part in _MONTH]
    if len(months) != 1 or len(digits) != len(parts) - 1:
        return None
    if len(digits) == 2:
        order = "ymd" if len(digits[0]) == 4 else "dmy"
        return Spelling((int(digits[0]), months[0], int(digits[1])), order)
    # Jan-20 is how Excel shows a month; 20-Jan could be a day.
    if len(digits) == 1 and (len(digits[0]) == 4 or (len(digits[0]) == 2 and parts[0] in _MONTH)):
        return Spelling((int(digits[0]), months[0], 1))
    return None
