"""Read a data frame, matrix or time series (ts, zoo, xts) from an .rds or .RData file."""

from collections.abc import Mapping
from typing import Any
from zoneinfo import available_timezones

import numpy as np
import pandas as pd

from hdcoint.reading.messages import Notes, ReadError, listing, show
from hdcoint.reading.options import locate
from hdcoint.runtime.option_names import option

Attributes = Mapping[str, Any]
# The zone and the class of an index, as they are called and as old versions of xts call them.
_XTS = (("tzone", ".indexTZ"), ("tclass", ".indexCLASS"))
FAR_EAST = pd.Timedelta(hours=13)


def read_r(data: bytes, sheet: str | None, encoding: str | None, notes: Notes) -> pd.DataFrame:
    import rdata

    workspace = data.startswith(b"RD")
    classes: dict[Any, Any] = {
        "Date": _date,
        "POSIXct": _moment,
        "ts": _ts,
        "zoo": _zoo,
        "data.frame": _data_frame,
    }
    parsed = rdata.parser.parse_data(data, extension=".rda" if workspace else ".rds")
    _expose_zones(parsed.object)
    content = rdata.conversion.convert(
        parsed,
        {**rdata.conversion.DEFAULT_CLASS_MAP, **classes},
        default_encoding=encoding or parsed.extra.encoding or "utf-8",
    )
    objects = _members(content)
    tables = {name: value for name, value in objects.items() if getattr(value, "ndim", 0) == 2}
    if sheet is None:  # a table by itself comes before those in lists
        tables = {name: value for name, value in tables.items() if "$" not in name} or tables
    names = list(tables)
    if not names:
        raise ReadError("The R file holds no data frame, matrix or time series. Save one with saveRDS().")
    if sheet is None and len(names) > 1:
        raise ReadError(
            f"The R file holds several tables: {listing(names, 20)}. Choose one with {option('sheet')}."
        )
    if sheet is None and len(objects) > 1:
        notes.add(f"Read {names[0]}, the only table in the file.")
    frame = _frame(tables[names[0 if sheet is None else locate(sheet, names, "sheet", "table")]])
    return frame.apply(_local, notes=notes).set_axis(_local(frame.index, notes))


def _expose_zones(node: Any) -> None:
    """xts keeps the zone with its index, whose attributes rdata drops. So they are linked to the object's own."""
    for child in node.value if node.info.type.name in ("LIST", "VEC") else ():
        _expose_zones(child)
    link, found = node.attributes, None
    while link and link.value:
        if (link.tag.referenced_object or link.tag).value.value == b"index" and not link.value[0].info.object:
            found = link.value[0].attributes
        last, link = link, link.value[1]
    if found:
        last.value = last.value[0], found


def _members(content: Any, path: str = "") -> dict[str, Any]:
    """The objects in a workspace and in its lists, under names like bundle$futures."""
    if not isinstance(content, dict | list):
        return {path: content}
    named = content.items() if isinstance(content, dict) else enumerate(content, 1)
    return {k: v for name, each in named for k, v in _members(each, f"{path}${name}".lstrip("$")).items()}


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
    zone, kind = ("".join(attributes.get(new, attributes.get(old, []))[:1]) for new, old in _XTS)
    times = pd.to_datetime(_floats(seconds), unit="s")
    if kind in ("Date", "yearmon", "yearqtr"):
        return (times + FAR_EAST).normalize()
    return times.tz_localize("UTC").tz_convert(zone) if zone in available_timezones() else times


def _local(column: Any, notes: Notes) -> Any:
    """R stores a date as the midnight of whoever saved it. East of Greenwich, that is the day before in UTC."""
    if not pd.api.types.is_datetime64_dtype(column):  # or it has a zone
        return column
    days = ((times := pd.DatetimeIndex(column)) + FAR_EAST).normalize()
    east = (days - times).dropna().total_seconds() / 3600  # where they would be midnights
    if not 0 < east.max() <= east.min() + 1 or any(east % 0.25) or days.nunique() < times.nunique():
        return times
    before, after = ((each.dayofweek > 4).sum() for each in (times, days))
    # Asia has no summer time, so such times are rather the close in New York or London.
    closing = east.max() > 11 or before == 0 < after or 3 <= east.min() < east.max() < 10
    if after >= before and closing and not days.is_month_start.all():
        notes.warn(
            "Kept the times in UTC, as they have no zone. If they are local midnights, they are a day early."
        )
        return times
    notes.warn(f"Took the times, which have no zone, for local midnights: {times[0]} UTC is {show(days[0])}.")
    return days


def _data_frame(columns: Any, attributes: Attributes) -> pd.DataFrame:
    import rdata

    # Columns that carry names would be aligned on them instead of kept in order.
    plain = {name: getattr(c, "data", c) if hasattr(c, "coords") else c for name, c in columns.items()}
    if len(plain) < len(names := list(attributes["names"])):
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
    if "xts" in attributes["class"] and (index := _moment(index, attributes)).tz and not index.is_normalized:
        index = index.tz_convert("UTC")
    return _frame(values).set_axis(pd.Index(index, name="time"))
