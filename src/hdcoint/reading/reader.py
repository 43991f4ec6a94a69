"""The public function, and its two stages."""

import copy
import datetime as dt
import os
import re
import warnings
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from hdcoint.reading.formats import load, series_files
from hdcoint.reading.layouts import arrange
from hdcoint.reading.messages import Notes, ReadError, ReadWarning, listing
from hdcoint.reading.options import Options
from hdcoint.reading.remedies import advice, by_size
from hdcoint.reading.sample import SampleError, take_sample
from hdcoint.reading.series_choice import select
from hdcoint.reading.table import as_data_frame, from_frame
from hdcoint.reading.wide_tables import join
from hdcoint.runtime.option_names import option
from hdcoint.text import counted

NO_REMEDY = " No choice of series or rule for gaps leaves enough for a test."
_EXTENSIONS = re.compile(r"(\.[a-zA-Z]{3,7})?(\.(gz|bz2|xz|zip))?$")


def read_panel(
    path: str | os.PathLike[str] | pd.DataFrame,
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
    missing: float | None = None,
) -> pd.DataFrame:
    """Read a panel of series from a CSV, TSV, Excel, Parquet, Stata or R file.

    The table may be wide (a column per series), long (a row per series and date) or have its dates across the header.

    Parameters
    ----------
    path : str, path or data frame
        The file, possibly compressed; a folder with a file for each series; or an array or a pandas, polars or Arrow table.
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
        header ``value_column`` is the field: by default ``Adj Close``, else ``Close``. ``"all"`` makes a series of each.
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
    missing : float, optional
        A number that stands for a missing value, such as 0 or -999.

    Returns
    -------
    A DataFrame of finite floats, with a column per series and the oldest row first. The index holds the dates,
    or 0, 1, ... if the file has none. ``attrs["notes"]`` lists everything that was done to the data.
    Data dropped or filled, and a guess that could be wrong, also bring a ``ReadWarning``. What cannot be read
    raises a ``ValueError`` that names the cause and the remedy.

    Examples
    --------
    >>> import hdcoint
    >>> import pandas as pd
    >>> dates = ["2020-01-31", "2020-01-31", "2020-02-29", "2020-02-29"]
    >>> long = pd.DataFrame({"date": dates, "ticker": ["A", "B", "A", "B"], "close": [1.5, 7.0, 1.6, 7.2]})
    >>> hdcoint.read_panel(long).to_dict("list")
    {'A': [1.5, 1.6], 'B': [7.0, 7.2]}

    References
    ----------
    - docs/files.md lists the formats, the layouts and the limits.
    """
    options = Options(**locals())  # This comes first, while the arguments are the only local names.
    notes = Notes()
    whole = read_whole(path, options, notes)
    try:
        frame = take_sample(whole, options, options.gaps, notes)
    except SampleError as error:
        remedies = advice(whole, options, by_size()) or NO_REMEDY
        raise ReadError(notes.with_guesses(error) + remedies) from None
    for text in notes.warnings:
        warnings.warn(text, ReadWarning, stacklevel=2)
    return frame


def read_whole(source: Any, options: Options, notes: Notes) -> pd.DataFrame:
    """The chosen series on all their dates, with NaN for a gap and infinity for a cell that is no number."""
    if isinstance(source, pd.DataFrame | np.ndarray) or hasattr(source, "to_pandas"):
        return arrange(from_frame(as_data_frame(source)), options, notes)
    if not isinstance(source, str | os.PathLike):
        raise ReadError(f"Expected the path of a file or a data frame, not a {type(source).__name__}.")
    # Unlike the method of Path, this leaves a name like ~$prices.xlsx alone.
    path = Path(os.path.expanduser(source))  # noqa: PTH111
    if os.path.isdir(path):  # noqa: PTH112
        return _read_folder(path, options, notes)
    try:
        return arrange(load(path, options, notes), options, notes)
    except ReadError as error:
        raise ReadError(notes.with_guesses(error)) from error.__cause__


def _read_folder(folder: Path, options: Options, notes: Notes) -> pd.DataFrame:
    """Each file gives a series that is named after it. A file with several series names them like "TIN, USD"."""
    files = series_files(folder)
    if not files:
        raise ReadError(
            f"The folder {folder} has no data files. Give a file, or a folder with one for each series."
        )
    names = [_EXTENSIONS.sub("", file.name, count=1) for file in files]
    parts = []
    notes_by_name = {}
    for j in select(names, _options_among_files(options, names)):
        file_options = _options_within_file(options, names[j], names)
        file_notes = Notes()
        try:
            table = load(files[j], file_options, file_notes)
            parts.append(arrange(table, file_options, file_notes, names[j]))
        except ReadError as error:
            raise ReadError(
                f"{files[j].name}: {file_notes.with_guesses(error)} Or use {option('exclude', [*options.exclude, names[j]])}."
            ) from None
        notes.faults += [f"{files[j].name}: {fault}" for fault in file_notes.faults]
        notes_by_name[names[j]] = file_notes
    _merge_notes(notes_by_name, notes)
    notes.add(f"Joined {counted(len(parts), 'file')} of the folder on their dates.")
    return join(parts)


def _options_among_files(options: Options, names: list[str]) -> Options:
    """The options, with ``columns`` and ``exclude`` naming whole files. To want "TIN, USD" is to want the file TIN."""
    among = copy.copy(options)
    among.columns = [name if name in names else name.partition(", ")[0] for name in options.columns or []]
    among.exclude = [name for name in options.exclude if name in names or ", " not in name]
    return among


def _options_within_file(options: Options, file_name: str, names: list[str]) -> Options:
    """The options, with ``columns`` and ``exclude`` naming only the series of one file."""
    prefix = f"{file_name}, "
    within = copy.copy(options)
    within.columns = [name for name in options.columns or [] if name.startswith(prefix) and name not in names]
    within.exclude = [name for name in options.exclude if name.startswith(prefix)]
    return within


def _merge_notes(notes_by_name: dict[str, Notes], notes: Notes) -> None:
    """Add each of the files' notes once. A note that only some files have is headed by their names."""
    names_by_note: dict[tuple[str, bool], list[str]] = {}
    for name, file_notes in notes_by_name.items():
        for text in file_notes.all:
            warn = text in file_notes.warnings
            names_by_note.setdefault((text, warn), []).append(name)
    for (text, warn), names in names_by_note.items():
        if len(names) == len(notes_by_name):
            notes.add(text, warn=warn)
        else:
            notes.add(f"{listing(names)}: {text}", warn=warn)
