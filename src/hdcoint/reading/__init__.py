"""Read a panel of series from a file.

``formats`` turns the file into a ``Table`` of named columns, ``layouts`` turns that into dates by
series, and ``sample`` applies the date range, the frequency and the rule for gaps. If that fails,
``remedies`` tries the options that might help.
"""

from .messages import ReadError, ReadWarning
from .panel import read_panel

__all__ = ["ReadError", "ReadWarning", "read_panel"]
