"""What a report is made of: headings, paragraphs, lists, tables and figures, for a page or a notebook."""

import base64
import io
import warnings
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, TypeAlias

import jinja2

if TYPE_CHECKING:
    import pandas as pd  # slow to load, and the frame of a page does without it
    from matplotlib.figure import Figure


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
    png: bytes
    description: str

    @classmethod
    def of(cls, figure: "Figure", description: str) -> "Picture":
        from hdcoint.plots import theme  # slow to load, and a page of finished pictures does without it

        buffer = io.BytesIO()
        with theme.style(), warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph .* missing")  # the page's text has the name in full
            figure.savefig(buffer, format="png", dpi=120, metadata={"Software": None})
        return cls(buffer.getvalue(), description)

    @property
    def encoded(self) -> str:
        return base64.b64encode(self.png).decode()


Block: TypeAlias = "Text | Picture | pd.DataFrame | list[str]"


templates = jinja2.Environment(
    loader=jinja2.PackageLoader("hdcoint.reports"),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)


def to_html(block: Block) -> str:
    return templates.get_template("block.html").render(block=block)


def show(blocks: Iterable[Block]) -> None:
    """Display the blocks in a notebook."""
    from IPython.display import display

    for block in blocks:
        if isinstance(block, Picture):
            bundle = {"image/png": block.encoded, "text/plain": block.description}
            display(bundle, raw=True, metadata={"image/png": {"alt": block.description}})
        else:
            show_html(to_html(block))


def show_html(html: str) -> None:
    """Display HTML in a notebook, inside classes that keep Jupyter from reading "$" in a name as mathematics."""
    from IPython.display import display

    display({"text/html": f'<div class="tex2jax_ignore mathjax_ignore">{html}</div>'}, raw=True)
