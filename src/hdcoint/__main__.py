"""``python -m hdcoint`` is the ``hdcoint`` command."""

from hdcoint.cli import run

run()
