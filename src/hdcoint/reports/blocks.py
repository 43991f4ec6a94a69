"""What a report is made of: headings, paragraphs, lists, tables and figures, for a page or a notebook."""

import base64
import io
import warnings
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

import jinja2

if TYPE_CHECKING:
    import pandas as pd  # slow to load, and the frame of a page does without it
    from matplotlib.figure import Figure

DOTS_PER_INCH = 120
# Beside a figure's file, this folder has its layout for phones.
PHONE_FOLDER = "phone"


@dataclass(frozen=True)
class Text:
    """A paragraph, or with another ``tag`` a heading. ``kind`` is a class of the style sheet."""

    text: str
    tag: str = "p"
    kind: str = ""


def warning_blocks(warnings: Iterable[str]) -> list[Text]:
    return [Text(warning, kind="warning") for warning in warnings]


@dataclass(frozen=True)
class Picture:
    """``for_phone`` is the same figure with its panels below one another, which a page shows on a narrow screen."""

    png: bytes
    description: str
    for_phone: bytes = b""

    @classmethod
    def of(cls, figure: "Figure", description: str) -> "Picture":
        """This leaves the figure in the phone's layout."""
        # These are slow to load, and a page of finished pictures does without them.
        from hdcoint.plots import phone, theme

        with theme.style():
            wide = _png(figure, DOTS_PER_INCH)
            phone.restack(figure)
            return cls(wide, description, _png(figure, phone.DOTS_PER_INCH))

    @classmethod
    def read(cls, path: Path, description: str) -> "Picture":
        """A picture from its file, with the one of the same name in the folder for phones, if there is one."""
        narrow = path.parent / PHONE_FOLDER / path.name
        return cls(path.read_bytes(), description, narrow.read_bytes() if narrow.exists() else b"")


def _png(figure: "Figure", dots_per_inch: int) -> bytes:
    from hdcoint.plots import theme

    buffer = io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # the page's text has the name in full
        with theme.settled(figure, dots_per_inch):
            figure.savefig(buffer, format="png", dpi=dots_per_inch, metadata={"Software": None})
    return buffer.getvalue()


def encoded(png: bytes) -> str:
    return base64.b64encode(png).decode()


Block: TypeAlias = "Text | Picture | pd.DataFrame | list[str]"


templates = jinja2.Environment(
    loader=jinja2.PackageLoader("hdcoint.reports"),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
templates.filters["encoded"] = encoded


def to_html(block: Block) -> str:
    return templates.get_template("block.html").render(block=block)


def show(blocks: Iterable[Block]) -> None:
    """Display the blocks in a notebook."""
    from IPython.display import display

    for block in blocks:
        if isinstance(block, Picture):
            bundle = {"image/png": encoded(block.png), "text/plain": block.description}
            metadata = {"image/png": {"alt": block.description}, "for_phone": encoded(block.for_phone)}
            display(bundle, raw=True, metadata=metadata)
        else:
            show_html(to_html(block))


def show_html(html: str) -> None:
    """Display HTML in a notebook, inside classes that keep Jupyter from reading "$" in a name as mathematics."""
    from IPython.display import display

    display({"text/html": f'<div class="tex2jax_ignore mathjax_ignore">{html}</div>'}, raw=True)
