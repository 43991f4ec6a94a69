"""``python -m hdcoint`` is the ``hdcoint`` command."""

from hdcoint.cli import main

raise SystemExit(main())
