"""Tell R's dates from its times. R saves both as moments in UTC, often without the saver's zone."""

from typing import Any

import pandas as pd

from hdcoint.reading.messages import Notes, show

# Times without a zone are judged by the zone in which they would be midnights, in hours east of Greenwich.
# The furthest such zone is New Zealand's in summer.
FAR_EAST = pd.Timedelta(hours=13)
# Summer time moves a zone by this many hours.
SUMMER_SHIFT = 1
# Every zone is a multiple of this many hours from UTC.
ZONE_STEP = 0.25
# The next three bounds are judgements. Beyond this zone, the times are rather a market's close.
FURTHEST_LIKELY_ZONE = 11
# Asia has no summer time. So times that shift between these zones are rather the close in New York or London.
ASIA_FROM = 3
ASIA_UNTIL = 10

# The number that pandas gives to Saturday, with Monday as 0.
_SATURDAY = 5


def dates_of_midnights(times: pd.DatetimeIndex) -> pd.DatetimeIndex:
    """The dates of local midnights that are given in UTC, in any zone up to ``FAR_EAST``."""
    return (times + FAR_EAST).normalize()


def local_dates(column: Any, notes: Notes) -> Any:
    """R stores a date as the midnight of whoever saved it. East of Greenwich, that is the day before in UTC."""
    if not pd.api.types.is_datetime64_dtype(column):  # Times with a zone have another type.
        return column
    times = pd.DatetimeIndex(column)
    days = dates_of_midnights(times)
    hours_east = (days - times).dropna().total_seconds() / 3600
    if not _is_one_eastern_zone(hours_east) or days.nunique() < times.nunique():
        return times
    if _are_closing_times(times, days, hours_east):
        notes.warn(
            "Kept the times in UTC, as they have no zone. If they are local midnights, they are a day early."
        )
        return times
    notes.warn(f"Took the times, which have no zone, for local midnights: {times[0]} UTC is {show(days[0])}.")
    return days


def _is_one_eastern_zone(hours_east: pd.Index) -> bool:
    furthest = hours_east.max()
    return furthest > 0 and furthest <= hours_east.min() + SUMMER_SHIFT and all(hours_east % ZONE_STEP == 0)


def _are_closing_times(times: pd.DatetimeIndex, days: pd.DatetimeIndex, hours_east: pd.Index) -> bool:
    """Whether ``times`` fit a market's close in UTC better than they fit the local midnights of ``days``."""
    weekends_in_utc = (times.dayofweek >= _SATURDAY).sum()
    weekends_if_local = (days.dayofweek >= _SATURDAY).sum()
    if weekends_if_local < weekends_in_utc or days.is_month_start.all():
        return False
    gains_weekends = weekends_in_utc == 0 and weekends_if_local > 0
    shifts_in_asia = ASIA_FROM <= hours_east.min() < hours_east.max() < ASIA_UNTIL
    return hours_east.max() > FURTHEST_LIKELY_ZONE or gains_weekends or shifts_in_asia
