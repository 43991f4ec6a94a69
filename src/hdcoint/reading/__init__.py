"""Read a panel of series from a file.

``formats`` turns the file into a ``Table`` of named columns, ``layouts`` turns that into dates by
series, and ``sample`` applies the date range, the frequency and the rule for gaps.
"""

from .messages import ReadError, ReadWarning
from .panel import read_panel

__all__ = ["ReadError", "ReadWarning", "read_panel"]
