"""Write a file so that it appears whole or not at all, and a failure leaves any earlier one."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

# A scratch file keeps this many of the name's last characters, which have its extension, and so stays within any limit.
KEPT_OF_NAME = 50


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a scratch path beside ``path``, and rename it once the block has succeeded."""
    scratch = path.with_name(f".{os.getpid()}.{path.name[-KEPT_OF_NAME:]}")
    try:
        yield scratch
        scratch.replace(path)
    finally:
        scratch.unlink(missing_ok=True)


def write_for_user(path: Path, text: str) -> None:
    """Write where a user says. A link stays a link, a file keeps its permissions, and a pipe is only written to."""
    content = text.encode(errors="replace")
    target = Path(os.path.realpath(path))
    # A pipe cannot be replaced, and neither can a file whose folder is read-only.
    if (path.exists() and not path.is_file()) or not os.access(target.parent, os.W_OK):
        path.write_bytes(content)
        return
    with replacing(target) as scratch:
        scratch.write_bytes(content)
        if target.exists():
            shutil.copymode(target, scratch)
