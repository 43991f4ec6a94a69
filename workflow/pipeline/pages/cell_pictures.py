"""The pictures that a notebook's cells put out. Its page also has their layouts for phones, and its file does not."""

import base64
import re
from collections.abc import Iterator

from nbformat import NotebookNode

from hdcoint.reports.blocks import Picture, encoded, to_html
from pipeline.outputs import palette

# The line of a picture's HTML that holds its layout for phones.
PHONE_SOURCE = re.compile(r'<source media="[^"]*" srcset="data:image/png;base64,[^"]*">\n?')


def _outputs(notebook: NotebookNode, kind: str) -> Iterator[tuple[NotebookNode, NotebookNode]]:
    """Each output that has data of this kind, after its cell."""
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            if kind in output.get("data", {}):
                yield cell, output


def _reduced(png: str, scale: str) -> str:
    return encoded(palette.reduced(base64.b64decode(png), scale))


def tidy(notebook: NotebookNode, scale: str) -> None:
    """Make each picture smaller, and give it its cell's description."""
    for cell, output in _outputs(notebook, "image/png"):
        output.data["image/png"] = _reduced(output.data["image/png"], scale)
        if output.metadata.get("for_phone"):
            output.metadata["for_phone"] = _reduced(output.metadata["for_phone"], scale)
        if "alt" in cell.metadata:
            output.metadata["image/png"] = {"alt": cell.metadata["alt"]}


def drop_phone_layouts(notebook: NotebookNode) -> None:
    for _, output in _outputs(notebook, "image/png"):
        output.metadata.pop("for_phone", None)
    for _, output in _outputs(notebook, "text/html"):
        output.data["text/html"] = PHONE_SOURCE.sub("", output.data["text/html"])


def show_phone_layouts(notebook: NotebookNode) -> None:
    """Turn each picture that has two layouts into HTML, which lets the browser choose."""
    for _, output in _outputs(notebook, "image/png"):
        if output.metadata.get("for_phone"):
            wide = base64.b64decode(output.data["image/png"])
            narrow = base64.b64decode(output.metadata["for_phone"])
            picture = Picture(wide, output.metadata["image/png"]["alt"], narrow)
            output.data = {"text/html": to_html(picture)}
