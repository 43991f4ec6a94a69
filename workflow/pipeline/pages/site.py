"""The frame of every page of results: links to the other pages, and its own contents. It needs no script."""

import base64
import re
from contextlib import suppress
from pathlib import Path

import jinja2
from bs4 import BeautifulSoup

from hdcoint.reports import blocks
from pipeline.files import write_text
from pipeline.layout import Layout
from pipeline.outputs import palette
from pipeline.pages import navigation

QUICK = "Quick run: these results rest on few draws. They show that the workflow runs; do not cite them."
# On a phone, the list of contents would push these sections off the first screen.
ANSWERS = ("Verdict", "Which to use")
# The beginnings of the addresses that hold a picture.
PNG = "data:image/png;base64,"
WEBP = "data:image/webp;base64,"

_folders = [
    jinja2.FileSystemLoader(Path(__file__).with_name("templates")),
    jinja2.PackageLoader("hdcoint.reports"),
]
templates = blocks.templates.overlay(loader=jinja2.ChoiceLoader(_folders))


def write(
    layout: Layout, path: str | Path, title: str, body: str, notebooks: list[str] | None = None
) -> None:
    """``notebooks`` are those that the page links to. By default, they are all that it can expect."""
    soup = BeautifulSoup(body, "html.parser")
    _mark_links_to_notebooks(soup)
    _drop_dead_links_to_docs(soup, Path(path).parent)
    _frame_tables(soup)
    _compress_pictures(soup, layout.scale)
    _add_contents(soup)
    source = Path(path).with_suffix(".ipynb")
    notebook = source.name if source.exists() else None
    html = templates.get_template("site.html").render(title=title, main=str(soup), notebook=notebook)
    if notebooks is None:
        notebooks = navigation.expected(layout)
    write_text(path, navigation.linked(layout, path, html, notebooks))


def _mark_links_to_notebooks(soup: BeautifulSoup) -> None:
    """The prose links to notebooks, as Jupyter needs. On a page, such a link leads to the notebook's page, if there is one."""
    for link in soup.find_all("a", href=re.compile(r"^[\w.-]+\.ipynb$")):
        link[navigation.NOTEBOOK] = Path(str(link["href"])).stem


def _drop_dead_links_to_docs(soup: BeautifulSoup, folder: Path) -> None:
    """The docs lie beside the results in a checkout, but not in a project that uses the workflow as a module."""
    for link in soup.find_all("a", href=re.compile(r"^(\.\./)+docs/[\w-]+\.md$")):
        if not (folder / str(link["href"])).exists():
            del link["href"]


def _frame_tables(soup: BeautifulSoup) -> None:
    """Let the tables of a notebook's own code and prose scroll as ours do."""
    for table in soup.find_all("table"):
        if not table.find_parent(class_="table"):
            table.wrap(soup.new_tag("div", attrs={"class": "table"}))
    # A printed table has runs of spaces between its columns, and would be scrambled if its lines wrapped.
    for printed in soup.select(".output_text pre"):
        if len(re.findall(r"^.*\S  +\S.*\S  +\S", printed.get_text(), re.MULTILINE)) > 1:
            printed["class"] = "columns"


def _compress_pictures(soup: BeautifulSoup, scale: str) -> None:
    for attribute in ("src", "srcset"):
        for tag in soup.select(f'[{attribute}^="{PNG}"]'):
            png = base64.b64decode(str(tag[attribute]).removeprefix(PNG))
            with suppress(OSError, ValueError):  # A user's picture may be too large for the format.
                tag[attribute] = WEBP + blocks.encoded(palette.as_webp(png, scale))


def _add_contents(soup: BeautifulSoup) -> None:
    """Give each section an anchor, and list the sections before the first, unless that is the page's answer."""
    headings = soup.find_all("h2")
    if not headings:
        return
    for heading in headings:
        words = re.findall(r"\w+", heading.get_text().lower())
        heading["id"] = "-".join(words)
    contents = templates.get_template("contents.html").render(headings=headings)
    first = next((heading for heading in headings if heading.get_text() not in ANSWERS), headings[0])
    first.insert_before(BeautifulSoup(contents, "html.parser"))
