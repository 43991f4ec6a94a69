"""Size limits, checked before the memory is spent."""

from hdcoint.reading.messages import ReadError
from hdcoint.text import counted

# Each limit is a judgement. docs/files.md states them.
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
        height = counted(rows, "row") if rows else "0 rows"
        raise ReadError(
            f"The table reaches {height} by {columns:,} columns; the limits are "
            f"{MAX_COLUMNS:,} columns and {MAX_CELLS:,} cells. Save only what you need."
        )
