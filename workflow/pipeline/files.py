"""Writing files so that they appear whole or not at all."""

import json
from contextlib import AbstractContextManager
from pathlib import Path
from typing import Any

import yaml

from hdcoint.runtime.replacing import replacing


def atomic(path: str | Path) -> AbstractContextManager[Path]:
    """A scratch path that becomes ``path`` once its block has succeeded. The folder is made if need be."""
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    return replacing(Path(path))


def write_text(path: str | Path, text: str) -> None:
    with atomic(path) as scratch:
        scratch.write_text(text, encoding="utf-8")


def write_json(path: str | Path, value: object) -> None:
    write_text(path, json.dumps(value, indent=1, ensure_ascii=False, default=str) + "\n")


def write_yaml(path: str | Path, value: object) -> None:
    write_text(
        path, yaml.safe_dump(value, allow_unicode=True, default_flow_style=None, sort_keys=False, width=110)
    )


def read_json(path: str | Path) -> Any:
    return json.loads(Path(path).read_text(encoding="utf-8"))
