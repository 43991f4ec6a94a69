"""Read a panel of series from a file.

1. ``formats`` turns the file into a ``Table`` of named columns, through ``delimited``, ``excel`` or ``rfiles``.
   Text and sheets pass through ``records``, which finds their ``header`` and their ``observations``.
2. ``layouts`` turns the table into dates by series. ``timeline`` finds the date columns, ``date_parts`` joins
   them, ``dates`` and ``numbers`` read the cells, and ``wide_tables`` or ``long_tables`` arranges them.
3. ``sample`` applies the date range, the frequency and the rule for gaps. If that fails, ``remedies`` tries the
   options that might help.
"""

from hdcoint.reading.messages import ReadError, ReadWarning
from hdcoint.reading.reader import read_panel

__all__ = ["ReadError", "ReadWarning", "read_panel"]
