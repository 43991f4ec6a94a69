"""Self-contained HTML. A page is a list of blocks: headings, paragraphs, lists, tables and figures."""

import base64
import io
import warnings
from collections.abc import Iterable
from dataclasses import dataclass
from html import escape
from pathlib import Path
from string import Template
from typing import TYPE_CHECKING, TypeAlias

if TYPE_CHECKING:
    import pandas as pd  # slow to load, and the frame of a page does without it
    from matplotlib.figure import Figure


@dataclass(frozen=True)
class Text:
    """A paragraph, or with another ``tag`` a heading. ``kind`` is a class of the style sheet."""

    text: str
    tag: str = "p"
    kind: str = ""


@dataclass(frozen=True)
class Picture:
    png: bytes
    description: str

    @classmethod
    def of(cls, figure: "Figure", description: str) -> "Picture":
        from hdcoint import plots  # slow to load, and a page of finished pictures does without it

        buffer = io.BytesIO()
        with plots.style(), warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph .* missing")  # the page's text has the name in full
            figure.savefig(buffer, format="png", dpi=120, metadata={"Software": None})
        return cls(buffer.getvalue(), description)


Block: TypeAlias = "Text | Picture | pd.DataFrame | list[str]"


def encoded(picture: Picture) -> str:
    return base64.b64encode(picture.png).decode()


def to_html(block: Block) -> str:
    """All text is escaped here, and nowhere else."""
    if isinstance(block, Picture):
        return f'<img alt="{escape(block.description)}" src="data:image/png;base64,{encoded(block)}">'
    if not isinstance(block, Text | list):
        import pandas as pd

        with pd.option_context("display.max_colwidth", None):
            return (
                f'<div class="table">{block.to_html(index=False, border=0, na_rep="", justify="unset")}</div>'
            )
    if isinstance(block, list):
        return "<ul>" + "".join(f"<li>{escape(item)}</li>" for item in block) + "</ul>"
    kind = f' class="{block.kind}"' if block.kind else ""
    return f"<{block.tag}{kind}>{escape(block.text)}</{block.tag}>"


def page(title: str, body: str, head: str = "") -> str:
    """Wrap HTML in a page that needs no other file."""
    template = Template(Path(__file__).with_suffix(".html").read_text(encoding="utf-8"))
    return template.substitute(title=escape(title), body=body, head=head)


def show(blocks: Iterable[Block]) -> None:
    """Display the blocks in a notebook."""
    from IPython.display import display

    for block in blocks:
        if isinstance(block, Picture):
            bundle = {"image/png": encoded(block), "text/plain": block.description}
            display(bundle, raw=True, metadata={"image/png": {"alt": block.description}})
        else:
            show_html(to_html(block))


def show_html(html: str) -> None:
    """The class keeps Jupyter from reading "$" in a series' name as mathematics."""
    from IPython.display import display

    display({"text/html": f'<div class="tex2jax_ignore mathjax_ignore">{html}</div>'}, raw=True)
