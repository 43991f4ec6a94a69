"""Read a data frame, matrix or time series (ts, zoo, xts) from an .rds or .RData file."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any
from zoneinfo import available_timezones

import numpy as np
import pandas as pd

from hdcoint.reading.messages import MOST_CHOICES, Notes, ReadError, listing
from hdcoint.reading.midnights import dates_of_midnights, local_dates
from hdcoint.reading.options import locate
from hdcoint.runtime.option_names import option

Attributes = Mapping[str, Any]

# The kinds of R object that hold code, and no data.
_CODE = ("CLO", "ENV", "PROM", "LANG", "BCODE", "EXTPTR", "EXPR")


def read_r(data: bytes, sheet: str | None, encoding: str | None, notes: Notes) -> pd.DataFrame:
    objects = _members(_convert(data, encoding))
    frame = _frame(_choose_table(objects, sheet, notes))
    localised = frame.apply(_if_integer64).apply(local_dates, notes=notes)
    return localised.set_axis(local_dates(frame.index, notes))


def _convert(data: bytes, encoding: str | None) -> Any:
    """The content of the file as Python objects."""
    import rdata

    is_workspace = data.startswith(b"RD")
    classes: dict[Any, Any] = {
        "Date": _date,
        "POSIXct": _moment,
        "POSIXlt": _calendar_time,
        "integer64": _integer64,
        "ts": _ts,
        "zoo": _zoo,
        "data.frame": _data_frame,
    }
    try:
        parsed = rdata.parser.parse_data(data, extension=".rda" if is_workspace else ".rds")
    except NotImplementedError as error:
        raise ReadError(
            f"The R file is damaged, or holds an object that is not read ({error}). Save the table alone, with saveRDS()."
        ) from None
    _drop_code(parsed.object)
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


def _drop_code(node: Any) -> None:
    """Replace functions, formulas and environments by NULL, in place, since rdata fails on some."""
    from rdata.parser import RObjectType

    if (node.referenced_object or node).info.type.name in _CODE:
        node.info = replace(node.info, type=RObjectType.NILVALUE, object=False, attributes=False)
        node.value = node.attributes = node.referenced_object = None
    if node.attributes:
        _drop_code(node.attributes)
    if node.info.type.name in ("LIST", "VEC"):
        for child in node.value:
            _drop_code(child)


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


def _integer64(values: Any, attributes: Attributes) -> Any:
    """The package bit64 keeps each integer in the bits of a float, and its NA is the least integer."""
    floats = np.asarray(values, float)
    integers = floats.view(np.int64)
    # Negative integers look like NaN. R's own NaN, which a file in ASCII has for them, looks like a positive one.
    missing = (integers == np.iinfo(np.int64).min) | (np.isnan(floats) & (integers > 0))
    numbers = np.where(missing, np.nan, integers)
    return values.copy(data=numbers) if hasattr(values, "coords") else numbers


def _if_integer64(column: pd.Series) -> Any:
    """Such integers lose their class in a matrix or an xts. As floats, they are then smaller than any true number."""
    if column.dtype == float and 0 < column.abs().max() < np.finfo(float).smallest_normal:
        return _integer64(column, {})
    return column


def _calendar_time(parts: Any, attributes: Attributes) -> np.ndarray:
    names = {"year": "year", "mon": "month", "mday": "day", "hour": "hour", "min": "minute", "sec": "second"}
    table = pd.DataFrame({name: _floats(parts[key]) for key, name in names.items()})
    # R counts the years from 1900, and the months from 0.
    return pd.to_datetime(table.assign(year=table["year"] + 1900, month=table["month"] + 1)).to_numpy()


def _date(days: Any, attributes: Attributes) -> pd.DatetimeIndex:
    return pd.to_datetime(_floats(days), unit="D")


def _moment(seconds: Any, attributes: Attributes) -> pd.DatetimeIndex:
    zone = _xts_attribute(attributes, "tzone", ".indexTZ")
    index_class = _xts_attribute(attributes, "tclass", ".indexCLASS")
    times = pd.to_datetime(_floats(seconds), unit="s")
    if index_class in ("Date", "yearmon", "yearqtr"):
        return dates_of_midnights(times)
    if zone in available_timezones():
        return times.tz_localize("UTC").tz_convert(zone)
    return times


def _xts_attribute(attributes: Attributes, name: str, old_name: str) -> str:
    """The first string of an attribute, which old versions of xts call ``old_name``. Empty if there is none."""
    strings = attributes.get(name, attributes.get(old_name, []))
    return "".join(strings[:1])


def _data_frame(columns: Any, attributes: Attributes) -> pd.DataFrame:
    import rdata

    names = list(attributes["names"])
    if len(columns) < len(names):
        repeated = listing(dict.fromkeys(name for name in names if names.count(name) > 1))
        raise ReadError(f"More than one column is called {repeated}. Rename them in R.")
    plain = {}
    for name, column in columns.items():
        plain.update(_plain_columns(name, column))
    return rdata.conversion.dataframe_constructor(plain, attributes)


def _plain_columns(name: str, column: Any) -> dict[str, Any]:
    """A column may be a table itself, as from scale() or ts(). Labels go, as pandas would align the rows on them."""
    if getattr(column, "ndim", 1) < 2:
        return {name: column.data if hasattr(column, "coords") else column}
    inner = _frame(column)
    if inner.shape[1] == 1:
        return {name: inner.iloc[:, 0].array}
    return {f"{name}.{label}": values.array for label, values in inner.items()}


def _ts(values: Any, attributes: Attributes) -> pd.DataFrame:
    start, _, per_year = attributes["tsp"]
    frame = _frame(values)
    return frame.set_axis(pd.Index(start + np.arange(len(frame)) / per_year, name="time"))


def _zoo(values: Any, attributes: Attributes) -> pd.DataFrame:
    # An xts object is also a zoo object, indexed by seconds since 1970.
    index = attributes["index"]
    if "xts" in attributes["class"]:
        index = _moment(index, attributes)
    return _frame(values).set_axis(pd.Index(index, name="time"))
