"""Size limits, checked before the memory is spent."""

from .messages import ReadError

MAX_BYTES = 4 * 10**9
MAX_COLUMNS = 50_000
MAX_CELLS = 200_000_000


def check_bytes(size: int) -> None:
    if size > MAX_BYTES:
        raise ReadError(
            f"The file holds more than the limit of {MAX_BYTES / 1e9:g} GB, uncompressed. "
            "Save only the series and dates that you need."
        )


def check_shape(rows: int, columns: int) -> None:
    if columns > MAX_COLUMNS or rows * columns > MAX_CELLS:
        raise ReadError(
            f"The table reaches {rows:,} rows by {columns:,} columns; the limits are {MAX_COLUMNS:,} columns "
            f"and {MAX_CELLS:,} cells. Save only the series and dates that you need."
        )
