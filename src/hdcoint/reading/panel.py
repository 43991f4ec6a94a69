"""The public function."""

import datetime as dt
import os
import warnings
from collections.abc import Iterable
from pathlib import Path

import pandas as pd

from .formats import load
from .layouts import arrange
from .messages import Notes, ReadError, ReadWarning
from .options import Options, as_bound, as_name, as_names
from .sample import take_sample


def read_panel(
    path: str | os.PathLike[str],
    *,
    columns: Iterable[str] | None = None,
    exclude: Iterable[str] | None = None,
    start: str | int | dt.date | None = None,
    end: str | int | dt.date | None = None,
    sheet: str | None = None,
    date_column: str | None = None,
    id_column: str | None = None,
    value_column: str | None = None,
    frequency: str | None = None,
    gaps: str = "refuse",
    date_order: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> pd.DataFrame:
    """Read a panel of series from a CSV, TSV, Excel, Parquet, Stata or R file.

    The file may be wide (a column per series), long (a row per series and date), have a two-level
    header of fields and tickers, or have a date column for each series.

    Parameters
    ----------
    path : str or path
        The file, possibly compressed. Its format is recognised by content.
    columns, exclude : list of str, optional
        The series to keep, in this order, and the series to leave out.
    start, end : str, int or date, optional
        The date range, inclusive: ``end="2020-03"`` runs to the end of March.
    sheet : str, optional
        The name of the Excel sheet, or of the object in an .RData file.
    date_column : str, optional
        The column of dates, if it is not found unaided.
    id_column, value_column : str, optional
        The columns of a long file that hold the series' names and their values. Under a two-level
        header ``value_column`` is the field: by default ``Adj Close``, else ``Close``.
    frequency : {"daily", "weekly", "monthly", "quarterly", "annual"}, optional
        Keep each series' last observation of each period. Weeks end on Sunday.
    gaps : {"refuse", "drop_series", "trim", "drop_dates", "fill"}
        What to do about missing values: raise an error, drop the series that have any, keep the span
        that all series cover, drop the dates that have any, or carry the previous value forward.
    date_order : {"dmy", "mdy", "ymd"}, optional
        How to read a date like 01/02/2020, if no date in the file settles it.
    decimal : {".", ","}, optional
        The decimal mark, if no number in the file settles it.
    encoding : str, optional
        The encoding of a text file that is neither Unicode nor cp1252.

    Returns
    -------
    pandas.DataFrame
        Finite floats, a column per series, oldest row first. The index holds the dates, or 0, 1, ...
        if the file has none. ``attrs["notes"]`` lists everything that was done to the data.

    Raises
    ------
    ValueError
        If the file or an option cannot be used. The message names the cause and the remedy.

    Warns
    -----
    ReadWarning
        For each note about data dropped or filled, or about a guess that could be wrong.
    """
    if not isinstance(path, str | os.PathLike):
        raise ReadError(f"Expected the path of a file, not a {type(path).__name__}.")
    options = Options(
        columns=as_names("columns", columns),
        exclude=as_names("exclude", exclude) or [],
        start=as_bound("start", start),
        end=as_bound("end", end),
        sheet=as_name("sheet", sheet),
        date_column=as_name("date_column", date_column),
        id_column=as_name("id_column", id_column),
        value_column=as_name("value_column", value_column),
        frequency=frequency,
        gaps=gaps,
        date_order=date_order,
        decimal=decimal,
        encoding=encoding,
    )
    notes = Notes()
    # Unlike the method of Path, this leaves a name like ~$prices.xlsx alone.
    file = Path(os.path.expanduser(path))  # noqa: PTH111
    frame = take_sample(arrange(load(file, options, notes), options, notes), options, notes)
    frame.attrs = {"notes": notes.all}
    for text in notes.warnings:
        warnings.warn(text, ReadWarning, stacklevel=2)
    return frame
