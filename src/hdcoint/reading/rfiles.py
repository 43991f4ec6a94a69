"""Read a data frame, matrix or time series (ts, zoo, xts) from an .rds or .RData file."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from hdcoint.runtime.option_names import option

from .messages import Notes, ReadError, listing
from .options import locate

Attributes = Mapping[str, Any]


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
    content = rdata.conversion.convert(
        parsed,
        {**rdata.conversion.DEFAULT_CLASS_MAP, **classes},
        default_encoding=encoding or parsed.extra.encoding or "utf-8",
    )
    objects = content if isinstance(content, dict) else {"": content}
    tables = {str(k): v for k, v in objects.items() if getattr(v, "ndim", 0) == 2}
    names = list(tables)
    if not names:
        raise ReadError("The R file holds no data frame, matrix or time series. Save one with saveRDS().")
    if sheet is None and len(names) > 1:
        raise ReadError(
            f"The R file holds several tables: {listing(names, 20)}. Choose one with {option('sheet')}."
        )
    if sheet is None and len(objects) > 1:
        notes.add(f"Read {names[0]}, the only table in the file.")
    return _frame(tables[names[0 if sheet is None else locate(sheet, names, "sheet", "table")]])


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
    zone = str(next(iter(attributes.get("tzone", [])), "")) or "UTC"
    return pd.to_datetime(_floats(seconds), unit="s", utc=True).tz_convert(zone)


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
    return _frame(values).set_axis(pd.Index(index, name="time"))
