"""Recognise one date written as text. Which of its numbers is the day is decided in ``dates``."""

import datetime as dt
import re
import unicodedata
from typing import NamedTuple

# English, German, French, Spanish, Italian, Portuguese and Dutch; three letters or more identify a month.
_MONTH_NAMES = (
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
MONTH_NUMBERS = {
    name[:length]: number
    for number, names in enumerate(_MONTH_NAMES, 1)
    for name in names.split()
    for length in range(3, len(name) + 1)
}
# The length in months of a month, a quarter, a half-year and a semester.
_MONTHS_PER_UNIT = {"m": 1, "q": 3, "h": 6, "s": 6}
# The year before the first of each Japanese era: Showa, Heisei and Reiwa.
_ERAS = {"s": 1925, "h": 1988, "r": 2018}

# The patterns match text in lower case.
# A weekday, the "st" of "1st", and the "of" or "de" before a month or a year.
_FILLER = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? |(?<=\d)(?:st|nd|rd|th)\b| (?:de|of)(?= )")
# A time at the end of a date, such as "t09:30:00-05:00" or " 4:00 pm est".
_CLOCK = re.compile(
    r"(?:t|,? +)(?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<second>\d\d(?:[.,]\d+)?))? ?(?P<half>[ap]m)?"
    r" ?(?:z|utc|gmt|[a-z]{1,3}t)?"
    r" ?(?:(?P<sign>[+-])(?P<offset_hours>\d\d):?(?P<offset_minutes>\d\d)?)?$"
)
# Three numbers, as in 2020-01-31, 1/31/20 or 31. 1. 2020.
_THREE = re.compile(r"(\d{1,4})(?:[-/ 年]|\. ?)(\d\d?)(?:[-/ 月]|\. ?)(\d{1,4})[.日]?")
# A day of a Japanese era, as in h31.4.1.
_ERA_DAY = re.compile(r"([shr])(\d\d?)[./](\d\d?)[./](\d\d?)")
# Eight digits, as in 20200131.
_COMPACT = re.compile(r"([12]\d{3})(\d\d)(\d\d)")
# A period after its year, as in 1999q1, 1999-01 or 2020-w05.
_PERIOD = re.compile(r"(?P<year>[12]\d{3})(?:[-/:_ ]*(?P<unit>[qmwhs])|[-/:年])(?P<number>\d\d?)月?")
# A period before its year, as in q1 1999, 1q1999 or 01/1999.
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
    if day is None or int(clock["hour"]) > 24 or int(clock["minute"]) > 59:
        return None
    return Spelling(day.numbers, day.order, _seconds_of_day(clock), _offset_in_seconds(clock))


def _seconds_of_day(clock: re.Match[str]) -> float:
    hour = int(clock["hour"])
    if clock["half"] == "am":
        hour = hour % 12
    elif clock["half"] == "pm":
        hour = hour % 12 + 12
    second = clock["second"] or "0"
    return 3600 * hour + 60 * int(clock["minute"]) + float(second.replace(",", "."))


def _offset_in_seconds(clock: re.Match[str]) -> int | None:
    if clock["sign"] is None:
        return None
    seconds = 3600 * int(clock["offset_hours"]) + 60 * int(clock["offset_minutes"] or 0)
    return -seconds if clock["sign"] == "-" else seconds


def _day(text: str) -> Spelling | None:
    numbers = _THREE.fullmatch(text) or _COMPACT.fullmatch(text)
    if numbers:
        first, second, third = numbers.groups()
        order = "ymd" if len(first) == 4 else None
        return Spelling((int(first), int(second), int(third)), order)
    era_day = _ERA_DAY.fullmatch(text)
    if era_day:
        era, year, month, day = era_day.groups()
        return Spelling((_ERAS[era] + int(year), int(month), int(day)))
    period = _PERIOD.fullmatch(text) or _PERIOD_FIRST.fullmatch(text)
    if period:
        unit = period["unit"] or "m"
        if "q" in text:  # In 1q1999, the unit stands where a separator would.
            unit = "q"
        return _first_day(int(period["year"]), unit, int(period["number"]))
    return _day_with_month_name(text)


def _first_day(year: int, unit: str, number: int) -> Spelling:
    """The first day of a year's week, month, quarter or half with this ``number``."""
    if unit == "w":
        monday = dt.date.fromisocalendar(year, 1, 1) + dt.timedelta(weeks=number - 1)
        return Spelling((monday.year, monday.month, monday.day))
    month = _MONTHS_PER_UNIT[unit] * (number - 1) + 1
    return Spelling((year, month, 1))


def _day_with_month_name(text: str) -> Spelling | None:
    parts = re.findall(r"\d+|[^\W\d_]+", text)  # runs of digits, and runs of letters
    digits = [part for part in parts if part.isdecimal() and len(part) <= 4]
    months = [MONTH_NUMBERS[part] for part in parts if part in MONTH_NUMBERS]
    if len(months) != 1 or len(digits) != len(parts) - 1:
        return None
    if len(digits) == 2:
        order = "ymd" if len(digits[0]) == 4 else "dmy"
        return Spelling((int(digits[0]), months[0], int(digits[1])), order)
    if len(digits) == 1:
        year = digits[0]
        # Jan-20 is how Excel shows a month; 20-Jan could be a day.
        if len(year) == 4 or (len(year) == 2 and parts[0] in MONTH_NUMBERS):
            return Spelling((int(year), months[0], 1))
    return None
