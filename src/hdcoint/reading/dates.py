"""Turn a column into dates. Each distinct value is read once, since long files repeat them."""

import datetime as dt
import re

import numpy as np
import pandas as pd

from hdcoint.reading.messages import Notes, ReadError, place, show
from hdcoint.reading.numbers import MISSING, are_whole, plain_floats
from hdcoint.reading.numeric_dates import (
    LOWEST_PACKED_YEAR,
    LOWEST_YEAR,
    YEAR_BOUND,
    from_numbers,
    is_even,
    is_monotonic,
)
from hdcoint.reading.options import DATE_ORDERS
from hdcoint.reading.spelling import Spelling, spell
from hdcoint.runtime.option_names import option
from hdcoint.text import listing

# Each of these thresholds is a judgement.
# A two-digit year below this one is in the 2000s, and any other in the 1900s.
CENTURY_PIVOT = 40
# The spacing of the dates settles their order only if there are at least this many, ...
FEWEST_SPACED_DATES = 6
# ... if under one order the longest step is less than this many times the shortest, ...
EVEN_RATIO = 5
# ... and if under each other order that ratio is more than this many times as large.
UNEVEN_FACTOR = 10

# A float holds every whole number below this one exactly.
_EXACT_INTEGERS = 2**53
# A month and a year that look like a decimal number, such as 01.1999.
_MONTH_DOT_YEAR = r"(0[1-9]|1[012])\.[12]\d{3}"
# The dates under each order of day, month and year. None stands for a date that does not exist.
DatesByOrder = dict[str, list]


def parse_dates(column: pd.Series, date_order: str | None, notes: Notes) -> pd.Index:
    """One label per row, missing where the cell is empty. Numbers that fit no calendar stay numbers."""
    if isinstance(column.dtype, np.dtype) and column.dtype.kind == "M" and column.notna().any():
        return pd.DatetimeIndex(column.to_numpy()).as_unit("us")
    distinct = column.dropna().drop_duplicates()
    distinct = distinct[~distinct.astype(str).str.strip().isin(MISSING)]
    if distinct.empty:
        raise ReadError(f"Column {column.name} holds no dates. Choose another with {option('date_column')}.")
    labels = _parse_distinct(distinct, date_order, notes)
    rows = pd.Index(distinct).get_indexer(column)
    return pd.Index(pd.api.extensions.take(labels.to_numpy(), rows, allow_fill=True))


def are_annual(dates: pd.Index) -> bool:
    return dates.dtype.kind == "M" and bool(dates.dropna().is_year_start.all())


def frequencies(column: pd.Series) -> pd.Series:
    """The frequency that each cell's spelling shows, as far as it tells years and quarters from the rest."""
    cells = column.str.strip()
    kinds = pd.Series("monthly or daily", cells.index, object)
    kinds[cells.str.fullmatch(r"\d{4}", na=False)] = "annual"
    kinds[cells.str.contains(r"[Qq] ?[1-4]|[1-4] ?[Qq]", na=False)] = "quarterly"
    return kinds.mask(cells.isna() | cells.isin(MISSING))


def _parse_distinct(cells: pd.Series, date_order: str | None, notes: Notes) -> pd.Index:
    texts = cells.astype(str)
    numbers = plain_floats(cells)
    if numbers is None:
        return _from_text(texts, date_order, notes)
    if texts.str.fullmatch(_MONTH_DOT_YEAR).all():
        return _from_text(texts.str.replace(".", "/"), date_order, notes)
    reading = from_numbers(numbers)
    if reading is not None:
        example = f"{numbers[0]:.15g} is {show(reading.dates[0])}"
        notes.add(
            f"Read the numbers in {cells.name} as {reading.meaning}: {example}.", warn=not reading.certain
        )
        return reading.dates
    # Numbers of the size of YYYYMMDD have a mistake among them. Reading them as text finds and names it.
    if LOWEST_PACKED_YEAR * 10_000 < np.median(numbers) < YEAR_BOUND * 10_000:
        return _from_text(texts.str.removesuffix(".0"), date_order, notes)
    return _ordinals(numbers, str(cells.name), notes)


def _ordinals(numbers: np.ndarray, name: str, notes: Notes) -> pd.Index:
    """Numbers that fit no calendar may still count periods. Sorting by others would jumble the rows."""
    finite = np.isfinite(numbers).all()
    even = finite and is_even(np.sort(numbers))
    if not finite or not (even or is_monotonic(numbers)):
        raise ReadError(
            f"The numbers in {name}, such as {numbers[0]:.15g}, are neither dates nor a count of periods. "
            f"Write dates like 2020-03-31, or choose another column with {option('date_column')}."
        )
    notes.add(f"Found no dates: the numbers in {name} only order the rows.", warn=not even)
    if are_whole(numbers) and np.abs(numbers).max() < _EXACT_INTEGERS:
        return pd.Index(numbers.astype(int))
    return pd.Index(numbers)


def _from_text(cells: pd.Series, date_order: str | None, notes: Notes) -> pd.DatetimeIndex:
    texts = _clarify_periods(cells.tolist())
    spellings = []
    for row, text in enumerate(texts):
        spelling = spell(text)
        if spelling is None:
            name = str(cells.name).removeprefix("column ")
            raise ReadError(
                f"{show(text)!r} in {place(cells, row)} of column {name} is not a date. Write it like "
                f"2020-03-31, or choose another column with {option('date_column')}."
            )
        spellings.append(spelling)

    order = _find_order(cells, spellings, date_order, notes)
    if any(spelling.order is None for spelling in spellings):
        words = {"d": "day", "m": "month", "y": "year"}
        notes.add(f"Read the dates as {', '.join(words[letter] for letter in order)}.")
    days = pd.DatetimeIndex(np.array([_date(spelling, order) for spelling in spellings], "M8[us]"))
    if any(_parts(spelling, order)["y"] < 100 for spelling in spellings):
        notes.warn(
            f"Took two-digit years to lie between {1900 + CENTURY_PIVOT} and {1999 + CENTURY_PIVOT}: "
            f"{texts[0]} is {show(days[0])}."
        )
    return _add_times(days, spellings, notes)


def _clarify_periods(texts: list[str]) -> list[str]:
    """Rewrite the periods whose meaning shows only in the column as a whole."""
    # Time-series programs write both quarters and months as 1999:1.
    if all(":" in text for text in texts):
        periods = {text.strip()[len("1999:") :].lstrip("0") for text in texts}
        if periods == {"1", "2", "3", "4"}:
            texts = [text.replace(":", "Q") for text in texts]
    # A long file may have years among its quarters or months.
    if any(re.fullmatch(r"\d{4}(-?[QM]|-)\d\d?", text) for text in texts):
        texts = [re.sub(r"^(\d{4})$", r"\1-01", text) for text in texts]
    return texts


def _add_times(days: pd.DatetimeIndex, spellings: list[Spelling], notes: Notes) -> pd.DatetimeIndex:
    seconds = np.array([spelling.seconds for spelling in spellings], float)
    offsets = [spelling.offset or 0 for spelling in spellings]
    # Daily closes keep their local date. Intraday times could repeat an hour when the offset changes.
    if len(set(offsets)) > 1 and (len(set(seconds)) > 1 or not days.is_unique):
        seconds -= offsets
        notes.add("Converted the times to UTC, because their offsets differ.")
    elif any(spelling.offset is not None for spelling in spellings):
        notes.add("Dropped the time zone and kept the local dates and times.")
    microseconds = (seconds * 1e6).round().astype(np.int64)
    return days + microseconds.astype("m8[us]")


def _parts(spelling: Spelling, order: str) -> dict[str, int]:
    """The numbers under the keys "d", "m" and "y". A spelling that fixes its own order ignores ``order``."""
    return dict(zip(spelling.order or order, spelling.numbers, strict=True))


def _date(spelling: Spelling, order: str) -> dt.date | None:
    parts = _parts(spelling, order)
    year = parts["y"]
    if year < 100:
        year += 2000 if year < CENTURY_PIVOT else 1900
    if year < LOWEST_YEAR:
        return None
    try:
        return dt.date(year, parts["m"], parts["d"])
    except ValueError:
        return None


def _find_order(cells: pd.Series, spellings: list[Spelling], date_order: str | None, notes: Notes) -> str:
    """The one order of day, month and year under which every date exists."""
    if date_order is not None:
        orders = [date_order]
    elif all(spelling.order for spelling in spellings):
        orders = ["ymd"]  # Any order would do.
    else:
        orders = list(DATE_ORDERS)
    tried = {order: [_date(spelling, order) for spelling in spellings] for order in orders}
    fitting = {order: days for order, days in tried.items() if None not in days}
    if not fitting:
        raise _impossible_date(cells, spellings, tried)
    fitting = _settle_year(fitting)

    row = _first_disagreement(fitting)
    if row is None:
        return next(iter(fitting))
    order = _evenly_spaced_order(fitting) if len(cells) >= FEWEST_SPACED_DATES else None
    if order is None:
        choices = [f"{option('date_order', each)} for {days[row]}" for each, days in fitting.items()]
        raise ReadError(
            f"Day and month cannot be told apart in dates like {cells.iloc[row]!r} "
            f"({place(cells, row)}). Set {listing(choices, joint='or')}."
        )
    notes.warn(f"Only the order {order} spaces the dates evenly. To choose, set {option('date_order')}.")
    return order


def _impossible_date(cells: pd.Series, spellings: list[Spelling], tried: DatesByOrder) -> ReadError:
    """The refusal of the first date that does not exist, under the order that has the fewest such dates."""
    order = min(tried, key=lambda order: tried[order].count(None))
    row = tried[order].index(None)
    found = f"{cells.iloc[row]!r} in {place(cells, row)} is not a date"
    if spellings[row].order:
        return ReadError(f"{found} of the calendar. Correct it.")
    return ReadError(f"{found} in the order {order}. Correct it, or set {option('date_order')}.")


def _settle_year(fitting: DatesByOrder) -> DatesByOrder:
    """Keep the orders with the year at the right end. 31/01/20 also reads as 2031-01-20, but that jumbles the rows."""
    if "ymd" not in fitting or len(fitting) == 1:
        return fitting
    steady = [order for order, days in fitting.items() if days in (sorted(days), sorted(days, reverse=True))]
    if steady == ["ymd"]:
        return {"ymd": fitting["ymd"]}
    if steady and "ymd" not in steady:
        return {order: days for order, days in fitting.items() if order != "ymd"}
    return fitting


def _first_disagreement(fitting: DatesByOrder) -> int | None:
    """The first row whose date depends on the order."""
    for row, days in enumerate(zip(*fitting.values(), strict=True)):
        if len(set(days)) > 1:
            return row
    return None


def _evenly_spaced_order(fitting: DatesByOrder) -> str | None:
    """The only order that spaces the dates evenly. Months read as days give a dozen days and then a year's gap."""
    ratios = {order: _step_ratio(days) for order, days in fitting.items()}
    ranked = sorted(ratios, key=lambda order: ratios[order])
    best = ratios[ranked[0]]
    second = ratios[ranked[1]]
    if best < EVEN_RATIO and UNEVEN_FACTOR * best < second:
        return ranked[0]
    return None


def _step_ratio(days: list) -> float:
    """The longest step between the dates, over the shortest."""
    steps = np.diff(np.unique(np.array(days, "M8[D]")))
    return steps.max() / steps.min() if len(steps) else 1
