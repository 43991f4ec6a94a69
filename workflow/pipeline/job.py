"""Start a script: ``python -m scripts.NAME RESOLVED_CONFIG SCALE [ARGUMENT …]``."""

import sys
from collections.abc import Callable

from pipeline.layout import Layout


def run(main: Callable[..., None]) -> None:
    resolved, scale, *arguments = sys.argv[1:]
    try:
        main(Layout.load(resolved, scale), *arguments)
    except ValueError as error:  # bad input, which the message explains
        sys.exit(f"Error: {error}")
