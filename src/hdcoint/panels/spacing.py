"""How far apart a panel's rows are: the name of one step, and each row's place in a calendar without gaps."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from hdcoint.panels.faults import row_name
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
# The usual step may differ from a unit by this share, as February does from the mean month.
UNIT_TOLERANCE = 0.1
# If the absent dates are more than this share of the rows, they are the data's habit, as nights are for a stock
# exchange. The rows are then taken as they come. A judgement.
MOST_ABSENT = 1 / 4


class Spacing(NamedTuple):
    unit: str  # such as "month", or "row" if the dates do not tell
    places: np.ndarray  # 0, 1, 2, … for the rows, skipping the places of absent dates


def of(dates: pd.Index) -> Spacing:
    by_rows = Spacing("row", np.arange(len(dates)))
    if isinstance(dates, pd.PeriodIndex):
        dates = dates.to_timestamp()
    if not isinstance(dates, pd.DatetimeIndex) or len(dates) < 2:
        return by_rows
    dates = dates.tz_localize(None)
    gaps = np.diff(dates.to_numpy()) / np.timedelta64(1, "D")
    if not (gaps > 0).all():
        return by_rows

    usual = np.median(gaps)
    unit = next((name for name, days in UNITS.items() if abs(usual / days - 1) <= UNIT_TOLERANCE), "row")
    steps = gaps / UNITS.get(unit, usual)
    open_days = np.isin(np.arange(7), dates.day_of_week)
    if unit == "day" and not open_days.all():
        days = dates.to_numpy().astype("datetime64[D]")
        steps = np.busday_count(days[:-1], days[1:], weekmask=open_days.tolist())
        unit = "trading day"

    steps = np.maximum(steps.round(), 1)
    if (steps - 1).sum() > MOST_ABSENT * len(dates):
        return by_rows
    return Spacing(unit, np.append(0, steps.cumsum()).astype(int))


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
