"""Read a data frame, matrix or time series (ts, zoo, xts) from an .rds or .RData file."""

from collections.abc import Mapping
from typing import Any
from zoneinfo import available_timezones

import numpy as np
import pandas as pd

from hdcoint.reading.messages import MOST_CHOICES, Notes, ReadError, listing, show
from hdcoint.reading.options import locate
from hdcoint.runtime.option_names import option

Attributes = Mapping[str, Any]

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


def read_r(data: bytes, sheet: str | None, encoding: str | None, notes: Notes) -> pd.DataFrame:
    objects = _members(_convert(data, encoding))
    frame = _frame(_choose_table(objects, sheet, notes))
    localised = frame.apply(_local_dates, notes=notes)
    return localised.set_axis(_local_dates(frame.index, notes))


def _convert(data: bytes, encoding: str | None) -> Any:
    """The content of the file as Python objects."""
    import rdata

    is_workspace = data.startswith(b"RD")
    classes: dict[Any, Any] = {
        "Date": _date,
        "POSIXct": _moment,
        "ts": _ts,
        "zoo": _zoo,
        "data.frame": _data_frame,
    }
    parsed = rdata.parser.parse_data(data, extension=".rda" if is_workspace else ".rds")
    _expose_zones(parsed.object)
    return rdata.conversion.convert(
        parsed,
        {**rdata.conversion.DEFAULT_CLASS_MAP, **classes},
        default_encoding=encoding or parsed.extra.encoding or "utf-8",
    )


def _choose_table(objects: dict[str, Any], sheet: str | None, notes: Notes) -> Any:
    tables = {name: value for name, value in objects.items() if getattr(value, "ndim", 0) == 2}
    names = list(tables)
    if not names:
        raise ReadError("The R file holds no data frame, matrix or time series. Save one with saveRDS().")
    if sheet is not None:
        return tables[names[locate(sheet, names, "sheet", "table")]]
    # A table by itself comes before those in lists.
    outside_lists = [name for name in names if "$" not in name]
    if outside_lists:
        names = outside_lists
    if len(names) > 1:
        raise ReadError(
            f"The R file holds several tables: {listing(names, MOST_CHOICES)}. Choose one with {option('sheet')}."
        )
    if len(objects) > 1:
        notes.add(f"Read {names[0]}, the only table in the file.")
    return tables[names[0]]


def _expose_zones(node: Any) -> None:
    """Append the attributes of an xts object's index to the object's own, in place.

    xts keeps the zone with its index, whose attributes rdata drops.
    """
    if node.info.type.name in ("LIST", "VEC"):
        for child in node.value:
            _expose_zones(child)
    # R's attributes are a linked list. Each link has a tag, and holds an attribute and the next link.
    index_attributes = None
    link = node.attributes
    while link and link.value:
        attribute, following = link.value
        tag = link.tag.referenced_object or link.tag
        if tag.value.value == b"index" and not attribute.info.object:
            index_attributes = attribute.attributes
        last = link
        link = following
    if index_attributes:
        last.value = (last.value[0], index_attributes)


def _members(content: Any, path: str = "") -> dict[str, Any]:
    """The objects in a workspace and in its lists, under names like bundle$futures."""
    if not isinstance(content, dict | list):
        return {path: content}
    named = content.items() if isinstance(content, dict) else enumerate(content, 1)
    members = {}
    for name, member in named:
        members.update(_members(member, f"{path}${name}".lstrip("$")))
    return members


def _frame(matrix: Any) -> pd.DataFrame:
    if isinstance(matrix, pd.DataFrame):
        return matrix
    frame = pd.DataFrame(matrix.to_pandas() if hasattr(matrix, "to_pandas") else matrix)
    if isinstance(frame.columns, pd.RangeIndex):
        frame.columns = [f"V{j + 1}" for j in frame.columns]
    return frame.rename_axis(index=None)


def _floats(values: Any) -> np.ndarray:
    return np.ma.filled(np.ma.asarray(values).astype(float), np.nan)


def _date(days: Any, attributes: Attributes) -> pd.DatetimeIndex:
    return pd.to_datetime(_floats(days), unit="D")


def _moment(seconds: Any, attributes: Attributes) -> pd.DatetimeIndex:
    zone = _xts_attribute(attributes, "tzone", ".indexTZ")
    index_class = _xts_attribute(attributes, "tclass", ".indexCLASS")
    times = pd.to_datetime(_floats(seconds), unit="s")
    if index_class in ("Date", "yearmon", "yearqtr"):
        return _dates_of_midnights(times)
    if zone in available_timezones():
        return times.tz_localize("UTC").tz_convert(zone)
    return times


def _xts_attribute(attributes: Attributes, name: str, old_name: str) -> str:
    """The first string of an attribute, which old versions of xts call ``old_name``. Empty if there is none."""
    strings = attributes.get(name, attributes.get(old_name, []))
    return "".join(strings[:1])


def _dates_of_midnights(times: pd.DatetimeIndex) -> pd.DatetimeIndex:
    """The dates of local midnights that are given in UTC, in any zone up to ``FAR_EAST``."""
    return (times + FAR_EAST).normalize()


def _local_dates(column: Any, notes: Notes) -> Any:
    """R stores a date as the midnight of whoever saved it. East of Greenwich, that is the day before in UTC."""
    if not pd.api.types.is_datetime64_dtype(column):  # Times with a zone have another type.
        return column
    times = pd.DatetimeIndex(column)
    days = _dates_of_midnights(times)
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


def _data_frame(columns: Any, attributes: Attributes) -> pd.DataFrame:
    import rdata

    # Columns that carry names would be aligned on them instead of kept in order.
    plain = {name: column.data if hasattr(column, "coords") else column for name, column in columns.items()}
    names = list(attributes["names"])
    if len(plain) < len(names):
        repeated = listing(dict.fromkeys(name for name in names if names.count(name) > 1))
        raise ReadError(f"More than one column is called {repeated}. Rename them in R.")
    return rdata.conversion.dataframe_constructor(plain, attributes)


def _ts(values: Any, attributes: Attributes) -> pd.DataFrame:
    start, _, per_year = attributes["tsp"]
    frame = _frame(values)
    return frame.set_axis(pd.Index(start + np.arange(len(frame)) / per_year, name="time"))


def _zoo(values: Any, attributes: Attributes) -> pd.DataFrame:
    # An xts object is also a zoo object, indexed by seconds since 1970.
    index = attributes["index"]
    if "xts" in attributes["class"]:
        index = _moment(index, attributes)
        if index.tz is not None and not index.is_normalized:
            index = index.tz_convert("UTC")
    return _frame(values).set_axis(pd.Index(index, name="time"))
