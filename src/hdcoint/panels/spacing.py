"""How far apart a panel's rows are: the name of one step, and each row's place in a calendar without gaps."""

import warnings
from contextlib import suppress
from typing import NamedTuple

import numpy as np
import pandas as pd

from hdcoint.panels.faults import row_name
from hdcoint.reading import ReadError
from hdcoint.reading.dates import parse_dates
from hdcoint.reading.messages import Notes
from hdcoint.text import listing

# The steps that have a name, with their mean lengths in days.
UNITS = {
    "second": 1 / 86_400,
    "minute": 1 / 1_440,
    "hour": 1 / 24,
    "day": 1,
    "week": 7,
    "month": 365.25 / 12,
    "quarter": 365.25 / 4,
    "year": 365.25,
}
# The usual step may differ from a unit by this share, as 31 days do from the mean month.
UNIT_TOLERANCE = 0.05
# If the absent dates are more than this share of the rows, they are the data's habit, as nights are for a stock
# exchange. The rows are then taken as they come. A judgement.
MOST_ABSENT = 1 / 4


class Spacing(NamedTuple):
    unit: str  # such as "month", or "row" if the dates do not tell
    places: np.ndarray  # 0, 1, 2, … for the rows, skipping the places of absent dates


def of(dates: pd.Index) -> Spacing:
    by_rows = Spacing("row", np.arange(len(dates)))
    times = _as_times(dates)
    if times is None or len(times) < 2:
        return by_rows
    gaps = ((times[1:] - times[:-1]) / pd.Timedelta(days=1)).to_numpy()
    if not (gaps > 0).all():
        return by_rows

    usual = np.median(gaps)
    unit = next((name for name, days in UNITS.items() if abs(usual / days - 1) <= UNIT_TOLERANCE), "row")
    steps = gaps / UNITS.get(unit, usual)
    open_days = np.isin(np.arange(7), times.day_of_week)
    if unit == "day" and not open_days.all():
        days = times.tz_localize(None).to_numpy().astype("datetime64[D]")
        steps = np.busday_count(days[:-1], days[1:], weekmask=open_days.tolist())
        unit = "trading day"

    steps = np.maximum(steps.round(), 1)
    if (steps - 1).sum() > MOST_ABSENT * len(dates):
        return by_rows
    return Spacing(unit, np.append(0, steps.cumsum()).astype(int))


def _as_times(dates: pd.Index) -> pd.DatetimeIndex | None:
    """The dates, which may also be periods, text or Python's dates. It is None if they are anything else."""
    if isinstance(dates, pd.PeriodIndex):
        return dates.to_timestamp()
    if dates.dtype.kind == "O" and dates.nlevels == 1:
        with suppress(ReadError):
            dates = parse_dates(dates.astype(str).to_series(name="dates"), None, Notes())
    return dates if isinstance(dates, pd.DatetimeIndex) else None


def following(dates: pd.Index, steps: int) -> pd.Index:
    """The next dates, if the given ones keep to a calendar without exception. Otherwise, the steps 1, 2, …"""
    if isinstance(dates, pd.PeriodIndex):
        return pd.period_range(dates[-1] + 1, periods=steps, name=dates.name)
    times = _as_times(dates)
    # Pandas warns that the frequency will change from text to an offset. Either will do here.
    with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
        frequency = None if times is None else times.inferred_freq
    if times is not None and frequency is not None:
        with suppress(pd.errors.OutOfBoundsDatetime):
            return pd.date_range(times[-1], periods=steps + 1, freq=frequency, name=dates.name)[1:]
    return pd.RangeIndex(1, steps + 1, name="step")


def seasonal_dummies(places: np.ndarray, seasons: int) -> np.ndarray:
    """For the change into each row, a dummy for each season but the last. They are centred, so that they add no drift.

    A change across absent dates has the dummies of all the seasons that it passes.
    """
    before = np.append(places[0] - 1, places[:-1])
    dummies = np.empty((len(places), seasons - 1))
    for season in range(seasons - 1):
        passed = (places - season) // seasons - (before - season) // seasons
        dummies[:, season] = passed - (places - before) / seasons
    return dummies


def gap_notes(dates: pd.Index, places: np.ndarray) -> list[str]:
    """A note on the absent dates, for a test that has seasons."""
    rows = np.flatnonzero(np.diff(places) > 1)
    if rows.size == 0:
        return []
    after = listing([row_name(dates, row) for row in rows])
    return [f"Dates are absent after {after}, so the seasons follow the calendar and not the rows."]
