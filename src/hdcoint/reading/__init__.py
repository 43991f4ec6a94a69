"""Read a panel of series from a file.

``formats`` turns the file into a ``Table`` of named columns, ``layouts`` turns that into dates by
series, and ``sample`` applies the date range, the frequency and the rule for gaps. If that fails,
``remedies`` tries the options that might help.
"""

from hdcoint.reading.messages import ReadError, ReadWarning
from hdcoint.reading.reader import read_panel

__all__ = ["ReadError", "ReadWarning", "read_panel"]
