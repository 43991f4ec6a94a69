"""Series that are a straight line or steady growth, up to the last digit that was kept.

Their only noise is rounding error, which is stationary and would pass for cointegration.
"""

import numpy as np

from hdcoint.panels.recording import MOST_LOG

# Each number below is a judgement.

# A shorter series could be a line by chance.
FEWEST_ROWS = 16
# Generous bounds on the relative error of a number that was stored in double precision, and in single.
STORAGE_ERRORS = (1e-12, 1e-6)
# The unit of rounding is over this many times the line's largest residual. For the true line it is at least twice.
RESIDUALS_PER_UNIT = 1.25
# The series spans over this many units of rounding.
FEWEST_UNITS = 4


def rounded_lines(values: np.ndarray) -> np.ndarray:
    """Which series are such lines, as they stand or before their logarithms were taken."""
    found = np.zeros(values.shape[1], bool)
    if len(values) < FEWEST_ROWS:
        return found
    rises = (values[1:] > values[:-1]).any(axis=0)
    falls = (values[1:] < values[:-1]).any(axis=0)
    for column in np.flatnonzero(~(rises & falls)):
        series = values[:, column]
        if _is_rounded_line(series):
            found[column] = True
        elif abs(series).max() < MOST_LOG:
            found[column] = _is_rounded_line(np.exp(series))
    return found


def _is_rounded_line(series: np.ndarray) -> bool:
    units = _rounding_units(series)
    span = np.ptp(series)
    for fit in _fits(series):
        residual = abs(series - fit).max()
        if any(RESIDUALS_PER_UNIT * residual < unit < span / FEWEST_UNITS for unit in units):
            return True
    return False


def _rounding_units(series: np.ndarray) -> list[float]:
    """For each precision, the least by which two steps differ beyond the error of storage."""
    gaps = np.diff(np.sort(np.diff(series)))
    size = abs(series).max()
    return [gaps[gaps > error * size].min(initial=np.inf) for error in STORAGE_ERRORS]


def _fits(series: np.ndarray) -> list[np.ndarray]:
    """The least-squares line and, for a positive series, the curve of steady growth."""
    rows = np.arange(len(series))
    line = np.polyfit(rows, series, 1)
    fits = [np.polyval(line, rows)]
    if series.min() > 0:
        # The rounding error of a logarithm is inversely proportional to the level, hence the weights.
        growth = np.polyfit(rows, np.log(series), 1, w=series / series.max())
        fits.append(np.exp(np.polyval(growth, rows)))
    return fits
